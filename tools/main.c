/* The program: picks the command. */
#include "tools/cli.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

static const struct command {
    const char *name;
    const char *help;
    enum exit_status (*run)(int argc, char **argv);
} commands[] = {
    {"run", "replay a trace, a scenario or a capture, or run firmware", command_run},
    {"test", "run the scenarios under some folders, for CI", command_test},
    {"timing", "check a panel timing, or solve for one", command_timing},
    {"decode", "print a logic-analyser capture as a trace", command_decode},
    {"shell", "talk to a module at a prompt, with breakpoints", command_shell},
    {"modules", "list the built-in modules, or print one to start from", command_modules},
    {"settings", "list the keys of --set", command_settings},
    {"rules", "list the rules, or explain one", command_rules},
};

static void print_help(FILE *out) {
    fputs("Usage: tftsim COMMAND [OPTION]...\n"
          "Simulates a TFT display module, and names the datasheet limits that firmware breaks.\n\n"
          "Commands:\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(out, "  %-10s %s\n", commands[i].name, commands[i].help);
    fputs("\n\"tftsim COMMAND --help\" gives its options, and \"tftsim --version\" the version.\n"
          "Exit status: 0 passed, 1 the simulated firmware failed, 2 the job could not be done.\n",
          out);
}

static enum exit_status run_command(int argc, char **argv) {
    const char *names[COUNT_OF(commands)];
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        names[i] = commands[i].name;
        if (strcmp(argv[0], names[i]) == 0)
            return commands[i].run(argc, argv);
    }
    struct error error;
    fail_unknown(&error, "command", argv[0], names, COUNT_OF(names));
    return cli_trouble(&error);
}

static enum exit_status dispatch(int argc, char **argv) {
    if (argc < 2) {
        print_help(stderr);
        return EXIT_TROUBLE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("tftsim " VERSION_TEXT);
        return EXIT_PASSED;
    }
    if (strcmp(argv[1], "help") == 0 && argc > 2)
        return run_command(2, (char *[]){argv[2], "--help", NULL});
    if (strcmp(argv[1], "help") == 0 || strcmp(argv[1], "--help") == 0 ||
        strcmp(argv[1], "-h") == 0) {
        print_help(stdout);
        return EXIT_PASSED;
    }
    return run_command(argc - 1, argv + 1);
}

int main(int argc, char **argv) {
    /* A limit on file size is then a failed write, which leaves no half-written file. */
    signal(SIGXFSZ, SIG_IGN);
    enum exit_status status = dispatch(argc, argv);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != EXIT_TROUBLE) {
        struct error error;
        fail_system(&error, "<stdout>", "write");
        status = cli_trouble(&error);
    }
    return (int)status;
}
