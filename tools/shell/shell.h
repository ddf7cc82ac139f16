/* Inside the shell: what its own files share. */
#ifndef TOOLS_SHELL_SHELL_H
#define TOOLS_SHELL_SHELL_H

#include "sim/input/trace.h"
#include "sim/input/trace/words.h"
#include "sim/support/path.h"
#include "tools/shell/answers.h"
#include "tools/shell/breakpoints.h"
#include "tools/shell/journal.h"
#include "tools/window/window.h"

struct shell {
    struct rig_options options; /* as given, for a restart */
    struct rig rig;
    struct board_observer observer;
    struct window *window; /* or NULL */

    struct answers answers;
    struct breakpoints breakpoints;
    struct journal journal;
    struct shown_finding {
        enum severity severity;
        uint64_t count;
    } * shown; /* each finding as it was when last shown */
    size_t shown_count, shown_capacity;
    uint64_t writes, transfers; /* events heard so far: writes, and what ends a step of a capture */
    bool playing;               /* a statement, or the loaded file, is under way */
    bool done;
    bool broken; /* a restart failed, and there is no board */

    struct path loaded;  /* the file loaded last; empty for none */
    struct input *input; /* what is left of it, or NULL */
    bool capture;
};

/* Reads its operands from `words`, and does nothing unless all of them are right. */
typedef bool command(struct shell *shell, struct words *words, struct error *error);

/* ---- commands.c ---- */

struct shell_command {
    struct statement_help help;
    const char *alias; /* or NULL */
    command *run;
    bool repeats; /* on an empty line */
};

const struct shell_command *shell_command_find(const char *word);

/* The commands and then the trace's statements, then NULL. */
const struct statement_help *shell_keyword_at(size_t index);

/* NULL, and an error that suggests the nearest, for an unknown word. */
const struct statement_help *shell_keyword_find(const char *word, struct error *error);

/* The rest of the line, with ~ for the home folder. */
bool read_file_name(struct words *words, struct path *path, struct error *error);

/* ---- session.c ---- */

/* Set by Ctrl-C, and cleared before each line. */
extern volatile sig_atomic_t shell_interrupted;
extern volatile sig_atomic_t shell_terminated;

void session_catch_signals(void);

/* Gives the shell a board that is not yet powered on. Close it, whether or not this fails. */
bool session_open(struct shell *shell, struct error *error);
void session_close(struct shell *shell);

/* Plays --init, if there is one. */
bool session_init(struct shell *shell, struct error *error);

/*
 * These bracket whatever moves the clock. Ctrl-C halts the board if `halt_at_once`, and else only
 * when it is pressed again.
 */
void session_begin(struct shell *shell, bool halt_at_once);
void session_end(struct shell *shell);

bool session_play_line(struct shell *shell, const char *line, struct origin origin,
                       struct error *error);

/* Prints the findings that are new or worse, and with `repeats` names those that recurred. */
void session_show_findings(struct shell *shell, bool repeats);

/* ---- stepping.c ---- */

bool stepping_load(struct shell *shell, const char *path, struct error *error);
void stepping_unload(struct shell *shell);
command run_load, run_step, run_frame, run_continue, run_restart;

/* ---- inspect.c ---- */

command run_status, run_registers, run_timing, run_findings, run_pixel;

#endif
