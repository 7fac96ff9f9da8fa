/* Operations on all the fields of a state at once, without branches. Each takes the number of words
 * apart from the packing, so that a constant can specialize it. */
#ifndef NR_FRONTIER_STATE_FIELDS_H
#define NR_FRONTIER_STATE_FIELDS_H

#include "core/bits.h"
#include "order/state_layout.h"

/* The lowest bit of each field of `x` that is 0. Adding all ones to the lower bits of a field
 * carries into its top bit unless they are 0. */
static inline uint64_t nr_zero_fields(uint64_t x, uint64_t ones, uint32_t bits)
{
    uint64_t tops = ones << (bits - 1), lower = tops - ones;
    return (~(((x & lower) + lower) | x) & tops) >> (bits - 1);
}

static inline uint64_t nr_fields_equal(const nr_packing *packing, const uint64_t *state, int32_t w,
                                       uint32_t value)
{
    return nr_zero_fields(state[w] ^ packing->ones[w] * value, packing->ones[w], packing->bits);
}

NR_SPECIALIZED void nr_field_flip(const nr_packing *packing, uint64_t *state, int32_t position,
                                  uint32_t bits, int32_t words)
{
    for (int32_t w = 0; w < words; w++)
        if (words == 1 || w == packing->word_of[position])
            state[w] ^= (uint64_t)bits << packing->shift_of[position];
}

NR_SPECIALIZED void nr_fields_replace(const nr_packing *packing, uint64_t *state, uint32_t old,
                                      uint32_t value, int32_t words)
{
    for (int32_t w = 0; w < words; w++)
        state[w] ^= nr_fields_equal(packing, state, w, old) * (old ^ value);
}

/* Joins the classes whose fields are `a` and `b`. */
NR_SPECIALIZED void nr_fields_join(const nr_packing *packing, uint64_t *state, uint32_t a,
                                   uint32_t b, int32_t words)
{
    uint32_t lower = a < b ? a : b, upper = a ^ b ^ lower;
    uint32_t joined = lower | (upper & packing->mark);
    nr_fields_replace(packing, state, upper, joined, words);
    if (packing->mark)
        nr_fields_replace(packing, state, lower, joined, words);
}

/* Takes a position out of its class and leaves it vacant. True if that was the last of a class with
 * a terminal. */
NR_SPECIALIZED bool nr_fields_vacate(const nr_packing *packing, uint64_t *state, int32_t position,
                                     int32_t words)
{
    uint32_t field = nr_field_get(packing, state, position, words), successor = 0;
    bool alive = field != packing->failed, has_successor = false;
    for (int32_t w = words - 1; w >= 0; w--) {
        uint64_t own = words == 1 || w == packing->word_of[position];
        uint64_t rest =
            nr_fields_equal(packing, state, w, field) ^ own << packing->shift_of[position];
        /* The vacant state has each position's name in its field. */
        uint32_t first = (uint32_t)(packing->start[w] >> nr_lowest_bit(rest | UINT64_C(1) << 63));
        successor = words == 1 || rest ? first & ((1U << packing->bits) - 1) : successor;
        has_successor |= rest != 0;
    }
    uint32_t renamed = alive ? successor | (field & packing->mark) : field;
    nr_fields_replace(packing, state, field, renamed, words);
    nr_field_flip(packing, state, position, renamed ^ (uint32_t)position << packing->mark, words);
    return alive & !has_successor & ((field & packing->mark) == packing->mark);
}

/* Counts the marked classes; without marks, all classes and vacant positions. */
NR_SPECIALIZED int32_t nr_fields_count_classes(const nr_packing *packing, const uint64_t *state,
                                               int32_t words)
{
    int32_t classes = 0;
    for (int32_t w = 0; w < words; w++) {
        uint64_t leaders = packing->start[w] | packing->ones[w] * packing->mark;
        classes +=
            nr_count_bits(nr_zero_fields(state[w] ^ leaders, packing->ones[w], packing->bits));
    }
    return classes;
}

#endif
