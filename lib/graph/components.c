/* Which links and nodes can fail. */
#include "graph/model.h"

#include "core/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static int32_t mark_probable(const nr_part *part, uint8_t *chosen)
{
    int32_t count = 0;
    for (int32_t i = 0; i < part->count; i++)
        count += chosen[i] = nr_has_probability(part, i);
    return count;
}

/* Marks a kind's components that have a probability, unless the criterion leaves the kind out. */
static int32_t choose_probable(netrel_context *context, const netrel_graph *graph, int32_t kinds,
                               int32_t kind, uint8_t *chosen)
{
    const nr_part *part = nr_graph_part(graph, kind);
    int32_t count = mark_probable(part, chosen);
    if (count == 0 || kinds == 0 || kinds & kind)
        return count;
    nr_warn(context, "the %ss have probabilities, but do not fail: only %ss were asked to",
            nr_kind_word(kind), nr_kind_word(kinds));
    memset(chosen, 0, (size_t)part->count);
    return 0;
}

static netrel_status refuse_some_links(netrel_context *context, const netrel_graph *graph,
                                       const uint8_t *chosen, int32_t count)
{
    int32_t missing = 0;
    while (chosen[missing])
        missing++;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "only %" PRId32 " of %" PRId32
                   " links have a probability, and link %s has none; "
                   "give the rest one, or give all the same",
                   count, graph->links.count, nr_component_name(graph, missing));
}

static bool name_holds(const char *name, const char *const *words)
{
    for (; *words; words++)
        for (size_t at = 0; at + strlen(*words) <= strlen(name); at++)
            if (nr_same_word(name + at, strlen(*words), *words))
                return true;
    return false;
}

/* Adds to the error that an attribute looks like a probability, if its name and values do. */
static bool suggest_attribute(netrel_context *context, const nr_part *part, int32_t kind,
                              const nr_attribute *attribute)
{
    static const char *const failing[] = {"unavail", "unreliab", "fail",
                                          "outage",  "downtime", NULL};
    static const char *const working[] = {"avail", "reliab", "uptime", "surviv", "success", NULL};
    static const char *const either[] = {"prob", NULL};
    double least = NAN, most = NAN;
    for (int32_t i = 0; i < part->count; i++) {
        least = fmin(least, attribute->values[i]);
        most = fmax(most, attribute->values[i]);
    }
    bool fails = name_holds(attribute->name, failing),
         works = !fails && name_holds(attribute->name, working);
    if (!(fails || works || name_holds(attribute->name, either)) ||
        !(least >= 0 && most <= (works ? 100 : 1)))
        return false;
    nr_set_error(context, "%s; the %ss' attribute \"%s\"%s looks like %s", context->error,
                 nr_kind_word(kind), attribute->name, most > 1 ? " times 0.01" : "",
                 fails   ? "q"
                 : works ? "p"
                         : "p or q");
    return true;
}

static netrel_status refuse_no_probability(netrel_context *context, const netrel_graph *graph)
{
    nr_set_error(context, "nothing can fail: give the links or the nodes a probability");
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
        const nr_part *part = nr_graph_part(graph, kind);
        for (int32_t i = 0; i < part->attribute_count; i++)
            if (suggest_attribute(context, part, kind, &part->attributes[i]))
                break;
    }
    return NETREL_ERROR_ARGUMENT;
}

netrel_status nr_model_by_probability(netrel_context *context, nr_pool *pool,
                                      const netrel_graph *graph, const netrel_criterion *criterion,
                                      nr_model *model)
{
    int32_t kinds = nr_criterion_kinds(nr_criterion_or_default(criterion));
    uint8_t *chosen = NR_NEW(pool, uint8_t, netrel_graph_count(graph, NETREL_BOTH));
    NR_TRY(nr_pool_check(context, pool));
    int32_t links = choose_probable(context, graph, kinds, NETREL_LINKS, chosen);
    int32_t nodes =
        choose_probable(context, graph, kinds, NETREL_NODES, chosen + graph->links.count);
    if (links > 0 && links < graph->links.count)
        return refuse_some_links(context, graph, chosen, links);
    for (int32_t group = 0; group < graph->groups.count; group++)
        if (!nr_has_probability(&graph->groups, group))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "group %s has no probability; give every group one",
                           netrel_graph_name(graph, NETREL_GROUPS, group));
    if (links + nodes + graph->groups.count == 0 && graph->links.count > 0)
        return refuse_no_probability(context, graph);
    return nr_model_by_choice(context, pool, graph, criterion, chosen, model);
}

static void spare_listed(const netrel_graph *graph, const nr_node_list *list, uint8_t *chosen)
{
    for (int32_t i = 0; i < list->count; i++)
        if (list->nodes[i] < graph->nodes.count) /* the model refuses the others */
            chosen[list->nodes[i]] = nr_has_probability(&graph->nodes, list->nodes[i]);
}

static void choose_nodes(const netrel_graph *graph, const netrel_criterion *criterion,
                         uint8_t *chosen)
{
    memset(chosen, 1, (size_t)graph->nodes.count);
    if (criterion->flags & NETREL_FAIL_TERMINALS)
        return;
    if (nr_criterion_has_all_terminals(criterion) && criterion->rule != NETREL_RULE_SERVICE)
        mark_probable(&graph->nodes, chosen);
    spare_listed(graph, &criterion->terminals, chosen);
    spare_listed(graph, &criterion->sources, chosen);
}

netrel_status nr_model_by_kind(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                               const netrel_criterion *criterion, nr_model *model)
{
    criterion = nr_criterion_or_default(criterion);
    uint8_t *chosen = NR_NEW(pool, uint8_t, netrel_graph_count(graph, NETREL_BOTH));
    NR_TRY(nr_pool_check(context, pool));
    int32_t kinds = nr_criterion_kinds(criterion);
    bool links_fail = kinds == 0 || kinds & NETREL_LINKS;
    memset(chosen, links_fail, (size_t)graph->links.count);
    if (kinds & NETREL_NODES)
        choose_nodes(graph, criterion, chosen + graph->links.count);
    NR_TRY(nr_model_by_choice(context, pool, graph, criterion, chosen, model));
    if (model->slots > 0)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT, "nothing can fail: %s",
                   links_fail ? "the graph has no links"
                              : "every node is a terminal or source; name fewer terminals, or "
                                "let them fail (NETREL_FAIL_TERMINALS)");
}

void nr_warn_of_omitted_kind(netrel_context *context, const nr_model *model, const char *result)
{
    int32_t links = model->graph->links.count;
    for (int32_t component = 0; component < links + model->graph->nodes.count; component++) {
        int32_t kind = component < links ? NETREL_LINKS : NETREL_NODES;
        int32_t index = component < links ? component : component - links;
        if (nr_model_slot(model, component) < 0 &&
            nr_has_probability(nr_graph_part(model->graph, kind), index)) {
            nr_warn(context,
                    "the %ss have probabilities, but are left out of the %s; let both kinds "
                    "fail (NETREL_FAIL_LINKS | NETREL_FAIL_NODES) to count them",
                    nr_kind_word(kind), result);
            return;
        }
    }
}
