/* A spectrum from text. The checksum catches damage; the checks after it keep a file that was made
 * by other means from giving a spectrum that contradicts itself. */
#include "spectrum/file_format.h"

#include "results/polynomial.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

static const uint64_t most_saved_samples = UINT64_C(1) << 62;
static const size_t largest_saved_file = INT32_MAX;

static netrel_status load_node_list(nr_fields *in, const char *key, netrel_spectrum *spectrum,
                                    nr_node_list *list)
{
    nr_fields_line(in, key);
    list->count = nr_fields_count(in);
    list->nodes = NR_RAW(&spectrum->pool, int32_t, list->count);
    NR_TRY(nr_pool_check(in->context, &spectrum->pool));
    for (int32_t i = 0; i < list->count && in->status == NETREL_OK; i++)
        list->nodes[i] = nr_fields_index(in, 0, spectrum->origin.nodes - 1);
    return in->status;
}

static netrel_status load_origin(nr_fields *in, netrel_spectrum *spectrum)
{
    nr_origin *origin = &spectrum->origin;
    nr_fields_line(in, "network");
    origin->nodes = nr_fields_index(in, 0, NR_MAX_SIZE);
    origin->links = nr_fields_index(in, 0, NR_MAX_SIZE);
    origin->network = nr_fields_hash(in);
    nr_fields_line(in, "criterion");
    origin->rule = nr_fields_word(in, nr_saved_rules);
    int32_t word = nr_fields_word(in, nr_saved_kinds);
    origin->kind = word % 4 | (word < 4 ? 0 : NETREL_GROUPS);
    origin->problem = nr_fields_hash(in);
    NR_TRY(load_node_list(in, "terminals", spectrum, &origin->terminals));
    return load_node_list(in, "sources", spectrum, &origin->sources);
}

static netrel_status load_ranges(nr_fields *in, netrel_spectrum *spectrum)
{
    nr_fields_line(in, "ranges");
    spectrum->range_count = nr_fields_count(in);
    spectrum->ranges = NR_RAW(&spectrum->pool, nr_range, spectrum->range_count);
    NR_TRY(nr_pool_check(in->context, &spectrum->pool));
    uint64_t total = 0;
    for (int32_t i = 0; i < spectrum->range_count && in->status == NETREL_OK; i++) {
        nr_range *range = &spectrum->ranges[i];
        nr_fields_line(in, NULL);
        range->first = nr_fields_whole(in, i ? range[-1].end + 1 : 0, most_saved_samples);
        range->end = nr_fields_whole(in, range->first + 1, most_saved_samples);
        total += range->end - range->first;
    }
    nr_fields_require(in, total == (spectrum->basis == NR_BASIS_SAMPLES ? spectrum->samples : 0),
                      "the ranges do not add up to the samples");
    return in->status;
}

static netrel_status load_run(nr_fields *in, netrel_spectrum *spectrum)
{
    bool exact = nr_spectrum_is_exact(spectrum);
    nr_fields_line(in, "samples");
    spectrum->samples = nr_fields_whole(in, !exact, exact ? 0 : most_saved_samples);
    nr_fields_line(in, "seed");
    spectrum->seed = nr_fields_whole(in, 0, UINT64_MAX);
    nr_fields_line(in, "sampler");
    spectrum->sampler = nr_fields_whole(in, 0, UINT64_MAX);
    nr_fields_line(in, "stopped");
    spectrum->stopped = nr_fields_word(in, nr_saved_stops);
    return load_ranges(in, spectrum);
}

static void load_anchor_counts(nr_fields *in, const netrel_spectrum *spectrum,
                               nr_marginal *marginal)
{
    marginal->least = nr_fields_index(in, 0, spectrum->n + 1);
    marginal->most = nr_fields_index(in, marginal->least, spectrum->n + 1);
    uint64_t left = spectrum->samples;
    int32_t anchor = marginal->least - 1;
    for (int32_t rows = nr_fields_count(in); rows > 0 && in->status == NETREL_OK; rows--) {
        nr_fields_line(in, NULL);
        anchor = nr_fields_index(in, anchor + 1, marginal->most);
        left -= marginal->counts[anchor] = nr_fields_whole(in, 1, left);
    }
    nr_fields_require(in, left == 0, "the counts do not add up to the samples");
}

static void load_chance(nr_fields *in, nr_chance *curve, int32_t x)
{
    if (!curve)
        return;
    curve[x].q = nr_fields_real(in, x ? curve[x - 1].q : 0, 1);
    curve[x].p = nr_fields_real(in, 0, x ? curve[x - 1].p : 1);
    nr_fields_require(in, fabs(curve[x].p + curve[x].q - 1) <= 1e-9,
                      "the probabilities do not sum to 1");
}

static void load_point(nr_fields *in, nr_basis basis, nr_marginal *marginal, int32_t x)
{
    nr_fields_line(in, NULL);
    nr_fields_index(in, x, x);
    if (basis == NR_BASIS_SETS) {
        nr_field field = nr_fields_next(in);
        nr_fields_require(in,
                          nr_big_parse(field.text, field.length, nr_coefficient(&marginal->sets, x),
                                       marginal->sets.limbs),
                          "expected a number of failure sets");
        return;
    }
    load_chance(in, marginal->curve, x);
    load_chance(in, marginal->best, x);
    load_chance(in, marginal->worst, x);
}

static netrel_status load_level(nr_fields *in, netrel_spectrum *spectrum, int32_t level)
{
    nr_marginal *marginal = &spectrum->marginals[level];
    nr_fields_line(in, "level");
    marginal->threshold = nr_fields_real(in, DBL_TRUE_MIN, DBL_MAX);
    if (spectrum->basis == NR_BASIS_SAMPLES) {
        load_anchor_counts(in, spectrum, marginal);
        return in->status;
    }
    nr_fields_index(in, 0, 0);
    nr_fields_index(in, spectrum->n + 1, spectrum->n + 1);
    nr_fields_index(in, spectrum->n + 1, spectrum->n + 1);
    for (int32_t x = 0; x <= spectrum->n && in->status == NETREL_OK; x++)
        load_point(in, spectrum->basis, marginal, x);
    if (in->status != NETREL_OK || spectrum->basis != NR_BASIS_SETS)
        return in->status;
    netrel_status status = nr_spectrum_curve_from_sets(in->context, spectrum, level);
    nr_fields_require(in, status != NETREL_ERROR_FORMAT, "no system has these failure sets");
    return status;
}

/* `sums` has room for the n + 2 anchors. */
static bool joint_fits_level(const netrel_spectrum *spectrum, int32_t level, double *sums)
{
    memset(sums, 0, ((size_t)spectrum->n + 2) * sizeof *sums);
    for (int32_t i = 0; i < spectrum->joint.count; i++)
        sums[nr_joint_outcome(&spectrum->joint, i)[level]] += spectrum->joint.weights[i];
    for (int32_t anchor = 0; anchor <= spectrum->n + 1; anchor++)
        if (spectrum->basis == NR_BASIS_SAMPLES
                ? sums[anchor] != (double)spectrum->marginals[level].counts[anchor]
                : fabs(sums[anchor] - nr_spectrum_density(spectrum, level, anchor)) > 1e-9)
            return false;
    return true;
}

static void load_outcome(nr_fields *in, netrel_spectrum *spectrum, int32_t *anchors)
{
    nr_fields_line(in, NULL);
    for (int32_t level = 0; level < spectrum->levels; level++)
        anchors[level] = nr_fields_index(in, 0, spectrum->n + 1);
    nr_joint_add(&spectrum->joint, anchors,
                 spectrum->basis == NR_BASIS_SAMPLES
                     ? (double)nr_fields_whole(in, 1, spectrum->samples)
                     : nr_fields_real(in, 0, 1));
}

static netrel_status load_joint(nr_fields *in, netrel_spectrum *spectrum)
{
    nr_fields_line(in, "joint");
    int32_t count = nr_fields_count(in);
    if (count == 0)
        return in->status;
    spectrum->has_joint = true;
    NR_SCRATCH_POOL scratch = nr_pool_make(in->context);
    int32_t *anchors = NR_RAW(&scratch, int32_t, spectrum->levels);
    double *sums = NR_RAW(&scratch, double, spectrum->n + 2);
    NR_TRY(nr_pool_check(in->context, &scratch));
    NR_TRY(nr_joint_reserve(in->context, &spectrum->pool, &spectrum->joint, count));
    for (int32_t i = 0; i < count && in->status == NETREL_OK; i++)
        load_outcome(in, spectrum, anchors);
    for (int32_t level = 0; level < spectrum->levels && in->status == NETREL_OK; level++)
        nr_fields_require(in, joint_fits_level(spectrum, level, sums),
                          "the joint law does not add up to the levels");
    NR_TRY(in->status);
    return nr_joint_sort(in->context, &spectrum->pool, &spectrum->joint);
}

enum { MOST_SAVED_TYPES = 30 }; /* each at least doubles the table */

static netrel_status load_type_names(nr_fields *in, nr_pool *pool, nr_strings *names)
{
    nr_fields_line(in, "types");
    for (int32_t type = 0, count = nr_fields_index(in, 1, MOST_SAVED_TYPES); type < count; type++) {
        nr_buffer name = {.pool = pool};
        nr_fields_line(in, "type");
        nr_fields_name(in, &name);
        NR_TRY(nr_pool_check(in->context, pool));
        NR_TRY(in->status);
        nr_fields_require(in, type == 0 || strcmp(nr_strings_at(names, type - 1), name.text) < 0,
                          "the names of the types do not ascend");
        nr_strings_add(pool, names, name.text, name.length);
        NR_TRY(nr_pool_check(in->context, pool));
    }
    return in->status;
}

static netrel_status load_signature(nr_fields *in, netrel_spectrum *spectrum)
{
    NR_SCRATCH_POOL pool = nr_pool_make(in->context);
    nr_types types = {0};
    nr_fields_require(in, spectrum->basis <= NR_BASIS_SETS && !spectrum->has_joint,
                      "a signature rests on samples or sets, and has no joint law");
    NR_TRY(load_type_names(in, &pool, &types.names));
    nr_fields_line(in, "members");
    nr_fields_require(in, nr_fields_count(in) == spectrum->n, "expected a type for each component");
    NR_TRY(in->status);
    types.of_slot = NR_RAW(&pool, int32_t, spectrum->n);
    NR_TRY(nr_pool_check(in->context, &pool));
    for (int32_t slot = 0; slot < spectrum->n; slot++)
        types.of_slot[slot] = nr_fields_index(in, 0, types.names.count - 1);
    NR_TRY(in->status);
    NR_TRY(nr_signature_start(in->context, &types, spectrum));
    for (int32_t type = 0; type < spectrum->types.count; type++)
        nr_fields_require(in, spectrum->types.sizes[type] > 0, "a type has no component");
    spectrum->rows->samples = spectrum->samples;
    for (int32_t row = 0; row < spectrum->rows->levels; row++)
        NR_TRY(load_level(in, spectrum->rows, row));
    return in->status;
}

static netrel_status load_version(nr_fields *in, bool *has_types)
{
    nr_fields_line(in, NULL);
    *has_types =
        nr_fields_word(in, (const char *const[]){NR_SPECTRUM_MAGIC, NR_SIGNATURE_MAGIC, NULL});
    if (in->status != NETREL_OK)
        return nr_fail(in->context, NETREL_ERROR_FORMAT,
                       "%s: not a saved spectrum: it does not start with " NR_SPECTRUM_MAGIC,
                       in->name);
    uint64_t version = nr_fields_whole(in, 1, UINT64_MAX);
    if (version > NR_SPECTRUM_FORMAT_VERSION)
        return nr_fail(in->context, NETREL_ERROR_FORMAT,
                       "%s: saved in format %" PRIu64
                       " by a later release; this one reads up to %d",
                       in->name, version, NR_SPECTRUM_FORMAT_VERSION);
    return in->status;
}

/* The last line is the checksum of all before it. Leaves that line out of `in`. */
static netrel_status verify_saved_checksum(nr_fields *in, const char *text)
{
    nr_fields last = *in;
    while (last.end > text && (last.end[-1] == '\n' || last.end[-1] == '\r' || !last.end[-1]))
        last.end--;
    for (last.at = last.end; last.at > text && last.at[-1] != '\n';)
        last.at--;
    in->end = last.at;
    last.line = 0;
    nr_fields_line(&last, "checksum");
    uint64_t checksum = nr_fields_hash(&last);
    nr_fields_line(&last, NULL);
    if (last.status != NETREL_OK)
        return nr_fail(in->context, NETREL_ERROR_FORMAT,
                       "%s: cut off or damaged: the last line is not a checksum", in->name);
    if (checksum != nr_saved_checksum(text, (size_t)(in->end - text)))
        return nr_fail(in->context, NETREL_ERROR_FORMAT, "%s: damaged: the checksum does not match",
                       in->name);
    return NETREL_OK;
}

static netrel_status load_shape(nr_fields *in, netrel_spectrum **made)
{
    nr_fields_line(in, "basis");
    nr_basis basis = (nr_basis)nr_fields_word(in, nr_saved_bases);
    nr_fields_line(in, "components");
    int32_t n = nr_fields_index(in, 1, NR_MOST_SPECTRUM_COMPONENTS);
    nr_fields_line(in, "levels");
    int32_t levels = nr_fields_index(in, 1, NR_MAX_LEVELS);
    NR_TRY(in->status);
    return nr_spectrum_new(in->context, basis, n, levels, made);
}

static netrel_status load_spectrum(nr_fields *in, netrel_spectrum **made)
{
    const char *text = in->at;
    bool has_types;
    NR_TRY(load_version(in, &has_types));
    NR_TRY(verify_saved_checksum(in, text));
    NR_TRY(load_shape(in, made));
    NR_TRY(load_origin(in, *made));
    NR_TRY(load_run(in, *made));
    for (int32_t level = 0; level < (*made)->levels; level++)
        NR_TRY(load_level(in, *made, level));
    NR_TRY(load_joint(in, *made));
    if (has_types)
        NR_TRY(load_signature(in, *made));
    if ((*made)->basis == NR_BASIS_SAMPLES)
        nr_spectrum_curves_from_counts(*made);
    nr_fields_line(in, NULL);
    nr_fields_require(in, in->at == in->end, "expected the checksum");
    return in->status;
}

netrel_status netrel_spectrum_parse(netrel_context *context, const char *name, const void *data,
                                    uint64_t size, netrel_spectrum **spectrum)
{
    NR_NEED(context, data && spectrum);
    nr_begin(context);
    nr_fields in = {.context = context, .name = name ? name : "saved spectrum", .at = data};
    if (size > largest_saved_file)
        return nr_fail(context, NETREL_ERROR_LIMIT, "%s: larger than the limit of 2 GiB", in.name);
    in.end = in.at + size;
    netrel_spectrum *made = NULL;
    netrel_status status = load_spectrum(&in, &made);
    return nr_spectrum_deliver(status, made, spectrum);
}

netrel_status netrel_spectrum_read(netrel_context *context, const char *path,
                                   netrel_spectrum **spectrum)
{
    NR_NEED(context, path && spectrum);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_buffer file = {.pool = &pool};
    NR_TRY(nr_file_read(context, path, largest_saved_file, &file));
    return netrel_spectrum_parse(context, path, file.text, file.length, spectrum);
}
