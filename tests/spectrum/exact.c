/* Exact spectra, their polynomials and joint laws, against enumeration. */
#include "cases.h"

static void compare_level(const problem *made, const netrel_spectrum *spectrum, int32_t level)
{
    truth right = oracle_solve(made, level);
    sequence down = sequence_of(spectrum, level, NETREL_SEQUENCE_CUMULATIVE);
    sequence density = sequence_of(spectrum, level, NETREL_SEQUENCE_DENSITY);
    sequence sets = sequence_of(spectrum, level, NETREL_SEQUENCE_FAILURE_SETS);
    char *text = polynomial_of(spectrum, level, NETREL_POLYNOMIAL_FAILURE_SETS), *next = text;
    for (int32_t x = 0; x <= made->count; x++) {
        expect_relative(down.at[x], right.cumulative[x], 1e-14);
        expect_within(density.at[x], right.cumulative[x] - (x ? right.cumulative[x - 1] : 0),
                      1e-14);
        expect(sets.at[x] == (double)right.failure_sets[x]);
        expect(strtoull(next, &next, 10) == right.failure_sets[x]);
    }
    expect(*next == '\0');
    free(text);
    netrel_estimate estimate = estimate_at(spectrum, level, 0.3);
    expect(estimate.exact && estimate.std_error == 0 && estimate.method == NETREL_METHOD_EXACT);
    expect_relative(estimate.unreliability, right.unreliability, 1e-12);
    expect_relative(estimate.reliability, right.reliability, 1e-12);
}

static void compare_other_forms(const problem *made, const netrel_spectrum *spectrum)
{
    char *paths = polynomial_of(spectrum, 0, NETREL_POLYNOMIAL_PATH_SETS), *path = paths;
    char *powers = polynomial_of(spectrum, 0, NETREL_POLYNOMIAL_POWERS), *power = powers;
    double by_paths = 0, by_powers = 0;
    for (int32_t x = 0; x <= made->count; x++) {
        by_paths += strtod(path, &path) * pow(0.7, x) * pow(0.3, made->count - x);
        by_powers += strtod(power, &power) * pow(0.7, x);
    }
    expect_within(by_paths, oracle_solve(made, 0).reliability, 1e-13);
    expect_within(by_powers, by_paths, 1e-11);
    free(paths);
    free(powers);
}

START_TEST(every_criterion_agrees_with_enumeration)
{
    for (uint64_t seed = 0; seed < 240; seed++) {
        problem made = any_problem(seed, 9);
        netrel_spectrum *spectrum = spectrum_of(made.graph, made.criterion, 0);
        expect(info_of(spectrum).exact && info_of(spectrum).polynomial);
        for (int32_t level = 0; level < made.levels; level++)
            compare_level(&made, spectrum, level);
        compare_other_forms(&made, spectrum);
        netrel_spectrum_free(spectrum);
        free_problem(&made);
    }
}
END_TEST

enum { JOINT_PARTS = 6, JOINT_CELLS = 8 * 8 * 8 };

static int32_t cell_of(const int32_t *anchors, int32_t levels)
{
    int32_t cell = 0;
    for (int32_t level = 0; level < levels; level++)
        cell = cell * (JOINT_PARTS + 2) + anchors[level];
    return cell;
}

static int32_t anchor_of(const problem *made, int32_t level, const int32_t *order)
{
    uint32_t working = (1U << made->count) - 1;
    int32_t failures = 0;
    for (; failures <= made->count && oracle_is_up(made, level, working); failures++)
        working &= failures < made->count ? ~(1U << order[failures]) : 0;
    return failures;
}

static void joint_by_all_orders(const problem *made, double *law)
{
    int32_t orders = factorial(made->count), order[MAX_PARTS], anchors[MAX_LEVELS];
    for (int32_t index = 0; index < orders; index++) {
        order_by_index(index, made->count, order);
        for (int32_t level = 0; level < made->levels; level++)
            anchors[level] = anchor_of(made, level, order);
        law[cell_of(anchors, made->levels)] += 1.0 / orders;
    }
}

static void compare_joint(const problem *made, const double *law)
{
    netrel_spectrum *spectrum = spectrum_of(made->graph, made->criterion, NETREL_SPECTRUM_JOINT);
    double samples = (double)info_of(spectrum).samples, shares[JOINT_CELLS], total = 0;
    int32_t anchors[JOINT_CELLS * MAX_LEVELS], before = -1;
    expect_ok(netrel_spectrum_get_joint(ctx, spectrum, anchors, shares, JOINT_CELLS));
    for (int32_t i = 0; i < netrel_spectrum_joint_count(spectrum); i++) {
        int32_t cell = cell_of(&anchors[(ptrdiff_t)i * made->levels], made->levels);
        expect(cell > before && law[cell] > 0);
        expect_within(shares[i], law[cell],
                      samples > 0 ? sampling_slack(law[cell], samples) : 1e-13);
        total += shares[i];
        before = cell;
    }
    expect_within(total, 1, 1e-13);
    netrel_spectrum_free(spectrum);
}

START_TEST(the_joint_law_agrees_with_all_orders)
{
    for (uint64_t seed = 0; seed < 160; seed++) {
        problem made = any_problem(seed, JOINT_PARTS);
        double law[JOINT_CELLS] = {0};
        joint_by_all_orders(&made, law);
        set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
        compare_joint(&made, law);
        sample_with(3000);
        compare_joint(&made, law);
        free_problem(&made);
    }
}
END_TEST

TESTS(every_criterion_agrees_with_enumeration, the_joint_law_agrees_with_all_orders)
