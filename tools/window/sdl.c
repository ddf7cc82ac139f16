#include "tools/window/sdl.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#define LIBRARY_NAME "libSDL2-2.0.so.0"

static bool load(struct sdl *sdl, struct error *error) {
    void *library = dlopen(LIBRARY_NAME, RTLD_NOW);
    bool whole = library != NULL;
#define X(name) whole = whole && (sdl->name = (__typeof__(sdl->name))dlsym(library, "SDL_" #name));
    SDL_CALLS(X)
#undef X
    return whole ||
           fail(error, "the window needs SDL2 (%s); install libsdl2-2.0-0, or leave out --window",
                dlerror());
}

/* Where it finds no display, SDL falls back on a driver whose windows nobody can see. */
static bool fell_back(const char *driver) {
    const char *chosen = getenv("SDL_VIDEODRIVER");
    return !(chosen && *chosen) && (strcmp(driver, "offscreen") == 0 ||
                                    strcmp(driver, "dummy") == 0 || strcmp(driver, "evdev") == 0);
}

bool sdl_start(struct sdl *sdl, struct error *error) {
    if (!load(sdl, error))
        return false;
    sdl->SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    sdl->SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    sdl->SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    sdl->SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    sdl->SetHint(SDL_HINT_TOUCH_MOUSE_EVENTS, "0"); /* or one finger would count twice */

    if (sdl->Init(SDL_INIT_VIDEO) != 0)
        return fail(error, "there is no display for a window (%s); leave out --window",
                    sdl->GetError());
    const char *driver = sdl->GetCurrentVideoDriver();
    if (fell_back(driver)) {
        sdl->Quit();
        return fail(error, "there is no display for a window; leave out --window");
    }
    /* X takes plain pixels, and starting OpenGL for them would be slow. */
    if (strcmp(driver, "x11") == 0)
        sdl->SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    return true;
}
