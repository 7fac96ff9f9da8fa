/* The fuzzers' starting inputs, and those that once found a fault, without a fuzzer. */
#include "reading.h"

#include "../fuzz/round_trip.h"
#include "command.h"

#include <dirent.h>

#define INPUTS NETREL_SOURCE "/tests/fuzz/inputs"

static void for_each_input(void (*visit)(const char *name, char *text))
{
    DIR *folder = opendir(INPUTS);
    int32_t count = 0;
    expect(folder);
    for (const struct dirent *entry; (entry = readdir(folder));) {
        char path[1024], text[SKETCH_SIZE];
        if (*entry->d_name == '.' || strstr(entry->d_name, ".table"))
            continue;
        snprintf(path, sizeof path, INPUTS "/%s", entry->d_name);
        snprintf(text, sizeof text, "%s", file_text(path));
        describe_case("%s", entry->d_name);
        visit(entry->d_name, text);
        count++;
    }
    closedir(folder);
    expect(count >= 19);
}

/* Inputs named whole* are in formats that mark their end. */
static void cut_everywhere(const char *name, char *text)
{
    size_t size = strlen(text);
    for (size_t cut = 0; cut <= size; cut++) {
        netrel_graph *graph = NULL;
        describe_case("%s cut at %zu", name, cut);
        netrel_status status = netrel_graph_parse(ctx, "f", text, cut, NETREL_FORMAT_AUTO, &graph);
        expect(status == NETREL_OK || status == NETREL_ERROR_FORMAT);
        if (strncmp(name, "whole", 5) == 0 && cut > 24)
            expect((status == NETREL_OK) == (cut + 1 >= size));
        if (status == NETREL_OK)
            expect(reads_back_unchanged(ctx, graph, NETREL_FORMAT_CSV) &&
                   reads_back_unchanged(ctx, graph, NETREL_FORMAT_GRAPHML));
        netrel_graph_free(graph);
    }
}

START_TEST(a_cut_off_file_is_refused_or_reads_back)
{
    for_each_input(cut_everywhere);
}
END_TEST

static netrel_status parse_text(netrel_context *own, void *text)
{
    netrel_graph *graph = NULL;
    netrel_status status =
        netrel_graph_parse(own, NULL, text, strlen(text), NETREL_FORMAT_AUTO, &graph);
    netrel_graph_free(graph);
    return status;
}

static void fail_each_allocation(const char *name, char *text)
{
    (void)name;
    expect_survives_allocation_failures(parse_text, text);
}

START_TEST(every_reader_survives_allocation_failures)
{
    for_each_input(fail_each_allocation);
}
END_TEST

TESTS(a_cut_off_file_is_refused_or_reads_back, every_reader_survives_allocation_failures)
