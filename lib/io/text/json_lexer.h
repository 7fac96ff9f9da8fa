/* JSON, value by value. It allows what Python and people add: NaN, comments and a last comma. */
#ifndef NR_IO_TEXT_JSON_LEXER_H
#define NR_IO_TEXT_JSON_LEXER_H

#include "core/file.h"
#include "io/text/text.h"

typedef struct nr_json {
    const nr_text *text;
    const char *at; /* always at a token, or at the end */
    bool opened;    /* the last token opened an object or array */
    nr_buffer key, value;
} nr_json;

nr_json nr_json_make(const nr_text *text);

/* Goes to a place where a value starts or has ended. */
void nr_json_seek(nr_json *json, const char *at);

/* Steps into the object or array at hand. */
void nr_json_enter(nr_json *json);

/* Goes to the next value of an object, and gives its key, which lasts until the next key is read.
 * At the end it steps out, and the key's `at` is NULL. */
netrel_status nr_json_member(nr_json *json, nr_span *key);

/* Goes to the next value of an array, or steps out. */
netrel_status nr_json_element(nr_json *json, bool *found);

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
