#include "sim/support/escape.h"

#include <inttypes.h>

/* Windows-1252 differs from Latin-1 only from 80 to 9F. */
static uint32_t from_windows_1252(uint8_t byte) {
    static const uint16_t high[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
    };
    return byte >= 0x80 && byte < 0xA0 ? high[byte - 0x80] : byte;
}

uint32_t utf8_next(const char **text) {
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t *at = (const uint8_t *)(*text)++;
    if (at[0] < 0xC2 || at[0] > 0xF4)
        return from_windows_1252(at[0]);

    const size_t more = at[0] < 0xE0 ? 1 : at[0] < 0xF0 ? 2 : 3;
    uint32_t character = at[0] & (0x3FU >> more);
    for (size_t i = 1; i <= more; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return at[0];
        character = character << 6 | (at[i] & 0x3FU);
    }
    if (character < smallest[more] || !unicode_is_valid(character))
        return at[0];
    *text += more;
    return character;
}

size_t utf8_put(char *out, uint32_t character) {
    static const uint8_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    const size_t more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    for (size_t i = more; i > 0; i--, character >>= 6)
        out[i] = (char)(0x80 | (character & 0x3F));
    out[0] = (char)(lead[more] | character);
    return more + 1;
}

/* Controls, what reorders or splits a line, and the two characters that XML forbids. */
static bool is_unprintable(uint32_t c) {
    return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
           (c >= 0x2066 && c <= 0x2069) || c == 0xFFFE || c == 0xFFFF;
}

static void put_character(FILE *out, uint32_t character) {
    char bytes[4];
    if (is_unprintable(character))
        fprintf(out, character < 0x100 ? "\\x%02" PRIX32 : "\\u%04" PRIX32, character);
    else
        fwrite(bytes, 1, utf8_put(bytes, character), out);
}

void put_text(FILE *out, const char *text) {
    while (*text)
        put_character(out, utf8_next(&text));
}

void put_markup(FILE *out, const char *text) {
    static const char *const entities[0x40] = {
        ['&'] = "&amp;",  ['<'] = "&lt;",   ['>'] = "&gt;",  ['"'] = "&quot;",
        ['\''] = "&#39;", ['\n'] = "&#10;", ['\t'] = "&#9;",
    };
    while (*text) {
        const uint32_t character = utf8_next(&text);
        if (character < COUNT_OF(entities) && entities[character])
            fputs(entities[character], out);
        else
            put_character(out, character);
    }
}
