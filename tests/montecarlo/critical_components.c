/* The pivots of a state against flipping each component in turn. */
#include "models.h"

#include "montecarlo/crude/critical_components.h"

static int32_t check_state(nr_critical *pivots, uint8_t *up)
{
    bool works = nr_critical_find(pivots, up);
    int32_t found = 0;
    expect(works == nr_structure_is_up(&pivots->structure, up));
    for (int32_t slot = 0; slot < pivots->structure.model->slots; slot++) {
        int listed = 0;
        for (int32_t i = 0; i < pivots->count; i++)
            listed += pivots->slots[i] == slot;
        up[slot] ^= 1;
        expect(listed == (nr_structure_is_up(&pivots->structure, up) != works));
        up[slot] ^= 1;
        found += listed;
    }
    return found;
}

static int32_t check_states(subject *made, uint64_t state, int count)
{
    nr_critical pivots;
    int32_t found = 0;
    uint8_t *up = NR_NEW(&made->pool, uint8_t, made->model.slots);
    expect_ok(nr_critical_init(ctx, &made->pool, &made->model, &pivots));
    for (int i = 0; i < count; i++) {
        for (int32_t slot = 0; slot < made->model.slots; slot++)
            up[slot] = draw_unit(&state) >= 0.7 * i / count;
        found += check_state(&pivots, up);
    }
    close_subject(made);
    return found;
}

START_TEST(pivots_of_small_problems_are_those_that_flip_the_outcome)
{
    for (int kind = 0; kind < ALL_KINDS; kind++) {
        int32_t found = 0;
        for (uint64_t seed = 0; seed < 150; seed++) {
            wishes wish = kind_of_problem(kind);
            wish.most = 20;
            problem small = random_problem(seed, wish);
            subject made;
            open_subject(&made, small.graph, small.criterion);
            found += check_states(&made, seed, 20);
        }
        expect(found > 500);
    }
}
END_TEST

START_TEST(pivots_of_larger_problems_are_those_that_flip_the_outcome)
{
    for (int kind = 0; kind < ALL_KINDS - 1; kind++) {
        int32_t found = 0;
        for (uint64_t seed = 0; seed < 21; seed++) {
            subject made;
            open_middling(&made, seed, kind_of_problem(kind));
            made.model.thresholds += kind_of_problem(kind).rule == NETREL_RULE_LARGEST ? 2 : 0;
            found += check_states(&made, seed, 6);
        }
        expect(found > 30);
    }
}
END_TEST

TESTS(pivots_of_small_problems_are_those_that_flip_the_outcome,
      pivots_of_larger_problems_are_those_that_flip_the_outcome)
