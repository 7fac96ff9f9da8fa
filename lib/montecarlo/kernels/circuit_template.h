/* Part of kernels_template.h: runs a circuit. `bits` is a constant wherever it is passed, so keys
 * and bits each get code of their own. */
#ifdef ISA

INLINE ROW ISA(lower)(bool bits, ROW a, ROW b)
{
    EACH_PART a.parts[part] = bits ? a.parts[part] & b.parts[part]
                                   : (WORDS)ISA_MIN((KEYS)a.parts[part], (KEYS)b.parts[part]);
    return a;
}

INLINE ROW ISA(higher)(bool bits, ROW a, ROW b)
{
    EACH_PART a.parts[part] = bits ? a.parts[part] | b.parts[part]
                                   : (WORDS)ISA_MAX((KEYS)a.parts[part], (KEYS)b.parts[part]);
    return a;
}

INLINE ROW ISA(lowest)(bool bits)
{
    return ISA(spread)(bits ? 0 : 0x8000 * NR_EACH_KEY);
}

INLINE ROW ISA(highest)(bool bits)
{
    return ISA(spread)(bits ? UINT64_MAX : 0x7FFF * NR_EACH_KEY);
}

/* All ones in the lanes where a is less than b. */
INLINE ROW ISA(less)(bool bits, ROW a, ROW b)
{
    EACH_PART a.parts[part] = bits ? ~a.parts[part] & b.parts[part]
                                   : (WORDS)ISA_LESS((KEYS)a.parts[part], (KEYS)b.parts[part]);
    return a;
}

INLINE ROW ISA(choose)(ROW mask, ROW set, ROW clear)
{
    EACH_PART clear.parts[part] ^= (clear.parts[part] ^ set.parts[part]) & mask.parts[part];
    return clear;
}

INLINE void ISA(merge)(bool bits, const nr_circuit *circuit, nr_row *rows)
{
    for (size_t i = 0, count = circuit->merge_count; i < count; i++) {
        const nr_merge *merge = &circuit->merges[i];
        ROW link = ISA(load)(rows, merge->parts[0]);
        link = ISA(higher)(bits, link, ISA(load)(rows, merge->parts[1]));
        link = ISA(higher)(bits, link, ISA(load)(rows, merge->parts[2]));
        ISA(store)(rows, merge->result, ISA(lower)(bits, link, ISA(load)(rows, merge->other)));
    }
}

/* The edges from the node of a step, and from its fused node, to one neighbour. */
typedef struct {
    ROW own, fused;
} ISA(edge_pair);

/* Lowers the edge between two neighbours to the path through the eliminated nodes. */
INLINE void ISA(bypass)(bool bits, bool is_fused, nr_row *rows, const uint32_t *pair,
                        ISA(edge_pair) a, ISA(edge_pair) b)
{
    ROW way = ISA(higher)(bits, a.own, b.own);
    if (is_fused)
        way = ISA(lower)(bits, way, ISA(higher)(bits, a.fused, b.fused));
    ISA(store)(rows, pair[1], ISA(lower)(bits, way, ISA(load)(rows, pair[0])));
}

INLINE ISA(edge_pair)
    ISA(load_edges)(bool bits, bool is_fused, const nr_row *rows, const uint32_t *cells, ROW bridge)
{
    ISA(edge_pair) edge_pair = {ISA(load)(rows, cells[0]), bridge};
    if (is_fused) {
        edge_pair.fused = ISA(load)(rows, cells[1]);
        edge_pair.own = ISA(lower)(bits, edge_pair.own, ISA(higher)(bits, bridge, edge_pair.fused));
    }
    return edge_pair;
}

INLINE ISA(edge_pair) ISA(lower_edges)(bool bits, ISA(edge_pair) a, ISA(edge_pair) b)
{
    return (ISA(edge_pair)){ISA(lower)(bits, a.own, b.own), ISA(lower)(bits, a.fused, b.fused)};
}

/* Does the step whose header is at `*word`, moves past it, and gives its least edges. The first
 * edge pairs stay in registers with their pairs unrolled; a lower degree leaves that code early. */
INLINE ISA(edge_pair) ISA(step)(bool bits, bool is_fused, nr_row *rows, const uint32_t **word)
{
    const uint32_t degree = **word & NR_STEP_DEGREE, width = is_fused ? 2 : 1;
    const uint32_t holds =
        is_fused ? HELD_NEIGHBOURS : (HELD_NEIGHBOURS + 1) / 2; /* large steps are fused */
    const uint32_t *first = *word + width, *next = first;
    ROW bridge = is_fused ? ISA(load)(rows, first[-1]) : ISA(highest)(bits);
    ISA(edge_pair) held[HELD_NEIGHBOURS], least = {ISA(highest)(bits), bridge};
#pragma GCC unroll 16
    for (uint32_t i = 0; i < holds; i++) {
        if (i == degree) {
            *word = next;
            return least;
        }
        held[i] = ISA(load_edges)(bits, is_fused, rows, next, bridge);
        least = ISA(lower_edges)(bits, least, held[i]);
        next += width;
#pragma GCC unroll 16
        for (uint32_t j = 0; j < i; j++, next += 2)
            ISA(bypass)(bits, is_fused, rows, next, held[i], held[j]);
    }
    for (size_t i = holds; i < degree; i++) {
        ISA(edge_pair) edge_pair = ISA(load_edges)(bits, is_fused, rows, next, bridge);
        least = ISA(lower_edges)(bits, least, edge_pair);
        next += width;
#pragma GCC unroll 16
        for (uint32_t j = 0; j < holds; j++, next += 2)
            ISA(bypass)(bits, is_fused, rows, next, edge_pair, held[j]);
        for (size_t j = holds; j < i; j++, next += 2)
            ISA(bypass)
        (bits, is_fused, rows, next, edge_pair,
         ISA(load_edges)(bits, is_fused, rows, first + j * (j - 1 + width), bridge));
    }
    *word = next;
    return least;
}

/* The latest times at which terminals joined others, in falling order in each lane. */
typedef struct {
    ROW worst;
    nr_row *lesser, *end;
} ISA(joins);

INLINE void ISA(note_join)(bool bits, ISA(joins) * joins, ROW time)
{
    ROW passed = ISA(lower)(bits, joins->worst, time);
    joins->worst = ISA(higher)(bits, joins->worst, time);
    for (nr_row *row = joins->lesser; row < joins->end; row++) {
        ROW held = ISA(load)(row, 0);
        ISA(store)(row, 0, ISA(higher)(bits, held, passed));
        passed = ISA(lower)(bits, held, passed);
    }
}

/* Each terminal joins the rest with its least edge. Gives the last such time, and leaves those
 * before it in the rows after `worst`. */
INLINE ROW ISA(eliminate)(bool bits, const nr_circuit *circuit, nr_row *rows)
{
    nr_row *worst = rows + circuit->worst / NR_ROW_BYTES;
    ISA(joins) joins = {ISA(lowest)(bits), worst + 1, worst + circuit->depth};
    for (nr_row *row = joins.lesser; row < joins.end; row++)
        ISA(store)(row, 0, joins.worst);
    const uint32_t *word = circuit->steps;
    for (const uint32_t *end = word + circuit->plain_words; word < end;) {
        if (*word & NR_STEP_FUSED)
            ISA(step)(bits, true, rows, &word);
        else
            ISA(step)(bits, false, rows, &word);
    }
    for (const uint32_t *end = circuit->steps + circuit->step_words; word < end;) {
        if (*word & NR_STEP_FUSED) {
            ISA(edge_pair) least = ISA(step)(bits, true, rows, &word);
            ISA(note_join)(bits, &joins, least.fused);
            ISA(note_join)(bits, &joins, least.own);
        } else {
            ISA(note_join)(bits, &joins, ISA(step)(bits, false, rows, &word).own);
        }
    }
    return joins.worst;
}

/* No terminal is connected before its earliest edge is repaired. Starting the source at that time
 * skips the long paths of earlier times, which take many sweeps and cannot change the result. */
INLINE void ISA(start_core)(bool bits, const nr_core *core, nr_row *rows, ROW floor)
{
    for (int32_t i = 0; i < core->terminal_count; i++) {
        ROW least = ISA(highest)(bits);
        for (int32_t k = core->start[core->terminals[i]]; k < core->start[core->terminals[i] + 1];
             k++)
            least = ISA(lower)(bits, least, ISA(load)(rows, core->arcs[k].link));
        floor = ISA(higher)(bits, floor, least);
    }
    ISA(store)(rows, core->first, floor);
    for (int32_t node = 1; node < core->nodes; node++)
        ISA(store)(rows, core->first + nr_cell_at(node), ISA(highest)(bits));
}

/* Relaxes every node but the source. Gives the least new value: no later one can be lower. */
INLINE ROW ISA(sweep)(bool bits, nr_core core, nr_row *rows, bool forwards)
{
    ROW front = ISA(highest)(bits);
    for (int32_t i = 1; i < core.nodes; i++) {
        int32_t node = forwards ? i : core.nodes - i;
        nr_cell cell = core.first + nr_cell_at(node);
        ROW old = ISA(load)(rows, cell), best = old;
        const nr_core_arc *arc = core.arcs + core.start[node];
        for (const nr_core_arc *end = core.arcs + core.start[node + 1]; arc < end; arc++) {
            ROW way = ISA(higher)(bits, ISA(load)(rows, arc->node), ISA(load)(rows, arc->link));
            best = ISA(lower)(bits, best, way);
        }
        ISA(store)(rows, cell, best);
        front = ISA(choose)(ISA(less)(bits, best, old), ISA(lower)(bits, front, best), front);
    }
    return front;
}

INLINE ROW ISA(last_reached)(bool bits, const nr_core *core, const nr_row *rows)
{
    ROW last = ISA(lowest)(bits);
    for (int32_t i = 0; i < core->terminal_count; i++)
        last =
            ISA(higher)(bits, last, ISA(load)(rows, core->first + nr_cell_at(core->terminals[i])));
    return last;
}

INLINE int32_t ISA(run)(bool bits, const nr_circuit *circuit, nr_row *rows, int32_t most_sweeps)
{
    ISA(store)(rows, circuit->perfect, ISA(lowest)(bits));
    ISA(store)(rows, circuit->absent, ISA(highest)(bits));
    ISA(merge)(bits, circuit, rows);
    ROW worst = ISA(eliminate)(bits, circuit, rows);
    int32_t sweeps = 0;
    if (circuit->core.nodes > 0) {
        ISA(start_core)(bits, &circuit->core, rows, worst);
        for (bool open = true; open && sweeps++ < most_sweeps;) {
            ROW front = ISA(sweep)(bits, circuit->core, rows, sweeps % 2);
            worst = ISA(last_reached)(bits, &circuit->core, rows);
            open = ISA(any)(ISA(less)(bits, front, worst));
        }
    }
    ISA(store)(rows, circuit->worst, worst);
    return sweeps;
}

KERNEL int32_t ISA(run_keys)(const nr_circuit *circuit, nr_row *rows, int32_t most_sweeps)
{
    return ISA(run)(false, circuit, rows, most_sweeps);
}

KERNEL int32_t ISA(run_bits)(const nr_circuit *circuit, nr_row *rows, int32_t most_sweeps)
{
    return ISA(run)(true, circuit, rows, most_sweeps);
}

#endif
