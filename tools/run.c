/* tftsim run */
#include "sim/input/firmware.h"
#include "sim/input/trace.h"
#include "sim/report/html.h"
#include "sim/report/json_report.h"
#include "sim/report/png.h"
#include "sim/report/text.h"
#include "sim/report/trace_writer.h"
#include "sim/report/vcd_writer.h"
#include "sim/scenario/scenario.h"
#include "sim/support/escape.h"
#include "sim/support/json.h"
#include "sim/support/output.h"
#include "sim/support/parse.h"
#include "tools/cli.h"
#include "tools/progress.h"
#include "tools/window/window.h"

#include <stdlib.h>
#include <string.h>

/* Firmware loops for ever, so without a window something else has to end it. */
#define FIRMWARE_DEFAULT_SPAN SECONDS(5)

struct request {
    const char *input;
    const char *png, *json, *html, *vcd, *trace;
    const char *span, *timeout;
    bool window, firmware, update;
    struct window_options view;
};

struct run {
    const struct request *request;
    FILE *text;
    struct rig rig;
    struct window *window;
    struct scenario *scenario;
    struct path program;
    char **firmware; /* its argv */
    struct output vcd_file, trace_file;
    struct vcd_writer *vcd;
    struct trace_writer *trace;
};

static bool name_firmware(struct run *run, char **arguments, struct error *error) {
    const struct request *request = run->request;
    if (!request->firmware)
        return !(*arguments || request->timeout) ||
               fail(error, "--timeout and arguments after -- need --firmware");
    size_t count = 0;
    while (arguments[count])
        count++;
    run->firmware = calloc(count + 2, sizeof *run->firmware);
    if (!run->firmware)
        return fail_memory(error);
    run->firmware[0] = run->program.text;
    memcpy(run->firmware + 1, arguments, count * sizeof *arguments);
    return path_format(&run->program, error, "%s", request->input);
}

/* Everything that listens has to be in place before the first traffic. */
static bool open_listeners(struct run *run, struct error *error) {
    const struct request *request = run->request;
    struct rig *rig = &run->rig;
    if (request->window || request->view.record || request->view.speed) {
        struct window_options view = request->view;
        view.input = run->firmware ? NULL : request->input;
        view.firmware = run->firmware;
        run->window = window_open(rig, &view, error);
        if (!run->window)
            return false;
    }
    if (request->html) {
        rig->evidence = calloc(1, sizeof *rig->evidence);
        if (!rig->evidence)
            return fail_memory(error);
    }
    if (request->vcd && output_open(&run->vcd_file, request->vcd, error))
        run->vcd = vcd_writer_open(rig, run->vcd_file.stream, error);
    if (request->vcd && !run->vcd)
        return false;
    if (request->trace && output_open(&run->trace_file, request->trace, error))
        run->trace = trace_writer_open(rig, run->trace_file.stream, request->trace, error);
    return !request->trace || run->trace;
}

static bool play_until(struct run *run, struct input *input, picos until_ps, struct error *error) {
    return input && (run->window ? window_play(run->window, input, until_ps, error)
                                 : play_with_progress(input, run->rig.board, until_ps, error));
}

static bool play_firmware(struct run *run, picos until_ps, struct error *error) {
    const char *timeout = run->request->timeout;
    struct firmware_options options = {(const char *const *)run->firmware, .may_exit = true};
    if (timeout && strcmp(timeout, "none") == 0)
        options.timeout_ps = NEVER;
    else if (timeout && !parse_time(timeout, &options.timeout_ps, error))
        return false;
    if (until_ps == NEVER && !run->window)
        until_ps = FIRMWARE_DEFAULT_SPAN;
    return trace_play_init(&run->rig, error) &&
           play_until(run, firmware_open(&run->rig, &options, error), until_ps, error);
}

static void tell_updated(void *out, const char *path) {
    fputs("updated ", out);
    put_text(out, path);
    fputc('\n', out);
}

static bool play(struct run *run, struct error *error) {
    const struct request *request = run->request;
    picos until_ps = NEVER;
    if (request->span && !parse_time(request->span, &until_ps, error))
        return false;
    if (request->firmware)
        return play_firmware(run, until_ps, error);

    struct source *source = source_open(request->input, error);
    if (!source)
        return false;
    if (firmware_detect(source)) {
        fail_at(error, source->name, 0, "this is a program; to run it as firmware, add --firmware");
    } else if (!json_detect(source)) {
        if (trace_play_init(&run->rig, error))
            return play_until(run, input_open(&run->rig, source, error), until_ps, error);
    } else if (request->span) {
        fail_at(error, source->name, 0,
                "--for cannot cut a scenario short: it ends with its steps");
    } else {
        const struct scenario_options options = {request->update, tell_updated, run->text};
        run->scenario = scenario_play(&run->rig, source, &options, error);
        return run->scenario != NULL;
    }
    source_close(source);
    return false;
}

static bool finish(struct run *run, struct error *error) {
    if (!rig_start(&run->rig, error))
        return false;
    board_finish(run->rig.board);
    scenario_finish(run->scenario);
    return board_check(run->rig.board, error) || fail_within(error, run->request->input, 0);
}

/* Completes the files that were written during the run. After a failure, only frees. */
static bool close_writers(struct run *run, bool keep, struct error *error) {
    struct error ignored;
    keep = vcd_writer_close(run->vcd, keep ? error : &ignored) && keep;
    keep = trace_writer_close(run->trace, keep ? error : &ignored) && keep;
    keep = keep && (!run->vcd || output_commit(&run->vcd_file, error)) &&
           (!run->trace || output_commit(&run->trace_file, error));
    output_discard(&run->vcd_file);
    output_discard(&run->trace_file);
    return keep;
}

static bool save_reports(const struct run *run, struct error *error) {
    const struct request *request = run->request;
    const char *name = scenario_name(run->scenario);
    return (!request->png || image_save(board_screen(run->rig.board), request->png, error)) &&
           (!request->json || json_report_save(&run->rig, request->json, error)) &&
           (!request->html ||
            html_save(&run->rig, name ? name : request->input, request->html, error));
}

static enum exit_status run_request(const struct request *request, const struct cli *cli) {
    struct run run = {request, cli_text_stream(cli)};
    struct error error;
    bool done = rig_open(&run.rig, &cli->rig, &error) && name_firmware(&run, cli->rest, &error) &&
                open_listeners(&run, &error) && play(&run, &error) &&
                cli_spares_inputs(cli, &run.rig, &error) && finish(&run, &error);
    done = close_writers(&run, done, &error);
    if (done)
        text_report(run.text, &run.rig);
    done = done && save_reports(&run, &error);
    enum exit_status status = !done                  ? cli_trouble(&error)
                              : rig_passed(&run.rig) ? EXIT_PASSED
                                                     : EXIT_FAILED;

    if (done && run.window) {
        fflush(stdout);
        window_stay(run.window);
    }
    if (!window_close(run.window, &error))
        status = cli_trouble(&error);
    scenario_free(run.scenario);
    evidence_free(run.rig.evidence);
    free(run.rig.evidence);
    free(run.firmware);
    rig_close(&run.rig);
    return status;
}

enum exit_status command_run(int argc, char **argv) {
    struct request request = {0};
    const struct cli_option options[] = {
        {"png", "FILE", "save what the glass shows at the end", &request.png, .output = true},
        {"json", "FILE", "save the report as JSON", &request.json, .output = true},
        {"html", "FILE", "save the report as one page", &request.html, .output = true},
        {"vcd", "FILE", "save the run as pins, for PulseView or GTKWave", &request.vcd,
         .output = true},
        {"trace", "FILE", "save the run as a trace", &request.trace, .output = true},
        {"window", NULL, "play in a window, in real time", .flag = &request.window},
        {"speed", "SPEED", "the window's first speed: 1/1000, 4 or paused", &request.view.speed},
        {"record", "FILE", "save what the mouse does in the window as a scenario",
         &request.view.record, .output = true},
        {"update", NULL, "write a scenario's golden images where they differ",
         .flag = &request.update},
        {"firmware", NULL, "INPUT is a program linked with libtftsim: start it",
         .flag = &request.firmware},
        {"for", "TIME", "stop at this simulated time (5s for headless firmware)", &request.span},
        {"timeout", "TIME|none", "wall time after which firmware counts as hung (10s)",
         &request.timeout},
    };
    struct cli cli = {
        "run INPUT [OPTION]... [-- ARGUMENT...]",
        "Plays a trace, a scenario or a capture through a simulated module, and lists the limits\n"
        "that it broke. \"-\" is standard input or output. Arguments after -- are the firmware's.",
        options,
        COUNT_OF(options),
        CLI_MODULE | CLI_VERDICT | CLI_CAPTURE | CLI_OUT,
        .min_operands = 1,
        .max_operands = 1,
        .takes_rest = true};
    if (!cli_parse(&cli, argc, argv))
        return cli.status;
    request.input = cli.operands[0];
    return run_request(&request, &cli);
}
