#include "sim/input/firmware.h"

#include "sim/input/firmware/child.h"
#include "sim/input/firmware/executor.h"
#include "sim/support/wall_clock.h"

#include <elf.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { WAIT_MS = 10 };

/* What the simulated clock has to gain within each time-out. */
#define PROGRESS MILLISECONDS(1)

struct firmware {
    struct input input;
    struct child child;
    struct executor executor;
    struct board *board;
    const char *name;
    picos timeout_ps;
    bool may_exit;

    bool starved;     /* the queue was empty at the last look */
    bool over;        /* nothing more will come */
    picos mark_ps;    /* the simulated time at the last progress */
    picos stalled_ps; /* wall-clock time spent on it since */
};

bool firmware_detect(const struct source *source) {
    return source->end - source->at >= SELFMAG && memcmp(source->at, ELFMAG, SELFMAG) == 0;
}

/* ---- How it ends ---- */

static const struct {
    int number;
    const char *text;
} signals[] = {
    {SIGSEGV, "SIGSEGV, an access to memory that is not its own"},
    {SIGABRT, "SIGABRT, as from a failed assertion"},
    {SIGBUS, "SIGBUS, a bad memory access"},
    {SIGFPE, "SIGFPE, as from a division by zero"},
    {SIGILL, "SIGILL, an illegal instruction"},
    {SIGTRAP, "SIGTRAP, a breakpoint"},
    {SIGKILL, "SIGKILL, as when memory runs out"},
    {SIGTERM, "SIGTERM"},
    {SIGPIPE, "SIGPIPE, a write to a closed pipe"},
};

static struct finding *end_with(struct firmware *firmware, enum rule rule) {
    firmware->over = true;
    return finding_raise(board_findings(firmware->board), rule, SEVERITY_ERROR,
                         board_now(firmware->board), 0);
}

static const char *stage(const struct firmware *firmware) {
    return firmware->executor.opened ? "" : " before it called tftsim_open";
}

static void report_signal(struct firmware *firmware) {
    struct finding *finding = end_with(firmware, RULE_FIRMWARE_CRASH);
    finding_say(finding, "the firmware crashed%s: signal %d", stage(firmware),
                firmware->child.signal);
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        if (signals[i].number == firmware->child.signal)
            finding_say(finding, "the firmware crashed%s: %s", stage(firmware), signals[i].text);
}

static void report_exit(struct firmware *firmware) {
    const bool opened = firmware->executor.opened;
    const int status = firmware->child.status;
    firmware->over = true;
    if (status == 0 && opened && firmware->may_exit)
        return;
    struct finding *finding = end_with(firmware, RULE_FIRMWARE_EXIT);
    finding_say(finding, "the firmware exited with status %d%s", status,
                opened && !firmware->may_exit ? " before the last step" : stage(firmware));
    if (status != 0)
        finding_fix(finding, "see what the firmware printed, or run it by itself");
    else if (!opened)
        finding_fix(finding, "link the firmware with libtftsim and call tftsim_open first of all");
}

static void report_hang(struct firmware *firmware) {
    finding_say(end_with(firmware, RULE_FIRMWARE_HANG),
                "the firmware hung%s: its clock gained less than %s in %s of real time",
                stage(firmware), show_time(PROGRESS).text, show_time(firmware->timeout_ps).text);
}

/* ---- Playing ---- */

static void watch_progress(struct firmware *firmware, double lost_s) {
    /* A step that took longer than this was itself held up, as by Ctrl-Z. */
    const double longest_s = 1;
    firmware->stalled_ps += llround(fmin(lost_s, longest_s) * SECONDS(1));
    if (board_now(firmware->board) - firmware->mark_ps >= PROGRESS ||
        firmware->timeout_ps == NEVER) {
        firmware->mark_ps = board_now(firmware->board);
        firmware->stalled_ps = 0;
    } else if (firmware->stalled_ps >= firmware->timeout_ps && firmware->starved) {
        report_hang(firmware);
    }
}

static void follow_up(struct firmware *firmware, enum execution execution) {
    struct child *child = &firmware->child;
    firmware->starved = execution != EXECUTION_PAUSED;
    if (execution == EXECUTION_ANSWERED)
        child_wake(child);
    else if (execution == EXECUTION_GARBLED)
        finding_say(end_with(firmware, RULE_FIRMWARE_CRASH),
                    "the firmware overwrote the memory that it shares with tftsim");
    else if (execution == EXECUTION_STARVED && child->ended)
        (child->signal ? report_signal : report_exit)(firmware);
}

static enum read_result step(struct input *input, picos until_ps, struct error *error) {
    struct firmware *firmware = (struct firmware *)input;
    if (firmware->over || board_halted(firmware->board))
        return READ_END;
    board_findings(firmware->board)->origin = (struct origin){firmware->name};

    const picos start_ps = board_now(firmware->board);
    const double start_s = wall_s();
    if (firmware->starved && !firmware->child.ended)
        child_wait(&firmware->child, WAIT_MS);
    const double woken_s = wall_s();

    const enum execution execution = executor_run(&firmware->executor, until_ps, error);
    if (execution == EXECUTION_FAILED) {
        fail_within(error, firmware->name, 0);
        return READ_ERROR;
    }
    follow_up(firmware, execution);

    /* While the clock moves, a ticker may be holding it back, which is not the firmware's fault. */
    const bool moved = board_now(firmware->board) > start_ps;
    if (!firmware->over)
        watch_progress(firmware, (moved ? woken_s : wall_s()) - start_s);
    if (firmware->over)
        child_stop(&firmware->child);
    return firmware->over ? READ_END : READ_OK;
}

static void close_firmware(struct input *input) {
    struct firmware *firmware = (struct firmware *)input;
    child_stop(&firmware->child);
    executor_close(&firmware->executor);
    free(firmware);
}

static bool await_open(struct firmware *firmware, struct error *error) {
    enum read_result result = READ_OK;
    while (result == READ_OK && !firmware->executor.opened)
        result = step(&firmware->input, NEVER, error);
    return result != READ_ERROR && rig_start(firmware->executor.rig, error);
}

struct input *firmware_open(struct rig *rig, const struct firmware_options *options,
                            struct error *error) {
    if (!options->argv[0] || !options->argv[0][0]) {
        fail(error, "the firmware has no name");
        return NULL;
    }
    struct firmware *firmware = allocate(sizeof *firmware, error);
    if (!firmware)
        return NULL;
    *firmware = (struct firmware){
        .input = {step, close_firmware},
        .executor = {.rig = rig},
        .board = rig->board,
        .name = board_keep_name(rig->board, options->argv[0]),
        .timeout_ps = options->timeout_ps ? options->timeout_ps : FIRMWARE_DEFAULT_TIMEOUT,
        .may_exit = options->may_exit,
    };
    if (options->beside)
        firmware->executor.beside = board_keep_name(rig->board, options->beside);
    const bool started = child_start(&firmware->child, options->argv, options->beside, error);
    firmware->executor.channel = firmware->child.channel;
    if (!started || !await_open(firmware, error)) {
        close_firmware(&firmware->input);
        return NULL;
    }
    return &firmware->input;
}
