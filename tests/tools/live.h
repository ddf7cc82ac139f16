/* Programs that run beside a test: tftsim on a terminal, a pipe or its own X server. */
#ifndef TESTS_TOOLS_LIVE_H
#define TESTS_TOOLS_LIVE_H

#include "tests/support/harness.h"

#include <sys/types.h>

struct live {
    pid_t pid;
    int in, out;        /* its standard input, and its output and errors together */
    char text[1 << 16]; /* what it has written that live_expect has not yet passed */
    size_t size;
};

enum live_link { ON_A_PIPE, ON_A_TERMINAL };

/* The program is killed when the test ends, however that comes about. */
void live_start(struct live *live, enum live_link link, const char *const *argv);

#define START_TFTSIM(live, link, ...)                                                              \
    live_start(live, link, (const char *const[]){built("tftsim"), __VA_ARGS__, NULL})

void live_type(const struct live *live, const char *text);

/* Waits for this output, and gives what came before it. */
const char *live_expect(struct live *live, const char *text);

/* Waits for the end, and gives the exit status. */
int live_wait(struct live *live);

/* Sleeps a moment, and fails the test once it has waited far too long for `what`. */
void live_pause(int32_t *tries, const char *what);

#define WAIT_UNTIL(condition)                                                                      \
    for (int32_t tries = 0; !(condition);)                                                         \
    live_pause(&tries, #condition)

#endif
