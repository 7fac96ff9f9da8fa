/* What a host does with the library, on threads of its own. */
#ifndef TESTS_GUEST_HOST_H
#define TESTS_GUEST_HOST_H

#include "support.h"

#include <pthread.h>

enum { SMALL_STACK = 128 * 1024, METHODS = NETREL_METHOD_SWEEP + 1 };

typedef struct guest {
    const netrel_graph *graph;
    const netrel_criterion *criterion;
    const netrel_spectrum *shared;
    double results[METHODS + 4];
} guest;

static inline void must(netrel_context *own, netrel_status status)
{
    if (status != NETREL_OK)
        fail_at(__FILE__, __LINE__, "%s", netrel_context_error(own));
}

static inline double unreliability_by(netrel_context *own, const guest *work, int32_t method,
                                      uint64_t samples)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    must(own, netrel_context_set_integer(own, NETREL_OPTION_METHOD, (uint64_t)method));
    must(own, netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, samples));
    must(own, netrel_reliability_compute(own, work->graph, work->criterion, 0, &estimate));
    return estimate.unreliability;
}

static inline double gradient_value(netrel_context *own, const guest *work)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    netrel_gradient *gradient = NULL;
    must(own, netrel_gradient_compute(own, work->graph, work->criterion, 0, &gradient));
    must(own, netrel_gradient_get_estimate(own, gradient, &estimate));
    netrel_gradient_free(gradient);
    return estimate.unreliability;
}

static inline pthread_t start_on_small_stack(void *(*work)(void *), void *argument)
{
    pthread_attr_t attributes;
    pthread_t thread;
    expect(pthread_attr_init(&attributes) == 0 &&
           pthread_attr_setstacksize(&attributes, SMALL_STACK) == 0);
    expect(pthread_create(&thread, &attributes, work, argument) == 0);
    pthread_attr_destroy(&attributes);
    return thread;
}

#endif
