#include "sim/report/preamble.h"

#include "sim/board/settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const struct preamble_style trace_preamble = {
    .statement = "", .remark = "# ", .end = "", .quote = "\""};

bool preamble_can_name(const char *path) {
    for (const char *at = path; *at; at++) {
        if (iscntrl((unsigned char)*at) || *at == '"')
            return false;
    }
    return !strstr(path, "$end");
}

/* Fills `plain` with the module as its name or its file gives it. */
static bool write_module(FILE *out, const struct rig *rig, const struct preamble_style *style,
                         struct module *plain) {
    struct error ignored;
    if (!*rig->module_file.text) {
        fprintf(out, "%smodule %s%s\n", style->statement, rig->module.name, style->end);
        return module_load(plain, rig->module.name, NULL, &ignored);
    }
    char *path = realpath(rig->module_file.text, NULL);
    const bool named = path && preamble_can_name(path) && module_load(plain, path, NULL, &ignored);
    if (named)
        fprintf(out, "%smodule %s%s%s%s\n", style->statement, style->quote, path, style->quote,
                style->end);
    else
        fprintf(out, "%sThe module came from a file: give it again with --module FILE%s\n",
                style->remark, style->end);
    free(path);
    return named;
}

void preamble_write(FILE *out, const struct rig *rig, const struct preamble_style *style) {
    static const char of_the_input[] = "capture.";
    struct module plain;
    const bool known = write_module(out, rig, style, &plain);
    for (size_t i = 0; setting_at(i); i++) {
        const struct setting *setting = setting_at(i);
        const struct shown value = setting_show(&rig->module, setting);
        if (strncmp(setting->key, of_the_input, strlen(of_the_input)) != 0 &&
            (!known || strcmp(value.text, setting_show(&plain, setting).text) != 0))
            fprintf(out, "%sset %s=%s%s\n", style->statement, setting->key, value.text, style->end);
    }
}
