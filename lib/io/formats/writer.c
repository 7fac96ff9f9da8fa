#include "io/formats/writer.h"

#include "core/number.h"
#include "io/builder/conventions.h"
#include "io/builder/headings.h"
#include "io/table/table.h"
#include "io/text/numeral.h"

#include <math.h>

enum { WRITTEN_BETWEEN_POLLS = 1 << 12, LONGEST_RENAMED = 200 };

const char *nr_property_text(nr_writer *writer, int32_t kind, const nr_property *property,
                             int32_t index)
{
    if (property->texts)
        return nr_text_at(property->texts, index);
    if (property->type == NR_PROPERTY_ONE_WAY)
        return kind != NETREL_LINKS            ? NULL
               : writer->graph->one_way[index] ? "true"
               : writer->marks_two_way         ? "false"
                                               : NULL;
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

/* The length of the character at `at` if it would not read back, else 0. Tabs and \n do; other line
 * ends and the byte-order mark do not. */
static size_t unwritable_length(const char *at)
{
    static const char *const unstable[] = {"\xC2\x85", "\xE2\x80\xA8", "\xE2\x80\xA9",
                                           "\xEF\xBB\xBF"};
    for (size_t i = 0; (unsigned char)*at >= 0xC2 && i < NR_COUNT(unstable); i++)
        if (nr_starts_with(at, unstable[i]))
            return strlen(unstable[i]);
    return (unsigned char)*at < ' ' && *at != '\t' && *at != '\n';
}

static bool holds_control_character(const char *text)
{
    for (const char *at = text; at && *at; at++)
        if (unwritable_length(at) > 0)
            return true;
    return false;
}

/* Adds text with a space for each control character. A heading also gets "pct" for "%", and is
 * cut between characters to stay within the limit. */
static void add_writable_text(nr_buffer *buffer, const char *text, bool heading)
{
    nr_buffer_add(buffer, "", 0);
    for (const char *at = text; *at; at += NR_MAX(unwritable_length(at), 1)) {
        if (heading && buffer->length > LONGEST_RENAMED && (*at & 0xC0) != 0x80)
            return;
        if (heading && *at == '%')
            nr_buffer_print(buffer, "pct");
        else
            nr_buffer_add(buffer, unwritable_length(at) > 0 ? " " : at, 1);
    }
}

/* An attribute named "p", "id" or "from" would read back as something else, and text under "cost"
 * not at all. */
static bool name_reads_back(const nr_writer *writer, int32_t kind, const char *name, bool of_text)
{
    nr_column meaning = {.name = name};
    nr_heading_describe(nr_span_of(name), NETREL_LINKS, &meaning);
    nr_span key = NR_KEY(nr_span_of(name));
    return meaning.role == NR_ROLE_NUMBER && !meaning.percent && *name &&
           !nr_span_among(key, "from|to|" NR_TABLE_ELEMENT) && !holds_control_character(name) &&
           !(of_text && (nr_graph_attribute(writer->graph, kind, name) ||
                         nr_span_is(key, "through") || nr_column_must_be_numeric(&meaning)));
}

static const char *writable_attribute_name(nr_writer *writer, int32_t kind, const char *name,
                                           bool of_text)
{
    if (name_reads_back(writer, kind, name, of_text))
        return name;
    nr_buffer renamed = {.pool = writer->pool};
    nr_buffer_print(&renamed, of_text ? "text_" : "attribute_");
    add_writable_text(&renamed, name, true);
    while (!writer->pool->failed && (nr_graph_attribute(writer->graph, kind, renamed.text) ||
                                     nr_graph_texts(writer->graph, kind, renamed.text)))
        nr_buffer_print(&renamed, "_");
    if (writer->pool->failed)
        return name;
    nr_warn(writer->context, "the attribute \"%s\" is written as \"%s\"", name, renamed.text);
    return renamed.text;
}

/* The values of a text attribute, or a copy without their control characters. */
static const nr_strings *writable_texts(nr_writer *writer, const nr_text_attribute *attribute)
{
    const nr_strings *values = &attribute->values;
    bool plain = true;
    for (int32_t i = 0; i < values->count; i++) {
        const char *text = nr_strings_at(values, i);
        plain &= !holds_control_character(text);
        writer->decimal_commas |= nr_numeral_mark(nr_span_of(text)) == NR_MARK_COMMA;
    }
    nr_strings *copy = plain ? NULL : NR_NEW(writer->pool, nr_strings, 1);
    if (!copy)
        return values;
    nr_warn(writer->context, "control characters in \"%s\" are written as spaces", attribute->name);
    nr_buffer text = {.pool = writer->pool};
    for (int32_t i = 0; i < values->count; i++, text.length = 0) {
        add_writable_text(&text, nr_strings_at(values, i), false);
        if (!writer->pool->failed)
            nr_strings_add(writer->pool, copy, text.text, text.length);
    }
    return copy;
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
    *properties = (nr_properties){
        kind, 0, NR_RAW(writer->pool, nr_property, part->attribute_count + part->text_count + 4)};
    if (!properties->items)
        return nr_out_of_memory(writer->context);
    add_property_if_used(writer, properties,
                         (nr_property){"label", NR_PROPERTY_LABEL, .texts = &part->labels});
    add_property_if_used(writer, properties,
                         (nr_property){"one_way", NR_PROPERTY_ONE_WAY, NULL, NULL});
    add_property_if_used(writer, properties, (nr_property){"p", NR_PROPERTY_NUMBER, part->p, NULL});
    add_property_if_used(writer, properties, (nr_property){"q", NR_PROPERTY_NUMBER, part->q, NULL});
    for (int32_t i = 0; i < part->attribute_count; i++) {
        const char *name = writable_attribute_name(writer, kind, part->attributes[i].name, false);
        add_property_if_used(
            writer, properties,
            (nr_property){name, NR_PROPERTY_NUMBER, part->attributes[i].values, NULL});
    }
    for (int32_t i = 0; i < part->text_count; i++) {
        const char *name = writable_attribute_name(writer, kind, part->texts[i].name, true);
        add_property_if_used(writer, properties,
                             (nr_property){name, NR_PROPERTY_TEXT,
                                           .texts = writable_texts(writer, &part->texts[i])});
    }
    return nr_pool_check(writer->context, writer->pool);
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

/* Whether reading would turn or drop links by an attribute, unless each has its own one_way. */
static bool has_binding_convention(const netrel_graph *graph)
{
    const nr_part *links = &graph->links;
    for (int32_t i = 0; i < links->attribute_count + links->text_count; i++) {
        const char *name = i < links->attribute_count
                               ? links->attributes[i].name
                               : links->texts[i - links->attribute_count].name;
        nr_convention says = nr_convention_of(NR_KEY(nr_span_of(name)), NETREL_LINKS);
        if (says && says <= NR_SAYS_IN_SERVICE && says != NR_SAYS_TYPE &&
            says != NR_MAY_SAY_DIRECTION)
            return true;
    }
    return false;
}

netrel_status nr_writer_prepare(nr_writer *writer)
{
    writer->marks_two_way = has_binding_convention(writer->graph);
    NR_TRY(check_writable_names(writer, NETREL_LINKS));
    NR_TRY(check_writable_names(writer, NETREL_NODES));
    NR_TRY(list_properties(writer, NETREL_LINKS, &writer->links));
    return list_properties(writer, NETREL_NODES, &writer->nodes);
}
