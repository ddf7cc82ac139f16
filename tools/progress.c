#include "tools/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { FIRST_MS = 300, EVERY_MS = 100, BAR_WIDTH = 30 };

static int64_t wall_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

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
    int64_t due_ms = wall_ms() + FIRST_MS;
    bool drawn = false;
    enum read_result result = READ_OK;
    while (result == READ_OK && board_now(board) < until_ps) {
        result = input->step(input, until_ps, error);
        if (terminal && wall_ms() >= due_ms) {
            draw(input->progress, board_now(board));
            due_ms = wall_ms() + EVERY_MS;
            drawn = true;
        }
    }
    if (drawn)
        fputs("\r\033[K", stderr);
    input->close(input);
    return result != READ_ERROR;
}
