/* tftsim timing, and its solve half */
#include "tools/timing.h"

#include "sim/report/text.h"
#include "sim/support/parse.h"
#include "sim/timing/solver.h"

#include <string.h>

enum exit_status command_timing_solve(int argc, char **argv) {
    const char *refresh = "60", *format_name = "trace";
    const struct cli_option options[] = {
        {"refresh", "RATE", "frames a second (60)", &refresh},
        {"format", "FORMAT", "trace (the default), c, dts, ltdc, esp-idf or modeline",
         &format_name},
    };
    struct cli cli = {"timing solve [OPTION]...",
                      "Prints the legal timing nearest a module's typical one that gives a frame "
                      "rate, within 0.5 %.",
                      options, COUNT_OF(options), CLI_MODULE};
    if (!cli_parse(&cli, argc, argv))
        return cli.status;

    struct error error;
    struct rig rig = {0};
    struct solution solution;
    double refresh_hz = 0;
    size_t format = 0;
    enum exit_status status = EXIT_PASSED;
    if (!parse_hz(refresh, &refresh_hz, &error) ||
        !parse_choice(format_name, "format", solution_format_names, SOLUTION_FORMAT_COUNT, &format,
                      &error) ||
        !rig_open(&rig, &cli.rig, &error)) {
        status = cli_trouble(&error);
    } else if (timing_solve(&solution, &rig.module, refresh_hz, (enum solution_format)format,
                            &error)) {
        solution_write(stdout, &solution, &rig);
    } else {
        text_error(stderr, &error);
        status = EXIT_FAILED;
    }
    rig_close(&rig);
    return status;
}

enum exit_status command_timing(int argc, char **argv) {
    static const char *const halves[] = {"check", "solve"};
    struct error error;
    size_t half = 0;
    if (argc < 2) {
        fail(&error, "something is missing; the usage is: tftsim timing check|solve [OPTION]...");
        return cli_trouble(&error);
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        command_timing_check(2, (char *[]){argv[0], argv[1], NULL});
        putchar('\n');
        return command_timing_solve(2, (char *[]){argv[0], argv[1], NULL});
    }
    if (!parse_choice(argv[1], "timing command", halves, COUNT_OF(halves), &half, &error))
        return cli_trouble(&error);
    return (half == 0 ? command_timing_check : command_timing_solve)(argc - 1, argv + 1);
}
