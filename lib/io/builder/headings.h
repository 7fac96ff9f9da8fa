/* What the name of a column or attribute means. */
#ifndef NR_IO_BUILDER_HEADINGS_H
#define NR_IO_BUILDER_HEADINGS_H

#include "io/builder/builder.h"

enum { NR_KEY_SIZE = 48, NR_MAX_HEADING = 256 };

#define NR_REVERSE_CAPACITY_KEYS                                                                   \
    "reversecapacity|capacityreverse|capacityba|bacapacity|capba|bacap|capacitytf|tfcapacity|"     \
    "capacitybackward|backwardcapacity"

/* A heading in lower case without spaces, punctuation or its unit in brackets: "From Bus" gives
 * "frombus". It is empty if the heading is too long to be one that we know. */
nr_span nr_heading_key(nr_span heading, char key[NR_KEY_SIZE]);
#define NR_KEY(heading) nr_heading_key(heading, (char[NR_KEY_SIZE]){0})

/* "uptime (%)" and "uptime %" give "uptime"; any other heading, such as "95% limit", stays. */
nr_span nr_heading_without_percent(nr_span heading);

/* Fills in a column's role, convention, standard name and unit. */
void nr_heading_describe(nr_span heading, int32_t kind, nr_column *column);

/* The heading with the earliest of these keys, which are parted by |; or -1. */
int32_t nr_heading_find(const nr_span *headings, int32_t count, const char *keys);

/* Finds the two headings that name the ends of a link. */
bool nr_heading_find_ends(const nr_span *headings, int32_t count, int32_t ends[2]);

/* The same, but by the names that the caller gave for this text, if any. */
bool nr_heading_choose_ends(const nr_text *text, const nr_span *headings, int32_t count,
                            int32_t ends[2]);
netrel_status nr_refuse_named_ends(const nr_text *text);

/* The heading that names the link or node of each row, or -1. */
int32_t nr_heading_find_id(const nr_span *headings, int32_t count, int32_t kind);

#endif
