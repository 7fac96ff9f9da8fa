/* Whole files in and out. */
#ifndef NR_CORE_FILE_H
#define NR_CORE_FILE_H

#include "core/context.h"

/* Text that grows. Zeroed but for its pool, it is empty; a failed addition shows in the pool. */
typedef struct nr_buffer {
    nr_pool *pool;
    char *text; /* NUL-terminated once anything was added */
    size_t length, capacity;
} nr_buffer;

void nr_buffer_add(nr_buffer *buffer, const char *text, size_t length);
void nr_buffer_print(nr_buffer *buffer, const char *format, ...) NR_PRINTF(2, 3);

/* Appends a file, pipe or device of at most `limit` bytes. */
netrel_status nr_file_read(netrel_context *context, const char *path, size_t limit,
                           nr_buffer *buffer);

/* Replaces a file in one step, so that a failure or a kill leaves the old one whole. */
netrel_status nr_file_write(netrel_context *context, const char *path, const char *text,
                            size_t length);

#endif
