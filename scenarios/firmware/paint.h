/*
 * Smooth shapes without a frame buffer or floating point. The screen is painted a band at a time,
 * and each shape draws the part of itself that is in the band.
 */
#ifndef PAINT_H
#define PAINT_H

#include <stdbool.h>
#include <stdint.h>

#define RGB565(rgb) (uint16_t)(((rgb) >> 8 & 0xF800) | ((rgb) >> 5 & 0x07E0) | ((rgb) >> 3 & 0x1F))

/* A shape covers a pixel by 0 to FINE, and fine positions are in that fraction of a pixel. */
enum { FINE = 16 };

struct rect {
    int32_t x, y, width, height;
};

struct fine_point {
    int16_t x, y;
};

/* A straight line with round ends. */
struct line {
    struct fine_point from, to;
    int16_t radius; /* fine */
};

struct band {
    struct rect area; /* that `pixels` holds */
    struct rect clip; /* within it */
    uint16_t *pixels;
};

static inline int32_t lesser(int32_t a, int32_t b) { return a < b ? a : b; }
static inline int32_t greater(int32_t a, int32_t b) { return a > b ? a : b; }

static inline int32_t within(int32_t value, int32_t low, int32_t high) {
    return lesser(greater(value, low), high);
}

static inline bool rect_is_empty(struct rect rect) { return rect.width <= 0 || rect.height <= 0; }
bool rect_holds(struct rect rect, int32_t x, int32_t y);
struct rect rect_inset(struct rect rect, int32_t margin);
struct rect rect_overlap(struct rect a, struct rect b);
struct rect rect_around(struct rect a, struct rect b);

struct rect line_bounds(const struct line *line);
int32_t line_cover(const struct line *line, int32_t x, int32_t y);

/* The point `step` of `steps` along a curve that bends towards `via`. */
struct fine_point curve_point(struct fine_point from, struct fine_point via, struct fine_point to,
                              int32_t step, int32_t steps);

/* Calls `scene` for each band of the area, and sends the bands to the screen. */
void paint_area(struct rect area, void (*scene)(const struct band *band));

/* The same band, clipped further. */
struct band band_within(const struct band *band, struct rect clip);

void paint_box(const struct band *band, struct rect box, int32_t corner_radius, uint16_t color);
void paint_line(const struct band *band, const struct line *line, uint16_t color);
void paint_disc(const struct band *band, int32_t x, int32_t y, int32_t radius, uint16_t color);

/* `covers` has one for each pixel of `box`. */
void paint_mask(const struct band *band, struct rect box, const uint8_t *covers, uint16_t color);

#endif
