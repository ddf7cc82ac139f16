/* Shapes and text, clipped to the image that they are painted on. */
#ifndef TOOLS_WINDOW_PAINT_H
#define TOOLS_WINDOW_PAINT_H

#include "models/base/video.h"

struct box {
    int32_t x, y, width, height;
};

enum { OPAQUE = 255 };

void paint_box(struct image *canvas, struct box box, uint32_t color, uint32_t opacity);

/* A smooth ring, or a disc when `inner` is 0. */
void paint_ring(struct image *canvas, struct point centre, double inner, double outer,
                uint32_t color, uint32_t opacity);

/* A triangle with an upright base `size` high on the left, or on the right when `leftward`. */
void paint_arrow(struct image *canvas, struct point top_left, int32_t size, bool leftward,
                 uint32_t color);

/* UTF-8 text whose dots are `dot` pixels square. Returns the x that follows it. */
int32_t paint_text(struct image *canvas, struct point top_left, int32_t dot, uint32_t color,
                   const char *text);
int32_t paint_text_width(int32_t dot, const char *text);

/* A picture enlarged `scale` times, its light reduced to `brightness`, from 0 to 1. */
void paint_picture(struct image *canvas, struct point top_left, const struct image *picture,
                   int32_t scale, double brightness);

#endif
