/** @file
 * Versions, statuses and the conventions that every function follows.
 *
 * - Arguments come in one order: the context, the handle, inputs, outputs.
 * - A fallible call returns a ::netrel_status. On failure it leaves its arguments as they were, and
 *   netrel_context_error() names the cause. Any such call may return ::NETREL_ERROR_ARGUMENT or
 *   ::NETREL_ERROR_MEMORY; a function's comment lists the others.
 * - A call that cannot fail takes no context, and returns 0 or NULL for a NULL handle or an index
 *   out of range.
 * - An array is a pointer and a length. Inputs are copied. An output array must have room for all
 *   the values.
 * - The caller owns each handle and frees it with the one `_free` of its type, which accepts NULL.
 *   No handle refers to another, or to its context: free them in any order.
 * - A `const` handle may be used by many threads at once, each with its own context.
 * - A struct starts with `size`, which the caller sets to its `sizeof`. In an array of structs, the
 *   size of the first stands for all. A later release may add members at the end. The library reads
 *   and writes only the members that both it and the caller know.
 * - A probability comes as `p`, of working, and `q`, of failing. Give either, or both.
 * - Links, nodes and groups are each indexed from 0. Where a call covers several kinds, a
 *   **component number** counts through the links, then the nodes, and then any groups.
 * - Text is UTF-8.
 */
#ifndef NETREL_BASE_H
#define NETREL_BASE_H

#include <stdint.h>

#define NETREL_VERSION_MAJOR 1 /**< Changes only with the soname. */
#define NETREL_VERSION_MINOR 1 /**< Grows when the API does. */
#define NETREL_VERSION_PATCH 0 /**< Grows with corrections. */

/** Marks an exported function. Define it empty to keep a vendored copy private. */
#ifndef NETREL_API
#if defined(_WIN32) && defined(NETREL_BUILD_DLL)
#define NETREL_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define NETREL_API __attribute__((visibility("default")))
#else
#define NETREL_API
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

/** The outcome of a call: a ::netrel_status_code. */
typedef int32_t netrel_status;

/** Values of ::netrel_status. Later releases may add more. */
enum netrel_status_code {
    NETREL_OK = 0,                /**< Done. */
    NETREL_ERROR_ARGUMENT = 1,    /**< An argument is NULL, out of range or inconsistent. */
    NETREL_ERROR_MEMORY = 2,      /**< The allocator refused. */
    NETREL_ERROR_IO = 3,          /**< A file could not be read or written. */
    NETREL_ERROR_FORMAT = 4,      /**< A file is malformed or ambiguous. */
    NETREL_ERROR_NOT_FOUND = 5,   /**< No node, link or attribute has that name. */
    NETREL_ERROR_LIMIT = 6,       /**< A size, memory or time limit came before any result. */
    NETREL_ERROR_UNSUPPORTED = 7, /**< The method cannot serve this problem. */
    NETREL_ERROR_CANCELLED = 8,   /**< The progress callback cancelled before any result. */
    NETREL_ERROR_MISMATCH = 9     /**< Two objects do not belong together. */
};

/** The kinds of component. Each is one bit. Those of links and nodes are also the
 * ::netrel_criterion_flag values that let them fail. */
enum netrel_kind {
    NETREL_LINKS = 1,     /**< Links. */
    NETREL_NODES = 2,     /**< Nodes. */
    NETREL_BOTH = 3,      /**< Links, then nodes, where a function says that it takes both. */
    NETREL_GROUPS = 16,   /**< Groups of links and nodes that fail together. @since 1.1 */
    NETREL_ALL_KINDS = 19 /**< Links, nodes and then groups, likewise. @since 1.1 */
};

/** Takes the next part of some text, valid during the call. A nonzero return is a failure, which
 * ends the call with ::NETREL_ERROR_IO. */
typedef int32_t (*netrel_write_fn)(void *user, const char *text, uint64_t size);

/** The version of the library that is running, such as "1.0.0". The text is static. @since 1.0 */
NETREL_API const char *netrel_version_string(void);

/** The running version as major * 10000 + minor * 100 + patch. @since 1.0 */
NETREL_API int32_t netrel_version_number(void);

/** A few static words that describe @p status. @since 1.0 */
NETREL_API const char *netrel_status_name(netrel_status status);

#ifdef __cplusplus
}
#endif

#endif
