/* The batch runner: each sample once, in order, and every way to stop. */
#include "support.h"

#include "core/runner.h"

#include <math.h>

enum { GRAIN = 10, WORKERS = 3 };

typedef struct tally {
    uint64_t first[WORKERS], count[WORKERS];
    uint64_t next; /* the sample that the next fold must start at */
} tally;

static void draw(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    tally *drawn = state;
    drawn->first[worker] = first;
    drawn->count[worker] = count;
}

static void fold(void *state, int32_t worker)
{
    tally *drawn = state;
    expect(drawn->first[worker] == drawn->next && drawn->count[worker] > 0);
    drawn->next += drawn->count[worker];
    expect(drawn->first[worker] / GRAIN == (drawn->next - 1) / GRAIN);
}

static double shrinking_error(void *state, uint64_t samples)
{
    (void)state;
    return samples < 100 ? INFINITY : 1 / sqrt((double)samples);
}

static nr_outcome run_from(uint64_t first, int32_t workers)
{
    tally drawn = {.next = first};
    nr_job job = {.stage = "counting",
                  .state = &drawn,
                  .workers = workers,
                  .first = first,
                  .grain = GRAIN,
                  .draw = draw,
                  .fold = fold,
                  .rel_error = shrinking_error};
    nr_outcome outcome = nr_run(nr_begin(ctx), &job);
    expect(drawn.next == first + outcome.samples);
    return outcome;
}

START_TEST(a_sample_count_is_met_exactly)
{
    set_integer(NETREL_OPTION_SAMPLES, 1234);
    for (int32_t workers = 1; workers <= WORKERS; workers++) {
        nr_outcome outcome = run_from(7, workers);
        expect(outcome.samples == 1234 && outcome.stopped == NETREL_STOP_SAMPLES);
    }
}
END_TEST

START_TEST(the_error_target_stops_at_one_count_for_any_workers)
{
    set_real(NETREL_OPTION_REL_ERROR, 0.02);
    nr_outcome alone = run_from(0, 1);
    expect(alone.stopped == NETREL_STOP_REL_ERROR && alone.samples >= 2500 && alone.samples < 2900);
    expect(run_from(0, WORKERS).samples == alone.samples);
}
END_TEST

static int32_t cancel_at_once(void *user, const char *stage, double fraction)
{
    (void)user, (void)stage, (void)fraction;
    return 1;
}

START_TEST(time_and_cancel_leave_a_batch)
{
    set_real(NETREL_OPTION_TIME_LIMIT, 1e-9);
    nr_outcome outcome = run_from(0, 1);
    expect(outcome.samples == GRAIN && outcome.stopped == NETREL_STOP_TIME);
    expect_error(nr_checkpoint(nr_begin(ctx), "testing", 0), NETREL_ERROR_LIMIT, "time limit");
    expect_ok(netrel_context_set_progress(ctx, cancel_at_once, NULL));
    outcome = run_from(0, 1);
    expect(outcome.samples == GRAIN && outcome.stopped == NETREL_STOP_CANCELLED);
    expect_error(nr_checkpoint(nr_begin(ctx), "testing", 0), NETREL_ERROR_CANCELLED, "testing");
}
END_TEST

TESTS(a_sample_count_is_met_exactly, the_error_target_stops_at_one_count_for_any_workers,
      time_and_cancel_leave_a_batch)
