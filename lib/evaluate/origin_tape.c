#include "evaluate/origin_tape.h"

#include "frontier/service_sweep.h"
#include "graph/service.h"

#include <math.h>
#include <string.h>

typedef struct core_attempt {
    const nr_budget *budget;
    double *affordable;
} core_attempt;

static netrel_status sweep_core(void *state, nr_tape *tape, const nr_service_core *core)
{
    const core_attempt *attempt = state;
    return nr_sweep_service(attempt->budget, tape, core, attempt->affordable);
}

netrel_status nr_origin_tape_init(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  int32_t first, double *affordable, nr_origin_tape *origin)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    nr_model rooted;
    NR_TRY(nr_checkpoint(budget, "sweeping for every consumer",
                         (double)first / model->consumer_count));
    NR_TRY(nr_model_of_origin(budget->context, &scratch, model, first, &rooted));
    *origin = (nr_origin_tape){
        {.pool = pool}, first, rooted.consumer_count, NR_RAW(pool, int32_t, rooted.consumer_count)};
    NR_TRY(nr_pool_check(budget->context, pool));
    nr_core_solver solver = {sweep_core, &(core_attempt){budget, affordable}};
    return nr_record_service(budget, &rooted, solver, &origin->tape, origin->cells);
}

/* `outcome` is NR_CUT_OFF or NR_SERVED: the one whose probability the values are to be. With
 * `rates`, the tangents are frequencies. */
static void run_tape(const nr_tape *tape, const nr_model *model, int32_t outcome,
                     const double *rates, nr_tape_run run)
{
    memset(run.values, 0, (size_t)tape->cells * sizeof *run.values);
    run.derivatives =
        rates ? memset(run.derivatives, 0, (size_t)tape->cells * sizeof *rates) : NULL;
    run.values[outcome] = 1;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        run.values[nr_slot_chance(slot)] = model->p[slot];
        run.values[nr_slot_chance(slot) + 1] = model->q[slot];
        if (rates)
            run.derivatives[nr_slot_chance(slot) + 1] = rates[slot];
    }
    nr_tape_forward(tape, run);
}

/* Reliabilities take a run of their own, but only if one is too small to follow by subtraction. */
static void add_chances(const nr_origin_tape *origin, const nr_model *model, nr_tape_run run,
                        nr_service_values *values)
{
    const double *cut_off = run.values;
    double *served = run.derivatives;
    bool has_run = false;
    for (int32_t i = 0; i < origin->count; i++) {
        int32_t cell = origin->cells[i];
        nr_chance chance = {1 - cut_off[cell], cut_off[cell]};
        if (chance.q > 0.9 && cell != NR_CUT_OFF) {
            if (!has_run)
                run_tape(&origin->tape, model, NR_SERVED, NULL,
                         (nr_tape_run){served, NULL, run.work});
            has_run = true;
            chance = (nr_chance){served[cell], 1 - served[cell]};
        }
        double weight = model->consumers[origin->first + i].weight;
        values->total.estimate.reliability += weight * chance.p;
        values->total.estimate.unreliability += weight * chance.q;
        if (values->consumers)
            values->consumers[origin->first + i] = (nr_consumer_value){
                chance, .low = chance.q, .high = chance.q,
                .frequency = values->rates ? values->consumers[origin->first + i].frequency : 0};
    }
}

static void add_frequencies(const nr_origin_tape *origin, const nr_model *model,
                            const double *tangents, nr_service_values *values)
{
    for (int32_t i = 0; i < origin->count; i++) {
        double frequency = fmax(tangents[origin->cells[i]], 0);
        values->frequency.value += model->consumers[origin->first + i].weight * frequency;
        if (values->consumers)
            values->consumers[origin->first + i].frequency = frequency;
    }
}

static void add_gradient(const nr_origin_tape *origin, const nr_model *model, nr_tape_run run,
                         double *birnbaum)
{
    double *adjoints = run.derivatives;
    memset(adjoints, 0, (size_t)origin->tape.cells * sizeof *adjoints);
    for (int32_t i = 0; i < origin->count; i++)
        adjoints[origin->cells[i]] += model->consumers[origin->first + i].weight;
    nr_tape_reverse(&origin->tape, run);
    for (int32_t slot = 0; slot < model->slots; slot++)
        birnbaum[slot] += fmax(adjoints[nr_slot_chance(slot) + 1], 0);
}

void nr_origin_tape_evaluate(const nr_origin_tape *origin, const nr_model *model, double *scratch,
                             nr_service_values *values)
{
    size_t cells = (size_t)origin->tape.cells;
    nr_tape_run run = {scratch, scratch + cells, scratch + 2 * cells};
    run_tape(&origin->tape, model, NR_CUT_OFF, values->rates, run);
    if (values->rates)
        add_frequencies(origin, model, run.derivatives, values);
    add_chances(origin, model, run, values);
    if (values->total.birnbaum)
        add_gradient(origin, model, run, values->total.birnbaum);
}
