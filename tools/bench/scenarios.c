/* A regression suite: each scenario brings a module up, draws a screen, swipes and compares. */
#include "sim/support/output.h"
#include "tools/bench/measure.h"

#include <stdlib.h>

enum { SCENARIOS = 200, ROUNDS = 3, TARGET_PER_SECOND = 100 };

static void write_scenario(const char *folder, const char *samples, int32_t number) {
    struct error error;
    struct path path;
    struct output output = {0};
    measure_require(path_format(&path, &error, "%s/%03d.json", folder, number) &&
                        output_open(&output, path.text, &error),
                    &error);
    fprintf(output.stream,
            "{\"steps\": [\n"
            "  {\"trace\": \"%s/traces/test-card.trace\"},\n"
            "  {\"trace\": \"%s/traces/ft5x-reset.trace\"},\n"
            "  {\"swipe\": {\"from\": [400, %d], \"to\": [80, %d], \"over\": \"200ms\"}},\n"
            "  {\"do\": \"i2c 38 w 01 r 1 = 14\"},\n"
            "  {\"expect\": {\"screen\": \"%s/golden/test-card.png\"}}\n"
            "]}\n",
            samples, samples, number % SCENARIOS, number % SCENARIOS, samples);
    measure_require(output_commit(&output, &error), &error);
}

static void time_suite(const char *program, const char *folder, int32_t count, const char *jobs,
                       const char *what) {
    const char *const argv[] = {program, "test", folder, "--jobs", jobs, "--out", folder, NULL};
    const struct process_cost cost = measure_process(ROUNDS, argv, 0);
    measure_print(what, "%.0f a second in %.0f MB (target on two cores: %d)", count / cost.seconds,
                  cost.peak_mb, TARGET_PER_SECOND);
}

/* Run from the project's root, with the build folder and a folder for its files. */
int main(int argc, char **argv) {
    struct error error;
    struct path program, first, samples;
    measure_require(argc == 3 || fail(&error, "usage: scenarios BUILD DATA"), &error);
    measure_require(path_format(&program, &error, "%s/tftsim", argv[1]) &&
                        path_format(&first, &error, "%s/000.json", argv[2]) &&
                        path_from(&samples, first.text, "scenarios", &error),
                    &error);
    for (int32_t number = 0; number < SCENARIOS; number++)
        write_scenario(argv[2], samples.text, number);
    time_suite(program.text, argv[2], SCENARIOS, "1", "200 scenarios, one job");
    time_suite(program.text, argv[2], SCENARIOS, "2", "200 scenarios, two jobs");
    for (int32_t number = SCENARIOS; number < 10 * SCENARIOS; number++)
        write_scenario(argv[2], samples.text, number);
    time_suite(program.text, argv[2], 10 * SCENARIOS, "2", "  ten times as many");
    return EXIT_SUCCESS;
}
