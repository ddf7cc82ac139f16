/* tftsim decode */
#include "sim/input/trace.h"
#include "sim/report/trace_writer.h"
#include "sim/support/output.h"
#include "tools/cli.h"
#include "tools/progress.h"

static struct source *open_capture(const char *path, struct error *error) {
    struct source *source = source_open(path, error);
    if (!source || capture_detect(source))
        return source;
    fail_at(error, source->name, 0,
            "this is not a capture: decode reads VCD, sigrok and CSV files");
    source_close(source);
    return NULL;
}

static bool play(struct rig *rig, const char *path, struct error *error) {
    struct source *source = open_capture(path, error);
    if (!source)
        return false;
    if (!trace_play_init(rig, error)) {
        source_close(source);
        return false;
    }
    struct input *input = capture_open(rig, source, error);
    return input && play_with_progress(input, rig->board, NEVER, error) &&
           (board_check(rig->board, error) || fail_within(error, path, 0));
}

static bool decode(struct rig *rig, const char *path, struct error *error) {
    struct output output;
    if (!output_open(&output, "-", error))
        return false;
    struct error later;
    struct trace_writer *writer = trace_writer_open(rig, output.stream, NULL, error);
    bool done = writer && play(rig, path, error);
    done =
        trace_writer_close(writer, done ? error : &later) && done && output_commit(&output, error);
    output_discard(&output);
    return done;
}

enum exit_status command_decode(int argc, char **argv) {
    struct cli cli = {
        "decode CAPTURE [OPTION]...",
        "Prints a logic-analyser capture as a trace, with the names of commands and registers.\n"
        "It judges nothing: that is for \"tftsim run\". The pictures of an RGB bus go under --out.",
        .shared = CLI_MODULE | CLI_CAPTURE | CLI_OUT, .min_operands = 1, .max_operands = 1};
    if (!cli_parse(&cli, argc, argv))
        return cli.status;
    struct rig rig;
    struct error error;
    const bool done = rig_open(&rig, &cli.rig, &error) && decode(&rig, cli.operands[0], &error);
    rig_close(&rig);
    return done ? EXIT_PASSED : cli_trouble(&error);
}
