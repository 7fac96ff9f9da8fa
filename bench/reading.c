/* Reading takes linear time and memory: each format at 100,000 links and at a million. */
#include "harness/harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FEW_LINKS = 100000, MANY_LINKS = 1000000, LONGEST_ROW = 128 };

/* A format as pieces of text: N stands for a node or the number of them, A and B for the ends of a
 * link, L for a link or the number of them, and Q for a probability. */
static const struct layout {
    const char *name, *head, *node, *middle, *link, *tail;
} layouts[] = {
    {"edge list", "", "", "", "A B\n", ""},
    {"CSV", "id,from,to,q\n", "", "", "eL,nA,nB,Q\n", ""},
    {"GML", "graph [\n", "node [ id N ]\n", "", "edge [ source A target B q Q ]\n", "]\n"},
    {"GraphML", "<graphml><graph edgedefault='directed'>\n", "<node id='N'/>\n", "",
     "<edge source='A' target='B'><data key='q'>Q</data></edge>\n", "</graph></graphml>\n"},
    {"JSON", "{\"nodes\": [", "{\"id\": N},", "], \"links\": [",
     "{\"source\": A, \"target\": B, \"q\": Q},", "]}"},
    {"MATPOWER", "mpc.bus = [\n", "N 1 0 0;\n", "];\nmpc.branch = [\n",
     "A B Q Q 0 100 0 0 0 0 1;\n", "];\n"},
    {"EPANET", "[junctions]\n", "N 10\n", "[pipes]\n", "L A B 100 8\n", "[end]\n"},
    {"TNTP", "<number of links> L\n", "", "", "A B 100 Q ;\n", ""},
    {"SNDlib", "nodes (\n", "N ( 1 2 )\n", ")\nlinks (\n", "eL ( A B ) 0 0 0 Q ( )\n", ")\n"},
    {"DOT", "graph {\n", "", "", "A -- B [q=Q];\n", "}\n"},
    {"DIMACS", "p sp N L\n", "", "", "a A B 7\n", ""},
};

typedef struct sample {
    netrel_context *context;
    char *text;
    size_t size, held, peak;
} sample;

static void put_piece(sample *made, const char *piece, const int numbers[4])
{
    static const char marks[] = "NLAB";
    for (; *piece; piece++) {
        const char *mark = strchr(marks, *piece);
        char *out = made->text + made->size;
        int length = mark            ? sprintf(out, "%d", numbers[mark - marks])
                     : *piece == 'Q' ? sprintf(out, "0.%04d", numbers[1] % 9973)
                                     : 1;
        if (!mark && *piece != 'Q')
            *out = *piece;
        made->size += (size_t)length;
    }
}

/* Half as many nodes as links, with ends scattered so that no cache helps. */
static void write_sample(const struct layout *layout, int links, sample *made)
{
    int nodes = links / 2;
    made->text = must_alloc((size_t)links, LONGEST_ROW);
    put_piece(made, layout->head, (int[4]){nodes, links});
    for (int node = 1; node <= nodes; node++)
        put_piece(made, layout->node, (int[4]){node});
    put_piece(made, layout->middle, (int[4]){0});
    for (int64_t link = 1; link <= links; link++)
        put_piece(made, layout->link,
                  (int[4]){0, (int)link, (int)(link * 7919 % nodes) + 1,
                           (int)(link * link % (nodes - 3)) + 1});
    put_piece(made, layout->tail, (int[4]){0});
}

static void *allocate_counted(void *user, uint64_t bytes)
{
    sample *made = user;
    max_align_t *block = malloc(sizeof *block + bytes);
    if (!block)
        return NULL;
    memcpy(block, &bytes, sizeof bytes);
    made->held += bytes;
    made->peak = made->held > made->peak ? made->held : made->peak;
    return block + 1;
}

static void release_counted(void *user, void *memory)
{
    uint64_t bytes = 0;
    memcpy(&bytes, (max_align_t *)memory - 1, sizeof bytes);
    ((sample *)user)->held -= bytes;
    free((max_align_t *)memory - 1);
}

static void read_sample(void *argument)
{
    const sample *made = argument;
    netrel_graph *graph = NULL;
    netrel_status status =
        netrel_graph_parse(made->context, NULL, made->text, made->size, NETREL_FORMAT_AUTO, &graph);
    if (status != NETREL_OK) /* again, for the harness to show why */
        must(netrel_graph_parse(ctx, NULL, made->text, made->size, NETREL_FORMAT_AUTO, &graph));
    netrel_graph_free(graph);
}

static void measure(const struct layout *layout, int links, double *nanoseconds, double *bytes)
{
    sample made = {0};
    netrel_allocator allocator = {sizeof allocator, allocate_counted, release_counted, &made};
    must(netrel_context_new(&allocator, &made.context));
    write_sample(layout, links, &made);
    *nanoseconds = 1e9 * time_call(read_sample, &made, 0.3) / links;
    *bytes = (double)made.peak / links;
    netrel_context_free(made.context);
    free(made.text);
}

void run_benchmark(void)
{
    print_heading("Reading: time a link at a million links, over that at 100,000");
    for (int32_t i = 0; i < LENGTH(layouts); i++) {
        double time[2], memory[2];
        if (!is_wanted(layouts[i].name))
            continue;
        measure(&layouts[i], FEW_LINKS, &time[0], &memory[0]);
        measure(&layouts[i], MANY_LINKS, &time[1], &memory[1]);
        print_ratio(layouts[i].name, time[1] / time[0], 0,
                    "%.0f and %.0f ns a link; peak %.0f and %.0f bytes a link", time[0], time[1],
                    memory[0], memory[1]);
    }
}
