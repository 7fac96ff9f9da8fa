/* The exact joint law. An order of failures is a path up the lattice of sets, and its anchors are
 * where the number of levels that are DOWN, its depth, grows. All orders that agree on their
 * anchors so far are followed together, as a weight on each set of the size in hand. */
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

static netrel_status take_lattice_steps(lattice *walk, double steps, double fraction)
{
    if ((walk->steps += steps) < walk->next_poll)
        return NETREL_OK;
    walk->next_poll = walk->steps + LATTICE_STEPS_A_POLL;
    if (walk->steps > walk->allowed)
        return refuse_lattice(walk->budget->context, walk->model);
    return nr_checkpoint(walk->budget, "enumerating the joint law", fraction);
}

static int32_t depth_of_score(const nr_model *model, double score)
{
    int32_t depth = 0;
    for (int32_t level = 0; level < model->levels; level++)
        depth += score < nr_least_score(model, level);
    return depth;
}

static double steps_to_judge(const nr_model *model)
{
    return 4. * (model->links + model->nodes) + model->levels;
}

static netrel_status judge_all_sets(lattice *walk, nr_pool *pool)
{
    const nr_model *model = walk->model;
    nr_structure structure;
    NR_TRY(nr_structure_init(walk->budget->context, pool, model, &structure));
    uint8_t up[MOST_LATTICE_SLOTS];
    uint32_t sets = UINT32_C(1) << model->slots;
    for (uint32_t set = 0; set < sets; set++) {
        if (set > 0 && walk->depth[set & (set - 1)] == model->levels) {
            walk->depth[set] = (uint16_t)model->levels;
            continue;
        }
        for (int32_t slot = 0; slot < model->slots; slot++)
            up[slot] = !(set >> slot & 1);
        walk->depth[set] = (uint16_t)depth_of_score(model, nr_structure_score(&structure, up));
        NR_TRY(take_lattice_steps(walk, steps_to_judge(model), (double)set / sets));
    }
    for (int32_t level = 0; level < model->levels; level++)
        walk->down_at[level] = depth_of_score(model, nr_least_score(model, level)) + 1;
    return NETREL_OK;
}

/* The next larger number with as many bits set, by Gosper's method. */
static uint32_t next_set_of_size(uint32_t set)
{
    uint32_t lowest = set & (0 - set), carried = set + lowest;
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the set is never empty
    return carried | ((set ^ carried) / lowest) >> 2;
}

static double weight_from_below(const lattice *walk, uint32_t set, int32_t depth)
{
    double sum = 0;
    for (uint32_t rest = set; rest; rest &= rest - 1) {
        uint32_t below = set ^ (rest & (0 - rest));
        sum += walk->depth[below] == depth ? walk->weight[below] : 0;
    }
    return sum;
}

/* Lets one more component fail, and shares the branch's mass among the depths that follow. */
static netrel_status fail_one_more(lattice *walk, lattice_branch branch, double finished)
{
    int32_t n = walk->model->slots;
    uint32_t first = (UINT32_C(2) << branch.size) - 1;
    for (uint32_t set = first; set >> n == 0; set = next_set_of_size(set)) {
        if (walk->depth[set] >= branch.depth) {
            walk->weight[set] = weight_from_below(walk, set, branch.depth) / (n - branch.size);
            walk->mass[walk->depth[set]] += walk->weight[set];
        }
        NR_TRY(take_lattice_steps(walk, 8 + branch.size, finished));
    }
    return NETREL_OK;
}

static netrel_status record_path(lattice *walk, lattice_branch branch)
{
    netrel_spectrum *spectrum = walk->spectrum;
    for (int32_t level = 0; level < spectrum->levels; level++) {
        int32_t size = 0;
        while (size <= branch.size && walk->path[size] < walk->down_at[level])
            size++;
        walk->anchors[level] = size;
    }
    NR_TRY(nr_joint_reserve(walk->budget->context, &spectrum->pool, &spectrum->joint, 1));
    nr_joint_add(&spectrum->joint, walk->anchors, fmin(branch.mass, 1));
    return NETREL_OK;
}

static netrel_status follow_all_orders(lattice *walk)
{
    int32_t levels = walk->model->levels, count = 1;
    walk->weight[0] = 1;
    walk->waiting[0] = (lattice_branch){0, walk->depth[0], 1};
    double finished = 0;
    while (count > 0) {
        lattice_branch branch = walk->waiting[--count];
        walk->path[branch.size] = branch.depth;
        if (branch.depth == levels || branch.size == walk->model->slots) {
            finished += branch.mass;
            NR_TRY(record_path(walk, branch));
            continue;
        }
        NR_TRY(fail_one_more(walk, branch, finished));
        for (int32_t depth = branch.depth; depth <= levels; depth++) {
            if (walk->mass[depth] > 0)
                walk->waiting[count++] =
                    (lattice_branch){branch.size + 1, depth, walk->mass[depth]};
            walk->mass[depth] = 0;
        }
    }
    return NETREL_OK;
}

netrel_status nr_spectrum_enumerate_joint(const nr_budget *budget, const nr_model *model,
                                          double affordable, netrel_spectrum *spectrum)
{
    netrel_context *context = budget->context;
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    lattice walk = {budget, model, spectrum, .allowed = affordable * LATTICE_STEPS_A_STATE};
    int32_t n = model->slots, levels = model->levels;
    if (n > MOST_LATTICE_SLOTS || ldexp(steps_to_judge(model), n) > walk.allowed)
        return refuse_lattice(context, model);
    NR_TRY(nr_check_memory(context, "the exact joint law", ldexp(10, n)));
    walk.depth = NR_RAW(&pool, uint16_t, (size_t)1 << n);
    walk.weight = NR_RAW(&pool, double, (size_t)1 << n);
    walk.down_at = NR_RAW(&pool, int32_t, levels);
    walk.anchors = NR_RAW(&pool, int32_t, levels);
    walk.mass = NR_NEW(&pool, double, levels + 1);
    walk.waiting = NR_RAW(&pool, lattice_branch, (n + 1) * (levels + 1));
    NR_TRY(nr_pool_check(context, &pool));
    NR_TRY(judge_all_sets(&walk, &pool));
    NR_TRY(follow_all_orders(&walk));
    return nr_joint_sort(context, &spectrum->pool, &spectrum->joint);
}
