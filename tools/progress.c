#include "tools/progress.h"

#include "sim/support/wall_clock.h"

#include <stdio.h>
#include <unistd.h>

#define FIRST_DRAW_S 0.3
#define REDRAW_S 0.1

enum { BAR_WIDTH = 30 };

static void draw(double progress, picos time_ps) {
    static const char bar[BAR_WIDTH + 1] = "##############################";
    fputc('\r', stderr);
    if (progress > 0)
        fprintf(stderr, "[%-*.*s] %3.0f%%  ", BAR_WIDTH, (int)(progress * BAR_WIDTH), bar,
                progress * 100);
    fprintf(stderr, "%s simulated\033[K", show_time(time_ps).text);
}

bool play_with_progress(struct input *input, const struct board *board, picos until_ps,
                        struct error *error) {
    if (!input)
        return false;
    const bool terminal = isatty(STDERR_FILENO);
    double due_s = wall_s() + FIRST_DRAW_S;
    bool drawn = false;
    enum read_result result = READ_OK;
    while (result == READ_OK && board_now(board) < until_ps) {
        result = input->step(input, until_ps, error);
        if (terminal && wall_s() >= due_s) {
            draw(input->progress, board_now(board));
            due_s = wall_s() + REDRAW_S;
            drawn = true;
        }
    }
    if (drawn)
        fputs("\r\033[K", stderr);
    input->close(input);
    return result != READ_ERROR;
}
