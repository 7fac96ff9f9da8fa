/* A state of the sweep: how the nodes on the frontier are joined so far, packed into words.
 *
 * Each position has a field that names its class by the class's lowest position, so equal
 * partitions are equal words. Below that, one bit marks a class that holds a terminal; it is left
 * out when all nodes are terminals. A failed node's field is all ones, and a vacant position is an
 * unmarked class of its own. After the fields comes the count of clusters that are closed. */
#ifndef NR_ORDER_STATE_LAYOUT_H
#define NR_ORDER_STATE_LAYOUT_H

#include "core/cpu.h"

#include <stdbool.h>
#include <stdint.h>

enum { NR_MAX_WIDTH = 64, NR_MAX_WORDS = 9 };

typedef struct nr_packing {
    int32_t words, positions;
    int32_t threshold; /* the most clusters that are UP */
    uint32_t bits;     /* of a field */
    uint32_t mark;     /* 1 if fields have a mark, else 0 */
    uint32_t failed;   /* the field of a failed node; no field has it if nodes never fail */
    uint32_t closed_shift;
    uint64_t closed_mask;         /* in the last word, after the shift */
    uint64_t ones[NR_MAX_WORDS];  /* the lowest bit of each field */
    uint64_t start[NR_MAX_WORDS]; /* the state with every position vacant */
    uint8_t word_of[NR_MAX_WIDTH], shift_of[NR_MAX_WIDTH];
} nr_packing;

nr_packing nr_packing_make(int32_t positions, bool marks, bool nodes_fail, int32_t threshold);

/* A position's field. `words` is 1 if the caller knows that a state is one word, else anything. */
NR_SPECIALIZED uint32_t nr_field_get(const nr_packing *packing, const uint64_t *state,
                                     int32_t position, int32_t words)
{
    uint64_t word = state[words == 1 ? 0 : packing->word_of[position]];
    return (uint32_t)(word >> packing->shift_of[position]) & ((1U << packing->bits) - 1);
}

/* The lowest position in the class of this one, or -1 if its node has failed. */
static inline int32_t nr_state_class(const nr_packing *packing, const uint64_t *state,
                                     int32_t position)
{
    uint32_t field = nr_field_get(packing, state, position, NR_MAX_WORDS);
    return field == packing->failed ? -1 : (int32_t)(field >> packing->mark);
}

/* Whether the class of an occupied position holds a terminal. */
static inline bool nr_state_is_marked(const nr_packing *packing, const uint64_t *state,
                                      int32_t position)
{
    uint32_t field = nr_field_get(packing, state, position, NR_MAX_WORDS);
    return field != packing->failed && (field & packing->mark) == packing->mark;
}

/* The clusters that have left the frontier; always below the threshold. */
static inline int32_t nr_state_closed(const nr_packing *packing, const uint64_t *state)
{
    return (int32_t)(state[packing->words - 1] >> packing->closed_shift & packing->closed_mask);
}

#endif
