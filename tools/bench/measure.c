#include "tools/bench/measure.h"

#include "sim/report/text.h"
#include "sim/support/wall_clock.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NOT_INSTALLED = 127 };

double measure_best(int32_t rounds, void (*work)(void *context), void *context) {
    double best = INFINITY;
    for (int32_t round = 0; round < rounds; round++) {
        const double start = wall_s();
        work(context);
        best = fmin(best, wall_s() - start);
    }
    return best;
}

struct process {
    const char *const *argv;
    int status;
    long peak_kb;
};

/* Not posix_spawn, whose child would report our own peak memory as its own. */
static void run_process(void *context) {
    struct process *process = context;
    const pid_t child = fork();
    if (child == 0) {
        const int nowhere = open("/dev/null", O_RDWR);
        for (int file = STDIN_FILENO; file <= STDERR_FILENO; file++)
            dup2(nowhere, file);
        execvp(process->argv[0], (char *const *)process->argv);
        _exit(NOT_INSTALLED);
    }
    struct rusage usage = {0};
    int status = 0;
    const bool ended = child > 0 && wait4(child, &status, 0, &usage) == child;
    process->status = !ended              ? -1
                      : WIFEXITED(status) ? WEXITSTATUS(status)
                                          : 128 + WTERMSIG(status);
    process->peak_kb = MAX(process->peak_kb, usage.ru_maxrss);
}

struct process_cost measure_process(int32_t rounds, const char *const *argv, int status) {
    struct process process = {.argv = argv};
    const double seconds = measure_best(rounds, run_process, &process);
    if (process.status == NOT_INSTALLED)
        return (struct process_cost){.seconds = -1};
    struct error error;
    measure_require(
        status == ANY_STATUS || process.status == status ||
            fail(&error, "%s ended with status %d, not %d", argv[0], process.status, status),
        &error);
    return (struct process_cost){seconds, (double)process.peak_kb / 1024};
}

void measure_print(const char *what, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("%-44s ", what);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

void measure_require(bool done, const struct error *error) {
    if (done)
        return;
    text_error(stderr, error);
    exit(EXIT_FAILURE);
}
