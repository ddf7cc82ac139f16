/* tftsim settings */
#include "sim/board/settings.h"
#include "tools/cli.h"

static void print_setting(const struct module *module, const struct setting *setting,
                          bool markdown) {
    printf(markdown ? "| `%s` | `%s` | %s" : "%-24s %-9s %s", setting->key,
           setting_show(module, setting).text, setting->help);
    for (size_t i = 0; i < setting_choice_count(setting); i++)
        printf("%s%s", i == 0 ? ": " : ", ", setting->choices[i]);
    puts(markdown ? " |" : "");
}

enum exit_status command_settings(int argc, char **argv) {
    bool markdown = false;
    const struct cli_option options[] = {
        {"markdown", NULL, "as the manual's page", .flag = &markdown}};
    struct cli cli = {"settings [OPTION]...",
                      "Lists the keys of --set, with their values for a module.", options,
                      COUNT_OF(options), CLI_MODULE};
    if (!cli_parse(&cli, argc, argv))
        return cli.status;

    struct rig rig;
    struct error error;
    const bool opened = rig_open(&rig, &cli.rig, &error);
    if (opened && markdown)
        puts("# Settings\n\n"
             "Give one as `--set KEY=VALUE`, with `set` in a trace, or under `\"set\"` in a "
             "scenario or a\n"
             "module file. The command line wins over a scenario, a scenario over its traces, and "
             "all of them\n"
             "over the module file. This page is the output of `tftsim settings --markdown`.\n\n"
             "| Key | In the default module | Meaning |\n|---|---|---|");
    for (size_t i = 0; opened && setting_at(i); i++)
        print_setting(&rig.module, setting_at(i), markdown);
    rig_close(&rig);
    return opened ? EXIT_PASSED : cli_trouble(&error);
}
