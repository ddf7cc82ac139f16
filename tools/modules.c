/* tftsim modules */
#include "tools/cli.h"

static bool list_modules(struct error *error) {
    for (size_t i = 0; i < builtin_module_count; i++) {
        struct module module;
        if (!module_load(&module, builtin_modules[i].name, NULL, error))
            return false;
        printf("%-16s %d x %d  %s\n", module.name, (int)module.panel.width,
               (int)module.panel.height, module.description);
    }
    return true;
}

static bool print_module(const char *name, struct error *error) {
    const struct builtin_module *builtin = module_builtin(name, error);
    if (builtin)
        fputs(builtin->json, stdout);
    return builtin != NULL;
}

enum exit_status command_modules(int argc, char **argv) {
    struct cli cli = {.usage = "modules [NAME]",
                      .about = "Lists the built-in modules, or prints one as JSON to start your "
                               "own from.\nThe default is " DEFAULT_MODULE ".",
                      .max_operands = 1};
    if (!cli_parse(&cli, argc, argv))
        return cli.status;
    struct error error;
    const bool done =
        cli.operand_count ? print_module(cli.operands[0], &error) : list_modules(&error);
    return done ? EXIT_PASSED : cli_trouble(&error);
}
