/* An SSD1963 with a 10 MHz crystal, in front of a 480 x 272 panel. Pixels are RGB565. */
#ifndef LCD_H
#define LCD_H

#include "hal.h"

enum { LCD_WIDTH = 480, LCD_HEIGHT = 272 };

/* Starts the video signals, with the backlight off. */
void lcd_start(const struct fitted *fitted);

/* The panel wants 250 ms of video signals before this. */
void lcd_light(void);

void lcd_draw(int32_t x, int32_t y, int32_t width, int32_t height, const uint16_t *pixels);

#endif
