/* Sampled importance spectra. A sample notes, for each component, only the step from which an event
 * holds, so it costs time linear in the components; running sums then give the rows. */
#include "results/importance_spectrum.h"

#include "montecarlo/permutation/anchor_finder.h"
#include "montecarlo/permutation/spectrum.h"

#include <math.h>

enum { SLOTS_A_BATCH_OF_ORDERS = 1 << 15 };

/* Counts are doubles, which add exactly, so that the first worker can use the result's tables. */
typedef struct order_worker {
    nr_anchor_finder *finder;
    int32_t *order, *step; /* the slots as they fail; and by slot, when */
    uint64_t *anchors;
    double *failed, *down_failed, *fatal, *pair_rows;
} order_worker;

typedef struct order_run {
    netrel_importance_spectrum *spectrum;
    order_worker *workers;
    int32_t worker_count;
    double *weights;
} order_run;

static void note_slots(order_worker *own, int32_t n, int32_t anchor)
{
    size_t row = (size_t)n + 1;
    for (int32_t step = 1; step <= n; step++)
        own->step[own->order[step - 1]] = step;
    for (int32_t slot = 0; slot < n; slot++) {
        own->failed[(size_t)slot * row + (size_t)own->step[slot]]++;
        if (anchor <= n)
            own->down_failed[(size_t)slot * row + (size_t)NR_MAX(anchor, own->step[slot])]++;
    }
    if (anchor >= 1 && anchor <= n)
        own->fatal[(size_t)own->order[anchor - 1] * row + (size_t)anchor]++;
}

static void note_pairs(order_worker *own, const netrel_importance_spectrum *spectrum,
                       int32_t anchor)
{
    size_t row = (size_t)spectrum->n + 1;
    for (size_t pair = 0; pair < (size_t)spectrum->pair_count && anchor <= spectrum->n; pair++) {
        int32_t a = own->step[spectrum->pairs[2 * pair]];
        int32_t b = own->step[spectrum->pairs[2 * pair + 1]], later = NR_MAX(a, b);
        double *rows = own->pair_rows + pair * NR_PAIR_ROWS * row;
        rows[NR_PAIR_BOTH_FAILED * row + (size_t)NR_MAX(anchor, later)]++;
        rows[NR_PAIR_FATAL_ALONE * row + (size_t)anchor] += anchor == NR_MIN(a, b);
        rows[NR_PAIR_FATAL_SECOND * row + (size_t)anchor] += anchor == later;
    }
}

static void draw_orders(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    order_run *run = state;
    order_worker *own = &run->workers[worker];
    int32_t n = run->spectrum->n;
    for (uint64_t sample = first; sample < first + count; sample++) {
        nr_random random = nr_random_stream(run->spectrum->marginal->seed, "importance", sample);
        for (int32_t slot = 0; slot < n; slot++)
            own->order[slot] = slot;
        nr_random_shuffle(&random, own->order, n);
        int32_t anchor;
        nr_find_anchors(own->finder, own->order, &anchor);
        own->anchors[anchor]++;
        note_slots(own, n, anchor);
        note_pairs(own, run->spectrum, anchor);
    }
}

static double gather_order_anchors(void *state, uint64_t samples)
{
    order_run *run = state;
    netrel_spectrum *marginal = run->spectrum->marginal;
    for (int32_t anchor = 0; anchor <= marginal->n + 1; anchor++) {
        marginal->marginals[0].counts[anchor] = 0;
        for (int32_t worker = 0; worker < run->worker_count; worker++)
            marginal->marginals[0].counts[anchor] += run->workers[worker].anchors[anchor];
    }
    marginal->samples = samples;
    nr_spectrum_curves_from_counts(marginal);
    return nr_spectrum_rel_error(marginal, run->weights);
}

static size_t slot_table_cells(const netrel_importance_spectrum *spectrum)
{
    return (size_t)spectrum->n * ((size_t)spectrum->n + 1);
}

static size_t pair_table_cells(const netrel_importance_spectrum *spectrum)
{
    return (size_t)spectrum->pair_count * NR_PAIR_ROWS * ((size_t)spectrum->n + 1);
}

static netrel_status init_order_worker(netrel_context *context, nr_pool *pool,
                                       const nr_model *model, order_run *run, int32_t worker)
{
    netrel_importance_spectrum *spectrum = run->spectrum;
    order_worker *own = &run->workers[worker];
    size_t n = (size_t)spectrum->n, cells = slot_table_cells(spectrum);
    own->order = nr_alloc_aligned(pool, n, sizeof *own->order);
    own->step = nr_alloc_aligned(pool, n, sizeof *own->step);
    own->anchors = nr_alloc_aligned(pool, n + 2, sizeof *own->anchors);
    own->failed = worker ? NR_NEW(pool, double, cells) : spectrum->events[NETREL_EVENT_UP_FAILED];
    own->down_failed =
        worker ? NR_NEW(pool, double, cells) : spectrum->events[NETREL_EVENT_DOWN_FAILED];
    own->fatal = worker ? NR_NEW(pool, double, cells) : spectrum->events[NETREL_EVENT_FATAL];
    own->pair_rows =
        worker ? NR_NEW(pool, double, pair_table_cells(spectrum)) : spectrum->pair_rows;
    NR_TRY(nr_pool_check(context, pool));
    return nr_anchor_finder_new(context, pool, model, &own->finder);
}

static void add_cells(double *sum, const double *more, size_t cells)
{
    for (size_t cell = 0; cell < cells; cell++)
        sum[cell] += more[cell];
}

static void gather_order_tables(const order_run *run)
{
    const order_worker *sum = run->workers;
    for (const order_worker *own = sum + 1; own < sum + run->worker_count; own++) {
        add_cells(sum->failed, own->failed, slot_table_cells(run->spectrum));
        add_cells(sum->down_failed, own->down_failed, slot_table_cells(run->spectrum));
        add_cells(sum->fatal, own->fatal, slot_table_cells(run->spectrum));
        add_cells(sum->pair_rows, own->pair_rows, pair_table_cells(run->spectrum));
    }
}

static void sum_pair_rows(netrel_importance_spectrum *spectrum, int32_t pair)
{
    const int32_t *slots = spectrum->pairs + 2 * (size_t)pair;
    double samples = (double)spectrum->marginal->samples, down = 0, first = 0, second = 0, both = 0;
    for (int32_t x = 0; x <= spectrum->n; x++) {
        down += (double)spectrum->marginal->marginals[0].counts[x];
        first += nr_event_row(spectrum, NETREL_EVENT_DOWN_FAILED, slots[0])[x];
        second += nr_event_row(spectrum, NETREL_EVENT_DOWN_FAILED, slots[1])[x];
        both += nr_pair_row(spectrum, pair, NR_PAIR_BOTH_FAILED)[x];
        double counts[NR_PAIR_ROWS] = {down - first - second + both,
                                       first - both,
                                       second - both,
                                       both,
                                       nr_pair_row(spectrum, pair, NR_PAIR_FATAL_ALONE)[x],
                                       nr_pair_row(spectrum, pair, NR_PAIR_FATAL_SECOND)[x]};
        for (int32_t row = 0; row < NR_PAIR_ROWS; row++)
            nr_pair_row(spectrum, pair, row)[x] = counts[row] / samples;
    }
}

static void sum_slot_rows(netrel_importance_spectrum *spectrum, int32_t slot)
{
    double samples = (double)spectrum->marginal->samples, down = 0, failed = 0, both = 0;
    for (int32_t x = 0; x <= spectrum->n; x++) {
        down += (double)spectrum->marginal->marginals[0].counts[x];
        failed += nr_event_row(spectrum, NETREL_EVENT_UP_FAILED, slot)[x];
        both += nr_event_row(spectrum, NETREL_EVENT_DOWN_FAILED, slot)[x];
        double counts[NR_EVENTS] = {both, down - both, failed - both,
                                    samples - down - failed + both,
                                    nr_event_row(spectrum, NETREL_EVENT_FATAL, slot)[x]};
        for (int32_t event = 0; event < NR_EVENTS; event++)
            nr_event_row(spectrum, event, slot)[x] = counts[event] / samples;
    }
}

static void finish_order_run(order_run *run, nr_outcome outcome)
{
    netrel_importance_spectrum *spectrum = run->spectrum;
    spectrum->marginal->stopped = outcome.stopped;
    gather_order_anchors(run, outcome.samples);
    gather_order_tables(run);
    /* Pairs come first, as they read the slots' raw counts. */
    for (int32_t pair = 0; pair < spectrum->pair_count; pair++)
        sum_pair_rows(spectrum, pair);
    for (int32_t slot = 0; slot < spectrum->n; slot++)
        sum_slot_rows(spectrum, slot);
}

/* Where the tables of all threads would not fit, fewer threads do the work. */
static int32_t order_workers_that_fit(const netrel_context *context, const nr_model *model,
                                      const netrel_importance_spectrum *spectrum)
{
    double slots = (double)slot_table_cells(spectrum), pairs = (double)pair_table_cells(spectrum);
    double spare =
        (double)context->settings.memory_limit / sizeof(double) - NR_EVENTS * slots - pairs;
    return (int32_t)fmin(nr_model_workers(context, model), 1 + spare / (3 * slots + pairs));
}

netrel_status nr_importance_sample(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                   netrel_importance_spectrum *spectrum)
{
    order_run run = {.spectrum = spectrum,
                     .worker_count = order_workers_that_fit(budget->context, model, spectrum)};
    NR_TRY(nr_spectrum_start(budget, model, (nr_spectrum_extras){0}, &spectrum->marginal));
    NR_TRY(nr_target_weights(budget, pool, model, &run.weights));
    run.workers = NR_NEW(pool, order_worker, run.worker_count);
    NR_TRY(nr_pool_check(budget->context, pool));
    for (int32_t worker = 0; worker < run.worker_count; worker++)
        NR_TRY(init_order_worker(budget->context, pool, model, &run, worker));
    uint64_t size =
        (uint64_t)model->links + (uint64_t)model->nodes + (uint64_t)spectrum->pair_count;
    nr_job job = {.stage = "sampling the importance spectra",
                  .state = &run,
                  .workers = run.worker_count,
                  .grain = 1 + SLOTS_A_BATCH_OF_ORDERS / size,
                  .least = NR_LEAST_SPECTRUM_SAMPLES,
                  .draw = draw_orders,
                  .rel_error = gather_order_anchors};
    finish_order_run(&run, nr_run_spectrum_job(budget, &job));
    return NETREL_OK;
}
