#include "drawing.h"

#include <stdlib.h>

enum { MARK_LIMIT = 2048, MARK_LENGTH = 6 * FINE, CURVE_STEP_LIMIT = 24 };

/* A ring: when it is full, the oldest ink makes room. */
static struct mark {
    struct line line;
    uint16_t color, gesture;
} marks[MARK_LIMIT];
static uint32_t oldest, count;

static struct mark *mark_at(uint32_t index) { return &marks[(oldest + index) % MARK_LIMIT]; }

static struct rect draw_to(struct pen *pen, struct fine_point to) {
    struct rect changed = {0, 0, 0, 0};
    if (count == MARK_LIMIT) {
        changed = line_bounds(&mark_at(0)->line);
        oldest++;
        count--;
    }
    struct mark *mark = mark_at(count++);
    *mark = (struct mark){{pen->tip, to, pen->radius}, pen->color, pen->gesture};
    pen->tip = to;
    return rect_around(changed, line_bounds(&mark->line));
}

/* An odd width is centred on a pixel and an even one between two, which keeps edges sharp. */
static struct fine_point centre_of(const struct pen *pen, int32_t x, int32_t y) {
    const int32_t offset = pen->radius % FINE;
    return (struct fine_point){(int16_t)(x * FINE + offset), (int16_t)(y * FINE + offset)};
}

struct rect pen_down(struct pen *pen, int32_t x, int32_t y) {
    pen->tip = pen->finger = centre_of(pen, x, y);
    return draw_to(pen, pen->tip);
}

/* The ink stops half-way between two reports and bends at each, so quick strokes are smooth. */
struct rect pen_move(struct pen *pen, int32_t x, int32_t y) {
    const struct fine_point from = pen->tip, via = pen->finger, finger = centre_of(pen, x, y);
    struct rect changed = {0, 0, 0, 0};
    if (finger.x == via.x && finger.y == via.y)
        return changed;
    const struct fine_point to = {(int16_t)((via.x + finger.x) / 2),
                                  (int16_t)((via.y + finger.y) / 2)};
    const int32_t length =
        abs(via.x - from.x) + abs(via.y - from.y) + abs(to.x - via.x) + abs(to.y - via.y);
    const int32_t steps = within(length / MARK_LENGTH, 1, CURVE_STEP_LIMIT);
    for (int32_t step = 1; step <= steps; step++)
        changed = rect_around(changed, draw_to(pen, curve_point(from, via, to, step, steps)));
    pen->finger = finger;
    return changed;
}

struct rect pen_up(struct pen *pen) {
    return draw_to(pen, pen->finger);
}

struct rect drawing_undo(void) {
    struct rect changed = {0, 0, 0, 0};
    const uint16_t gesture = mark_at(count - 1)->gesture;
    while (count > 0 && mark_at(count - 1)->gesture == gesture)
        changed = rect_around(changed, line_bounds(&mark_at(--count)->line));
    return changed;
}

struct rect drawing_clear(void) {
    struct rect changed = {0, 0, 0, 0};
    while (count > 0)
        changed = rect_around(changed, drawing_undo());
    return changed;
}

bool drawing_is_empty(void) { return count == 0; }

void drawing_paint(const struct band *band) {
    for (uint32_t i = 0; i < count; i++)
        paint_line(band, &mark_at(i)->line, mark_at(i)->color);
}
