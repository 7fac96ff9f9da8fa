/* A level too large for the cache, split by the hash of its states. In a step, each shard first
 * sorts its children by the shard they belong to, and then each takes in its own. So every random
 * access stays within one shard, and threads share nothing. The shards are the same for any number
 * of threads, and so is every sum. */
#ifndef NR_EXACT_SHARDS_H
#define NR_EXACT_SHARDS_H

#include "exact/walk.h"

/* A walk's level is worth splitting from the first size, and no longer below the second. */
enum { NR_STATES_TO_SPLIT = 1 << 20, NR_STATES_TO_REJOIN = 1 << 18 };

/* Takes the level out of a walk, and takes steps from `*step` on until it is small again or the
 * stage ends. Then it puts the level back, and `*step` is the next to take. */
netrel_status nr_walk_in_shards(nr_walk *walk, const nr_model *model, const nr_step **step);

#endif
