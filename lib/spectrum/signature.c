/* The public calls that read and evaluate a survival signature. */
#include "graph/component_rows.h"
#include "results/spectrum.h"

#include <inttypes.h>

int32_t netrel_spectrum_types(const netrel_spectrum *spectrum)
{
    return spectrum ? spectrum->types.count : 0;
}

const char *netrel_spectrum_type_name(const netrel_spectrum *spectrum, int32_t type)
{
    bool known = type >= 0 && type < netrel_spectrum_types(spectrum);
    return known ? nr_strings_at(&spectrum->types.names, type) : NULL;
}

int32_t netrel_spectrum_type_count(const netrel_spectrum *spectrum, int32_t type)
{
    return type >= 0 && type < netrel_spectrum_types(spectrum) ? spectrum->types.sizes[type] : 0;
}

static netrel_status check_signature_call(netrel_context *context, const netrel_spectrum *spectrum,
                                          int32_t level, const void *values, int32_t length,
                                          const netrel_estimate *estimate)
{
    NR_TRY(nr_signature_check(context, spectrum));
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    NR_TRY(
        nr_check_input(context, "the values of the types", values, length, spectrum->types.count));
    return nr_estimate_check(context, estimate);
}

netrel_status netrel_spectrum_get_signature(netrel_context *context,
                                            const netrel_spectrum *spectrum, int32_t level,
                                            const int32_t *working, int32_t length,
                                            netrel_estimate *estimate)
{
    NR_NEED(context, spectrum && working);
    NR_TRY(check_signature_call(context, spectrum, level, working, length, estimate));
    const nr_types *types = &spectrum->types;
    int32_t cell = 0;
    for (int32_t type = 0; type < length; type++) {
        if (working[type] < 0 || working[type] > types->sizes[type])
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "type %s has %" PRId32 " components, so %" PRId32 " cannot work",
                           nr_strings_at(&types->names, type), types->sizes[type], working[type]);
        cell += (types->sizes[type] - working[type]) * types->strides[type];
    }
    netrel_estimate result = nr_signature_cell(spectrum, level, cell);
    nr_estimate_export(&result, estimate);
    return NETREL_OK;
}

netrel_status netrel_spectrum_evaluate_signature(netrel_context *context,
                                                 const netrel_spectrum *spectrum, int32_t level,
                                                 const double *p, const double *q, int32_t length,
                                                 netrel_estimate *estimate)
{
    NR_NEED(context, spectrum && (p || q));
    NR_TRY(check_signature_call(context, spectrum, level, p ? p : q, length, estimate));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_chance *chances = NR_RAW(&pool, nr_chance, length);
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t type = 0; type < length; type++)
        if (nr_chance_read(context, p, q, type, &chances[type]) != NETREL_OK)
            return nr_prefix_error(context, NETREL_ERROR_ARGUMENT, "type",
                                   netrel_spectrum_type_name(spectrum, type));
    double *weights;
    NR_TRY(nr_signature_weights_at(context, &pool, &spectrum->types, chances, &weights));
    netrel_estimate result = nr_signature_estimate(spectrum, level, weights);
    nr_estimate_export(&result, estimate);
    return NETREL_OK;
}
