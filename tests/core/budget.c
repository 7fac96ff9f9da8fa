/* Budgets are values: deriving one changes neither its parent nor the context. */
#include "support.h"

#include "core/context.h"

#include <math.h>

static void expect_same_budget(const nr_budget *got, const nr_budget *want)
{
    expect(got->method == want->method && got->seed == want->seed);
    expect(got->samples == want->samples && got->rel_error == want->rel_error);
    expect(got->seconds == want->seconds && got->deadline == want->deadline);
    expect(got->timed == want->timed && got->finishing == want->finishing);
}

START_TEST(splitting_leaves_the_parent_and_the_settings)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_TURNIP);
    set_integer(NETREL_OPTION_SEED, 7);
    set_integer(NETREL_OPTION_SAMPLES, 1000);
    set_real(NETREL_OPTION_TIME_LIMIT, 6000);
    const nr_budget *parent = nr_begin(ctx), before = *parent;
    nr_budget parts[3];
    for (int32_t i = 0; i < 3; i++) {
        parts[i] = nr_budget_split(parent, i, 3);
        expect(parts[i].method == NETREL_METHOD_TURNIP && parts[i].samples == 1000);
        expect(parts[i].seed != 7 && (i == 0 || parts[i].seed != parts[i - 1].seed));
        /* No run took any time, so each gets an even part of all of it. */
        expect_relative(parts[i].deadline, 6000.0 / (3 - i), 0.1);
    }
    expect(nr_budget_for_trial(parent, 0.5).deadline < parent->deadline);
    expect(nr_budget_lasting(parent, 1, 1).deadline < parent->deadline);
    expect_same_budget(parent, &before);
    expect_same_budget(nr_begin(ctx), &before); /* made anew from the settings */
}
END_TEST

START_TEST(the_default_stop_rule_stays_in_the_copy)
{
    const nr_budget *parent = nr_begin(ctx), before = *parent;
    nr_budget ruled = nr_budget_with_stop_rule(parent, 0);
    expect(ruled.rel_error > 0 && isfinite(ruled.deadline) && !ruled.timed);
    expect(before.rel_error == 0 && isinf(before.deadline));
    expect_same_budget(parent, &before);
    expect_same_budget(nr_begin(ctx), &before);
}
END_TEST

START_TEST(a_trial_has_a_deadline_only_under_the_users_time_limit)
{
    expect(isinf(nr_budget_for_trial(nr_begin(ctx), 0.25).deadline));
    nr_budget ruled = nr_budget_with_stop_rule(nr_begin(ctx), 0);
    nr_budget part = nr_budget_split(&ruled, 0, 2);
    expect(isfinite(ruled.deadline) && isfinite(part.deadline));
    expect(isinf(nr_budget_for_trial(&ruled, 0.25).deadline));
    expect(isinf(nr_budget_for_trial(&part, 0.25).deadline));

    set_real(NETREL_OPTION_TIME_LIMIT, 6000);
    nr_budget trial = nr_budget_for_trial(nr_begin(ctx), 0.25);
    expect(trial.seconds == 1500);
    expect_relative(trial.deadline, 1500, 0.1);
}
END_TEST

TESTS(splitting_leaves_the_parent_and_the_settings, the_default_stop_rule_stays_in_the_copy,
      a_trial_has_a_deadline_only_under_the_users_time_limit)
