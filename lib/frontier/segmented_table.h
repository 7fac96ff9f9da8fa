/* A level too large for the cache, split by the hash of its states. In a step, each shard first
 * sorts its children by the shard they belong to, and then each takes in its own. So every random
 * access stays within one shard, and threads share nothing. The shards are the same for any number
 * of threads, and so is every sum. */
#ifndef NR_FRONTIER_SEGMENTED_TABLE_H
#define NR_FRONTIER_SEGMENTED_TABLE_H

#include "frontier/full_sweep.h"

/* Takes the level out of a walk, and takes steps from `*step` on until fewer than `least` states
 * are left. Then it puts the level back, and `*step` is the next to take. The level has at least
 * that many to start with, and `least` is positive. */
netrel_status nr_sweep_in_segments(nr_sweep *walk, const nr_model *model, size_t least,
                                   const nr_step **step);

#endif
