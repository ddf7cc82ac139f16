/* A rounded sans-serif in two sizes, drawn with a round pen. */
#ifndef FONT_H
#define FONT_H

#include "paint.h"

enum font { FONT_BODY, FONT_TITLE, FONT_COUNT };

/* Turns the pen strokes into bitmaps. */
void font_start(void);

int32_t text_width(enum font font, const char *text);

/* From `x` on, with the capitals centred on `middle`. What the font lacks is a space. */
void paint_text(const struct band *band, enum font font, int32_t x, int32_t middle,
                const char *text, uint16_t color);

#endif
