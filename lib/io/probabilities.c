/* Probabilities from attributes: given ones, mean times, outage rates and lengths. */
#include "io/backup.h"

#include "core/number.h"
#include "io/builder/headings.h"

#include <netrel/io.h>

#include <inttypes.h>
#include <math.h>

enum { HOURS_A_YEAR = 8760, MOST_OPERANDS = 3 };

static const struct formula_entry {
    int32_t count;
    bool repairs;
    const char *operands[MOST_OPERANDS];
} formula_table[] = {
    [NETREL_FORMULA_P] = {1, false, {"p"}},
    [NETREL_FORMULA_Q] = {1, false, {"q"}},
    [NETREL_FORMULA_MTBF] = {2, true, {"the mean up time", "the mean repair time"}},
    [NETREL_FORMULA_OUTAGES] = {2, true, {"the outage rate", "the outage duration"}},
    [NETREL_FORMULA_LENGTH] = {2, false, {"the length", "the failure rate"}},
    [NETREL_FORMULA_OUTAGES_BY_LENGTH] = {3,
                                          true,
                                          {"the length", "the outage rate", "the outage duration"}},
};

typedef struct derivation {
    netrel_context *context;
    netrel_graph *graph;
    int32_t kind, formula, size;
    const char *const *names;
    const double *factors;
    double *operands;          /* `size` values of each */
    const double *complements; /* of a first operand that is p or q itself, else NULL */
    /* Of the `count` components that have all their operands. */
    int32_t count, *indices;
    double *p, *q;
    double *mtbf, *mttr; /* of every component */
} derivation;

/* A column is also known by the heading that it had in its file: "p", or "uptime (%)". */
static netrel_status fetch_operand(derivation *job, const char *name, bool plain, double *values)
{
    const nr_part *part = nr_graph_part(job->graph, job->kind);
    nr_column meaning = {.name = name};
    nr_heading_describe(nr_span_of(name), job->kind, &meaning);
    bool known = nr_graph_attribute(job->graph, job->kind, name) != NULL,
         works = meaning.role == NR_ROLE_P;
    if (!known && nr_column_is_p_or_q(&meaning) && nr_has_any_probability(part)) {
        memcpy(values, works ? part->p : part->q, (size_t)job->size * sizeof *values);
        job->complements = !plain ? NULL : works ? part->q : part->p;
        return NETREL_OK;
    }
    char bare[NR_MAX_HEADING + 1];
    nr_span stem = nr_heading_without_percent(nr_span_of(name));
    snprintf(bare, sizeof bare, "%.*s", (int)NR_MIN(stem.length, NR_MAX_HEADING), stem.at);
    return netrel_graph_get_attribute(job->context, job->graph, job->kind,
                                      !known && meaning.percent ? bare : name, values, job->size);
}

static netrel_status gather_operand(derivation *job, int32_t i)
{
    const char *name = job->names ? job->names[i] : NULL;
    double factor = job->factors ? job->factors[i] : 1,
           *values = job->operands + (size_t)i * (size_t)job->size;
    if (!(factor >= 0))
        return nr_fail(job->context, NETREL_ERROR_ARGUMENT, "%s cannot be %s",
                       formula_table[job->formula].operands[i], NR_REAL(factor));
    if (name)
        NR_TRY(fetch_operand(job, name, factor == 1, values));
    for (int32_t at = 0; at < job->size; at++)
        values[at] = name ? values[at] * factor : factor;
    return NETREL_OK;
}

static void derive_from_times(derivation *job, int32_t index, double up, double down)
{
    job->mtbf[index] = up;
    job->mttr[index] = down;
    job->p[job->count] = 1 / (1 + down / up);
    job->q[job->count] = 1 / (1 + up / down);
}

static void evaluate_formula(derivation *job, int32_t index, const double *x)
{
    double *p = &job->p[job->count], *q = &job->q[job->count];
    if (job->formula <= NETREL_FORMULA_Q) {
        *(job->formula == NETREL_FORMULA_P ? p : q) = x[0];
        *(job->formula == NETREL_FORMULA_P ? q : p) =
            job->complements ? job->complements[index] : nr_complement(x[0]);
    } else if (job->formula == NETREL_FORMULA_LENGTH) {
        *p = exp(-x[0] * x[1]);
        *q = -expm1(-x[0] * x[1]);
    } else if (job->formula == NETREL_FORMULA_MTBF) {
        derive_from_times(job, index, x[0], x[1]);
    } else if (job->formula == NETREL_FORMULA_OUTAGES) {
        derive_from_times(job, index, HOURS_A_YEAR / x[0], x[1]);
    } else {
        derive_from_times(job, index, HOURS_A_YEAR / (x[0] * x[1]), x[2]);
    }
}

static netrel_status derive_one(derivation *job, int32_t index)
{
    const struct formula_entry *entry = &formula_table[job->formula];
    const char *word = nr_kind_word(job->kind),
               *name = netrel_graph_name(job->graph, job->kind, index);
    double x[MOST_OPERANDS] = {0};
    for (int32_t i = 0; i < entry->count; i++) {
        x[i] = job->operands[(size_t)i * (size_t)job->size + (size_t)index];
        if (isnan(x[i]))
            return NETREL_OK;
        if (x[i] < 0 || (job->formula <= NETREL_FORMULA_Q && x[i] > 1))
            return nr_fail(job->context, NETREL_ERROR_ARGUMENT, "%s %s: %s is %s; it must %s", word,
                           name, entry->operands[i], NR_REAL(x[i]),
                           job->formula <= NETREL_FORMULA_Q ? "lie between 0 and 1"
                                                            : "not be negative");
        x[i] = fabs(x[i]); /* no negative zero */
    }
    evaluate_formula(job, index, x);
    if (isnan(job->p[job->count]))
        return nr_fail(job->context, NETREL_ERROR_ARGUMENT,
                       "%s %s: %s is %s and %s is %s, which give no probability", word, name,
                       entry->operands[0], NR_REAL(x[0]), entry->operands[1], NR_REAL(x[1]));
    job->indices[job->count++] = index;
    return NETREL_OK;
}

static double *old_attribute_or_missing(const derivation *job, nr_pool *pool, const char *name)
{
    const double *old = nr_graph_attribute(job->graph, job->kind, name);
    double *values = NR_RAW(pool, double, job->size);
    for (int32_t i = 0; values && i < job->size; i++)
        values[i] = old ? old[i] : NAN;
    return values;
}

static netrel_status store_derivation(const derivation *job)
{
    if (formula_table[job->formula].repairs) {
        NR_TRY(netrel_graph_set_attribute(job->context, job->graph, job->kind, "mtbf", job->mtbf,
                                          job->size));
        NR_TRY(netrel_graph_set_attribute(job->context, job->graph, job->kind, "mttr", job->mttr,
                                          job->size));
    }
    NR_TRY(netrel_graph_set_probabilities(job->context, job->graph, job->kind, job->indices, job->p,
                                          job->q, job->count));
    if (job->count < job->size)
        nr_warn(job->context,
                "%ss that lack a value to derive their probability from: %" PRId32 " of %" PRId32,
                nr_kind_word(job->kind), job->size - job->count, job->size);
    return NETREL_OK;
}

static netrel_status run_derivation(derivation *job, nr_pool *pool)
{
    int32_t operands = formula_table[job->formula].count;
    job->operands = NR_RAW(pool, double, (size_t)operands *(size_t)job->size);
    job->indices = NR_RAW(pool, int32_t, job->size);
    job->p = NR_RAW(pool, double, job->size);
    job->q = NR_RAW(pool, double, job->size);
    job->mtbf = old_attribute_or_missing(job, pool, "mtbf");
    job->mttr = old_attribute_or_missing(job, pool, "mttr");
    nr_part saved;
    NR_TRY(nr_values_save(job->context, pool, nr_graph_part(job->graph, job->kind), &saved));
    for (int32_t i = 0; i < operands; i++)
        NR_TRY(gather_operand(job, i));
    for (int32_t i = 0; i < job->size; i++)
        NR_TRY(derive_one(job, i));
    netrel_status status = store_derivation(job);
    if (status != NETREL_OK)
        nr_values_restore(job->graph, job->kind, &saved);
    return status;
}

netrel_status netrel_graph_derive_probabilities(netrel_context *context, netrel_graph *graph,
                                                int32_t kind, int32_t formula,
                                                const char *const *attributes,
                                                const double *factors, int32_t length)
{
    static const char *const mean_times[] = {"mtbf", "mttr"};
    NR_NEED(context, graph && (attributes || factors || length == 0));
    NR_TRY(nr_check_kind(context, kind));
    if (formula < 0 || formula >= (int32_t)NR_COUNT(formula_table))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "%" PRId32 " is no formula", formula);
    NR_TRY(nr_check_input(context, "operands", graph, length, formula_table[formula].count));
    if (formula == NETREL_FORMULA_AUTO) {
        if (nr_has_any_probability(nr_graph_part(graph, kind)) ||
            !nr_graph_attribute(graph, kind, "mtbf") || !nr_graph_attribute(graph, kind, "mttr"))
            return NETREL_OK;
        nr_warn(context, "the probabilities of %ss come from mtbf and mttr", nr_kind_word(kind));
        formula = NETREL_FORMULA_MTBF;
        attributes = mean_times;
        factors = NULL;
    }
    derivation job = {context,
                      graph,
                      kind,
                      formula,
                      nr_graph_part(graph, kind)->count,
                      .names = attributes,
                      .factors = factors};
    nr_pool pool = nr_pool_make(context);
    netrel_status status = run_derivation(&job, &pool);
    nr_pool_release(&pool);
    return status;
}
