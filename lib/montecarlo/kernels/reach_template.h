/* Part of kernels_template.h: who is reached from a node, and the weight of those who are not. */
#ifdef ISA

typedef double REALS __attribute__((vector_size(ISA_BYTES)));

/* Passes on along each arc the lanes in which a node is reached. */
INLINE void ISA(push)(const nr_reach_graph *graph, const nr_row *down, int32_t node,
                      nr_reach *reach)
{
    ROW own = ISA(load)(reach->cut_off + node, 0);
    reach->changed[node] = 0;
    const nr_reach_arc *arc = graph->arcs + graph->start[node];
    for (const nr_reach_arc *end = graph->arcs + graph->start[node + 1]; arc < end; arc++) {
        nr_reach_arc at = *arc;
        ROW blocked =
            ISA(higher)(true, ISA(load)(down + at.link_row, 0), ISA(load)(down + at.head_row, 0));
        ROW way = ISA(higher)(true, own, blocked), old = ISA(load)(reach->cut_off + at.head, 0);
        ISA(store)(reach->cut_off + at.head, 0, ISA(lower)(true, way, old));
        reach->changed[at.head] |= at.passes & ISA(any)(ISA(less)(true, way, old));
        reach->first = NR_MIN(reach->first, at.head);
        reach->last = NR_MAX(reach->last, at.head);
    }
}

KERNEL void ISA(reach)(const nr_reach_graph *graph, const nr_row *down, int32_t origin,
                       nr_reach *result)
{
    nr_reach reach = {result->cut_off, result->changed, origin, origin};
    reach.changed[origin] = 1;
    int32_t node = origin;
    for (int32_t step = 1, idle = 0; idle < 2; step = -step, node += step) {
        idle++;
        for (; node >= reach.first && node <= reach.last; node += step) {
            if (!reach.changed[node])
                continue;
            ISA(push)(graph, down, node, &reach);
            idle = 1;
        }
    }
    *result = reach;
}

INLINE void ISA(weigh_word)(uint64_t word, double weight, double *sums)
{
    enum { WIDTH = ISA_BYTES / sizeof(double) };
    static const nr_row lane_bits = {{1, 2, 4, 8, 16, 32, 64, 128}};
    WORDS bits = *(const WORDS *)lane_bits.words, added = (WORDS)((REALS){0} + weight);
    for (int lane = 0; lane < 64; lane += WIDTH, bits <<= WIDTH)
        *(REALS *)(sums + lane) += (REALS)(added & (WORDS)((bits & word) != 0));
}

KERNEL int32_t ISA(weigh)(const nr_row *row, const nr_row *lanes, double weight, double *sums)
{
    int32_t count = 0;
    if (!ISA(any)(ISA(lower)(true, ISA(load)(row, 0), ISA(load)(lanes, 0))))
        return 0;
    for (int i = 0; i < NR_ROW_WORDS; i++, sums += 64) {
        uint64_t word = row->words[i] & lanes->words[i];
        int32_t set = nr_count_bits(word);
        count += set;
        if (set > 512 / ISA_BYTES)
            ISA(weigh_word)(word, weight, sums);
        else
            for (; word; word &= word - 1)
                sums[nr_lowest_bit(word)] += weight;
    }
    return count;
}

#endif
