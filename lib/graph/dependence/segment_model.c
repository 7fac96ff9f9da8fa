#include "graph/dependence/segment_model.h"

#include "graph/disjoint.h"

typedef struct segment_draft {
    netrel_context *context;
    nr_pool *pool;
    const nr_model *plain;
    int32_t links, nodes; /* of the plain graph */
    nr_segment_model *result;
    int32_t *piece, pieces; /* by node: the node that it becomes */
    int32_t *segment;       /* by piece */
    netrel_graph *graph;    /* the contracted one */
} segment_draft;

static netrel_status merge_segment_nodes(segment_draft *draft)
{
    const nr_model *plain = draft->plain;
    const nr_segments *segments = &draft->result->segments;
    int32_t *sets = NR_RAW(draft->pool, int32_t, draft->nodes);
    draft->piece = NR_RAW(draft->pool, int32_t, draft->nodes);
    draft->segment = NR_RAW(draft->pool, int32_t, draft->nodes);
    NR_TRY(nr_pool_check(draft->context, draft->pool));
    nr_disjoint_reset(sets, draft->nodes);
    for (int32_t link = 0; link < draft->links; link++)
        if (!segments->parts[link].ends[0] && !segments->parts[link].ends[1] &&
            !(plain->one_way && plain->one_way[link]))
            nr_disjoint_join(sets, plain->from[link], plain->to[link]);
    for (int32_t node = 0; node < draft->nodes; node++)
        if (sets[node] < 0) {
            draft->segment[draft->pieces] = segments->of[draft->links + node];
            draft->piece[node] = draft->pieces++;
        }
    for (int32_t node = 0; node < draft->nodes; node++)
        draft->piece[node] = draft->piece[nr_disjoint_root(sets, node)];
    return NETREL_OK;
}

/* A link that belongs to the segment of one of its ends is perfect, as it is down with that end. */
static netrel_status link_segments(segment_draft *draft, nr_fault_stage stage)
{
    const nr_model *plain = draft->plain;
    const nr_segments *segments = &draft->result->segments;
    int32_t *from = NR_RAW(draft->pool, int32_t, draft->links), count = 0;
    int32_t *to = NR_RAW(draft->pool, int32_t, draft->links);
    uint8_t *one_way = NR_RAW(draft->pool, uint8_t, draft->links);
    NR_TRY(nr_pool_check(draft->context, draft->pool));
    for (int32_t link = 0; link < draft->links; link++) {
        bool is_open = stage == NR_UNTIL_SWITCHING && segments->is_standby[link];
        bool is_segment = segments->parts[link].ends[0] && segments->parts[link].ends[1];
        from[count] = draft->piece[plain->from[link]];
        to[count] = is_open ? from[count] : draft->piece[plain->to[link]];
        one_way[count] = plain->one_way && plain->one_way[link];
        if (is_segment)
            draft->result->component[segments->of[link]] = count;
        count += is_segment || from[count] != to[count];
    }
    NR_TRY(netrel_graph_new(draft->context, draft->pieces, from, to, count, &draft->graph));
    memcpy(draft->graph->one_way, one_way, (size_t)count);
    draft->graph->is_contracted = true;
    return NETREL_OK;
}

static netrel_status place_segment_nodes(segment_draft *draft)
{
    int32_t *component = draft->result->component, count = 0, length = 0;
    int32_t first_node = draft->graph->links.count, first_group = first_node + draft->pieces;
    int32_t *sizes = NR_NEW(draft->pool, int32_t, draft->result->segments.count);
    int32_t *groups = NR_RAW(draft->pool, int32_t, draft->pieces);
    int32_t *members = NR_RAW(draft->pool, int32_t, draft->pieces);
    NR_TRY(nr_pool_check(draft->context, draft->pool));
    for (int32_t piece = 0; piece < draft->pieces; piece++) {
        int32_t segment = draft->segment[piece];
        if (++sizes[segment] <= 2)
            component[segment] = sizes[segment] == 1 ? first_node + piece : first_group + count++;
    }
    for (int32_t piece = 0; piece < draft->pieces; piece++)
        if (sizes[draft->segment[piece]] > 1) {
            groups[length] = component[draft->segment[piece]] - first_group;
            members[length++] = first_node + piece;
        }
    return count == 0 ? NETREL_OK
                      : netrel_graph_set_groups(draft->context, draft->graph, count, groups,
                                                members, length);
}

static netrel_status make_segment_criterion(segment_draft *draft, netrel_criterion *criterion)
{
    const nr_model *plain = draft->plain;
    nr_node_list sources = {NR_RAW(draft->pool, int32_t, plain->links - draft->links), 0};
    nr_node_list terminals = {NR_RAW(draft->pool, int32_t, plain->consumer_count), 0};
    double *weights = NR_NEW(draft->pool, double, draft->pieces);
    NR_TRY(nr_pool_check(draft->context, draft->pool));
    for (int32_t link = draft->links; link < plain->links; link++)
        sources.nodes[sources.count++] = draft->piece[plain->to[link]];
    for (int32_t i = 0; i < plain->consumer_count; i++) {
        int32_t piece = draft->piece[plain->consumers[i].node];
        terminals.nodes[terminals.count++] = piece;
        weights[piece] += plain->given_weights[i];
    }
    *criterion = (netrel_criterion){.rule = NETREL_RULE_SERVICE,
                                    .terminals = terminals,
                                    .sources = sources,
                                    .weights = weights,
                                    .weight_count = draft->pieces};
    return NETREL_OK;
}

static netrel_status make_segment_model(segment_draft *draft)
{
    const nr_model *plain = draft->plain;
    nr_segment_model *result = draft->result;
    NR_TRY(make_segment_criterion(draft, &result->criterion));
    uint8_t *chosen =
        NR_NEW(draft->pool, uint8_t, netrel_graph_count(draft->graph, NETREL_ALL_KINDS));
    int32_t *consumer_at = NR_RAW(draft->pool, int32_t, draft->pieces);
    NR_TRY(nr_pool_check(draft->context, draft->pool));
    for (int32_t slot = 0; slot < plain->slots; slot++)
        chosen[result->component[result->segments.of[plain->component[slot]]]] = 1;
    NR_TRY(nr_model_by_choice(draft->context, draft->pool, draft->graph, &result->criterion, chosen,
                              &result->model));
    for (int32_t slot = 0; slot < plain->slots; slot++)
        result->slot[slot] = nr_model_slot(
            &result->model, result->component[result->segments.of[plain->component[slot]]]);
    for (int32_t i = 0; i < result->model.consumer_count; i++)
        consumer_at[result->model.consumers[i].node] = i;
    for (int32_t i = 0; i < plain->consumer_count; i++)
        result->consumer[i] = consumer_at[draft->piece[plain->consumers[i].node]];
    return NETREL_OK;
}

netrel_status nr_segment_model_build(netrel_context *context, nr_pool *pool,
                                     const netrel_graph *graph, const nr_model *plain,
                                     nr_fault_stage stage, nr_segment_model *contracted)
{
    segment_draft draft = {
        context, pool, plain, graph->links.count, graph->nodes.count, .result = contracted};
    NR_TRY(nr_find_segments(context, pool, graph, stage, &contracted->segments));
    contracted->component = NR_RAW(pool, int32_t, contracted->segments.count);
    contracted->slot = NR_RAW(pool, int32_t, plain->slots);
    contracted->consumer = NR_RAW(pool, int32_t, plain->consumer_count);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(merge_segment_nodes(&draft));
    NR_TRY(link_segments(&draft, stage));
    netrel_status status = place_segment_nodes(&draft);
    nr_pool_adopt(pool, &draft.graph->pool);
    return status == NETREL_OK ? make_segment_model(&draft) : status;
}
