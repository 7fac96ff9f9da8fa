/* What one segment's outage cuts off, and what one more device would save of that. */
#include "service/isolation.h"

#include "graph/dependence/segment_model.h"
#include "graph/search/dominators.h"

#include <math.h>

enum { MOST_LINKS_FOR_SAVINGS = 30000 }; /* each link takes a few searches of the network */

/* Searches a model with sources, whose root is its last node. */
typedef struct outage_search {
    const nr_model *model;
    nr_bfs search;
    uint8_t *link_down, *node_down;
    double *weights; /* by node; 0 where nothing reaches it anyway */
} outage_search;

static bool passes_outage(void *user, nr_arc arc)
{
    const outage_search *outage = user;
    return !outage->link_down[arc.link] && !outage->node_down[arc.node] &&
           nr_arc_is_open(outage->model, arc);
}

static double weight_cut_off(outage_search *outage)
{
    double lost = 0;
    nr_bfs_clear(&outage->search, outage->model->nodes);
    nr_bfs_add(&outage->search, outage->model->nodes - 1, NR_BFS_START);
    nr_bfs_run(&outage->search, passes_outage, NULL, outage);
    for (int32_t node = 0; node < outage->model->nodes; node++)
        lost += nr_bfs_has_seen(&outage->search, node) ? 0 : outage->weights[node];
    return lost;
}

static netrel_status start_outage_search(netrel_context *context, nr_pool *pool,
                                         const nr_model *model, outage_search *outage)
{
    nr_adjacency adjacency;
    NR_TRY(nr_adjacency_build(context, pool, model, &adjacency));
    *outage = (outage_search){
        model, nr_bfs_make(pool, adjacency, model->nodes), NR_NEW(pool, uint8_t, model->links),
        NR_NEW(pool, uint8_t, model->nodes), NR_NEW(pool, double, model->nodes)};
    NR_TRY(nr_pool_check(context, pool));
    weight_cut_off(outage);
    for (int32_t i = 0; i < model->consumer_count; i++)
        if (nr_bfs_has_seen(&outage->search, model->consumers[i].node))
            outage->weights[model->consumers[i].node] = model->given_weights[i];
    return NETREL_OK;
}

/* Fills `losses` by component number. A link or node cuts off what it dominates. */
static netrel_status find_component_losses(const nr_budget *budget, nr_pool *pool,
                                           const nr_model *model, double *losses)
{
    const netrel_graph *graph = model->graph;
    int32_t links = graph->links.count;
    outage_search outage;
    nr_dominators tree;
    NR_TRY(start_outage_search(budget->context, pool, model, &outage));
    uint8_t *alive = NR_RAW(pool, uint8_t, model->links);
    double *below = NR_COPY(pool, double, outage.weights, model->nodes);
    NR_TRY(nr_pool_check(budget->context, pool));
    memset(alive, 1, (size_t)model->links);
    NR_TRY(nr_dominators_init(budget->context, pool, model, alive, &tree));
    nr_dominators_find(&tree, model->nodes - 1);
    for (int32_t i = tree.search.count - 1; i > 0; i--) {
        int32_t node = tree.search.queue[i], link = tree.nodes[node].only_link;
        below[tree.nodes[node].dominator] += losses[links + node] = below[node];
        if (link >= 0 && link < links)
            losses[link] = below[node];
    }
    for (int32_t group = 0; group < graph->groups.count; group++) {
        NR_TRY(nr_checkpoint(budget, "isolating segments", (double)group / graph->groups.count));
        memset(outage.node_down, 0, (size_t)model->nodes);
        for (int32_t i = graph->members.start[group]; i < graph->members.start[group + 1]; i++)
            outage.node_down[graph->members.items[i] - links] = 1;
        losses[links + graph->nodes.count + group] = weight_cut_off(&outage);
    }
    return NETREL_OK;
}

netrel_status netrel_service_compute_segment_losses(netrel_context *context,
                                                    const netrel_graph *graph,
                                                    const netrel_criterion *criterion,
                                                    double *losses, int32_t length)
{
    NR_NEED(context, graph && criterion);
    NR_TRY(nr_need_devices(context, graph));
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model plain;
    nr_segment_model contracted;
    const netrel_graph *view = graph;
    NR_TRY(nr_set_devices_aside(context, &pool, criterion, &view));
    uint8_t *none = NR_NEW(&pool, uint8_t, netrel_graph_count(graph, NETREL_BOTH));
    NR_TRY(nr_pool_check(context, &pool));
    NR_TRY(nr_model_by_choice(context, &pool, view, criterion, none, &plain));
    NR_TRY(nr_segment_model_build(context, &pool, graph, &plain, NR_UNTIL_REPAIR, &contracted));
    NR_TRY(nr_check_output(context, "losses", losses, length, contracted.segments.count));
    double *by_component =
        NR_NEW(&pool, double, netrel_graph_count(contracted.model.graph, NETREL_ALL_KINDS));
    NR_TRY(nr_pool_check(context, &pool));
    NR_TRY(find_component_losses(budget, &pool, &contracted.model, by_component));
    for (int32_t segment = 0; segment < contracted.segments.count; segment++)
        losses[segment] = by_component[contracted.component[segment]];
    return NETREL_OK;
}

typedef struct device_trial {
    const netrel_graph *graph;
    nr_segments segments;
    outage_search outage;
    nr_bfs side;    /* within a segment, along the graph's own links */
    int32_t link;   /* that the new device is on */
    double *shares; /* by component number: the share of time in the second stage */
} device_trial;

static bool stays_in_segment(void *user, nr_arc arc)
{
    const device_trial *trial = user;
    const uint8_t *parted = trial->segments.parts[arc.link].ends;
    return arc.link != trial->link && !parted[0] && !parted[1];
}

/* Takes down what a search of the segment reaches from `node`, which may be -1, without the link in
 * hand; and that link if `with_link`. Gives the share of time that this is so. A link that hangs on
 * those nodes needs no mark, as it is down with its end. */
static double take_side_down(device_trial *trial, int32_t node, bool with_link)
{
    const netrel_graph *graph = trial->graph;
    const nr_adjacency *adjacency = &trial->side.adjacency;
    double share = with_link ? trial->shares[trial->link] : 0;
    trial->outage.link_down[trial->link] |= with_link;
    nr_bfs_rewind(&trial->side, 0);
    if (node >= 0)
        nr_bfs_add(&trial->side, node, NR_BFS_START);
    nr_bfs_run(&trial->side, stays_in_segment, NULL, trial);
    for (int32_t i = 0; i < trial->side.count; i++) {
        int32_t at = trial->side.queue[i];
        trial->outage.node_down[at] = 1;
        share += trial->shares[graph->links.count + at];
        for (int32_t k = adjacency->start[at]; k < adjacency->start[at + 1]; k++) {
            int32_t link = adjacency->arcs[k].link;
            int owner = trial->segments.parts[link].ends[0]; /* one end counts the link */
            if (link != trial->link && !trial->segments.parts[link].ends[owner] &&
                (owner ? graph->to : graph->from)[link] == at)
                share += trial->shares[link];
        }
    }
    return share;
}

static void end_outage(device_trial *trial)
{
    memset(trial->outage.node_down, 0, (size_t)trial->outage.model->nodes);
    trial->outage.link_down[trial->link] = 0;
}

/* The device parts a segment in two, unless a loop leads round it. A fault on either side then cuts
 * off less than the whole segment did. */
static double saving_of_device(device_trial *trial, int end)
{
    const int32_t ends[] = {trial->graph->from[trial->link], trial->graph->to[trial->link]};
    const uint8_t *parted = trial->segments.parts[trial->link].ends;
    if (parted[end] || trial->segments.is_standby[trial->link])
        return 0;
    int32_t far = parted[!end] ? -1 : ends[!end];
    double node_share = take_side_down(trial, ends[end], false);
    if (far >= 0 && nr_bfs_has_seen(&trial->side, far)) {
        end_outage(trial);
        return 0;
    }
    double node_loss = weight_cut_off(&trial->outage);
    take_side_down(trial, far, true);
    double whole_loss = weight_cut_off(&trial->outage);
    end_outage(trial);
    double link_share = take_side_down(trial, far, true);
    double link_loss = weight_cut_off(&trial->outage);
    end_outage(trial);
    return node_share * (whole_loss - node_loss) + link_share * (whole_loss - link_loss);
}

static netrel_status start_device_trial(netrel_context *context, nr_pool *pool,
                                        const nr_repairable *network, device_trial *trial)
{
    const netrel_graph *graph = trial->graph;
    const nr_model *model = &network->model;
    nr_model shape = {graph->nodes.count, graph->links.count, graph->from, .to = graph->to};
    nr_adjacency adjacency;
    NR_TRY(nr_find_segments(context, pool, graph, NR_UNTIL_REPAIR, &trial->segments));
    NR_TRY(start_outage_search(context, pool, model, &trial->outage));
    NR_TRY(nr_adjacency_build(context, pool, &shape, &adjacency));
    trial->side = nr_bfs_make(pool, adjacency, shape.nodes);
    trial->shares = NR_NEW(pool, double, shape.links + shape.nodes);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t slot = 0; slot < model->slots; slot++) {
        int32_t c = model->component[slot];
        if (c < shape.links && graph->from[c] == graph->to[c] && !trial->segments.parts[c].ends[0])
            c = shape.links + graph->from[c]; /* no search meets a loop, so its node stands in */
        trial->shares[c] += network->cycles ? network->cycles[slot] *
                                                  fmax(network->mttr[slot] - graph->switching, 0)
                                            : model->q[slot];
    }
    return NETREL_OK;
}

netrel_status netrel_service_compute_device_savings(netrel_context *context,
                                                    const netrel_graph *graph,
                                                    const netrel_criterion *criterion,
                                                    const double *mtbf, const double *mttr,
                                                    int32_t rows, double *savings, int32_t length)
{
    NR_NEED(context, graph && criterion);
    NR_TRY(nr_need_devices(context, graph));
    int32_t links = graph->links.count;
    NR_TRY(nr_check_output(context, "savings", savings, length, 2 * (int64_t)links));
    if (links > MOST_LINKS_FOR_SAVINGS)
        return nr_fail(context, NETREL_ERROR_LIMIT,
                       "places for a new device are ranked in networks of at most %d links",
                       MOST_LINKS_FOR_SAVINGS);
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_repairable network;
    device_trial trial = {.graph = graph};
    NR_TRY(nr_served_network_build(context, &pool, graph, criterion,
                                   (nr_repair_rows){mtbf, mttr, rows}, &network));
    NR_TRY(start_device_trial(context, &pool, &network, &trial));
    double *found = NR_RAW(&pool, double, 2 * links);
    NR_TRY(nr_pool_check(context, &pool));
    for (trial.link = 0; trial.link < links; trial.link++) {
        NR_TRY(nr_checkpoint(budget, "trying devices", (double)trial.link / links));
        for (int end = 0; end < 2; end++)
            found[2 * trial.link + end] = saving_of_device(&trial, end);
    }
    return nr_copy_out(context, "savings", savings, length, found, 2 * (int64_t)links,
                       sizeof *found);
}
