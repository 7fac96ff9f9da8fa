#include "core/file.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#ifdef _WIN32
#include <io.h>
/* Declared here, as windows.h would bring its macros into the single-file build. */
__declspec(dllimport) int __stdcall MoveFileExA(const char *, const char *, unsigned long);
#else
#include <unistd.h>
#endif

enum { READ_CHUNK = 1 << 16, LONGEST_PATH = 4096, TEMPORARY_NAMES = 1000 };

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
        {EPIPE, "the pipe is closed"},
    };
    for (size_t i = 0; i < NR_COUNT(causes); i++)
        if (causes[i].code == code)
            return causes[i].cause;
    return "input or output failed";
}

static netrel_status file_failure(netrel_context *context, const char *verb, const char *path)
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
            return file_failure(context, "read", path);
    }
    return NETREL_OK;
}

netrel_status nr_file_read(netrel_context *context, const char *path, size_t limit,
                           nr_buffer *buffer)
{
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return file_failure(context, "open", path);
    netrel_status status = read_stream(context, path, stream, limit, buffer);
    fclose(stream);
    return status;
}

#ifdef _WIN32
static bool reach_disk(FILE *stream)
{
    return _commit(_fileno(stream)) == 0;
}

static bool replace_file(const char *temporary, const char *path)
{
    return MoveFileExA(temporary, path, 1 /* replace an existing file */) != 0;
}

static const char *follow_links(const char *path, char resolved[LONGEST_PATH])
{
    (void)resolved;
    return path;
}
#else
static bool reach_disk(FILE *stream)
{
    return fsync(fileno(stream)) == 0;
}

static bool replace_file(const char *temporary, const char *path)
{
    struct stat info;
    if (stat(path, &info) == 0)
        chmod(temporary, info.st_mode & 0777);
    return rename(temporary, path) == 0;
}

static const char *follow_links(const char *path, char resolved[LONGEST_PATH])
{
    return realpath(path, resolved) ? resolved : path;
}
#endif

static bool write_and_close(FILE *stream, const char *text, size_t length, bool durable)
{
    bool written = fwrite(text, 1, length, stream) == length && fflush(stream) == 0 &&
                   (!durable || reach_disk(stream));
    int cause = errno;
    bool closed = fclose(stream) == 0;
    if (!written)
        errno = cause;
    return written && closed;
}

static FILE *open_temporary(const char *path, char name[LONGEST_PATH])
{
    for (int attempt = 0; attempt < TEMPORARY_NAMES; attempt++) {
        errno = ENAMETOOLONG;
        if (snprintf(name, LONGEST_PATH, "%s.%d.tmp", path, attempt) >= LONGEST_PATH)
            return NULL;
        FILE *stream = fopen(name, "wbx");
        if (stream || errno != EEXIST)
            return stream;
    }
    return NULL;
}

netrel_status nr_file_write(netrel_context *context, const char *path, const char *text,
                            size_t length)
{
    struct stat info;
    if (stat(path, &info) == 0 && !S_ISREG(info.st_mode)) { /* a pipe or device is not replaced */
        FILE *device = fopen(path, "wb");
        bool written = device && write_and_close(device, text, length, false);
        return written ? NETREL_OK : file_failure(context, "write", path);
    }
    char resolved[LONGEST_PATH], temporary[LONGEST_PATH];
    const char *target = follow_links(path, resolved);
    FILE *stream = open_temporary(target, temporary);
    if (!stream)
        return file_failure(context, "write", path);
    if (write_and_close(stream, text, length, true) && replace_file(temporary, target))
        return NETREL_OK;
    netrel_status status = file_failure(context, "write", path);
    remove(temporary);
    return status;
}
