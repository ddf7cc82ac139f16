#include "tools/cli.h"

#include "sim/report/text.h"
#include "sim/support/output.h"
#include "sim/support/parse.h"

#include <string.h>

enum { OPTION_LIMIT = 48, NAME_SIZE = 32 };

static const char *const fail_on_names[] = {"error", "warning", "never"};

static bool append(const char **list, size_t *count, const char *value, struct error *error) {
    if (*count == RIG_LIST_LIMIT)
        return fail(error, "an option may be repeated at most %d times", RIG_LIST_LIMIT);
    list[(*count)++] = value;
    return true;
}

static bool take_set(struct rig_options *rig, const char *value, struct error *error) {
    return append(rig->sets, &rig->set_count, value, error);
}

static bool take_map(struct rig_options *rig, const char *value, struct error *error) {
    return append(rig->maps, &rig->map_count, value, error);
}

static bool take_fail_on(struct rig_options *rig, const char *value, struct error *error) {
    size_t index = 0;
    if (!parse_choice(value, "--fail-on level", fail_on_names, COUNT_OF(fail_on_names), &index,
                      error))
        return false;
    rig->fail_on = (enum fail_on)index;
    return true;
}

static bool take_allow(struct rig_options *rig, const char *value, struct error *error) {
    do {
        char name[64];
        const size_t length = strcspn(value, ",");
        enum rule rule = 0;
        snprintf(name, sizeof name, "%.*s", (int)MIN(length, sizeof name), value);
        if (!parse_rule(name, &rule, error))
            return false;
        rig->allowed[rule] = true;
        value += length;
    } while (*value++ == ',');
    return true;
}

/* A command's own options and the shared ones that it takes, in the order of its help. */
struct option_list {
    struct entry {
        struct cli_option option;
        enum cli_shared group;
        bool (*take)(struct rig_options *rig, const char *value, struct error *error);
    } entries[OPTION_LIMIT];
    size_t count;
};

static void list_options(struct cli *cli, struct option_list *list) {
    struct rig_options *rig = &cli->rig;
    const struct entry shared[] = {
        {{"module", "NAME|FILE", "a built-in module or your own; see \"tftsim modules\"",
          &rig->module},
         CLI_MODULE},
        {{"set", "KEY=VALUE", "change one setting; see \"tftsim settings\""}, CLI_MODULE, take_set},
        {{"map", "PIN=CHANNEL,...", "name a capture's channels"}, CLI_CAPTURE, take_map},
        {{"bus", "BUS", "decode only this bus: 8080, 6800, i2c, spi or rgb", &rig->bus},
         CLI_CAPTURE},
        {{"init", "TRACE", "play this first, for a capture that starts after bring-up", &rig->init},
         CLI_CAPTURE},
        {{"fail-on", "LEVEL",
          rig->fail_on == FAIL_ON_WARNING ? "error, warning (the default) or never"
                                          : "error (the default), warning or never"},
         CLI_VERDICT,
         take_fail_on},
        {{"allow", "RULE", "list this rule's findings, but let them fail nothing"},
         CLI_VERDICT,
         take_allow},
        {{"out", "DIR", "the only place where an input may write (tftsim-out)", &rig->out},
         CLI_OUT},
    };
    list->count = 0;
    for (size_t i = 0; i < cli->option_count; i++)
        list->entries[list->count++] = (struct entry){cli->options[i]};
    for (size_t i = 0; i < COUNT_OF(shared); i++) {
        if (cli->shared & shared[i].group)
            list->entries[list->count++] = shared[i];
    }
}

static void print_help(const struct cli *cli, const struct option_list *list) {
    printf("Usage: tftsim %s\n%s\n%s", cli->usage, cli->about, list->count ? "\nOptions:\n" : "");
    for (size_t i = 0; i < list->count; i++) {
        const struct cli_option *option = &list->entries[i].option;
        char form[64];
        snprintf(form, sizeof form, "--%s %s", option->name,
                 option->placeholder ? option->placeholder : "");
        printf("  %-22s %s\n", form, option->help);
    }
}

static const struct entry *find_option(const struct option_list *list, const char *argument,
                                       struct error *error) {
    char word[2 * NAME_SIZE], names[OPTION_LIMIT][NAME_SIZE];
    const char *words[OPTION_LIMIT] = {0};
    snprintf(word, sizeof word, "%.*s", (int)MIN(strcspn(argument, "="), sizeof word), argument);
    for (size_t i = 0; i < list->count; i++) {
        snprintf(names[i], NAME_SIZE, "--%s", list->entries[i].option.name);
        words[i] = names[i];
        if (strcmp(word, names[i]) == 0)
            return &list->entries[i];
    }
    fail_unknown(error, "option", word, words, list->count);
    return NULL;
}

/* Takes the option at **next, with its value, and steps past them. */
static bool take_option(struct cli *cli, const struct option_list *list, char ***next,
                        struct error *error) {
    const char *argument = *(*next)++;
    const struct entry *entry = find_option(list, argument, error);
    if (!entry)
        return false;
    const struct cli_option *option = &entry->option;
    const char *equals = strchr(argument, '=');
    if (option->flag) {
        *option->flag = true;
        return !equals || fail(error, "--%s takes no value", option->name);
    }
    if (!equals && (!**next || strncmp(**next, "--", 2) == 0))
        return fail(error, "--%s needs %s", option->name, option->placeholder);
    const char *value = equals ? equals + 1 : *(*next)++;
    if (entry->take)
        return entry->take(&cli->rig, value, error);
    *option->value = value;
    return true;
}

static bool check_operands(const struct cli *cli, struct error *error) {
    if (cli->operand_count < cli->min_operands)
        return fail(error, "something is missing; the usage is: tftsim %s", cli->usage);
    return cli->operand_count <= cli->max_operands ||
           fail(error, "unexpected \"%s\"; the usage is: tftsim %s",
                cli->operands[cli->max_operands], cli->usage);
}

static bool replaces(const char *output, const char *input) {
    return input && !output_is_standard(output) && path_same_file(output, input);
}

static const char *output_of(const struct cli_option *option) {
    const char *path = option->output ? *option->value : NULL;
    return path && strcmp(path, "/dev/null") != 0 ? path : NULL;
}

static bool refuse_output(const struct cli_option *option, struct error *error) {
    return fail_at(error, *option->value, 0, "--%s would replace an input", option->name);
}

static bool check_outputs(const struct cli *cli, struct error *error) {
    for (const struct cli_option *option = cli->options;
         option && option < cli->options + cli->option_count; option++) {
        const char *path = output_of(option);
        if (!path)
            continue;
        bool clash = replaces(path, cli->rig.init) || replaces(path, cli->rig.module);
        for (size_t i = 0; i < cli->operand_count; i++)
            clash = clash || replaces(path, cli->operands[i]);
        if (clash)
            return refuse_output(option, error);
        for (const struct cli_option *other = cli->options; other < option; other++) {
            if (output_of(other) &&
                (strcmp(path, *other->value) == 0 || replaces(path, *other->value)))
                return fail(error, "--%s and --%s both name \"%s\"", other->name, option->name,
                            path);
        }
    }
    return true;
}

bool cli_parse(struct cli *cli, int argc, char **argv) {
    struct option_list list;
    struct error error;
    list_options(cli, &list);
    cli->operands = argv + 1;
    cli->operand_count = 0;
    cli->rest = argv + argc;

    /* Operands are gathered at the front of argv, over what has been read. */
    bool good = true, options_ended = false;
    for (char **next = argv + 1; good && next < cli->rest && *next;) {
        const char *argument = *next;
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            cli->operands[cli->operand_count++] = *next++;
        } else if (strcmp(argument, "--") == 0) {
            options_ended = true;
            next++;
            cli->rest =
                cli->takes_rest && cli->operand_count >= cli->min_operands ? next : cli->rest;
        } else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
            print_help(cli, &list);
            cli->status = EXIT_PASSED;
            return false;
        } else {
            good = take_option(cli, &list, &next, &error);
        }
    }
    good = good && check_operands(cli, &error) && check_outputs(cli, &error);
    cli->status = good ? EXIT_PASSED : cli_trouble(&error);
    return good;
}

bool cli_spares_inputs(const struct cli *cli, const struct rig *rig, struct error *error) {
    for (size_t i = 0; i < cli->option_count; i++) {
        const char *path = output_of(&cli->options[i]);
        if (path && !output_is_standard(path) &&
            (board_knows_file(rig->board, path) || replaces(path, rig->module_file.text)))
            return refuse_output(&cli->options[i], error);
    }
    return true;
}

FILE *cli_text_stream(const struct cli *cli) {
    for (size_t i = 0; i < cli->option_count; i++) {
        if (output_is_standard(output_of(&cli->options[i])))
            return stderr;
    }
    return stdout;
}

enum exit_status cli_trouble(const struct error *error) {
    fflush(stdout);
    text_error(stderr, error);
    return EXIT_TROUBLE;
}
