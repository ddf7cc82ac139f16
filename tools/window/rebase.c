#include "tools/window/rebase.h"

#include "sim/board/module.h"
#include "sim/input/trace/words.h"

const char *rebase_file(const char *text, const char *from, const char *to, struct path *spare) {
    struct path target;
    struct error ignored;
    const bool moved =
        path_beside(&target, from, text, &ignored) && path_from(spare, to, target.text, &ignored);
    return moved ? spare->text : text;
}

static const char *rebase_module(const char *text, const char *from, const char *to,
                                 struct path *spare) {
    struct error ignored;
    return module_builtin(text, &ignored) ? text : rebase_file(text, from, to, spare);
}

const char *rebase_statement(const char *text, const char *from, const char *to,
                             struct path *spare) {
    static const struct {
        const char *keyword;
        rebaser *rebase;
    } forms[] = {{"include", rebase_file}, {"image", rebase_file}, {"module", rebase_module}};

    struct words words = {.at = text};
    struct error ignored;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (!words_take(&words, forms[i].keyword))
            continue;
        struct path room;
        const char *name = words_name(&words, "the name", &ignored);
        const char *moved = name ? forms[i].rebase(name, from, to, &room) : name;
        const bool changed =
            moved != name && path_format(spare, &ignored, "%s \"%s\"%s%s", forms[i].keyword, moved,
                                         *words.at == '#' ? " " : "", words.at);
        return changed ? spare->text : text;
    }
    return text;
}
