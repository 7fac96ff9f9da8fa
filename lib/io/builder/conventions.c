/* The headings and words of the conventions, and the columns of status. */
#include "io/builder/conventions.h"

#include "io/builder/headings.h"
#include "io/text/numeral.h"

#include <inttypes.h>

static bool key_contains(nr_span key, const char *part)
{
    size_t length = strlen(part);
    for (size_t i = 0; i + length <= key.length; i++)
        if (memcmp(key.at + i, part, length) == 0)
            return true;
    return false;
}

nr_convention nr_convention_of(nr_span key, int32_t kind)
{
    static const char *const keys[] = {
        [NR_SAYS_SHAPE_ORDER] = "dirflag",
        [NR_SAYS_TYPE] = "type",
        [NR_SAYS_UNDIRECTED] = "undirected|bidirectional|isbidirectional|bidir|twoway|istwoway",
        [NR_SAYS_DIRECTED] = "directed|isdirected",
        [NR_SAYS_ONE_WAY] = "oneway|isoneway",
        [NR_SAYS_DIRECTION] = "direction|dir|directionality|dirtravel|traveldir|traveldirection|"
                              "trafdir|trafficdir|trafficdirection",
        [NR_SAYS_REVERSE_COST] = "reversecost|revcost|rcost|costreverse",
        [NR_SAYS_REVERSE_CAPACITY] = NR_REVERSE_CAPACITY_KEYS,
        [NR_MAY_SAY_DIRECTION] = "arrows|flowdir|richtung|fahrtrichtung|einbahn|sens|sentido",
        [NR_SAYS_IN_SERVICE] = "inservice|isinservice|brstatus",
        [NR_SAYS_STATUS] = "active|isactive|enabled|isenabled|operational|energized|lifecycle",
        [NR_SAYS_STATE] = "state|switchstate|switch|position|normalposition|normalstate",
        [NR_SAYS_EXCEPTION] = "closed|isclosed|open|isopen|normallyopen|normalopen|outofservice|"
                              "disabled|inactive|underconstruction|planned|abandoned|retired",
    };
    nr_convention found = NR_SAYS_NOTHING;
    for (size_t i = NR_SAYS_NOTHING + 1; i < NR_COUNT(keys) && !found; i++)
        found = nr_span_among(key, keys[i]) ? (nr_convention)i : NR_SAYS_NOTHING;
    if (!found && key_contains(key, "status"))
        found = NR_SAYS_STATUS;
    if (!found && (key_contains(key, "oneway") || key_contains(key, "direction")))
        found = NR_MAY_SAY_DIRECTION;
    return kind == NETREL_LINKS || found == NR_SAYS_IN_SERVICE || found == NR_SAYS_STATUS ||
                   found == NR_SAYS_EXCEPTION
               ? found
               : NR_SAYS_NOTHING;
}

const nr_column *nr_column_that_says(const nr_records *list, nr_convention convention)
{
    for (int32_t c = 0; c < list->keys.count; c++)
        if (list->columns[c].convention == convention &&
            (list->columns[c].values || list->columns[c].words))
            return &list->columns[c];
    return NULL;
}

static int32_t word_of(nr_span value)
{
    static const char *const spellings[] = {
        [NR_WORD_NO] = "0|false|no|nein|non",
        [NR_WORD_YES] = "1|true|yes|y|x|ja|oui",
        [NR_WORD_FORWARD] = "ft|forward|ab|oneway|one-way|one way|indirection|in direction",
        [NR_WORD_BACKWARD] = "-1|tf|backward|ba|reverse|reversed|inoppositedirection|"
                             "in opposite direction",
        [NR_WORD_BOTH] = "both|twoway|two-way|two way|bidirectional|bothdirections|"
                         "both directions|reversible|alternating",
        [NR_WORD_T] = "t",
        [NR_WORD_F] = "f",
        [NR_WORD_N] = "n",
        [NR_WORD_B] = "b",
        /* Gephi writes these in the language of its user. */
        [NR_WORD_DIRECTED] = "directed|orient\xC3\xA9|dirig\xC3\xA9|gerichtet|dirigido|dirigida",
        [NR_WORD_UNDIRECTED] = "undirected|mutual|non orient\xC3\xA9|non dirig\xC3\xA9|"
                               "ungerichtet|no dirigido|no dirigida",
        [NR_WORD_WORKING] = "active|in service|in_service|in-service|inservice|operational|"
                            "operating|existing|enabled|energized|on|up|ok",
        [NR_WORD_OPEN] = "open",
        [NR_WORD_CLOSED] = "closed",
    };
    for (int32_t word = 0; word < NR_WORD_OTHER; word++)
        if (nr_span_among(value, spellings[word]))
            return word;
    double number = 0;
    nr_numeral_kind kind = nr_numeral_read(value, 0, false, &number);
    if (kind != NR_NUMERAL_NUMBER)
        return kind == NR_NUMERAL_MISSING ? -1 : NR_WORD_OTHER;
    return number == 0    ? NR_WORD_NO
           : number == 1  ? NR_WORD_YES
           : number == -1 ? NR_WORD_BACKWARD
                          : NR_WORD_OTHER;
}

netrel_status nr_column_note_word(nr_builder *builder, nr_entry entry, nr_column *column,
                                  nr_span value, int32_t *word)
{
    const nr_text *text = builder->text;
    if (!column->words && !(column->words = NR_NEW(text->pool, nr_column_words, 1)))
        return nr_out_of_memory(text->context);
    nr_column_words *words = column->words;
    value = nr_span_trim(value);
    /* Most columns repeat a few spellings, and one comparison is quicker than the lists. */
    int32_t before = entry.record > 0 && entry.record <= nr_column_word_count(column)
                         ? words->of_record.items[entry.record - 1]
                         : -1;
    *word = before >= 0 && nr_span_is(value, words->first[before].text) ? before : word_of(value);
    if (*word >= 0 && !words->first[*word].place) {
        words->first[*word].place = entry.place;
        nr_show_span(value, words->first[*word].text);
    }
    if (entry.record > nr_column_word_count(column))
        NR_TRY(nr_builder_imply(builder, entry.place,
                                (entry.record - nr_column_word_count(column)) / 4.0));
    return nr_index_list_set(text, &words->of_record, (size_t)entry.record, *word);
}

uint32_t nr_column_word_set(const nr_records *list, const nr_column *column)
{
    uint32_t set = 0;
    for (int32_t i = 0; i < nr_column_word_count(column); i++)
        set |= list->records[i].dropped ? 0 : nr_column_word(column, i);
    return set;
}

void nr_column_warn_of_words(const nr_builder *builder, const nr_records *list,
                             const nr_column *column, uint32_t words, const char *consequence)
{
    int32_t count = 0, example = -1;
    for (int32_t i = 0; i < nr_column_word_count(column); i++)
        if (!list->records[i].dropped && nr_column_word(column, i) & words && count++ == 0)
            example = column->words->of_record.items[i];
    if (count > 0)
        nr_text_warn(builder->text, column->words->first[example].place,
                     "%s is \"%s\" here; such %ss %s: %" PRId32, column->name,
                     column->words->first[example].text, nr_kind_word(list->kind), consequence,
                     count);
}

enum {
    FALSE_WORDS = NR_WORD_BIT(NO) | NR_WORD_BIT(F) | NR_WORD_BIT(N),
    TRUE_WORDS = NR_WORD_BIT(YES) | NR_WORD_BIT(T) | NR_WORD_BIT(WORKING)
};

void nr_builder_drop_out_of_service(nr_builder *builder)
{
    nr_records *links = &builder->links;
    for (int32_t c = 0; c < links->keys.count; c++) {
        const nr_column *column = &links->columns[c];
        if (column->convention != NR_SAYS_IN_SERVICE)
            continue;
        int32_t count = 0;
        for (int32_t i = 0; i < nr_column_word_count(column); i++)
            if (nr_column_word(column, i) & FALSE_WORDS && !links->records[i].literal) {
                links->records[i].dropped = true;
                count++;
            }
        if (count > 0)
            nr_text_warn(builder->text, NULL, "links whose %s is false are left out: %" PRId32,
                         column->name, count);
    }
}

/* An open pipe works and an open switch does not, so either word counts beside any other. */
static uint32_t doubtful_status_words(const nr_records *list, const nr_column *column)
{
    uint32_t set = nr_column_word_set(list, column);
    uint32_t switched = NR_WORD_BIT(CLOSED) | (set == NR_WORD_BIT(OPEN) ? 0 : NR_WORD_BIT(OPEN));
    if (set & NR_WORD_BIT(OPEN) && set & NR_WORD_BIT(CLOSED))
        switched = NR_WORD_BIT(CLOSED);
    if (column->convention == NR_SAYS_EXCEPTION)
        return ~(uint32_t)FALSE_WORDS;
    if (column->convention == NR_SAYS_STATE) /* which may as well be that of an address */
        return switched | (set & NR_WORD_BIT(OTHER) ? 0 : FALSE_WORDS);
    return switched | ~(TRUE_WORDS | NR_WORD_BIT(OPEN));
}

void nr_builder_warn_of_status(const nr_builder *builder, const nr_records *list)
{
    for (int32_t c = 0; c < list->keys.count; c++) {
        const nr_column *column = &list->columns[c];
        if (column->convention >= NR_SAYS_IN_SERVICE)
            nr_column_warn_of_words(builder, list, column, doubtful_status_words(list, column),
                                    list->kind == NETREL_LINKS
                                        ? "count as in service unless they are dropped"
                                        : "count as in service");
    }
}

void nr_builder_warn_of_conventions(const nr_builder *builder, const nr_records *list)
{
    nr_builder_warn_of_status(builder, list);
    for (int32_t c = 0; c < list->keys.count; c++)
        if (list->columns[c].convention >= NR_SAYS_DIRECTED &&
            list->columns[c].convention <= NR_SAYS_DIRECTION)
            nr_column_warn_of_words(builder, list, &list->columns[c],
                                    ~(FALSE_WORDS | NR_WORD_BIT(BOTH)),
                                    "keep the direction that the network's file gives them");
}
