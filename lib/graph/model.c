/* Resolves a criterion against a graph: terminals, sources, directions, capacities and slots. */
#include "graph/model.h"

#include "core/number.h"
#include "graph/dependence/devices.h"
#include "graph/dependence/group_model.h"
#include "graph/service.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A model while its arrays can still be written. They have room for the node above the sources. */
typedef struct model_draft {
    nr_model *model;
    int32_t *from, *to, *terminals;
    uint8_t *one_way, *is_terminal, *is_source;
} model_draft;

static netrel_status check_node_list(netrel_context *context, const netrel_graph *graph,
                                     const nr_node_list *list)
{
    for (int32_t i = 0; i < list->count; i++)
        NR_TRY(nr_check_index(context, graph, NETREL_NODES, list->nodes[i]));
    return NETREL_OK;
}

static netrel_status check_criterion(netrel_context *context, const netrel_graph *graph,
                                     const netrel_criterion *criterion)
{
    if (graph->nodes.count == 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the graph has no nodes");
    if (criterion->rule == NETREL_RULE_FUNCTION && !criterion->function)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the criterion has no structure function yet");
    NR_TRY(check_node_list(context, graph, &criterion->terminals));
    return check_node_list(context, graph, &criterion->sources);
}

static netrel_status start_draft(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                 const netrel_criterion *criterion, model_draft *draft)
{
    size_t links = (size_t)graph->links.count, nodes = (size_t)graph->nodes.count + 1;
    size_t room = links + NR_MIN((size_t)criterion->sources.count, nodes);
    int32_t *numbers = NR_RAW(pool, int32_t, 2 * room + nodes);
    uint8_t *marks = NR_NEW(pool, uint8_t, room + 2 * nodes);
    NR_TRY(nr_pool_check(context, pool));
    draft->from = memcpy(numbers, graph->from, links * sizeof *numbers);
    draft->to = memcpy(numbers + room, graph->to, links * sizeof *numbers);
    draft->terminals = numbers + 2 * room;
    draft->one_way = marks;
    draft->is_terminal = marks + room;
    draft->is_source = marks + room + nodes;
    return NETREL_OK;
}

static void add_terminal(model_draft *draft, int32_t node)
{
    if (!draft->is_terminal[node])
        draft->terminals[draft->model->terminal_count++] = node;
    draft->is_terminal[node] = 1;
}

static void add_super_source(model_draft *draft, const nr_node_list *sources)
{
    nr_model *model = draft->model;
    int32_t root = model->nodes++;
    add_terminal(draft, root);
    for (int32_t i = 0; i < sources->count; i++) {
        if (draft->is_source[sources->nodes[i]])
            continue;
        draft->is_source[sources->nodes[i]] = 1;
        draft->from[model->links] = root;
        draft->to[model->links++] = sources->nodes[i];
    }
}

static void place_terminals(model_draft *draft, const netrel_criterion *criterion)
{
    const nr_node_list *named = &criterion->terminals;
    bool all = nr_criterion_has_all_terminals(criterion);
    int32_t count = all ? draft->model->nodes : named->count;
    if (criterion->sources.count > 0)
        add_super_source(draft, &criterion->sources);
    for (int32_t i = 0; i < count; i++) {
        int32_t node = all ? i : named->nodes[i];
        if (!draft->is_source[node]) /* a source feeds itself */
            add_terminal(draft, node);
    }
    if (draft->model->terminal_count > 0)
        draft->is_source[draft->terminals[0]] = 1;
}

/* A link leads out of a node only if the node passes traffic or is a source. Backflow into a source
 * would change nothing, so such a link stays two-way, which more methods can take. */
static bool direct_link(model_draft *draft, const double *through, const double *no_backflow,
                        int32_t link)
{
    int32_t from = draft->from[link], to = draft->to[link];
    bool checked = no_backflow && no_backflow[link] > 0 && !draft->is_source[from];
    bool forward = !through || through[from] != 0 || draft->is_source[from];
    bool backward = !draft->model->graph->one_way[link] && !checked &&
                    (!through || through[to] != 0 || draft->is_source[to]);
    return nr_orient_link(forward, backward, &draft->from[link], &draft->to[link]);
}

static void warn_of_crossed_zones(netrel_context *context, const netrel_graph *graph)
{
    const double *through = nr_graph_attribute(graph, NETREL_NODES, "through");
    int32_t zones = 0;
    for (int32_t node = 0; through && node < graph->nodes.count; node++)
        zones += through[node] == 0;
    if (zones > 0)
        nr_warn(context,
                "directions are ignored (NETREL_UNDIRECTED), so paths may also cross the %" PRId32
                " nodes whose through is 0",
                zones);
}

static void place_directions(netrel_context *context, model_draft *draft,
                             const netrel_criterion *criterion)
{
    const netrel_graph *graph = draft->model->graph;
    if (criterion->flags & NETREL_UNDIRECTED)
        warn_of_crossed_zones(context, graph);
    if (criterion->flags & NETREL_UNDIRECTED || criterion->rule == NETREL_RULE_FUNCTION)
        return;
    bool fed = criterion->sources.count > 0;
    /* A zone may be the origin of one pair and in the way of another, so pairs keep theirs. */
    bool by_pairs = criterion->rule == NETREL_RULE_SERVICE && !fed;
    const double *through = by_pairs ? NULL : nr_graph_attribute(graph, NETREL_NODES, "through");
    const double *no_backflow = fed ? nr_graph_attribute(graph, NETREL_LINKS, "no_backflow") : NULL;
    for (int32_t link = 0; link < graph->links.count; link++) {
        draft->one_way[link] = direct_link(draft, through, no_backflow, link);
        if (draft->one_way[link])
            draft->model->one_way = draft->one_way;
    }
}

/* `capacity` is that along each link of the graph, which the model may have turned. A one-way link
 * has no reverse capacity of its own, even where directions are ignored. */
static netrel_status place_reverse_capacities(netrel_context *context, nr_pool *pool,
                                              double *capacity, double most, nr_model *model)
{
    const netrel_graph *graph = model->graph;
    const double *given = nr_graph_attribute(graph, NETREL_LINKS, "reverse_capacity");
    model->capacity = model->reverse_capacity = capacity;
    if (!given)
        return NETREL_OK;
    double *reverse = NR_COPY(pool, double, capacity, model->links);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t link = 0; link < model->links; link++) {
        double back = isnan(given[link]) || graph->one_way[link] ? capacity[link]
                                                                 : fmin(fmax(given[link], 0), most);
        if (back != capacity[link])
            model->reverse_capacity = reverse;
        (model->from[link] == graph->from[link] ? reverse : capacity)[link] = back;
    }
    return NETREL_OK;
}

static netrel_status place_capacities(netrel_context *context, nr_pool *pool, nr_model *model)
{
    if (model->terminal_count != 2)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "flow needs two different terminals, not %" PRId32, model->terminal_count);
    const double *given = nr_graph_attribute(model->graph, NETREL_LINKS, "capacity");
    double *capacity = NR_RAW(pool, double, model->links), most = 0;
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t level = 0; level < model->levels; level++)
        most = fmax(most, model->thresholds[level]);
    for (int32_t link = 0; link < model->links; link++) {
        if (given && given[link] < 0)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "link %s has the negative capacity %s",
                           nr_component_name(model->graph, link), NR_REAL(given[link]));
        if (given && isnan(given[link]))
            nr_warn(context, "links without a capacity carry 1");
        /* No link need carry more than the demand, and the cap keeps infinity out of the sums. */
        capacity[link] = fmin(given && !isnan(given[link]) ? given[link] : 1, most);
    }
    return place_reverse_capacities(context, pool, capacity, most, model);
}

static netrel_status place_rule(netrel_context *context, nr_pool *pool, int32_t rule,
                                nr_model *model)
{
    static const nr_rule rules[] = {NR_CLUSTERS, NR_CLUSTERS, NR_LARGEST,
                                    NR_FLOW,     NR_FUNCTION, NR_SERVICE};
    model->rule = rules[rule];
    if (model->rule == NR_SERVICE)
        return NETREL_OK;
    if (model->rule == NR_FLOW)
        return place_capacities(context, pool, model);
    if (model->one_way && !(model->levels == 1 && nr_model_is_connectivity(model)))
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "clusters and the largest component are not defined with one-way links; "
                       "ignore directions (NETREL_UNDIRECTED), or name sources");
    if (model->one_way)
        model->rule = NR_REACH;
    return NETREL_OK;
}

static netrel_status place_slots(netrel_context *context, nr_pool *pool, const uint8_t *chosen,
                                 nr_model *model)
{
    const netrel_graph *graph = model->graph;
    int32_t links = graph->links.count, parts = links + graph->nodes.count,
            count = graph->groups.count;
    for (int32_t c = 0; c < parts; c++)
        count += chosen[c] != 0;
    int32_t *slot = NR_RAW(pool, int32_t, model->links + model->nodes + count);
    double *p = NR_RAW(pool, double, 2 * (size_t)count);
    NR_TRY(nr_pool_check(context, pool));
    memset(slot, 0xFF, (size_t)(model->links + model->nodes) * sizeof *slot);
    int32_t *component = slot + model->links + model->nodes;
    for (int32_t c = 0; c < parts + graph->groups.count; c++) {
        if (c < parts && !chosen[c])
            continue;
        int32_t s = model->slots++, kind = nr_component_kind(graph, c),
                index = c - nr_first_component(graph, kind);
        if (c < parts)
            slot[c < links ? index : model->links + index] = s;
        component[s] = c;
        const nr_part *part = nr_graph_part(graph, kind);
        p[s] = part->p ? part->p[index] : NAN;
        p[count + s] = part->p ? part->q[index] : NAN;
    }
    model->link_slot = slot;
    model->node_slot = slot + model->links;
    model->component = component;
    model->p = p;
    model->q = p + count;
    return nr_place_groups(context, pool, model);
}

netrel_status nr_model_by_choice(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                 const netrel_criterion *criterion, const uint8_t *chosen,
                                 nr_model *model)
{
    static const double default_threshold = 1;
    criterion = nr_criterion_or_default(criterion);
    NR_TRY(check_criterion(context, graph, criterion));
    NR_TRY(nr_refuse_scenarios(context, graph, "this analysis"));
    NR_TRY(nr_refuse_devices(context, graph, "this analysis"));
    model_draft draft = {.model = model};
    NR_TRY(start_draft(context, pool, graph, criterion, &draft));
    *model =
        (nr_model){.nodes = graph->nodes.count,
                   .links = graph->links.count,
                   .from = draft.from,
                   .to = draft.to,
                   .terminals = draft.terminals,
                   .is_terminal = draft.is_terminal,
                   .levels = netrel_criterion_levels(criterion),
                   .thresholds = criterion->levels ? criterion->thresholds : &default_threshold,
                   .function = criterion->function,
                   .user = criterion->user,
                   .graph = graph};
    place_terminals(&draft, criterion);
    place_directions(context, &draft, criterion);
    NR_TRY(place_rule(context, pool, criterion->rule, model));
    if (model->rule == NR_REACH && criterion->sources.count == 0)
        nr_warn(context, "some links are one-way, so the terminals must be reachable from node %s",
                netrel_graph_name(graph, NETREL_NODES, model->terminals[0]));
    if (model->rule == NR_SERVICE)
        NR_TRY(nr_place_consumers(context, pool, criterion, model));
    return place_slots(context, pool, chosen, model);
}

netrel_status nr_model_keep_level(netrel_context *context, int32_t level, nr_model *model)
{
    if (level < 0 || level >= model->levels)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "level %" PRId32 " is out of range: the criterion has levels 0 to %" PRId32,
                       level, model->levels - 1);
    model->thresholds += level;
    model->levels = 1;
    return NETREL_OK;
}

netrel_status nr_model_at_level(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                const netrel_criterion *criterion, int32_t level, nr_model *model)
{
    NR_TRY(nr_model_by_probability(context, pool, graph, criterion, model));
    return nr_model_keep_level(context, level, model);
}

int32_t nr_model_slot(const nr_model *model, int32_t component)
{
    int32_t links = model->graph->links.count,
            group = component - links - model->graph->nodes.count;
    if (component < 0 || group >= 0)
        return model->groups && group >= 0 && group < model->groups->count
                   ? model->groups->first + group
                   : -1;
    return component < links ? model->link_slot[component] : model->node_slot[component - links];
}

const char *nr_model_rule_words(const nr_model *model)
{
    static const char *const words[] = {"several clusters",      "one-way links",
                                        "the largest component", "flow",
                                        "a structure function",  "service"};
    return nr_model_is_connectivity(model) ? "connectivity" : words[model->rule];
}

bool nr_paths_are_two_way(const nr_model *model)
{
    return !model->one_way && !(model->is_zone && memchr(model->is_zone, 1, (size_t)model->nodes));
}
