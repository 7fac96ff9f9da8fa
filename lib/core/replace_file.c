/* The one way that a file is written: whole, and so that a failure keeps the old one. */
#include "core/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_PATH = 4096, LONGEST_STEM = 200, TEMPORARY_NAMES = 1000, MOST_SYMBOLIC_LINKS = 40 };

typedef struct file_destination {
    char path[LONGEST_PATH]; /* with symbolic links followed */
    int descriptor;          /* that a path such as /dev/stdout stands for, or -1 */
    bool exists, dangling;
    struct stat info;
} file_destination;

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Like the other functions here, gives false with the cause in errno. */
static bool set_path(char *path, int start, const char *rest)
{
    errno = ENAMETOOLONG;
    return snprintf(path + start, (size_t)(LONGEST_PATH - start), "%s", rest) <
           LONGEST_PATH - start;
}

#ifdef _WIN32
#include <io.h>
/* Declared here, as windows.h would bring its macros into the single-file build. */
__declspec(dllimport) int __stdcall MoveFileExA(const char *, const char *, unsigned long);

static bool reach_disk(FILE *stream)
{
    return _commit(_fileno(stream)) == 0;
}

static bool rename_over(const char *temporary, const char *path)
{
    errno = EACCES;
    return MoveFileExA(temporary, path, 1 /* replace an existing file */) != 0;
}

static void inherit_permissions(FILE *stream, const struct stat *old)
{
    (void)stream;
    (void)old;
}

static bool follow_symbolic_links(file_destination *to)
{
    (void)to;
    return true;
}
#else
static bool reach_disk(FILE *stream)
{
    return fsync(fileno(stream)) == 0;
}

static bool rename_over(const char *temporary, const char *path)
{
    return rename(temporary, path) == 0;
}

/* Only root can give a file away, but any member can keep its group. */
static void inherit_permissions(FILE *stream, const struct stat *old)
{
    bool same_group = fchown(fileno(stream), old->st_uid, old->st_gid) == 0 ||
                      fchown(fileno(stream), (uid_t)-1, old->st_gid) == 0;
    fchmod(fileno(stream), old->st_mode & (same_group ? 0777 : 0707));
}

/* The number in a path such as /dev/fd/1 or /proc/self/fd/1, or -1. */
static int descriptor_of_path(const char *path)
{
    char folder[LONGEST_PATH], descriptors[LONGEST_PATH], resolved[LONGEST_PATH];
    const char *name = path + folder_length(path);
    if (!*name || strlen(name) > 9 || name[strspn(name, "0123456789")])
        return -1;
    snprintf(folder, sizeof folder, "%.*s.", folder_length(path), path);
    bool listed = realpath(folder, resolved) && realpath("/dev/fd", descriptors) &&
                  strcmp(resolved, descriptors) == 0;
    return listed ? (int)strtol(name, NULL, 10) : -1;
}

/* It stops at a descriptor, whose file must be written where the descriptor stands: after
 * `>> log` that is the end of the log. */
static bool follow_symbolic_links(file_destination *to)
{
    char next[LONGEST_PATH];
    for (int step = 0; step < MOST_SYMBOLIC_LINKS; step++) {
        to->descriptor = descriptor_of_path(to->path);
        ssize_t length = to->descriptor < 0 ? readlink(to->path, next, sizeof next - 1) : -1;
        if (length < 0)
            return true;
        next[length] = '\0';
        to->dangling = !to->exists;
        if (!set_path(to->path, *next == '/' ? 0 : folder_length(to->path), next))
            return false;
    }
    errno = ELOOP;
    return false;
}
#endif

static bool is_special_file(const file_destination *to)
{
    return to->descriptor >= 0 || (to->exists && !S_ISREG(to->info.st_mode));
}

/* Refuses what cp refuses: a folder, a read-only file and a link to nothing. */
static netrel_status find_destination(netrel_context *context, const char *path,
                                      file_destination *to)
{
    *to = (file_destination){.descriptor = -1};
    to->exists = stat(path, &to->info) == 0;
    if ((!to->exists && (errno != ENOENT || !*path)) || !set_path(to->path, 0, path) ||
        !follow_symbolic_links(to))
        return nr_file_failure(context, "write", path);
    if (to->dangling)
        return nr_fail(context, NETREL_ERROR_IO,
                       "%s: cannot write: it is a dangling link, to a file that does not exist",
                       path);
    errno = EISDIR;
    if (to->exists && (S_ISDIR(to->info.st_mode) || (to->descriptor < 0 && access(path, W_OK))))
        return nr_file_failure(context, "write", path);
    return NETREL_OK;
}

static bool write_out(FILE *stream, const char *text, size_t length)
{
    return (length == 0 || fwrite(text, 1, length, stream) == length) && fflush(stream) == 0;
}

static bool close_after(FILE *stream, bool written)
{
    int cause = errno;
    bool closed = fclose(stream) == 0;
    if (!written)
        errno = cause;
    return written && closed;
}

static FILE *open_descriptor(int descriptor)
{
    int copy = dup(descriptor);
    FILE *stream = copy < 0 ? NULL : fdopen(copy, "wb");
    if (!stream && copy >= 0) {
        close(copy);
        errno = EBADF;
    }
    return stream;
}

static FILE *open_temporary(const char *path, char name[LONGEST_PATH])
{
    for (int attempt = 0; attempt < TEMPORARY_NAMES; attempt++) {
        errno = ENAMETOOLONG;
        if (snprintf(name, LONGEST_PATH, "%.*s.%d.tmp", folder_length(path) + LONGEST_STEM, path,
                     attempt) >= LONGEST_PATH)
            return NULL;
        FILE *stream = fopen(name, "wbx");
        if (stream || errno != EEXIST)
            return stream;
    }
    return NULL;
}

static bool write_by_renaming(const file_destination *to, const char *text, size_t length)
{
    char temporary[LONGEST_PATH];
    FILE *stream = open_temporary(to->path, temporary);
    if (!stream)
        return false;
    if (to->exists)
        inherit_permissions(stream, &to->info);
    if (close_after(stream, write_out(stream, text, length) && reach_disk(stream)) &&
        rename_over(temporary, to->path))
        return true;
    int cause = errno;
    remove(temporary);
    errno = cause;
    return false;
}

/* Whether the last failure was that of a file which may be written but not replaced, as its folder
 * is read-only or it is a mount point. */
static bool must_write_in_place(const file_destination *to)
{
    return to->exists && (errno == EACCES || errno == EPERM || errno == EROFS || errno == EBUSY);
}

/* What lies beyond the old end goes first, so that a full disk shows before anything is lost. */
static bool write_in_place(const file_destination *to, const char *text, size_t length)
{
    size_t head = NR_MIN(length, (size_t)to->info.st_size);
    FILE *stream = fopen(to->path, "r+b");
    if (!stream)
        return false;
    setvbuf(stream, NULL, _IONBF, 0);
    bool grown = fseek(stream, 0, SEEK_END) == 0 && write_out(stream, text + head, length - head);
    bool written = grown && fseek(stream, 0, SEEK_SET) == 0 && write_out(stream, text, head);
    bool trimmed = ftruncate(fileno(stream), grown ? (off_t)length : to->info.st_size) == 0;
    return close_after(stream, written && trimmed);
}

netrel_status netrel_file_write(netrel_context *context, const char *path, const void *data,
                                uint64_t size)
{
    NR_NEED(context, path && (data || size == 0));
    const char *text = data ? data : "";
    file_destination to;
    NR_TRY(find_destination(context, path, &to));
    bool written;
    if (is_special_file(&to)) {
        FILE *stream = to.descriptor >= 0 ? open_descriptor(to.descriptor) : fopen(path, "wb");
        written = stream && close_after(stream, write_out(stream, text, (size_t)size));
    } else {
        written = write_by_renaming(&to, text, (size_t)size) ||
                  (must_write_in_place(&to) && write_in_place(&to, text, (size_t)size));
    }
    return written ? NETREL_OK : nr_file_failure(context, "write", path);
}

netrel_status netrel_file_check(netrel_context *context, const char *path)
{
    NR_NEED(context, path);
    char temporary[LONGEST_PATH];
    file_destination to;
    NR_TRY(find_destination(context, path, &to));
    if (to.descriptor < 0 && is_special_file(&to))
        return NETREL_OK; /* to open and close a named pipe would end its reader's input */
    FILE *stream =
        to.descriptor >= 0 ? open_descriptor(to.descriptor) : open_temporary(to.path, temporary);
    if (!stream)
        return must_write_in_place(&to) ? NETREL_OK : nr_file_failure(context, "write", path);
    fclose(stream);
    if (to.descriptor < 0)
        remove(temporary);
    return NETREL_OK;
}
