/* Selecting links or nodes by name or attribute, and leaving selected links out. */
#include "graph/assembly.h"

#include "core/number.h"

#include <math.h>
#include <string.h>

enum { LONGEST_ATTRIBUTE_NAME = 256 };

typedef struct attribute_test {
    const double *numbers;
    const nr_strings *texts;
    const char *value; /* NULL for any that is set */
    double number;     /* that the value stands for, or NaN */
} attribute_test;

static bool is_among_words(const char *text, const char *const *words)
{
    while (*words && !nr_same_word(text, strlen(text), *words))
        words++;
    return *words != NULL;
}

/* The readers take these words for 1 and 0 too. */
static double number_of_text(const char *text)
{
    double number = NAN;
    if (is_among_words(text, (const char *const[]){"true", "yes", NULL}))
        return 1;
    if (is_among_words(text, (const char *const[]){"false", "no", NULL}))
        return 0;
    return nr_parse_real(text, strlen(text), &number) ? number : NAN;
}

static bool passes_test(const attribute_test *test, int32_t index)
{
    static const char *const unset[] = {"n",    "f",   "off",  "na", "n/a", "#n/a", "<na>",
                                        "null", "nan", "none", "-",  "--",  "?",    NULL};
    const char *text = nr_text_at(test->texts, index);
    double number = test->numbers ? test->numbers[index] : NAN;
    if (!test->value)
        return fabs(number) > 0 ||
               (text && number_of_text(text) != 0 && !is_among_words(text, unset));
    if (!*test->value)
        return !text && isnan(number);
    return number == test->number ||
           (text && (nr_same_word(text, strlen(text), test->value) ||
                     (!isnan(test->number) && number_of_text(text) == test->number)));
}

static bool find_tested_attribute(const netrel_graph *graph, int32_t kind, const char *name,
                                  attribute_test *test)
{
    test->numbers = nr_graph_attribute(graph, kind, name);
    test->texts = nr_graph_texts(graph, kind, name);
    const nr_strings *labels = &nr_graph_part(graph, kind)->labels;
    if (!test->numbers && !test->texts && test->value && labels->count > 0 &&
        is_among_words(name, (const char *const[]){"label", "name", NULL}))
        test->texts = labels; /* where the readers put both of these columns */
    return test->numbers || test->texts;
}

/* The context's error says that nothing has this id or label, and stays if nothing more applies. */
static netrel_status parse_selector(netrel_context *context, const netrel_graph *graph,
                                    int32_t kind, const char *selector, attribute_test *test)
{
    const char *sign = strchr(selector, '=');
    *test = (attribute_test){.number = NAN};
    if (find_tested_attribute(graph, kind, selector, test))
        return NETREL_OK;
    if (!sign)
        return NETREL_ERROR_NOT_FOUND;
    char name[LONGEST_ATTRIBUTE_NAME + 2];
    snprintf(name, sizeof name, "%.*s", (int)(sign - selector), selector);
    test->value = sign + 1;
    test->number = number_of_text(test->value);
    if (find_tested_attribute(graph, kind, name, test))
        return NETREL_OK;
    return nr_refuse_attribute(context, graph, kind, name);
}

netrel_status netrel_graph_find_all(netrel_context *context, const netrel_graph *graph,
                                    int32_t kind, const char *name, int32_t *indices,
                                    int32_t length, int32_t *count)
{
    NR_NEED(context, graph && name && count);
    NR_TRY(nr_check_kind(context, kind));
    int32_t all = nr_graph_part(graph, kind)->count, found = 0;
    NR_TRY(nr_check_output(context, "indices", indices, length, all));
    if (all == 0) /* `indices` may then be NULL */
        return nr_fail(context, NETREL_ERROR_NOT_FOUND, "the network has no %ss",
                       nr_kind_word(kind));
    netrel_status status = netrel_graph_find(context, graph, kind, name, indices);
    if (status == NETREL_OK)
        *count = 1;
    if (status != NETREL_ERROR_NOT_FOUND)
        return status;
    attribute_test test;
    NR_TRY(parse_selector(context, graph, kind, name, &test));
    for (int32_t i = 0; i < all; i++)
        if (passes_test(&test, i))
            indices[found++] = i;
    if (found == 0)
        return nr_fail(context, NETREL_ERROR_NOT_FOUND, "the network has no %s with %s",
                       nr_kind_word(kind), name);
    *count = found;
    return NETREL_OK;
}

static netrel_status assemble_without(netrel_context *context, const int32_t *links, int32_t count,
                                      nr_assembly *work)
{
    const netrel_graph *graph = work->sources[0];
    bool *dropped = NR_NEW(&work->pool, bool, graph->links.count);
    NR_TRY(nr_assembly_start(context, work));
    for (int32_t i = 0; i < count; i++) {
        NR_TRY(nr_check_index(context, graph, NETREL_LINKS, links[i]));
        dropped[links[i]] = true;
    }
    for (int32_t i = 0; i < graph->links.count; i++)
        if (!dropped[i])
            nr_assembly_add_link(work, (nr_part_origin){graph, i}, graph->from[i], graph->to[i]);
    return nr_assembly_build(context, work);
}

netrel_status netrel_graph_drop_links(netrel_context *context, const netrel_graph *graph,
                                      const int32_t *links, int32_t length, netrel_graph **result)
{
    NR_NEED(context, graph && result);
    NR_TRY(nr_check_input(context, "links", links, length, length));
    nr_assembly work = {.pool = nr_pool_make(context), .sources = {graph}};
    return nr_assembly_finish(assemble_without(context, links, length, &work), &work, result);
}
