/* Critical components for the rules that count connected pieces: those with a terminal, or those
 * with enough nodes. Tarjan's search for bridges and cut nodes tells how each failure would change
 * that count, and the pieces' weights how each repair would. */
#include "montecarlo/crude/critical_components.h"

#include <string.h>

typedef struct piece_counter {
    nr_critical *critical;
    const nr_model *model;
    nr_piece_node *nodes;
    bool works;
    int32_t count, root; /* of the pieces that count; of the piece being searched */
} piece_counter;

static int32_t own_weight(const nr_model *model, int32_t node)
{
    return model->rule == NR_LARGEST || model->is_terminal[node];
}

static int32_t piece_counts(const nr_model *model, int32_t weight)
{
    return weight >= (model->rule == NR_LARGEST ? model->thresholds[0] : 1);
}

static int32_t piece_weight(const piece_counter *counter, int32_t node)
{
    return counter->nodes[counter->nodes[node].root].weight;
}

static void weigh_change(piece_counter *counter, int32_t slot, int32_t change)
{
    const nr_model *model = counter->model;
    int32_t count = counter->count + change;
    if ((model->rule == NR_LARGEST ? count >= 1 : count <= model->thresholds[0]) != counter->works)
        nr_critical_add(counter->critical, slot);
}

static inline void open_piece_node(void *user, nr_arc arc)
{
    piece_counter *counter = user;
    counter->nodes[arc.node] =
        (nr_piece_node){counter->root, .weight = own_weight(counter->model, arc.node)};
}

static inline void close_piece_node(void *user, int32_t node, int32_t parent, bool hangs)
{
    piece_counter *counter = user;
    int32_t weight = counter->nodes[node].weight;
    counter->nodes[parent].weight += weight;
    if (hangs) {
        counter->nodes[parent].cut_weight += weight;
        counter->nodes[parent].cut_count += piece_counts(counter->model, weight);
    }
}

static void weigh_pieces(piece_counter *counter)
{
    nr_critical *critical = counter->critical;
    nr_dfs search = {critical->adjacency, critical->structure.alive, .nodes = critical->visits};
    memset(search.nodes, 0, (size_t)counter->model->nodes * sizeof *search.nodes);
    for (int32_t root = 0; root < counter->model->nodes; root++) {
        if (search.nodes[root].number)
            continue;
        counter->root = root;
        nr_dfs_run(&search, root, (nr_dfs_visitor){open_piece_node, NULL, close_piece_node},
                   counter);
        counter->count += piece_counts(counter->model, counter->nodes[root].weight);
    }
}

/* The failure of a node, and of the link it was reached by. */
static void weigh_failures(piece_counter *counter, const uint8_t *up, int32_t index)
{
    const nr_model *model = counter->model;
    const nr_piece_node *node = &counter->nodes[index];
    int32_t whole = piece_weight(counter, index), own = own_weight(model, index);
    int32_t lost = piece_counts(model, whole), slot = model->node_slot[index];
    const nr_dfs_node *visit = &counter->critical->visits[index];
    if (visit->via >= 0 && visit->low == visit->number)
        weigh_change(counter, model->link_slot[visit->via],
                     piece_counts(model, node->weight) + piece_counts(model, whole - node->weight) -
                         lost);
    if (slot >= 0 && up[slot])
        weigh_change(counter, slot,
                     node->cut_count + piece_counts(model, own) +
                         piece_counts(model, whole - node->cut_weight - own) - lost);
}

static bool slot_is_down(const uint8_t *up, int32_t slot)
{
    return slot >= 0 && !up[slot];
}

static void weigh_link_repair(piece_counter *counter, const uint8_t *up, int32_t link)
{
    const nr_model *model = counter->model;
    int32_t from = model->from[link], to = model->to[link];
    if (counter->nodes[from].root == counter->nodes[to].root ||
        slot_is_down(up, model->node_slot[from]) || slot_is_down(up, model->node_slot[to]))
        return;
    int32_t a = piece_weight(counter, from), b = piece_weight(counter, to);
    weigh_change(counter, model->link_slot[link],
                 piece_counts(model, a + b) - piece_counts(model, a) - piece_counts(model, b));
}

static void weigh_node_repair(piece_counter *counter, const uint8_t *up, int32_t node)
{
    const nr_model *model = counter->model;
    const nr_adjacency *adjacency = &counter->critical->adjacency;
    int32_t weight = own_weight(model, node), lost = piece_counts(model, weight);
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        nr_piece_node *root = &counter->nodes[counter->nodes[arc.node].root];
        if (slot_is_down(up, model->link_slot[arc.link]) ||
            slot_is_down(up, model->node_slot[arc.node]) || root->met_by == node + 1)
            continue;
        root->met_by = node + 1;
        weight += root->weight;
        lost += piece_counts(model, root->weight);
    }
    weigh_change(counter, model->node_slot[node], piece_counts(model, weight) - lost);
}

void nr_critical_by_low_links(nr_critical *critical, const uint8_t *up, bool works)
{
    const nr_model *model = critical->structure.model;
    piece_counter counter = {
        .critical = critical, .model = model, .nodes = critical->pieces, .works = works};
    weigh_pieces(&counter);
    for (int32_t node = 0; node < model->nodes; node++) {
        if (works)
            weigh_failures(&counter, up, node);
        else if (slot_is_down(up, model->node_slot[node]))
            weigh_node_repair(&counter, up, node);
    }
    for (int32_t link = 0; !works && link < model->links; link++)
        if (slot_is_down(up, model->link_slot[link]))
            weigh_link_repair(&counter, up, link);
}
