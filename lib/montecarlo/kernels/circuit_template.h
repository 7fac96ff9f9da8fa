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

/* The edges from the node of a step, and from its rider, to one neighbour. */
typedef struct {
    ROW own, rider;
} ISA(spoke);

/* Offers the way between two spokes to the edge between their far ends. */
INLINE void ISA(bypass)(bool bits, bool ridden, nr_row *rows, const uint32_t *pair, ISA(spoke) a,
                        ISA(spoke) b)
{
    ROW way = ISA(higher)(bits, a.own, b.own);
    if (ridden)
        way = ISA(lower)(bits, way, ISA(higher)(bits, a.rider, b.rider));
    ISA(store)(rows, pair[1], ISA(lower)(bits, way, ISA(load)(rows, pair[0])));
}

INLINE ISA(spoke)
    ISA(load_spoke)(bool bits, bool ridden, const nr_row *rows, const uint32_t *cells, ROW bridge)
{
    ISA(spoke) spoke = {ISA(load)(rows, cells[0]), bridge};
    if (ridden) {
        spoke.rider = ISA(load)(rows, cells[1]);
        spoke.own = ISA(lower)(bits, spoke.own, ISA(higher)(bits, bridge, spoke.rider));
    }
    return spoke;
}

INLINE ISA(spoke) ISA(lower_spoke)(bool bits, ISA(spoke) a, ISA(spoke) b)
{
    return (ISA(spoke)){ISA(lower)(bits, a.own, b.own), ISA(lower)(bits, a.rider, b.rider)};
}

/* Does the step whose header is at `*word`, moves past it, and gives its least edges. The first
 * spokes stay in registers with their pairs unrolled; a lower degree leaves that code early. */
INLINE ISA(spoke) ISA(step)(bool bits, bool ridden, nr_row *rows, const uint32_t **word)
{
    const uint32_t degree = **word & NR_STEP_DEGREE, width = ridden ? 2 : 1;
    const uint32_t holds =
        ridden ? HELD_SPOKES : (HELD_SPOKES + 1) / 2; /* large steps have riders */
    const uint32_t *first = *word + width, *next = first;
    ROW bridge = ridden ? ISA(load)(rows, first[-1]) : ISA(highest)(bits);
    ISA(spoke) held[HELD_SPOKES], least = {ISA(highest)(bits), bridge};
#pragma GCC unroll 16
    for (uint32_t i = 0; i < holds; i++) {
        if (i == degree) {
            *word = next;
            return least;
        }
        held[i] = ISA(load_spoke)(bits, ridden, rows, next, bridge);
        least = ISA(lower_spoke)(bits, least, held[i]);
        next += width;
#pragma GCC unroll 16
        for (uint32_t j = 0; j < i; j++, next += 2)
            ISA(bypass)(bits, ridden, rows, next, held[i], held[j]);
    }
    for (size_t i = holds; i < degree; i++) {
        ISA(spoke) spoke = ISA(load_spoke)(bits, ridden, rows, next, bridge);
        least = ISA(lower_spoke)(bits, least, spoke);
        next += width;
#pragma GCC unroll 16
        for (uint32_t j = 0; j < holds; j++, next += 2)
            ISA(bypass)(bits, ridden, rows, next, spoke, held[j]);
        for (size_t j = holds; j < i; j++, next += 2)
            ISA(bypass)
        (bits, ridden, rows, next, spoke,
         ISA(load_spoke)(bits, ridden, rows, first + j * (j - 1 + width), bridge));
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
        if (*word & NR_STEP_RIDDEN)
            ISA(step)(bits, true, rows, &word);
        else
            ISA(step)(bits, false, rows, &word);
    }
    for (const uint32_t *end = circuit->steps + circuit->step_words; word < end;) {
        if (*word & NR_STEP_RIDDEN) {
            ISA(spoke) least = ISA(step)(bits, true, rows, &word);
            ISA(note_join)(bits, &joins, least.rider);
            ISA(note_join)(bits, &joins, least.own);
        } else {
            ISA(note_join)(bits, &joins, ISA(step)(bits, false, rows, &word).own);
        }
    }
    return joins.worst;
}

/* No terminal joins before its least edge. Starting the source that late hides the long, winding
 * ways of earlier times, which would take many sweeps and cannot change the result. */
INLINE void ISA(start_core)(bool bits, const nr_core *core, nr_row *rows, ROW floor)
{
    for (int32_t i = 0; i < core->terminal_count; i++) {
        ROW least = ISA(highest)(bits);
        for (int32_t k = core->start[core->terminals[i]]; k < core->start[core->terminals[i] + 1];
             k++)
            least = ISA(lower)(bits, least, ISA(load)(rows, core->feeds[k].link));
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
        const nr_feed *feed = core.feeds + core.start[node];
        for (const nr_feed *end = core.feeds + core.start[node + 1]; feed < end; feed++) {
            ROW way = ISA(higher)(bits, ISA(load)(rows, feed->node), ISA(load)(rows, feed->link));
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
