/* The layout of a survival signature, and the probabilities of its cells. */
#include "results/spectrum.h"

#include "core/number.h"

#include <inttypes.h>

static netrel_status check_table_fits(netrel_context *context, const nr_types *types,
                                      int32_t levels)
{
    double cells = levels;
    for (int32_t type = 0; type < types->count; type++)
        cells *= types->sizes[type] + 1;
    double rows = cells / (types->sizes[types->inner] + 1);
    double bytes = cells * (sizeof(nr_chance) + sizeof(uint64_t)) + rows * sizeof(nr_marginal);
    if (cells > INT32_MAX)
        return nr_fail(context, NETREL_ERROR_LIMIT,
                       "the survival signature of these %" PRId32
                       " types has over 2^31 entries, past any memory limit; use fewer types",
                       types->count);
    if (nr_check_memory(context, "the survival signature", bytes) == NETREL_OK)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_LIMIT, "%s; its %" PRId32 " types give %s entries",
                   context->error, types->count, NR_REAL(cells));
}

netrel_status nr_types_arrange(netrel_context *context, nr_pool *pool, int32_t slots,
                               int32_t levels, nr_types *types)
{
    types->count = types->names.count;
    types->sizes = NR_NEW(pool, int32_t, types->count);
    types->strides = NR_RAW(pool, int32_t, types->count);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t slot = 0; slot < slots; slot++)
        types->sizes[types->of_slot[slot]]++;
    types->inner = 0;
    for (int32_t type = 0; type < types->count; type++)
        types->inner = types->sizes[type] >= types->sizes[types->inner] ? type : types->inner;
    NR_TRY(check_table_fits(context, types, levels));
    types->cells = 1;
    for (int32_t place = 0; place < types->count; place++) {
        int32_t type = nr_type_at(types, place);
        types->strides[type] = types->cells;
        types->cells *= types->sizes[type] + 1;
    }
    types->rows = types->cells / (types->sizes[types->inner] + 1);
    return NETREL_OK;
}

netrel_status nr_signature_start(netrel_context *context, const nr_types *types,
                                 netrel_spectrum *spectrum)
{
    nr_types *own = &spectrum->types;
    *own = (nr_types){.names = nr_strings_copy(&spectrum->pool, &types->names),
                      .of_slot = NR_COPY(&spectrum->pool, int32_t, types->of_slot, spectrum->n)};
    NR_TRY(nr_pool_check(context, &spectrum->pool));
    NR_TRY(nr_types_arrange(context, &spectrum->pool, spectrum->n, spectrum->levels, own));
    return nr_spectrum_new(context,
                           spectrum->basis == NR_BASIS_SAMPLES ? NR_BASIS_SAMPLES : NR_BASIS_REALS,
                           own->sizes[own->inner], spectrum->levels * own->rows, &spectrum->rows);
}

netrel_status nr_signature_check(netrel_context *context, const netrel_spectrum *spectrum)
{
    if (spectrum->rows)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                   "the spectrum was computed without types, so it holds no survival signature");
}

void nr_signature_weights(const nr_types *types, const nr_chance *chances, double *room,
                          double *weights)
{
    weights[0] = 1;
    for (int32_t place = 0; place < types->count; place++) {
        int32_t type = nr_type_at(types, place), stride = types->strides[type];
        nr_binomial_weights(types->sizes[type], chances[type].p, chances[type].q, room);
        for (int32_t failed = types->sizes[type]; failed >= 0; failed--)
            for (int32_t cell = 0; cell < stride; cell++)
                weights[failed * stride + cell] = room[failed] * weights[cell];
    }
}

netrel_status nr_signature_weights_at(netrel_context *context, nr_pool *pool, const nr_types *types,
                                      const nr_chance *chances, double **weights)
{
    *weights = NR_RAW(pool, double, (size_t)types->cells + (size_t)types->sizes[types->inner] + 1);
    NR_TRY(nr_pool_check(context, pool));
    nr_signature_weights(types, chances, *weights + types->cells, *weights);
    return NETREL_OK;
}
