/* What the window looks like. It knows no board and no SDL: a view in, pixels out. */
#ifndef TOOLS_WINDOW_VIEW_H
#define TOOLS_WINDOW_VIEW_H

#include "models/base/contacts.h"
#include "models/base/rules.h"
#include "models/base/units.h"
#include "tools/window/paint.h"

struct size {
    int32_t width, height;
};

/* Where things go in a window of some size. */
struct layout {
    struct box picture, strip;
    int32_t scale; /* window pixels to a screen pixel */
    int32_t dot;   /* window pixels to a dot of the font */
};

/* The largest whole scale that fits, with the picture centred above the strip. */
struct layout layout_of(struct size window, struct size screen);

/* The window that holds the screen at this scale, and the strip. */
struct size layout_window_size(struct size screen, int32_t scale);

/* The screen pixel nearest to a point of the window. False when the point is off the picture. */
bool layout_locate(const struct layout *layout, struct point point, struct point *pixel);

enum { NO_BEAM = -1 };

struct view {
    struct size screen;
    const struct image *picture; /* NULL before power-on */
    bool frame_buffer;           /* the picture is that, and not the glass */
    double backlight;            /* from 0 to 1 */
    int32_t beam_line;           /* or NO_BEAM */
    struct contacts contacts;

    bool pointing;        /* the pointer is on the picture */
    bool pinching;        /* and would press two fingers */
    struct point pointer; /* in screen pixels */

    bool running;
    struct shown speed;
    picos time_ps;
    double pclk_hz, refresh_hz; /* 0 while nothing is scanned */
    size_t findings[SEVERITY_ERROR + 1];

    bool help;
    const char *notice; /* or NULL */
};

/* The pixel across the centre of the screen, where a pinch has its second finger. */
static inline struct point mirrored(struct size screen, struct point pixel) {
    return (struct point){screen.width - 1 - pixel.x, screen.height - 1 - pixel.y};
}

/* Covers the whole canvas. */
void view_draw(struct image *canvas, const struct view *view);

#endif
