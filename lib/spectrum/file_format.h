/* What the writer and the reader of saved spectra share; see doc/spectrum-format.md. */
#ifndef NR_SPECTRUM_FILE_FORMAT_H
#define NR_SPECTRUM_FILE_FORMAT_H

#include "core/file.h"
#include "results/origin.h"

#define NR_SPECTRUM_MAGIC "netrel-spectrum"
#define NR_SIGNATURE_MAGIC "netrel-signature" /* starts the file of a spectrum with types */
enum { NR_SPECTRUM_FORMAT_VERSION = 1 };

/* The words for each enumeration, by value; each list ends with NULL. */
extern const char *const nr_saved_bases[];
extern const char *const nr_saved_rules[];
extern const char *const nr_saved_kinds[];
extern const char *const nr_saved_stops[];

/* Skips carriage returns, so that a file survives a change of line endings. */
uint64_t nr_saved_checksum(const char *text, size_t length);

/* Reads lines and fields. The first fault sets the status and the message, and every later read
 * gives the least value allowed. So a caller checks only before it relies on how values fit
 * together. */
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

/* Records a fault at the current line, unless `holds`. */
void nr_fields_require(nr_fields *in, bool holds, const char *complaint);

/* Ends the current line, which must have no field left, and starts the next with `key`, if any. */
void nr_fields_line(nr_fields *in, const char *key);

nr_field nr_fields_next(nr_fields *in);
uint64_t nr_fields_whole(nr_fields *in, uint64_t least, uint64_t most);
int32_t nr_fields_index(nr_fields *in, int32_t least, int32_t most);
uint64_t nr_fields_hash(nr_fields *in);
double nr_fields_real(nr_fields *in, double least, double most);

/* Appends a name to `text`, with each % and two hexadecimal digits as one byte. */
void nr_fields_name(nr_fields *in, nr_buffer *text);

/* The position of the field in a list that ends with NULL. */
int32_t nr_fields_word(nr_fields *in, const char *const *words);

/* A count of items that follow. Each takes two bytes or more, so it is safe to allocate by. */
int32_t nr_fields_count(nr_fields *in);

#endif
