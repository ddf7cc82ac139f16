/* tftsim shell: reads a line, acts on it, and keeps the window alive in between. */
#include "tools/shell/shell.h"

#include "sim/report/text.h"
#include "sim/support/escape.h"
#include "sim/support/output.h"
#include "tools/cli.h"
#include "tools/shell/console.h"

#include <stdlib.h>
#include <string.h>

/* A signal that comes just before the wait for a key is noticed within this time. */
enum { KEY_WAIT_MS = 100 };

struct bench {
    struct shell shell;
    struct console console;
    struct window_options window;
    struct path session_trace; /* which a recording plays */
    char repeated[64];         /* the line that Enter stands for */
    bool trouble;              /* the exit status is to be 2 */
};

/* ---- The window ---- */

static bool open_window(struct bench *bench, struct error *error) {
    struct window_options *options = &bench->window;
    options->interrupt = &shell_interrupted;
    if (options->record) {
        if (output_is_standard(options->record))
            return fail(error, "the shell's --record needs the name of a file");
        if (!path_format(&bench->session_trace, error, "%s.trace", options->record))
            return false;
        options->input = bench->session_trace.text;
    }
    bench->shell.window = window_open(&bench->shell.rig, options, error);
    return bench->shell.window != NULL;
}

static void close_window(struct bench *bench) {
    struct shell *shell = &bench->shell;
    struct error error;
    if (shell->window && bench->window.record && board_module(shell->rig.board) &&
        !journal_save(&shell->journal, bench->session_trace.text, &error)) {
        cli_trouble(&error);
        bench->trouble = true;
    }
    if (!window_close(shell->window, &error)) {
        cli_trouble(&error);
        bench->trouble = true;
    }
    shell->window = NULL;
}

/* A module on a bench runs while its owner thinks. One under a debugger, or a script, does not. */
static bool clock_runs(const struct bench *bench) {
    return bench->console.terminal && !bench->shell.input && bench->shell.breakpoints.count == 0;
}

static void tend_window(struct bench *bench) {
    struct shell *shell = &bench->shell;
    window_idle(shell->window, clock_runs(bench));
    const bool closed = window_closed(shell->window);
    if (!closed && board_findings(shell->rig.board)->count == shell->shown_count)
        return;
    console_hide(&bench->console);
    session_show_findings(shell, false);
    if (closed)
        close_window(bench);
    console_show(&bench->console);
}

/* ---- Lines ---- */

static bool obey(struct bench *bench, const char *line, struct origin origin, struct error *error) {
    struct shell *shell = &bench->shell;
    struct words words = {.at = line};
    if (!words_left(&words)) {
        if (*words.at == '#')
            journal_add_comment(&shell->journal, words.at);
        return true;
    }
    const struct shell_command *own = shell_command_find(words_next(&words));
    if (own && own->repeats && line != bench->repeated && strlen(line) < sizeof bench->repeated)
        memcpy(bench->repeated, line, strlen(line) + 1);
    else if (line != bench->repeated)
        bench->repeated[0] = '\0';

    if (!own)
        return shell_keyword_find(words.text, error) &&
               session_play_line(shell, line, origin, error);
    return own->run(shell, &words, error);
}

static void converse(struct bench *bench) {
    struct shell *shell = &bench->shell;
    struct console *console = &bench->console;
    while (!shell->done && !shell->broken && !shell_terminated) {
        if (shell_interrupted)
            console_cancel(console);
        shell_interrupted = false;
        if (!console_poll(console, shell->window ? 0 : KEY_WAIT_MS)) {
            if (shell->window)
                tend_window(bench);
            continue;
        }
        struct error error;
        const char *line = NULL;
        const enum read_result result = console_read(console, &line, &error);
        const struct origin origin = {console->terminal ? "shell" : "<stdin>", console->line};
        shell->done = result != READ_OK;
        if (result == READ_OK && console->terminal && !*line)
            line = bench->repeated;
        if (result == READ_ERROR || (result == READ_OK && !obey(bench, line, origin, &error))) {
            fail_within(&error, origin.file, origin.line);
            cli_trouble(&error);
            bench->trouble |= !console->terminal || shell->broken;
        }
    }
}

/* ---- The command ---- */

static bool begin(struct bench *bench, bool window, const char *file, struct error *error) {
    struct shell *shell = &bench->shell;
    if (!session_open(shell, error) || (window && !open_window(bench, error)) ||
        !console_open(&bench->console, error))
        return false;
    session_catch_signals();
    if (bench->console.terminal) {
        fputs("tftsim " VERSION_TEXT " with ", stdout);
        put_text(stdout, shell->rig.module.name);
        puts(". Type \"help\" for the statements; Tab completes.");
    }
    return session_init(shell, error) && (!file || stepping_load(shell, file, error));
}

/* As at the end of a run: the last frame, the closing checks and the verdict. */
static enum exit_status finish(struct shell *shell) {
    if (!board_module(shell->rig.board))
        return EXIT_PASSED;
    board_finish(shell->rig.board);
    session_show_findings(shell, false);
    text_verdict(stdout, &shell->rig);
    return rig_passed(&shell->rig) ? EXIT_PASSED : EXIT_FAILED;
}

enum exit_status command_shell(int argc, char **argv) {
    struct bench bench = {0};
    bool window = false;
    const struct cli_option options[] = {
        {"window", NULL, "show the glass in a window", .flag = &window},
        {"speed", "SPEED", "the window's first speed: 1/1000, 4 or paused", &bench.window.speed},
        {"record", "FILE", "save the session, with the mouse, as a scenario", &bench.window.record,
         .output = true},
    };
    struct cli cli = {
        .usage = "shell [FILE] [OPTION]...",
        .about = "Type statements to a module, or step through FILE, a trace or a capture.",
        .options = options,
        .option_count = COUNT_OF(options),
        .shared = CLI_MODULE | CLI_VERDICT | CLI_CAPTURE | CLI_OUT,
        .max_operands = 1,
    };
    if (!cli_parse(&cli, argc, argv))
        return cli.status;
    bench.shell.options = cli.rig;

    struct error error;
    enum exit_status status = EXIT_TROUBLE;
    const bool begun = begin(&bench, window || bench.window.speed || bench.window.record,
                             cli.operand_count ? cli.operands[0] : NULL, &error);
    if (begun)
        converse(&bench);
    else
        cli_trouble(&error);
    console_close(&bench.console);
    if (!bench.shell.broken) {
        close_window(&bench);
        status = begun ? finish(&bench.shell) : EXIT_TROUBLE;
    }
    session_close(&bench.shell);
    return bench.trouble ? EXIT_TROUBLE : status;
}
