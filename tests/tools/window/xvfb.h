/* An X server of the test's own, and the one tftsim window on it. */
#ifndef TESTS_TOOLS_WINDOW_XVFB_H
#define TESTS_TOOLS_WINDOW_XVFB_H

#include "tests/tools/live.h"
#include "tools/window/view.h"

/* For a suite's .init and .fini. The first sets DISPLAY. */
void xvfb_start(void);
void xvfb_stop(void);

/* Waits for the window of a 480 x 272 module, and points at it so that it has the keys. */
void xvfb_find_window(void);

/* Where the window is on the server's screen, at this moment. */
struct box xvfb_window(void);

/* These take the module's pixels, at the scale that the window had when it was found. */
uint32_t xvfb_pixel(int32_t x, int32_t y);
void xvfb_point(int32_t x, int32_t y);

struct ran xdotool(const char *const *argv);
#define XDOTOOL(...) xdotool((const char *const[]){"xdotool", __VA_ARGS__, NULL})

#endif
