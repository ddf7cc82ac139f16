#include "tools/shell/console.h"

#include "tools/shell/complete.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

#define PROMPT "tftsim> "

/* Readline's callback takes no argument of ours. */
static struct console *reading;

/* ---- History ---- */

static bool find_history(struct path *path) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    struct error ignored;
    if (state && *state == '/')
        return path_format(path, &ignored, "%s/tftsim/history", state);
    return home && *home && path_format(path, &ignored, "%s/.local/state/tftsim/history", home);
}

/* Each line is saved as it comes, so that neither a kill nor a second shell loses any. */
static void remember(const struct console *console, const char *line) {
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (!*line || (last && strcmp(last->line, line) == 0))
        return;
    add_history(line);
    const char *file = console->history.text;
    struct error ignored;
    if (*file && append_history(1, file) != 0 && path_make_parents(file, &ignored))
        write_history(file);
}

/* ---- Life ---- */

static void set_up_readline(struct console *console) {
    rl_readline_name = "tftsim";
    rl_outstream = isatty(STDOUT_FILENO) ? stdout : stderr;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = " \t,";
    rl_completer_quote_characters = "\"";
    rl_filename_quote_characters = " ,#";
    /* Readline then tidies the terminal for a signal, and passes it on, whenever it prompts. */
    rl_persistent_signal_handlers = 1;

    using_history();
    stifle_history(HISTORY_LIMIT);
    if (find_history(&console->history))
        read_history(console->history.text);
}

bool console_open(struct console *console, struct error *error) {
    *console = (struct console){.terminal = isatty(STDIN_FILENO)};
    if (console->terminal)
        set_up_readline(console);
    else
        console->source = source_open_live(error);
    return console->terminal || console->source;
}

void console_close(struct console *console) {
    if (console->prompting) {
        rl_callback_handler_remove();
        rl_crlf();
    }
    if (console->history.text[0])
        history_truncate_file(console->history.text, HISTORY_LIMIT);
    source_close(console->source);
    free(console->entry);
    *console = (struct console){0};
}

/* ---- Reading ---- */

static bool input_waits(int timeout_ms) {
    return poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, timeout_ms) > 0;
}

static void take_entry(char *entry) {
    rl_callback_handler_remove();
    free(reading->entry);
    reading->entry = reading->rest = entry;
    reading->prompting = false;
}

static bool poll_terminal(struct console *console, int timeout_ms) {
    if (console->rest)
        return true;
    if (!console->prompting) {
        reading = console;
        console->prompting = true;
        rl_callback_handler_install(PROMPT, take_entry);
    }
    for (; console->prompting && input_waits(timeout_ms); timeout_ms = 0)
        rl_callback_read_char();
    rl_check_signals();
    return !console->prompting;
}

bool console_poll(struct console *console, int timeout_ms) {
    const struct source *source = console->source;
    if (source && strpbrk(source->at, "\r\n"))
        return true;
    fflush(stdout);
    return source ? source->exhausted || input_waits(timeout_ms)
                  : poll_terminal(console, timeout_ms);
}

enum read_result console_read(struct console *console, const char **line, struct error *error) {
    char *text = NULL;
    size_t length = 0;
    enum read_result result = READ_OK;
    if (console->source) {
        result = source_line(console->source, &text, &length, error);
    } else if (console->rest) {
        text = strsep(&console->rest, "\n");
        if (console->rest && !*console->rest)
            console->rest = NULL;
        remember(console, text);
    } else {
        result = READ_END;
    }
    console->line++;
    *line = text;
    return result;
}

void console_cancel(struct console *console) {
    console->rest = NULL;
    if (!console->prompting)
        return;
    rl_callback_sigcleanup();
    rl_callback_handler_remove();
    rl_crlf();
    console->prompting = false;
}

void console_hide(const struct console *console) {
    if (console->prompting) {
        rl_clear_visible_line();
        fflush(rl_outstream);
    }
}

void console_show(const struct console *console) {
    fflush(stdout);
    if (console->prompting)
        rl_forced_update_display();
}
