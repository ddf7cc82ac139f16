/* What the commands share: options, help and exit statuses. */
#ifndef TOOLS_CLI_H
#define TOOLS_CLI_H

#include "sim/board/rig.h"

#include <stdio.h>

enum exit_status { EXIT_PASSED, EXIT_FAILED, EXIT_TROUBLE };

/* One of a command's own options: `value` is set for one that takes a value, else `flag`. */
struct cli_option {
    const char *name;        /* without the dashes */
    const char *placeholder; /* "FILE" */
    const char *help;        /* one line, lower case */
    const char **value;
    bool *flag;
    bool output; /* names a file to write, which must be neither an input nor another output */
};

/* The shared options that a command takes. */
enum cli_shared {
    CLI_MODULE = 1,  /* --module, --set */
    CLI_VERDICT = 2, /* --fail-on, --allow */
    CLI_CAPTURE = 4, /* --map, --bus, --init */
    CLI_OUT = 8,     /* --out */
};

struct cli {
    const char *usage; /* "run INPUT [OPTION]..." */
    const char *about;
    const struct cli_option *options;
    size_t option_count;
    uint32_t shared;
    size_t min_operands, max_operands;

    /* Filled by cli_parse; give `rig` other defaults before it. */
    struct rig_options rig;
    char **operands; /* within argv */
    size_t operand_count;
    char **rest; /* what follows "--" when `takes_rest`, ended by NULL; else those are operands */
    bool takes_rest;
    enum exit_status status; /* to exit with when cli_parse gives false */
};

/* Reads argv[1] onward. False when the command is over: help or an error has been printed. */
bool cli_parse(struct cli *cli, int argc, char **argv);

/* Fails if an output names a file that the run has read, as an include or otherwise. */
bool cli_spares_inputs(const struct cli *cli, const struct rig *rig, struct error *error);

/* Where text for people goes: standard error if an output has taken standard output. */
FILE *cli_text_stream(const struct cli *cli);

/* Prints the error and returns EXIT_TROUBLE. */
enum exit_status cli_trouble(const struct error *error);

/* The commands. argv[0] is the command's own name. */
enum exit_status command_run(int argc, char **argv);
enum exit_status command_test(int argc, char **argv);
enum exit_status command_timing(int argc, char **argv);
enum exit_status command_decode(int argc, char **argv);
enum exit_status command_shell(int argc, char **argv);
enum exit_status command_modules(int argc, char **argv);
enum exit_status command_settings(int argc, char **argv);
enum exit_status command_rules(int argc, char **argv);

#endif
