/* The libFuzzer target of saved spectra; `run-spectrum` builds it. Inputs get a right checksum, so
 * that the parser behind it is reached. Whatever loads must save and load again unchanged, and give
 * probabilities. */
#include "core/file.h"
#include "spectrum/file_format.h"

#include <netrel/signature.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds)
{
    if (!holds)
        abort();
}

static int32_t append(void *buffer, const char *text, uint64_t size)
{
    nr_buffer_add(buffer, text, size);
    return 0;
}

static char *saved_text(netrel_context *context, nr_pool *pool, const netrel_spectrum *spectrum)
{
    nr_buffer buffer = {.pool = pool};
    require(netrel_spectrum_print(context, spectrum, append, &buffer) == NETREL_OK && buffer.text);
    return buffer.text;
}

static void evaluate(netrel_context *context, const netrel_spectrum *spectrum)
{
    static const double qs[] = {0, 1e-100, 0.3, 1};
    for (size_t i = 0; i < NR_COUNT(qs); i++) {
        netrel_estimate got = {.size = sizeof got};
        require(netrel_spectrum_evaluate(context, spectrum, 0, NULL, &qs[i], &got) == NETREL_OK);
        require(0 <= got.low && got.low <= got.unreliability && got.unreliability <= got.high);
        require(got.high <= 1 && got.std_error >= 0);
        double by_type[32];
        int32_t types = netrel_spectrum_types(spectrum);
        for (int32_t type = 0; type < types; type++)
            by_type[type] = qs[(i + (size_t)type) % NR_COUNT(qs)];
        require(types == 0 || netrel_spectrum_evaluate_signature(
                                  context, spectrum, 0, NULL, by_type, types, &got) == NETREL_OK);
        require(0 <= got.low && got.low <= got.unreliability && got.unreliability <= got.high);
    }
}

static void use(netrel_context *context, const netrel_spectrum *spectrum)
{
    netrel_context_set_integer(context, NETREL_OPTION_MEMORY_LIMIT, 1 << 24);
    netrel_spectrum *again = NULL, *series = NULL;
    nr_pool pool = nr_pool_make(context);
    char *text = saved_text(context, &pool, spectrum);
    require(netrel_spectrum_parse(context, NULL, text, strlen(text), &again) == NETREL_OK);
    char *text_again = saved_text(context, &pool, again);
    require(strcmp(text, text_again) == 0);
    evaluate(context, spectrum);
    require(netrel_spectrum_merge(context, spectrum, again, &series) == NETREL_ERROR_MISMATCH);
    require(netrel_spectrum_combine(context, NETREL_CONNECTION_SERIES, spectrum, 0, again, 0,
                                    &series) == NETREL_OK);
    evaluate(context, series);
    netrel_spectrum_free(series);
    netrel_spectrum_free(again);
    nr_pool_release(&pool);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { CHECKSUM_LINE = sizeof "checksum 0123456789abcdef" };
    netrel_context *context = NULL;
    netrel_spectrum *spectrum = NULL;
    char *text = malloc(size + 1);
    require(text && netrel_context_new(NULL, &context) == NETREL_OK);
    netrel_context_set_integer(context, NETREL_OPTION_MEMORY_LIMIT, 20000);
    memcpy(text, data, size);
    if (size % 16 && size > CHECKSUM_LINE) /* some keep what they have */
        snprintf(text + size - CHECKSUM_LINE, CHECKSUM_LINE + 1, "checksum %016" PRIx64 "\n",
                 nr_saved_checksum(text, size - CHECKSUM_LINE));
    netrel_status status = netrel_spectrum_parse(context, NULL, text, size, &spectrum);
    require(status != NETREL_ERROR_MEMORY);
    if (status == NETREL_OK)
        use(context, spectrum);
    netrel_spectrum_free(spectrum);
    netrel_context_free(context);
    free(text);
    return 0;
}
