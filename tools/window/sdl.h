/* SDL2, loaded when a window opens: linking it would add milliseconds to every headless run. */
#ifndef TOOLS_WINDOW_SDL_H
#define TOOLS_WINDOW_SDL_H

#include "sim/support/error.h"

#include <SDL.h>

#define SDL_CALLS(X)                                                                               \
    X(ConvertPixels)                                                                               \
    X(CreateWindow)                                                                                \
    X(DestroyWindow)                                                                               \
    X(GetCurrentVideoDriver)                                                                       \
    X(GetDisplayUsableBounds)                                                                      \
    X(GetError)                                                                                    \
    X(GetTouchDeviceType)                                                                          \
    X(GetWindowSurface)                                                                            \
    X(Init)                                                                                        \
    X(PollEvent)                                                                                   \
    X(Quit)                                                                                        \
    X(SetHint)                                                                                     \
    X(SetWindowMinimumSize)                                                                        \
    X(SetWindowSize)                                                                               \
    X(SetWindowTitle)                                                                              \
    X(UpdateWindowSurface)

struct sdl {
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument names a member. */
#define X(name) __typeof__(SDL_##name) *name;
    SDL_CALLS(X)
#undef X
};

/* Loads SDL2 and starts its video. After success, end with Quit. */
bool sdl_start(struct sdl *sdl, struct error *error);

#endif
