#include "io/formats/writer.h"

#include "core/number.h"
#include "io/builder/headings.h"
#include "io/table/table.h"

#include <math.h>

enum { WRITTEN_BETWEEN_POLLS = 1 << 12 };

const char *nr_property_text(nr_writer *writer, int32_t kind, const nr_property *property,
                             int32_t index)
{
    if (property->type == NR_PROPERTY_LABEL)
        return netrel_graph_label(writer->graph, kind, index);
    if (property->type == NR_PROPERTY_ONE_WAY)
        return kind == NETREL_LINKS && writer->graph->one_way[index] ? "true" : NULL;
    double value = property->values ? property->values[index] : NAN;
    return isnan(value) ? NULL : nr_format_real(value, writer->number);
}

netrel_status nr_write_each(nr_writer *writer, const nr_properties *properties,
                            void (*write_one)(nr_writer *, const nr_properties *, int32_t))
{
    int32_t count = nr_graph_part(writer->graph, properties->kind)->count;
    for (int32_t i = 0; i < count && !writer->pool->failed; i++) {
        if ((i + 1) % WRITTEN_BETWEEN_POLLS == 0)
            NR_TRY(nr_checkpoint(&writer->context->call, "writing", (double)i / count));
        write_one(writer, properties, i);
    }
    return nr_pool_check(writer->context, writer->pool);
}

/* An attribute named "p", "id" or "from" would read back as something else. */
static const char *writable_attribute_name(nr_writer *writer, const char *name)
{
    nr_column meaning = {.name = name};
    nr_heading_describe(nr_span_of(name), NETREL_LINKS, &meaning);
    if ((meaning.role == NR_ROLE_NUMBER || meaning.role == NR_ROLE_TYPE) && !meaning.percent &&
        !nr_span_among(NR_KEY(nr_span_of(name)), "from|to|" NR_TABLE_ELEMENT) && *name)
        return name;
    nr_buffer renamed = {.pool = writer->pool};
    nr_buffer_print(&renamed, "attribute_");
    for (const char *at = name; *at; at++)
        nr_buffer_add(&renamed, *at == '%' ? "pct" : at, *at == '%' ? 3 : 1);
    if (writer->pool->failed)
        return name;
    nr_warn(writer->context, "the attribute \"%s\" is written as \"%s\"", name, renamed.text);
    return renamed.text;
}

static void add_property_if_used(nr_writer *writer, nr_properties *properties, nr_property property)
{
    int32_t count = nr_graph_part(writer->graph, properties->kind)->count, i = 0;
    while (i < count && !nr_property_text(writer, properties->kind, &property, i))
        i++;
    if (i < count)
        properties->items[properties->count++] = property;
}

static netrel_status list_properties(nr_writer *writer, int32_t kind, nr_properties *properties)
{
    const nr_part *part = nr_graph_part(writer->graph, kind);
    *properties =
        (nr_properties){kind, 0, NR_RAW(writer->pool, nr_property, part->attribute_count + 4)};
    if (!properties->items)
        return nr_out_of_memory(writer->context);
    add_property_if_used(writer, properties, (nr_property){"label", NR_PROPERTY_LABEL, NULL});
    add_property_if_used(writer, properties, (nr_property){"one_way", NR_PROPERTY_ONE_WAY, NULL});
    add_property_if_used(writer, properties, (nr_property){"p", NR_PROPERTY_NUMBER, part->p});
    add_property_if_used(writer, properties, (nr_property){"q", NR_PROPERTY_NUMBER, part->q});
    for (int32_t i = 0; i < part->attribute_count; i++) {
        const char *name = writable_attribute_name(writer, part->attributes[i].name);
        add_property_if_used(writer, properties,
                             (nr_property){name, NR_PROPERTY_NUMBER, part->attributes[i].values});
    }
    return nr_pool_check(writer->context, writer->pool);
}

/* Tabs and \n read back; other line ends and the byte-order mark would not. */
static bool holds_control_character(const char *text)
{
    static const char *const unstable[] = {"\xC2\x85", "\xE2\x80\xA8", "\xE2\x80\xA9",
                                           "\xEF\xBB\xBF"};
    for (const char *at = text; at && *at; at++) {
        if ((unsigned char)*at < ' ' && *at != '\t' && *at != '\n')
            return true;
        for (size_t i = 0; (unsigned char)*at >= 0xC2 && i < NR_COUNT(unstable); i++)
            if (nr_starts_with(at, unstable[i]))
                return true;
    }
    return false;
}

static netrel_status check_writable_names(const nr_writer *writer, int32_t kind)
{
    for (int32_t i = 0; i < nr_graph_part(writer->graph, kind)->count; i++) {
        const char *name = netrel_graph_name(writer->graph, kind, i);
        if (!*name || strlen(name) > NR_MAX_NAME || holds_control_character(name) ||
            holds_control_character(netrel_graph_label(writer->graph, kind, i)))
            return nr_fail(
                writer->context, NETREL_ERROR_UNSUPPORTED,
                "%s \"%s\" cannot be written: its name is empty or too long, or it or its "
                "label holds a control character",
                nr_kind_word(kind), NR_SHOW(nr_span_of(name)));
    }
    return NETREL_OK;
}

netrel_status nr_writer_prepare(nr_writer *writer)
{
    NR_TRY(check_writable_names(writer, NETREL_LINKS));
    NR_TRY(check_writable_names(writer, NETREL_NODES));
    NR_TRY(list_properties(writer, NETREL_LINKS, &writer->links));
    return list_properties(writer, NETREL_NODES, &writer->nodes);
}
