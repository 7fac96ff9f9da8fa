/* What the writer and the reader of saved spectra share. doc/spectrum-format.md is the definition.
 */
#ifndef NR_SPECTRUM_FILE_FORMAT_H
#define NR_SPECTRUM_FILE_FORMAT_H

#include "results/origin.h"

#define NR_SPECTRUM_MAGIC "netrel-spectrum"
enum { NR_SPECTRUM_FORMAT_VERSION = 1 };

/* The words for each enumeration, by value; each list ends with NULL. */
extern const char *const nr_saved_bases[];
extern const char *const nr_saved_rules[];
extern const char *const nr_saved_kinds[];
extern const char *const nr_saved_stops[];

/* Skips carriage returns, so that a file survives a change of line endings. */
uint64_t nr_saved_checksum(const char *text, size_t length);

#endif
