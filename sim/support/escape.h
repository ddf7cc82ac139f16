/* Users' text stays text: it cannot become markup or a terminal's control sequence. */
#ifndef SIM_SUPPORT_ESCAPE_H
#define SIM_SUPPORT_ESCAPE_H

#include "models/base/common.h"

#include <stdio.h>

static inline bool unicode_is_valid(uint32_t character) {
    return character <= 0x10FFFF && (character < 0xD800 || character > 0xDFFF);
}

/* Decodes one character and steps over it. A byte that is not UTF-8 is taken as Windows-1252. */
uint32_t utf8_next(const char **text);

/* Writes one character, in four bytes at most, and returns how many. */
size_t utf8_put(char *out, uint32_t character);

/* For a terminal or one line of a log. Control characters are spelt out, as \x1B. */
void put_text(FILE *out, const char *text);

/* For XML, HTML and SVG, in an element or a quoted attribute. */
void put_markup(FILE *out, const char *text);

#endif
