/* Columns that change the network, as GIS, routing and utility tools write them: those of direction
 * and those of status. A word can depend on the others in its column, so each is only noted while
 * the file is read. At the end the column is honoured, or named in a warning. */
#ifndef NR_IO_BUILDER_CONVENTIONS_H
#define NR_IO_BUILDER_CONVENTIONS_H

#include "io/builder/builder.h"

typedef enum nr_word {
    NR_WORD_NO,
    NR_WORD_YES,
    NR_WORD_FORWARD,
    NR_WORD_BACKWARD,
    NR_WORD_BOTH,
    NR_WORD_T, /* true, or towards the first end */
    NR_WORD_F, /* false, or from the first end */
    NR_WORD_N, /* no, or in neither direction */
    NR_WORD_B, /* both */
    NR_WORD_DIRECTED,
    NR_WORD_UNDIRECTED,
    NR_WORD_WORKING,
    NR_WORD_OPEN,
    NR_WORD_CLOSED,
    NR_WORD_OTHER,
    NR_WORDS
} nr_word;

/* A set of words is a mask of these bits. */
#define NR_WORD_BIT(name) (1U << NR_WORD_##name)

struct nr_column_words {
    nr_index_list of_record; /* -1 where the value is missing */
    struct {
        const char *place;
        char text[NR_SHOWN_SIZE];
    } first[NR_WORDS];
};

/* What the key of a heading says about the links or nodes below it. */
nr_convention nr_convention_of(nr_span key, int32_t kind);

/* The first column with this convention that holds any value, or NULL. */
const nr_column *nr_column_that_says(const nr_records *list, nr_convention convention);

/* Notes a value of a column that has a convention, and gives its word or -1. */
netrel_status nr_column_note_word(nr_builder *builder, nr_entry entry, nr_column *column,
                                  nr_span value, int32_t *word);

static inline int32_t nr_column_word_count(const nr_column *column)
{
    return column->words ? (int32_t)column->words->of_record.count : 0;
}

/* The bit of a record's word, or 0. The record lies below the count. */
static inline uint32_t nr_column_word(const nr_column *column, int32_t record)
{
    int32_t word = column->words->of_record.items[record];
    return word < 0 ? 0 : 1U << word;
}

/* The set of words in the records that are kept. */
uint32_t nr_column_word_set(const nr_records *list, const nr_column *column);

/* Names the column and counts the kept records that have one of these words, if any do. */
void nr_column_warn_of_words(const nr_builder *builder, const nr_records *list,
                             const nr_column *column, uint32_t words, const char *consequence);

/* Drops the links that are plainly out of service. */
void nr_builder_drop_out_of_service(nr_builder *builder);

/* Warns of the kept records that a column may mark as out of service. */
void nr_builder_warn_of_status(const nr_builder *builder, const nr_records *list);

/* Gives each link its direction: two-way, an arc or one-way. It may turn a link, or drop it. */
void nr_builder_settle_directions(nr_builder *builder);

/* Warns of the columns of a second table that would have changed the network. */
void nr_builder_warn_of_conventions(const nr_builder *builder, const nr_records *list);

#endif
