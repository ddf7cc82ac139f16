#include "tools/shell/journal.h"

#include "sim/report/spelling.h"
#include "sim/support/output.h"
#include "tools/window/rebase.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Of a long stretch of traffic, this many lines are printed, and the last. */
enum { LINES_PRINTED = 4 };

bool journal_open(struct journal *journal, struct rig *rig, struct error *error) {
    *journal = (struct journal){.rig = rig, .typed = tmpfile(), .heard = tmpfile()};
    if (!journal->typed || !journal->heard)
        return fail_system(error, "", "create a temporary file");
    if (rig->options.module)
        journal_add(journal, "module %s", rig->options.module);
    for (size_t i = 0; i < rig->options.set_count; i++)
        journal_add(journal, "set %s", rig->options.sets[i]);
    journal->writer = trace_writer_open(rig, journal->heard, NULL, error);
    return journal->writer != NULL;
}

void journal_close(struct journal *journal) {
    struct error ignored;
    trace_writer_close(journal->writer, &ignored);
    if (journal->typed)
        fclose(journal->typed);
    if (journal->heard)
        fclose(journal->heard);
    *journal = (struct journal){0};
}

void journal_add(struct journal *journal, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(journal->typed, format, arguments);
    va_end(arguments);
    fputc('\n', journal->typed);
    journal->typed_ps = board_now(journal->rig->board);
    journal->spoilt |= journal->midway;
}

void journal_add_comment(struct journal *journal, const char *comment) {
    fprintf(journal->typed, "%s\n", comment);
}

void journal_catch_up(struct journal *journal) {
    const picos gap_ps = board_now(journal->rig->board) - journal->typed_ps;
    if (gap_ps > 0 && !journal->midway)
        journal_add(journal, "wait %s", show_exact_time(gap_ps).text);
}

void journal_add_touch(struct journal *journal, const struct board_event *event) {

    journal_catch_up(journal);
    if (event->kind == EVENT_GESTURE)
        journal_add(journal, "gesture %s", gesture_names[event->gesture]);
    else
        journal_add(journal, "%s", spell_touch(&event->touch).text);
}

long journal_mark(struct journal *journal) {
    struct error ignored;
    trace_writer_flush(journal->writer, &ignored);
    return ftell(journal->heard);
}

void journal_print_since(struct journal *journal, long mark) {
    const long end = journal_mark(journal);
    char *line = NULL;
    size_t room = 0;
    uint64_t number = 0;
    fseek(journal->heard, mark, SEEK_SET);
    for (ssize_t length = 0; (length = getline(&line, &room, journal->heard)) > 0; mark += length) {
        const bool last = mark + length >= end;
        if (++number > LINES_PRINTED + 1 && last)
            printf("... %" PRIu64 " more\n", number - LINES_PRINTED - 1);
        if (number <= LINES_PRINTED || last)
            fputs(line, stdout);
    }
    free(line);
    fseek(journal->heard, 0, SEEK_END);
}

bool journal_is_as_typed(const struct journal *journal) {
    /* --set wins over a later `set`, which a trace has no way to say. */
    const bool contested = journal->rig->options.set_count > 0 && journal->rig->set_count > 0;
    return !journal->spoilt && !journal->midway && !contested;
}

static bool copy_lines(FILE *account, FILE *out, const char *path, struct error *error) {
    if (fflush(account) != 0 || ferror(account) || fseek(account, 0, SEEK_SET) != 0)
        return fail(error, "the session could not be kept in a temporary file");
    char *line = NULL;
    size_t room = 0;
    while (getline(&line, &room, account) > 0) {
        struct path spare;
        line[strcspn(line, "\n")] = '\0';
        fprintf(out, "%s\n", rebase_statement(line, NULL, path, &spare));
    }
    free(line);
    const bool whole = feof(account);
    return (fseek(account, 0, SEEK_END) == 0 && whole) ||
           fail_system(error, "", "read the session back");
}

bool journal_save(struct journal *journal, const char *path, struct error *error) {
    if (board_knows_file(journal->rig->board, path))
        return fail(error, "%s has been played in this session; save under another name", path);
    journal_catch_up(journal);
    const bool as_typed = journal_is_as_typed(journal);
    if (as_typed && ftell(journal->typed) == 0)
        return fail(error, "there is nothing to save yet");

    struct output output = {0};
    const bool done =
        (as_typed || trace_writer_flush(journal->writer, error)) &&
        output_open(&output, path, error) &&
        copy_lines(as_typed ? journal->typed : journal->heard, output.stream, path, error) &&
        output_commit(&output, error);
    output_discard(&output);
    return done;
}
