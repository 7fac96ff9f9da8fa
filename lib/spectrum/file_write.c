/* A spectrum as text. */
#include "spectrum/file_format.h"

#include "core/number.h"
#include "results/polynomial.h"

#include <inttypes.h>

const char *const nr_saved_bases[] = {"samples", "sets", "reals", "bands", NULL};
const char *const nr_saved_rules[] = {"connected", "clusters", "largest", "flow", "function", NULL};
const char *const nr_saved_kinds[] = {"none",         "links",       "nodes",
                                      "both",         "groups",      "links+groups",
                                      "nodes+groups", "both+groups", NULL};
const char *const nr_saved_stops[] = {"complete",  "samples", "error", "time",
                                      "cancelled", "memory",  NULL};

uint64_t nr_saved_checksum(const char *text, size_t length)
{
    uint64_t hash = NR_HASH_START;
    for (size_t i = 0; i < length; i++)
        if (text[i] != '\r')
            hash = nr_hash_byte(hash, (uint8_t)text[i]);
    return hash;
}

static void save_index_list(nr_buffer *out, const char *key, const int32_t *indices, int32_t count)
{
    nr_buffer_print(out, "%s %" PRId32, key, count);
    for (int32_t i = 0; i < count; i++)
        nr_buffer_print(out, " %" PRId32, indices[i]);
    nr_buffer_add(out, "\n", 1);
}

static void save_origin(nr_buffer *out, const nr_origin *origin)
{
    nr_buffer_print(out, "network %" PRId32 " %" PRId32 " %016" PRIx64 "\n", origin->nodes,
                    origin->links, origin->network);
    nr_buffer_print(
        out, "criterion %s %s %016" PRIx64 "\n", nr_saved_rules[origin->rule],
        nr_saved_kinds[(origin->kind & NETREL_BOTH) + (origin->kind & NETREL_GROUPS ? 4 : 0)],
        origin->problem);
    save_index_list(out, "terminals", origin->terminals.nodes, origin->terminals.count);
    save_index_list(out, "sources", origin->sources.nodes, origin->sources.count);
}

static void save_run(nr_buffer *out, const netrel_spectrum *spectrum)
{
    nr_buffer_print(out, "samples %" PRIu64 "\nseed %" PRIu64 "\nsampler %" PRIu64 "\n",
                    spectrum->samples, spectrum->seed, spectrum->sampler);
    nr_buffer_print(out, "stopped %s\nranges %" PRId32 "\n", nr_saved_stops[spectrum->stopped],
                    spectrum->range_count);
    for (int32_t i = 0; i < spectrum->range_count; i++)
        nr_buffer_print(out, "%" PRIu64 " %" PRIu64 "\n", spectrum->ranges[i].first,
                        spectrum->ranges[i].end);
}

static void save_chance(nr_buffer *out, const nr_chance *curve, int32_t x)
{
    if (curve)
        nr_buffer_print(out, " %s %s", NR_REAL(curve[x].q), NR_REAL(curve[x].p));
}

/* `spare` is a copy of the failure sets, which printing uses up. */
static void save_row(nr_buffer *out, nr_basis basis, const nr_marginal *marginal,
                     const nr_counts *spare, int32_t x)
{
    nr_buffer_print(out, "%" PRId32, x);
    if (basis == NR_BASIS_SAMPLES) {
        nr_buffer_print(out, " %" PRIu64, marginal->counts[x]);
    } else if (basis == NR_BASIS_SETS) {
        nr_buffer_add(out, " ", 1);
        nr_big_print(out, nr_coefficient(spare, x), spare->limbs);
    } else {
        save_chance(out, marginal->curve, x);
        save_chance(out, marginal->best, x);
        save_chance(out, marginal->worst, x);
    }
    nr_buffer_add(out, "\n", 1);
}

static bool level_has_row(const netrel_spectrum *spectrum, const nr_marginal *marginal, int32_t x)
{
    return spectrum->basis == NR_BASIS_SAMPLES ? marginal->counts[x] > 0 : x <= spectrum->n;
}

static netrel_status save_level(netrel_context *context, nr_buffer *out,
                                const netrel_spectrum *spectrum, const nr_marginal *marginal)
{
    nr_counts spare = marginal->sets;
    if (spectrum->basis == NR_BASIS_SETS) {
        NR_TRY(nr_counts_new(context, out->pool, spare.most, spare.limbs, &spare));
        nr_counts_assign(&spare, &marginal->sets, 0);
    }
    int32_t rows = 0;
    for (int32_t x = 0; x <= spectrum->n + 1; x++)
        rows += level_has_row(spectrum, marginal, x);
    nr_buffer_print(out, "level %s %" PRId32 " %" PRId32 " %" PRId32 "\n",
                    NR_REAL(marginal->threshold), marginal->least, marginal->most, rows);
    for (int32_t x = 0; x <= spectrum->n + 1; x++)
        if (level_has_row(spectrum, marginal, x))
            save_row(out, spectrum->basis, marginal, &spare, x);
    nr_drop(out->pool, spare.digits);
    return NETREL_OK;
}

static void save_joint(nr_buffer *out, const netrel_spectrum *spectrum)
{
    const nr_joint *joint = &spectrum->joint;
    nr_buffer_print(out, "joint %" PRId32 "\n", joint->count);
    for (int32_t i = 0; i < joint->count; i++) {
        for (int32_t level = 0; level < joint->levels; level++)
            nr_buffer_print(out, "%" PRId32 " ", nr_joint_outcome(joint, i)[level]);
        if (spectrum->basis == NR_BASIS_SAMPLES)
            nr_buffer_print(out, "%" PRIu64 "\n", (uint64_t)joint->weights[i]);
        else
            nr_buffer_print(out, "%s\n", NR_REAL(joint->weights[i]));
    }
}

/* A name is one field: each byte but plain ASCII is written as % and two hexadecimal digits. */
static void save_type_name(nr_buffer *out, const char *name)
{
    nr_buffer_print(out, "type ");
    for (const unsigned char *at = (const unsigned char *)name; *at; at++)
        nr_buffer_print(out, *at > ' ' && *at <= '~' && *at != '%' ? "%c" : "%%%02x", *at);
    nr_buffer_add(out, "\n", 1);
}

static netrel_status save_signature(netrel_context *context, nr_buffer *out,
                                    const netrel_spectrum *spectrum)
{
    const nr_types *types = &spectrum->types;
    nr_buffer_print(out, "types %" PRId32 "\n", types->count);
    for (int32_t type = 0; type < types->count; type++)
        save_type_name(out, nr_strings_at(&types->names, type));
    save_index_list(out, "members", types->of_slot, spectrum->n);
    for (int32_t row = 0; row < spectrum->rows->levels; row++)
        NR_TRY(save_level(context, out, spectrum->rows, &spectrum->rows->marginals[row]));
    return NETREL_OK;
}

/* It never polls: a run that was cancelled or timed out must still be saved. */
static netrel_status save_spectrum(netrel_context *context, const netrel_spectrum *spectrum,
                                   nr_buffer *out)
{
    nr_begin(context);
    nr_buffer_print(out, "%s %d\nbasis %s\n",
                    spectrum->rows ? NR_SIGNATURE_MAGIC : NR_SPECTRUM_MAGIC,
                    NR_SPECTRUM_FORMAT_VERSION, nr_saved_bases[spectrum->basis]);
    nr_buffer_print(out, "components %" PRId32 "\nlevels %" PRId32 "\n", spectrum->n,
                    spectrum->levels);
    save_origin(out, &spectrum->origin);
    save_run(out, spectrum);
    for (int32_t level = 0; level < spectrum->levels; level++)
        NR_TRY(save_level(context, out, spectrum, &spectrum->marginals[level]));
    save_joint(out, spectrum);
    if (spectrum->rows)
        NR_TRY(save_signature(context, out, spectrum));
    nr_buffer_print(out, "checksum %016" PRIx64 "\n", nr_saved_checksum(out->text, out->length));
    return nr_pool_check(context, out->pool);
}

netrel_status netrel_spectrum_write(netrel_context *context, const netrel_spectrum *spectrum,
                                    const char *path)
{
    NR_NEED(context, spectrum && path);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_buffer out = {.pool = &pool};
    NR_TRY(save_spectrum(context, spectrum, &out));
    return netrel_file_write(context, path, out.text, out.length);
}

netrel_status netrel_spectrum_print(netrel_context *context, const netrel_spectrum *spectrum,
                                    netrel_write_fn write, void *user)
{
    NR_NEED(context, spectrum && write);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_buffer out = {.pool = &pool};
    NR_TRY(save_spectrum(context, spectrum, &out));
    return nr_spectrum_give_text(context, &out, write, user);
}
