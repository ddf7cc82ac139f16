/* The window's lettering: printable ASCII and the micro sign. */
#ifndef TOOLS_WINDOW_FONT_H
#define TOOLS_WINDOW_FONT_H

#include "models/base/common.h"

/* Capitals take the top FONT_CAPITAL rows; the rest are for descenders. */
enum { FONT_WIDTH = 5, FONT_HEIGHT = 9, FONT_CAPITAL = 7, FONT_ADVANCE = FONT_WIDTH + 1 };

/* Whether a dot of a character is inked. A character that the font lacks is a question mark. */
bool font_dot(uint32_t character, int32_t x, int32_t y);

#endif
