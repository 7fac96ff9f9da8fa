/* Counts past one limb, against published numbers and closed forms. */
#include "shapes.h"

#include "bdd/diagram.h"

/* Arithmetic modulo a prime checks every digit without a second big integer. */
static const uint64_t prime = 2147483647;

static uint64_t count_modulo(const nr_counts *counts, int32_t size)
{
    uint64_t rest = 0;
    for (int32_t i = counts->limbs - 1; i >= 0; i--)
        rest = (rest << 32 | nr_coefficient(counts, size)[i]) % prime;
    return rest;
}

static uint64_t decimal_modulo(const char *digits)
{
    uint64_t rest = 0;
    for (; *digits; digits++)
        rest = (rest * 10 + (uint64_t)(*digits - '0')) % prime;
    return rest;
}

static nr_counts count_shape(shape *made)
{
    nr_counts counts;
    expect_ok(
        nr_diagram_count(nr_begin(ctx), &made->pool, compile_shape(made), NULL, INFINITY, &counts));
    return counts;
}

START_TEST(k6_has_its_reference_counts)
{
    static const uint32_t right[] = {0,   0,    0,    0,    0,   6,   60, 270,
                                     735, 1345, 1707, 1365, 455, 105, 15, 1};
    shape made = complete_shape(6, 0.5);
    nr_counts counts = count_shape(&made);
    for (int32_t size = 0; size < LENGTH(right); size++)
        expect(count_modulo(&counts, size) == right[size]);
    nr_pool_release(&made.pool);
}
END_TEST

START_TEST(grids_have_their_published_connected_subgraphs)
{
    static const char *const right[] = {"2692324030864335", "501079193080617800221189943995"};
    for (int32_t i = 0; i < LENGTH(right); i++) {
        shape made = grid_shape(6 + 2 * i, false, 0.5, 1);
        nr_counts counts = count_shape(&made);
        uint64_t sum = decimal_modulo(right[i]), subsets = 1;
        for (int32_t size = 0; size <= counts.most; size++) {
            sum += count_modulo(&counts, size);
            subsets = subsets * (size > 0 ? 2 : 1) % prime;
        }
        expect(sum % prime == subsets);
        nr_pool_release(&made.pool);
    }
}
END_TEST

/* A path of triple links is UP with the coefficients of (1 + 3x + 3x^2)^n; its loops add a factor
 * of 1 + x each. */
START_TEST(counts_of_hundreds_of_bits_match_their_polynomial)
{
    enum { BUNDLES = 120, LOOPS = 40, SLOTS = 3 * BUNDLES + LOOPS };
    static uint64_t up[SLOTS + 1] = {1}, all[SLOTS + 1] = {1};
    shape made = new_shape(BUNDLES + 1, SLOTS, 1);
    for (int32_t slot = 0; slot < SLOTS; slot++) {
        bool loop = slot >= 3 * BUNDLES;
        add_link(&made, loop ? 0 : slot / 3, loop ? 0 : slot / 3 + 1, 0.5);
        for (int32_t k = SLOTS; k > 0; k--) {
            uint64_t bundle = slot % 3 ? 0 : 3 * (up[k - 1] + (k > 1 ? up[k - 2] : 0));
            up[k] = (up[k] + (loop ? up[k - 1] : bundle)) % prime;
            all[k] = (all[k] + all[k - 1]) % prime;
        }
    }
    add_all_terminals(&made);
    nr_counts counts = count_shape(&made);
    for (int32_t size = 0; size <= SLOTS; size++)
        expect((count_modulo(&counts, size) + up[size]) % prime == all[size]);
    expect_error(
        nr_diagram_count(nr_begin(ctx), &made.pool, compile_shape(&made), NULL, 100, &counts),
        NETREL_ERROR_LIMIT, "counting");
    nr_pool_release(&made.pool);
}
END_TEST

TESTS(k6_has_its_reference_counts, grids_have_their_published_connected_subgraphs,
      counts_of_hundreds_of_bits_match_their_polynomial)
