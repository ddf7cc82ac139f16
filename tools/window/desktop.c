#include "tools/window/desktop.h"

#include <locale.h>

enum { COMFORTABLE_WIDTH = 1024, TITLE_BAR_HEIGHT = 40 };

bool desktop_open(struct desktop *desktop, struct error *error) {
    desktop->started = sdl_start(&desktop->sdl, error);
    return desktop->started;
}

void desktop_close(struct desktop *desktop) {
    if (desktop->frame)
        desktop->sdl.DestroyWindow(desktop->frame);
    if (desktop->started)
        desktop->sdl.Quit();
    image_free(&desktop->canvas);
    *desktop = (struct desktop){0};
}

static bool fail_sdl(const struct desktop *desktop, struct error *error) {
    return fail(error, "cannot show the window (%s); leave out --window", desktop->sdl.GetError());
}

static struct size size_for(const struct desktop *desktop, struct size screen, int32_t scale) {
    SDL_Rect room = {0};
    desktop->sdl.GetDisplayUsableBounds(0, &room);
    for (scale = scale > 0 ? scale : COMFORTABLE_WIDTH / screen.width; scale > 1; scale--) {
        const struct size size = layout_window_size(screen, scale);
        if (size.width <= room.w && size.height + TITLE_BAR_HEIGHT <= room.h)
            return size;
    }
    return layout_window_size(screen, 1);
}

/*
 * In a UTF-8 locale, which readline selects, SDL 2.26 gives X the title in a form that tools such
 * as xdotool cannot read.
 */
static void set_title(const struct desktop *desktop, const char *title) {
    char locale[128];
    snprintf(locale, sizeof locale, "%s", setlocale(LC_CTYPE, NULL));
    setlocale(LC_CTYPE, "C");
    desktop->sdl.SetWindowTitle(desktop->frame, title);
    setlocale(LC_CTYPE, locale);
}

bool desktop_fit(struct desktop *desktop, const char *title, struct size screen, int32_t scale,
                 struct error *error) {
    const struct sdl *sdl = &desktop->sdl;
    const struct size size = size_for(desktop, screen, scale);
    const struct size least = layout_window_size(screen, 1);
    if (!desktop->frame)
        desktop->frame = sdl->CreateWindow("", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED,
                                           size.width, size.height, SDL_WINDOW_RESIZABLE);
    if (!desktop->frame)
        return fail_sdl(desktop, error);
    set_title(desktop, title);
    sdl->SetWindowMinimumSize(desktop->frame, least.width, least.height);
    if (scale != KEEP_SIZE)
        sdl->SetWindowSize(desktop->frame, size.width, size.height);
    return true;
}

bool desktop_show(struct desktop *desktop, const struct view *view, struct error *error) {
    const struct sdl *sdl = &desktop->sdl;
    struct image *canvas = &desktop->canvas;
    SDL_Surface *surface = sdl->GetWindowSurface(desktop->frame);
    if (!surface)
        return fail_sdl(desktop, error);
    if (canvas->width != surface->w || canvas->height != surface->h) {
        image_free(canvas);
        if (!image_create(canvas, surface->w, surface->h))
            return fail_memory(error);
    }
    view_draw(canvas, view);
    if (sdl->ConvertPixels(canvas->width, canvas->height, SDL_PIXELFORMAT_RGB888, canvas->pixels,
                           canvas->width * (int32_t)sizeof *canvas->pixels, surface->format->format,
                           surface->pixels, surface->pitch) != 0)
        return fail_sdl(desktop, error);
    /* This fails while the frame is being resized, and the next picture mends that. */
    sdl->UpdateWindowSurface(desktop->frame);
    return true;
}
