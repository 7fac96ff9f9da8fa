/* Messages that name a place in the text, and small steps through it. */
#include "io/text/text.h"

#include "core/number.h"

#include <inttypes.h>
#include <stdarg.h>

enum { SHOWN_PATH = 160 };

void nr_text_report(bool is_error, const nr_text *text, const char *place, const char *format, ...)
{
    if (!is_error && text->context->warning_count == NR_MAX_WARNINGS)
        return;
    size_t line = 1, length = strlen(text->name);
    for (const char *at = text->start; place && at < place; at++)
        line += *at == '\n';
    const char *name = text->name + (length > SHOWN_PATH ? length - SHOWN_PATH : 0);
    while (((unsigned char)*name & 0xC0) == 0x80)
        name++;
    const char *dots = length > SHOWN_PATH ? "..." : "";
    char message[2 * NR_MESSAGE_SIZE];
    int used = place ? snprintf(message, NR_MESSAGE_SIZE, "%s%s:%zu: ", dots, name, line)
                     : snprintf(message, NR_MESSAGE_SIZE, "%s%s: ", dots, name);
    va_list arguments;
    va_start(arguments, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): started on the line above
    vsnprintf(message + used, NR_MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    (is_error ? nr_set_error : nr_warn)(text->context, "%s", message);
}

void nr_text_warn_count(const nr_text *text, const char *place, const char *what, int64_t count)
{
    if (count > 0)
        nr_text_warn(text, place, "%s: %" PRId64, what, count);
}

netrel_status nr_text_take(const nr_text *text, nr_buffer *buffer, nr_span *value)
{
    *value = (nr_span){buffer->text ? buffer->text : "", buffer->length};
    buffer->length = 0;
    return nr_text_check_pool(text);
}

netrel_status nr_text_poll(const nr_text *text, const char *place)
{
    return nr_checkpoint(&text->context->call, "reading",
                         (double)(place - text->start) / (double)(text->end - text->start));
}

static const char *last_text_place(const nr_text *text)
{
    return text->end > text->start ? text->end - 1 : text->end;
}

netrel_status nr_cut_off(const nr_text *text, const char *inside)
{
    return nr_malformed(text, last_text_place(text), "the file is cut off: it ends inside %s",
                        inside);
}

netrel_status nr_check_nesting(const nr_text *text, const char *place, int32_t depth)
{
    if (depth <= NR_MAX_NESTING)
        return NETREL_OK;
    return nr_past_limit(text, place, "nested deeper than the limit of %d levels", NR_MAX_NESTING);
}

netrel_status nr_check_declared(const nr_text *text, const char *what, int64_t declared,
                                int64_t found)
{
    if (found < declared)
        return nr_malformed(text, last_text_place(text),
                            "the file is cut off: it declares %" PRId64 " %s but holds %" PRId64,
                            declared, what, found);
    if (found > declared)
        nr_text_warn(text, NULL,
                     "the file declares %" PRId64 " %s but holds %" PRId64 "; all are read",
                     declared, what, found);
    return NETREL_OK;
}

const char *nr_show_span(nr_span span, char shown[NR_SHOWN_SIZE])
{
    size_t length = NR_MIN(span.length, NR_SHOWN_SIZE - sizeof "...");
    while (length > 0 && length < span.length && ((unsigned char)span.at[length] & 0xC0) == 0x80)
        length--;
    for (size_t i = 0; i < length; i++)
        shown[i] = (char)((unsigned char)span.at[i] < ' ' ? ' ' : span.at[i]);
    snprintf(shown + length, sizeof "...", "%s", length < span.length ? "..." : "");
    return shown;
}

nr_span nr_spell_whole(int64_t number, char digits[NR_WHOLE_SIZE])
{
    return (nr_span){digits, (size_t)snprintf(digits, NR_WHOLE_SIZE, "%" PRId64, number)};
}

const char *nr_line_end(const char *at)
{
    return at + strcspn(at, "\n");
}

const char *nr_skip_comments(const char *at, const char *marks)
{
    for (at = nr_skip_space(at); *at && strchr(marks, *at);)
        at = nr_skip_space(nr_line_end(at));
    return at;
}

/* Not strstr, which under sanitizers measures the whole text at each call. */
const char *nr_find_text(const char *at, const char *word)
{
    for (size_t length = strlen(word); *at; at++)
        if (*at == *word && strncmp(at, word, length) == 0)
            return at;
    return NULL;
}

const char *nr_skip_c_comments(const char *at)
{
    for (at = nr_skip_space(at); at[0] == '/' && (at[1] == '/' || at[1] == '*');) {
        const char *closing = at[1] == '*' ? nr_find_text(at + 2, "*/") : NULL;
        at = nr_skip_space(at[1] == '/' ? nr_line_end(at)
                           : closing    ? closing + 2
                                        : at + strlen(at));
    }
    return at;
}

size_t nr_space_length(nr_span span)
{
    static const char wide[][4] = {"\xC2\xA0", "\xE2\x80\x89", "\xE2\x80\x8B", "\xE2\x80\xAF",
                                   "\xE3\x80\x80"};
    if (span.length == 0 || (unsigned char)*span.at < 0x80)
        return span.length > 0 && nr_is_space(*span.at);
    for (size_t i = 0; i < NR_COUNT(wide); i++) {
        size_t length = strlen(wide[i]);
        if (length <= span.length && memcmp(span.at, wide[i], length) == 0)
            return length;
    }
    return 0;
}

static bool is_visible_ascii(char c)
{
    return c > ' ' && c <= '~';
}

nr_span nr_span_trim(nr_span span)
{
    if (span.length > 0 && is_visible_ascii(*span.at) && is_visible_ascii(span.at[span.length - 1]))
        return span;
    for (size_t skip; (skip = nr_space_length(span)) > 0;)
        span = (nr_span){span.at + skip, span.length - skip};
    while (span.length > 0) {
        size_t last = span.length - 1;
        while (last > 0 && ((unsigned char)span.at[last] & 0xC0) == 0x80)
            last--;
        if (!nr_space_length((nr_span){span.at + last, span.length - last}))
            break;
        span.length = last;
    }
    return span;
}

bool nr_span_equal(nr_span a, nr_span b)
{
    return a.length == b.length && (a.length == 0 || memcmp(a.at, b.at, a.length) == 0);
}

bool nr_starts_with(const char *at, const char *word)
{
    return nr_same_word(at, strlen(word), word); /* which stops at the first difference */
}

bool nr_span_is(nr_span span, const char *word)
{
    return nr_same_word(span.at, span.length, word);
}

int32_t nr_span_among(nr_span span, const char *words)
{
    for (int32_t position = 1;; position++) {
        size_t i = 0;
        while (i < span.length && words[i] && words[i] != '|' &&
               nr_lower(span.at[i]) == nr_lower(words[i]))
            i++;
        if (i == span.length && (!words[i] || words[i] == '|'))
            return position;
        words = strchr(words + i, '|');
        if (!words)
            return 0;
        words++;
    }
}

bool nr_span_whole(nr_span span, int64_t *value)
{
    if (span.length == 0 || span.length > 18)
        return false;
    int64_t sum = 0;
    for (size_t i = 0; i < span.length; i++) {
        if (!nr_is_digit(span.at[i]))
            return false;
        sum = 10 * sum + (span.at[i] - '0');
    }
    *value = sum;
    return true;
}

int64_t nr_span_hex(nr_span span)
{
    static const char digits[] = "0123456789abcdef";
    int64_t value = 0;
    for (size_t i = 0; i < span.length; i++) {
        const char *digit = span.at[i] ? strchr(digits, nr_lower(span.at[i])) : NULL;
        if (!digit)
            return -1;
        value = 16 * value + (digit - digits);
    }
    return value;
}
