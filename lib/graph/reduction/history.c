#include "graph/reduction/history.h"

#include <math.h>

typedef enum merge_kind { IN_SERIES, IN_PARALLEL, AT_TERMINAL } merge_kind;

/* It makes the next part; at a terminal, `either` is the one after that. */
typedef struct nr_part_merge {
    merge_kind kind;
    nr_reduced_part parts[2];
} part_merge;

static nr_reduced_part merge_parts(nr_reduction_history *history, merge_kind kind,
                                   nr_reduced_part a, nr_reduced_part b, nr_chance chance)
{
    if (a.number < 0 && b.number < 0)
        return (nr_reduced_part){chance, -1};
    part_merge *merges = nr_grow(history->pool, history->merges, &history->capacity,
                                 history->count + 1, sizeof *merges);
    if (!merges)
        return (nr_reduced_part){chance, -1};
    nr_reduced_part merged = {chance, nr_count_parts(history)};
    history->merges = merges;
    merges[history->count++] = (part_merge){kind, {a, b}};
    return merged;
}

nr_reduced_part nr_parts_in_series(nr_reduction_history *history, nr_reduced_part a,
                                   nr_reduced_part b)
{
    if (b.number < 0 && b.chance.q == 0)
        return a;
    return merge_parts(history, IN_SERIES, a, b, nr_series(a.chance, b.chance));
}

nr_reduced_part nr_parts_in_parallel(nr_reduction_history *history, nr_reduced_part a,
                                     nr_reduced_part b)
{
    return merge_parts(history, IN_PARALLEL, a, b, nr_parallel(a.chance, b.chance));
}

static nr_chance both_given_either(nr_chance a, nr_chance b)
{
    nr_chance either = nr_parallel(a, b);
    return either.p == 0 ? either
                         : (nr_chance){a.p * (b.p / either.p), (a.p * b.q + a.q * b.p) / either.p};
}

nr_reduced_part nr_parts_at_terminal(nr_reduction_history *history, nr_reduced_part a,
                                     nr_reduced_part b, nr_reduced_part *either)
{
    nr_reduced_part both =
        merge_parts(history, AT_TERMINAL, a, b, both_given_either(a.chance, b.chance));
    *either =
        (nr_reduced_part){nr_parallel(a.chance, b.chance), both.number < 0 ? -1 : both.number + 1};
    return both;
}

void nr_history_add_rates(const nr_reduction_history *history, double *rates)
{
    for (size_t i = 0; i < 2 * history->count; i++) {
        const part_merge *merge = &history->merges[i / 2];
        nr_reduced_part own = merge->parts[i % 2];
        nr_chance other = merge->parts[1 - i % 2].chance;
        double rate = own.number < 0 ? 0 : rates[own.number],
               *made = rates + history->slots + i / 2 * 2;
        if (merge->kind != AT_TERMINAL) {
            made[0] += rate * (merge->kind == IN_SERIES ? other.p : other.q);
            continue;
        }
        made[0] += rate * (other.p - other.q * both_given_either(own.chance, other).p) /
                   nr_parallel(own.chance, other).p;
        made[1] += rate * other.q;
    }
}

/* With one link up, the other joins the neighbours. With it down, the other must work, and the
 * neighbours are not joined. */
static void expand_at_terminal(const part_merge *merge, int side, int32_t both, nr_gradient *parts)
{
    int32_t own = merge->parts[side].number, either = both + 1;
    nr_chance a = merge->parts[side].chance, b = merge->parts[!side].chance;
    double scale = 1 / nr_parallel(a, b).p, joining = parts->birnbaum[both] * scale;
    nr_chance joined = both_given_either(a, b);
    parts->birnbaum[own] =
        b.p * joining + b.q * fmax(parts->birnbaum[either] - joined.p * joining, 0);
    parts->std_error[own] = fabs(b.p - b.q * joined.p) * scale * parts->std_error[both] +
                            b.q * parts->std_error[either];
    parts->q_if_up[own] = fmax(parts->q_if_up[either] + (b.q - joined.q) * joining, 0);
}

void nr_history_expand(const nr_reduction_history *history, nr_gradient *parts)
{
    for (size_t i = history->count; i-- > 0;) {
        const part_merge *merge = &history->merges[i];
        int32_t whole = history->slots + 2 * (int32_t)i;
        for (int side = 0; side < 2; side++) {
            int32_t own = merge->parts[side].number;
            nr_chance other = merge->parts[!side].chance;
            if (own >= 0 && merge->kind == AT_TERMINAL)
                expand_at_terminal(merge, side, whole, parts);
            if (own < 0 || merge->kind == AT_TERMINAL)
                continue;
            double matters = merge->kind == IN_SERIES ? other.p : other.q;
            parts->birnbaum[own] = matters * parts->birnbaum[whole];
            parts->std_error[own] = matters * parts->std_error[whole];
            parts->q_if_up[own] = parts->q_if_up[whole] +
                                  (merge->kind == IN_SERIES ? other.q * parts->birnbaum[whole] : 0);
        }
    }
}
