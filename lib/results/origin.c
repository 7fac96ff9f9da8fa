/* Saved files hold these fingerprints, so doc/spectrum-format.md fixes how they are formed. */
#include "results/origin.h"

#include "core/random.h"
#include "graph/dependence/group_model.h"
#include "graph/structure.h"

#include <inttypes.h>
#include <string.h>

enum { FUNCTION_PROBES = 16 };

static uint64_t hash_integer(uint64_t hash, int32_t value)
{
    for (int shift = 0; shift < 32; shift += 8)
        hash = nr_hash_byte(hash, (uint8_t)((uint32_t)value >> shift));
    return hash;
}

static uint64_t hash_integers(uint64_t hash, const int32_t *values, int32_t count)
{
    hash = hash_integer(hash, count);
    for (int32_t i = 0; i < count; i++)
        hash = hash_integer(hash, values[i]);
    return hash;
}

static uint64_t hash_reals(uint64_t hash, const double *values, int32_t count)
{
    hash = hash_integer(hash, count);
    for (int32_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        for (int shift = 0; shift < 64; shift += 8)
            hash = nr_hash_byte(hash, (uint8_t)(bits >> shift));
    }
    return hash;
}

static uint64_t hash_links(int32_t nodes, int32_t links, const int32_t *from, const int32_t *to)
{
    return hash_integers(hash_integers(hash_integer(NR_HASH_START, nodes), from, links), to, links);
}

static uint64_t hash_problem(const nr_model *model)
{
    uint64_t hash = hash_links(model->nodes, model->links, model->from, model->to);
    for (int32_t link = 0; link < model->links; link++)
        hash = nr_hash_byte(hash, model->one_way && model->one_way[link]);
    static const uint8_t letters[] = {[NR_CLUSTERS] = 'c',
                                      [NR_REACH] = 'r',
                                      [NR_LARGEST] = 'l',
                                      [NR_FLOW] = 'f',
                                      [NR_FUNCTION] = 'u'};
    hash = nr_hash_byte(hash, letters[model->rule]);
    hash = hash_reals(hash, model->thresholds, model->levels);
    hash = hash_reals(hash, model->capacity, model->capacity ? model->links : 0);
    if (model->reverse_capacity != model->capacity)
        hash = hash_reals(hash, model->reverse_capacity, model->links);
    hash = hash_integers(hash, model->terminals, model->terminal_count);
    const nr_members *members = &model->graph->members;
    if (model->groups) {
        hash = hash_integers(hash, members->start + 1, model->groups->count);
        hash = hash_integers(hash, members->items, members->start[model->groups->count]);
    }
    return hash_integers(hash, model->component, model->slots);
}

static int32_t bisect_anchor(nr_structure *structure, const int32_t *order, int32_t slots,
                             int32_t level, uint8_t *up)
{
    int32_t low = 0, high = slots + 1;
    while (low < high) {
        int32_t failed = low + (high - low) / 2;
        for (int32_t i = 0; i < slots; i++)
            up[order[i]] = i >= failed;
        if (nr_structure_score(structure, up) >= nr_least_score(structure->model, level))
            low = failed + 1;
        else
            high = failed;
    }
    return low;
}

/* A caller's function is known only by its answers: its anchors on a few fixed orders. */
static netrel_status hash_function(netrel_context *context, const nr_model *model, uint64_t *hash)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_structure structure;
    uint8_t *up = NR_RAW(&pool, uint8_t, model->slots);
    int32_t *order = NR_RAW(&pool, int32_t, model->slots + model->levels);
    NR_TRY(nr_pool_check(context, &pool));
    NR_TRY(nr_structure_init(context, &pool, model, &structure));
    for (int32_t slot = 0; slot < model->slots; slot++)
        order[slot] = slot;
    nr_random random = nr_random_stream(0, "fingerprint", 0);
    for (int probe = 0; probe < FUNCTION_PROBES; probe++) {
        nr_random_shuffle(&random, order, model->slots);
        for (int32_t level = 0; level < model->levels; level++)
            order[model->slots + level] = bisect_anchor(&structure, order, model->slots, level, up);
        *hash = hash_integers(*hash, order + model->slots, model->levels);
    }
    return NETREL_OK;
}

static int32_t kind_of_slots(const nr_model *model)
{
    int32_t kind = 0;
    for (int32_t slot = 0; slot < model->slots; slot++)
        kind |= nr_component_kind(model->graph, model->component[slot]);
    return kind;
}

netrel_status nr_origin_describe(netrel_context *context, nr_pool *pool,
                                 const netrel_criterion *criterion, const nr_model *model,
                                 nr_origin *origin)
{
    const netrel_graph *graph = model->graph;
    criterion = nr_criterion_or_default(criterion);
    nr_origin view = {.nodes = graph->nodes.count,
                      .links = graph->links.count,
                      .problem = hash_problem(model),
                      .rule = criterion->rule,
                      .kind = kind_of_slots(model),
                      .terminals = criterion->terminals,
                      .sources = criterion->sources};
    view.network = hash_links(view.nodes, view.links, graph->from, graph->to);
    if (model->rule == NR_FUNCTION)
        NR_TRY(hash_function(context, model, &view.problem));
    *origin = nr_origin_copy(pool, &view);
    return nr_pool_check(context, pool);
}

nr_origin nr_origin_copy(nr_pool *pool, const nr_origin *origin)
{
    nr_origin copy = *origin;
    copy.terminals.nodes = NR_COPY(pool, int32_t, origin->terminals.nodes, copy.terminals.count);
    copy.sources.nodes = NR_COPY(pool, int32_t, origin->sources.nodes, copy.sources.count);
    return copy;
}

static bool same_node_list(const nr_node_list *a, const nr_node_list *b)
{
    return a->count == b->count &&
           (a->count == 0 || !memcmp(a->nodes, b->nodes, (size_t)a->count * sizeof *a->nodes));
}

static const char *origin_difference(const nr_origin *a, const nr_origin *b)
{
    if (a->rule != b->rule)
        return "their rules";
    if (a->kind != b->kind)
        return "the kinds of component that fail";
    if (!same_node_list(&a->terminals, &b->terminals))
        return "their terminals, or the order of those";
    if (!same_node_list(&a->sources, &b->sources))
        return "their sources, or the order of those";
    return "their levels, directions, capacities, function, groups or failing nodes";
}

netrel_status nr_origin_match(netrel_context *context, const nr_origin *a, const nr_origin *b)
{
    if (a->network != b->network)
        return nr_fail(context, NETREL_ERROR_MISMATCH,
                       "the networks differ: one has %" PRId32 " nodes, %" PRId32
                       " links and fingerprint %016" PRIx64 ", the other %" PRId32 ", %" PRId32
                       " and %016" PRIx64,
                       a->nodes, a->links, a->network, b->nodes, b->links, b->network);
    if (a->problem != b->problem)
        return nr_fail(context, NETREL_ERROR_MISMATCH, "the criteria differ in %s",
                       origin_difference(a, b));
    return NETREL_OK;
}
