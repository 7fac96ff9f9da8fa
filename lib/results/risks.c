#include "results/risks.h"

#include "core/sort.h"

netrel_status nr_risks_rank(netrel_context *context, nr_pool *pool, const nr_model *model,
                            const netrel_estimate *estimates, nr_risks *risks)
{
    static const double certain = 1;
    NR_SCRATCH_POOL scratch = nr_pool_make(context);
    const double *weights = model->scenarios ? model->scenarios->weights : &certain;
    int32_t count = model->scenarios ? model->scenarios->count : 1;
    *risks = (nr_risks){NR_RAW(pool, netrel_risk, count), count};
    NR_TRY(nr_pool_check(context, pool));
    nr_keyed *order = NR_RAW(&scratch, nr_keyed, count);
    NR_TRY(nr_pool_check(context, &scratch));
    double total = 0;
    for (int32_t i = 0; i < count; i++) {
        total += weights[i] * estimates[i].unreliability;
        order[i] = (nr_keyed){~nr_ascending_key(weights[i] * estimates[i].unreliability), i};
    }
    NR_TRY(nr_sort_keyed(context, &scratch, order, count));
    for (int32_t rank = 0; rank < count; rank++) {
        int32_t i = order[rank].index;
        risks->items[rank] =
            (netrel_risk){.size = sizeof(netrel_risk),
                          .probability = weights[i],
                          .unreliability = estimates[i].unreliability,
                          .std_error = estimates[i].std_error,
                          .low = estimates[i].low,
                          .high = estimates[i].high,
                          .share = total > 0 ? weights[i] * estimates[i].unreliability / total : 0,
                          .scenario = i + 1 < count ? i : -1,
                          .exact = estimates[i].exact};
    }
    return NETREL_OK;
}

netrel_status nr_risks_check(netrel_context *context, const netrel_risk *array, int32_t length,
                             int32_t count)
{
    NR_TRY(NR_CHECK_SIZE(context, array, netrel_risk));
    return nr_check_output(context, "risks", array, length, count);
}
