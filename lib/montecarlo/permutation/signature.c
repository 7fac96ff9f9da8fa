#include "montecarlo/permutation/signature.h"

#include "montecarlo/kernels/kernels.h"
#include "montecarlo/permutation/anchor_finder.h"

enum { SIGNATURE_BATCH_CYCLES = 4000000 };

/* A thread's own. It has rows of lanes or a finder. */
typedef struct signature_worker {
    int32_t *orders;  /* by lane: the slots of each type in turn, the first to fail first */
    int32_t *failed;  /* by type, in the row at hand */
    int32_t *anchors; /* by level and lane */
    nr_row *rows;
    nr_anchor_finder *finder;
    int32_t *order; /* for the finder */
} signature_worker;

struct nr_signature_sampler {
    const nr_model *model;
    const nr_types *types;
    const nr_circuit *circuit;
    const nr_kernels *kernels;
    uint64_t seed, grain;
    int32_t lanes;
    int32_t *members, *starts; /* the slots by type, and where each type starts */
    int32_t *row_of_slot;      /* in the circuit */
    signature_worker *per_worker;
};

static void list_type_members(nr_signature_sampler *sampler)
{
    const nr_types *types = sampler->types;
    for (int32_t type = 0, end = 0; type < types->count; type++)
        sampler->starts[type] = end += types->sizes[type];
    for (int32_t slot = sampler->model->slots - 1; slot >= 0; slot--)
        sampler->members[--sampler->starts[types->of_slot[slot]]] = slot;
    for (int32_t row = 0; sampler->circuit && row < sampler->model->slots; row++)
        sampler->row_of_slot[sampler->circuit->row_slots[row]] = row;
}

static netrel_status start_signature_worker(netrel_context *context, nr_pool *pool,
                                            const nr_signature_sampler *sampler,
                                            signature_worker *own)
{
    size_t slots = (size_t)sampler->model->slots, lanes = (size_t)sampler->lanes;
    own->orders = nr_alloc_aligned(pool, lanes * slots, sizeof(int32_t));
    own->failed = nr_alloc_aligned(pool, (size_t)sampler->types->count, sizeof(int32_t));
    own->anchors = nr_alloc_aligned(pool, lanes * (size_t)sampler->model->levels, sizeof(int32_t));
    if (sampler->circuit)
        own->rows = nr_alloc_aligned(pool, (size_t)sampler->circuit->rows, sizeof(nr_row));
    else
        own->order = nr_alloc_aligned(pool, slots, sizeof(int32_t));
    NR_TRY(nr_pool_check(context, pool));
    return own->rows ? NETREL_OK
                     : nr_anchor_finder_new(context, pool, sampler->model, &own->finder);
}

netrel_status nr_signature_sampler_new(const nr_budget *budget, nr_pool *pool,
                                       const nr_model *model, const nr_kernel_choice *choice,
                                       int32_t workers, const nr_types *types,
                                       nr_signature_sampler **sampler)
{
    bool in_lanes = choice->circuit && types->sizes[types->inner] < INT16_MAX;
    nr_signature_sampler *made = *sampler = NR_NEW(pool, nr_signature_sampler, 1);
    NR_TRY(nr_pool_check(budget->context, pool));
    *made = (nr_signature_sampler){.model = model,
                                   .types = types,
                                   .circuit = in_lanes ? choice->circuit : NULL,
                                   .kernels = nr_kernels_for(budget->context->settings.isa),
                                   .seed = budget->seed,
                                   .lanes = in_lanes ? NR_KEY_LANES : 1,
                                   .members = NR_RAW(pool, int32_t, model->slots),
                                   .starts = NR_RAW(pool, int32_t, types->count),
                                   .row_of_slot = NR_RAW(pool, int32_t, model->slots),
                                   .per_worker = NR_NEW(pool, signature_worker, workers)};
    NR_TRY(nr_pool_check(budget->context, pool));
    double cycles = (double)choice->cycles * types->rows * made->lanes / NR_KEY_LANES;
    made->grain = (uint64_t)made->lanes * (1 + (uint64_t)(SIGNATURE_BATCH_CYCLES / cycles));
    list_type_members(made);
    for (int32_t worker = 0; worker < workers; worker++)
        NR_TRY(start_signature_worker(budget->context, pool, made, &made->per_worker[worker]));
    return NETREL_OK;
}

uint64_t nr_signature_grain(const nr_signature_sampler *sampler)
{
    return sampler->grain;
}

/* Gives a key, in each lane, to the slot at one place of that lane's order. */
static void set_keys(const nr_signature_sampler *sampler, const signature_worker *own,
                     int32_t place, int32_t key)
{
    const int32_t *slot = own->orders + place;
    for (int lane = 0; own->rows && lane < NR_KEY_LANES; lane++, slot += sampler->model->slots)
        own->rows[sampler->row_of_slot[*slot]].keys[lane] = (int16_t)key;
}

/* A key says when a slot is repaired. The inner type's failure x gets the key -x, so no keys tie
 * and the circuit gives the anchor itself. The other types' slots are perfect or absent. */
static void draw_type_orders(const nr_signature_sampler *sampler, const signature_worker *own,
                             uint64_t first)
{
    const nr_types *types = sampler->types;
    size_t slots = (size_t)sampler->model->slots;
    for (size_t lane = 0; lane < (size_t)sampler->lanes; lane++) {
        nr_random random = nr_random_stream(sampler->seed, "signature", first + lane);
        int32_t *order =
            memcpy(own->orders + lane * slots, sampler->members, slots * sizeof *order);
        for (int32_t type = 0; type < types->count; type++)
            nr_random_shuffle(&random, order + sampler->starts[type], types->sizes[type]);
    }
    for (int32_t type = 0; type < types->count; type++)
        for (int32_t i = 0; i < types->sizes[type]; i++)
            set_keys(sampler, own, sampler->starts[type] + i,
                     type == types->inner ? -1 - i : INT16_MIN);
}

/* Counts the failures of the outer types up, as an odometer does. After the last row all are 0. */
static void move_to_next_row(const nr_signature_sampler *sampler, const signature_worker *own)
{
    const nr_types *types = sampler->types;
    for (int32_t place = 1; place < types->count; place++) {
        int32_t type = nr_type_at(types, place), *failed = &own->failed[type];
        if (*failed < types->sizes[type]) {
            set_keys(sampler, own, sampler->starts[type] + (*failed)++, INT16_MAX);
            return;
        }
        while (*failed > 0)
            set_keys(sampler, own, sampler->starts[type] + --*failed, INT16_MIN);
    }
}

static void row_anchors_by_circuit(const nr_signature_sampler *sampler, const signature_worker *own)
{
    const nr_model *model = sampler->model;
    sampler->kernels->run_keys(sampler->circuit, own->rows, INT32_MAX);
    for (int32_t level = 0; level < model->levels; level++) {
        const nr_row *output =
            &own->rows[nr_circuit_output(sampler->circuit, model->thresholds[level])];
        for (int lane = 0; lane < NR_KEY_LANES; lane++)
            own->anchors[level * NR_KEY_LANES + lane] = -output->keys[lane];
    }
}

/* One order of all slots: the row's failures, then the inner type, then the rest. */
static void row_anchors_by_finder(const nr_signature_sampler *sampler, const signature_worker *own)
{
    const nr_types *types = sampler->types;
    int32_t front = 0, back = sampler->model->slots;
    for (int32_t place = types->count - 1; place >= 0; place--) {
        int32_t type = nr_type_at(types, place), size = types->sizes[type];
        int32_t failed = own->failed[type];
        const int32_t *order = own->orders + sampler->starts[type];
        back -= size - failed;
        memcpy(own->order + front, order, (size_t)failed * sizeof *order);
        memcpy(own->order + back, order + failed, (size_t)(size - failed) * sizeof *order);
        front += failed;
    }
    nr_find_anchors(own->finder, own->order, own->anchors);
    for (int32_t level = 0; level < sampler->model->levels; level++)
        own->anchors[level] -= front;
}

/* Counts the anchors of the first `used` lanes. Gives whether any of them was above 0. */
static bool count_row_anchors(const nr_signature_sampler *sampler, const int32_t *anchors,
                              int32_t used, uint64_t *counts)
{
    int32_t never = sampler->types->sizes[sampler->types->inner] + 1, any = 0;
    for (int32_t level = 0; level < sampler->model->levels; level++) {
        for (int32_t lane = 0; lane < used; lane++) {
            int32_t anchor = NR_MAX(NR_MIN(anchors[lane], never), 0);
            counts[anchor]++;
            any |= anchor;
        }
        anchors += sampler->lanes;
        counts += (size_t)sampler->types->rows * ((size_t)never + 1);
    }
    return any;
}

/* Once every lane is DOWN from the start, it stays so until a type's failures go back to 0. */
static void count_all_rows(const nr_signature_sampler *sampler, const signature_worker *own,
                           int32_t used, uint64_t *counts)
{
    const nr_types *types = sampler->types;
    size_t width = (size_t)types->sizes[types->inner] + 2;
    bool alive = true;
    for (int32_t row = 0; row < types->rows; row++, counts += width) {
        if (alive || own->failed[nr_type_at(types, 1)] == 0)
            (own->rows ? row_anchors_by_circuit : row_anchors_by_finder)(sampler, own);
        alive = count_row_anchors(sampler, own->anchors, used, counts);
        move_to_next_row(sampler, own);
    }
}

void nr_signature_draw(nr_signature_sampler *sampler, int32_t worker, uint64_t first,
                       uint64_t count, uint64_t *counts)
{
    const signature_worker *own = &sampler->per_worker[worker];
    for (uint64_t done = 0; done < count; done += (uint64_t)sampler->lanes) {
        draw_type_orders(sampler, own, first + done);
        count_all_rows(sampler, own, (int32_t)NR_MIN(count - done, (uint64_t)sampler->lanes),
                       counts);
    }
}
