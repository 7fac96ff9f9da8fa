/* Injected allocation failures and cancels. */
#include "support.h"

#include <stdlib.h>

/* Past this many, points are tried at growing strides, to keep long operations quick. */
enum { EVERY_POINT_UP_TO = 2000 };

typedef struct injection {
    long allocations, live, fail_at;
    long polls, cancel_at;
} injection;

static void *counted_allocate(void *user, uint64_t bytes)
{
    injection *faults = user;
    if (++faults->allocations == faults->fail_at)
        return NULL;
    faults->live++;
    return malloc(bytes);
}

static void counted_release(void *user, void *memory)
{
    ((injection *)user)->live--;
    free(memory);
}

static int32_t counted_poll(void *user, const char *stage, double fraction)
{
    injection *faults = user;
    expect(stage && fraction >= 0 && fraction <= 1);
    return ++faults->polls == faults->cancel_at;
}

/* Runs the operation with its fault, and then again on the same context, which must still work. */
static netrel_status run_injected(operation_fn operation, void *argument, injection *faults)
{
    netrel_allocator allocator = {sizeof allocator, counted_allocate, counted_release, faults};
    netrel_context *own = NULL;
    netrel_status status = netrel_context_new(&allocator, &own);
    if (status != NETREL_OK)
        return status;
    netrel_context_set_progress(own, counted_poll, faults);
    status = operation(own, argument);
    expect(status == NETREL_OK || *netrel_context_error(own));
    if (status != NETREL_OK && operation(own, argument) != NETREL_OK)
        fail_at(__FILE__, __LINE__, "a second run failed: %s", netrel_context_error(own));
    netrel_context_free(own);
    expect(faults->live == 0);
    return status;
}

void expect_survives_allocation_failures(operation_fn operation, void *argument)
{
    for (long point = 1;; point += 1 + point / EVERY_POINT_UP_TO * 16) {
        describe_case("allocation %ld fails", point);
        injection faults = {.fail_at = point};
        netrel_status status = run_injected(operation, argument, &faults);
        if (faults.allocations < point) {
            expect(status == NETREL_OK && point > 2);
            return;
        }
        expect(status == NETREL_ERROR_MEMORY);
    }
}

void expect_survives_cancels(operation_fn operation, void *argument)
{
    for (long point = 1;; point += 1 + point / EVERY_POINT_UP_TO * 16) {
        describe_case("poll %ld cancels", point);
        injection faults = {.cancel_at = point};
        netrel_status status = run_injected(operation, argument, &faults);
        if (faults.polls < point) {
            expect(status == NETREL_OK && point > 1);
            return;
        }
        expect(status == NETREL_OK || status == NETREL_ERROR_CANCELLED);
    }
}
