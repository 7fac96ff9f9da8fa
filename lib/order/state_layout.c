#include "order/state_layout.h"

static uint32_t bits_for_values(int64_t values)
{
    uint32_t bits = 0;
    while (INT64_C(1) << bits < values)
        bits++;
    return bits;
}

static void place_fields(nr_packing *packing)
{
    for (int32_t position = 0; position < packing->positions; position++) {
        bool full = position == 0 || packing->closed_shift + packing->bits > 64;
        uint32_t shift = full ? 0 : packing->closed_shift;
        packing->words += full;
        int32_t word = packing->words - 1;
        packing->word_of[position] = (uint8_t)word;
        packing->shift_of[position] = (uint8_t)shift;
        packing->ones[word] |= UINT64_C(1) << shift;
        packing->start[word] |= (uint64_t)position << packing->mark << shift;
        packing->closed_shift = shift + packing->bits;
    }
}

static void place_closed_count(nr_packing *packing)
{
    uint32_t bits = bits_for_values(packing->threshold);
    packing->closed_mask = (UINT64_C(1) << bits) - 1;
    bool fits = packing->closed_shift + bits <= 64;
    packing->words += !fits;
    if (!fits || bits == 0)
        packing->closed_shift = 0;
}

nr_packing nr_packing_make(int32_t positions, bool marks, bool nodes_fail, int32_t threshold)
{
    nr_packing packing = {.positions = positions < 2 ? 2 : positions, .threshold = threshold};
    packing.mark = marks;
    packing.bits = bits_for_values((packing.positions << packing.mark) + nodes_fail);
    packing.failed = nodes_fail ? (1U << packing.bits) - 1 : UINT32_MAX;
    place_fields(&packing);
    place_closed_count(&packing);
    return packing;
}
