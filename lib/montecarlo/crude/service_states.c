#include "montecarlo/crude/service_states.h"

#include "core/bits.h"
#include "graph/dependence/group_model.h"
#include "graph/search/breadth_first.h"
#include "graph/service.h"
#include "montecarlo/crude/random_states.h"

enum {
    SEARCH_CYCLES_A_LINK = 60,
    CYCLES_A_CONSUMER = 30,
    CYCLES_A_LANE = 20,
    SERVICE_BATCH_CYCLES = 1 << 21
};

/* The row after those of the slots stays clear. */
static int32_t down_row(const nr_model *model, int32_t slot)
{
    return slot < 0 ? model->slots : slot;
}

/* In breadth-first order one sweep settles most lanes. */
static void order_from_origin(const nr_model *model, nr_bfs *search)
{
    for (int32_t node = -1; node < model->nodes; node++) {
        int32_t start = node < 0 ? model->consumers->origin : node;
        if (!nr_bfs_has_seen(search, start))
            nr_bfs_add(search, start, NR_BFS_START);
        nr_bfs_run(search, NULL, NULL, NULL);
    }
}

static void list_reach_arcs(const nr_bfs *search, nr_service_graph *graph)
{
    const nr_model *model = &graph->ungrouped;
    const nr_adjacency *adjacency = &search->adjacency;
    int32_t count = 0;
    for (int32_t place = 0; place < model->nodes; place++)
        graph->place[search->queue[place]] = place;
    for (int32_t place = 0; place < model->nodes; place++) {
        int32_t node = search->queue[place];
        for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (nr_arc_is_open(model, arc))
                graph->reach.arcs[count++] = (nr_reach_arc){
                    graph->place[arc.node], down_row(model, model->link_slot[arc.link]),
                    down_row(model, model->node_slot[arc.node]), nr_node_passes(model, arc.node)};
        }
        graph->reach.start[place + 1] = count;
    }
}

netrel_status nr_service_graph_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                    nr_service_graph *graph)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(context);
    nr_adjacency adjacency;
    NR_TRY(nr_adjacency_build(context, &scratch, model, &adjacency));
    nr_bfs search = nr_bfs_make(&scratch, adjacency, model->nodes);
    NR_TRY(nr_pool_check(context, &scratch));
    *graph = (nr_service_graph){
        model, model->groups ? nr_model_ungrouped(model, NULL, NULL) : *model,
        nr_kernels_for(context->settings.isa), .place = NR_RAW(pool, int32_t, model->nodes)};
    graph->reach.start = NR_NEW(pool, int32_t, model->nodes + 1);
    graph->reach.arcs = NR_RAW(pool, nr_reach_arc, adjacency.start[model->nodes]);
    NR_TRY(nr_pool_check(context, pool));
    order_from_origin(model, &search);
    list_reach_arcs(&search, graph);
    int64_t searches = nr_count_origins(model);
    if (searches > 2 && nr_paths_are_two_way(model)) {
        while (searches >> graph->label_bits)
            graph->label_bits++;
        searches = 2;
    }
    graph->cycles = searches * ((int64_t)model->links + model->nodes) * SEARCH_CYCLES_A_LINK +
                    (int64_t)model->consumer_count * CYCLES_A_CONSUMER +
                    (int64_t)NR_BIT_LANES * CYCLES_A_LANE;
    return NETREL_OK;
}

/* For each node: its label's bits, and then the lanes in which it has no label yet. */
static nr_row *label_of(const nr_service_states *states, int32_t place)
{
    return states->labels + (size_t)place * (size_t)(states->graph->label_bits + 1);
}

netrel_status nr_service_states_init(netrel_context *context, nr_pool *pool,
                                     const nr_service_graph *graph, nr_service_states *states)
{
    size_t nodes = (size_t)graph->model->nodes, slots = (size_t)graph->model->slots;
    size_t labels = graph->label_bits ? nodes * (size_t)(graph->label_bits + 1) : 0;
    *states = (nr_service_states){graph, .down = nr_alloc_aligned(pool, slots + 1, sizeof(nr_row))};
    states->ungrouped_down =
        graph->model->groups
            ? nr_alloc_aligned(pool, (size_t)graph->ungrouped.slots + 1, sizeof(nr_row))
            : states->down;
    states->losses = nr_alloc_aligned(pool, NR_BIT_LANES, sizeof(double));
    states->reach.cut_off = nr_alloc_aligned(pool, nodes, sizeof(nr_row));
    states->reach.changed = nr_alloc_aligned(pool, nodes, 1);
    states->labels = nr_alloc_aligned(pool, labels, sizeof(nr_row));
    return nr_pool_check(context, pool);
}

static void forget_reach(nr_service_states *states)
{
    memset(states->reach.cut_off, 0xFF, (size_t)states->graph->model->nodes * sizeof(nr_row));
}

static void reach_from(nr_service_states *states, int32_t origin, const nr_row *lanes)
{
    const nr_service_graph *graph = states->graph;
    const nr_row *down =
        &states->ungrouped_down[down_row(&graph->ungrouped, graph->ungrouped.node_slot[origin])];
    nr_row *own = &states->reach.cut_off[graph->place[origin]];
    for (int word = 0; word < NR_ROW_WORDS; word++)
        own->words[word] &= down->words[word] | ~lanes->words[word];
    graph->kernels->reach(&graph->reach, states->ungrouped_down, graph->place[origin],
                          &states->reach);
}

/* Gives the label to the lanes that the last search reached for the first time. */
static void label_reached(nr_service_states *states, int32_t label)
{
    int32_t bits = states->graph->label_bits;
    for (int32_t place = states->reach.first; place <= states->reach.last; place++) {
        nr_row *own = label_of(states, place), fresh, now = states->reach.cut_off[place];
        uint64_t any = 0;
        for (int word = 0; word < NR_ROW_WORDS; word++)
            any |= fresh.words[word] = own[bits].words[word] ^ now.words[word];
        own[bits] = now;
        for (uint64_t rest = any ? (uint64_t)label : 0; rest; rest &= rest - 1)
            for (int word = 0; word < NR_ROW_WORDS; word++)
                own[nr_lowest_bit(rest)].words[word] |= fresh.words[word];
    }
}

/* Labels each connected piece by its first origin, counted from 1. No search undoes another, so a
 * node is reached once in each lane. */
static void label_pieces(nr_service_states *states, const nr_row *lanes)
{
    const nr_model *model = states->graph->model;
    size_t bits = (size_t)states->graph->label_bits;
    forget_reach(states);
    for (int32_t place = 0; place < model->nodes; place++) {
        memset(label_of(states, place), 0, bits * sizeof(nr_row));
        label_of(states, place)[bits] = states->reach.cut_off[place];
    }
    for (int32_t i = 0, label = 0; i < model->consumer_count; i++) {
        if (!nr_starts_origin(model, i))
            continue;
        reach_from(states, model->consumers[i].origin, lanes);
        label_reached(states, ++label);
    }
}

static nr_row lanes_apart(const nr_service_states *states, const nr_consumer *pair)
{
    const nr_row *a = label_of(states, states->graph->place[pair->origin]);
    const nr_row *b = label_of(states, states->graph->place[pair->node]);
    nr_row apart = a[states->graph->label_bits];
    for (int32_t bit = 0; bit < states->graph->label_bits; bit++)
#pragma GCC unroll 8
        for (int word = 0; word < NR_ROW_WORDS; word++)
            apart.words[word] |= a[bit].words[word] ^ b[bit].words[word];
    return apart;
}

static nr_row lanes_below(int32_t end)
{
    nr_row lanes = {{0}};
    for (int32_t word = 0; 64 * word < end; word++)
        lanes.words[word] = UINT64_MAX >> (64 - NR_MIN(end - 64 * word, 64));
    return lanes;
}

static double weight_of_lanes(const nr_row *row, const nr_row *lanes, const double *weights)
{
    double sum = 0;
    for (int word = 0; word < NR_ROW_WORDS; word++)
        for (uint64_t rest = row->words[word] & lanes->words[word]; rest; rest &= rest - 1)
            sum += weights[64 * word + nr_lowest_bit(rest)];
    return sum;
}

void nr_service_states_weigh(nr_service_states *states, int32_t first, int32_t count,
                             uint64_t *cut_counts)
{
    const nr_service_graph *graph = states->graph;
    const nr_model *model = graph->model;
    nr_row lanes = lanes_below(first + count), before = lanes_below(first), apart;
    for (int word = 0; word < NR_ROW_WORDS; word++)
        lanes.words[word] ^= before.words[word];
    memset(states->losses, 0, NR_BIT_LANES * sizeof *states->losses);
    for (int32_t slot = 0; model->groups && slot < graph->ungrouped.slots; slot++)
        states->ungrouped_down[slot] = nr_ungrouped_row(model->groups, states->down, slot);
    if (graph->label_bits)
        label_pieces(states, &lanes);
    for (int32_t i = 0; i < model->consumer_count; i++) {
        const nr_consumer *consumer = &model->consumers[i];
        if (graph->label_bits) {
            apart = lanes_apart(states, consumer);
        } else if (nr_starts_origin(model, i)) {
            forget_reach(states);
            reach_from(states, consumer->origin, &lanes);
        }
        const nr_row *cut_off =
            graph->label_bits ? &apart : &states->reach.cut_off[graph->place[consumer->node]];
        int32_t lost = graph->kernels->weigh(cut_off, &lanes, consumer->weight, states->losses);
        if (cut_counts)
            cut_counts[i] += (uint64_t)lost;
        if (states->cut_weights && lost > 0)
            states->cut_weights[i] += weight_of_lanes(cut_off, &lanes, states->lane_weights);
    }
}

nr_interval nr_service_loss_range(nr_service_states *states, uint64_t *cut_counts)
{
    const nr_model *model = states->graph->model;
    for (int32_t slot = 0; slot < model->slots; slot++)
        states->down[slot] =
            (nr_row){{(model->p[slot] > 0 ? 0U : 1U) | (model->q[slot] > 0 ? 2U : 0U)}};
    nr_service_states_weigh(states, 0, 2, cut_counts);
    return (nr_interval){states->losses[0], states->losses[1]};
}

uint64_t nr_service_grain(int64_t cycles_a_row)
{
    return NR_BIT_LANES * (uint64_t)(1 + SERVICE_BATCH_CYCLES / cycles_a_row);
}
