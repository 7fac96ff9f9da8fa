/* Opposite arcs. Between two nodes, the k-th arc one way pairs with the k-th the other way. */
#include "io/builder/conventions.h"

#include "core/random.h"
#include "core/sort.h"

#include <inttypes.h>
#include <math.h>

enum { SAMPLED_LINKS = 256, SAMPLE_SLOT_BITS = 10 };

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

static bool can_be_paired(const nr_builder *builder, const nr_record *link,
                          nr_link_direction direction)
{
    nr_link_direction usual = builder->directed ? NR_ARC : NR_TWO_WAY;
    return (link->direction == NR_AS_FILE ? usual : link->direction) == direction &&
           !link->dropped && link->ends[0] != link->ends[1];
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

static uint64_t arc_key(const nr_record *link, int first)
{
    return (uint64_t)link->ends[first] << 32 | (uint32_t)link->ends[!first];
}

static size_t sample_slot(uint64_t key)
{
    return (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - SAMPLE_SLOT_BITS));
}

/* Whether more than a few of a sample of the two-way links are also listed reversed. In most large
 * files they are not, and that saves a sort. */
static bool sample_shows_mirrored_links(const nr_builder *builder, int32_t two_way)
{
    const nr_records *links = &builder->links;
    uint64_t sample[1 << SAMPLE_SLOT_BITS] = {0};
    int32_t step = two_way / SAMPLED_LINKS, wait = 0, found = 0;
    for (int32_t i = 0; i < links->count; i++)
        if (can_be_paired(builder, &links->records[i], NR_TWO_WAY) && wait-- == 0) {
            sample[sample_slot(arc_key(&links->records[i], 1))] = arc_key(&links->records[i], 1);
            wait = (int32_t)(nr_mix((uint64_t)i) %
                             (uint64_t)(2 * step - 1)); /* rows may be periodic */
        }
    for (int32_t i = 0; i < links->count; i++) {
        uint64_t key = arc_key(&links->records[i], 0);
        found += key != 0 && sample[sample_slot(key)] == key;
    }
    return found > SAMPLED_LINKS / 64;
}

typedef struct mirrored_links {
    int32_t two_way, paired; /* loops apart */
    int32_t *opposite;       /* or NULL, with none paired, if they are few */
} mirrored_links;

static netrel_status find_mirrored_links(nr_builder *builder, mirrored_links *found)
{
    const nr_records *links = &builder->links;
    *found = (mirrored_links){0, 0, NULL};
    for (int32_t i = 0; i < links->count; i++)
        found->two_way += can_be_paired(builder, &links->records[i], NR_TWO_WAY);
    if (found->two_way == 0 ||
        (found->two_way > SAMPLED_LINKS && !sample_shows_mirrored_links(builder, found->two_way)))
        return NETREL_OK;
    NR_TRY(find_opposites(builder, NR_TWO_WAY, &found->opposite));
    for (int32_t i = 0; i < links->count; i++)
        found->paired += found->opposite[i] >= 0;
    return NETREL_OK;
}

netrel_status nr_builder_is_mirrored(nr_builder *builder, bool *mirrored)
{
    mirrored_links found;
    NR_TRY(find_mirrored_links(builder, &found));
    nr_drop(builder->text->pool, found.opposite);
    *mirrored = found.paired > 0 && found.paired == found.two_way;
    return NETREL_OK;
}

/* A table of streets, as OSMnx writes it, lists each two-way street once in each direction. */
static bool lists_streets_twice(const nr_records *links, const mirrored_links *found)
{
    const nr_column *one_way = nr_column_that_says(links, NR_SAYS_ONE_WAY);
    bool from_osmnx = nr_strings_find(&links->keys, "reversed", strlen("reversed")) >= 0 ||
                      nr_strings_find(&links->keys, "osmid", strlen("osmid")) >= 0;
    return one_way && !nr_column_is_one_way(one_way) &&
           (found->paired == found->two_way || (from_osmnx && found->paired > found->two_way / 2));
}

/* A few links that are also listed reversed are just parallel ones; many may be arcs. */
static netrel_status settle_mirrored_links(nr_builder *builder)
{
    nr_records *links = &builder->links;
    mirrored_links found;
    NR_TRY(find_mirrored_links(builder, &found));
    if (found.paired > 0 && lists_streets_twice(links, &found)) {
        for (int32_t i = 0; i < links->count; i++)
            if (found.opposite[i] >= 0)
                links->records[i].direction = NR_ARC;
    } else if (builder->how_to_direct &&
               (found.paired > found.two_way / 2 ||
                (found.paired > 2 && found.paired >= found.two_way / 10))) {
        nr_text_warn(builder->text, NULL,
                     "%s also listed reversed, and each pair counts as parallel links; if it is "
                     "one link, %s",
                     found.paired == found.two_way ? "every link is" : "many links are",
                     builder->how_to_direct);
    }
    nr_drop(builder->text->pool, found.opposite);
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

/* A pair whose capacities differ keeps that of the second arc as its reverse capacity. */
static netrel_status keep_reverse_capacities(nr_builder *builder, const int32_t *opposite)
{
    nr_records *links = &builder->links;
    const nr_column *capacity = nr_standard_column(links, "capacity");
    if (!capacity)
        return NETREL_OK;
    ptrdiff_t forward = capacity - links->columns; /* as a new column moves the others */
    int32_t reverse = -1, differing = 0;
    for (int32_t i = 0; i < links->count; i++) {
        double back[2] = {nr_column_value(&links->columns[forward], opposite[i], 0), NAN};
        if (opposite[i] < i ||
            !islessgreater(nr_column_value(&links->columns[forward], i, 0), back[0]))
            continue;
        if (differing++ == 0)
            NR_TRY(nr_builder_column(builder, links, nr_span_of("reverse_capacity"), &reverse));
        NR_TRY(nr_column_store(builder, links, &links->columns[reverse], i, back));
    }
    nr_text_warn_count(
        builder->text, NULL,
        "links whose second arc has another capacity, which is kept as reverse_capacity",
        differing);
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
    if (differing > 0 && (nr_column_is_p_or_q(column) ||
                          (column->standard && !strstr(column->standard, "capacity"))))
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
        single += link->direction != NR_TWO_WAY && !link->dropped;
        pairs += opposite[i] > i;
        link->dropped |= opposite[i] >= 0 && opposite[i] < i;
    }
    nr_text_warn(builder->text, NULL,
                 "opposite arcs are folded into two-way links: %" PRId32
                 "; arcs that stay one-way: %" PRId32,
                 pairs, single);
}

static void warn_of_half_streets(const nr_builder *builder)
{
    const nr_column *one_way = nr_column_that_says(&builder->links, NR_SAYS_ONE_WAY);
    int32_t count = 0;
    for (int32_t i = 0; one_way && i < nr_column_word_count(one_way); i++)
        count +=
            builder->links.records[i].direction == NR_ARC &&
            nr_column_word(one_way, i) & (NR_WORD_BIT(NO) | NR_WORD_BIT(BOTH) | NR_WORD_BIT(B));
    nr_text_warn_count(
        builder->text, NULL,
        "arcs that are marked as not oneway, but stay so for want of an opposite arc", count);
}

netrel_status nr_builder_fold(nr_builder *builder)
{
    nr_records *links = &builder->links;
    if (builder->how_to_direct || nr_column_that_says(links, NR_SAYS_ONE_WAY))
        NR_TRY(settle_mirrored_links(builder));
    bool any = false;
    for (int32_t i = 0; i < links->count; i++)
        any |= links->records[i].direction == NR_ARC;
    if (!any)
        return NETREL_OK;
    int32_t *opposite = NULL;
    NR_TRY(find_opposites(builder, NR_ARC, &opposite));
    join_opposite_arcs(builder, opposite);
    warn_of_half_streets(builder);
    NR_TRY(keep_reverse_capacities(builder, opposite));
    for (int32_t i = 0; i < links->keys.count; i++)
        if (links->columns[i].values)
            NR_TRY(merge_arc_values(builder, &links->columns[i], opposite));
    nr_drop(builder->text->pool, opposite);
    return NETREL_OK;
}
