/* The shell on a pseudo-terminal. */
#include "tests/tools/live.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PROMPT "tftsim> "
#define CONTROL_C "\003"
#define CONTROL_D "\004"
#define CONTROL_P "\020"

static struct live shell;

static void set_up(void) {
    setenv("XDG_STATE_HOME", scratch_path("state"), 1);
    setenv("INPUTRC", "/dev/null", 1);
    setenv("TERM", "xterm", 1);
    setenv("NO_COLOR", "1", 1);
}

TestSuite(shell_terminal, .init = set_up);

static void start(void) {
    START_TFTSIM(&shell, ON_A_TERMINAL, "shell");
    live_expect(&shell, PROMPT);
}

/* Gives what the line printed. */
static const char *enter(const char *line) {
    live_type(&shell, text_of("%s\r", line));
    live_expect(&shell, "\n");
    return live_expect(&shell, PROMPT);
}

static void leave(void) {
    live_type(&shell, CONTROL_D);
    cr_assert_eq(live_wait(&shell), 0, "%s", shell.text);
}

static void expect_completion(const char *typed, const char *added) {
    live_type(&shell, text_of("%s\t", typed));
    live_expect(&shell, added);
    live_type(&shell, CONTROL_C);
    live_expect(&shell, PROMPT);
}

Test(shell_terminal, completes) {
    scratch_file("bring-up.trace", "wait 1ms\n");
    start();
    expect_completion("scre", "screenshot ");
    expect_completion("cont", "continue ");
    expect_completion("cmd set_colu", "set_column_address ");
    expect_completion("b cmd write_memory_s", "write_memory_start ");
    expect_completion("break rule ssd1963.tea", "ssd1963.tearing ");
    expect_completion("pin TP_W", "TP_WAKE ");
    expect_completion("until P", "PWM ");
    expect_completion("module kw", "kwh43 ");
    expect_completion("set bus.wi", "bus.width=");
    expect_completion(text_of("load %s", scratch_path("bri")), "bring-up.trace ");
    leave();
}

Test(shell_terminal, keeps_history_between_sessions) {
    start();
    enter("help screenshot");
    leave();
    cr_assert_str_eq(file_contents(scratch_path("state/tftsim/history"), NULL),
                     "help screenshot\n");
    start();
    expect_contains(enter(CONTROL_P), "screenshot FILE");
    leave();
}

Test(shell_terminal, keeps_no_history_for_a_pipe) {
    run_argv("wait 1ms\n", (const char *const[]){built("tftsim"), "shell", NULL});
    cr_assert_neq(access(scratch_path("state"), F_OK), 0);
}

Test(shell_terminal, ends_cleanly_on_sigterm_at_the_prompt) {
    start();
    enter("wait 1ms");
    kill(shell.pid, SIGTERM);
    live_expect(&shell, "passed");
    cr_assert_eq(live_wait(&shell), 0);
}

Test(shell_terminal, forgives_a_bad_line) {
    start();
    expect_contains(enter("cmd ZZ"), "shell:1: error: ");
    enter("wait 10ms");
    enter("cmd A1");
    expect_contains(enter("read 3"), "01 57 61");
    leave();
}

Test(shell_terminal, takes_a_paste_of_several_lines) {
    start();
    live_type(&shell, "\033[200~wait 10ms\rcmd A1\rread 2\033[201~\r");
    live_expect(&shell, "01 57");
    live_expect(&shell, PROMPT);
    leave();
}

Test(shell_terminal, repeats_a_step_on_enter) {
    start();
    enter(text_of("load %s", scratch_file("a.trace", "wait 1ms\nwait 2ms\nwait 3ms\n")));
    expect_contains(enter("step"), ":1: wait 1ms");
    expect_contains(enter(""), ":2: wait 2ms");
    enter("status");
    cr_assert_null(strstr(enter(""), "wait 3ms"));
    leave();
}

static const char *thousand_times(const char *lines) {
    for (int32_t i = 0; i < 10; i++)
        lines = text_of("%s%s", lines, lines);
    return lines;
}

Test(shell_terminal, control_c_stops_a_statement_and_not_the_shell) {
    START_TFTSIM(&shell, ON_A_TERMINAL, "shell", "--out", scratch_path("out"), "--fail-on",
                 "never");
    live_expect(&shell, PROMPT);
    scratch_file("screens.trace", thousand_times("cmd 2C\nfill 130560 F800\n"));
    scratch_file("more.trace", thousand_times("include screens.trace\n"));
    const char *slow = scratch_file(
        "slow.trace", text_of("screenshot begun.png\n%s", thousand_times("include more.trace\n")));
    enter("include tests/cases/parts/rvt43-init.trace");
    live_type(&shell, text_of("include %s\r", slow));
    WAIT_UNTIL(access(scratch_path("out/begun.png"), F_OK) == 0);
    live_type(&shell, CONTROL_C);
    live_expect(&shell, "interrupted at ");
    live_expect(&shell, PROMPT);
    enter("cmd A1");
    expect_contains(enter("read 2"), "01 57");
    leave();
}

Test(shell_terminal, control_c_stops_a_long_answer) {
    start();
    live_type(&shell, "read 1000000\r");
    live_expect(&shell, "00 00 00");
    live_type(&shell, CONTROL_C);
    live_expect(&shell, "interrupted at "); /* within the 64 KB that it holds, not after 3 MB */
    live_expect(&shell, PROMPT);
    leave();
}

Test(shell_terminal, control_c_stops_a_file_where_it_can_go_on) {
    START_TFTSIM(&shell, ON_A_TERMINAL, "shell", "--out", scratch_path("out"),
                 scratch_file("long.trace", "screenshot begun.png\nwait 2000000s\n"));
    live_expect(&shell, PROMPT);
    enter("break rule any");
    live_type(&shell, "continue\r");
    WAIT_UNTIL(access(scratch_path("out/begun.png"), F_OK) == 0);
    live_type(&shell, CONTROL_C);
    live_expect(&shell, "interrupted at ");
    live_expect(&shell, PROMPT);
    enter("delete");
    enter("break time 1999999s");
    expect_contains(enter("continue"), ":2: wait 2000000s  (partly played)");
    leave();
}
