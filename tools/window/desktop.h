/* The window as the desktop knows it: a title, a size, and a canvas to show. */
#ifndef TOOLS_WINDOW_DESKTOP_H
#define TOOLS_WINDOW_DESKTOP_H

#include "tools/window/sdl.h"
#include "tools/window/view.h"

struct desktop {
    struct sdl sdl;
    bool started;
    SDL_Window *frame;   /* NULL until it is first fitted */
    struct image canvas; /* follows the frame's size */
};

bool desktop_open(struct desktop *desktop, struct error *error);

/* Harmless on one that is zeroed or closed. */
void desktop_close(struct desktop *desktop);

/* In place of a scale: a comfortable one, or no change to a frame that is showing. */
enum { ANY_SCALE = 0, KEEP_SIZE = -1 };

/* Shows the frame, sized for this screen. The scale is lowered to what the display can hold. */
bool desktop_fit(struct desktop *desktop, const char *title, struct size screen, int32_t scale,
                 struct error *error);

bool desktop_show(struct desktop *desktop, const struct view *view, struct error *error);

#endif
