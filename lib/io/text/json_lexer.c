#include "io/text/json_lexer.h"

#include "core/number.h"

void nr_json_seek(nr_json *json, const char *at)
{
    json->at = nr_skip_c_comments(at);
    json->opened = false;
}

nr_json nr_json_make(const nr_text *text)
{
    nr_json json = {.text = text, .key_text.pool = text->pool, .value.pool = text->pool};
    nr_json_seek(&json, text->start);
    return json;
}

void nr_json_enter(nr_json *json)
{
    nr_json_seek(json, json->at + 1);
    json->opened = true;
}

static netrel_status refuse_json_token(const nr_json *json, const char *expected)
{
    if (!*json->at)
        return nr_cut_off(json->text, "an object or array");
    return nr_malformed(json->text, json->at, "expected %s, but found %s", expected,
                        NR_SHOW(((nr_span){json->at, NR_MIN(strcspn(json->at, "\n"), 20)})));
}

/* The code unit of an escape such as u00E9, or -1. */
static int64_t escaped_code_unit(const char *at)
{
    return *at == 'u' ? nr_span_hex((nr_span){at + 1, 4}) : -1;
}

/* Reads what follows a backslash, and gives where it ends; or NULL. */
static const char *take_json_escape(const char *at, uint32_t *code)
{
    static const char escapes[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *simple = *at ? strchr(escapes, *at) : NULL;
    if (simple) {
        *code = (uint32_t)meanings[simple - escapes];
        return at + 1;
    }
    int64_t high = escaped_code_unit(at);
    if (high < 0)
        return NULL;
    int64_t low = at[5] == '\\' ? escaped_code_unit(at + 6) : -1;
    bool surrogate_pair = high / 0x400 == 0x36 && low / 0x400 == 0x37;
    *code = (uint32_t)(surrogate_pair ? 0x10000 + ((high & 0x3FF) << 10) + (low & 0x3FF) : high);
    return at + (surrogate_pair ? 11 : 5);
}

static netrel_status take_json_string(nr_json *json, nr_buffer *buffer, nr_span *value)
{
    const char *at = json->at + 1;
    for (;;) {
        size_t plain = strcspn(at, "\"\\");
        nr_buffer_add(buffer, at, plain);
        at += plain;
        if (*at == '"')
            break;
        uint32_t code = 0;
        char bytes[4];
        const char *next = *at ? take_json_escape(at + 1, &code) : NULL;
        if (!next)
            return strchr(at, '"') ? nr_malformed(json->text, at, "a string has an unknown escape")
                                   : nr_cut_off(json->text, "a string");
        nr_buffer_add(buffer, bytes, nr_put_utf8(code, bytes));
        at = next;
    }
    nr_json_seek(json, at + 1);
    return nr_text_take(json->text, buffer, value);
}

netrel_status nr_json_scalar(nr_json *json, nr_span *value)
{
    if (*json->at == '"')
        return take_json_string(json, &json->value, value);
    double number;
    *value = (nr_span){json->at, strcspn(json->at, " \t\n,:[]{}\"/")};
    if (!value->at[value->length])
        return nr_cut_off(json->text, "an object or array");
    if (!nr_parse_real(value->at, value->length, &number) &&
        !nr_span_among(*value, "true|false|null"))
        return refuse_json_token(json, "a string or a number");
    nr_json_seek(json, value->at + value->length);
    value->length = nr_span_is(*value, "null") ? 0 : value->length;
    return NETREL_OK;
}

static netrel_status take_json_separator(nr_json *json, char closing)
{
    if (!json->opened && *json->at != closing) {
        if (*json->at != ',')
            return refuse_json_token(json, closing == ']' ? "a comma or ]" : "a comma or }");
        nr_json_seek(json, json->at + 1);
    }
    json->found = *json->at != closing;
    nr_json_seek(json, json->at + !json->found);
    return NETREL_OK;
}

netrel_status nr_json_element(nr_json *json)
{
    return take_json_separator(json, ']');
}

netrel_status nr_json_member(nr_json *json)
{
    NR_TRY(take_json_separator(json, '}'));
    if (!json->found)
        return NETREL_OK;
    if (*json->at != '"')
        return refuse_json_token(json, "a key in double quotes");
    NR_TRY(take_json_string(json, &json->key_text, &json->key));
    if (*json->at != ':')
        return refuse_json_token(json, "a colon");
    nr_json_seek(json, json->at + 1);
    return NETREL_OK;
}

netrel_status nr_json_skip(nr_json *json)
{
    bool in_object[NR_MAX_NESTING];
    int32_t depth = 0;
    nr_span token;
    do {
        if (nr_json_at_container(json)) {
            NR_TRY(nr_check_nesting(json->text, json->at, depth + 1));
            in_object[depth++] = *json->at == '{';
            nr_json_enter(json);
        } else {
            NR_TRY(nr_json_scalar(json, &token));
        }
        for (json->found = false; depth > 0 && !json->found; depth -= !json->found)
            NR_TRY(in_object[depth - 1] ? nr_json_member(json) : nr_json_element(json));
    } while (depth > 0);
    return NETREL_OK;
}

netrel_status nr_json_find(nr_json *json, const char *name, const char **value)
{
    const char *start = json->at;
    nr_json_enter(json);
    NR_EACH_JSON_MEMBER (json) {
        if (nr_span_is(json->key, name))
            break;
        NR_TRY(nr_json_skip(json));
    }
    *value = json->found ? json->at : NULL;
    nr_json_seek(json, start);
    return NETREL_OK;
}
