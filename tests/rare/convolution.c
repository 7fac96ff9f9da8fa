/* Convolutions against closed forms. With n equal components, the state at time 1 is binomial. */
#include "support.h"

#include "stats/distributions.h"
#include "turnip/convolution.h"

#include <math.h>

enum { MOST_STATES = 5000 };

static double rates[MOST_STATES], binomial[MOST_STATES + 1];
static nr_convolution convolution;
static nr_random stream;
static nr_pool pool;

static void start(void)
{
    pool = nr_pool_make(ctx);
    stream = nr_random_stream(1, "test", 0);
    expect_ok(nr_convolution_init(ctx, &pool, MOST_STATES, &convolution));
    convolution.wants_p = true;
}

/* DOWN while `cut` or more of n components are unborn. */
static nr_chance set_equal_rates(int32_t n, int32_t cut, double q)
{
    describe_case("%d of %d, q = %g", cut, n, q);
    nr_chance chance = {0, 0};
    nr_binomial_weights(n, 1 - q, q, binomial);
    for (int32_t failed = n; failed >= 0; failed--)
        *(failed >= cut ? &chance.q : &chance.p) += binomial[failed];
    for (int32_t state = 0; state <= n - cut; state++)
        rates[state] = -log(q) * (n - state);
    return chance;
}

static void expect_binomial(int32_t n, int32_t cut, double q)
{
    nr_chance want = set_equal_rates(n, cut, q);
    nr_convolve(&convolution, rates, n - cut + 1, NULL, &stream);
    expect_relative(convolution.chance.q, want.q, 1e-8);
    expect_relative(convolution.chance.p, want.p, 1e-8);
    for (int32_t state = 0; state <= n - cut; state++)
        expect_within(state < convolution.first ? 0 : convolution.mass[state], binomial[n - state],
                      1e-8 * want.q);
}

START_TEST(thousands_of_steps_keep_their_digits)
{
    start();
    expect_binomial(5000, 1, 1e-4);
    expect_binomial(5000, 2, 1e-9);
    expect_binomial(5000, 3, 1e-100);
    expect_binomial(5000, 60, 1e-5);
    expect_binomial(3000, 2, 1e-153);
    nr_pool_release(&pool);
}
END_TEST

START_TEST(cancelling_sums_and_tiny_reliabilities_keep_their_digits)
{
    start();
    expect_binomial(80, 40, 0.3);
    expect_binomial(80, 10, 0.3);
    expect_binomial(80, 1, 0.5);
    expect_binomial(100, 1, 0.999);
    nr_pool_release(&pool);
}
END_TEST

/* Rates that repeat make the textbook sum divide by zero. They give Erlang's distribution. */
START_TEST(repeated_rates_give_a_poisson_count)
{
    start();
    const double paces[] = {1e-9, 0.5, 30, 690};
    for (int32_t i = 0; i < LENGTH(paces); i++) {
        nr_chance want = {0, 0};
        for (int32_t count = 0; count < 2000; count++)
            *(count < 12 ? &want.q : &want.p) +=
                exp(count * log(paces[i]) - paces[i] - nr_log_factorial(count));
        for (int32_t state = 0; state < 12; state++)
            rates[state] = paces[i];
        nr_convolve(&convolution, rates, 12, NULL, &stream);
        expect_relative(convolution.chance.q, want.q, 1e-9);
        expect_relative(convolution.chance.p, want.p, 1e-9);
    }
    nr_pool_release(&pool);
}
END_TEST

static void expect_unbiased(int32_t n, int32_t cut, double q)
{
    enum { DRAWS = 200 };
    nr_chance want = set_equal_rates(n, cut, q);
    double sum = 0, squares = 0;
    for (int32_t i = 0; i < DRAWS; i++) {
        nr_convolve(&convolution, rates, n - cut + 1, NULL, &stream);
        double ratio =
            want.p < want.q ? convolution.chance.p / want.p : convolution.chance.q / want.q;
        sum += ratio;
        squares += (ratio - 1) * (ratio - 1);
    }
    expect(squares < 10 * DRAWS);
    expect_within(sum, DRAWS, 4 * sqrt(squares));
}

START_TEST(long_cancelling_sums_are_unbiased)
{
    start();
    expect_unbiased(3000, 900, 0.3);
    convolution.wants_p = false; /* unhastened, time 1 mostly comes among the early steps */
    set_equal_rates(3000, 1, 0.3);
    nr_convolve(&convolution, rates, 3000, NULL, &stream);
    expect_relative(convolution.chance.q, 1, 1e-12);
    expect_within(convolution.first, 2100, 300);
    convolution.wants_p = true;
    expect_unbiased(3000, 1, 0.01);
    expect_unbiased(3000, 1, 0.1); /* a reliability of 5e-138 */
    nr_pool_release(&pool);
}
END_TEST

TESTS(thousands_of_steps_keep_their_digits,
      cancelling_sums_and_tiny_reliabilities_keep_their_digits, repeated_rates_give_a_poisson_count,
      long_cancelling_sums_are_unbiased)
