#include "cuts/estimator/far_sides.h"

#include <math.h>

enum { VERTICES_A_BRANCH = 16, VERTICES_A_CALL = 1 << 16, RISES_AN_ALLOWANCE = 4 };
static const double least_room = 1e-9, least_threshold = 1e-307;

/* What undoes one change: the earlier flow in a link, or for a complement the vertex put outside.
 */
typedef struct nr_search_change {
    int32_t link;
    double flow;
} search_change;

/* What is known on the way down to a branch. */
typedef struct search_branch {
    double cost, weight; /* the flow so far, which no cut of the branch undercuts */
    uint64_t survivor;
} search_branch;

/* A path whose vertices are being decided: those before `next` lie inside. */
typedef struct nr_search_frame {
    search_branch branch;
    size_t path, length, next;
    size_t changes;
    int32_t inside_count;
} search_frame;

netrel_status nr_far_side_search_init(netrel_context *context, nr_pool *pool,
                                      nr_far_side_search *search)
{
    const nr_model *shape = &search->network->shape;
    search->search = nr_bfs_make(pool, search->network->adjacency, shape->nodes);
    search->is_outside = nr_alloc_aligned(pool, (size_t)shape->nodes, 1);
    search->flow = nr_alloc_aligned(pool, (size_t)shape->links, sizeof *search->flow);
    /* No thread may allocate. Past this room, flows stay lower bounds and branches are dropped. */
    search->change_room = 8 * (size_t)shape->nodes + 65536;
    search->path_room = 2 * (size_t)shape->nodes + 4096;
    search->changes =
        NR_RAW(pool, search_change, search->change_room + 2 * (size_t)shape->nodes + 2);
    search->paths = NR_RAW(pool, int32_t, search->path_room + (size_t)shape->nodes);
    search->frames = NR_RAW(pool, search_frame, shape->nodes);
    return nr_pool_check(context, pool);
}

static inline bool lies_outside(const nr_far_side_search *search, int32_t vertex)
{
    return search->is_outside[vertex] || search->ranks[vertex] < search->task->rank;
}

static void put_inside(nr_far_side_search *search, int32_t vertex)
{
    nr_bfs_rewind(&search->search, search->inside_count++);
    nr_bfs_add(&search->search, vertex, NR_BFS_START);
}

static void put_outside(nr_far_side_search *search, int32_t vertex)
{
    search->is_outside[vertex] = 1;
    search->changes[search->change_count++] = (search_change){~vertex, 0};
}

static void undo_changes(nr_far_side_search *search, size_t count, int32_t inside_count)
{
    while (search->change_count > count) {
        search_change change = search->changes[--search->change_count];
        if (change.link < 0)
            search->is_outside[~change.link] = 0;
        else
            search->flow[change.link] = change.flow;
    }
    nr_bfs_rewind(&search->search, search->inside_count = inside_count);
}

/* The flow runs from outside to inside, and is sought against its direction. This is the room for
 * more of it to come back along an arc. */
static inline double room_behind(const nr_far_side_search *search, nr_arc arc)
{
    int near = !nr_cut_end(search->network, arc);
    double flow = search->flow[arc.link];
    return search->network->links[arc.link].cost[near] - (near ? flow : -flow);
}

static inline int32_t other_end(const nr_far_side_search *search, nr_arc arc)
{
    return search->network->shape.from[arc.link] ^ search->network->shape.to[arc.link] ^ arc.node;
}

/* Sends all that fits along the path of the search that ends with this arc. */
static double augment_from(nr_far_side_search *search, nr_arc last)
{
    const int32_t *via = search->search.via;
    double amount = INFINITY;
    for (nr_arc arc = last; arc.link >= 0;
         arc.node = other_end(search, arc), arc.link = via[arc.node])
        amount = NR_MIN(amount, room_behind(search, arc));
    for (nr_arc arc = last; arc.link >= 0;
         arc.node = other_end(search, arc), arc.link = via[arc.node]) {
        search->changes[search->change_count++] = (search_change){arc.link, search->flow[arc.link]};
        search->flow[arc.link] += nr_cut_end(search->network, arc) ? -amount : amount;
    }
    return amount;
}

/* One search for augmenting paths. Gives whether it found one of more than one link: those of one
 * link spoil nothing, so it goes on after them. */
static bool augment_once(nr_far_side_search *search, double *cost, double limit)
{
    nr_bfs *bfs = &search->search;
    nr_bfs_rewind(bfs, search->inside_count);
    for (int32_t next = 0; next < bfs->count; next++) {
        const nr_arc *arc = bfs->adjacency.arcs + bfs->adjacency.start[bfs->queue[next]];
        for (const nr_arc *end = bfs->adjacency.arcs + bfs->adjacency.start[bfs->queue[next] + 1];
             arc < end; arc++) {
            if (nr_bfs_has_seen(bfs, arc->node) || room_behind(search, *arc) < least_room)
                continue;
            if (!lies_outside(search, arc->node)) {
                nr_bfs_add(bfs, arc->node, arc->link);
                continue;
            }
            if (search->change_count >= search->change_room)
                return false; /* the cost so far is still a lower bound */
            *cost += augment_from(search, *arc);
            if (next >= search->inside_count || *cost > limit)
                return true;
        }
    }
    return false;
}

static void raise_flow(nr_far_side_search *search, double *cost, double limit)
{
    for (bool found = true; *cost <= limit && found;) {
        found = augment_once(search, cost, limit);
        search->work += search->search.count;
    }
}

/* Counts a branch. A search that outgrows its allowance is made to end by a rising threshold. */
static void count_branch(nr_far_side_search *search)
{
    if (++search->branches >= search->next_rise) {
        search->next_rise += search->task->allowance / RISES_AN_ALLOWANCE;
        search->threshold *= 2;
    }
    search->work += VERTICES_A_BRANCH;
    if (search->work >= search->next_call) {
        search->next_call = search->work + VERTICES_A_CALL;
        search->stopped |= !search->visit(search->user, NULL);
    }
}

/* The random number is drawn first, so that the flow need only be raised until it decides. */
static bool branch_survives(nr_far_side_search *search, search_branch *branch)
{
    count_branch(search);
    double luck = nr_random_unit(search->random);
    double limit = log(branch->weight / luck) - log(search->threshold);
    raise_flow(search, &branch->cost, limit);
    if (branch->cost > limit)
        return false;
    double least_weight = exp(branch->cost + log(search->threshold));
    if (least_weight > branch->weight) {
        branch->weight = least_weight;
        branch->survivor = branch->survivor ? branch->survivor : ++search->survivors;
    }
    return true;
}

/* The free vertex nearest to the inside that has a neighbour outside; -1 if there is none, and the
 * search then holds the far side. */
static int32_t find_undecided(nr_far_side_search *search)
{
    nr_bfs *bfs = &search->search;
    nr_bfs_rewind(bfs, search->inside_count);
    for (int32_t next = 0; next < bfs->count; next++) {
        int32_t vertex = bfs->queue[next];
        for (int32_t i = bfs->adjacency.start[vertex]; i < bfs->adjacency.start[vertex + 1]; i++) {
            nr_arc arc = bfs->adjacency.arcs[i];
            if (nr_bfs_has_seen(bfs, arc.node))
                continue;
            if (!lies_outside(search, arc.node))
                nr_bfs_add(bfs, arc.node, arc.link);
            else if (next >= search->inside_count)
                return vertex;
        }
    }
    return -1;
}

static void enter_branch_of_sides(nr_far_side_search *search, search_branch branch)
{
    int32_t last = find_undecided(search);
    search->work += search->search.count;
    if (last < 0) {
        search->stopped |= !search->visit(
            search->user, &(nr_far_side){&search->search, branch.weight, branch.survivor});
        return;
    }
    const int32_t *via = search->search.via;
    size_t first = search->path_count;
    for (int32_t vertex = last; via[vertex] >= 0;
         vertex = other_end(search, (nr_arc){vertex, via[vertex]}))
        search->paths[search->path_count++] = vertex; /* the farthest first */
    search->frames[search->depth++] = (search_frame){
        branch, first, search->path_count - first, 0, search->change_count, search->inside_count};
}

/* A vertex outside must be served, and so needs a link from one that is not inside. */
static bool can_lie_outside(const nr_far_side_search *search, int32_t vertex)
{
    const nr_adjacency *adjacency = &search->network->adjacency;
    for (int32_t i = adjacency->start[vertex]; i < adjacency->start[vertex + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        if (search->search.via[arc.node] != NR_BFS_START &&
            search->network->links[arc.link].cost[!nr_cut_end(search->network, arc)] > 0)
            return true;
    }
    return false;
}

/* Far along a path, the flow is raised only now and then: it seldom changes there, and to show that
 * takes a search of all that lies before the bottleneck. */
static void take_next_branch(nr_far_side_search *search)
{
    search_frame *frame = &search->frames[search->depth - 1];
    const int32_t *after_path = search->paths + frame->path + frame->length;
    undo_changes(search, frame->changes, frame->inside_count);
    bool ends = frame->next == frame->length, alive = true;
    if (frame->next > 0) {
        put_inside(search, *(after_path - frame->next));
        if (ends || frame->next <= 3 || (frame->next & (frame->next - 1)) == 0)
            alive = branch_survives(search, &frame->branch);
        frame->changes = search->change_count;
        frame->inside_count = search->inside_count;
    }
    search_branch branch = frame->branch;
    if (ends || !alive) {
        search->path_count = frame->path;
        search->depth--;
    } else {
        int32_t vertex = *(after_path - ++frame->next);
        alive = can_lie_outside(search, vertex);
        put_outside(search, vertex);
        alive = alive && branch_survives(search, &branch);
    }

    if (alive && search->path_count <= search->path_room)
        enter_branch_of_sides(search, branch);
}

/* The link that has failed starts out full, which takes its cost out of every cut. */
static search_branch start_task(nr_far_side_search *search, const nr_far_side_task *task)
{
    search_branch branch = {.weight = 1};
    put_inside(search, task->inside[0]);
    if (task->inside[1] >= 0 && task->inside[1] != task->inside[0])
        put_inside(search, task->inside[1]);
    if (task->outside >= 0) {
        put_outside(search, task->outside);
        search->changes[search->change_count++] = (search_change){task->failed, 0};
        int near = !nr_cut_end(search->network, (nr_arc){task->outside, task->failed});
        search->flow[task->failed] =
            search->network->links[task->failed].cost[near] * (near ? 1 : -1);
    }
    search->threshold = task->absolute;
    if (isfinite(task->relative)) {
        raise_flow(search, &branch.cost, -log(least_threshold));
        search->threshold =
            fmin(task->absolute, task->relative * fmax(exp(-branch.cost), task->reference));
    }
    search->threshold = fmax(search->threshold, least_threshold);
    return branch;
}

bool nr_list_far_sides(nr_far_side_search *search, const nr_far_side_task *task)
{
    search->task = task;
    search->branches = 0;
    search->next_rise = task->allowance;
    search->stopped = false;
    search->threshold = 0;
    if (lies_outside(search, task->inside[0]) ||
        (task->inside[1] >= 0 && task->inside[1] == task->outside))
        return true;
    search_branch branch = start_task(search, task);
    if (branch_survives(search, &branch))
        enter_branch_of_sides(search, branch);
    while (search->depth > 0 && !search->stopped)
        take_next_branch(search);
    undo_changes(search, 0, 0);
    search->path_count = 0;
    search->depth = 0;
    return !search->stopped;
}
