/* What the fingers have drawn, kept as lines so that any part of it can be painted again. */
#ifndef DRAWING_H
#define DRAWING_H

#include "paint.h"

/* One finger's stroke under way. */
struct pen {
    struct fine_point tip;    /* where the ink has got to */
    struct fine_point finger; /* where the finger was last */
    int16_t radius;           /* fine */
    uint16_t color;
    uint16_t gesture; /* strokes that were drawn together share one, and are undone together */
};

/* Each returns the area that has changed. */
struct rect pen_down(struct pen *pen, int32_t x, int32_t y);
struct rect pen_move(struct pen *pen, int32_t x, int32_t y);
struct rect pen_up(struct pen *pen);
struct rect drawing_undo(void);
struct rect drawing_clear(void);

bool drawing_is_empty(void);
void drawing_paint(const struct band *band);

#endif
