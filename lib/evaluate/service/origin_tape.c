#include "evaluate/service/origin_tape.h"

#include "frontier/service_sweep.h"
#include "graph/service.h"

#include <math.h>
#include <string.h>

typedef struct core_attempt {
    nr_exact_attempt *attempt;
    const nr_model *rooted;
    nr_wide_cores *wide; /* NULL if none is allowed */
} core_attempt;

static netrel_status sweep_core(void *state, nr_tape *tape, const nr_service_core *core)
{
    const core_attempt *own = state;
    const nr_budget *budget = &own->attempt->budget;
    netrel_status status = budget->method == NETREL_METHOD_CUTS
                               ? NETREL_ERROR_LIMIT
                               : nr_sweep_service(budget, tape, core, &own->attempt->affordable);
    return status == NETREL_ERROR_LIMIT && own->wide && core->groups == 0
               ? nr_wide_cores_add(budget->context, own->wide, own->rooted, tape, core)
               : status;
}

netrel_status nr_origin_tape_init(nr_exact_attempt *attempt, nr_pool *pool, const nr_model *model,
                                  int32_t first, bool allows_wide, nr_origin_tape *origin)
{
    const nr_budget *budget = &attempt->budget;
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    nr_model rooted;
    netrel_status status =
        nr_checkpoint(budget, "sweeping for every consumer", (double)first / model->consumer_count);
    if (status != NETREL_ERROR_LIMIT || !allows_wide)
        NR_TRY(status);
    NR_TRY(nr_model_of_origin(budget->context, &scratch, model, first, &rooted));
    *origin = (nr_origin_tape){{.pool = pool},
                               first,
                               rooted.consumer_count,
                               .cells = NR_RAW(pool, int32_t, rooted.consumer_count)};
    NR_TRY(nr_pool_check(budget->context, pool));
    nr_core_solver solver = {sweep_core,
                             &(core_attempt){attempt, &rooted, allows_wide ? &origin->wide : NULL}};
    return nr_record_service(budget, &rooted, solver, &origin->tape, origin->cells);
}

static void set_tape_input(nr_tape_run run, int32_t cell, nr_chance chance, double tangent)
{
    run.values[cell] = chance.p;
    run.values[cell + 1] = chance.q;
    if (run.derivatives)
        run.derivatives[cell + 1] = tangent;
}

/* `outcome` is NR_CUT_OFF or NR_SERVED: the one whose probability the values are to be. */
static void run_tape(const nr_origin_tape *origin, const nr_model *model,
                     const nr_core_values *cores, int32_t outcome, const double *rates,
                     nr_tape_run run)
{
    size_t bytes = (size_t)origin->tape.cells * sizeof(double);
    memset(run.values, 0, bytes);
    run.derivatives = rates ? memset(run.derivatives, 0, bytes) : NULL;
    run.values[outcome] = 1;
    for (int32_t slot = 0; slot < model->slots; slot++)
        set_tape_input(run, nr_slot_chance(slot), nr_model_chance(model, slot),
                       rates ? rates[slot] : 0);
    for (int32_t event = 0; cores && event < origin->wide.events; event++)
        set_tape_input(run, origin->wide.inputs[event],
                       (nr_chance){1 - cores->q[event], cores->q[event]},
                       rates ? cores->frequencies[event] : 0);
    nr_tape_forward(&origin->tape, run);
}

static nr_tape_run run_in_scratch(const nr_origin_tape *origin, double *scratch)
{
    size_t cells = (size_t)origin->tape.cells;
    return (nr_tape_run){scratch, scratch + cells, scratch + 2 * cells};
}

nr_tape_run nr_origin_tape_forward(const nr_origin_tape *origin, const nr_model *model,
                                   const nr_core_values *cores, const double *rates,
                                   double *scratch)
{
    nr_tape_run run = run_in_scratch(origin, scratch);
    run_tape(origin, model, cores, NR_CUT_OFF, rates, run);
    return run;
}

/* Reliabilities take a run of their own, but only if one is too small to follow by subtraction. */
static void add_chances(const nr_origin_tape *origin, const nr_model *model,
                        const nr_core_values *cores, nr_tape_run run, nr_service_values *values)
{
    const double *cut_off = run.values;
    double *served = run.derivatives;
    bool has_run = false;
    nr_chance sum = {0, 0};
    for (int32_t i = 0; i < origin->count; i++) {
        int32_t cell = origin->cells[i];
        nr_chance chance = {1 - cut_off[cell], cut_off[cell]};
        if (chance.q > 0.9 && cell != NR_CUT_OFF) {
            if (!has_run)
                run_tape(origin, model, cores, NR_SERVED, NULL,
                         (nr_tape_run){served, NULL, run.work});
            has_run = true;
            chance = (nr_chance){served[cell], 1 - served[cell]};
        }
        double weight = model->consumers[origin->first + i].weight;
        sum = (nr_chance){sum.p + weight * chance.p, sum.q + weight * chance.q};
        if (values->consumers)
            values->consumers[origin->first + i] = (nr_consumer_value){
                chance, .low = chance.q, .high = chance.q,
                .frequency = values->rates ? values->consumers[origin->first + i].frequency : 0};
    }
    netrel_estimate own = nr_estimate_exact(NETREL_METHOD_EXACT, sum);
    nr_estimate_accumulate(&values->total.estimate, &own, 1);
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

const double *nr_origin_tape_adjoints(const nr_origin_tape *origin, const nr_model *model,
                                      const nr_core_values *cores, double *scratch)
{
    nr_tape_run run = run_in_scratch(origin, scratch);
    double *adjoints = memset(run.derivatives, 0, (size_t)origin->tape.cells * sizeof *adjoints);
    for (int32_t i = 0; i < origin->count; i++)
        adjoints[origin->cells[i]] += model->consumers[origin->first + i].weight;
    for (int32_t slot = 0; cores && slot < origin->wide.model.slots; slot++)
        adjoints[origin->wide.chances[slot] + 1] += cores->birnbaum[slot];
    nr_tape_reverse(&origin->tape, run);
    return adjoints;
}

void nr_origin_tape_evaluate(const nr_origin_tape *origin, const nr_model *model,
                             const nr_core_values *cores, double *scratch,
                             nr_service_values *values)
{
    nr_tape_run run = nr_origin_tape_forward(origin, model, cores, values->rates, scratch);
    if (values->rates)
        add_frequencies(origin, model, run.derivatives, values);
    add_chances(origin, model, cores, run, values);
    if (!values->total.birnbaum)
        return;
    const double *adjoints = nr_origin_tape_adjoints(origin, model, cores, scratch);
    for (int32_t slot = 0; slot < model->slots; slot++)
        values->total.birnbaum[slot] += fmax(adjoints[nr_slot_chance(slot) + 1], 0);
}
