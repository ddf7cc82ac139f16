/* The shell's board: who listens to it, what may stop it, and the findings as they arise. */
#include "models/base/array.h"
#include "sim/report/text.h"
#include "tools/shell/shell.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

/* ---- Signals ---- */

volatile sig_atomic_t shell_interrupted, shell_terminated;
static struct board *volatile board_in_play;
static volatile sig_atomic_t halts_at_once;

static void hear_signal(int number) {
    if (number != SIGINT)
        shell_terminated = true;
    if (board_in_play && (halts_at_once || shell_interrupted || shell_terminated))
        board_halt(board_in_play, true); /* NOLINT(bugprone-signal-handler): it only sets a flag */
    shell_interrupted = true;
}

void session_catch_signals(void) {
    struct sigaction action = {.sa_handler = hear_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    /* A second one kills, in case the shell is stuck in a read. */
    action.sa_flags |= (int)SA_RESETHAND;
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
}

/* ---- Listening ---- */

static bool ends_a_transfer(const struct board_event *event) {
    switch (event->kind) {
    case EVENT_WRITE:
        return !event->write.data;
    case EVENT_SPI_SELECT:
        return !event->spi.selected;
    case EVENT_I2C_STOP:
    case EVENT_PIN:
    case EVENT_RGB:
    case EVENT_IMAGE:
        return true;
    default:
        return false;
    }
}

static void hear(void *context, const struct board_event *event) {
    struct shell *shell = context;
    const struct origin origin = board_findings(shell->rig.board)->origin;
    shell->writes += event->kind == EVENT_WRITE;
    shell->transfers += ends_a_transfer(event);
    answers_hear(&shell->answers, event, origin);
    breakpoints_hear(&shell->breakpoints, shell->rig.board, event);

    if (!shell->window || !window_is_touching(shell->window))
        return;
    if (shell->playing)
        shell->journal.spoilt = true;
    else if (event->kind == EVENT_TOUCH || event->kind == EVENT_GESTURE)
        journal_add_touch(&shell->journal, event);
}

/* ---- Life ---- */

bool session_open(struct shell *shell, struct error *error) {
    if (!rig_open(&shell->rig, &shell->options, error))
        return false;
    shell->observer = (struct board_observer){.hear = hear, .context = shell};
    board_attach(shell->rig.board, &shell->observer);
    return journal_open(&shell->journal, &shell->rig, error);
}

bool session_init(struct shell *shell, struct error *error) {
    const char *init = shell->options.init;
    struct path line;
    return !init || (path_format(&line, error, "include \"%s\"", init) &&
                     session_play_line(shell, line.text, (struct origin){"", 0}, error));
}

void session_close(struct shell *shell) {
    stepping_unload(shell);
    journal_close(&shell->journal);
    rig_close(&shell->rig);
    free(shell->answers.values.items);
    free(shell->shown);
    shell->answers = (struct answers){0};
    shell->shown = NULL;
    shell->shown_count = shell->shown_capacity = 0;
}

/* ---- Playing ---- */

void session_begin(struct shell *shell, bool halt_at_once) {
    journal_catch_up(&shell->journal);
    if (shell->window)
        window_resume(shell->window);
    shell->playing = true;
    halts_at_once = halt_at_once;
    board_in_play = shell->rig.board;
}

void session_end(struct shell *shell) {
    struct board *board = shell->rig.board;
    board_in_play = NULL;
    shell->playing = shell->answers.listening = false;
    shell->journal.spoilt |= board_halted(board);
    board_halt(board, false);

    if (shell_interrupted && isatty(STDOUT_FILENO))
        putchar('\n'); /* after the terminal's ^C */
    answers_print(&shell->answers);
    session_show_findings(shell, true);
    if (breakpoints_check(&shell->breakpoints, board))
        breakpoints_report(&shell->breakpoints, board);
    if (shell_interrupted)
        printf("interrupted at %s\n", show_time(board_now(board)).text);
}

bool session_play_line(struct shell *shell, const char *line, struct origin origin,
                       struct error *error) {
    const struct findings *log = board_findings(shell->rig.board);
    session_begin(shell, true);
    shell->answers.listening = true;
    const bool done = trace_play_line(&shell->rig, line, origin, NULL, error);
    if (done)
        journal_add(&shell->journal, "%s", line);
    else /* A bad line does nothing, but the file that it includes may have got some way. */
        shell->journal.spoilt |= log->origin.file != origin.file;
    session_end(shell);
    return done;
}

/* ---- Findings ---- */

void session_show_findings(struct shell *shell, bool repeats) {
    const struct findings *log = board_findings(shell->rig.board);
    board_catch_up(shell->rig.board);
    if (log->count > shell->shown_count) {
        struct shown_finding *grown =
            array_grow(shell->shown, &shell->shown_capacity, log->count, sizeof *grown);
        if (!grown)
            return;
        shell->shown = grown;
    }
    for (size_t i = 0; i < log->count; i++) {
        const struct finding *finding = &log->items[i];
        if (i >= shell->shown_count || finding->severity > shell->shown[i].severity)
            text_finding(stdout, finding, shell->rig.options.allowed[finding->rule]);
        else if (repeats && finding->count > shell->shown[i].count)
            printf("%s%s again, %" PRIu64 " times in all%s\n", text_style(stdout, STYLE_FAINT),
                   rules[finding->rule].name, finding->count, text_style(stdout, STYLE_PLAIN));
        shell->shown[i] = (struct shown_finding){finding->severity, finding->count};
    }
    shell->shown_count = log->count;
}
