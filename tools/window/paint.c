#include "tools/window/paint.h"

#include "models/base/color.h"
#include "sim/support/escape.h"
#include "tools/window/font.h"

#include <math.h>
#include <string.h>

static uint32_t blend(uint32_t under, uint32_t over, uint32_t opacity) {
    uint32_t mixed = 0;
    for (uint32_t shift = 0; shift < 24; shift += 8) {
        const uint32_t sum =
            (under >> shift & 0xFF) * (OPAQUE - opacity) + (over >> shift & 0xFF) * opacity;
        mixed |= sum / OPAQUE << shift;
    }
    return mixed;
}

void paint_box(struct image *canvas, struct box box, uint32_t color, uint32_t opacity) {
    const int32_t right = MIN(box.x + box.width, canvas->width);
    const int32_t bottom = MIN(box.y + box.height, canvas->height);
    for (int32_t y = MAX(box.y, 0); y < bottom; y++) {
        uint32_t *row = image_row(canvas, y);
        for (int32_t x = MAX(box.x, 0); x < right; x++)
            row[x] = opacity == OPAQUE ? color : blend(row[x], color, opacity);
    }
}

void paint_ring(struct image *canvas, struct point centre, double inner, double outer,
                uint32_t color, uint32_t opacity) {
    const int32_t reach = (int32_t)outer + 1;
    for (int32_t y = -reach; y <= reach; y++) {
        for (int32_t x = -reach; x <= reach; x++) {
            const double distance = hypot(x, y);
            const double depth =
                inner > 0 ? fmin(outer - distance, distance - inner) : outer - distance;
            const double cover = CLAMP(depth + 0.5, 0, 1);
            paint_box(canvas, (struct box){centre.x + x, centre.y + y, 1, 1}, color,
                      (uint32_t)(cover * opacity));
        }
    }
}

void paint_arrow(struct image *canvas, struct point top_left, int32_t size, bool leftward,
                 uint32_t color) {
    for (int32_t y = 0; y < size; y++) {
        const int32_t length = 2 * MIN(y, size - 1 - y) + 1;
        const int32_t x = top_left.x + (leftward ? size - length : 0);
        paint_box(canvas, (struct box){x, top_left.y + y, length, 1}, color, OPAQUE);
    }
}

int32_t paint_text(struct image *canvas, struct point top_left, int32_t dot, uint32_t color,
                   const char *text) {
    int32_t left = top_left.x;
    for (; *text; left += FONT_ADVANCE * dot) {
        const uint32_t character = utf8_next(&text);
        for (int32_t y = 0; y < FONT_HEIGHT; y++)
            for (int32_t x = 0; x < FONT_WIDTH; x++)
                if (font_dot(character, x, y))
                    paint_box(canvas, (struct box){left + x * dot, top_left.y + y * dot, dot, dot},
                              color, OPAQUE);
    }
    return left;
}

int32_t paint_text_width(int32_t dot, const char *text) {
    int32_t width = 0;
    for (; *text; width += FONT_ADVANCE * dot)
        utf8_next(&text);
    return width;
}

void paint_picture(struct image *canvas, struct point top_left, const struct image *picture,
                   int32_t scale, double brightness) {
    const double gain = color_gain(CLAMP(brightness, 0, 1));
    uint32_t dimmed[256];
    for (uint32_t value = 0; value < COUNT_OF(dimmed); value++)
        dimmed[value] = (uint32_t)lround(value * gain);

    const int32_t width = MIN(picture->width, (canvas->width - top_left.x) / scale);
    const int32_t height = MIN(picture->height, (canvas->height - top_left.y) / scale);
    for (int32_t y = 0; y < height; y++) {
        const uint32_t *in = image_row(picture, y);
        uint32_t *first = image_row(canvas, top_left.y + y * scale) + top_left.x;
        uint32_t *out = first;
        for (int32_t x = 0; x < width; x++) {
            const uint32_t color = dimmed[in[x] >> 16 & 0xFF] << 16 |
                                   dimmed[in[x] >> 8 & 0xFF] << 8 | dimmed[in[x] & 0xFF];
            for (int32_t copy = 0; copy < scale; copy++)
                *out++ = color;
        }
        for (int32_t copy = 1; copy < scale; copy++)
            memcpy(image_row(canvas, top_left.y + y * scale + copy) + top_left.x, first,
                   (size_t)(out - first) * sizeof *first);
    }
}
