#include "bdd/builder.h"

#include <math.h>

enum { MOST_SHARED_NODES = 1 << 16 };

netrel_status nr_bdd_start(netrel_context *context, nr_pool *pool, int32_t slots,
                           nr_bdd_builder *builder)
{
    *builder = (nr_bdd_builder){.pool = pool, .diagram = NR_NEW(pool, nr_diagram, 1)};
    nr_layer *layers = NR_RAW(pool, nr_layer, slots);
    NR_TRY(nr_pool_check(context, pool));
    *builder->diagram = (nr_diagram){.slots = slots, .layers = layers, .widest = 2};
    return NETREL_OK;
}

netrel_status nr_bdd_add_layer(netrel_context *context, nr_bdd_builder *builder, int32_t slot,
                               size_t count, nr_branches **nodes)
{
    count += NR_TO_STATE;
    nr_diagram *diagram = builder->diagram;
    if (count > builder->room_left) { /* small layers share an allocation */
        size_t shared = NR_MIN(diagram->nodes + 128, MOST_SHARED_NODES);
        size_t room = 8 * count > shared ? NR_MAX(count, shared / 8) : shared;
        NR_TRY(
            nr_check_memory(context, "the decision diagram",
                            (double)builder->pool->bytes + (double)room * sizeof *builder->room));
        builder->room = NR_RAW(builder->pool, nr_branches, room);
        builder->room_left = room;
        NR_TRY(nr_pool_check(context, builder->pool));
    }
    diagram->layers[diagram->layer_count++] = (nr_layer){slot, (uint32_t)count, builder->room};
    diagram->widest = NR_MAX(diagram->widest, (uint32_t)count);
    diagram->nodes += count;
    builder->room[NR_TO_DOWN] = (nr_branches){NR_TO_DOWN, NR_TO_DOWN};
    builder->room[NR_TO_UP] = (nr_branches){NR_TO_UP, NR_TO_UP};
    *nodes = builder->room + NR_TO_STATE;
    builder->room += count;
    builder->room_left -= count;
    return NETREL_OK;
}

void nr_bdd_redirect(nr_diagram *diagram, const nr_branches *onward)
{
    if (diagram->layer_count == 0) {
        diagram->root = onward[diagram->root].high;
        return;
    }
    const nr_layer *layer = &diagram->layers[diagram->layer_count - 1];
    for (nr_branches *node = layer->nodes; node < layer->nodes + layer->count; node++)
        *node = (nr_branches){onward[node->low].high, onward[node->high].high};
}

/* Renumbers the branches by `below`, and gives whether any node's two then differ. */
static bool renumber_layer(const nr_layer *layer, const uint32_t *below, nr_state_table *keys)
{
    bool decides = false;
    for (uint32_t i = 0; i < layer->count; i++) {
        uint32_t low = below[layer->nodes[i].low], high = below[layer->nodes[i].high];
        keys->states[i] = (uint64_t)high << 32 | low;
        keys->weights[i] = 0;
        decides |= low != high;
    }
    return decides;
}

/* `below` has the new numbers of the next layer's nodes; `numbers` gets those of this one. A layer
 * that decides nothing is left empty, and its numbers are those of the next. */
static void reduce_layer(nr_layer *layer, const uint32_t *below, uint32_t *numbers,
                         nr_state_table *seen)
{
    nr_states_clear(seen, NR_MIN(seen->capacity, 2 * (size_t)layer->count));
    /* The table is its own list: no state is written ahead of those that have been read. */
    if (renumber_layer(layer, below, seen))
        nr_states_absorb(seen, seen, 0, layer->count, numbers);
    else
        for (uint32_t i = 0; i < layer->count; i++)
            numbers[i] = (uint32_t)seen->states[i];
    layer->count = (uint32_t)seen->count;
    for (uint32_t i = 0; i < layer->count; i++)
        layer->nodes[i] =
            (nr_branches){(uint32_t)seen->states[i], (uint32_t)(seen->states[i] >> 32)};
}

static void drop_empty_layers(nr_diagram *diagram)
{
    int32_t kept = 0;
    diagram->widest = 2;
    diagram->nodes = 0;
    for (int32_t i = 0; i < diagram->layer_count; i++) {
        nr_layer layer = diagram->layers[i];
        diagram->widest = NR_MAX(diagram->widest, layer.count);
        diagram->nodes += layer.count;
        if (layer.count > 0)
            diagram->layers[kept++] = layer;
    }
    diagram->layer_count = kept;
}

netrel_status nr_bdd_reduce(const nr_budget *budget, nr_bdd_builder *builder)
{
    nr_diagram *diagram = builder->diagram;
    nr_work_limit limit = {budget, "reducing the diagram", INFINITY, (double)diagram->nodes, 0, 0};
    nr_state_table seen = {.words = 1};
    uint32_t *memory = NR_RAW(builder->pool, uint32_t, 2 * (size_t)diagram->widest);
    NR_TRY(nr_pool_check(budget->context, builder->pool));
    NR_TRY(nr_states_reserve(budget->context, builder->pool, &seen, diagram->widest));
    uint32_t *numbers[2] = {memory, memory + diagram->widest};
    numbers[diagram->layer_count % 2][NR_TO_DOWN] = NR_TO_DOWN;
    numbers[diagram->layer_count % 2][NR_TO_UP] = NR_TO_UP;
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        NR_TRY(nr_work_add(&limit, diagram->layers[i].count));
        reduce_layer(&diagram->layers[i], numbers[(i + 1) % 2], numbers[i % 2], &seen);
    }
    diagram->root = numbers[0][diagram->root];
    drop_empty_layers(diagram);
    nr_drop(builder->pool, memory);
    nr_drop(builder->pool, seen.states);
    return NETREL_OK;
}

netrel_status nr_bdd_export(netrel_context *context, const nr_bdd_builder *builder, nr_pool *pool,
                            nr_diagram **diagram)
{
    const nr_diagram *source = builder->diagram;
    NR_TRY(nr_check_memory(context, "the decision diagram",
                           (double)builder->pool->bytes +
                               (double)source->nodes * sizeof(nr_branches)));
    nr_diagram *copy = NR_COPY(pool, nr_diagram, source, 1);
    nr_layer *layers = NR_COPY(pool, nr_layer, source->layers, source->layer_count);
    nr_branches *nodes = NR_RAW(pool, nr_branches, source->nodes);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < source->layer_count; i++) {
        layers[i].nodes = memcpy(nodes, layers[i].nodes, layers[i].count * sizeof *nodes);
        nodes += layers[i].count;
    }
    copy->layers = layers;
    *diagram = copy;
    return NETREL_OK;
}
