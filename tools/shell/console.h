/* Where the shell's lines come from: readline on a terminal, and else standard input as it is. */
#ifndef TOOLS_SHELL_CONSOLE_H
#define TOOLS_SHELL_CONSOLE_H

#include "sim/support/path.h"
#include "sim/support/source.h"

enum { HISTORY_LIMIT = 1000 };

struct console {
    bool terminal;
    struct source *source; /* unless it is a terminal */
    struct path history;   /* empty when there is nowhere to keep it */
    char *entry,
        *rest; /* what was entered last, and its lines still to give: a paste has several */
    bool prompting;
    uint64_t line;
};

bool console_open(struct console *console, struct error *error);
void console_close(struct console *console);

/* Prompts, and takes keys for up to `timeout_ms`. True when console_read has something to give. */
bool console_poll(struct console *console, int timeout_ms);

/* The line is good until the next poll. */
enum read_result console_read(struct console *console, const char **line, struct error *error);

/* Drops what has been typed so far, as for Ctrl-C. */
void console_cancel(struct console *console);

/* These bracket output that comes while the user is typing. */
void console_hide(const struct console *console);
void console_show(const struct console *console);

#endif
