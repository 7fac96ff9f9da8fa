#include "graph/repairable.h"

#include "core/number.h"
#include "graph/component_rows.h"

#include <math.h>

static netrel_status check_repair_row(netrel_context *context, const void *data, int32_t row,
                                      bool *filled)
{
    const nr_repair_rows *rows = data;
    double up = rows->mtbf[row], down = rows->mttr[row];
    *filled = !isnan(up) || !isnan(down);
    if (*filled && !(up >= 1e-290))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the mean up time (MTBF) is %s; it must be more than 0",
                       isnan(up) ? "missing" : NR_REAL(up));
    if (*filled && !(isfinite(down) && down >= 0))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the mean repair time (MTTR) is %s; it must be finite and not negative",
                       isnan(down) ? "missing" : NR_REAL(down));
    return NETREL_OK;
}

/* The times decide, so a probability that differs from theirs by over 1% is lost. */
static void warn_of_other_probability(netrel_context *context, const nr_model *model)
{
    for (int32_t slot = 0; slot < model->slots; slot++) {
        int32_t component = model->component[slot];
        double given = nr_given_q(model->graph, component);
        if (fabs(given - model->q[slot]) > 0.01 * model->q[slot]) {
            nr_warn(context,
                    "probabilities are not used where there are mean up and repair times: %s %s "
                    "has q = %s, which its times do not give",
                    nr_component_word(model->graph, component),
                    nr_component_name(model->graph, component), NR_REAL(given));
            return;
        }
    }
}

netrel_status nr_repairable_build(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                  const netrel_criterion *criterion, int32_t level,
                                  nr_repair_rows rows, nr_repairable *network)
{
    nr_component_rows table = {rows.count, &rows, "mean up and repair times", check_repair_row};
    nr_model *model = &network->model;
    NR_TRY(nr_model_by_rows(context, pool, graph, criterion, level, &table, model));
    size_t n = (size_t)model->slots;
    double *p = NR_RAW(pool, double, 5 * n);
    NR_TRY(nr_pool_check(context, pool));
    double *q = p + n, *mtbf = q + n, *mttr = mtbf + n, *cycles = mttr + n;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        int32_t row = nr_row_of_slot(model, rows.count, slot);
        mtbf[slot] = rows.mtbf[row];
        mttr[slot] = rows.mttr[row];
        p[slot] = 1 / (1 + mttr[slot] / mtbf[slot]);
        q[slot] = mttr[slot] > 0 ? 1 / (1 + mtbf[slot] / mttr[slot]) : 0;
        cycles[slot] = 1 / (mtbf[slot] + mttr[slot]);
    }
    model->p = p;
    model->q = q;
    warn_of_other_probability(context, model);
    network->mtbf = mtbf;
    network->mttr = mttr;
    network->cycles = cycles;
    return NETREL_OK;
}

static double outage_ratio(double down, double frequency)
{
    return down > 0 ? down / frequency : 0;
}

netrel_quantity nr_mean_outage(const nr_repairable *network, const nr_repair_measures *measures)
{
    const netrel_estimate *availability = &measures->availability;
    const netrel_quantity *rate = &measures->frequency;
    netrel_quantity outage = rate->exact ? nr_quantity_of(availability, false) : *rate;
    outage.value = outage.low = outage.high =
        outage_ratio(availability->unreliability, rate->value);
    if (outage.exact)
        return outage;
    double longest = 0;
    for (int32_t slot = 0; slot < network->model.slots; slot++)
        longest = fmax(longest, network->mttr[slot]);
    /* By the Efron-Stein inequality, Q R is at most the frequency times the longest repair. For
     * service that holds for each consumer, but not for their mean. */
    bool bounded = availability->high < 1 && network->model.rule != NR_SERVICE;
    double bound = bounded ? longest / (1 - availability->high) : INFINITY;
    outage.low = outage_ratio(availability->low, rate->high);
    outage.high = fmax(fmin(outage_ratio(availability->high, rate->low), bound), outage.value);
    outage.std_error =
        outage.value > 0
            ? outage.value * hypot(availability->std_error / availability->unreliability,
                                   rate->std_error / rate->value)
            : outage.high / 2;
    return outage;
}
