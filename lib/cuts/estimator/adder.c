/* What one cut adds to the values, the frequencies and the gradient. A link of the cut is critical
 * for what its repair would reach within the far side, so the derivatives are positive sums too. */
#include "cuts/estimator/pass.h"

#include <math.h>

/* Overlaps past this are not sampled any finer: plain sampling would do better there. */
static const double most_overlap = 0.05;

/* So many cuts as likely as the threshold may be missed: a dropped branch can hold several. */
static const double missed_cuts = 2;

/* An event that the far side in hand takes part in. */
typedef struct nr_cut_event {
    int32_t index;
    int32_t vertex, other; /* the second is -1 unless it is the end of a link within the far side */
    int32_t slot;          /* of the link, if the event is given its failure; else -1 */
    bool is_only;          /* it is that of just one end of a link */
    double effect;
    double flux; /* the sum, over the cut's links, of their rate times the states that they end it
                    in */
} cut_event;

netrel_status nr_cut_adder_init(netrel_context *context, nr_pool *pool, int32_t batches,
                                nr_cut_adder *adder)
{
    const nr_cut_pass *pass = adder->pass;

    adder->flood = nr_flood_make(pool, &pass->network);
    adder->sums = nr_cut_sums_make(pool, pass->sum_count);
    adder->side = nr_surrounded_make(pool, &pass->network);
    adder->events = NR_RAW(pool, cut_event, pass->problem->events);
    adder->counting = nr_alloc_aligned(pool, (size_t)batches, sizeof *adder->counting);
    return nr_pool_check(context, pool);
}

double nr_most_cut_states(double accuracy, double overlap)
{
    return fmax(2, fmin(overlap, most_overlap) / accuracy) / accuracy;
}

static bool has_derivatives(const nr_cut_problem *problem)
{
    return problem->gradient || problem->rates;
}

/* The probability of a link's failure, as the task sees it. */
static double link_failure(const nr_cut_adder *adder, int32_t link)
{
    const nr_cut_pass *pass = adder->pass;
    return link == adder->task->search.failed
               ? 1
               : nr_model_chance(pass->problem->model, pass->network.links[link].slot).q;
}

/* The events of a link at one of its ends. Within the far side, that only one end is cut off has no
 * probability, but it follows some repairs. */
static void list_link_events(nr_cut_adder *adder, int32_t vertex, nr_arc arc, bool within)
{
    const nr_cut_pass *pass = adder->pass;
    const nr_cut_link *link = &pass->network.links[arc.link];
    int32_t first = link->origin >= 0 ? pass->problem->link_event[link->origin] : -1;
    int end = !nr_cut_end(&pass->network, arc);
    if (first < 0)
        return;
    double given = link->leads_to[end] ? link_failure(adder, arc.link) : 1;
    if (given > 0 && (!within || has_derivatives(pass->problem)))
        adder->events[adder->event_count++] = (cut_event){first + end,
                                                          vertex,
                                                          within ? arc.node : -1,
                                                          link->leads_to[end] ? link->slot : -1,
                                                          true,
                                                          1 / given,
                                                          0};
    if (within && end == 0)
        adder->events[adder->event_count++] =
            (cut_event){first + NR_BOTH_ENDS, vertex, arc.node, -1, false, 1, 0};
}

/* Lists the cut, the neighbours and the events of a far side, and gives the cut's probability. */
static double describe_far_side(nr_cut_adder *adder, const nr_bfs *members)
{
    const nr_cut_pass *pass = adder->pass;
    const nr_adjacency *adjacency = &pass->network.adjacency;
    nr_surround(&adder->flood, members, &adder->side);
    adder->event_count = 0;
    for (int32_t m = 0; pass->problem->events > 0 && m < members->count; m++) {
        int32_t vertex = members->queue[m];
        if (pass->vertex_event[vertex] < 0) /* then no link at it has events either */
            continue;
        adder->events[adder->event_count++] =
            (cut_event){pass->vertex_event[vertex], vertex, -1, -1, false, 1, 0};
        for (const nr_arc *arc = adjacency->arcs + adjacency->start[vertex];
             arc < adjacency->arcs + adjacency->start[vertex + 1]; arc++)
            list_link_events(adder, vertex, *arc, nr_bfs_has_seen(members, arc->node));
    }
    double probability = 1;
    for (int32_t i = 0; i < adder->side.cut_size; i++)
        probability *= link_failure(adder, adder->side.cut[i].link);
    return probability;
}

static bool holds_in_cut(const cut_event *event)
{
    return !event->is_only || event->other < 0;
}

/* Whether the event is given the failure of this slot, and so does not depend on it. */
static bool is_given_slot(const cut_event *event, int32_t slot)
{
    return event->slot >= 0 && event->slot == slot;
}

static int32_t failed_slot(const nr_cut_adder *adder)
{
    int32_t link = adder->task->search.failed;
    return link < 0 ? -1 : adder->pass->network.links[link].slot;
}

/* What the cut adds to the total. Without events, that is 1 if the far side holds a terminal. */
static double far_side_weight(const nr_cut_adder *adder)
{
    const nr_bfs *members = adder->side.members;
    double weight = 0;
    for (int32_t m = 0; adder->pass->problem->events == 0 && m < members->count && weight == 0; m++)
        weight = adder->pass->ranks[members->queue[m]] < INT32_MAX;
    for (const cut_event *event = adder->events; event < adder->events + adder->event_count;
         event++)
        if (holds_in_cut(event) && !is_given_slot(event, failed_slot(adder)))
            weight += adder->pass->problem->weights[event->index] * event->effect;
    return weight;
}

static const nr_cut_batch *tried_batch(const nr_cut_adder *adder, int32_t index)
{
    return &adder->pass->batches[(adder->first_batch + index) % adder->pass->batch_count];
}

/* Those of some states in which no terminal that ranks below `rank` is cut off, but in the far
 * side. */
static nr_state_set with_terminals_served(const nr_cut_adder *adder, const nr_cut_batch *batch,
                                          int32_t rank, nr_state_set states)
{
    for (int32_t i = 0;
         i < batch->lost_count && adder->pass->ranks[batch->lost_terminals[i]] < rank; i++)
        if (!nr_bfs_has_seen(adder->side.members, batch->lost_terminals[i]))
            states = nr_in_both(states, batch->states.vertices[batch->lost_terminals[i]].served);
    return states;
}

/* A cut is tried in more states the more it matters. Gives the number in which it counts. */
static double try_cut(nr_cut_adder *adder, double importance)
{
    const nr_cut_pass *pass = adder->pass;
    double wanted = fmin(importance * pass->accuracy, 1) *
                    nr_most_cut_states(pass->accuracy, adder->task->overlap),
           count = 0;
    if (pass->failure_sum < pass->accuracy)
        wanted = 1;
    adder->tried = (int32_t)fmin(ceil(wanted / NR_BACKGROUND_STATES), pass->batch_count);
    adder->first_batch = (int32_t)nr_random_below(&adder->random, (uint32_t)pass->batch_count);
    for (int32_t i = 0; i < adder->tried; i++) {
        const nr_cut_batch *batch = tried_batch(adder, i);
        nr_state_set states =
            with_terminals_served(adder, batch, adder->task->search.rank, nr_all_states());
        adder->counting[i] =
            nr_neighbours_served(&adder->flood, &batch->states, &adder->side, states);
        count += nr_count_states(adder->counting[i]);
    }
    return count;
}

/* The error is the binomial one. If no exception is met, two errors allow for three, unless so few
 * of the states hold any failure at all. */
static nr_cut_term with_share(const nr_cut_adder *adder, nr_cut_term term, double count)
{
    double states = fmax((double)adder->tried * NR_BACKGROUND_STATES, 1), share = count / states;
    double unmet = fmin(1.5 / states, adder->pass->failure_sum);
    term.share = share;
    double variance = fabs(share * (1 - share)), error = sqrt(variance / states + unmet * unmet);
    double all = (double)adder->pass->batch_count * NR_BACKGROUND_STATES;
    term.share_error = NR_MIN(error, sqrt((variance + unmet) / all));
    term.own_error = states < all ? error : 0;
    return term;
}

/* The states in which the repair that was just flooded ends an event, less those in which it starts
 * one: that just one end of a link is cut off. */
static int32_t states_ended(const nr_cut_adder *adder, const nr_background *batch,
                            const cut_event *event)
{
    nr_state_set own = adder->flood.reached[event->vertex];
    if (event->other < 0)
        return nr_count_states(own);
    nr_state_set other = adder->flood.reached[event->other];
    if (!event->is_only)
        return nr_count_states(nr_in_either(own, other));
    nr_state_set started = nr_without(other, own);
    started = event->slot < 0 ? started : nr_without(started, batch->works[event->slot]);
    return nr_has_state(started) ? -nr_count_states(started) : 0;
}

/* Without events, a repair must leave no terminal cut off. */
static int32_t states_mended(const nr_cut_adder *adder, const nr_cut_batch *batch,
                             nr_state_set states)
{
    const nr_bfs *members = adder->side.members;
    for (int32_t m = 0; m < members->count; m++)
        if (adder->pass->ranks[members->queue[m]] < INT32_MAX)
            states = nr_in_both(states, adder->flood.reached[members->queue[m]]);
    return nr_count_states(with_terminals_served(adder, batch, INT32_MAX, states));
}

/* The weight that the repair of one link of the cut serves, summed over the states that count. */
static double repair_link(nr_cut_adder *adder, nr_arc link, double rate)
{
    const nr_cut_problem *problem = adder->pass->problem;
    int32_t slot = adder->pass->network.links[link.link].slot;
    double served = 0;
    for (int32_t i = 0; i < adder->tried; i++) {
        const nr_cut_batch *batch = tried_batch(adder, i);
        nr_flood_far_side(&adder->flood, &batch->states, adder->side.members, link.node,
                          adder->counting[i]);
        if (problem->events == 0)
            served += states_mended(adder, batch, adder->counting[i]);
        for (cut_event *event = adder->events; event < adder->events + adder->event_count;
             event++) {
            double ended =
                is_given_slot(event, slot) ? 0 : states_ended(adder, &batch->states, event);
            served += problem->weights[event->index] * event->effect * ended;
            event->flux += rate * ended;
        }
    }
    return served;
}

static void add_derivatives(nr_cut_adder *adder, nr_cut_term term, double weight)
{
    const nr_cut_pass *pass = adder->pass;
    int32_t failed = adder->task->search.failed;
    double rates = 0, flux = 0;
    for (const nr_arc *link = adder->side.cut; link < adder->side.cut + adder->side.cut_size;
         link++) {
        int32_t slot = pass->network.links[link->link].slot;
        if (failed >= 0 ? link->link != failed
                        : slot < 0 || pass->is_sound[slot] || link_failure(adder, link->link) == 0)
            continue;
        double q = link_failure(adder, link->link),
               rate = pass->problem->rates ? pass->problem->rates[slot] / q : 0;
        double share = repair_link(adder, *link, rate) / (weight > 0 ? weight : 1);
        nr_cut_term own = with_share(adder, term, share);
        if (pass->problem->gradient)
            nr_cut_sums_add(&adder->sums, pass->first_slot + slot, &own, weight / q);
        rates += rate;
        flux += rate * share;
    }
    if (rates == 0)
        return;
    nr_cut_term whole = with_share(adder, term, flux / rates);
    nr_cut_sums_add(&adder->sums, NR_FREQUENCY_SUM, &whole, weight * rates);
    for (const cut_event *event = adder->events; event < adder->events + adder->event_count;
         event++) {
        nr_cut_term own = with_share(adder, term, event->flux / rates);
        if (holds_in_cut(event) || event->flux != 0)
            nr_cut_sums_add(&adder->sums, pass->first_frequency + event->index, &own,
                            event->effect * rates);
    }
}

/* An event that is given the failure of a sound link takes its value from that link's task. */
static void add_values(nr_cut_adder *adder, const nr_cut_term *term, double weight)
{
    const nr_cut_pass *pass = adder->pass;
    int32_t failed = failed_slot(adder);
    if (failed < 0)
        nr_cut_sums_add(&adder->sums, NR_TOTAL_SUM, term, weight);
    for (const cut_event *event = adder->events; event < adder->events + adder->event_count;
         event++)
        if (holds_in_cut(event) &&
            (failed >= 0 ? event->slot == failed : event->slot < 0 || !pass->is_sound[event->slot]))
            nr_cut_sums_add(&adder->sums, pass->first_event + event->index, term, event->effect);
}

void nr_cut_adder_begin(nr_cut_adder *adder, nr_cut_task *task, nr_random random)
{
    adder->task = task;
    adder->random = random;
    adder->listed = adder->counted = adder->heaviest = adder->part = 0;
}

void nr_cut_adder_add(nr_cut_adder *adder, const nr_far_side *side, double threshold)
{
    nr_cut_term term = {describe_far_side(adder, side->members), side->weight,
                        .survivor = side->survivor};
    double weight = far_side_weight(adder);
    if (term.probability == 0 || (weight == 0 && adder->event_count == 0))
        return;
    term = with_share(adder, term, try_cut(adder, term.probability * term.weight / threshold));
    adder->listed += term.probability * term.weight;
    adder->counted += term.probability * term.weight * term.share;
    adder->part += term.probability * term.share * weight;
    adder->heaviest = fmax(adder->heaviest, term.share > 0 ? weight : 0);
    add_values(adder, &term, weight);
    if (has_derivatives(adder->pass->problem))
        add_derivatives(adder, term, weight);
}

/* Even if the search found no cut of the task's own vertex, it may have missed one. A cut of no
 * probability around that vertex marks the sums that this is true of. */
void nr_cut_adder_end(nr_cut_adder *adder, nr_far_side_search *search)
{
    nr_cut_task *task = adder->task;
    nr_bfs_add(&search->search, task->search.inside[0], NR_BFS_START);
    describe_far_side(adder, &search->search);
    bool is_own = adder->pass->problem->events && task->search.failed < 0;
    double weight = is_own ? fmax(far_side_weight(adder), adder->heaviest) : adder->pass->weight;
    adder->tried = 0;
    add_values(adder, &(nr_cut_term){0}, weight);
    if (has_derivatives(adder->pass->problem))
        add_derivatives(adder, (nr_cut_term){0}, weight);
    nr_bfs_rewind(&search->search, 0);
    nr_cut_sums_end_task(&adder->sums, missed_cuts * search->threshold);
    task->heaviest = weight;
    task->part = adder->part;
    task->overlap = adder->listed > 0 ? 1 - adder->counted / adder->listed : 0;
}
