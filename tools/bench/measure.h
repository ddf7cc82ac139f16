/* What the benchmarks share. Every other file here is one program, which `make bench` runs. */
#ifndef TOOLS_BENCH_MEASURE_H
#define TOOLS_BENCH_MEASURE_H

#include "sim/support/error.h"

/* The shortest of `rounds` calls, in seconds of wall time. */
double measure_best(int32_t rounds, void (*work)(void *context), void *context);

struct process_cost {
    double seconds; /* the shortest round; negative when the program is not installed */
    double peak_mb;
};

enum { ANY_STATUS = -1 };

/* Times a whole process, its output discarded. Any status but `status` ends the benchmark. */
struct process_cost measure_process(int32_t rounds, const char *const *argv, int status);

/* One line of the table: what was timed, then the result with its baseline and target. */
void measure_print(const char *what, const char *format, ...) PRINTF_LIKE(2, 3);

/* Ends the benchmark with the error unless `done`. */
void measure_require(bool done, const struct error *error);

#endif
