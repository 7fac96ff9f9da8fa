#include "design/task.h"

#include "bdd/layers.h"
#include "design/value.h"

#include <math.h>

static const double default_search_seconds = 5;
static const double compiling_share = 0.8; /* of which the evaluator keeps a part back */
static const double pacing_share =
    0.6; /* of the time that is left, for the rounds of a heuristic */
static const double bytes_a_term_part = 110; /* a model and three gradients, for each component */
static const double seconds_between_polls = 0.002;

static netrel_status model_term(nr_task *task, int32_t term, nr_model *model)
{
    const netrel_design *design = task->design;
    netrel_criterion criterion = design->criterion;
    if (design->pair_count > 0)
        criterion.terminals = (nr_node_list){design->pairs + 2 * (size_t)term, 2};
    NR_TRY(nr_model_by_probability(task->context, &task->pool, design->graph, &criterion, model));
    return nr_model_keep_level(task->context, design->level, model);
}

/* Once a term has proved too hard for a diagram, no time goes into those of the rest. */
static netrel_status prepare_term(nr_task *task, int32_t index, double seconds)
{
    netrel_context *context = task->context;
    nr_term *term = &task->terms[index];
    nr_model model;
    NR_TRY(model_term(task, index, &model));
    context->run = task->asked;
    if (task->asked.method == NETREL_METHOD_AUTO)
        context->run.time_limit = fmax(compiling_share * seconds, nr_elapsed(context) + 1e-3);
    if (!task->exact)
        context->run.method = NETREL_METHOD_CRUDE;
    NR_TRY(nr_evaluator_init(context, &task->pool, &model, &term->evaluator));
    const nr_diagram *diagram = term->evaluator.diagram;
    task->exact = task->exact && diagram;
    task->diagram_nodes += diagram ? (double)diagram->nodes : 0;
    bool automatic = task->asked.method == NETREL_METHOD_AUTO;
    term->for_values = (nr_habit){automatic ? NETREL_METHOD_CRUDE : task->asked.method,
                                  task->asked.samples, automatic};
    term->for_slopes = term->for_values;
    return NETREL_OK;
}

static netrel_status prepare_offers(nr_task *task)
{
    task->cost = NR_RAW(&task->pool, double, task->slots);
    task->raised = NR_RAW(&task->pool, nr_chance, task->slots);
    task->p = NR_RAW(&task->pool, double, task->slots);
    task->q = NR_RAW(&task->pool, double, task->slots);
    NR_TRY(nr_pool_check(task->context, &task->pool));
    double total = 0;
    for (int32_t slot = 0; slot < task->slots; slot++) {
        nr_offer offer = task->design->offers[task->model->component[slot]];
        nr_chance plain = nr_model_chance(task->model, slot);
        bool gains = offer.chance.p > 0 && nr_rise(plain, offer.chance) > 0;
        task->cost[slot] = gains ? offer.cost : NAN;
        task->raised[slot] = gains ? offer.chance : plain;
        total += gains ? offer.cost : 0;
    }
    if (total > DBL_MAX / 4)
        return nr_fail(task->context, NETREL_ERROR_ARGUMENT, "the costs are too large to add up");
    task->currency = nr_currency_adopt(task->cost, task->slots);
    return NETREL_OK;
}

/* The default limit leaves a long compile that was asked for its time, and a caller's stop rule for
 * sampling its samples. */
static double call_limit(const nr_task *task)
{
    if (task->asked.time_limit > 0)
        return task->asked.time_limit;
    if (!task->exact && (task->asked.samples > 0 || task->asked.rel_error > 0))
        return INFINITY;
    bool automatic = task->asked.method == NETREL_METHOD_AUTO;
    return default_search_seconds + (automatic ? 0 : nr_elapsed(task->context));
}

netrel_status nr_task_init(netrel_context *context, const netrel_design *design, nr_task *task)
{
    *task = (nr_task){.context = context,
                      .pool = nr_pool_make(context),
                      .design = design,
                      .term_count = NR_MAX(design->pair_count, 1),
                      .exact = true,
                      .asked = context->run};
    double parts = (task->term_count - 1.0) * netrel_graph_count(design->graph, NETREL_BOTH);
    NR_TRY(nr_check_memory(context, "the table of gradients by pair", parts * bytes_a_term_part));
    task->terms = NR_NEW(&task->pool, nr_term, task->term_count);
    NR_TRY(nr_pool_check(context, &task->pool));
    double seconds = task->asked.time_limit > 0 ? task->asked.time_limit : default_search_seconds;
    for (int32_t term = 0; term < task->term_count; term++)
        NR_TRY(prepare_term(task, term, seconds));
    task->model = &task->terms[0].evaluator.model;
    task->slots = task->model->slots;
    task->limit = call_limit(task);
    return prepare_offers(task);
}

void nr_task_note_cancel(nr_task *task)
{
    if (!task->context->cancelled)
        return;
    task->context->cancelled = false;
    task->context->progress = NULL;
    task->cancelled = true;
}

bool nr_task_is_late(nr_task *task, double share)
{
    double now = nr_elapsed(task->context);
    if (now >= task->next_poll) {
        task->next_poll = now + seconds_between_polls;
        nr_poll(task->context, "searching for a plan", now / task->limit);
        nr_task_note_cancel(task);
    }
    return task->cancelled || task->status != NETREL_OK ||
           now >= task->start + share * (task->end - task->start);
}

double nr_task_pace(nr_task *task, double began, double picks)
{
    bool late = nr_task_is_late(task, 1);
    double now = nr_elapsed(task->context);
    double rounds = late ? 1 : fmax(pacing_share * (task->end - now) / (now - began), 1);
    if (picks <= rounds)
        return 1;
    task->stopped = NETREL_STOP_TIME;
    return ceil(picks / rounds);
}

bool nr_task_keep(nr_task *task, netrel_status status)
{
    if (task->status == NETREL_OK)
        task->status = status;
    return task->status == NETREL_OK;
}
