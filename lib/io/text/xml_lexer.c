#include "io/text/xml_lexer.h"

nr_xml nr_xml_make(const nr_text *text)
{
    return (nr_xml){.text = text, .at = text->start, .value.pool = text->pool};
}

static nr_span xml_name_at(const char *at)
{
    return (nr_span){at, strcspn(at, " \t\n/>=<")};
}

static nr_span without_prefix(nr_span name)
{
    const char *colon = memchr(name.at, ':', name.length);
    return colon ? nr_span_between(colon + 1, name.at + name.length) : name;
}

static const char *past_text(const char *at, const char *closing)
{
    at = nr_find_text(at, closing);
    return at ? at + strlen(closing) : NULL;
}

/* Skips a comment, instruction, CDATA section or declaration. NULL if it is never closed. */
static const char *past_xml_markup(const char *at)
{
    if (at[1] == '?')
        return past_text(at + 2, "?>");
    if (nr_starts_with(at, "<!--"))
        return past_text(at + 4, "-->");
    if (nr_starts_with(at, "<![CDATA["))
        return past_text(at, "]]>");
    at += strcspn(at, "[>"); /* the declarations inside a DOCTYPE are then skipped one by one */
    return *at ? at + 1 : NULL;
}

static bool is_xml_markup(const char *at)
{
    return at[0] == '<' && (at[1] == '?' || at[1] == '!');
}

nr_span nr_xml_root(const nr_text *text)
{
    const char *at = nr_skip_space(text->start);
    while (at && is_xml_markup(at)) {
        at = past_xml_markup(at);
        at = at ? at + strcspn(at, "<") : NULL;
    }
    if (!at || !*at)
        return nr_span_of("?");
    return *at == '<' ? without_prefix(xml_name_at(at + 1)) : nr_span_of("");
}

/* Steps over name="value". At the end of the tag it gives NULL, and so it does at a fault. */
static const char *take_xml_attribute(const char *at, nr_span *name, nr_span *value)
{
    *name = xml_name_at(nr_skip_space(at));
    at = nr_skip_space(name->at + name->length);
    if (name->length == 0 || *at != '=')
        return NULL;
    at = nr_skip_space(at + 1);
    const char *closing = *at == '"' || *at == '\'' ? strchr(at + 1, *at) : NULL;
    if (closing)
        *value = nr_span_between(at + 1, closing);
    return closing ? closing + 1 : NULL;
}

static netrel_status open_xml_element(nr_xml *xml)
{
    nr_span tag = xml_name_at(xml->at + 1), name, value;
    const char *at = xml->attributes = tag.at + tag.length;
    for (const char *next; (next = take_xml_attribute(at, &name, &value));)
        at = next;
    at = nr_skip_space(at);
    xml->place = xml->at;
    xml->name = without_prefix(tag);
    xml->empty = *at == '/';
    if (at[xml->empty] != '>' || xml->name.length == 0)
        return strchr(at, '>')
                   ? nr_malformed(xml->text, at, "the tag <%s> is malformed", NR_SHOW(tag))
                   : nr_cut_off(xml->text, "a tag");
    if (xml->open_count == 0 && xml->depth > 0)
        return nr_malformed(xml->text, at, "a second document follows the first");
    xml->depth = xml->open_count + 1;
    NR_TRY(nr_check_nesting(xml->text, at, xml->depth));
    if (!xml->empty)
        xml->open[xml->open_count++] = tag;
    xml->at = at + xml->empty + 1;
    return NETREL_OK;
}

static netrel_status close_xml_element(nr_xml *xml)
{
    nr_span tag = xml_name_at(xml->at + 2);
    const char *end = nr_skip_space(tag.at + tag.length);
    if (!*end)
        return nr_cut_off(xml->text, "a tag");
    if (*end != '>' || xml->open_count == 0 || !nr_span_equal(tag, xml->open[xml->open_count - 1]))
        return nr_malformed(xml->text, xml->at, "</%s> does not close the element that is open",
                            NR_SHOW(tag));
    xml->open_count--;
    xml->at = end + 1;
    return NETREL_OK;
}

static netrel_status skip_xml_markup(nr_xml *xml)
{
    if (nr_starts_with(xml->at, "<!ENTITY"))
        return nr_malformed(xml->text, xml->at, "the file defines an entity; netrel expands none");
    const char *end = past_xml_markup(xml->at);
    if (!end)
        return nr_cut_off(xml->text, "a comment or declaration");
    xml->at = end;
    return NETREL_OK;
}

netrel_status nr_xml_next(nr_xml *xml)
{
    for (xml->at += strcspn(xml->at, "<"); *xml->at; xml->at += strcspn(xml->at, "<")) {
        if (xml->at[1] != '/' && !is_xml_markup(xml->at))
            return open_xml_element(xml);
        NR_TRY(xml->at[1] == '/' ? close_xml_element(xml) : skip_xml_markup(xml));
    }
    xml->name.length = 0;
    if (xml->open_count == 0)
        return NETREL_OK;
    char inside[NR_SHOWN_SIZE + 2];
    snprintf(inside, sizeof inside, "<%s>", NR_SHOW(xml->open[xml->open_count - 1]));
    return nr_cut_off(xml->text, inside);
}

/* The character of the text between & and ;, or 0. */
static uint32_t referenced_character(nr_span name)
{
    if (name.length < 2 || *name.at != '#')
        return (uint32_t) "\0&<>\"'"[nr_span_among(name, "amp|lt|gt|quot|apos")];
    int64_t code = -1;
    if (nr_lower(name.at[1]) == 'x')
        code = nr_span_hex((nr_span){name.at + 2, name.length - 2});
    else
        nr_span_whole((nr_span){name.at + 1, name.length - 1}, &code);
    return code > 0 && code <= 0xFFFFFF ? (uint32_t)code : 0;
}

void nr_add_unescaped(nr_buffer *buffer, nr_span raw)
{
    const char *at = raw.at, *end = raw.at + raw.length;
    for (const char *mark; (mark = memchr(at, '&', (size_t)(end - at)));) {
        const char *stop = memchr(mark, ';', NR_MIN((size_t)(end - mark), 12));
        uint32_t code = stop ? referenced_character(nr_span_between(mark + 1, stop)) : 0;
        char bytes[4];
        nr_buffer_add(buffer, at, (size_t)(mark - at));
        nr_buffer_add(buffer, bytes, nr_put_utf8(code ? code : '&', bytes));
        at = (code ? stop : mark) + 1;
    }
    nr_buffer_add(buffer, at, (size_t)(end - at));
}

netrel_status nr_xml_attribute(nr_xml *xml, const char *name, nr_span *value)
{
    nr_span found, raw;
    for (const char *at = xml->attributes; (at = take_xml_attribute(at, &found, &raw));)
        if (nr_span_is(found, name) || nr_span_is(without_prefix(found), name)) {
            nr_add_unescaped(&xml->value, raw);
            return nr_text_take(xml->text, &xml->value, value);
        }
    *value = (nr_span){NULL, 0};
    return NETREL_OK;
}

netrel_status nr_xml_content(nr_xml *xml, nr_span *value)
{
    for (const char *at = nr_skip_space(xml->at); !xml->empty;) {
        const char *stop = at + strcspn(at, "<");
        const char *next = is_xml_markup(stop) ? past_xml_markup(stop) : NULL;
        if (!next && !strchr(stop, '>'))
            return nr_cut_off(xml->text, "a value");
        nr_span raw = nr_span_between(at, stop);
        while (!next && raw.length > 0 && nr_is_space(raw.at[raw.length - 1]))
            raw.length--;
        nr_add_unescaped(&xml->value, raw);
        if (!next)
            break;
        if (nr_starts_with(stop, "<![CDATA["))
            nr_buffer_add(&xml->value, stop + 9, (size_t)(next - stop) - 12);
        at = next;
    }
    return nr_text_take(xml->text, &xml->value, value);
}
