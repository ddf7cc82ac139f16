/* Inside a window: what its own files share. */
#ifndef TOOLS_WINDOW_STATE_H
#define TOOLS_WINDOW_STATE_H

#include "tools/window/desktop.h"
#include "tools/window/hand.h"
#include "tools/window/pace.h"
#include "tools/window/recording.h"
#include "tools/window/window.h"

struct window {
    struct rig *rig;
    struct window_options options;
    struct board_observer observer;
    struct desktop desktop;
    struct hand hand;
    struct recording *recording; /* or NULL */

    struct pace pace;
    picos tick_ps;   /* when the ticker is next due */
    picos rush_ps;   /* until then the clock runs as fast as it can, even while paused */
    bool idling;     /* in window_idle, which must not block */
    bool clock_held; /* by the shell */
    bool stepping;   /* in window_play, which moves the fingers itself */
    bool touching;   /* the touches being heard are the user's */
    bool input_over, closed;

    struct view view; /* the controls set their part of it */
    bool mouse_down;
    bool stale; /* the view has changed since it was drawn */
    double drawn_s;
    char notice[256];
    double notice_until_s;

    bool failed; /* which closes it */
    struct error failure;
};

/* ---- controls.c ---- */

void controls_handle(struct window *window, const SDL_Event *event);

/* ---- scene.c ---- */

/* Sizes and names the window for the rig's module. The scale is as for desktop_fit. */
void scene_fit(struct window *window, int32_t scale);

/* The picture that the window shows, or NULL before power-on. */
const struct image *scene_picture(const struct window *window);

void scene_notice(struct window *window, const char *format, ...) PRINTF_LIKE(2, 3);
void scene_draw(struct window *window);

#endif
