/*
 * The window. It takes the board's ticker, so it paces any input in real time without knowing
 * which. A run goes:
 *
 *     window_open, play the input, board_finish, report and take the verdict,
 *     window_stay, window_close, rig_close
 *
 * Closing the window, SIGINT or SIGTERM halts the board, which ends the input. The window lifts
 * its own halt at EVENT_END, so that board_finish still scans the last frame.
 */
#ifndef TOOLS_WINDOW_WINDOW_H
#define TOOLS_WINDOW_WINDOW_H

#include "sim/input/input.h"

#include <signal.h>

/* The strings outlive the window. All zero is the default. */
struct window_options {
    const char *input;     /* the file being played, or NULL */
    char *const *firmware; /* or the program and its arguments, ended by NULL */
    const char *record;    /* where to save the fingers as a scenario, or NULL */
    const char *speed;     /* to start at, as the user typed it: "1/100", "4", "paused"; or NULL */

    /*
     * For the shell, which keeps the signals and outlives its window: while this is set, the window
     * does not hold the clock back.
     */
    const volatile sig_atomic_t *interrupt;
};

struct window;

/* Call it before the rig starts. Fails without SDL2 or a display, or on a bad option. */
struct window *window_open(struct rig *rig, const struct window_options *options,
                           struct error *error);

/*
 * Like input_play, but only up to `until_ps`. Use it for live firmware: it moves the fingers
 * between steps, as a scenario does, so that a recording replays exactly.
 */
bool window_play(struct window *window, struct input *input, picos until_ps, struct error *error);

/* Lets time run on until the user closes the window. Returns at once if they have. */
void window_stay(struct window *window);

/* Writes the recording and frees the window, which may be NULL. `error` is only set on failure. */
bool window_close(struct window *window, struct error *error);

/* ---- For the shell ---- */

/* Keeps the window alive for some milliseconds, in which simulated time passes if `clock_runs`. */
void window_idle(struct window *window, bool clock_runs);

/* Comes before each statement. One that is given while the window is paused runs at full speed. */
void window_resume(struct window *window);

/* Takes the rig's new board, after the rig has been closed and opened again. */
void window_attach(struct window *window);

bool window_closed(const struct window *window);

/* For an observer: whether the event in hand comes from the user's fingers. */
bool window_is_touching(const struct window *window);

#endif
