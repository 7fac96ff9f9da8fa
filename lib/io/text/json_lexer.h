/* JSON, value by value. It allows what Python and people add: NaN, comments and a last comma. */
#ifndef NR_IO_TEXT_JSON_LEXER_H
#define NR_IO_TEXT_JSON_LEXER_H

#include "io/text/text.h"

typedef struct nr_json {
    const nr_text *text;
    const char *at; /* always at a token, or at the end */
    bool opened;    /* the last token opened an object or array */
    bool found;     /* the last step led to a member or element, and not out of their container */
    nr_span key;    /* of the member in hand; valid until the next key is read */
    nr_buffer key_text, value;
} nr_json;

nr_json nr_json_make(const nr_text *text);

/* Goes to a place where a value starts or has ended. */
void nr_json_seek(nr_json *json, const char *at);

/* Steps into the object or array at hand. */
void nr_json_enter(nr_json *json);

/* Each goes to the next value of the object or array that was entered, or steps out of it. */
netrel_status nr_json_member(nr_json *json);
netrel_status nr_json_element(nr_json *json);
#define NR_EACH_JSON_MEMBER(json) NR_EACH(nr_json_member(json), (json)->found)
#define NR_EACH_JSON_ELEMENT(json) NR_EACH(nr_json_element(json), (json)->found)

/* Reads a string, number or word, which lasts until the next is read. null is empty. */
netrel_status nr_json_scalar(nr_json *json, nr_span *value);

netrel_status nr_json_skip(nr_json *json);

static inline bool nr_json_at_container(const nr_json *json)
{
    return *json->at == '{' || *json->at == '[';
}

/* Gives where the value of a member of the object in hand starts, or NULL. Stays in place. */
netrel_status nr_json_find(nr_json *json, const char *name, const char **value);

#endif
