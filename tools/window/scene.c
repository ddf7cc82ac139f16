/* Looks at the board, and hands the desktop a view of it. */
#include "models/base/strings.h"
#include "sim/support/wall_clock.h"
#include "tools/window/state.h"

#include <string.h>

#define NOTICE_S 3.0

void scene_fit(struct window *window, int32_t scale) {
    const struct module *module = &window->rig->module;
    const struct window_options *options = &window->options;
    const char *input = options->firmware    ? options->firmware[0]
                        : options->interrupt ? "shell"
                                             : options->input;
    const char *slash = input ? strrchr(input, '/') : NULL;
    char title[256];
    snprintf(title, sizeof title, "%s on %s - tftsim",
             slash   ? slash + 1
             : input ? input
                     : "input",
             module->name);

    window->view.screen = (struct size){module->panel.width, module->panel.height};
    window->stale = true;
    if (!desktop_fit(&window->desktop, title, window->view.screen, scale, &window->failure))
        window->failed = true;
}

static bool running(const struct window *window) {
    return !window->pace.paused && !window->clock_held;
}

/* At full speed, the glass caught in mid-scan would show tears that no eye sees. */
static bool follows_beam(const struct window *window) {
    return !window->view.frame_buffer && (window->pace.speed < 1 || !running(window));
}

const struct image *scene_picture(const struct window *window) {
    struct board *board = window->rig->board;
    if (!board_module(board))
        return NULL;
    if (window->view.frame_buffer)
        return board_frame_buffer(board);
    return follows_beam(window) ? board_glass(board) : board_screen(board);
}

void scene_notice(struct window *window, const char *format, ...) {
    FORMAT_INTO(window->notice, format);
    window->notice_until_s = wall_s() + NOTICE_S;
    window->stale = true;
}

static void look_at_scan(struct window *window, struct view *view) {
    struct board *board = window->rig->board;
    const picos whole_ps = board_next_frame(board);
    struct video_timing timing;
    if (whole_ps == NEVER || !board_timing(board, &timing))
        return;
    view->pclk_hz = timing.pclk_hz;
    view->refresh_hz = video_refresh_hz(&timing);

    const double lines_left =
        to_seconds(whole_ps - board_now(board)) * timing.pclk_hz / MAX(video_total(&timing.h), 1);
    const double line = timing.v.active - lines_left;
    if (follows_beam(window) && line >= 0 && line < view->screen.height)
        view->beam_line = (int32_t)line;
}

void scene_draw(struct window *window) {
    struct board *board = window->rig->board;
    struct view view = window->view;
    view.beam_line = NO_BEAM;
    view.running = running(window);
    view.speed = pace_show(&window->pace);
    view.time_ps = board_now(board);
    view.notice = wall_s() < window->notice_until_s ? window->notice : NULL;
    if (board_module(board)) {
        board_catch_up(board);
        look_at_scan(window, &view);
        view.backlight = board_backlight(board);
        view.contacts = *board_contacts(board);
    }
    for (size_t severity = 0; severity < COUNT_OF(view.findings); severity++)
        view.findings[severity] = findings_count(board_findings(board), (enum severity)severity);
    view.picture = scene_picture(window);

    window->stale = false;
    window->drawn_s = wall_s();
    if (!desktop_show(&window->desktop, &view, &window->failure))
        window->failed = true;
}
