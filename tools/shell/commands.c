/* The table of the shell's own commands, and help. */
#include "sim/report/text.h"
#include "sim/support/escape.h"
#include "sim/support/output.h"
#include "tools/shell/shell.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FORM_COLUMNS = 30, KEYWORD_LIMIT = 64 };

bool read_file_name(struct words *words, struct path *path, struct error *error) {
    const char *name = words_name(words, "the file's name", error), *home = getenv("HOME");
    if (!name)
        return false;
    const bool at_home = home && strncmp(name, "~/", 2) == 0;
    return path_format(path, error, "%s%s", at_home ? home : "", name + at_home) &&
           words_end(words, error);
}

static bool run_break(struct shell *shell, struct words *words, struct error *error) {
    if (words_left(words))
        return breakpoints_add(&shell->breakpoints, shell->rig.board, words, error);
    breakpoints_list(&shell->breakpoints);
    return true;
}

static bool run_delete(struct shell *shell, struct words *words, struct error *error) {
    return breakpoints_delete(&shell->breakpoints, shell->rig.board, words, error);
}

static bool run_save(struct shell *shell, struct words *words, struct error *error) {
    struct path path;
    if (!read_file_name(words, &path, error))
        return false;
    if (!journal_save(&shell->journal, path.text, error))
        return fail_unplaced(error);
    if (output_is_standard(path.text))
        return true;
    fputs("saved ", stdout);
    put_text(stdout, path.text);
    puts(journal_is_as_typed(&shell->journal)
             ? ""
             : " as the bus traffic, since the typed lines alone would not replay");
    return true;
}

static bool run_quit(struct shell *shell, struct words *words, struct error *error) {
    shell->done = words_end(words, error);
    return shell->done;
}

static command run_help;

static const struct shell_command commands[] = {
    {{"load", "load FILE", "open a trace or a capture, to play from here on"}, NULL, run_load},
    {{"step", "step [COUNT]", "play a statement, or a capture up to its next transfer"},
     "s",
     run_step,
     true},
    {{"frame", "frame", "go on until the frame under way is whole"}, NULL, run_frame, true},
    {{"continue", "continue", "play to the next breakpoint, or the end"}, "c", run_continue, true},
    {{"restart", "restart", "go back to power-on; keep the file and the breakpoints"},
     NULL,
     run_restart},
    {{"break", "break [cmd OPCODE|rule RULE|time TIME|pixel X Y]",
      "set a breakpoint, or list them"},
     "b",
     run_break},
    {{"delete", "delete [NUMBER]", "remove a breakpoint, or all"}, NULL, run_delete},
    {{"status", "status", "the time, the clocks, the pins and the fingers"}, NULL, run_status},
    {{"registers", "registers [display|touch] [ADDRESS|NAME]", "the chips' registers, decoded"},
     "regs",
     run_registers},
    {{"timing", "timing", "the timing, against the panel's limits"}, NULL, run_timing},
    {{"findings", "findings", "all that has been found so far"}, NULL, run_findings},
    {{"pixel", "pixel X Y", "its colour on the glass and in the frame buffer"}, NULL, run_pixel},
    {{"save", "save FILE", "write the session as a trace"}, NULL, run_save},
    {{"help", "help [WORD]", "this list, or one statement, SSD1963 command or rule"},
     "?",
     run_help},
    {{"quit", "quit", "make the closing checks and leave; so does Ctrl-D"}, "exit", run_quit},
};

const struct shell_command *shell_command_find(const char *word) {
    for (const struct shell_command *each = commands; each < commands + COUNT_OF(commands); each++)
        if (strcasecmp(word, each->help.keyword) == 0 ||
            (each->alias && strcasecmp(word, each->alias) == 0))
            return each;
    return NULL;
}

const struct statement_help *shell_keyword_at(size_t index) {
    return index < COUNT_OF(commands) ? &commands[index].help
                                      : trace_statement_at(index - COUNT_OF(commands));
}

const struct statement_help *shell_keyword_find(const char *word, struct error *error) {
    const struct shell_command *own = shell_command_find(word);
    if (own)
        return &own->help;
    const char *keywords[KEYWORD_LIMIT];
    size_t count = 0;
    for (const struct statement_help *each;
         count < KEYWORD_LIMIT && (each = shell_keyword_at(count));) {
        if (strcasecmp(word, each->keyword) == 0)
            return each;
        keywords[count++] = each->keyword;
    }
    const char *nearest = nearest_word(word, keywords, count);
    if (nearest)
        fail(error, "unknown statement \"%.64s\"; did you mean \"%s\"?", word, nearest);
    else
        fail(error, "unknown statement \"%.64s\"; \"help\" lists them", word);
    return NULL;
}

/* ---- Help ---- */

static void show_keyword(const struct statement_help *help) {
    const struct shell_command *own = shell_command_find(help->keyword);
    const int length = (int)strlen(help->keyword);
    printf("  %s%s%s%-*s", text_style(stdout, STYLE_BOLD), help->keyword,
           text_style(stdout, STYLE_PLAIN), FORM_COLUMNS - length, help->form + length);
    if (strlen(help->form) > FORM_COLUMNS)
        printf("\n  %*s", FORM_COLUMNS, "");
    printf(" %s", help->meaning);
    if (own && own->alias)
        printf(" (%s)", own->alias);
    putchar('\n');
}

static void show_all(void) {
    puts("Statements, as in a trace. Values and addresses are hex, counts are decimal, and times "
         "have a unit.");
    for (size_t i = 0; trace_statement_at(i); i++)
        show_keyword(trace_statement_at(i));
    puts("\nCommands. Enter repeats step, frame and continue; Ctrl-C stops them.");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        show_keyword(&commands[i].help);
}

static bool run_help(struct shell *shell, struct words *words, struct error *error) {
    (void)shell;
    if (!words_left(words)) {
        show_all();
        return true;
    }
    struct words again = {.at = words->at};
    struct error ignored;
    uint32_t opcode = 0;
    enum rule rule = RULE_EXPECT_FAILED;
    const struct statement_help *help = shell_keyword_find(words_next(words), error);
    if (help)
        show_keyword(help);
    else if (rule_find(words->text, &rule))
        printf("%s: %s; see %s\n  \"tftsim rules %s\" explains it\n", rules[rule].name,
               rules[rule].summary, rules[rule].source, rules[rule].name);
    else if (words_opcode(&again, &opcode, &ignored) && opcode <= UINT8_MAX &&
             board_command_name((uint8_t)opcode))
        printf("cmd %02X is the SSD1963's %s\n", opcode, board_command_name((uint8_t)opcode));
    else
        return false;
    return true;
}
