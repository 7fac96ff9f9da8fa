/* Exact counts from a diagram. Going up from the outcomes, each node gets a polynomial: the ways in
 * which the slots below it leave the network UP, by the number that fail. UP allows few failures,
 * so these polynomials are short. The failure sets are the binomials less these counts. */
#include "bdd/layers.h"
#include "frontier/work_limit.h"

#include <math.h>

/* The inner loop only adds. Limbs of 62 bits carry without a branch, and add twice as fast as those
 * of core/big_integer.h, into which the results are converted. */
enum { COUNT_LIMB_BITS = 62, LIMBS_A_STATE = 10 };

static const uint64_t limb_mask_62 = (UINT64_C(1) << COUNT_LIMB_BITS) - 1;

/* The polynomials of one layer. Each has room for `terms` coefficients of `limbs` limbs, and holds
 * as many as its length says. */
typedef struct polynomial_layer {
    uint64_t *limbs;
    uint32_t *lengths;
    size_t terms, width; /* limbs a coefficient */
} polynomial_layer;

typedef struct set_counter {
    const nr_diagram *diagram;
    nr_work_limit limit;
    size_t *terms, *widths; /* by layer, and for the outcomes */
    polynomial_layer layers[2];
    uint64_t *row, *binomials; /* polynomials over all slots */
    uint8_t *has_layer;
    size_t row_width;
} set_counter;

/* Enough limbs for the subsets of up to `size` out of `slots`, by the entropy bound. */
static size_t limbs_for_subsets(double slots, double size)
{
    double bits = slots;
    if (2 * size < slots)
        bits = size > 0 ? size * log2(slots / size) + (slots - size) * log2(slots / (slots - size))
                        : 0;
    return (size_t)((bits + 1) / COUNT_LIMB_BITS) + 1;
}

static uint32_t polynomial_length(uint32_t low, uint32_t high)
{
    return NR_MAX(high, low + (low > 0));
}

/* Finds the room that each layer needs, the most of it, and the work of one pass. Forcing slots
 * never needs more. */
static void measure_polynomials(set_counter *work, double *most_limbs, double *pass)
{
    const nr_diagram *diagram = work->diagram;
    uint32_t *below = work->layers[0].lengths, *here = work->layers[1].lengths;
    below[NR_TO_DOWN] = 0;
    below[NR_TO_UP] = 1;
    work->terms[diagram->layer_count] = work->widths[diagram->layer_count] = 1;
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        const nr_layer *layer = &diagram->layers[i];
        double total = 0;
        work->terms[i] = work->terms[i + 1];
        for (uint32_t n = 0; n < layer->count; n++) {
            here[n] = polynomial_length(below[layer->nodes[n].low], below[layer->nodes[n].high]);
            work->terms[i] = NR_MAX(work->terms[i], here[n]);
            total += here[n];
        }
        work->widths[i] = limbs_for_subsets(diagram->layer_count - i, (double)work->terms[i] - 1);
        double nodes = NR_MAX(layer->count, nr_nodes_below(diagram, i));
        *most_limbs = fmax(*most_limbs, nodes * (double)(work->terms[i] * work->widths[i]));
        *pass += layer->count + total * (double)work->widths[i] / LIMBS_A_STATE;
        uint32_t *swapped = below;
        below = here;
        here = swapped;
    }
}

static void add_limbs(const uint64_t *a, const uint64_t *b, uint64_t *sum, size_t count)
{
    uint64_t carry = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t limb = a[i] + b[i] + carry;
        sum[i] = limb & limb_mask_62;
        carry = limb >> COUNT_LIMB_BITS;
    }
}

/* sum = high + x low. No coefficient overflows, so a whole polynomial adds as one number. */
static void add_shifted(const uint64_t *low, size_t low_terms, const uint64_t *high,
                        size_t high_terms, size_t width, uint64_t *sum)
{
    if (high_terms > 0)
        memcpy(sum, high, width * sizeof *sum);
    else if (low_terms > 0)
        memset(sum, 0, width * sizeof *sum);
    size_t rest = high_terms - (high_terms > 0), both = NR_MIN(low_terms, rest);
    add_limbs(low, high + width, sum + width, both * width);
    const uint64_t *longer = low_terms > rest ? low : high + width;
    memcpy(sum + (1 + both) * width, longer + both * width,
           (NR_MAX(low_terms, rest) - both) * width * sizeof *sum);
}

static uint64_t *polynomial_of_node(const polynomial_layer *layer, uint32_t node)
{
    return layer->limbs + node * layer->terms * layer->width;
}

static void copy_wider(const uint64_t *from, size_t from_width, size_t terms, uint64_t *to,
                       size_t to_width)
{
    for (size_t term = 0; term < terms; term++)
        for (size_t limb = 0; limb < to_width; limb++)
            to[term * to_width + limb] = limb < from_width ? from[term * from_width + limb] : 0;
}

static void swap_polynomial_layers(set_counter *work)
{
    polynomial_layer below = work->layers[0];
    work->layers[0] = work->layers[1];
    work->layers[1] = below;
}

static void widen_coefficients(set_counter *work, uint32_t count, size_t width)
{
    polynomial_layer *narrow = &work->layers[0], *wide = &work->layers[1];
    wide->terms = narrow->terms;
    wide->width = width;
    for (uint32_t n = 0; n < count; n++) {
        wide->lengths[n] = narrow->lengths[n];
        copy_wider(polynomial_of_node(narrow, n), narrow->width, wide->lengths[n],
                   polynomial_of_node(wide, n), width);
    }
    swap_polynomial_layers(work);
}

static netrel_status count_one_layer(set_counter *work, int32_t index, uint8_t forced)
{
    const nr_layer *layer = &work->diagram->layers[index];
    if (work->widths[index] > work->layers[0].width)
        widen_coefficients(work, nr_nodes_below(work->diagram, index), work->widths[index]);
    const polynomial_layer *below = &work->layers[0];
    polynomial_layer *here = &work->layers[1];
    here->terms = work->terms[index];
    here->width = below->width;
    for (uint32_t n = 0; n < layer->count; n++) {
        uint32_t low = forced == NR_FREE ? layer->nodes[n].low : NR_TO_DOWN;
        uint32_t high = forced == NR_FORCED_DOWN ? layer->nodes[n].low : layer->nodes[n].high;
        here->lengths[n] = polynomial_length(below->lengths[low], below->lengths[high]);
        add_shifted(polynomial_of_node(below, low), below->lengths[low],
                    polynomial_of_node(below, high), below->lengths[high], here->width,
                    polynomial_of_node(here, n));
        NR_TRY(nr_work_add(&work->limit,
                           1 + (double)(here->lengths[n] * here->width) / LIMBS_A_STATE));
    }
    swap_polynomial_layers(work);
    return NETREL_OK;
}

/* Multiplies a row of `terms` coefficients by 1 + x. */
static netrel_status add_free_slot(set_counter *work, uint64_t *row, size_t terms)
{
    size_t width = work->row_width;
    for (size_t term = terms; term > 0; term--)
        add_limbs(row + term * width, row + (term - 1) * width, row + term * width, width);
    return nr_work_add(&work->limit, (double)(terms * width) / LIMBS_A_STATE);
}

static size_t count_row_limbs(const set_counter *work)
{
    return ((size_t)work->diagram->slots + 1) * work->row_width;
}

/* Fills the row with the ways to be UP. */
static netrel_status count_up_sets(set_counter *work, const uint8_t *forced)
{
    const nr_diagram *diagram = work->diagram;
    polynomial_layer *last = &work->layers[0];
    last->terms = last->width = 1;
    last->lengths[NR_TO_DOWN] = 0;
    last->limbs[NR_TO_UP] = last->lengths[NR_TO_UP] = 1;
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--)
        NR_TRY(count_one_layer(work, i, forced[diagram->layers[i].slot]));
    size_t terms = last->lengths[diagram->root];
    memset(work->row, 0, count_row_limbs(work) * sizeof *work->row);
    copy_wider(polynomial_of_node(last, diagram->root), last->width, terms, work->row,
               work->row_width);
    for (int32_t slot = 0; slot < diagram->slots; slot++)
        if (!work->has_layer[slot] && forced[slot] == NR_FREE)
            NR_TRY(add_free_slot(work, work->row, terms++));
    return NETREL_OK;
}

/* Writes all - part in base 2^32, into zeroed digits. */
static void write_difference(const uint64_t *all, const uint64_t *part, size_t width,
                             uint32_t *digits, size_t digit_count)
{
    uint64_t borrow = 0;
    for (size_t i = 0; i < width; i++) {
        uint64_t limb = all[i] - part[i] - borrow;
        borrow = limb >> 63;
        limb &= limb_mask_62;
        size_t digit = i * COUNT_LIMB_BITS / 32, shift = i * COUNT_LIMB_BITS % 32;
        for (; limb && digit < digit_count; limb >>= 32 - shift, shift = 0)
            digits[digit++] |= (uint32_t)(limb << shift);
    }
}

static netrel_status export_set_counts(const set_counter *work, nr_pool *pool, int32_t free_slots,
                                       nr_counts *counts)
{
    size_t digit_count = (size_t)free_slots / 32 + 1, width = work->row_width;
    uint32_t *digits = NR_NEW(pool, uint32_t, ((size_t)free_slots + 1) * digit_count);
    NR_TRY(nr_pool_check(work->limit.budget->context, pool));
    for (size_t size = 0; size <= (size_t)free_slots; size++)
        write_difference(work->binomials + size * width, work->row + size * width, width,
                         digits + size * digit_count, digit_count);
    *counts = (nr_counts){free_slots, (int32_t)digit_count, digits};
    return NETREL_OK;
}

static netrel_status start_set_counter(nr_pool *scratch, int32_t passes, set_counter *work)
{
    const nr_diagram *diagram = work->diagram;
    const nr_budget *budget = work->limit.budget;
    work->terms = NR_RAW(scratch, size_t, diagram->layer_count + 1);
    work->widths = NR_RAW(scratch, size_t, diagram->layer_count + 1);
    work->has_layer = NR_NEW(scratch, uint8_t, diagram->slots);
    for (int side = 0; side < 2; side++)
        work->layers[side].lengths = NR_RAW(scratch, uint32_t, diagram->widest);
    NR_TRY(nr_pool_check(budget->context, scratch));
    work->row_width = limbs_for_subsets(diagram->slots, diagram->slots);
    double row = (diagram->slots + 1.0) * (double)work->row_width, most = 2, pass = 0;
    measure_polynomials(work, &most, &pass);
    pass += row * (diagram->slots - diagram->layer_count + 1) / (2 * LIMBS_A_STATE);
    work->limit.expected = passes * pass + row * diagram->slots / (2 * LIMBS_A_STATE);
    if (work->limit.expected > work->limit.affordable)
        return nr_work_refuse(&work->limit);
    work->limit.affordable = INFINITY;
    NR_TRY(nr_check_memory(budget->context, "the table of exact counts",
                           8 * (2 * most + (2 + passes) * row)));
    for (int side = 0; side < 2; side++)
        work->layers[side].limbs = NR_RAW(scratch, uint64_t, (size_t)most + 2 * work->row_width);
    work->row = NR_RAW(scratch, uint64_t, count_row_limbs(work));
    work->binomials = NR_NEW(scratch, uint64_t, count_row_limbs(work));
    for (int32_t i = 0; i < diagram->layer_count; i++)
        work->has_layer[diagram->layers[i].slot] = 1;
    return nr_pool_check(budget->context, scratch);
}

/* Counts once for `given` or, if `each`, once with each slot forced up. */
static netrel_status count_failure_sets(const nr_budget *budget, nr_pool *pool,
                                        const nr_diagram *diagram, const uint8_t *given, bool each,
                                        double affordable, nr_counts *counts)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    set_counter work = {
        diagram, {budget, "counting failure sets", affordable, 0, 0, 0}, .terms = NULL};
    int32_t slots = diagram->slots, passes = each ? slots : 1, free_slots = slots - each;
    uint8_t *forced =
        given ? NR_COPY(&scratch, uint8_t, given, slots) : NR_NEW(&scratch, uint8_t, slots);
    NR_TRY(start_set_counter(&scratch, passes, &work));
    for (int32_t slot = 0; slot < slots; slot++)
        free_slots -= forced[slot] != NR_FREE;
    work.binomials[0] = 1;
    for (int32_t terms = 1; terms <= free_slots; terms++)
        NR_TRY(add_free_slot(&work, work.binomials, (size_t)terms));
    for (int32_t pass = 0; pass < passes; pass++) {
        if (each)
            forced[pass] = NR_FORCED_UP;
        NR_TRY(count_up_sets(&work, forced));
        NR_TRY(export_set_counts(&work, pool, free_slots, &counts[pass]));
        if (each)
            forced[pass] = NR_FREE;
    }
    return NETREL_OK;
}

netrel_status nr_diagram_count(const nr_budget *budget, nr_pool *pool, const nr_diagram *diagram,
                               const uint8_t *forced, double affordable, nr_counts *counts)
{
    return count_failure_sets(budget, pool, diagram, forced, false, affordable, counts);
}

netrel_status nr_diagram_count_each(const nr_budget *budget, nr_pool *pool,
                                    const nr_diagram *diagram, double affordable, nr_counts *if_up)
{
    return count_failure_sets(budget, pool, diagram, NULL, true, affordable, if_up);
}
