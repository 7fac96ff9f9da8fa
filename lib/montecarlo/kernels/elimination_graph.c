#include "montecarlo/kernels/elimination_graph.h"

enum { FILL_RINGS = NR_MAX_FILL_DEGREE + 2 }; /* the last holds all higher degrees */

static int32_t fill_ring_count(const nr_fill *fill)
{
    return NR_MIN(fill->node_count, FILL_RINGS);
}

void nr_fill_clear_queue(nr_fill *fill)
{
    for (int32_t node = 0; node < fill->node_count + fill_ring_count(fill); node++)
        fill->nodes[node].before = fill->nodes[node].after = node < fill->node_count ? -1 : node;
    fill->queued = fill->least_degree = 0;
}

netrel_status nr_fill_init(netrel_context *context, nr_pool *pool, int32_t nodes, int32_t edges,
                           nr_fill *fill)
{
    *fill = (nr_fill){.pool = pool, .node_count = nodes};
    fill->nodes = NR_NEW(pool, nr_fill_node, nodes + fill_ring_count(fill));
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t node = 0; node < nodes; node++)
        fill->nodes[node].first_edge = -1;
    nr_fill_clear_queue(fill);
    return nr_fill_reserve(context, fill, edges + 1);
}

/* The entry that holds the edge from a to the higher node b, or where it belongs. */
static int32_t *find_fill_entry(const nr_fill *fill, int32_t a, int32_t b)
{
    int32_t *entry = nr_index_first(&fill->table, (uint64_t)a << 32 | (uint64_t)b);
    while (*entry >= 0 && (fill->edges[*entry].end[0] != a || fill->edges[*entry].end[1] != b))
        entry = nr_index_next(&fill->table, entry);
    return entry;
}

netrel_status nr_fill_reserve(netrel_context *context, nr_fill *fill, int32_t more)
{
    size_t needed = (size_t)fill->edge_count + (size_t)more;
    if (needed <= fill->edge_capacity)
        return NETREL_OK;
    fill->edges =
        nr_grow(fill->pool, fill->edges, &fill->edge_capacity, needed, sizeof *fill->edges);
    nr_drop(fill->pool, fill->table.entries);
    fill->table = nr_index_table_make(fill->pool, fill->edge_capacity);
    NR_TRY(nr_pool_check(context, fill->pool));
    for (int32_t edge = 0; edge < fill->edge_count; edge++) {
        const int32_t *end = fill->edges[edge].end;
        if (!fill->nodes[end[0]].gone && !fill->nodes[end[1]].gone)
            *find_fill_entry(fill, end[0], end[1]) = edge;
    }
    return NETREL_OK;
}

int32_t nr_fill_join(nr_fill *fill, int32_t a, int32_t b, uint32_t initial)
{
    int32_t low = NR_MIN(a, b), high = NR_MAX(a, b), *entry = find_fill_entry(fill, low, high);
    if (*entry < 0) {
        nr_fill_node *first = &fill->nodes[low], *second = &fill->nodes[high];
        fill->edges[fill->edge_count] =
            (nr_fill_edge){{low, high}, {first->first_edge, second->first_edge}, initial};
        first->first_edge = second->first_edge = fill->edge_count;
        first->degree++;
        second->degree++;
        *entry = fill->edge_count++;
    }
    return *entry;
}

static void leave_fill_queue(nr_fill *fill, int32_t node)
{
    nr_fill_node *nodes = fill->nodes;
    nodes[nodes[node].before].after = nodes[node].after;
    nodes[nodes[node].after].before = nodes[node].before;
    nodes[node].before = -1;
    fill->queued--;
}

void nr_fill_queue(nr_fill *fill, int32_t node)
{
    if (nr_fill_is_queued(fill, node))
        leave_fill_queue(fill, node);
    nr_fill_node *nodes = fill->nodes;
    int32_t ring = NR_MIN(nodes[node].degree, FILL_RINGS - 1), head = fill->node_count + ring;
    nodes[node].before = nodes[head].before;
    nodes[node].after = head;
    nodes[nodes[head].before].after = node;
    nodes[head].before = node;
    fill->least_degree = NR_MIN(fill->least_degree, ring);
    fill->queued++;
}

int32_t nr_fill_take(nr_fill *fill, int32_t most)
{
    for (; fill->queued > 0 && fill->least_degree <= most; fill->least_degree++) {
        int32_t node = fill->nodes[fill->node_count + fill->least_degree].after;
        if (node < fill->node_count) {
            leave_fill_queue(fill, node);
            return node;
        }
    }
    return -1;
}

void nr_fill_neighbours(const nr_fill *fill, int32_t node, nr_arc *neighbours)
{
    for (int32_t index = fill->nodes[node].first_edge; index >= 0;) {
        const nr_fill_edge *edge = &fill->edges[index];
        int side = edge->end[1] == node;
        if (!fill->nodes[edge->end[!side]].gone)
            *neighbours++ = (nr_arc){edge->end[!side], index};
        index = edge->next[side];
    }
}

void nr_fill_remove(nr_fill *fill, int32_t node, const nr_arc *neighbours)
{
    fill->nodes[node].gone = true;
    for (int32_t i = 0; i < fill->nodes[node].degree; i++) {
        fill->nodes[neighbours[i].node].degree--;
        if (nr_fill_is_queued(fill, neighbours[i].node))
            nr_fill_queue(fill, neighbours[i].node);
    }
}
