/* Ids that are spelled two ways. A table declares no nodes, so each spelling would be a node. */
#include "io/table/table.h"

#include "core/number.h"

#include <math.h>

static bool is_whole_real(const char *id, double *value)
{
    return nr_parse_real(id, strlen(id), value) && fabs(*value) < 1e15 && *value == floor(*value);
}

bool nr_ids_are_whole_reals(const nr_strings *ids)
{
    bool pointed = false;
    for (int32_t i = 0; i < ids->count && !pointed; i++) {
        const char *id = nr_strings_at(ids, i);
        pointed =
            strchr(id, '.') || (*id != '+' && strchr(id, '+')); /* a spreadsheet writes 1E+00 */
    }
    double value;
    for (int32_t i = 0; i < ids->count && pointed; i++)
        pointed = is_whole_real(nr_strings_at(ids, i), &value);
    return pointed;
}

/* Gives each old id's new index, or NULL when memory runs out. */
static int32_t *respell_whole_ids(nr_pool *pool, nr_strings *ids)
{
    nr_strings plain = {0};
    int32_t *renamed = NR_RAW(pool, int32_t, ids->count);
    for (int32_t i = 0; i < ids->count && !pool->failed; i++) {
        double value = 0;
        is_whole_real(nr_strings_at(ids, i), &value);
        nr_span digits = NR_WHOLE((int64_t)value);
        renamed[i] = nr_strings_intern(pool, &plain, digits.at, digits.length);
    }
    nr_strings_drop(pool, ids);
    *ids = plain;
    return pool->failed ? NULL : renamed;
}

netrel_status nr_table_respell_ids(nr_builder *builder)
{
    nr_pool *pool = builder->text->pool;
    nr_records *links = &builder->links;
    if (builder->nodes.count > 0 || !nr_ids_are_whole_reals(&builder->nodes.ids))
        return NETREL_OK;
    builder->id_of_number.count = 0;
    const int32_t *nodes = respell_whole_ids(pool, &builder->nodes.ids);
    const int32_t *ids =
        nr_ids_are_whole_reals(&links->ids) ? respell_whole_ids(pool, &links->ids) : NULL;
    for (int32_t i = 0; nodes && i < links->count; i++) {
        nr_record *link = &links->records[i];
        link->ends[0] = nodes[link->ends[0]];
        link->ends[1] = nodes[link->ends[1]];
        link->id = ids && link->id >= 0 ? ids[link->id] : link->id;
    }
    nr_text_warn(builder->text, NULL, "ids such as 1.0 are read as whole numbers");
    return nr_text_check_pool(builder->text);
}

/* Takes one character, and gives the plain letter that it looks like; 0 for an accent alone. */
static char take_plain_letter(nr_span *rest)
{
    static const char latin[] = "aaaaaaaceeeeiiiidnooooo*ouuuuypsaaaaaaaceeeeiiiidnooooo/ouuuuypy";
    const unsigned char *at = (const unsigned char *)rest->at;
    size_t length = nr_space_length(*rest);
    char plain = ' ';
    if (length == 0 && (at[0] == 0xC3 || at[0] == 0xCC)) { /* Latin-1 letters; combining accents */
        length = 2;
        plain = (char)(at[0] == 0xC3 ? latin[at[1] & 63] : 0);
    } else if (length == 0 && at[0] == 0xEF && (at[1] & 0xFE) == 0xBC) { /* full-width forms */
        length = 3;
        plain = (char)(' ' + (at[1] & 1) * 64 + (at[2] & 63));
    } else if (length == 0) {
        length = 1;
        plain = *rest->at;
    }
    *rest = (nr_span){rest->at + length, rest->length - length};
    return nr_lower(plain);
}

/* An id as a person reads it: "Malmö " is "malmo", and "07" and "7.0" are "7". */
static nr_span plain_spelling(nr_span id, char plain[NR_MAX_NAME])
{
    size_t length = 0;
    id = nr_span_trim(id);
    while (id.length > 1 && id.at[0] == '0' && nr_is_digit(id.at[1]))
        id = (nr_span){id.at + 1, id.length - 1};
    if (id.length > 2 && memcmp(id.at + id.length - 2, ".0", 2) == 0)
        id.length -= 2;
    while (id.length > 0) {
        plain[length] = take_plain_letter(&id);
        length += plain[length] != 0;
    }
    return (nr_span){plain, length - (length > 1 && plain[length - 1] == '.')};
}

netrel_status nr_table_check_spelling(const nr_builder *builder)
{
    const nr_text *text = builder->text;
    const nr_strings *ids = &builder->nodes.ids;
    nr_strings seen = {0};
    for (int32_t i = 0; i < ids->count && !text->pool->failed; i++) {
        char letters[NR_MAX_NAME];
        nr_span id = nr_span_at(ids, i), plain = plain_spelling(id, letters);
        int32_t before = seen.count;
        if (!nr_span_equal(id, plain) &&
            (nr_strings_find(ids, plain.at, plain.length) >= 0 ||
             nr_strings_intern(text->pool, &seen, plain.at, plain.length) < before)) {
            nr_text_warn(text, NULL,
                         "\"%s\" differs from another node only in case, accents, spaces "
                         "or zeros; they are read as two nodes",
                         NR_SHOW(id));
            break;
        }
    }
    nr_strings_drop(text->pool, &seen);
    return nr_text_check_pool(text);
}
