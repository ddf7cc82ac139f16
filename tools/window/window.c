/* The window's life, and how it holds the board's clock to the wall's. */
#include "sim/support/wall_clock.h"
#include "tools/window/state.h"

#include <signal.h>
#include <stdlib.h>
#include <time.h>

#define POLL_S 0.004   /* between looks at the keys and the mouse */
#define REFRESH_S 0.25 /* between pictures while nothing seems to change */

/* ---- Signals ---- */

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};
static struct sigaction earlier_actions[COUNT_OF(ending_signals)];
static struct board *volatile board_to_halt;
static volatile sig_atomic_t signalled;

static void hear_signal(int number) {
    (void)number;
    signalled = true;
    /* NOLINTNEXTLINE(bugprone-signal-handler): it only sets a flag. */
    board_halt(board_to_halt, true);
}

/* A second signal kills, in case the input is stuck where the window cannot reach it. */
static void catch_signals(struct board *board) {
    const struct sigaction action = {.sa_handler = hear_signal,
                                     .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    board_to_halt = board;
    signalled = false;
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++)
        sigaction(ending_signals[i], &action, &earlier_actions[i]);
}

static void release_signals(void) {
    for (size_t i = 0; board_to_halt && i < COUNT_OF(ending_signals); i++)
        sigaction(ending_signals[i], &earlier_actions[i], NULL);
    board_to_halt = NULL;
}

/* ---- Pacing ---- */

bool window_closed(const struct window *window) {
    return window->closed || window->failed || signalled;
}

/* Answers the user, draws if a picture is due, and sleeps for at most `limit_s`. */
static void attend(struct window *window, double limit_s) {
    if (!window->desktop.frame && !window->failed)
        scene_fit(window, ANY_SCALE);
    SDL_Event event;
    while (window->desktop.sdl.PollEvent(&event))
        controls_handle(window, &event);

    const double age_s = wall_s() - window->drawn_s;
    if (!window_closed(window) && age_s >= (window->stale ? PACE_SLICE_S * 0.75 : REFRESH_S))
        scene_draw(window);
    if (limit_s > 0)
        nanosleep(&(struct timespec){.tv_nsec = lround(fmin(limit_s, POLL_S) * 1e9)}, NULL);
}

static void move_fingers(struct window *window) {
    if (!board_module(window->rig->board) || window->hand.queued == 0)
        return;
    const bool input_has_fingers = !window->options.firmware && !window->input_over;
    window->touching = true;
    hand_apply(&window->hand, window->rig->board, input_has_fingers);
    window->touching = false;
}

bool window_is_touching(const struct window *window) { return window->touching; }

static bool rushing(const struct window *window) {
    return board_now(window->rig->board) < window->rush_ps;
}

static bool must_wait(const struct window *window, double due_s) {
    const bool interrupted = window->options.interrupt && *window->options.interrupt;
    if (interrupted || window_closed(window) || board_halted(window->rig->board) || rushing(window))
        return false;
    return window->pace.paused ? !window->idling : wall_s() < due_s;
}

/* Returns when the wall clock has caught up and the user is not pausing. */
static void keep_pace(struct window *window) {
    const picos now_ps = board_now(window->rig->board);
    const double due_s = wall_s() + pace_delay_s(&window->pace, now_ps, wall_s());
    bool paused = window->pace.paused;
    window->stale = true;
    attend(window, 0);
    while (must_wait(window, due_s)) {
        paused |= window->pace.paused;
        attend(window, window->pace.paused ? POLL_S : due_s - wall_s());
    }
    if (paused)
        pace_mark(&window->pace, now_ps, wall_s());
}

static picos next_stop(const struct window *window) {
    const picos now_ps = board_now(window->rig->board);
    return rushing(window) ? MIN(window->rush_ps, now_ps + SECONDS(1) / 50)
                           : now_ps + pace_slice(&window->pace);
}

static picos tick(void *context, struct board *board) {
    struct window *window = context;
    keep_pace(window);
    if (window_closed(window)) {
        /* window_play stops between steps, where a replay would. */
        if (!window->input_over && !window->stepping && !window->options.interrupt)
            board_halt(board, true);
        return NEVER;
    }
    if (!window->stepping)
        move_fingers(window);
    window->tick_ps = next_stop(window);
    return window->tick_ps;
}

bool window_play(struct window *window, struct input *input, picos until_ps, struct error *error) {
    if (!input)
        return false;
    struct board *board = window->rig->board;
    enum read_result result = READ_OK;
    window->stepping = true;
    if (window->recording)
        recording_begin(window->recording, board_now(board));
    while (result == READ_OK && board_now(board) < until_ps && !window_closed(window) &&
           !board_halted(board)) {
        move_fingers(window);
        const picos stop_ps =
            window->tick_ps > board_now(board) ? window->tick_ps : next_stop(window);
        result = input->step(input, MIN(stop_ps, until_ps), error);
        if (result != READ_ERROR && !board_check(board, error))
            result = READ_ERROR;
        /* Slow firmware may take many steps to reach the next tick. */
        if (board_module(board) && wall_s() - window->drawn_s > 2 * PACE_SLICE_S) {
            window->stale = true;
            attend(window, 0);
        }
    }
    window->stepping = false;
    input->close(input);
    if (window_closed(window))
        board_halt(board, true);
    return result != READ_ERROR;
}

void window_idle(struct window *window, bool clock_runs) {
    struct board *board = window->rig->board;
    const picos start_ps = board_now(board);
    window->idling = true;
    window->stale |= window->rush_ps == NEVER || window->clock_held == clock_runs;
    window->clock_held = !clock_runs;
    window->rush_ps = window->rush_ps == NEVER ? 0 : window->rush_ps;

    if (clock_runs && board_module(board) && (!window->pace.paused || rushing(window)) &&
        next_stop(window) < TIME_LIMIT) {
        board_wait_until(board, window->tick_ps > start_ps ? window->tick_ps : next_stop(window));
    } else {
        attend(window, POLL_S);
        move_fingers(window);
        pace_mark(&window->pace, start_ps, wall_s());
        window->tick_ps = start_ps;
        board_set_ticker(board, tick, window);
    }
    window->idling = false;
}

void window_resume(struct window *window) {
    window->clock_held = false;
    window->stale = true;
    window->rush_ps = window->pace.paused ? NEVER : 0;
}

void window_stay(struct window *window) {
    board_halt(window->rig->board, false);
    scene_notice(window, "the input has ended; Q closes the window");
    while (!window_closed(window))
        window_idle(window, true);
}

/* ---- Life ---- */

static void hear(void *context, const struct board_event *event) {
    struct window *window = context;
    window->stale = true;
    if (event->kind == EVENT_POWER_ON) {
        const struct panel_spec *panel = &window->rig->module.panel;
        const struct size screen = window->view.screen;
        scene_fit(window, panel->width == screen.width && panel->height == screen.height
                              ? KEEP_SIZE
                              : ANY_SCALE);
    } else if (event->kind == EVENT_END) {
        window->input_over = true;
        board_halt(window->rig->board, false);
        /* Firmware has no end, but a verdict on part of a file must not pass for the whole. */
        if (window_closed(window) && !window->options.firmware)
            fprintf(stderr, "tftsim: stopped at %s, before the end of the input\n",
                    show_time(event->time_ps).text);
    }
    if (window->recording)
        recording_hear(window->recording, event, window->touching);
}

void window_attach(struct window *window) {
    window->hand = (struct hand){0};
    window->tick_ps = window->rush_ps = 0;
    window->observer = (struct board_observer){.hear = hear, .context = window};
    pace_mark(&window->pace, 0, 0);
    board_attach(window->rig->board, &window->observer);
    board_set_ticker(window->rig->board, tick, window);
}

static void destroy(struct window *window) {
    desktop_close(&window->desktop);
    recording_free(window->recording);
    free(window);
}

struct window *window_open(struct rig *rig, const struct window_options *options,
                           struct error *error) {
    struct window *window = allocate(sizeof *window, error);
    if (!window)
        return NULL;
    window->rig = rig;
    window->options = *options;
    bool ready = pace_start(&window->pace, options->speed, error);
    if (ready && options->record) {
        window->recording = recording_open(rig, options, error);
        ready = window->recording != NULL;
    }
    if (!ready || !desktop_open(&window->desktop, error)) {
        destroy(window);
        return NULL;
    }
    window_attach(window);
    if (!options->interrupt)
        catch_signals(rig->board);
    return window;
}

bool window_close(struct window *window, struct error *error) {
    if (!window)
        return true;
    board_set_ticker(window->rig->board, NULL, NULL);
    board_detach(window->rig->board, &window->observer);
    if (window->failed)
        *error = window->failure;
    const bool saved = !window->recording || recording_save(window->recording, error);
    const bool done = saved && !window->failed;
    destroy(window);
    release_signals();
    return done;
}
