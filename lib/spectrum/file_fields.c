/* Reading the lines and fields of a saved spectrum. */
#include "spectrum/file_format.h"

#include "core/number.h"

#include <inttypes.h>
#include <string.h>

enum { SAVED_LINES_A_POLL = 1 << 12, SAVED_HASH_DIGITS = 16 };

static void fields_fault(nr_fields *in, const char *complaint, const char *detail)
{
    if (in->status == NETREL_OK)
        in->status = nr_fail(in->context, NETREL_ERROR_FORMAT, "%s:%" PRIu64 ": %s%s", in->name,
                             in->line, complaint, detail);
}

void nr_fields_require(nr_fields *in, bool holds, const char *complaint)
{
    if (!holds)
        fields_fault(in, complaint, "");
}

nr_field nr_fields_next(nr_fields *in)
{
    while (in->at < in->end && (*in->at == ' ' || *in->at == '\r'))
        in->at++;
    const char *start = in->at;
    while (in->at < in->end && *in->at != ' ' && *in->at != '\r' && *in->at != '\n')
        in->at++;
    return (nr_field){start, in->status == NETREL_OK ? (size_t)(in->at - start) : 0};
}

static bool field_equals(nr_field field, const char *word)
{
    return field.length == strlen(word) && memcmp(field.text, word, field.length) == 0;
}

void nr_fields_line(nr_fields *in, const char *key)
{
    if (in->line > 0) {
        nr_fields_require(in, nr_fields_next(in).length == 0, "the line has too many fields");
        in->at += in->at < in->end;
    }
    if (++in->line % SAVED_LINES_A_POLL == 0 && in->status == NETREL_OK)
        in->status = nr_checkpoint(&in->context->call, "loading the spectrum", 0);
    if (key && !field_equals(nr_fields_next(in), key))
        fields_fault(in, "expected a line that starts with ", key);
}

static bool field_number(nr_field field, uint64_t base, uint64_t *value)
{
    static const char digits[] = "0123456789abcdef";
    *value = 0;
    for (size_t i = 0; i < field.length; i++) {
        const char *digit = memchr(digits, field.text[i], (size_t)base);
        if (!digit || *value > (UINT64_MAX - (uint64_t)(digit - digits)) / base)
            return false;
        *value = *value * base + (uint64_t)(digit - digits);
    }
    return field.length > 0;
}

uint64_t nr_fields_whole(nr_fields *in, uint64_t least, uint64_t most)
{
    uint64_t value;
    if (field_number(nr_fields_next(in), 10, &value) && value >= least && value <= most)
        return value;
    char range[64];
    snprintf(range, sizeof range, "%" PRIu64 " to %" PRIu64, least, most);
    fields_fault(in, "expected a whole number from ", range);
    return least;
}

int32_t nr_fields_index(nr_fields *in, int32_t least, int32_t most)
{
    nr_fields_require(in, least <= most, "there is one entry too many");
    return least <= most ? (int32_t)nr_fields_whole(in, (uint64_t)least, (uint64_t)most) : 0;
}

uint64_t nr_fields_hash(nr_fields *in)
{
    nr_field field = nr_fields_next(in);
    uint64_t value = 0;
    nr_fields_require(in, field.length == SAVED_HASH_DIGITS && field_number(field, 16, &value),
                      "expected 16 hexadecimal digits");
    return value;
}

double nr_fields_real(nr_fields *in, double least, double most)
{
    nr_field field = nr_fields_next(in);
    double value;
    if (nr_parse_real(field.text, field.length, &value) && value >= least && value <= most)
        return value;
    fields_fault(in, "a number is malformed or out of range", "");
    return least;
}

void nr_fields_name(nr_fields *in, nr_buffer *text)
{
    nr_field field = nr_fields_next(in);
    bool valid = field.length > 0;
    for (size_t i = 0; valid && i < field.length; i++) {
        uint64_t byte = (unsigned char)field.text[i];
        if (byte == '%') {
            valid =
                i + 2 < field.length && field_number((nr_field){field.text + i + 1, 2}, 16, &byte);
            i += 2;
        }
        valid &= byte != 0;
        nr_buffer_add(text, &(char){(char)byte}, 1);
    }
    nr_fields_require(in, valid, "expected a name");
}

int32_t nr_fields_word(nr_fields *in, const char *const *words)
{
    nr_field field = nr_fields_next(in);
    for (int32_t i = 0; words[i]; i++)
        if (field_equals(field, words[i]))
            return i;
    fields_fault(in, "expected a word such as ", words[1]);
    return 0;
}

int32_t nr_fields_count(nr_fields *in)
{
    return nr_fields_index(in, 0, (int32_t)NR_MIN((in->end - in->at) / 2, INT32_MAX / 2));
}
