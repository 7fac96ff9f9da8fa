/* The exact joint law, by dynamic programming over the lattice of sets. A set's depth is the number
 * of levels that its failure leaves DOWN, and an order's anchors are where the depth grows. Orders
 * with the same anchors so far are followed together, as a weight on each set of one size. */
#include "enumerate/joint_spectrum.h"

#include "graph/structure.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_LATTICE_SLOTS = 30, LATTICE_STEPS_A_STATE = 32, LATTICE_STEPS_A_POLL = 1 << 21 };

/* The orders whose first `size` failures lead to `depth`, after the depths of the path so far. */
typedef struct lattice_branch {
    int32_t size, depth;
    double mass;
} lattice_branch;

typedef struct lattice {
    const nr_budget *budget;
    const nr_model *model;
    netrel_spectrum *spectrum;
    uint16_t *depth;            /* by set */
    double *weight;             /* by set; a branch writes only sets larger than any that waits */
    int32_t *down_at, *anchors; /* by level: the least depth at which it is DOWN, and scratch */
    double *mass;               /* by depth */
    lattice_branch *waiting;
    int32_t path[MOST_LATTICE_SLOTS + 1]; /* the depth after each number of failures */
    double steps, next_poll, allowed;
} lattice;

static netrel_status refuse_lattice(netrel_context *context, const nr_model *model)
{
    return nr_fail(context, NETREL_ERROR_LIMIT,
                   "the joint law goes through all sets of the %" PRId32
                   " components, which is out of reach",
                   model->slots);
}

static netrel_status take_lattice_steps(lattice *work, double steps, double fraction)
{
    if ((work->steps += steps) < work->next_poll)
        return NETREL_OK;
    work->next_poll = work->steps + LATTICE_STEPS_A_POLL;
    if (work->steps > work->allowed)
        return refuse_lattice(work->budget->context, work->model);
    return nr_checkpoint(work->budget, "enumerating the joint law", fraction);
}

static int32_t depth_of_score(const nr_model *model, double score)
{
    int32_t depth = 0;
    for (int32_t level = 0; level < model->levels; level++)
        depth += score < nr_least_score(model, level);
    return depth;
}

static double steps_to_score(const nr_model *model)
{
    return 4. * (model->links + model->nodes) + model->levels;
}

static netrel_status score_all_sets(lattice *work, nr_pool *pool)
{
    const nr_model *model = work->model;
    nr_structure structure;
    NR_TRY(nr_structure_init(work->budget->context, pool, model, &structure));
    uint8_t up[MOST_LATTICE_SLOTS];
    uint32_t sets = UINT32_C(1) << model->slots;
    for (uint32_t set = 0; set < sets; set++) {
        if (set > 0 && work->depth[set & (set - 1)] == model->levels) {
            work->depth[set] = (uint16_t)model->levels;
            continue;
        }
        for (int32_t slot = 0; slot < model->slots; slot++)
            up[slot] = !(set >> slot & 1);
        work->depth[set] = (uint16_t)depth_of_score(model, nr_structure_score(&structure, up));
        NR_TRY(take_lattice_steps(work, steps_to_score(model), (double)set / sets));
    }
    for (int32_t level = 0; level < model->levels; level++)
        work->down_at[level] = depth_of_score(model, nr_least_score(model, level)) + 1;
    return NETREL_OK;
}

/* The next larger number with as many bits set, by Gosper's method. */
static uint32_t next_set_of_size(uint32_t set)
{
    uint32_t lowest = set & (0 - set), carried = set + lowest;
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the set is never empty
    return carried | ((set ^ carried) / lowest) >> 2;
}

static double weight_from_below(const lattice *work, uint32_t set, int32_t depth)
{
    double sum = 0;
    for (uint32_t rest = set; rest; rest &= rest - 1) {
        uint32_t below = set ^ (rest & (0 - rest));
        sum += work->depth[below] == depth ? work->weight[below] : 0;
    }
    return sum;
}

/* Lets one more component fail, and shares the branch's mass among the depths that follow. */
static netrel_status fail_one_more(lattice *work, lattice_branch branch, double finished)
{
    int32_t n = work->model->slots;
    uint32_t first = (UINT32_C(2) << branch.size) - 1;
    for (uint32_t set = first; set >> n == 0; set = next_set_of_size(set)) {
        if (work->depth[set] >= branch.depth) {
            work->weight[set] = weight_from_below(work, set, branch.depth) / (n - branch.size);
            work->mass[work->depth[set]] += work->weight[set];
        }
        NR_TRY(take_lattice_steps(work, 8 + branch.size, finished));
    }
    return NETREL_OK;
}

static netrel_status record_path(lattice *work, lattice_branch branch)
{
    netrel_spectrum *spectrum = work->spectrum;
    for (int32_t level = 0; level < spectrum->levels; level++) {
        int32_t size = 0;
        while (size <= branch.size && work->path[size] < work->down_at[level])
            size++;
        work->anchors[level] = size;
    }
    NR_TRY(nr_joint_reserve(work->budget->context, &spectrum->pool, &spectrum->joint, 1));
    nr_joint_add(&spectrum->joint, work->anchors, fmin(branch.mass, 1));
    return NETREL_OK;
}

static netrel_status follow_all_orders(lattice *work)
{
    int32_t levels = work->model->levels, count = 1;
    work->weight[0] = 1;
    work->waiting[0] = (lattice_branch){0, work->depth[0], 1};
    double finished = 0;
    while (count > 0) {
        lattice_branch branch = work->waiting[--count];
        work->path[branch.size] = branch.depth;
        if (branch.depth == levels || branch.size == work->model->slots) {
            finished += branch.mass;
            NR_TRY(record_path(work, branch));
            continue;
        }
        NR_TRY(fail_one_more(work, branch, finished));
        for (int32_t depth = branch.depth; depth <= levels; depth++) {
            if (work->mass[depth] > 0)
                work->waiting[count++] =
                    (lattice_branch){branch.size + 1, depth, work->mass[depth]};
            work->mass[depth] = 0;
        }
    }
    return NETREL_OK;
}

netrel_status nr_spectrum_enumerate_joint(const nr_budget *budget, const nr_model *model,
                                          double affordable, netrel_spectrum *spectrum)
{
    netrel_context *context = budget->context;
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    lattice work = {budget, model, spectrum, .allowed = affordable * LATTICE_STEPS_A_STATE};
    int32_t n = model->slots, levels = model->levels;
    if (n > MOST_LATTICE_SLOTS || ldexp(steps_to_score(model), n) > work.allowed)
        return refuse_lattice(context, model);
    NR_TRY(nr_check_memory(context, "the exact joint law", ldexp(10, n)));
    work.depth = NR_RAW(&pool, uint16_t, (size_t)1 << n);
    work.weight = NR_RAW(&pool, double, (size_t)1 << n);
    work.down_at = NR_RAW(&pool, int32_t, levels);
    work.anchors = NR_RAW(&pool, int32_t, levels);
    work.mass = NR_NEW(&pool, double, levels + 1);
    work.waiting = NR_RAW(&pool, lattice_branch, (n + 1) * (levels + 1));
    NR_TRY(nr_pool_check(context, &pool));
    NR_TRY(score_all_sets(&work, &pool));
    NR_TRY(follow_all_orders(&work));
    return nr_joint_sort(context, &spectrum->pool, &spectrum->joint);
}
