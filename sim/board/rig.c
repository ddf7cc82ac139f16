#include "sim/board/rig.h"

#include "models/base/array.h"
#include "sim/board/settings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PAIR_LIMIT = 256 };

struct rig_set {
    const struct setting *setting;
    struct shown value;
};

/* Applies the user's --set options, which come last so that they win. */
static bool apply_options(const struct rig *rig, struct module *module, struct error *error) {
    for (size_t i = 0; i < rig->options.set_count; i++) {
        char pair[PAIR_LIMIT];
        snprintf(pair, sizeof pair, "%s", rig->options.sets[i]);
        char *value = strchr(pair, '=');
        if (!value)
            return fail(error, "--set takes KEY=VALUE, not \"%s\"", pair);
        *value++ = '\0';
        if (!setting_apply(module, pair, value, error))
            return false;
    }
    return true;
}

static bool load(struct rig *rig, const char *name, const char *beside, struct error *error) {
    struct module module;
    if (!module_load(&module, name, beside, error))
        return false;
    for (size_t i = 0; i < rig->set_count; i++) {
        if (!setting_apply(&module, rig->sets[i].setting->key, rig->sets[i].value.text, error))
            return false;
    }
    if (!apply_options(rig, &module, error))
        return false;
    if (board_module(rig->board))
        return strcmp(module.name, rig->module.name) == 0 ||
               fail(error, "the module must be chosen before all traffic; %s is running",
                    rig->module.name);
    rig->module = module;
    rig->module_file.text[0] = '\0';
    return module_builtin(name, &(struct error){0}) ||
           path_beside(&rig->module_file, beside, name, error);
}

bool rig_open(struct rig *rig, const struct rig_options *options, struct error *error) {
    *rig = (struct rig){.options = *options, .module_chosen = options->module != NULL};
    rig->board = board_create(error);
    return rig->board && load(rig, options->module ? options->module : DEFAULT_MODULE, NULL, error);
}

void rig_close(struct rig *rig) {
    board_destroy(rig->board);
    free(rig->sets);
    *rig = (struct rig){0};
}

bool rig_choose_module(struct rig *rig, const char *name, const char *beside, struct error *error) {
    if (!rig->module_chosen)
        rig->module_chosen = load(rig, name, beside, error);
    return rig->module_chosen;
}

static bool remember(struct rig *rig, struct rig_set set, struct error *error) {
    size_t index = 0;
    while (index < rig->set_count && rig->sets[index].setting != set.setting)
        index++;
    struct rig_set *sets = array_grow(rig->sets, &rig->set_capacity, index + 1, sizeof *sets);
    if (!sets)
        return fail_memory(error);
    sets[index] = set;
    rig->sets = sets;
    rig->set_count = MAX(rig->set_count, index + 1);
    return true;
}

bool rig_set(struct rig *rig, const char *key, const char *value, struct error *error) {
    const struct setting *setting = setting_find(key, error);
    struct module module = rig->module;
    if (!setting || !setting_apply(&module, key, value, error))
        return false;
    for (size_t i = 0; i < rig->kept_set_count; i++) {
        if (rig->sets[i].setting == setting)
            return true;
    }
    if (!apply_options(rig, &module, error))
        return false;

    const struct rig_set set = {setting, setting_show(&module, setting)};
    if (board_module(rig->board))
        return strcmp(set.value.text, setting_show(&rig->module, setting).text) == 0 ||
               fail(error, "%s must be set before all traffic", setting->key);
    rig->module = module;
    return remember(rig, set, error);
}

void rig_keep_settings(struct rig *rig) { rig->kept_set_count = rig->set_count; }

bool rig_start(struct rig *rig, struct error *error) {
    return board_module(rig->board) || board_power_on(rig->board, &rig->module, error);
}

const char *rig_out_folder(const struct rig *rig) {
    return rig->options.out ? rig->options.out : "tftsim-out";
}

bool rig_fails_on(const struct rig *rig, const struct finding *finding) {
    const enum severity least =
        rig->options.fail_on == FAIL_ON_WARNING ? SEVERITY_WARNING : SEVERITY_ERROR;
    return rig->options.fail_on != FAIL_ON_NEVER && finding->severity >= least &&
           !rig->options.allowed[finding->rule];
}

bool rig_passed(const struct rig *rig) {
    const struct findings *log = board_findings(rig->board);
    for (size_t i = 0; i < log->count; i++) {
        if (rig_fails_on(rig, &log->items[i]))
            return false;
    }
    return true;
}
