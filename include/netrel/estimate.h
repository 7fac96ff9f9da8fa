/** @file
 * A probability with its accuracy: what every analysis returns.
 */
#ifndef NETREL_ESTIMATE_H
#define NETREL_ESTIMATE_H

#include <netrel/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Why a run stopped. */
enum netrel_stop {
    NETREL_STOP_COMPLETE = 0,  /**< Nothing was left to do. */
    NETREL_STOP_SAMPLES = 1,   /**< It drew all its samples. */
    NETREL_STOP_REL_ERROR = 2, /**< It met the error target. */
    NETREL_STOP_TIME = 3,      /**< Time ran out. */
    NETREL_STOP_CANCELLED = 4, /**< The progress callback cancelled it. */
    NETREL_STOP_MEMORY = 5     /**< It reached the memory limit. */
};

/** The probability of UP and of DOWN. Each is summed on its own, so both keep their digits. */
typedef struct netrel_estimate {
    uint64_t size;        /**< `sizeof(netrel_estimate)`, set by the caller. */
    double reliability;   /**< The probability of UP. */
    double unreliability; /**< The probability of DOWN. */
    double std_error;     /**< The standard error of either; 0 only when exact. */
    double low;           /**< The lower end of a 95% interval for the unreliability. */
    double high;          /**< Its upper end. */
    double lower_bound;   /**< The unreliability is certainly at least this. */
    double upper_bound;   /**< The unreliability is certainly at most this. */
    uint64_t samples;     /**< Samples drawn; for the sampled sweep, repeats. */
    int32_t exact;        /**< 1 if only rounding separates the result from the truth. */
    int32_t method;       /**< The ::netrel_method that gave it; never auto. */
    int32_t stopped;      /**< A ::netrel_stop. */
    int32_t reserved;     /**< 0. */
} netrel_estimate;

/** The static name of a ::netrel_stop as the command prints it, or NULL. @since 1.0 */
NETREL_API const char *netrel_stop_name(int32_t stop);

#ifdef __cplusplus
}
#endif

#endif
