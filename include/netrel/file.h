/** @file
 * Writing a file safely, as the library writes its networks and spectra.
 */
#ifndef NETREL_FILE_H
#define NETREL_FILE_H

#include <netrel/context.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Writes a whole file, so that a failure or a kill leaves an existing one as it was.
 *
 * The data goes to a new file in the same folder, which then takes the old one's name and
 * permissions. Where the folder forbids that, the file is overwritten once the room for it is
 * secured. Symbolic links are followed. A pipe or a device is written to, and a path such as
 * `/dev/stdout` is written where that descriptor stands.
 * @retval NETREL_ERROR_IO The write failed, or the path is a folder, a read-only file or a symbolic
 * link to nothing.
 * @since 1.1 */
NETREL_API netrel_status netrel_file_write(netrel_context *context, const char *path,
                                           const void *data, uint64_t size);

/** Tests whether netrel_file_write() would accept a path, and leaves the file as it is. Call it
 * before a long computation.
 * @retval NETREL_ERROR_IO The path cannot be written.
 * @since 1.1 */
NETREL_API netrel_status netrel_file_check(netrel_context *context, const char *path);

#ifdef __cplusplus
}
#endif

#endif
