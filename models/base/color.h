/* Colours of fewer than 24 bits, to and from 0x00RRGGBB. */
#ifndef MODELS_BASE_COLOR_H
#define MODELS_BASE_COLOR_H

#include <math.h>
#include <stdint.h>

enum { COLOR_BLACK = 0x000000, COLOR_WHITE = 0xFFFFFF };

/* No datasheet says how 5 or 6 bits widen to 8. Repeating the top bits keeps white white. */
static inline uint32_t color_from_565(uint32_t bits) {
    const uint32_t red_blue = (bits & 0xF800) << 8 | (bits & 0x001F) << 3;
    const uint32_t green = (bits & 0x07E0) << 5;
    return red_blue | green | ((red_blue >> 5 & 0x070007) | (green >> 6 & 0x000300));
}

static inline uint32_t color_from_666(uint32_t bits) {
    const uint32_t top = (bits & 0x3F000) << 6 | (bits & 0x00FC0) << 4 | (bits & 0x0003F) << 2;
    return top | (top >> 6 & 0x030303);
}

static inline uint32_t color_to_565(uint32_t color) {
    return (color >> 8 & 0xF800) | (color >> 5 & 0x07E0) | (color >> 3 & 0x001F);
}

static inline uint32_t color_to_666(uint32_t color) {
    return (color >> 6 & 0x3F000) | (color >> 4 & 0x00FC0) | (color >> 2 & 0x0003F);
}

static inline uint32_t color_swap_red_blue(uint32_t color) {
    return (color & 0x0000FF) << 16 | (color & 0x00FF00) | color >> 16;
}

/* The nearest of the eight colours whose channels are all or nothing. */
static inline uint32_t color_of_eight(uint32_t color) {
    const uint32_t top_bits = color >> 7 & 0x010101;
    return (top_bits << 8) - top_bits;
}

/* What dims a monitor's pixel values to this share of their light, which goes as the power 2.2. */
static inline double color_gain(double light) { return pow(light, 1 / 2.2); }

#endif
