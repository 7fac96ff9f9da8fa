#include "app/characters.h"

#include <string.h>

uint32_t cli_take_character(const char **text)
{
    const unsigned char *at = (const unsigned char *)*text;
    int length = *at >= 0xF0 ? 4 : *at >= 0xE0 ? 3 : *at >= 0xC2 ? 2 : 1, taken = 1;
    uint32_t code = *at & 0x7FU >> length;
    while (taken < length && (at[taken] & 0xC0) == 0x80)
        code = code << 6 | (at[taken++] & 0x3FU);
    bool sequence = length > 1 && taken == length;
    *text += sequence ? length : 1;
    return sequence ? code : *at;
}

bool cli_is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || code == 0x061C || code == 0x200E ||
           code == 0x200F || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

void cli_put_plain(FILE *stream, const char *text, const char *kept)
{
    const char *unwritten = text;
    while (*text) {
        const char *start = text;
        if (cli_is_control(cli_take_character(&text)) && !strchr(kept, *start)) {
            fwrite(unwritten, 1, (size_t)(start - unwritten), stream);
            fputc(' ', stream);
            unwritten = text;
        }
    }
    fputs(unwritten, stream);
}
