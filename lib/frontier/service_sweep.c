/* A state says which positions of the frontier are served, and for each of the others which
 * positions reach it. With two-way links alone that is a partition with one marked class, so
 * one-way links add states only where they are. */
#include "frontier/service_sweep.h"

#include "core/bits.h"
#include "frontier/service_groups.h"
#include "frontier/service_passes.h"
#include "frontier/state_table.h"
#include "frontier/work_limit.h"
#include "order/node_order.h"
#include "order/steps.h"

#include <math.h>

enum { SERVICE_WIDTH = 15, IS_SERVED = 1 << SERVICE_WIDTH };
enum { STATES_A_BATCH = 256, MOST_CHILDREN = 6 /* two, and two for each node that leaves */ };

static const double work_a_state = 3;           /* in states of the plain sweep */
static const double served_class_factor = 1.5;  /* more states than there are plain partitions */
static const double service_forecast_slack = 3; /* how much too high their count may be */

/* By position: the set of those that reach it, itself included; IS_SERVED; or 0 if it is vacant or
 * has failed. After the positions come the bits of the open groups. */
typedef uint16_t service_state __attribute__((vector_size(16 * sizeof(uint16_t))));

typedef struct service_sweep {
    service_state entering, staying; /* what the step adds to a state, and the bits that it keeps */
    nr_pool *pool, *kept;            /* for scratch; for the layers */
    const nr_service_core *core;
    nr_work_limit limit;
    nr_service_layers *made;
    nr_state_table states, next;
    nr_state_table listed; /* the children of a batch; the special states stand for themselves */
    const nr_step *step;
    const nr_step_groups *group_bits; /* by step */
    uint16_t leaving;                 /* positions */
    uint16_t needed_groups;
    bool head_entered, has_one_way;
} service_sweep;

/* Those positions that any of `reached` reaches are also reached by `senders`. */
static inline void pass_senders(service_state *state, uint16_t reached, uint16_t senders)
{
    static const service_state is_group_bits = {0, 0, 0, 0, 0, 0, 0, 0,
                                                0, 0, 0, 0, 0, 0, 0, UINT16_MAX};
    service_state hit = (service_state)((*state & ~is_group_bits & reached) != 0);
    *state = senders == IS_SERVED ? (*state & ~hit) | (hit & senders) : *state | (hit & senders);
}

/* Gives its place in the list. */
static inline uint32_t list_child(service_sweep *sweep, const service_state *state)
{
    uint64_t words[sizeof *state / sizeof(uint64_t)];
    service_state child = *state & sweep->staying;
    memcpy(words, &child, sizeof child);
    if (sweep->head_entered &&
        !((words[0] | words[1] | words[2] | words[3]) & UINT64_C(0x8000800080008000)))
        return NR_NOTHING_SERVED;
    memcpy(nr_states_at(&sweep->listed, sweep->listed.count), words, sizeof words);
    return (uint32_t)sweep->listed.count++;
}

/* A node that leaves has the value of a position that the same ones reach. With one-way links there
 * may be none. It then has that of its senders in a state that joins them, since links among them
 * carry nothing until one is served. */
static inline uint32_t find_heir(service_sweep *sweep, const service_state *state, uint32_t child,
                                 int end)
{
    uint16_t own = (*state)[sweep->step->at[end]], set = own & (uint16_t)~sweep->leaving;
    if (own == IS_SERVED || set == 0 || child == NR_NOTHING_SERVED)
        return (own == IS_SERVED ? NR_ALL_SERVED : NR_NOTHING_SERVED) * (SERVICE_WIDTH + 1);
    int32_t heir = nr_lowest_bit(set);
    if (((*state)[heir] & ~sweep->leaving) != set) {
        service_state joined = *state;
        pass_senders(&joined, set, set);
        child = list_child(sweep, &joined);
    }
    return child * (SERVICE_WIDTH + 1) + (uint32_t)heir;
}

static inline void record_branch(service_sweep *sweep, nr_service_layer *layer, size_t branch,
                                 const service_state *state)
{
    layer->children[branch] = list_child(sweep, state);
    for (int end = 0; end < 2; end++)
        if (layer->heirs[end])
            layer->heirs[end][branch] = find_heir(sweep, state, layer->children[branch], end);
}

static inline void branch_state(service_sweep *sweep, nr_service_layer *layer, size_t number)
{
    const nr_step *step = sweep->step;
    service_state state;
    memcpy(&state, nr_states_at(&sweep->states, number), sizeof state);
    bool can_work = (state[SERVICE_WIDTH] & sweep->needed_groups) == sweep->needed_groups;
    if (step->kind == NR_STEP_NODE)
        record_branch(sweep, layer, 2 * number, &state);
    if (step->kind != NR_STEP_NODE || can_work)
        state |= sweep->entering;
    record_branch(sweep, layer, 2 * number + (step->kind == NR_STEP_NODE), &state);
    if (step->kind == NR_STEP_NODE)
        return;
    uint16_t tail = state[step->at[0]], head = state[step->at[1]];
    if (tail == head || !tail || !head || !can_work) { /* the link changes nothing */
        layer->children[2 * number + 1] = layer->children[2 * number];
        for (int end = 0; end < 2; end++)
            if (layer->heirs[end])
                layer->heirs[end][2 * number + 1] = layer->heirs[end][2 * number];
        return;
    }
    pass_senders(&state, (uint16_t)(1U << step->at[1]), tail);
    if (sweep->core->model.one_way[step->slot] != 1)
        pass_senders(&state, (uint16_t)(1U << step->at[0]), head);
    record_branch(sweep, layer, 2 * number + 1, &state);
}

/* Branches the states from `first` up to `end`, and gives their children their numbers. */
static void branch_service_batch(service_sweep *sweep, nr_service_layer *layer, size_t first,
                                 size_t end)
{
    uint32_t numbers[NR_SPECIAL_STATES + MOST_CHILDREN * STATES_A_BATCH] = {NR_NOTHING_SERVED,
                                                                            NR_ALL_SERVED};
    sweep->listed.count = NR_SPECIAL_STATES;
    for (size_t number = first; number < end; number++)
        branch_state(sweep, layer, number);
    nr_states_absorb(&sweep->next, &sweep->listed, NR_SPECIAL_STATES, sweep->listed.count, numbers);
    for (size_t branch = 2 * first; branch < 2 * end; branch++)
        layer->children[branch] = numbers[layer->children[branch]];
    for (int side = 0; side < 2; side++)
        for (size_t branch = 2 * first; layer->heirs[side] && branch < 2 * end; branch++) {
            uint32_t *heir = &layer->heirs[side][branch];
            *heir = numbers[*heir / (SERVICE_WIDTH + 1)] * sweep->made->stride +
                    *heir % (SERVICE_WIDTH + 1);
        }
}

static void prepare_step(service_sweep *sweep, const nr_step *step, nr_step_groups bits)
{
    sweep->step = step;
    sweep->head_entered |= step->source[0] || step->source[1];
    sweep->leaving = (uint16_t)(step->leaves[0] << step->at[0] | step->leaves[1] << step->at[1]);
    sweep->entering = (service_state){0};
    sweep->staying = sweep->entering + (uint16_t)~sweep->leaving;
    sweep->entering[SERVICE_WIDTH] = bits.decided;
    sweep->staying[SERVICE_WIDTH] = (uint16_t)~bits.closed;
    sweep->needed_groups = bits.needed;
    for (int end = 0; end < 2; end++) {
        if (step->enters[end])
            sweep->entering[step->at[end]] =
                (uint16_t)(step->source[end] ? IS_SERVED : 1U << step->at[end]);
        if (step->leaves[end])
            sweep->staying[step->at[end]] = 0;
    }
}

/* A link that nothing can pass is swept as a two-way one that never works. */
static int32_t chance_of_step(const nr_service_core *core, const nr_step *step)
{
    int32_t slot = step->kind == NR_STEP_NODE ? step->slot : core->model.link_slot[step->slot];
    if (step->kind == NR_STEP_LINK && core->model.one_way[step->slot] == NR_NO_WAY)
        return NR_TAPE_NEVER;
    return slot < 0 ? NR_TAPE_ALWAYS : core->chances[slot];
}

/* Starts a table with the special states, under keys that no state has. */
static void start_table(nr_state_table *table, size_t most)
{
    nr_states_clear(table, most);
    for (uint64_t special = 0; special < NR_SPECIAL_STATES; special++)
        nr_states_add(table, (uint64_t[]){UINT64_MAX, special, 0, 0}, 0);
}

/* A state takes up to 24 bytes here, and a row in the pass for the gradient. */
static netrel_status check_state_memory(netrel_context *context, double states, uint32_t stride)
{
    return nr_check_memory(context, "the exact service sweep", states * (24 + 8.0 * stride));
}

static netrel_status take_service_step(service_sweep *sweep, const nr_step *step,
                                       nr_service_layer *layer)
{
    netrel_context *context = sweep->limit.budget->context;
    size_t count = sweep->states.count, leaving = (size_t)step->leaves[0] + step->leaves[1];
    NR_TRY(check_state_memory(context, (double)(layer->first + count), sweep->made->stride));
    if (count > UINT32_MAX / MOST_CHILDREN / (SERVICE_WIDTH + 1))
        return nr_work_refuse(&sweep->limit);
    size_t most = 2 * count * (sweep->has_one_way ? 1 + leaving : 1);
    sweep->next.count = 0;
    NR_TRY(nr_states_extend(context, sweep->pool, &sweep->next, most));
    uint32_t *room = NR_RAW(sweep->kept, uint32_t, 2 * count * (1 + leaving));
    NR_TRY(nr_pool_check(context, sweep->kept));
    *layer = (nr_service_layer){(uint32_t)count,
                                layer->first,
                                chance_of_step(sweep->core, step),
                                {step->at[0], step->at[1]},
                                room,
                                {step->leaves[0] ? room + 2 * count : NULL,
                                 step->leaves[1] ? room + 2 * count * leaving : NULL},
                                -1};
    for (size_t part = 0; part <= leaving; part++)
        for (uint32_t branch = 0; branch < 2 * NR_SPECIAL_STATES; branch++)
            room[2 * count * part + branch] = branch / 2 * (part ? sweep->made->stride : 1);
    prepare_step(sweep, step, sweep->group_bits[layer - sweep->made->layers]);
    start_table(&sweep->next, most);
    for (size_t first = NR_SPECIAL_STATES; first < count; first += STATES_A_BATCH) {
        size_t end = NR_MIN(first + STATES_A_BATCH, count);
        branch_service_batch(sweep, layer, first, end);
        NR_TRY(nr_work_add(&sweep->limit, work_a_state * (double)(end - first)));
    }
    nr_state_table done = sweep->states;
    sweep->states = sweep->next;
    sweep->next = done;
    layer[1] =
        (nr_service_layer){.count = (uint32_t)sweep->states.count, .first = layer->first + count};
    sweep->made->widest = NR_MAX(sweep->made->widest, layer[1].count);
    return NETREL_OK;
}

static netrel_status sweep_service_steps(service_sweep *sweep, const nr_schedule *schedule)
{
    netrel_context *context = sweep->limit.budget->context;
    sweep->made = NR_NEW(sweep->kept, nr_service_layers, 1);
    nr_service_layer *layers = NR_NEW(sweep->kept, nr_service_layer, schedule->step_count + 1);
    NR_TRY(nr_pool_check(context, sweep->kept));
    *sweep->made = (nr_service_layers){.layers = layers,
                                       .steps = schedule->step_count,
                                       .stride = nr_service_stride(schedule->width),
                                       .widest = NR_SPECIAL_STATES + 1,
                                       .head = sweep->core->node_values[0]};
    NR_TRY(nr_states_reserve(context, sweep->pool, &sweep->listed,
                             NR_SPECIAL_STATES + MOST_CHILDREN * STATES_A_BATCH));
    memset(sweep->listed.weights, 0, sweep->listed.capacity * sizeof *sweep->listed.weights);
    NR_TRY(nr_states_reserve(context, sweep->pool, &sweep->states, NR_SPECIAL_STATES + 1));
    start_table(&sweep->states, NR_SPECIAL_STATES + 1);
    nr_states_add(&sweep->states, (uint64_t[]){0, 0, 0, 0}, 0); /* the empty frontier */
    for (int32_t i = 0; i < schedule->step_count; i++)
        NR_TRY(take_service_step(sweep, &schedule->steps[i], &layers[i]));
    return NETREL_OK;
}

/* Asks the passes for the values of a link's ends, if the link or a node that leaves wants them.
 * With the link working, its second end is served if either is without it. */
static void record_link_values(nr_tape *tape, const nr_service_core *core, const nr_step *step,
                               nr_service_layer *layer)
{
    nr_end_values *values = &core->end_values[step->slot];
    for (int end = 0; end < 2; end++) {
        int32_t *own = &core->node_values[step->node[end]];
        bool wanted = step->leaves[end] && !step->source[end] && *own >= 0;
        if (layer->cells < 0 && (wanted || values->either >= 0))
            layer->cells = nr_tape_cells(tape, 4);
        if (wanted)
            *own = nr_tape_mix(tape, layer->chance, layer->cells + 2 + end, layer->cells + end);
    }
    if (values->either >= 0)
        *values = (nr_end_values){{layer->cells, layer->cells + 1}, layer->cells + 3};
}

/* Orders a core as for connectivity. The step of a link has the link's number for its slot. */
static netrel_status schedule_core(const nr_budget *budget, nr_pool *pool,
                                   const nr_service_core *core, double affordable,
                                   nr_schedule *schedule)
{
    nr_model model = core->model;
    int32_t *links = NR_RAW(pool, int32_t, model.links),
            *scratch = NR_RAW(pool, int32_t, model.nodes);
    uint8_t *is_terminal = NR_RAW(pool, uint8_t, model.nodes);
    int32_t *numbers = NR_RAW(pool, int32_t, model.links);
    NR_TRY(nr_pool_check(budget->context, pool));
    for (int32_t link = 0; link < model.links; link++)
        links[link] = numbers[link] = link;
    model.is_terminal = memset(is_terminal, 1, (size_t)model.nodes);
    memset(scratch, 0xFF, (size_t)model.nodes * sizeof *scratch);
    NR_TRY(
        core->groups > 0
            ? nr_order_merged_core(budget, pool, &model, &core->holders, affordable, scratch, links)
            : nr_order_block(budget, &model, affordable, scratch, links, model.links));
    model.link_slot = numbers;
    nr_step_writer writer;
    *schedule = (nr_schedule){.rule = NR_REACH, .threshold = 1};
    NR_TRY(nr_steps_begin(budget->context, pool, pool, &model,
                          (size_t)model.links + (size_t)model.nodes, schedule, &writer));
    nr_steps_add_stage(&writer, links, model.links, 0);
    nr_steps_end(&writer);
    schedule->states =
        schedule->width > SERVICE_WIDTH ? INFINITY : nr_schedule_count_states(schedule);
    return NETREL_OK;
}

netrel_status nr_sweep_service(const nr_budget *budget, nr_tape *tape, const nr_service_core *core,
                               double *affordable)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    NR_SCRATCH_POOL kept = nr_pool_make(budget->context);
    nr_schedule schedule;
    NR_TRY(schedule_core(budget, &pool, core, *affordable / work_a_state, &schedule));
    nr_step_groups *group_bits;
    NR_TRY(nr_schedule_core_groups(budget->context, &pool, core, &schedule, &group_bits));
    double expected = work_a_state * served_class_factor * schedule.states;
    const nr_state_table empty = {.words = sizeof(service_state) / sizeof(uint64_t)};
    service_sweep sweep = {
        .pool = &pool,
        .kept = &kept,
        .core = core,
        .group_bits = group_bits,
        .limit = {budget, "sweeping for every consumer", *affordable, expected, 0, 0},
        .states = empty,
        .next = empty,
        .listed = {.words = empty.words, .is_list = true}};
    if (isinf(expected) || expected > service_forecast_slack * *affordable)
        return nr_work_refuse(&sweep.limit);
    if (isfinite(*affordable))
        NR_TRY(check_state_memory(budget->context, expected / work_a_state,
                                  nr_service_stride(schedule.width)));
    for (int32_t link = 0; link < core->model.links; link++)
        sweep.has_one_way |= core->model.one_way[link] == 1;
    netrel_status status = sweep_service_steps(&sweep, &schedule);
    *affordable -= sweep.limit.done;
    NR_TRY(status);
    nr_pool_adopt(tape->pool, &kept);
    nr_service_layers_finish(sweep.made);
    nr_tape_add_call(tape, &sweep.made->call);
    for (int32_t i = 0; i < schedule.step_count; i++)
        if (schedule.steps[i].kind == NR_STEP_LINK)
            record_link_values(tape, core, &schedule.steps[i], &sweep.made->layers[i]);
    return NETREL_OK;
}
