#include "paint.h"

#include "lcd.h"

enum { BAND_PIXELS = LCD_WIDTH * 16 };

/* ---- Geometry ---- */

bool rect_holds(struct rect rect, int32_t x, int32_t y) {
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

struct rect rect_inset(struct rect rect, int32_t margin) {
    return (struct rect){rect.x + margin, rect.y + margin, rect.width - 2 * margin,
                         rect.height - 2 * margin};
}

struct rect rect_overlap(struct rect a, struct rect b) {
    const int32_t x = greater(a.x, b.x), y = greater(a.y, b.y);
    return (struct rect){x, y, lesser(a.x + a.width, b.x + b.width) - x,
                         lesser(a.y + a.height, b.y + b.height) - y};
}

struct rect rect_around(struct rect a, struct rect b) {
    if (rect_is_empty(a) || rect_is_empty(b))
        return rect_is_empty(a) ? b : a;
    const int32_t x = lesser(a.x, b.x), y = lesser(a.y, b.y);
    return (struct rect){x, y, greater(a.x + a.width, b.x + b.width) - x,
                         greater(a.y + a.height, b.y + b.height) - y};
}

/* The cover fades over the one pixel that straddles the edge. */
static int32_t round_cover(int32_t distance_squared, int32_t radius) {
    const int32_t inner = radius - FINE / 2, outer = radius + FINE / 2;
    if (distance_squared >= outer * outer)
        return 0;
    if (distance_squared <= inner * inner)
        return FINE;
    return FINE * (outer * outer - distance_squared) / (outer * outer - inner * inner);
}

struct rect line_bounds(const struct line *line) {
    const int32_t x = (lesser(line->from.x, line->to.x) - line->radius) / FINE;
    const int32_t y = (lesser(line->from.y, line->to.y) - line->radius) / FINE;
    return (struct rect){x, y, (greater(line->from.x, line->to.x) + line->radius) / FINE + 1 - x,
                         (greater(line->from.y, line->to.y) + line->radius) / FINE + 1 - y};
}

int32_t line_cover(const struct line *line, int32_t x, int32_t y) {
    const int32_t dx = line->to.x - line->from.x, dy = line->to.y - line->from.y;
    int32_t px = x * FINE + FINE / 2 - line->from.x, py = y * FINE + FINE / 2 - line->from.y;
    const int32_t along = px * dx + py * dy, length_squared = dx * dx + dy * dy;
    if (along >= length_squared) {
        px -= dx;
        py -= dy;
    } else if (along > 0) {
        const int64_t across = px * dy - py * dx;
        return round_cover((int32_t)(across * across / length_squared), line->radius);
    }
    return round_cover(px * px + py * py, line->radius);
}

struct fine_point curve_point(struct fine_point from, struct fine_point via, struct fine_point to,
                              int32_t step, int32_t steps) {
    const int32_t rest = steps - step, whole = steps * steps;
    const int32_t a = rest * rest, b = 2 * rest * step, c = step * step;
    return (struct fine_point){(int16_t)((a * from.x + b * via.x + c * to.x + whole / 2) / whole),
                               (int16_t)((a * from.y + b * via.y + c * to.y + whole / 2) / whole)};
}

/* ---- Pixels ---- */

void paint_area(struct rect area, void (*scene)(const struct band *band)) {
    static uint16_t pixels[BAND_PIXELS];
    area = rect_overlap(area, (struct rect){0, 0, LCD_WIDTH, LCD_HEIGHT});
    while (!rect_is_empty(area)) {
        struct rect part = area;
        part.height = lesser(area.height, BAND_PIXELS / area.width);
        scene(&(struct band){part, part, pixels});
        lcd_draw(part.x, part.y, part.width, part.height, pixels);
        area.y += part.height;
        area.height -= part.height;
    }
}

struct band band_within(const struct band *band, struct rect clip) {
    return (struct band){band->area, rect_overlap(band->clip, clip), band->pixels};
}

static uint16_t *pixel_at(const struct band *band, int32_t x, int32_t y) {
    return &band->pixels[(y - band->area.y) * band->area.width + x - band->area.x];
}

/* With green moved to the upper half of a word, one multiplication serves all three colours. */
static void blend(uint16_t *pixel, uint16_t color, int32_t cover) {
    const uint32_t spread = 0x07E0F81F;
    const uint32_t below = (*pixel | (uint32_t)*pixel << 16) & spread;
    const uint32_t above = (color | (uint32_t)color << 16) & spread;
    const uint32_t mix =
        (above * (uint32_t)cover + below * (uint32_t)(FINE - cover)) / FINE & spread;
    *pixel = (uint16_t)(mix | mix >> 16);
}

static void fill(const struct band *band, struct rect box, uint16_t color) {
    enum { BLOCK = 8 }; /* which a compiler stores at once */
    box = rect_overlap(box, band->clip);
    for (int32_t y = box.y; box.width > 0 && y < box.y + box.height; y++) {
        uint16_t *pixel = pixel_at(band, box.x, y);
        const uint16_t *end = pixel + box.width;
        for (; end - pixel >= BLOCK; pixel += BLOCK)
            for (int32_t i = 0; i < BLOCK; i++)
                pixel[i] = color;
        while (pixel < end)
            *pixel++ = color;
    }
}

void paint_line(const struct band *band, const struct line *line, uint16_t color) {
    const struct rect box = rect_overlap(line_bounds(line), band->clip);
    for (int32_t y = box.y; box.width > 0 && y < box.y + box.height; y++)
        for (int32_t x = box.x; x < box.x + box.width; x++) {
            const int32_t cover = line_cover(line, x, y);
            if (cover > 0)
                blend(pixel_at(band, x, y), color, cover);
        }
}

void paint_disc(const struct band *band, int32_t x, int32_t y, int32_t radius, uint16_t color) {
    const struct fine_point centre = {(int16_t)(x * FINE), (int16_t)(y * FINE)};
    paint_line(band, &(struct line){centre, centre, (int16_t)(radius * FINE)}, color);
}

void paint_box(const struct band *band, struct rect box, int32_t corner_radius, uint16_t color) {
    const int32_t r = corner_radius;
    const struct rect core = rect_inset(box, r);
    fill(band, (struct rect){box.x, core.y, box.width, core.height}, color);
    for (int32_t low = 0; low < 2 && r > 0; low++) {
        const int32_t y = core.y + low * core.height, top = low ? y : box.y;
        fill(band, (struct rect){core.x, top, core.width, r}, color);
        for (int32_t right = 0; right < 2; right++) {
            const int32_t x = core.x + right * core.width;
            const struct band corner =
                band_within(band, (struct rect){right ? x : box.x, top, r, r});
            paint_disc(&corner, x, y, r, color);
        }
    }
}

void paint_mask(const struct band *band, struct rect box, const uint8_t *covers, uint16_t color) {
    const struct rect part = rect_overlap(box, band->clip);
    for (int32_t y = part.y; part.width > 0 && y < part.y + part.height; y++)
        for (int32_t x = part.x; x < part.x + part.width; x++) {
            const uint8_t cover = covers[(y - box.y) * box.width + x - box.x];
            if (cover > 0)
                blend(pixel_at(band, x, y), color, cover);
        }
}
