/* Computing a spectrum: whole, as one shard of a sampled run, as an extension, or by merging. */
#include "evaluate/spectra.h"
#include "spectrum/types.h"

#include <inttypes.h>

/* samples * shard / shards, rounded down, without overflow. */
static uint64_t shard_start(uint64_t samples, int32_t shard, int32_t shards)
{
    uint64_t part = (uint64_t)shard, parts = (uint64_t)shards;
    return samples / parts * part + samples % parts * part / parts;
}

static netrel_status sample_shard(const nr_budget *budget, const nr_model *model,
                                  nr_spectrum_extras extras, int32_t shard, int32_t shards,
                                  netrel_spectrum **made)
{
    if (budget->rel_error > 0)
        return nr_fail(budget->context, NETREL_ERROR_ARGUMENT,
                       "a shard cannot follow an error target; give the whole run's sample count");
    uint64_t total = budget->samples ? budget->samples : NR_DEFAULT_SPECTRUM_SAMPLES;
    if (total < (uint64_t)shards)
        return nr_fail(budget->context, NETREL_ERROR_ARGUMENT,
                       "%" PRIu64 " samples are too few for %" PRId32 " shards", total, shards);
    uint64_t first = shard_start(total, shard, shards);
    nr_budget part = *budget;
    part.samples = shard_start(total, shard + 1, shards) - first;
    return nr_evaluate_spectrum_part(&part, model, extras, first, made);
}

static netrel_status check_shard(netrel_context *context, int32_t shard, int32_t shards)
{
    if (shard >= 0 && shard < shards)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "there is no shard %" PRId32 " among %" PRId32 ", counting from 0", shard,
                   shards);
}

/* With 0 shards, the whole run. `type_names` are NULL but for a survival signature. */
static netrel_status compute_spectrum(netrel_context *context, const netrel_graph *graph,
                                      const netrel_criterion *criterion, int32_t flags,
                                      const char *const *type_names, int32_t shard, int32_t shards,
                                      netrel_spectrum **spectrum)
{
    const nr_budget *budget = nr_begin(context);
    NR_TRY(nr_refuse_service(context, criterion, type_names ? "survival signature" : "spectrum"));
    if (flags & ~NETREL_SPECTRUM_JOINT)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "unknown spectrum flags: %" PRId32, flags);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    NR_TRY(nr_refuse_scenarios(context, graph, "a spectrum or signature"));
    NR_TRY(nr_model_by_kind(context, &pool, graph, criterion, &model));
    nr_warn_of_omitted_kind(context, &model, type_names ? "signature" : "spectrum");
    nr_types types;
    nr_spectrum_extras extras = {flags, type_names ? &types : NULL};
    if (type_names)
        NR_TRY(nr_types_of_model(context, &pool, &model, type_names, &types));
    netrel_spectrum *made = NULL;
    netrel_status status = shards ? sample_shard(budget, &model, extras, shard, shards, &made)
                                  : nr_evaluate_spectrum(budget, &model, extras, &made);
    if (status == NETREL_OK)
        status = nr_origin_describe(context, &made->pool, criterion, &model, &made->origin);
    return nr_spectrum_deliver(status, made, spectrum);
}

netrel_status netrel_spectrum_compute(netrel_context *context, const netrel_graph *graph,
                                      const netrel_criterion *criterion, int32_t flags,
                                      netrel_spectrum **spectrum)
{
    NR_NEED(context, graph && spectrum);
    return compute_spectrum(context, graph, criterion, flags, NULL, 0, 0, spectrum);
}

netrel_status netrel_spectrum_compute_shard(netrel_context *context, const netrel_graph *graph,
                                            const netrel_criterion *criterion, int32_t flags,
                                            int32_t shard, int32_t shards,
                                            netrel_spectrum **spectrum)
{
    NR_NEED(context, graph && spectrum);
    NR_TRY(check_shard(context, shard, shards));
    return compute_spectrum(context, graph, criterion, flags, NULL, shard, shards, spectrum);
}

netrel_status netrel_spectrum_compute_signature(netrel_context *context, const netrel_graph *graph,
                                                const netrel_criterion *criterion,
                                                const char *const *types, int32_t length,
                                                int32_t shard, int32_t shards,
                                                netrel_spectrum **spectrum)
{
    NR_NEED(context, graph && types && spectrum);
    NR_TRY(nr_refuse_groups(context, graph, "a survival signature"));
    NR_TRY(nr_check_input(context, "the types", (const void *)types, length,
                          netrel_graph_count(graph, NETREL_BOTH)));
    if (shard != 0 || shards != 0)
        NR_TRY(check_shard(context, shard, shards));
    return compute_spectrum(context, graph, criterion, 0, types, shard, shards, spectrum);
}

static netrel_status check_has_samples(netrel_context *context, const netrel_spectrum *spectrum)
{
    if (spectrum->basis == NR_BASIS_SAMPLES)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_MISMATCH, "%s spectrum has no samples to add to",
                   nr_spectrum_is_exact(spectrum) ? "an exact" : "a combined");
}

/* A file can claim any fingerprint, so the sizes that index the tables are compared too. */
static netrel_status check_same_shape(netrel_context *context, const netrel_spectrum *spectrum,
                                      int32_t n, int32_t levels)
{
    if (spectrum->n == n && spectrum->levels == levels)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_MISMATCH, "the numbers of components or levels differ");
}

netrel_status netrel_spectrum_extend(netrel_context *context, const netrel_spectrum *spectrum,
                                     const netrel_graph *graph, const netrel_criterion *criterion,
                                     netrel_spectrum **extended)
{
    NR_NEED(context, spectrum && graph && extended);
    const nr_budget *budget = nr_begin(context);
    NR_TRY(nr_refuse_service(context, criterion, "spectrum"));
    NR_TRY(check_has_samples(context, spectrum));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    nr_origin origin;
    NR_TRY(nr_refuse_scenarios(context, graph, "a spectrum or signature"));
    NR_TRY(nr_model_by_kind(context, &pool, graph, criterion, &model));
    nr_warn_of_omitted_kind(context, &model, "spectrum");
    NR_TRY(nr_origin_describe(context, &pool, criterion, &model, &origin));
    NR_TRY(nr_origin_match(context, &spectrum->origin, &origin));
    NR_TRY(check_same_shape(context, spectrum, model.slots, model.levels));
    netrel_spectrum *made = NULL;
    NR_TRY(nr_spectrum_copy(context, spectrum, &made));
    uint64_t first = spectrum->ranges[spectrum->range_count - 1].end;
    netrel_status status =
        nr_evaluate_spectrum_part(budget, &model, (nr_spectrum_extras){0}, first, &made);
    return nr_spectrum_deliver(status, made, extended);
}

static netrel_status check_mergeable(netrel_context *context, const netrel_spectrum *a,
                                     const netrel_spectrum *b)
{
    NR_TRY(check_has_samples(context, a));
    NR_TRY(check_has_samples(context, b));
    NR_TRY(nr_origin_match(context, &a->origin, &b->origin));
    NR_TRY(check_same_shape(context, a, b->n, b->levels));
    NR_TRY(nr_check_same_types(context, a, b));
    NR_TRY(nr_check_same_sampler(context, a->sampler, b->sampler));
    if (a->seed != b->seed)
        return nr_fail(context, NETREL_ERROR_MISMATCH,
                       "the seeds differ, %" PRIu64 " and %" PRIu64 "; shards share one seed",
                       a->seed, b->seed);
    if (a->has_joint != b->has_joint)
        return nr_fail(context, NETREL_ERROR_MISMATCH, "only one of them kept the joint law");
    return NETREL_OK;
}

static netrel_status merge_ranges(netrel_context *context, const netrel_spectrum *a,
                                  const netrel_spectrum *b, netrel_spectrum *sum)
{
    sum->range_count = 0;
    sum->ranges = NR_RAW(&sum->pool, nr_range, (size_t)a->range_count + (size_t)b->range_count);
    NR_TRY(nr_pool_check(context, &sum->pool));
    uint64_t end = 0;
    for (int32_t i = 0, j = 0; i < a->range_count || j < b->range_count;) {
        bool from_a =
            j == b->range_count || (i < a->range_count && a->ranges[i].first < b->ranges[j].first);
        nr_range next = from_a ? a->ranges[i++] : b->ranges[j++];
        if (next.first < end)
            return nr_fail(context, NETREL_ERROR_MISMATCH,
                           "the runs overlap: both hold samples %" PRIu64 " to %" PRIu64,
                           next.first, NR_MIN(end, next.end) - 1);
        nr_spectrum_add_range(sum, next);
        end = next.end;
    }
    return NETREL_OK;
}

static void add_anchor_counts(const netrel_spectrum *part, netrel_spectrum *sum)
{
    for (int32_t level = 0; level < sum->levels; level++) {
        nr_marginal *to = &sum->marginals[level];
        const nr_marginal *from = &part->marginals[level];
        to->least = NR_MIN(to->least, from->least);
        to->most = NR_MAX(to->most, from->most);
        for (int32_t anchor = 0; anchor <= sum->n + 1; anchor++)
            to->counts[anchor] += from->counts[anchor];
    }
}

/* `sum` starts as a copy of `a`. */
static netrel_status merge_into(netrel_context *context, const netrel_spectrum *a,
                                const netrel_spectrum *b, netrel_spectrum *sum)
{
    NR_TRY(merge_ranges(context, a, b, sum));
    add_anchor_counts(b, sum);
    if (sum->rows)
        add_anchor_counts(b->rows, sum->rows);
    sum->samples += b->samples;
    sum->stopped = NR_MAX(a->stopped, b->stopped); /* a part that was cut short shows */
    nr_spectrum_curves_from_counts(sum);
    if (!sum->has_joint)
        return NETREL_OK;
    NR_TRY(nr_joint_add_all(context, &sum->pool, &sum->joint, &b->joint));
    return nr_joint_sort(context, &sum->pool, &sum->joint);
}

netrel_status netrel_spectrum_merge(netrel_context *context, const netrel_spectrum *first,
                                    const netrel_spectrum *second, netrel_spectrum **merged)
{
    NR_NEED(context, first && second && merged);
    nr_begin(context);
    NR_TRY(check_mergeable(context, first, second));
    netrel_spectrum *sum;
    NR_TRY(nr_spectrum_copy(context, first, &sum));
    return nr_spectrum_deliver(merge_into(context, first, second, sum), sum, merged);
}
