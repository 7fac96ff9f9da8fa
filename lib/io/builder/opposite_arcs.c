/* Opposite arcs. Between two nodes, the k-th arc one way pairs with the k-th the other way. */
#include "io/builder/builder.h"

#include "core/sort.h"

#include <inttypes.h>
#include <math.h>

static bool runs_forward(const nr_record *link)
{
    return link->ends[0] < link->ends[1];
}

static int32_t next_running(const nr_records *links, const nr_keyed *run, int32_t length,
                            int32_t at, bool forward)
{
    while (at < length && runs_forward(&links->records[run[at].index]) != forward)
        at++;
    return at;
}

static void pair_within_run(const nr_records *links, const nr_keyed *run, int32_t length,
                            int32_t *opposite)
{
    for (int32_t ahead = 0, back = 0;; ahead++, back++) {
        ahead = next_running(links, run, length, ahead, true);
        back = next_running(links, run, length, back, false);
        if (ahead == length || back == length)
            return;
        opposite[run[ahead].index] = run[back].index;
        opposite[run[back].index] = run[ahead].index;
    }
}

static nr_link_direction final_direction(const nr_builder *builder, const nr_record *link)
{
    nr_link_direction direction = link->direction != NR_AS_FILE ? link->direction
                                  : builder->directed           ? NR_ARC
                                                                : NR_TWO_WAY;
    bool tagged =
        link->tag == NR_TAG_NEVER_FOLD || (link->tag == NR_TAG_ONEWAY && direction == NR_TWO_WAY);
    return tagged ? NR_ONE_WAY : direction;
}

static bool can_be_paired(const nr_builder *builder, const nr_record *link,
                          nr_link_direction direction)
{
    return final_direction(builder, link) == direction && !link->dropped &&
           link->ends[0] != link->ends[1];
}

/* Gives each link of this direction its opposite, or -1. */
static netrel_status find_opposites(nr_builder *builder, nr_link_direction direction,
                                    int32_t **opposite)
{
    const nr_text *text = builder->text;
    const nr_records *links = &builder->links;
    nr_keyed *sorted = NR_RAW(text->pool, nr_keyed, links->count);
    *opposite = NR_RAW(text->pool, int32_t, links->count);
    NR_TRY(nr_text_check_pool(text));
    int32_t count = 0;
    for (int32_t i = 0; i < links->count; i++) {
        const nr_record *link = &links->records[i];
        (*opposite)[i] = -1;
        if (can_be_paired(builder, link, direction))
            sorted[count++] = (nr_keyed){nr_ends_key(link->ends[0], link->ends[1]), i};
    }
    NR_TRY(nr_sort_keyed(text->context, text->pool, sorted, count));
    for (int32_t start = 0, end = 0; start < count; start = end) {
        while (end < count && sorted[end].key == sorted[start].key)
            end++;
        pair_within_run(links, sorted + start, end - start, *opposite);
    }
    nr_drop(text->pool, sorted);
    return NETREL_OK;
}

netrel_status nr_builder_is_mirrored(nr_builder *builder, bool *mirrored)
{
    const nr_records *links = &builder->links;
    /* Opposite links cancel in this checksum, so any other sum than 0 answers without a sort. */
    uint64_t balance = 0, pairable = 0;
    for (const nr_record *link = links->records; link && link <= nr_last_record(links); link++)
        if (can_be_paired(builder, link, NR_TWO_WAY)) {
            uint64_t key = nr_ends_key(link->ends[0], link->ends[1]);
            balance += runs_forward(link) ? key : 0 - key;
            pairable++;
        }
    bool all_paired = pairable > 0 && balance == 0;
    int32_t *opposite = NULL;
    if (all_paired)
        NR_TRY(find_opposites(builder, NR_TWO_WAY, &opposite));
    for (int32_t i = 0; all_paired && i < links->count; i++)
        all_paired = opposite[i] >= 0 || !can_be_paired(builder, &links->records[i], NR_TWO_WAY);
    nr_drop(builder->text->pool, opposite);
    *mirrored = all_paired; /* only now, as it may be the builder's own `directed` */
    return NETREL_OK;
}

netrel_status nr_builder_find_repeat(nr_builder *builder, const nr_record **repeat)
{
    const nr_text *text = builder->text;
    const nr_records *links = &builder->links;
    nr_keyed *sorted = NR_RAW(text->pool, nr_keyed, links->count);
    NR_TRY(nr_text_check_pool(text));
    for (int32_t i = 0; i < links->count; i++) {
        const nr_record *link = &links->records[i];
        uint64_t key = nr_ends_key(link->ends[0], link->ends[1]);
        sorted[i] = (nr_keyed){2 * key + (builder->directed && runs_forward(link)), i};
    }
    NR_TRY(nr_sort_keyed(text->context, text->pool, sorted, links->count));
    *repeat = NULL;
    for (int32_t i = 1; i < links->count && !*repeat; i++)
        if (sorted[i].key == sorted[i - 1].key)
            *repeat = &links->records[sorted[i].index];
    nr_drop(text->pool, sorted);
    return NETREL_OK;
}

/* The first arc of a pair keeps its values, and takes from the second those that it lacks. */
static netrel_status merge_arc_values(nr_builder *builder, nr_column *column,
                                      const int32_t *opposite)
{
    nr_records *links = &builder->links;
    int32_t differing = 0, example = 0;
    for (int32_t i = 0; i < links->count; i++) {
        if (opposite[i] < i)
            continue;
        double kept = nr_column_value(column, i, 0);
        double other[2] = {nr_column_value(column, opposite[i], 0),
                           nr_column_value(column, opposite[i], 1)};
        if (isnan(kept) && !isnan(other[0]))
            NR_TRY(nr_column_store(builder, links, column, i, other));
        else if (!isnan(other[0]) && kept != other[0] && differing++ == 0)
            example = opposite[i];
    }
    if (differing > 0 && (column->standard || nr_column_is_p_or_q(column)))
        nr_text_warn(builder->text, nr_record_place(builder, &links->records[example]),
                     "%s differs between the two arcs of %" PRId32
                     " links; the first arc's is kept",
                     column->name, differing);
    return NETREL_OK;
}

static void join_opposite_arcs(nr_builder *builder, const int32_t *opposite)
{
    int32_t pairs = 0, single = 0;
    for (int32_t i = 0; i < builder->links.count; i++) {
        nr_record *link = &builder->links.records[i];
        if (link->direction == NR_ARC && (opposite[i] >= 0 || link->ends[0] == link->ends[1]))
            link->direction = NR_TWO_WAY;
        single += link->direction == NR_ARC;
        pairs += opposite[i] > i;
        link->dropped |= opposite[i] >= 0 && opposite[i] < i;
    }
    nr_text_warn(builder->text, NULL,
                 "opposite arcs are folded into two-way links: %" PRId32
                 "; arcs that stay one-way: %" PRId32,
                 pairs, single);
}

netrel_status nr_builder_fold(nr_builder *builder)
{
    nr_records *links = &builder->links;
    bool any = false;
    for (int32_t i = 0; i < links->count; i++) {
        nr_record *link = &links->records[i];
        link->direction = (uint8_t)final_direction(builder, link);
        if (link->direction == NR_TWO_WAY && link->tag == NR_TAG_UNCLEAR)
            return nr_malformed(builder->text, nr_record_place(builder, link),
                                "oneway must be 0, 1, true or false");
        any |= link->direction == NR_ARC;
    }
    if (!any)
        return NETREL_OK;
    int32_t *opposite = NULL;
    NR_TRY(find_opposites(builder, NR_ARC, &opposite));
    join_opposite_arcs(builder, opposite);
    for (int32_t i = 0; i < links->keys.count; i++)
        if (links->columns[i].values)
            NR_TRY(merge_arc_values(builder, &links->columns[i], opposite));
    nr_drop(builder->text->pool, opposite);
    return NETREL_OK;
}
