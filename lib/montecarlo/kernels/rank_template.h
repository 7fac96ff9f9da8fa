/* Part of kernels_template.h: counts over rows. */
#ifdef ISA

/* Counts in the lanes themselves: gives the keys below the pivot, and adds the equal to `same`. */
INLINE ROW ISA(count_below)(const nr_row *rows, int32_t count, ROW pivot, ROW *same)
{
    ROW below = ISA(spread)(0);
#pragma GCC unroll 2
    for (int32_t i = 0; i < count; i++) {
        ROW row = ISA(load)(rows + i, 0);
        EACH_PART
        {
            KEYS key = (KEYS)row.parts[part], middle = (KEYS)pivot.parts[part];
            below.parts[part] = (WORDS)((KEYS)below.parts[part] - (KEYS)ISA_LESS(key, middle));
            same->parts[part] = (WORDS)((KEYS)same->parts[part] + (KEYS)ISA_SAME(key, middle));
        }
    }
    return below;
}

KERNEL bool ISA(rank)(const nr_row *rows, int32_t count, const nr_row *pivot,
                      int32_t *restrict at_least, nr_row *tied)
{
    const int32_t most = INT16_MAX - 2; /* rows at a time, so that no lane overflows */
    ROW same = ISA(spread)(0), one = ISA(spread)(NR_EACH_KEY), two = ISA(spread)(2 * NR_EACH_KEY);
    for (int lane = 0; lane < NR_KEY_LANES; lane++)
        at_least[lane] = count;
    for (int32_t done = 0; done < count; done += most) {
        nr_row below;
        ISA(store)
        (&below, 0,
         ISA(count_below)(rows + done, NR_MIN(count - done, most), ISA(load)(pivot, 0), &same));
        same = ISA(lower)(false, same, two);
        for (int lane = 0; lane < NR_KEY_LANES; lane++)
            at_least[lane] -= below.keys[lane];
    }
    ISA(store)(tied, 0, ISA(less)(false, one, same));
    return ISA(any)(ISA(load)(tied, 0));
}

KERNEL int32_t ISA(flatten)(const nr_row *rows, int32_t count, const nr_row *pivot,
                            const nr_row *chosen, nr_row *flat, int32_t *listed)
{
    ROW middle = ISA(load)(pivot, 0), lanes = ISA(load)(chosen, 0);
    int32_t found = 0;
    for (int32_t i = 0; i < count; i++) {
        ROW row = ISA(load)(rows + i, 0), hits;
        EACH_PART
        {
            KEYS key = (KEYS)row.parts[part], at = (KEYS)middle.parts[part];
            KEYS same = (KEYS)ISA_SAME(key, at);
            hits.parts[part] = lanes.parts[part] & (WORDS)same;
            row.parts[part] = (WORDS)((same - 1) & (INT16_MAX ^ (KEYS)ISA_LESS(key, at)));
        }
        ISA(store)(flat + i, 0, ISA(choose)(lanes, row, ISA(load)(flat + i, 0)));
        if (ISA(any)(hits))
            listed[found++] = i;
    }
    return found;
}

/* A kernel, since only the wider instruction sets count bits in one instruction. */
KERNEL int32_t ISA(count_bits)(const nr_row *row, int32_t lanes)
{
    int32_t count = 0, word = 0;
    for (; word < lanes / 64; word++)
        count += __builtin_popcountll(row->words[word]);
    return count + (lanes % 64 ? __builtin_popcountll(row->words[word] << (64 - lanes % 64)) : 0);
}

#endif
