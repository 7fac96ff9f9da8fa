#include "core/file.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>

enum { READ_CHUNK = 1 << 16 };

static bool reserve_text(nr_buffer *buffer, size_t more)
{
    char *text =
        nr_grow(buffer->pool, buffer->text, &buffer->capacity, buffer->length + more + 1, 1);
    if (text)
        buffer->text = text;
    return text != NULL;
}

void nr_buffer_add(nr_buffer *buffer, const char *text, size_t length)
{
    if (!reserve_text(buffer, length))
        return;
    memcpy(buffer->text + buffer->length, text, length);
    buffer->length += length;
    buffer->text[buffer->length] = '\0';
}

void nr_buffer_print(nr_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    for (size_t room = 64; reserve_text(buffer, room);) {
        va_start(arguments, format);
        // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): started on the line above
        int length = vsnprintf(buffer->text + buffer->length, room + 1, format, arguments);
        va_end(arguments);
        if (length <= (int)room) {
            buffer->length += (size_t)NR_MAX(length, 0);
            return;
        }
        room = (size_t)length;
    }
}

/* Our own words, since strerror follows the locale and need not be safe in threads. */
static const char *errno_cause(int code)
{
    static const struct {
        int code;
        const char *cause;
    } causes[] = {
        {ENOENT, "no such file or directory"},
        {EACCES, "permission denied"},
        {EPERM, "permission denied"},
        {EISDIR, "it is a directory"},
        {ENOTDIR, "part of the path is not a directory"},
        {ENOSPC, "the disk is full"},
        {EFBIG, "the file would be too large"},
        {EROFS, "the file system is read-only"},
        {ENAMETOOLONG, "the name is too long"},
        {EMFILE, "too many files are open"},
        {ELOOP, "the symbolic links form a loop"},
        {EBADF, "it is not open for that"},
        {EPIPE, "the pipe is closed"},
    };
    for (size_t i = 0; i < NR_COUNT(causes); i++)
        if (causes[i].code == code)
            return causes[i].cause;
    return "input or output failed";
}

netrel_status nr_file_failure(netrel_context *context, const char *verb, const char *path)
{
    return nr_fail(context, NETREL_ERROR_IO, "%s: cannot %s: %s", path, verb, errno_cause(errno));
}

static netrel_status read_stream(netrel_context *context, const char *path, FILE *stream,
                                 size_t limit, nr_buffer *buffer)
{
    struct stat info;
    bool sized = fstat(fileno(stream), &info) == 0 && S_ISREG(info.st_mode);
    size_t expected = sized ? (size_t)info.st_size : 0, start = buffer->length;
    for (size_t chunk = expected + 1; !feof(stream); chunk = READ_CHUNK) {
        if (NR_MAX(expected, buffer->length - start) > limit)
            return nr_fail(context, NETREL_ERROR_LIMIT, "%s: larger than the limit of %zu bytes",
                           path, limit);
        if (!reserve_text(buffer, chunk))
            return nr_pool_check(context, buffer->pool);
        buffer->length += fread(buffer->text + buffer->length, 1, chunk, stream);
        buffer->text[buffer->length] = '\0';
        if (ferror(stream))
            return nr_file_failure(context, "read", path);
    }
    return NETREL_OK;
}

netrel_status nr_file_read(netrel_context *context, const char *path, size_t limit,
                           nr_buffer *buffer)
{
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return nr_file_failure(context, "open", path);
    netrel_status status = read_stream(context, path, stream, limit, buffer);
    fclose(stream);
    return status;
}
