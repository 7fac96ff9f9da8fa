/* What the tests of the readers share: a graph as one line of text, and tables of cases. */
#ifndef TESTS_IO_READING_H
#define TESTS_IO_READING_H

#include "support.h"

#include "graph/graph.h"

#include <math.h>
#include <string.h>

enum { SKETCH_SIZE = 4096 };

/* Appends to a sketch. */
#define DRAW(text, ...) snprintf((text) + strlen(text), SKETCH_SIZE - strlen(text), __VA_ARGS__)

static inline void draw_values(char *text, const netrel_graph *graph, int32_t kind, int32_t index)
{
    const nr_part *part = nr_graph_part(graph, kind);
    if (netrel_graph_label(graph, kind, index))
        DRAW(text, " '%s'", netrel_graph_label(graph, kind, index));
    if (nr_has_probability(part, index))
        DRAW(text, " q=%.15g", part->q[index]);
    for (int32_t i = 0; i < part->attribute_count; i++)
        if (!isnan(part->attributes[i].values[index]))
            DRAW(text, " %s=%.15g", part->attributes[i].name, part->attributes[i].values[index]);
}

/* Such as "a 'Oslo', b | a-b q=0.1, L2:b>a". A link's name shows unless it is its position. */
static inline const char *sketch(const netrel_graph *graph)
{
    static char text[SKETCH_SIZE];
    *text = '\0';
    for (int32_t i = 0; i < graph->nodes.count; i++) {
        DRAW(text, "%s%s", i ? ", " : "", netrel_graph_name(graph, NETREL_NODES, i));
        draw_values(text, graph, NETREL_NODES, i);
    }
    DRAW(text, " |");
    for (int32_t i = 0; i < graph->links.count; i++) {
        char position[16];
        snprintf(position, sizeof position, "%d", (int)i + 1);
        const char *name = netrel_graph_name(graph, NETREL_LINKS, i);
        bool named = strcmp(name, position) != 0;
        DRAW(text, "%s %s%s%s%c%s", i ? "," : "", named ? name : "", named ? ":" : "",
             netrel_graph_name(graph, NETREL_NODES, graph->from[i]), graph->one_way[i] ? '>' : '-',
             netrel_graph_name(graph, NETREL_NODES, graph->to[i]));
        draw_values(text, graph, NETREL_LINKS, i);
    }
    return text;
}

static inline void expect_sketch(const netrel_graph *graph, const char *want)
{
    if (strcmp(sketch(graph), want) != 0)
        fail_at(__FILE__, __LINE__, "\n got: %s\nwant: %s", sketch(graph), want);
}

/* Some warning holds the words; with NULL, there is none. Clears the warnings. */
static inline void expect_warning(const char *words)
{
    bool found = false;
    for (int32_t i = 0; netrel_context_warning(ctx, i); i++)
        found |= !words || strstr(netrel_context_warning(ctx, i), words);
    if (found != (words != NULL))
        fail_at(__FILE__, __LINE__, "wanted the warning \"%s\", but the first is \"%s\"",
                words ? words : "",
                netrel_context_warning(ctx, 0) ? netrel_context_warning(ctx, 0) : "");
    netrel_context_clear_warnings(ctx);
}

static inline netrel_status parse_as(const char *text, int32_t format, netrel_graph **graph)
{
    netrel_context_clear_warnings(ctx);
    return netrel_graph_parse(ctx, "f", text, strlen(text), format, graph);
}

static inline netrel_graph *parsed(const char *text)
{
    netrel_graph *graph = NULL;
    expect_ok(parse_as(text, NETREL_FORMAT_AUTO, &graph));
    return graph;
}

typedef struct reading {
    const char *text, *sketch, *warning;
} reading;

typedef struct refusal {
    const char *text, *words;
} refusal;

/* Each text reads the same by its content and with its format named. */
static inline void expect_readings(int32_t format, const reading *cases, int32_t count)
{
    for (int32_t i = 0; i < 2 * count; i++) {
        netrel_graph *graph = NULL;
        describe_case("%s", cases[i / 2].text);
        expect_ok(parse_as(cases[i / 2].text, i % 2 ? format : NETREL_FORMAT_AUTO, &graph));
        expect_sketch(graph, cases[i / 2].sketch);
        expect_warning(cases[i / 2].warning);
        netrel_graph_free(graph);
    }
}

static inline void expect_refusals(int32_t format, const refusal *cases, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        netrel_graph *graph = NULL;
        describe_case("%s", cases[i].text);
        expect_error(parse_as(cases[i].text, format, &graph), NETREL_ERROR_FORMAT, cases[i].words);
        expect(!graph);
    }
}

#define READS(format, ...)                                                                         \
    static const reading readings[] = {__VA_ARGS__};                                               \
    expect_readings(format, readings, LENGTH(readings))

#define REFUSES(format, ...)                                                                       \
    static const refusal refusals[] = {__VA_ARGS__};                                               \
    expect_refusals(format, refusals, LENGTH(refusals))

#endif
