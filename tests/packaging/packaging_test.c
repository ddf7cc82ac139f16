#include "tests/support/harness.h"

#include <string.h>

/* Takes the backslashes out, which leaves an option as it is typed. */
static const char *man_page(void) {
    const char *const argv[] = {"tr", "-d", "\\\\", NULL};
    return run_argv(file_contents("packaging/tftsim.1", NULL), argv).out;
}

/* The word after the next `lead`, or NULL. */
static const char *next_word(const char **text, const char *lead) {
    const char *start = strstr(*text, lead);
    if (!start)
        return NULL;
    *text = start + strlen(lead);
    return text_of("%.*s", (int)strcspn(*text, " \n"), *text);
}

Test(packaging, the_man_page_has_every_command_and_option) {
    const char *page = man_page(), *commands = TFTSIM("--help").out;
    size_t options = 0;
    for (const char *command; (command = next_word(&commands, "\n  "));) {
        expect_contains(page, text_of("fBtftsim %s", command));
        const char *help = TFTSIM(command, "--help").out;
        for (const char *option; (option = next_word(&help, "\n  --")); options++)
            expect_contains(page, text_of("--%s", option));
    }
    cr_expect_gt(options, 50);
}

static const char *completions(const char *words) {
    const char *script = text_of(
        ". packaging/tftsim.bash; COMP_WORDS=(\"$0\" %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
        "_tftsim; echo \"${COMPREPLY[*]}\"",
        words);
    return run_argv(NULL, (const char *const[]){"bash", "-c", script, built("tftsim"), NULL}).out;
}

Test(packaging, bash_completes_commands_options_and_names) {
    cr_expect_str_eq(completions("t"), "test timing\n");
    cr_expect_str_eq(completions("timing s"), "solve\n");
    cr_expect_str_eq(completions("timing solve --f"), "--format\n");
    cr_expect_str_eq(completions("run a.trace --module rvt43-r"), "rvt43-resistive\n");
    cr_expect_str_eq(completions("run --set bus.w"), "bus.width=\n");
    cr_expect_str_eq(completions("rules firmware.h"), "firmware.hang\n");
    cr_expect_str_eq(completions("run ''"), "\n");
}
