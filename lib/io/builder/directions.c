/* The direction of each link. The format, and columns such as `directed`, first say whether it is
 * an arc. Columns such as `oneway` or `reverse_cost` may then bar one way of any other link, or
 * both. */
#include "io/builder/conventions.h"

#include "core/number.h"

#include <inttypes.h>
#include <math.h>

enum { BARRED_FORWARD = 1, BARRED_BACKWARD = 2, BARRED_BOTH = 3 };

/* The sets of words that a column uses for each meaning. */
typedef struct direction_words {
    uint32_t forward, backward, both;
} direction_words;

/* Where an undirected OSMnx graph keeps the end at which a street starts; or NULL. */
static const nr_column *find_start_column(const nr_records *links)
{
    int32_t index = nr_strings_find(&links->keys, "from", strlen("from"));
    return index >= 0 && links->columns[index].values ? &links->columns[index] : NULL;
}

static void swap_link_ends(nr_record *link)
{
    int32_t first = link->ends[0];
    link->ends[0] = link->ends[1];
    link->ends[1] = first;
}

/* Puts the link's start first, where the file names it. Gives whether the order can be trusted. */
static bool order_link_ends(nr_builder *builder, const nr_column *starts, int32_t index)
{
    nr_record *link = &builder->links.records[index];
    for (int end = 0; starts && end < 2; end++) {
        nr_span id = nr_span_at(&builder->nodes.ids, link->ends[end]);
        double number = NAN;
        if (!nr_parse_real(id.at, id.length, &number) ||
            number != nr_column_value(starts, index, 0))
            continue;
        if (end == 1)
            swap_link_ends(link);
        return true;
    }
    return !builder->unordered_ends;
}

static void follow_arrowheads(nr_builder *builder)
{
    int32_t two_way = 0;
    for (int32_t i = 0; i < builder->links.count; i++) {
        nr_record *link = &builder->links.records[i];
        if (link->direction == NR_AS_FILE)
            link->direction = builder->directed ? NR_ARC : NR_TWO_WAY;
        if (link->direction != NR_ARC || !link->arrowheads)
            continue;
        bool at_source = link->arrowheads & NR_HEAD_AT_SOURCE;
        if (at_source == ((link->arrowheads & NR_HEAD_AT_TARGET) != 0)) {
            link->direction = NR_TWO_WAY;
            two_way++;
        } else if (at_source) {
            swap_link_ends(link);
        }
    }
    nr_text_warn_count(builder->text, NULL,
                       "arcs drawn with no arrowhead, or with two, are read as two-way", two_way);
}

static direction_words words_of_column(const nr_column *column, uint32_t set)
{
    uint32_t yes = NR_WORD_BIT(YES) | NR_WORD_BIT(T);
    uint32_t no = NR_WORD_BIT(NO) | NR_WORD_BIT(F) | NR_WORD_BIT(N);
    uint32_t forward = NR_WORD_BIT(FORWARD) | NR_WORD_BIT(DIRECTED);
    uint32_t both = NR_WORD_BIT(BOTH) | NR_WORD_BIT(B) | NR_WORD_BIT(UNDIRECTED);
    switch (column->convention) {
    case NR_SAYS_SHAPE_ORDER: /* GMNS gives 0 to an undirected link */
        return (direction_words){NR_WORD_BIT(YES) | NR_WORD_BIT(BACKWARD), 0, NR_WORD_BIT(NO)};
    case NR_SAYS_TYPE:
        return (direction_words){NR_WORD_BIT(DIRECTED), 0, NR_WORD_BIT(UNDIRECTED)};
    case NR_SAYS_UNDIRECTED:
        return (direction_words){no, 0, yes};
    case NR_SAYS_DIRECTED:
        return (direction_words){yes | forward, 0, no | both};
    default:
        break;
    }
    /* Road data have F, T and B for from, to and both. Beside FT and TF, N may close a road. */
    if (column->convention == NR_SAYS_DIRECTION || set & NR_WORD_BIT(B))
        return (direction_words){NR_WORD_BIT(YES) | NR_WORD_BIT(F) | forward,
                                 NR_WORD_BIT(BACKWARD) | NR_WORD_BIT(T), NR_WORD_BIT(NO) | both};
    if (set & (NR_WORD_BIT(FORWARD) | NR_WORD_BIT(BACKWARD)) && !(set & NR_WORD_BIT(YES)))
        no &= ~NR_WORD_BIT(N);
    return (direction_words){yes | forward, NR_WORD_BIT(BACKWARD), no | both};
}

static uint32_t known_words(direction_words words)
{
    return words.forward | words.backward | words.both;
}

static void warn_of_unknown_words(const nr_builder *builder, const nr_column *column,
                                  uint32_t known)
{
    nr_column_warn_of_words(builder, &builder->links, column, ~known,
                            "take no direction from it (write one_way as 1, -1 or 0)");
}

static void mark_arcs(nr_builder *builder, const nr_column *column)
{
    nr_records *links = &builder->links;
    uint32_t set = nr_column_word_set(links, column);
    direction_words words = words_of_column(column, set);
    bool is_type = column->convention == NR_SAYS_TYPE;
    bool binds_all = is_type || column->role == NR_ROLE_DIRECTION;
    for (int32_t i = 0; i < nr_column_word_count(column); i++) {
        nr_record *link = &links->records[i];
        uint32_t word = nr_column_word(column, i);
        if (word & known_words(words) && (binds_all || !link->literal))
            link->direction = word & words.forward ? NR_ARC : NR_TWO_WAY;
    }
    if (!is_type || set & known_words(words) || (builder->from_gephi && column->texts > 0))
        warn_of_unknown_words(builder, column, known_words(words));
}

/* One column as it is applied, with the links that it could not turn. */
typedef struct barring {
    nr_builder *builder;
    const nr_column *column, *starts;
    int32_t barred, unordered, arcs;
} barring;

static barring start_barring(nr_builder *builder, const nr_column *column)
{
    return (barring){builder, column, find_start_column(&builder->links), 0, 0, 0};
}

/* An arc has its direction already, and many tools keep on it the values of the whole street. */
static void bar_link(barring *work, int32_t index, int ways)
{
    nr_record *link = &work->builder->links.records[index];
    bool own = nr_column_is_one_way(work->column);
    if (link->dropped || (link->literal && !own))
        return;
    if (link->direction != NR_TWO_WAY) {
        bool confirms = ways == BARRED_BACKWARD;
        if (confirms && work->column->convention == NR_SAYS_ONE_WAY)
            link->barred = BARRED_BACKWARD;
        work->arcs += !confirms && (ways || work->column->convention != NR_SAYS_ONE_WAY);
    } else if (ways && !own && !order_link_ends(work->builder, work->starts, index)) {
        work->unordered++;
    } else if (ways) {
        link->barred = (link->barred | (unsigned)ways) & 3U;
        work->barred++;
    }
}

static void report_barring(const barring *work)
{
    const nr_text *text = work->builder->text;
    const char *name = work->column->name;
    if (work->barred > 0 && work->column->convention != NR_SAYS_ONE_WAY)
        nr_text_warn(text, NULL, "links of which %s closes a direction: %" PRId32, name,
                     work->barred);
    if (work->arcs > 0)
        nr_text_warn(text, NULL, "arcs that keep their direction, whatever their %s: %" PRId32,
                     name, work->arcs);
    if (work->unordered > 0)
        nr_text_warn(text, NULL,
                     "an undirected file lists the ends of a link in any order, so links that %s "
                     "makes one-way are read as two-way (one_way would bind them): %" PRId32,
                     name, work->unordered);
}

static void bar_by_words(nr_builder *builder, const nr_column *column)
{
    uint32_t set = nr_column_word_set(&builder->links, column);
    direction_words words = words_of_column(column, set);
    /* Beside other words, such as bearings or numbered sides, 1 and -1 prove nothing. */
    if (column->convention == NR_SAYS_DIRECTION && set & ~(known_words(words) | NR_WORD_BIT(N)))
        words = (direction_words){0, 0, 0};
    barring work = start_barring(builder, column);
    for (int32_t i = 0; i < nr_column_word_count(column); i++) {
        uint32_t word = nr_column_word(column, i);
        if (word & known_words(words))
            bar_link(&work, i,
                     word & words.forward    ? BARRED_BACKWARD
                     : word & words.backward ? BARRED_FORWARD
                                             : 0);
    }
    report_barring(&work);
    warn_of_unknown_words(builder, column, known_words(words));
    if (words.forward & set & NR_WORD_BIT(T) || words.both & set & NR_WORD_BIT(F))
        nr_text_warn(builder->text, NULL,
                     "in %s, T and F are read as true and false, not as to and from", column->name);
}

/* The column that a reverse one goes with, or NULL. */
static const nr_column *forward_column(const nr_records *links, const nr_column *reverse)
{
    bool of_cost = reverse->convention == NR_SAYS_REVERSE_COST;
    return nr_standard_column(links, of_cost ? "cost" : "capacity");
}

/* pgRouting closes a direction with a negative value, and osm2po with a cost of a million. */
static bool closes_direction(const nr_column *reverse, double value, double opposite)
{
    return value < 0 || (reverse->convention == NR_SAYS_REVERSE_COST &&
                         (value == INFINITY || (value == 1e6 && opposite < 1e3)));
}

static void bar_by_values(nr_builder *builder, const nr_column *reverse)
{
    const nr_column *forward = forward_column(&builder->links, reverse);
    barring work = start_barring(builder, reverse);
    for (int32_t i = 0; i < (int32_t)reverse->filled; i++) {
        double back = nr_column_value(reverse, i, 0);
        double ahead = forward ? nr_column_value(forward, i, 0) : NAN;
        if (!isnan(back))
            bar_link(&work, i,
                     (closes_direction(reverse, ahead, back) ? BARRED_FORWARD : 0) |
                         (closes_direction(reverse, back, ahead) ? BARRED_BACKWARD : 0));
    }
    report_barring(&work);
    if (reverse->texts > 0)
        nr_text_warn(builder->text, reverse->first_text,
                     "%s is not a number here, so it closes no direction", reverse->name);
}

static void apply_direction_column(nr_builder *builder, const nr_column *column)
{
    if (column->convention <= NR_SAYS_DIRECTED)
        mark_arcs(builder, column);
    else if (column->convention <= NR_SAYS_DIRECTION)
        bar_by_words(builder, column);
    else if (column->convention <= NR_SAYS_REVERSE_CAPACITY)
        bar_by_values(builder, column);
    else
        warn_of_unknown_words(builder, column, NR_WORD_BIT(NO) | NR_WORD_BIT(BOTH));
}

/* A link that is open only backward is turned, so its two values change places. */
static void swap_turned_values(const nr_records *links, const nr_column *reverse)
{
    const nr_column *forward = forward_column(links, reverse);
    for (size_t i = 0; forward && i < NR_MIN(forward->filled, reverse->filled); i++)
        if (links->records[i].barred == BARRED_FORWARD && !isnan(reverse->values[i])) {
            double ahead = forward->values[i];
            forward->values[i] = reverse->values[i];
            reverse->values[i] = ahead;
        }
}

static void apply_bars(nr_builder *builder)
{
    nr_records *links = &builder->links;
    for (int convention = NR_SAYS_REVERSE_COST; convention <= NR_SAYS_REVERSE_CAPACITY;
         convention++) {
        const nr_column *reverse = nr_column_that_says(links, (nr_convention)convention);
        if (reverse)
            swap_turned_values(links, reverse);
    }
    int32_t closed = 0;
    for (int32_t i = 0; i < links->count; i++) {
        nr_record *link = &links->records[i];
        if (link->barred == BARRED_FORWARD)
            swap_link_ends(link);
        link->direction = link->barred ? NR_ONE_WAY : link->direction;
        link->dropped |= link->barred == BARRED_BOTH;
        closed += link->barred == BARRED_BOTH;
    }
    nr_text_warn_count(builder->text, NULL, "links closed in both directions are left out", closed);
}

void nr_builder_settle_directions(nr_builder *builder)
{
    const nr_records *links = &builder->links;
    follow_arrowheads(builder);
    for (nr_convention next = NR_SAYS_NOTHING + 1; next <= NR_MAY_SAY_DIRECTION; next++)
        for (int32_t c = 0; c < links->keys.count; c++)
            if (links->columns[c].convention == next)
                apply_direction_column(builder, &links->columns[c]);
    apply_bars(builder);
}
