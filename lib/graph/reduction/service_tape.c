#include "graph/reduction/service_tape.h"

#include "graph/disjoint.h"
#include "graph/reduction/block_reduction.h"
#include "graph/search/blocks.h"
#include "graph/search/breadth_first.h"

typedef struct service_recorder {
    const nr_budget *budget;
    nr_pool *pool;
    nr_model network; /* with perfect links contracted, and links of no use as loops */
    int32_t *sets;    /* by node of the model: the node that it was contracted into */
    uint8_t *wanted;  /* by node: it is a consumer, or the head of a block */
    int32_t *number;  /* by node: its number in the core in hand, or -1 */
    nr_block_reduction reduction;
} service_recorder;

static bool arc_is_open(void *model, nr_arc arc)
{
    return nr_arc_is_open(model, arc);
}

/* A link from a node that the root cannot reach is of no use. */
static netrel_status contract_network(netrel_context *context, service_recorder *work)
{
    nr_model *network = &work->network;
    int32_t *from = NR_RAW(work->pool, int32_t, network->links),
            *to = NR_RAW(work->pool, int32_t, network->links);
    nr_adjacency adjacency;
    NR_TRY(nr_adjacency_build(context, work->pool, network, &adjacency));
    nr_bfs search = nr_bfs_make(work->pool, adjacency, network->nodes);
    NR_TRY(nr_pool_check(context, work->pool));
    nr_bfs_add(&search, network->terminals[0], NR_BFS_START);
    nr_bfs_run(&search, arc_is_open, NULL, network);
    nr_disjoint_reset(work->sets, network->nodes);
    for (int32_t link = 0; link < network->links; link++)
        if (nr_link_is_perfect(network, link))
            nr_disjoint_join(work->sets, network->from[link], network->to[link]);
    for (int32_t link = 0; link < network->links; link++) {
        from[link] = nr_disjoint_root(work->sets, network->from[link]);
        to[link] = nr_bfs_has_seen(&search, network->from[link])
                       ? nr_disjoint_root(work->sets, network->to[link])
                       : from[link];
    }
    network->from = from;
    network->to = to;
    return NETREL_OK;
}

/* The arrays of a core, while they can still be written. */
typedef struct core_draft {
    nr_service_core core;
    int32_t *ends[2], *link_slot, *node_slot, *chances;
    int32_t *nodes; /* by number in the core: the node of the network */
    int32_t *parts; /* by slot: the link or node if a group of it is carried, else -1 */
    uint8_t *one_way;
} core_draft;

static netrel_status start_core(netrel_context *context, nr_pool *pool, size_t links,
                                core_draft *draft)
{
    size_t nodes = links + 1;
    int32_t *numbers = NR_RAW(pool, int32_t, 4 * links + 4 * nodes);
    *draft = (core_draft){.one_way = NR_RAW(pool, uint8_t, links)};
    draft->parts = NR_RAW(pool, int32_t, links + nodes);
    draft->core.end_values = NR_RAW(pool, nr_end_values, links);
    NR_TRY(nr_pool_check(context, pool));
    nr_model *model = &draft->core.model;
    model->from = draft->ends[0] = numbers;
    model->to = draft->ends[1] = numbers + links;
    model->link_slot = draft->link_slot = numbers + 2 * links;
    draft->core.chances = draft->chances = numbers + 3 * links;
    model->node_slot = draft->node_slot = numbers + 4 * links + nodes;
    draft->core.node_values = draft->node_slot + nodes;
    draft->nodes = draft->core.node_values + nodes;
    model->one_way = draft->one_way;
    return NETREL_OK;
}

static int32_t add_core_slot(core_draft *draft, int32_t chance, int32_t part)
{
    if (chance == NR_TAPE_ALWAYS && part < 0)
        return -1;
    draft->parts[draft->core.model.slots] = part;
    draft->chances[draft->core.model.slots] = chance;
    return draft->core.model.slots++;
}

static int32_t core_node(service_recorder *work, core_draft *draft, int32_t node)
{
    if (work->number[node] < 0) {
        int32_t number = work->number[node] = draft->core.model.nodes++;
        draft->nodes[number] = node;
        draft->node_slot[number] = add_core_slot(
            draft, nr_slot_chance(nr_slot_in_block(&work->reduction, node)),
            nr_node_is_carried(&work->reduction, node) ? work->network.links + node : -1);
        draft->core.node_values[number] = work->wanted[node] ? work->reduction.values[node] : -1;
    }
    return work->number[node];
}

static void add_core_link(service_recorder *work, core_draft *draft, int32_t number)
{
    const nr_reduced_link *link = &work->reduction.links[number];
    int32_t index = draft->core.model.links++, wanted = link->has_inner ? NR_CUT_OFF : -1;
    for (int side = 0; side < 2; side++) /* a one-way link must lead to its second end */
        draft->ends[side][index] = core_node(work, draft, link->end[side ^ !link->leads_to[1]]);
    draft->link_slot[index] = add_core_slot(
        draft, link->chance, nr_link_is_carried(&work->reduction, number) ? number : -1);
    draft->one_way[index] = (uint8_t)(NR_NO_WAY - link->leads_to[0] - link->leads_to[1]);
    draft->core.end_values[index] = (nr_end_values){{wanted, wanted}, wanted};
}

static void take_core_values(service_recorder *work, const core_draft *draft, const int32_t *links)
{
    for (int32_t number = 0; number < draft->core.model.nodes; number++) {
        work->reduction.values[draft->nodes[number]] = draft->core.node_values[number];
        work->number[draft->nodes[number]] = -1;
    }
    for (int32_t i = 0; i < draft->core.model.links; i++) {
        nr_reduced_link *link = &work->reduction.links[links[i]];
        link->values = draft->core.end_values[i];
        for (int side = 0; side < 2; side++)
            link->values.end[side ^ !link->leads_to[1]] = draft->core.end_values[i].end[side];
    }
}

/* A block that was reduced to one link needs no engine. */
static void solve_last_link(nr_block_reduction *reduction, nr_reduced_link *link)
{
    int far = link->end[0] == reduction->head;
    int32_t node = link->end[far], head = reduction->values[reduction->head];
    int32_t reached = nr_tape_mix(
        reduction->tape, link->leads_to[far] ? link->chance : NR_TAPE_NEVER, head, NR_CUT_OFF);
    reduction->values[node] = nr_tape_mix(
        reduction->tape, nr_slot_chance(nr_slot_in_block(reduction, node)), reached, NR_CUT_OFF);
    link->values.end[!far] = link->values.either = head;
    link->values.end[far] = NR_CUT_OFF;
}

static netrel_status solve_core(service_recorder *work, nr_core_solver solver, const int32_t *links,
                                int32_t count)
{
    NR_SCRATCH_POOL pool = nr_pool_make(work->budget->context);
    core_draft draft;
    NR_TRY(start_core(work->budget->context, &pool, (size_t)count, &draft));
    core_node(work, &draft, work->reduction.head);
    for (int32_t i = 0; i < count; i++)
        add_core_link(work, &draft, links[i]);
    NR_TRY(nr_add_core_groups(work->budget->context, &pool, &work->reduction.carried, draft.parts,
                              &draft.core));
    NR_TRY(solver.solve(solver.state, work->reduction.tape, &draft.core));
    take_core_values(work, &draft, links);
    return NETREL_OK;
}

/* From the root outward, so that the head of each block has its value. */
static netrel_status record_blocks(service_recorder *work, const nr_groups *groups,
                                   nr_core_solver solver, int32_t root)
{
    nr_block_reduction *reduction = &work->reduction;
    nr_block_tree tree;
    NR_TRY(nr_block_tree_find(work->budget->context, work->pool, &work->network, root, &tree));
    if (groups)
        NR_TRY(nr_carry_groups(work->budget->context, work->pool, groups, reduction->tape,
                               &work->network, &tree, &reduction->carried));
    for (int32_t i = 0; i < tree.count; i++)
        work->wanted[tree.blocks[i].head] = 1;
    for (int32_t i = tree.count - 1; i >= 0; i--) {
        int32_t *links = tree.links + tree.blocks[i].first;
        int32_t count =
            nr_reduce_block(reduction, tree.blocks[i].head, links, tree.blocks[i].count);
        if (count == 1)
            solve_last_link(reduction, &reduction->links[*links]);
        else
            NR_TRY(solve_core(work, solver, links, count));
        nr_expand_block(reduction);
        for (int32_t k = 0; k < count; k++) /* hides them from the blocks that hang from here */
            reduction->links[links[k]].merged = links[k];
    }
    return NETREL_OK;
}

netrel_status nr_record_service(const nr_budget *budget, const nr_model *rooted,
                                nr_core_solver solver, nr_tape *tape, int32_t *cells)
{
    netrel_context *context = budget->context;
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    service_recorder work = {budget,
                             &pool,
                             rooted->groups ? nr_model_ungrouped(rooted, NULL, NULL) : *rooted,
                             NR_RAW(&pool, int32_t, rooted->nodes),
                             NR_NEW(&pool, uint8_t, rooted->nodes),
                             NR_RAW(&pool, int32_t, rooted->nodes),
                             {0}};
    int32_t *values = NR_RAW(&pool, int32_t, rooted->nodes);
    NR_TRY(contract_network(context, &work));
    work.network.is_terminal = work.wanted;
    work.network.terminal_count = 0; /* so that the search for blocks stays in the root's piece */
    work.reduction = (nr_block_reduction){&work.network, tape, work.wanted, .values = values};
    NR_TRY(nr_block_reduction_init(context, &pool, &work.reduction));
    for (int32_t node = 0; node < rooted->nodes; node++) {
        values[node] = NR_CUT_OFF;
        work.number[node] = -1;
    }
    for (int32_t i = 0; i < rooted->consumer_count; i++)
        work.wanted[nr_disjoint_root(work.sets, rooted->consumers[i].node)] = 1;
    int32_t root = nr_disjoint_root(work.sets, rooted->terminals[0]);
    values[root] = NR_SERVED;
    tape->cells = nr_slot_chance(rooted->slots);
    NR_TRY(record_blocks(&work, rooted->groups, solver, root));
    for (int32_t i = 0; i < rooted->consumer_count; i++)
        cells[i] = values[nr_disjoint_root(work.sets, rooted->consumers[i].node)];
    return nr_pool_check(context, tape->pool);
}
