/* From a file's bytes to the text that readers see. */
#include "io/text/text.h"

enum { BYTE_ORDER_MARK = 0xFEFF, NO_CHARACTER = 0xFFFD, DOS_END_MARK = 0x1A };

typedef struct byte_decoder {
    const unsigned char *at, *end;
    size_t width; /* of a code unit: 1, 2 or 4 bytes */
    bool big_endian;
    size_t written;
    size_t first_legacy; /* 1 + where the first byte that was no UTF-8 went */
    bool broken;         /* a NUL, or a code unit that is no character */
} byte_decoder;

static const char *binary_format_name(const unsigned char *data, size_t size)
{
    static const struct {
        const char *magic, *name;
    } known[] = {
        {"\x1F\x8B", "a gzip archive; unpack it first"},
        {"BZh91AY", "a bzip2 archive; unpack it first"},
        {"\xFD"
         "7zXZ",
         "an xz archive; unpack it first"},
        {"\x28\xB5\x2F\xFD", "a zstd archive; unpack it first"},
        {"PK\x03\x04", "a zip archive or a workbook (.xlsx, .ods); unpack it, or save it as CSV"},
        {"\xD0\xCF\x11\xE0", "an Excel workbook (.xls); save it as CSV"},
        {"MATLAB 5.0", "a MAT-file; save the case as a .m file"},
        {"MATLAB 7.3", "a MAT-file; save the case as a .m file"},
        {"SQLite format 3", "an SQLite database or GeoPackage; export its links as CSV"},
        {"PAR1\x15", "a Parquet file; export it as CSV"},
        {"%PDF-", "a PDF document"},
        {"{\\rtf", "a rich-text document; save it as plain text"},
    };
    for (size_t i = 0; i < NR_COUNT(known); i++) {
        size_t length = strlen(known[i].magic);
        if (size >= length && memcmp(data, known[i].magic, length) == 0)
            return known[i].name;
    }
    return NULL;
}

/* By the byte-order mark, or else by the zero bytes of a first character in ASCII. */
static byte_decoder choose_encoding(const unsigned char *data, size_t size)
{
    byte_decoder decoder = {.at = data, .end = data + size, .width = 1};
    if (size < 2)
        return decoder;
    bool little = (data[0] == 0xFF && data[1] == 0xFE) || (data[0] && !data[1]);
    decoder.big_endian = (data[0] == 0xFE && data[1] == 0xFF) || !data[0];
    if (little)
        decoder.width = size >= 4 && !data[2] && !data[3] ? 4 : 2;
    else if (decoder.big_endian)
        decoder.width = data[1] ? 2 : 4;
    return decoder;
}

static uint32_t take_code_unit(byte_decoder *decoder)
{
    uint32_t unit = 0;
    if ((size_t)(decoder->end - decoder->at) < decoder->width) {
        decoder->at = decoder->end;
        return 0;
    }
    for (size_t i = 0; i < decoder->width; i++)
        unit = unit << 8 | decoder->at[decoder->big_endian ? i : decoder->width - 1 - i];
    decoder->at += decoder->width;
    return unit;
}

static bool is_scalar_value(uint32_t code)
{
    return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

static uint32_t take_wide_character(byte_decoder *decoder)
{
    uint32_t code = take_code_unit(decoder);
    if (code >= 0xD800 && code < 0xDC00) {
        uint32_t low = take_code_unit(decoder) - 0xDC00;
        code = low < 0x400 ? 0x10000 + ((code - 0xD800) << 10) + low : 0;
    }
    return is_scalar_value(code) ? code : 0;
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t upper[32] = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte < 0xA0 ? upper[byte - 0x80] : byte;
}

/* A byte that starts no valid UTF-8 sequence is Windows-1252, so pasted-together files read too. */
static uint32_t take_narrow_character(byte_decoder *decoder)
{
    static const uint32_t least[] = {UINT32_MAX, 0x80, 0x800, 0x10000};
    unsigned char lead = *decoder->at++;
    if (lead < 0x80)
        return lead;
    size_t more = lead >= 0xF8 ? 0 : lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : lead >= 0xC0, taken = 0;
    uint32_t code = lead & (0x3FU >> more);
    while (taken < more && decoder->at + taken < decoder->end && decoder->at[taken] >> 6 == 2)
        code = code << 6 | (decoder->at[taken++] & 0x3FU);
    if (taken == more && code >= least[more] && is_scalar_value(code)) {
        decoder->at += more;
        return code;
    }
    if (!decoder->first_legacy)
        decoder->first_legacy = decoder->written + 1;
    return from_windows_1252(lead);
}

size_t nr_put_utf8(uint32_t code, char *out)
{
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    if (code == BYTE_ORDER_MARK)
        return 0;
    if (code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029)
        code = '\n';
    if (code == 0 || !is_scalar_value(code))
        code = NO_CHARACTER;
    size_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    for (size_t i = more; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(leads[more] | code);
    return more + 1;
}

static void copy_plain_run(byte_decoder *decoder, char *out)
{
    const unsigned char *at = decoder->at;
    while (at < decoder->end && ((*at >= ' ' && *at < 0x80) || *at == '\n' || *at == '\t'))
        at++;
    if (out)
        memcpy(out + decoder->written, decoder->at, (size_t)(at - decoder->at));
    decoder->written += (size_t)(at - decoder->at);
    decoder->at = at;
}

/* With no `out`, it only measures. */
static void decode_bytes(byte_decoder *decoder, char *out)
{
    char spare[4];
    for (uint32_t before = 0, code; decoder->at < decoder->end; before = code) {
        code = decoder->width > 1 ? take_wide_character(decoder) : take_narrow_character(decoder);
        decoder->broken = code == 0;
        if (decoder->broken)
            return;
        if (code == DOS_END_MARK || (code == '\n' && before == '\r'))
            continue;
        decoder->written += nr_put_utf8(code, out ? out + decoder->written : spare);
        if (decoder->width == 1 && code != '\r')
            copy_plain_run(decoder, out);
    }
}

static bool declares_western_encoding(const char *start)
{
    const char *end = nr_starts_with(start, "<?xml") ? nr_line_end(start) : start;
    for (const char *at = start; at < end; at++)
        if (nr_starts_with(at, "windows-1252") || nr_starts_with(at, "iso-8859-1\"") ||
            nr_starts_with(at, "iso-8859-1'"))
            return true;
    return false;
}

/* Text that was copied from Markdown may still have its fence. Lines keep their numbers. */
static void remove_code_fence(char *start, char *end)
{
    while (end > start && nr_is_space(end[-1]))
        end--;
    size_t opening = strcspn(start, "\n");
    if (!nr_starts_with(start, "```") || (size_t)(end - start) < opening + 4 ||
        !nr_starts_with(end - 4, "\n```"))
        return;
    memset(start, ' ', opening);
    memset(end - 3, ' ', 3);
}

static netrel_status decode_text(nr_text *text, const void *data, size_t size)
{
    const char *binary = binary_format_name(data, size);
    if (binary)
        return nr_malformed(text, NULL, "this is %s", binary);
    byte_decoder decoder = choose_encoding(data, size), measured = decoder;
    decode_bytes(&measured, NULL);
    if (measured.written > NR_MAX_FILE)
        return nr_past_limit(text, NULL, "larger than the limit of %d bytes", NR_MAX_FILE);
    char *out = NR_RAW(text->pool, char, measured.written + 1);
    NR_TRY(nr_text_check_pool(text));
    decode_bytes(&decoder, out);
    out[decoder.written] = '\0';
    remove_code_fence(out, out + decoder.written);
    text->start = out;
    text->end = out + decoder.written;
    if (decoder.broken)
        return nr_malformed(text, text->end,
                            "a NUL or a broken character: the file is binary, damaged or cut off");
    if (decoder.first_legacy && !declares_western_encoding(out))
        nr_text_warn(text, out + decoder.first_legacy - 1,
                     "the text is not UTF-8, and is read as Windows-1252");
    return NETREL_OK;
}

netrel_status nr_text_load(nr_text *text, const char *path, const void *data, uint64_t size)
{
    nr_buffer bytes = {.pool = text->pool};
    if (path) {
        NR_TRY(nr_file_read(text->context, path, NR_MAX_FILE, &bytes));
        data = bytes.text;
        size = bytes.length;
    }
    if (size > NR_MAX_FILE)
        return nr_past_limit(text, NULL, "larger than the limit of %d bytes", NR_MAX_FILE);
    NR_TRY(decode_text(text, data ? data : "", (size_t)size));
    nr_drop(text->pool, bytes.text);
    return *nr_skip_space(text->start) ? NETREL_OK : nr_malformed(text, NULL, "the file is empty");
}
