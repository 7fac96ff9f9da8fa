#include "results/joint_law.h"

#include "core/sort.h"

#include <string.h>

enum { MOST_JOINT_OUTCOMES = 1 << 30 };

static size_t outcome_bytes(const nr_joint *joint)
{
    return (size_t)joint->levels * sizeof *joint->anchors;
}

/* The entry of the index that holds an outcome, or the empty one where it belongs. */
static int32_t *find_outcome(const nr_joint *joint, const int32_t *anchors)
{
    uint64_t hash = 0;
    for (int32_t level = 0; level < joint->levels; level++)
        hash = hash * UINT64_C(0x100000001b3) + (uint64_t)anchors[level];
    int32_t *entry = nr_index_first(&joint->index, hash);
    while (*entry >= 0 &&
           memcmp(nr_joint_outcome(joint, *entry), anchors, outcome_bytes(joint)) != 0)
        entry = nr_index_next(&joint->index, entry);
    return entry;
}

static void append_outcome(nr_joint *joint, const int32_t *anchors, double weight)
{
    memcpy(joint->anchors + (size_t)joint->count * (size_t)joint->levels, anchors,
           outcome_bytes(joint));
    joint->weights[joint->count++] = weight;
}

void nr_joint_add(nr_joint *joint, const int32_t *anchors, double weight)
{
    int32_t *entry = find_outcome(joint, anchors);
    if (*entry >= 0) {
        joint->weights[*entry] += weight;
        return;
    }
    append_outcome(joint, anchors, weight);
    *entry = joint->count - 1;
}

static nr_joint empty_joint(nr_pool *pool, const nr_joint *like, size_t capacity)
{
    nr_joint joint = {.levels = like->levels, .capacity = capacity};
    joint.anchors = nr_alloc_raw(pool, capacity, outcome_bytes(like));
    joint.weights = NR_RAW(pool, double, capacity);
    return joint;
}

static void replace_joint(nr_pool *pool, nr_joint *joint, const nr_joint *successor)
{
    nr_drop(pool, joint->anchors);
    nr_drop(pool, joint->weights);
    nr_drop(pool, joint->index.entries);
    *joint = *successor;
}

netrel_status nr_joint_reserve(netrel_context *context, nr_pool *pool, nr_joint *joint, double more)
{
    double needed = joint->count + more;
    if (joint->index.entries && needed <= (double)joint->capacity)
        return NETREL_OK;
    if (needed > MOST_JOINT_OUTCOMES)
        return nr_fail(context, NETREL_ERROR_LIMIT, "the joint spectrum has too many outcomes");
    size_t capacity = 16;
    while ((double)capacity < needed)
        capacity *= 2;
    NR_TRY(nr_check_memory(context, "the joint spectrum",
                           (double)(capacity + joint->capacity) * (4. * joint->levels + 16)));
    nr_joint grown = empty_joint(pool, joint, capacity);
    grown.index = nr_index_table_make(pool, capacity);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < joint->count; i++)
        nr_joint_add(&grown, nr_joint_outcome(joint, i), joint->weights[i]);
    replace_joint(pool, joint, &grown);
    return NETREL_OK;
}

netrel_status nr_joint_add_all(netrel_context *context, nr_pool *pool, nr_joint *joint,
                               const nr_joint *other)
{
    NR_TRY(nr_joint_reserve(context, pool, joint, other->count));
    for (int32_t i = 0; i < other->count; i++)
        nr_joint_add(joint, nr_joint_outcome(other, i), other->weights[i]);
    return NETREL_OK;
}

netrel_status nr_joint_sort(netrel_context *context, nr_pool *pool, nr_joint *joint)
{
    nr_keyed *order = NR_RAW(pool, nr_keyed, joint->count);
    nr_joint sorted = empty_joint(pool, joint, (size_t)joint->count);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < joint->count; i++)
        order[i].index = i;
    for (int32_t level = joint->levels - 1; level >= 0; level--) { /* the sort is stable */
        for (int32_t i = 0; i < joint->count; i++)
            order[i].key = (uint64_t)nr_joint_outcome(joint, order[i].index)[level];
        NR_TRY(nr_sort_keyed(context, pool, order, joint->count));
    }
    for (int32_t i = 0; i < joint->count; i++)
        append_outcome(&sorted, nr_joint_outcome(joint, order[i].index),
                       joint->weights[order[i].index]);
    nr_drop(pool, order);
    replace_joint(pool, joint, &sorted);
    return NETREL_OK;
}
