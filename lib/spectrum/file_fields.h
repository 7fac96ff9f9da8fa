/* The lines and fields of a saved spectrum.
 *
 * The first fault sticks: it sets the status and the message, and every later read gives the least
 * value allowed. So a caller checks only before it relies on how values fit together. */
#ifndef NR_SPECTRUM_FILE_FIELDS_H
#define NR_SPECTRUM_FILE_FIELDS_H

#include "core/context.h"

typedef struct nr_fields {
    netrel_context *context;
    const char *name;
    const char *at, *end;
    uint64_t line;
    netrel_status status;
} nr_fields;

typedef struct nr_field {
    const char *text;
    size_t length;
} nr_field;

/* Records a fault at the line in hand, unless `holds`. */
void nr_fields_require(nr_fields *in, bool holds, const char *complaint);

/* Ends the line in hand, which must have no field left, and starts the next with `key`, if any. */
void nr_fields_line(nr_fields *in, const char *key);

nr_field nr_fields_next(nr_fields *in);
uint64_t nr_fields_whole(nr_fields *in, uint64_t least, uint64_t most);
int32_t nr_fields_index(nr_fields *in, int32_t least, int32_t most);
uint64_t nr_fields_hash(nr_fields *in);
double nr_fields_real(nr_fields *in, double least, double most);

/* The position of the field in a list that ends with NULL. */
int32_t nr_fields_word(nr_fields *in, const char *const *words);

/* A count of items that follow. Each takes two bytes or more, so it is safe to allocate by. */
int32_t nr_fields_count(nr_fields *in);

#endif
