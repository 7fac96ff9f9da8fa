#include "montecarlo/crude.h"

#include "core/random.h"
#include "graph/structure.h"

#include <math.h>

typedef struct crude_run {
    const nr_model *model;
    uint64_t seed, failures;
    nr_structure structure;
    uint8_t *up;
    nr_slopes *slopes;
} crude_run;

static void tally_flips(crude_run *run, bool works)
{
    for (int32_t slot = 0; slot < run->model->slots; slot++) {
        run->up[slot] ^= 1;
        bool other = nr_structure_is_up(&run->structure, run->up);
        run->up[slot] ^= 1;
        run->slopes->birnbaum[slot] += other != works;
        run->slopes->q_if_up[slot] += !(run->up[slot] ? works : other);
    }
}

static void draw_crude(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    crude_run *run = state;
    (void)worker;
    for (uint64_t i = 0; i < count; i++) {
        nr_random random = nr_random_stream(run->seed, "crude", first + i);
        for (int32_t slot = 0; slot < run->model->slots; slot++)
            run->up[slot] = nr_random_unit(&random) >= run->model->q[slot];
        bool works = nr_structure_is_up(&run->structure, run->up);
        run->failures += !works;
        if (run->slopes)
            tally_flips(run, works);
    }
}

static double crude_error(void *state, uint64_t samples)
{
    netrel_estimate so_far =
        nr_estimate_binomial(0, ((crude_run *)state)->failures, (nr_outcome){samples, 0});
    return so_far.std_error / so_far.unreliability;
}

static netrel_status run_crude(netrel_context *context, const nr_model *model, nr_slopes *slopes,
                               netrel_estimate *estimate)
{
    nr_pool pool = nr_pool_make(context);
    crude_run run = {.model = model, .seed = context->run.seed, .slopes = slopes};
    run.up = NR_NEW(&pool, uint8_t, model->slots);
    netrel_status status = nr_structure_init(context, &pool, model, &run.structure);
    nr_job job = {.stage = "sampling states",
                  .state = &run,
                  .workers = 1,
                  .grain = 64,
                  .least = 1024,
                  .draw = draw_crude,
                  .rel_error = crude_error};
    if (status == NETREL_OK) {
        nr_outcome outcome = nr_run(context, &job);
        *estimate = nr_estimate_binomial(NETREL_METHOD_CRUDE, run.failures, outcome);
    }
    nr_pool_release(&pool);
    return status;
}

netrel_status nr_crude_reliability(netrel_context *context, const nr_model *model,
                                   netrel_estimate *estimate)
{
    return run_crude(context, model, NULL, estimate);
}

netrel_status nr_crude_gradient(netrel_context *context, const nr_model *model, nr_slopes *slopes)
{
    for (int32_t slot = 0; slot < model->slots; slot++)
        slopes->birnbaum[slot] = slopes->q_if_up[slot] = 0;
    NR_TRY(run_crude(context, model, slopes, &slopes->estimate));
    double n = (double)slopes->estimate.samples;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        double hits = slopes->birnbaum[slot];
        slopes->std_error[slot] = sqrt(fmax(hits, 1) * fmax(n - hits, 1) / n) / n;
        slopes->birnbaum[slot] /= n;
        slopes->q_if_up[slot] /= n;
    }
    return NETREL_OK;
}
