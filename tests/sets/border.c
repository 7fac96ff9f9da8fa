/* Border states against enumeration. */
#include "oracle.h"

enum { MOST_FAILING = 9 };

typedef struct listed_states {
    const problem *made;
    uint32_t activating[1 << MOST_FAILING]; /* by failed set */
} listed_states;

static uint32_t bits_of(const problem *made, const int32_t *components, int32_t length)
{
    uint32_t bits = 0;
    for (int32_t i = 0, found = 0; found < length; i++) {
        expect(i < made->count); /* so they ascend, and can all fail */
        if (made->component[i] == components[found]) {
            bits |= 1U << i;
            found++;
        }
    }
    return bits;
}

static int32_t note_state(void *user, const int32_t *failed, int32_t length,
                          const int32_t *activating, int32_t count)
{
    listed_states *listed = user;
    uint32_t *entry = &listed->activating[bits_of(listed->made, failed, length)];
    expect(*entry == 0 && count > 0);
    *entry = bits_of(listed->made, activating, count);
    return 0;
}

START_TEST(border_states_agree_with_the_oracle)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        problem made =
            random_problem(seed, (wishes){.rule = (int32_t)(seed % 5), .most = MOST_FAILING});
        listed_states listed = {&made, {0}};
        int32_t stopped = -1, most = (int32_t)(seed % 4);
        expect_ok(netrel_sets_enumerate_border(ctx, made.graph, made.criterion, 0, most, note_state,
                                               &listed, &stopped));
        expect(stopped == NETREL_STOP_COMPLETE);
        for (uint32_t failed = 0, all = (1U << made.count) - 1; failed <= all; failed++) {
            uint32_t want = 0;
            bool counts = !oracle_is_up(&made, 0, all ^ failed) &&
                          (most == 0 || __builtin_popcount(failed) <= most);
            for (int32_t i = 0; counts && i < made.count; i++)
                want |= (uint32_t)oracle_is_up(&made, 0, (all ^ failed) | 1U << i) << i;
            expect(listed.activating[failed] == want);
        }
        free_problem(&made);
    }
}
END_TEST

static netrel_status list_states(netrel_context *own, void *argument)
{
    const problem *made = argument;
    int32_t stopped;
    return netrel_sets_enumerate_border(own, made->graph, made->criterion, 0, 0, note_state,
                                        &(listed_states){made, {0}}, &stopped);
}

START_TEST(failed_allocations_are_survived)
{
    problem made = random_problem(1, (wishes){.most = MOST_FAILING});
    expect_survives_allocation_failures(list_states, &made);
    free_problem(&made);
}
END_TEST

TESTS(border_states_agree_with_the_oracle, failed_allocations_are_survived)
