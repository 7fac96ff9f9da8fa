/* Both rules count pieces of some weight: clusters those with a terminal, the largest component
 * those with enough nodes. Tarjan's search for bridges and cut nodes tells how each failure would
 * change that count, and the pieces' weights how each repair would. */
#include "montecarlo/crude/pivots.h"

#include <string.h>

typedef struct piece_census {
    nr_pivots *pivots;
    const nr_model *model;
    nr_piece_node *nodes;
    bool works;
    int32_t count, root; /* of the pieces that count; of the piece being searched */
} piece_census;

static int32_t own_weight(const nr_model *model, int32_t node)
{
    return model->rule == NR_LARGEST || model->is_terminal[node];
}

static int32_t piece_counts(const nr_model *model, int32_t weight)
{
    return weight >= (model->rule == NR_LARGEST ? model->thresholds[0] : 1);
}

static int32_t piece_weight(const piece_census *census, int32_t node)
{
    return census->nodes[census->nodes[node].root].weight;
}

static void weigh_change(piece_census *census, int32_t slot, int32_t change)
{
    const nr_model *model = census->model;
    int32_t count = census->count + change;
    if ((model->rule == NR_LARGEST ? count >= 1 : count <= model->thresholds[0]) != census->works)
        nr_add_pivot(census->pivots, slot);
}

static inline void open_piece_node(void *user, nr_arc arc)
{
    piece_census *census = user;
    census->nodes[arc.node] =
        (nr_piece_node){census->root, .weight = own_weight(census->model, arc.node)};
}

static inline void close_piece_node(void *user, int32_t node, int32_t parent, bool hangs)
{
    piece_census *census = user;
    int32_t weight = census->nodes[node].weight;
    census->nodes[parent].weight += weight;
    if (hangs) {
        census->nodes[parent].cut_weight += weight;
        census->nodes[parent].cut_count += piece_counts(census->model, weight);
    }
}

static void weigh_pieces(piece_census *census)
{
    nr_pivots *pivots = census->pivots;
    nr_dfs search = {pivots->adjacency, pivots->structure.alive, .nodes = pivots->visits};
    memset(search.nodes, 0, (size_t)census->model->nodes * sizeof *search.nodes);
    for (int32_t root = 0; root < census->model->nodes; root++) {
        if (search.nodes[root].number)
            continue;
        census->root = root;
        nr_dfs_run(&search, root, (nr_dfs_visitor){open_piece_node, NULL, close_piece_node},
                   census);
        census->count += piece_counts(census->model, census->nodes[root].weight);
    }
}

/* The failure of a node, and of the link it was reached by. */
static void weigh_failures(piece_census *census, const uint8_t *up, int32_t index)
{
    const nr_model *model = census->model;
    const nr_piece_node *node = &census->nodes[index];
    int32_t whole = piece_weight(census, index), own = own_weight(model, index);
    int32_t lost = piece_counts(model, whole), slot = model->node_slot[index];
    const nr_dfs_node *visit = &census->pivots->visits[index];
    if (visit->via >= 0 && visit->low == visit->number)
        weigh_change(census, model->link_slot[visit->via],
                     piece_counts(model, node->weight) + piece_counts(model, whole - node->weight) -
                         lost);
    if (slot >= 0 && up[slot])
        weigh_change(census, slot,
                     node->cut_count + piece_counts(model, own) +
                         piece_counts(model, whole - node->cut_weight - own) - lost);
}

static bool slot_is_down(const uint8_t *up, int32_t slot)
{
    return slot >= 0 && !up[slot];
}

static void weigh_link_repair(piece_census *census, const uint8_t *up, int32_t link)
{
    const nr_model *model = census->model;
    int32_t from = model->from[link], to = model->to[link];
    if (census->nodes[from].root == census->nodes[to].root ||
        slot_is_down(up, model->node_slot[from]) || slot_is_down(up, model->node_slot[to]))
        return;
    int32_t a = piece_weight(census, from), b = piece_weight(census, to);
    weigh_change(census, model->link_slot[link],
                 piece_counts(model, a + b) - piece_counts(model, a) - piece_counts(model, b));
}

static void weigh_node_repair(piece_census *census, const uint8_t *up, int32_t node)
{
    const nr_model *model = census->model;
    const nr_adjacency *adjacency = &census->pivots->adjacency;
    int32_t weight = own_weight(model, node), lost = piece_counts(model, weight);
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        nr_piece_node *root = &census->nodes[census->nodes[arc.node].root];
        if (slot_is_down(up, model->link_slot[arc.link]) ||
            slot_is_down(up, model->node_slot[arc.node]) || root->met_by == node + 1)
            continue;
        root->met_by = node + 1;
        weight += root->weight;
        lost += piece_counts(model, root->weight);
    }
    weigh_change(census, model->node_slot[node], piece_counts(model, weight) - lost);
}

void nr_find_piece_pivots(nr_pivots *pivots, const uint8_t *up, bool works)
{
    const nr_model *model = pivots->structure.model;
    piece_census census = {
        .pivots = pivots, .model = model, .nodes = pivots->pieces, .works = works};
    weigh_pieces(&census);
    for (int32_t node = 0; node < model->nodes; node++) {
        if (works)
            weigh_failures(&census, up, node);
        else if (slot_is_down(up, model->node_slot[node]))
            weigh_node_repair(&census, up, node);
    }
    for (int32_t link = 0; !works && link < model->links; link++)
        if (slot_is_down(up, model->link_slot[link]))
            weigh_link_repair(&census, up, link);
}
