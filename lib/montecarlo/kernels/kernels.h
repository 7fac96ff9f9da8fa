/* The loops over rows of lanes, once for each instruction set. All give the same bits. */
#ifndef NR_MONTECARLO_KERNELS_KERNELS_H
#define NR_MONTECARLO_KERNELS_KERNELS_H

#include "core/random.h"
#include "montecarlo/kernels/circuit.h"

/* The first binary digits of a probability: some that every lane compares with its own random
 * digits, and 16 for the few lanes that match those. */
enum { NR_LEADING_DIGITS = 6 };

typedef struct nr_digits {
    uint16_t leading, next;
} nr_digits;

/* Times a key, a word that holds it in each lane. */
#define NR_EACH_KEY UINT64_C(0x0001000100010001)

/* Eight random streams side by side: word w of each row belongs to stream w. */
typedef struct nr_row_random {
    nr_row state[4];
} nr_row_random;

nr_row_random nr_row_random_stream(uint64_t seed, const char *purpose, uint64_t index);

/* Word `index` of the SplitMix64 stream that starts from `salt`: random words in any order. */
static inline uint64_t nr_mix_at(uint64_t salt, uint64_t index)
{
    return nr_mix(salt + index * UINT64_C(0x9e3779b97f4a7c15));
}

/* The lanes of a row that are not decided yet. */
typedef struct nr_undecided {
    nr_row unseen;  /* they match the leading digits, and the next were not drawn */
    nr_row matched; /* they match the next too */
    int32_t row;
} nr_undecided;

/* An arc, with the rows that tell where its link and its head are down. */
typedef struct nr_reach_arc {
    int32_t head, link_row, head_row;
    bool passes; /* paths may go on from the head */
} nr_reach_arc;

/* Node v has the arcs from start[v] up to start[v + 1]. */
typedef struct nr_reach_graph {
    int32_t *start;
    nr_reach_arc *arcs;
} nr_reach_graph;

typedef struct nr_reach {
    nr_row *cut_off;     /* by node: the lanes in which it is not reached */
    uint8_t *changed;    /* by node; all 0 between searches */
    int32_t first, last; /* the last search touched no node outside these */
} nr_reach;

typedef struct nr_kernels {
    void (*draw_keys)(nr_row_random *random, nr_row *rows, int32_t count);

    /* Sets the lanes whose random digits are below their row's `digits`. Lists the rows that have
     * undecided lanes, and gives their number. */
    int32_t (*draw_bits)(nr_row_random *random, const nr_digits *digits, nr_row *rows,
                         int32_t count, nr_undecided *undecided);

    /* The bits that are set among the first `lanes`. */
    int32_t (*count_bits)(const nr_row *row, int32_t lanes);

    /* Each runs a circuit, and gives the sweeps that its core took. A result over `most_sweeps`
     * means that it gave up. */
    int32_t (*run_keys)(const nr_circuit *circuit, nr_row *rows, int32_t most_sweeps);
    int32_t (*run_bits)(const nr_circuit *circuit, nr_row *rows, int32_t most_sweeps);

    /* Counts by lane the keys that are at least the pivot. Sets the lanes of `tied` in which
     * several equal it, and tells if there are any. */
    bool (*rank)(const nr_row *rows, int32_t count, const nr_row *pivot, int32_t *at_least,
                 nr_row *tied);

    /* Writes the lanes that are set in `chosen` to `flat`, which may be `rows`: the lowest value, 0
     * or the highest, as a key is below, at or above the pivot. Lists the rows that got a 0, and
     * gives their number. */
    int32_t (*flatten)(const nr_row *rows, int32_t count, const nr_row *pivot, const nr_row *chosen,
                       nr_row *flat, int32_t *listed);

    /* Spreads the lanes in which the origin is reached, by sweeps up and down the nodes. */
    void (*reach)(const nr_reach_graph *graph, const nr_row *down, int32_t origin, nr_reach *reach);

    /* Adds the weight to the sums of the `lanes` that are set in the row, and counts those. The
     * sums are aligned as a row is. */
    int32_t (*weigh)(const nr_row *row, const nr_row *lanes, double weight, double *sums);
} nr_kernels;

/* For a netrel_isa that the processor has. */
const nr_kernels *nr_kernels_for(uint64_t isa);

#endif
