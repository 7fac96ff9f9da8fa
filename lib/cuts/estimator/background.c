#include "cuts/estimator/background.h"

#include "core/bits.h"
#include "core/random.h"

#include <math.h>

enum { IS_WAITING = 1, IS_TOUCHED = 2, IS_PROVEN = 4, IS_NEIGHBOUR = 8 };

int32_t nr_count_states(nr_state_set set)
{
    int32_t count = 0;
    for (int w = 0; w < NR_STATE_WORDS; w++)
        count += set.words[w] == UINT64_MAX ? 64 : nr_count_bits(set.words[w]);
    return count;
}

nr_background nr_background_make(nr_pool *pool, const nr_cut_network *network, int32_t slots)
{
    nr_state_set *works = nr_alloc_aligned(pool, (size_t)slots + 1, sizeof *works);
    return (nr_background){
        works ? works + 1 : NULL,
        nr_alloc_aligned(pool, (size_t)network->shape.nodes, sizeof(nr_background_vertex))};
}

nr_flood nr_flood_make(nr_pool *pool, const nr_cut_network *network)
{
    size_t vertices = (size_t)network->shape.nodes;
    return (nr_flood){network, nr_alloc_aligned(pool, vertices, sizeof(nr_state_set)),
                      nr_alloc_aligned(pool, vertices, 1),
                      .queue = nr_alloc_aligned(pool, vertices, sizeof(int32_t)),
                      .touched = nr_alloc_aligned(pool, vertices, sizeof(int32_t))};
}

static inline void wake_vertex(nr_flood *flood, int32_t vertex, bool at_once)
{
    if (flood->marks[vertex] & IS_WAITING)
        return;
    int32_t size = flood->network->shape.nodes;
    if (at_once)
        flood->first = (flood->first > 0 ? flood->first : size) - 1;
    int32_t place = flood->first + (at_once ? 0 : flood->waiting);
    flood->waiting++;
    flood->marks[vertex] |= IS_WAITING;
    flood->queue[place < size ? place : place - size] = vertex;
}

static inline int32_t next_vertex(nr_flood *flood)
{
    int32_t vertex = flood->queue[flood->first++];
    flood->first = flood->first < flood->network->shape.nodes ? flood->first : 0;
    flood->waiting--;
    flood->marks[vertex] &= (uint8_t)~IS_WAITING;
    return vertex;
}

static inline void reach_vertex(nr_flood *flood, int32_t vertex, nr_state_set states, bool at_once)
{
    if (!(flood->marks[vertex] & IS_TOUCHED))
        flood->touched[flood->touched_count++] = vertex;
    flood->marks[vertex] |= IS_TOUCHED;
    flood->reached[vertex] = nr_in_either(flood->reached[vertex], states);
    wake_vertex(flood, vertex, at_once);
}

static void clear_flood(nr_flood *flood)
{
    while (flood->touched_count > 0) {
        int32_t vertex = flood->touched[--flood->touched_count];
        flood->marks[vertex] &= IS_PROVEN;
        flood->reached[vertex] = (nr_state_set){{0}};
    }
    flood->first = flood->waiting = 0;
}

/* Of the states that reach a vertex, those that newly reach a neighbour. `backward` goes against
 * the link. */
static inline nr_state_set states_gained(const nr_flood *flood, const nr_background *batch,
                                         nr_state_set states, nr_arc arc, bool backward)
{
    const nr_cut_link *link = &flood->network->links[arc.link];
    if (!link->leads_to[nr_cut_end(flood->network, arc) != backward])
        return (nr_state_set){{0}};
    return nr_without(nr_in_both(states, batch->works[link->slot]), flood->reached[arc.node]);
}

/* Floods on from the waiting vertices: within the members if given, and up to a place in
 * breadth-first order. States that come late by a detour catch up before it goes further. */
static void flood_forward(nr_flood *flood, const nr_background *batch, const nr_bfs *members,
                          int32_t last_place)
{
    const nr_adjacency *adjacency = &flood->network->adjacency;
    while (flood->waiting > 0) {
        int32_t vertex = next_vertex(flood);
        for (int32_t i = adjacency->start[vertex]; i < adjacency->start[vertex + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (members ? !nr_bfs_has_seen(members, arc.node)
                        : flood->network->place[arc.node] > last_place)
                continue;
            nr_state_set gained = states_gained(flood, batch, flood->reached[vertex], arc, false);
            if (nr_has_state(gained))
                reach_vertex(flood, arc.node, gained, flood->marks[arc.node] & IS_TOUCHED);
        }
    }
}

/* The gaps between the states of the rarer outcome are geometric. */
static nr_state_set draw_working_states(nr_chance chance, nr_random *random)
{
    nr_state_set rarer = {{0}};
    double least = fmin(chance.p, chance.q), scale = 1 / log1p(-least);
    for (double state = -1; least > 0;) {
        state += 1 + floor(log(nr_random_unit(random)) * scale);
        if (!(state < NR_BACKGROUND_STATES))
            break;
        rarer.words[(int)state / 64] |= UINT64_C(1) << (int)state % 64;
    }
    return chance.q <= chance.p ? nr_without(nr_all_states(), rarer) : rarer;
}

/* The vertices are let in one by one, so that each is seen as served by the earlier ones alone. */
void nr_background_draw(nr_background *batch, nr_flood *flood, const nr_model *model, uint64_t seed,
                        uint64_t index)
{
    const nr_cut_network *network = flood->network;
    nr_random random = nr_random_stream(seed, "background", index);
    for (int32_t slot = -1; slot < model->slots; slot++)
        batch->works[slot] = draw_working_states(nr_model_chance(model, slot), &random);
    clear_flood(flood);
    for (int32_t place = 0; place < network->shape.nodes; place++) {
        int32_t vertex = network->order[place];
        nr_state_set served = place == 0 ? nr_all_states() : (nr_state_set){{0}};
        for (int32_t i = network->adjacency.start[vertex]; i < network->adjacency.start[vertex + 1];
             i++) {
            nr_arc arc = network->adjacency.arcs[i];
            served = nr_in_either(served, states_gained(flood, batch, flood->reached[arc.node],
                                                        (nr_arc){vertex, arc.link}, false));
        }
        reach_vertex(flood, vertex, served, false);
        flood_forward(flood, batch, NULL, place);
        batch->vertices[vertex].served_early = served;
    }
    for (int32_t vertex = 0; vertex < network->shape.nodes; vertex++)
        batch->vertices[vertex].served = flood->reached[vertex];
}

nr_surrounded nr_surrounded_make(nr_pool *pool, const nr_cut_network *network)
{
    return (nr_surrounded){.neighbours = NR_RAW(pool, int32_t, network->shape.nodes),
                           .cut = NR_RAW(pool, nr_arc, network->shape.links)};
}

/* The first to be searched from should be the nearest to the root. */
static void add_neighbour(nr_flood *flood, nr_surrounded *side, int32_t vertex)
{
    const int32_t *place = flood->network->place;
    if (flood->marks[vertex] & IS_NEIGHBOUR)
        return;
    flood->marks[vertex] |= IS_NEIGHBOUR;
    side->neighbours[side->count++] = vertex;
    if (place[vertex] < place[side->neighbours[0]]) {
        side->neighbours[side->count - 1] = side->neighbours[0];
        side->neighbours[0] = vertex;
    }
}

void nr_surround(nr_flood *flood, const nr_bfs *members, nr_surrounded *side)
{
    const nr_cut_network *network = flood->network;
    *side = (nr_surrounded){members, INT32_MAX, side->neighbours, 0, side->cut, 0};
    for (int32_t m = 0; m < members->count; m++) {
        int32_t vertex = members->queue[m];
        side->first_place = NR_MIN(side->first_place, network->place[vertex]);
        for (int32_t i = network->adjacency.start[vertex]; i < network->adjacency.start[vertex + 1];
             i++) {
            nr_arc arc = network->adjacency.arcs[i];
            if (nr_bfs_has_seen(members, arc.node))
                continue;
            add_neighbour(flood, side, arc.node);
            if (network->links[arc.link].leads_to[!nr_cut_end(network, arc)])
                side->cut[side->cut_size++] = (nr_arc){vertex, arc.link};
        }
    }
    for (int32_t i = 0; i < side->count; i++)
        flood->marks[side->neighbours[i]] &= (uint8_t)~IS_NEIGHBOUR;
}

/* The states in which a vertex is known to be served without the far side. A path through earlier
 * vertices than all its members cannot pass it. */
static inline nr_state_set proven_states(const nr_flood *flood, const nr_background *batch,
                                         const nr_surrounded *side, int32_t vertex)
{
    if (flood->marks[vertex] & IS_PROVEN)
        return nr_all_states();
    return flood->network->place[vertex] < side->first_place ? batch->vertices[vertex].served_early
                                                             : (nr_state_set){{0}};
}

/* Searches back from a neighbour, toward the root first, and gives those of the states in which it
 * met no served vertex.
 */
static nr_state_set states_cut_off(nr_flood *flood, const nr_background *batch,
                                   const nr_surrounded *side, int32_t start, nr_state_set open)
{
    const nr_adjacency *adjacency = &flood->network->adjacency;
    const int32_t *place = flood->network->place;
    clear_flood(flood);
    open = nr_without(open, proven_states(flood, batch, side, start));
    reach_vertex(flood, start, open, false);
    while (flood->waiting > 0 && nr_has_state(open)) {
        int32_t vertex = next_vertex(flood);
        nr_state_set states = nr_in_both(flood->reached[vertex], open);
        if (!nr_has_state(states))
            continue;
        for (int32_t i = adjacency->start[vertex]; i < adjacency->start[vertex + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (nr_bfs_has_seen(side->members, arc.node))
                continue;
            nr_state_set gained = states_gained(flood, batch, states, arc, true);
            open =
                nr_without(open, nr_in_both(gained, proven_states(flood, batch, side, arc.node)));
            gained = nr_in_both(gained, open);
            if (nr_has_state(gained))
                reach_vertex(flood, arc.node, gained, place[arc.node] < place[vertex]);
        }
    }
    return open;
}

nr_state_set nr_neighbours_served(nr_flood *flood, const nr_background *batch,
                                  const nr_surrounded *side, nr_state_set states)
{
    for (int32_t i = 0; i < side->count; i++)
        states = nr_in_both(states, batch->vertices[side->neighbours[i]].served);
    for (int32_t i = 0; i < side->count; i++) {
        states =
            nr_without(states, states_cut_off(flood, batch, side, side->neighbours[i], states));
        flood->marks[side->neighbours[i]] |= IS_PROVEN;
    }
    for (int32_t i = 0; i < side->count; i++)
        flood->marks[side->neighbours[i]] &= (uint8_t)~IS_PROVEN;
    return states;
}

void nr_flood_far_side(nr_flood *flood, const nr_background *batch, const nr_bfs *members,
                       int32_t start, nr_state_set states)
{
    clear_flood(flood);
    reach_vertex(flood, start, states, false);
    flood_forward(flood, batch, members, 0);
}
