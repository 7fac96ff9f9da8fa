/* The text that every reader works on: UTF-8 with \n line ends, a closing NUL and no other. A place
 * in it is a pointer, which becomes a line number only when a message needs one. */
#ifndef NR_IO_TEXT_TEXT_H
#define NR_IO_TEXT_TEXT_H

#include "core/file.h"
#include "core/strings.h"

#include <string.h>

enum {
    NR_MAX_FILE = INT32_MAX, /* bytes, so that a place fits 32 bits */
    NR_MAX_LINE = 1 << 20,   /* bytes in a row of a format that goes by lines */
    NR_MAX_NAME = 4096,      /* bytes in an id */
    NR_MAX_NESTING = 100,
    NR_SHOWN_SIZE = 64,
    NR_WHOLE_SIZE = 24
};

typedef struct nr_span {
    const char *at;
    size_t length;
} nr_span;

typedef struct nr_text {
    netrel_context *context;
    nr_pool *pool;
    const char *name;
    const char *start, *end;
    const char *ends[2];      /* the headings of the ends of links, if the caller names them */
    const char *key_headings; /* in a table of members: those of its key column, parted by | */
    double tolerance;         /* within which the ends of lines meet, if the caller gives one */
    bool standby;             /* links that are out of use become standby links */
} nr_text;

/* Fills in `start` and `end` from the file at `path`, or else from `data`. Refuses what is no text,
 * by name where it can. */
netrel_status nr_text_load(nr_text *text, const char *path, const void *data, uint64_t size);

/* Writes a code point as UTF-8 and gives its length, at most 4. As in the text itself, every line
 * end becomes \n and a byte-order mark becomes nothing, so that escapes bring in neither. */
size_t nr_put_utf8(uint32_t code, char *out);

/* Starts a message with the file and the line of `place`, or with NULL the file alone. It counts
 * lines, so a loop must not warn for each row. */
void nr_text_report(bool is_error, const nr_text *text, const char *place, const char *format, ...)
    NR_PRINTF(4, 5);
#define nr_text_warn(...) nr_text_report(false, __VA_ARGS__)
#define nr_text_error(...) nr_text_report(true, __VA_ARGS__)
#define nr_malformed(...) (nr_text_error(__VA_ARGS__), NETREL_ERROR_FORMAT)
#define nr_past_limit(...) (nr_text_error(__VA_ARGS__), NETREL_ERROR_LIMIT)

/* Warns "what: count", unless the count is 0 or less. */
void nr_text_warn_count(const nr_text *text, const char *place, const char *what, int64_t count);

/* Heads a loop over a lexer: runs `step`, and then the body if `more` holds. As with NR_TRY, a step
 * that fails returns its status from the function. */
#define NR_EACH(step, more)                                                                        \
    for (netrel_status stepped; (stepped = (step)) != NETREL_OK || (more);)                        \
        if (stepped != NETREL_OK)                                                                  \
            return stepped;                                                                        \
        else /* NOLINT(readability-else-after-return) */

/* An error if any allocation from the text's pool has failed. */
static inline netrel_status nr_text_check_pool(const nr_text *text)
{
    return nr_pool_check(text->context, text->pool);
}

/* Gives what a buffer has gathered, valid until the next addition, which starts it afresh. */
netrel_status nr_text_take(const nr_text *text, nr_buffer *buffer, nr_span *value);

/* Reports that reading has come to this place. */
netrel_status nr_text_poll(const nr_text *text, const char *place);

netrel_status nr_cut_off(const nr_text *text, const char *inside);
netrel_status nr_check_nesting(const nr_text *text, const char *place, int32_t depth);

/* Compares the number of things that a file declares with the number that it holds. */
netrel_status nr_check_declared(const nr_text *text, const char *what, int64_t declared,
                                int64_t found);

/* A span cut short and without control characters, valid to the end of the enclosing block. */
const char *nr_show_span(nr_span span, char shown[NR_SHOWN_SIZE]);
#define NR_SHOW(span) nr_show_span(span, (char[NR_SHOWN_SIZE]){0})

/* The digits of a whole number, valid to the end of the enclosing block. */
nr_span nr_spell_whole(int64_t number, char digits[NR_WHOLE_SIZE]);
#define NR_WHOLE(number) nr_spell_whole(number, (char[NR_WHOLE_SIZE]){0})

static inline nr_span nr_span_between(const char *at, const char *end)
{
    return (nr_span){at, (size_t)(end - at)};
}

static inline nr_span nr_span_of(const char *word)
{
    return (nr_span){word, strlen(word)};
}

static inline nr_span nr_span_at(const nr_strings *strings, int32_t index)
{
    return nr_span_of(nr_strings_at(strings, index));
}

static inline bool nr_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char nr_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool nr_is_letter(char c)
{
    return nr_lower(c) >= 'a' && nr_lower(c) <= 'z';
}

static inline bool nr_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline const char *nr_skip_space(const char *at)
{
    while (nr_is_space(*at))
        at++;
    return at;
}

/* The end of the line that holds `at`: its \n, or the closing NUL. */
const char *nr_line_end(const char *at);

/* Skips white space and the lines that start with one of `marks`. */
const char *nr_skip_comments(const char *at, const char *marks);

/* Skips white space and comments as C writes them. */
const char *nr_skip_c_comments(const char *at);

/* Where `word` next occurs in the text, or NULL. */
const char *nr_find_text(const char *at, const char *word);

/* The length of the space at the start of a span, no-break and zero-width ones too; else 0. */
size_t nr_space_length(nr_span span);
nr_span nr_span_trim(nr_span span);
bool nr_span_equal(nr_span a, nr_span b);

/* These ignore ASCII case. `words` are parted by '|'; the position of the match counts from 1. */
bool nr_starts_with(const char *at, const char *word);
bool nr_span_is(nr_span span, const char *word);
int32_t nr_span_among(nr_span span, const char *words);

/* Reads a span that is all digits, at most 18. */
bool nr_span_whole(nr_span span, int64_t *value);

/* The value of a span of at most 15 hexadecimal digits, or -1. It reads nothing past a NUL. */
int64_t nr_span_hex(nr_span span);

#endif
