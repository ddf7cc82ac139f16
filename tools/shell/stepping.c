/* Loads a trace or a capture, and plays it a little at a time. */
#include "sim/report/text.h"
#include "sim/support/escape.h"
#include "tools/shell/shell.h"

#include <inttypes.h>
#include <string.h>

/* How far one call on the input may go. */
#define STRIDE_FREE MILLISECONDS(100) /* with nothing to look for but Ctrl-C */
#define STRIDE_LEAST NANOSECONDS(1)   /* one bus cycle, whatever its length */
#define STRIDE_IDLE MILLISECONDS(1)   /* within a wait */

enum { STATEMENT_COLUMNS = 72 };

enum outcome { REACHED, STOPPED, ENDED, FAILED };

void stepping_unload(struct shell *shell) {
    if (shell->input)
        shell->input->close(shell->input);
    shell->input = NULL;
    shell->journal.spoilt |= shell->journal.midway;
    shell->journal.midway = false;
}

bool stepping_load(struct shell *shell, const char *path, struct error *error) {
    if (strcmp(path, "-") == 0)
        return fail(error, "the shell is reading standard input itself; load a file");
    struct source *source = source_open_named(path, error);
    const bool capture = source && capture_detect(source);
    struct input *input = source ? input_open(&shell->rig, source, error) : NULL;
    if (!input)
        return false;
    stepping_unload(shell);
    shell->input = input;
    shell->capture = capture;
    shell->journal.spoilt |= capture;
    fputs("loaded ", stdout);
    put_text(stdout, path);
    puts("; \"step\" or \"continue\" plays it");
    return path_format(&shell->loaded, error, "%s", path);
}

/* ---- Playing ---- */

/* Whether something may happen inside a step that has to stop it. */
static bool looks_closely(const struct shell *shell, bool one_step) {
    const struct breakpoints *list = &shell->breakpoints;
    return breakpoints_have(list, BREAK_RULE) || breakpoints_have(list, BREAK_PIXEL) ||
           (shell->capture && (one_step || breakpoints_have(list, BREAK_COMMAND)));
}

/* Plays up to `goal_ps`, or with `one_step` to the end of a statement or a transfer. */
static enum outcome advance(struct shell *shell, picos goal_ps, bool one_step,
                            struct error *error) {
    struct board *board = shell->rig.board;
    struct input *input = shell->input;
    const bool closely = looks_closely(shell, one_step);
    const uint64_t transfers = shell->transfers;
    picos stride_ps = STRIDE_LEAST;
    shell->journal.midway = true;
    for (;;) {
        const picos now_ps = board_now(board);
        const uint64_t writes = shell->writes;
        picos until_ps = closely ? MAX(now_ps + stride_ps, input->next_edge_ps) : NEVER;
        until_ps = MIN(until_ps, MIN(goal_ps, now_ps + STRIDE_FREE));
        until_ps = MIN(until_ps, breakpoints_next_time(&shell->breakpoints, now_ps));
        until_ps = MIN(until_ps, MAX(board_next_tick(board), now_ps + STRIDE_LEAST));

        const enum read_result result = input->step(input, until_ps, error);
        if (result != READ_OK)
            return result == READ_END ? ENDED : FAILED;
        if (breakpoints_check(&shell->breakpoints, board) || shell_interrupted)
            return STOPPED;
        const bool whole = shell->capture ? shell->transfers > transfers : !input->midway;
        if (one_step ? whole : board_now(board) >= goal_ps)
            return REACHED;
        const bool waiting = input->midway && shell->writes == writes;
        stride_ps = waiting ? MIN(2 * stride_ps, STRIDE_IDLE) : STRIDE_LEAST;
    }
}

/* "init.trace:12: cmd 2C", or for a capture the exact time, to find it again in a viewer. */
static void show_place(const struct shell *shell) {
    struct board *board = shell->rig.board;
    const struct origin origin = board_findings(board)->origin;
    const char *statement = shell->input->statement;
    fputs(text_style(stdout, STYLE_FAINT), stdout);
    put_text(stdout, origin.file ? origin.file : shell->loaded.text);
    if (origin.line > 0)
        printf(":%" PRIu64, origin.line);
    printf(":%s ", text_style(stdout, STYLE_PLAIN));
    if (!statement) {
        printf("at %s\n", show_exact_time(board_now(board)).text);
        return;
    }
    char start[STATEMENT_COLUMNS + 1];
    const bool cut = snprintf(start, sizeof start, "%s", statement) > STATEMENT_COLUMNS;
    for (char *tab = start; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    put_text(stdout, trim(start));
    printf("%s%s\n", cut ? " ..." : "", shell->input->midway ? "  (partly played)" : "");
}

static bool conclude(struct shell *shell, enum outcome outcome) {
    if (outcome == ENDED) {
        shell->journal.midway = false;
        journal_add(&shell->journal, "include \"%s\"", shell->loaded.text);
    }
    session_end(shell);
    if (outcome == ENDED) {
        put_text(stdout, shell->loaded.text);
        printf(" ended at %s\n", show_time(board_now(shell->rig.board)).text);
    }
    if (outcome == ENDED || outcome == FAILED)
        stepping_unload(shell);
    return outcome != FAILED;
}

static bool require_input(const struct shell *shell, struct error *error) {
    if (shell->input)
        return true;
    return shell->loaded.text[0]
               ? fail(error, "%s has ended; \"restart\" plays it again", shell->loaded.text)
               : fail(error, "nothing is loaded; type \"load FILE\" first");
}

static enum outcome step_once(struct shell *shell, struct error *error) {
    const long mark = shell->capture ? journal_mark(&shell->journal) : 0;
    shell->answers.listening = !shell->capture;
    const enum outcome outcome = advance(shell, NEVER, true, error);
    if (shell->capture)
        journal_print_since(&shell->journal, mark);
    if (outcome == REACHED || outcome == STOPPED)
        show_place(shell);
    answers_print(&shell->answers);
    session_show_findings(shell, true);
    return outcome;
}

static bool play_until(struct shell *shell, picos goal_ps, struct error *error) {
    session_begin(shell, false);
    const enum outcome outcome = advance(shell, goal_ps, false, error);
    const bool done = conclude(shell, outcome);
    if (shell->input)
        show_place(shell);
    return done;
}

/* ---- The commands ---- */

bool run_load(struct shell *shell, struct words *words, struct error *error) {
    struct path path;
    return read_file_name(words, &path, error) && stepping_load(shell, path.text, error);
}

bool run_step(struct shell *shell, struct words *words, struct error *error) {
    int64_t count = 1;
    if ((words_left(words) && !words_integer(words, "the count", 1, INT32_MAX, &count, error)) ||
        !words_end(words, error) || !require_input(shell, error))
        return false;
    session_begin(shell, false);
    enum outcome outcome = REACHED;
    while (outcome == REACHED && count-- > 0)
        outcome = step_once(shell, error);
    return conclude(shell, outcome);
}

bool run_continue(struct shell *shell, struct words *words, struct error *error) {
    return words_end(words, error) && require_input(shell, error) &&
           play_until(shell, NEVER, error);
}

bool run_frame(struct shell *shell, struct words *words, struct error *error) {
    struct board *board = shell->rig.board;
    if (!words_end(words, error))
        return false;
    const picos whole_ps = board_module(board) ? board_next_frame(board) : NEVER;
    if (whole_ps == NEVER)
        return fail(error, "nothing is being scanned, so no frame will end");
    if (shell->input && !play_until(shell, whole_ps, error))
        return false;
    if (!shell->input) {
        session_begin(shell, true);
        board_wait_until(board, whole_ps);
        session_end(shell);
    }
    if (board_now(board) >= whole_ps)
        printf("frame %" PRIu64 " ended at %s\n", board_counts(board).frames,
               show_time(whole_ps).text);
    return true;
}

bool run_restart(struct shell *shell, struct words *words, struct error *error) {
    /* A module file may have been edited since, and a failure must leave the old board. */
    struct rig trial = {0};
    const bool sound = words_end(words, error) && rig_open(&trial, &shell->options, error);
    rig_close(&trial);
    if (!sound)
        return false;

    session_close(shell);
    shell->broken = !session_open(shell, error);
    if (shell->broken)
        return false;
    if (shell->window)
        window_attach(shell->window);
    puts("back at power-on");
    const struct path loaded = shell->loaded;
    return session_init(shell, error) &&
           (!loaded.text[0] || stepping_load(shell, loaded.text, error));
}
