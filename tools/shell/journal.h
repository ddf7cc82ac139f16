/*
 * The session, kept for `save`. Two accounts are kept: the lines as they were typed, and the
 * traffic as the board heard it. The second stands in once the first would no longer replay, as
 * after a statement that was cut short or one typed into the middle of a loaded file.
 */
#ifndef TOOLS_SHELL_JOURNAL_H
#define TOOLS_SHELL_JOURNAL_H

#include "sim/report/trace_writer.h"

struct journal {
    struct rig *rig;
    FILE *typed, *heard; /* nameless temporary files */
    struct trace_writer *writer;
    picos typed_ps; /* where the typed lines leave the clock */
    bool midway;    /* a loaded file is partly played, and not yet in `typed` */
    bool spoilt;    /* the typed lines would not replay */
};

/* Open it before any traffic. Close it, whether or not this fails. */
bool journal_open(struct journal *journal, struct rig *rig, struct error *error);
void journal_close(struct journal *journal);

/* Accounts for the time that has passed between statements. */
void journal_catch_up(struct journal *journal);

/* A line that has just been played whole. */
void journal_add(struct journal *journal, const char *format, ...) PRINTF_LIKE(2, 3);

void journal_add_comment(struct journal *journal, const char *comment);

/* Adds the statement for a touch or a gesture that came between statements. */
void journal_add_touch(struct journal *journal, const struct board_event *event);

/* Marks the traffic so far; then prints what was heard since, or the start and end of it. */
long journal_mark(struct journal *journal);
void journal_print_since(struct journal *journal, long mark);

bool journal_is_as_typed(const struct journal *journal);
bool journal_save(struct journal *journal, const char *path, struct error *error);

#endif
