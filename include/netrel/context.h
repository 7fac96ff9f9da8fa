/** @file
 * The context: run settings, the allocator, progress, and the text of errors and warnings.
 */
#ifndef NETREL_CONTEXT_H
#define NETREL_CONTEXT_H

#include <netrel/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Settings and messages for one thread's calls. */
typedef struct netrel_context netrel_context;

/** How a result is computed. */
enum netrel_method {
    NETREL_METHOD_AUTO = 0,     /**< Exact where that is cheap, else the best estimator. */
    NETREL_METHOD_EXACT = 1,    /**< The frontier sweep, or enumeration for other criteria. */
    NETREL_METHOD_OVERLAP = 2,  /**< Exact, from the minimal paths. */
    NETREL_METHOD_SPECTRUM = 3, /**< Permutation sampling of the D-spectrum. */
    NETREL_METHOD_CRUDE = 4,    /**< Sampling of component states. */
    NETREL_METHOD_TURNIP = 5,   /**< Lomonosov's evolution process. */
    NETREL_METHOD_SWEEP = 6,    /**< The frontier sweep with a limited width. */
    NETREL_METHOD_CUTS = 7      /**< A search for the likely cuts. @since 1.1 */
};

/** Instruction sets of the sampling kernels. Counts are the same on all of them. */
enum netrel_isa {
    NETREL_ISA_BEST = 0,     /**< The best that the processor has. */
    NETREL_ISA_PORTABLE = 1, /**< Plain C. */
    NETREL_ISA_AVX2 = 2,     /**< x86-64 with AVX2. */
    NETREL_ISA_AVX512 = 3    /**< x86-64 with AVX-512 F and BW. */
};

/** The settings of a context.
 *
 * Sampling stops at whichever of the sample count, error target and time limit comes first. With
 * none of them set, it stops at a relative error of 1% (a spectrum: at a million samples) or after
 * 5 seconds.
 */
enum netrel_option {
    /** Integer: a ::netrel_method. Default: auto. */
    NETREL_OPTION_METHOD = 1,
    /** Integer: the seed of all random numbers. Default: 1. */
    NETREL_OPTION_SEED = 2,
    /** Integer: the most samples, up to 2^62. Default: 0, not set. */
    NETREL_OPTION_SAMPLES = 3,
    /** Real: the target for the standard error over the smaller of the unreliability and the
     * reliability. If it is the only limit, a run that can tell next to nothing of a tiny
     * reliability ends after some seconds, with ::NETREL_STOP_TIME. Default: 0, not set. */
    NETREL_OPTION_REL_ERROR = 4,
    /** Real: seconds of wall time for each call. Default: 0, not set. */
    NETREL_OPTION_TIME_LIMIT = 5,
    /** Integer: bytes for the tables that outgrow the network. Default: 2 GiB. */
    NETREL_OPTION_MEMORY_LIMIT = 6,
    /** Integer: threads, up to 1024; 0 is one a processor. Default: 1. Needs an OpenMP build. */
    NETREL_OPTION_THREADS = 7,
    /** Integer: a ::netrel_isa that the processor has. It reads back as the one in use. */
    NETREL_OPTION_ISA = 8,
    /** Integer: the states that the sampled sweep keeps at a level. Default: 0, chosen for you. */
    NETREL_OPTION_SWEEP_WIDTH = 9
};

/** A caller's allocator. The library calls it only on the thread that called the library. */
typedef struct netrel_allocator {
    uint64_t size; /**< `sizeof(netrel_allocator)`. */
    /** Returns memory aligned as `malloc` aligns it, or NULL. */
    void *(*allocate)(void *user, uint64_t bytes);
    /** Takes back what `allocate` gave. */
    void (*release)(void *user, void *memory);
    void *user; /**< Passed to both; it must outlive every handle made with the context. */
} netrel_allocator;

/** Hears how a long call is going, on the calling thread, every few milliseconds of work.
 *
 * @p stage is a few words, valid during the call; @p fraction is the estimated share of that stage
 * that is done. A nonzero return cancels: a sampler then returns its estimate so far, anything else
 * ::NETREL_ERROR_CANCELLED. The callback must not use the context that called it.
 */
typedef int32_t (*netrel_progress_fn)(void *user, const char *stage, double fraction);

/** Makes a context with default settings. A NULL @p allocator means `malloc` and `free`.
 * @since 1.0 */
NETREL_API netrel_status netrel_context_new(const netrel_allocator *allocator,
                                            netrel_context **context);

/** Frees a context. Handles made with it stay valid. @since 1.0 */
NETREL_API void netrel_context_free(netrel_context *context);

/** Sets an integer ::netrel_option.
 * @retval NETREL_ERROR_UNSUPPORTED The processor lacks the instruction set.
 * @since 1.0 */
NETREL_API netrel_status netrel_context_set_integer(netrel_context *context, int32_t option,
                                                    uint64_t value);

/** Reads an integer ::netrel_option. @since 1.0 */
NETREL_API netrel_status netrel_context_get_integer(netrel_context *context, int32_t option,
                                                    uint64_t *value);

/** Sets a real ::netrel_option to a finite value that is not negative. @since 1.0 */
NETREL_API netrel_status netrel_context_set_real(netrel_context *context, int32_t option,
                                                 double value);

/** Reads a real ::netrel_option. @since 1.0 */
NETREL_API netrel_status netrel_context_get_real(netrel_context *context, int32_t option,
                                                 double *value);

/** Sets the progress callback, or with NULL removes it. @since 1.0 */
NETREL_API netrel_status netrel_context_set_progress(netrel_context *context,
                                                     netrel_progress_fn progress, void *user);

/** Why the last call failed. The context owns the text, which its next call may change. Never NULL.
 * @since 1.0 */
NETREL_API const char *netrel_context_error(const netrel_context *context);

/** A warning about something that a call dropped, folded or assumed; NULL past the last one.
 *
 * Warnings gather until netrel_context_clear_warnings(), without repeats, up to 32. The context
 * owns the text.
 * @since 1.0 */
NETREL_API const char *netrel_context_warning(const netrel_context *context, int32_t index);

/** Forgets the warnings. @since 1.0 */
NETREL_API void netrel_context_clear_warnings(netrel_context *context);

/** The static name of a ::netrel_method as the command spells it, or NULL. @since 1.0 */
NETREL_API const char *netrel_method_name(int32_t method);

#ifdef __cplusplus
}
#endif

#endif
