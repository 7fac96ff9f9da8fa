/** @file
 * A number with its accuracy: a mean life, a rate, or the probability of one state among several.
 */
#ifndef NETREL_QUANTITY_H
#define NETREL_QUANTITY_H

#include <netrel/estimate.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A result, which may be negative or infinite where its function says so. */
typedef struct netrel_quantity {
    uint64_t size;    /**< `sizeof(netrel_quantity)`, set by the caller. */
    double value;     /**< The result. */
    double std_error; /**< Its standard error; 0 only when exact. */
    double low;       /**< The lower end of a 95% interval. */
    double high;      /**< Its upper end. */
    uint64_t samples; /**< Samples drawn. */
    int32_t exact;    /**< 1 if nothing was left to chance. */
    int32_t method;   /**< The ::netrel_method that gave it; never auto. */
    int32_t stopped;  /**< A ::netrel_stop. */
    int32_t reserved; /**< 0. */
} netrel_quantity;

#ifdef __cplusplus
}
#endif

#endif
