#include "tools/shell/complete.h"

#include "sim/board/settings.h"
#include "sim/support/parse.h"
#include "tools/shell/shell.h"

#include <readline/readline.h>
#include <string.h>
#include <strings.h>

/* Gives each word in turn, "" for a gap in its list, and NULL at the end. */
typedef const char *vocabulary(size_t index);

static const char *keywords(size_t index) {
    return shell_keyword_at(index) ? shell_keyword_at(index)->keyword : NULL;
}

static const char *command_names(size_t index) {
    if (index > UINT8_MAX)
        return NULL;
    const char *name = board_command_name((uint8_t)index);
    return name ? name : "";
}

static const char *pins_that(bool (*suit)(enum pin), size_t index) {
    if (index >= PIN_COUNT)
        return NULL;
    return suit((enum pin)index) ? pin_names[index] : "";
}

static const char *host_pins(size_t index) { return pins_that(pin_is_host_driven, index); }
static const char *module_pins(size_t index) { return pins_that(pin_is_module_driven, index); }
static const char *rule_names(size_t index) {
    return index < RULE_COUNT ? rules[index].name : NULL;
}
static const char *modules(size_t index) {
    return index < builtin_module_count ? builtin_modules[index].name : NULL;
}
static const char *settings(size_t index) {
    return setting_at(index) ? setting_at(index)->key : NULL;
}
static const char *gestures(size_t index) {
    return index < GESTURE_COUNT ? gesture_names[index] : NULL;
}
static const char *kinds(size_t index) {
    return index < BREAK_KIND_COUNT ? breakpoint_kind_names[index] : NULL;
}
static const char *chips(size_t index) {
    return (const char *[]){"display", "touch", NULL}[MIN(index, 2)];
}

static const struct context {
    const char *before[2]; /* the words in front of the cursor */
    vocabulary *offers[3];
    bool files; /* where nothing else fits */
    int after;  /* in place of a space */
} contexts[] = {
    {{NULL}, {keywords}},
    {{"cmd"}, {command_names}},
    {{"pin"}, {host_pins}},
    {{"until"}, {module_pins}},
    {{"gesture"}, {gestures}},
    {{"set"}, {settings}, .after = '='},
    {{"module"}, {modules}, .files = true},
    {{"include"}, .files = true},
    {{"image"}, .files = true},
    {{"load"}, .files = true},
    {{"save"}, .files = true},
    {{"break"}, {kinds}},
    {{"break", "cmd"}, {command_names}},
    {{"break", "rule"}, {rule_names}},
    {{"registers"}, {chips, command_names}},
    {{"registers", "display"}, {command_names}},
    {{"help"}, {keywords, command_names, rule_names}},
};

/* Readline's generator takes no argument of ours. */
static const struct context *current;

static bool applies(const struct context *context, const char *line) {
    struct words words = {.at = line};
    for (size_t i = 0; i < COUNT_OF(context->before) && context->before[i]; i++) {
        const char *word = words_next(&words);
        const struct shell_command *own = i == 0 ? shell_command_find(word) : NULL;
        if (strcasecmp(own ? own->help.keyword : word, context->before[i]) != 0)
            return false;
    }
    return !*words.at || strspn(words.at, " \t,\"") == strlen(words.at);
}

static char *generate(const char *text, int calls) {
    static size_t list, index;
    if (calls == 0)
        list = index = 0;
    for (; list < COUNT_OF(current->offers) && current->offers[list]; list++, index = 0)
        for (const char *word; (word = current->offers[list](index++));)
            if (*word && starts_with(word, text))
                return strdup(word);
    return NULL;
}

char **complete(const char *text, int start, int end) {
    (void)end;
    char line[256];
    snprintf(line, sizeof line, "%.*s", start, rl_line_buffer);
    rl_attempted_completion_over = 1;
    for (const struct context *each = contexts; each < contexts + COUNT_OF(contexts); each++) {
        if (!applies(each, line))
            continue;
        current = each;
        rl_attempted_completion_over = !each->files;
        if (each->after)
            rl_completion_append_character = each->after;
        return rl_completion_matches(text, generate);
    }
    return NULL;
}
