#include "core/context.h"

#include "core/cpu.h"
#include "core/number.h"
#include "core/sized.h"

#include <inttypes.h>
#include <math.h>

typedef struct option_row {
    const char *name;
    size_t offset;
    bool real;
    uint64_t least, most;
} option_row;

#define SETTING_AT(field) offsetof(nr_settings, field)

static const option_row option_rows[] = {
    [NETREL_OPTION_METHOD] = {"method", SETTING_AT(method), false, 0, NETREL_METHOD_CUTS},
    [NETREL_OPTION_SEED] = {"seed", SETTING_AT(seed), false, 0, UINT64_MAX},
    [NETREL_OPTION_SAMPLES] = {"sample count", SETTING_AT(samples), false, 0, UINT64_C(1) << 62},
    [NETREL_OPTION_REL_ERROR] = {"error target", SETTING_AT(rel_error), true, 0, 0},
    [NETREL_OPTION_TIME_LIMIT] = {"time limit", SETTING_AT(time_limit), true, 0, 0},
    [NETREL_OPTION_MEMORY_LIMIT] = {"memory limit", SETTING_AT(memory_limit), false, 1, UINT64_MAX},
    [NETREL_OPTION_THREADS] = {"thread count", SETTING_AT(threads), false, 0, 1024},
    [NETREL_OPTION_ISA] = {"instruction set", SETTING_AT(isa), false, 0, NETREL_ISA_AVX512},
    [NETREL_OPTION_SWEEP_WIDTH] = {"sweep width", SETTING_AT(sweep_width), false, 0, 1U << 30},
};

static bool allocator_is_whole(const netrel_allocator *allocator)
{
    return NR_HAS_SIZE(allocator, netrel_allocator) && allocator->allocate && allocator->release;
}

netrel_status netrel_context_new(const netrel_allocator *allocator, netrel_context **context)
{
    if (!context || (allocator && !allocator_is_whole(allocator)))
        return NETREL_ERROR_ARGUMENT;
    nr_pool pool = {0};
    if (allocator)
        nr_import_sized(allocator, 0, &pool.allocator, sizeof pool.allocator);
    netrel_context *made = NR_NEW(&pool, netrel_context, 1);
    if (!made)
        return NETREL_ERROR_MEMORY;
    made->pool = pool;
    made->allocator = pool.allocator;
    made->settings = (nr_settings){.seed = 1,
                                   .memory_limit = UINT64_C(2) << 30,
                                   .threads = 1,
                                   .isa = (uint64_t)nr_cpu_best_isa()};
    nr_begin(made);
    *context = made;
    return NETREL_OK;
}

void netrel_context_free(netrel_context *context)
{
    nr_handle_free(context);
}

static netrel_status check_option(netrel_context *context, int32_t option, bool real)
{
    if (option < 1 || option >= (int32_t)NR_COUNT(option_rows))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no option %" PRId32, option);
    if (option_rows[option].real != real)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the %s is %s option",
                       option_rows[option].name, real ? "an integer" : "a real");
    return NETREL_OK;
}

static void *option_place(netrel_context *context, int32_t option)
{
    return (char *)&context->settings + option_rows[option].offset;
}

static netrel_status resolve_isa(netrel_context *context, uint64_t *isa)
{
    uint64_t best = (uint64_t)nr_cpu_best_isa();
    if (*isa > best)
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED, "this processor lacks %s",
                       *isa == NETREL_ISA_AVX2 ? "AVX2" : "AVX-512");
    if (*isa == NETREL_ISA_BEST)
        *isa = best;
    return NETREL_OK;
}

netrel_status netrel_context_set_integer(netrel_context *context, int32_t option, uint64_t value)
{
    NR_NEED(context, context);
    NR_TRY(check_option(context, option, false));
    const option_row *row = &option_rows[option];
    if (value < row->least || value > row->most)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the %s is %" PRIu64 ", outside %" PRIu64 " to %" PRIu64, row->name, value,
                       row->least, row->most);
    if (option == NETREL_OPTION_ISA)
        NR_TRY(resolve_isa(context, &value));
    *(uint64_t *)option_place(context, option) = value;
    return NETREL_OK;
}

netrel_status netrel_context_get_integer(netrel_context *context, int32_t option, uint64_t *value)
{
    NR_NEED(context, value);
    NR_TRY(check_option(context, option, false));
    *value = *(uint64_t *)option_place(context, option);
    return NETREL_OK;
}

netrel_status netrel_context_set_real(netrel_context *context, int32_t option, double value)
{
    NR_NEED(context, context);
    NR_TRY(check_option(context, option, true));
    if (!isfinite(value) || value < 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the %s is %s; it must be finite and not negative", option_rows[option].name,
                       NR_REAL(value));
    *(double *)option_place(context, option) = value;
    return NETREL_OK;
}

netrel_status netrel_context_get_real(netrel_context *context, int32_t option, double *value)
{
    NR_NEED(context, value);
    NR_TRY(check_option(context, option, true));
    *value = *(double *)option_place(context, option);
    return NETREL_OK;
}

netrel_status netrel_context_set_progress(netrel_context *context, netrel_progress_fn progress,
                                          void *user)
{
    NR_NEED(context, context);
    context->progress = progress;
    context->progress_user = user;
    return NETREL_OK;
}
