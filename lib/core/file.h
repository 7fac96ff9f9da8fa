/* Growing text, and whole files read into it. netrel_file_write writes them. */
#ifndef NR_CORE_FILE_H
#define NR_CORE_FILE_H

#include "core/context.h"

#include <netrel/file.h>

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

/* Reports that the file cannot be opened, read or written, for the cause in errno. */
netrel_status nr_file_failure(netrel_context *context, const char *verb, const char *path);

#endif
