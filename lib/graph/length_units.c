/* The units of length, and which of them an attribute is in. */
#include "graph/graph.h"

#include "core/number.h"

#include <netrel/io.h>

#include <string.h>

static const struct length_unit {
    double metres;
    const char *spellings[6]; /* the symbol first */
} length_units[] = {
    {1000, {"km", "kilometre", "kilometres", "kilometer", "kilometers"}},
    {1, {"m", "metre", "metres", "meter", "meters"}},
    {1609.344, {"mi", "mile", "miles"}},
    {0.3048, {"ft", "foot", "feet"}},
};

static const struct length_unit *find_length_unit(const char *word, size_t length)
{
    for (size_t i = 0; i < NR_COUNT(length_units); i++)
        for (const char *const *spelling = length_units[i].spellings; *spelling; spelling++)
            if (nr_same_word(word, length, *spelling))
                return &length_units[i];
    return NULL;
}

double netrel_unit_metres(const char *unit)
{
    const struct length_unit *found = unit ? find_length_unit(unit, strlen(unit)) : NULL;
    return found ? found->metres : 0;
}

static bool is_ascii_letter(char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

const char *nr_unit_in_name(const char *name)
{
    static const char *const stems[] = {"", "length", "len", "distance", "dist"};
    size_t end = strlen(name);
    while (end > 0 && strchr(" )]", name[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && is_ascii_letter(name[start - 1]))
        start--;
    if (strpbrk(name, "/0123456789")) /* as in "faults/km" and "length (100 m)" */
        return NULL;
    for (size_t i = 0; i < NR_COUNT(stems); i++) {
        size_t stem = strlen(stems[i]);
        const struct length_unit *unit =
            stem < end - start && nr_same_word(name + start, stem, stems[i])
                ? find_length_unit(name + start + stem, end - start - stem)
                : NULL;
        if (unit)
            return unit->spellings[0];
    }
    return NULL;
}

const char *netrel_graph_length_unit(const netrel_graph *graph, const char *attribute)
{
    if (!graph || !attribute || !nr_graph_attribute(graph, NETREL_LINKS, attribute))
        return NULL;
    return nr_same_word(attribute, strlen(attribute), "length") ? graph->length_unit
                                                                : nr_unit_in_name(attribute);
}
