/* Reads a scenario's top level and its list of steps. */
#include "sim/scenario/script.h"

#include "sim/support/parse.h"

#include <stdlib.h>
#include <string.h>

const char *const step_names[STEP_KIND_COUNT] = {
    [STEP_TRACE] = "trace",   [STEP_DO] = "do",       [STEP_WAIT] = "wait",
    [STEP_PRESS] = "press",   [STEP_MOVE] = "move",   [STEP_RELEASE] = "release",
    [STEP_TAP] = "tap",       [STEP_SWIPE] = "swipe", [STEP_PINCH] = "pinch",
    [STEP_EXPECT] = "expect",
};

bool step_blame(const struct step *step, struct error *error) {
    return fail_at(error, error->file, error->line ? error->line : step->line, "step %zu: %s",
                   step->number, error->cause);
}

bool rule_read(const cJSON *item, enum rule *rule, struct error *error) {
    const char *name = NULL;
    return json_string(item, &name, error) &&
           (!name || parse_rule(name, rule, error) || json_blame(item, error));
}

bool kind_read(const cJSON *object, const char *const *names, size_t count, size_t *kind,
               struct error *error) {
    *kind = count;
    for (size_t i = 0; i < count; i++) {
        if (!cJSON_GetObjectItem(object, names[i]))
            continue;
        if (*kind != count)
            return json_fail(object, error, "\"%s\" and \"%s\" each need a step of their own",
                             names[*kind], names[i]);
        *kind = i;
    }
    return true;
}

static bool read_text(const cJSON *item, const char **text, struct error *error) {
    if (!json_string(item, text, error))
        return false;
    return !item || **text || json_fail(item, error, "\"%s\" is empty", item->string);
}

static bool read_action(const cJSON *item, struct step *step, struct error *error) {
    switch (step->kind) {
    case STEP_TRACE:
        return read_text(item, &step->text, error);
    case STEP_DO:
        return read_text(item, &step->text, error) &&
               (!strpbrk(step->text, "\r\n") ||
                json_fail(item, error, "\"do\" takes one line; put more in a \"trace\" file"));
    case STEP_WAIT:
        return json_time(item, &step->wait_ps, error);
    case STEP_EXPECT:
        return expectation_read(item, &step->expectation, error);
    default:
        return stroke_read(item, step->kind, &step->stroke, error);
    }
}

/* A step that is only a comment is left with STEP_KIND_COUNT. */
static bool read_step(const cJSON *item, struct step *step, struct error *error) {
    if (!cJSON_IsObject(item) || !item->child)
        return json_fail(item, error, "a step is an object such as {\"wait\": \"10ms\"}");
    size_t kind = 0;
    if (!kind_read(item, step_names, STEP_KIND_COUNT, &kind, error))
        return false;
    if (kind == STEP_KIND_COUNT && !json_is_comment(item->child))
        return fail_unknown(error, "step", item->child->string, step_names, STEP_KIND_COUNT) ||
               json_blame(item->child, error);
    if (!json_object(item, step_names, STEP_KIND_COUNT, error))
        return false;
    step->kind = (enum step_kind)kind;
    return kind == STEP_KIND_COUNT ||
           read_action(cJSON_GetObjectItem(item, step_names[kind]), step, error);
}

static bool read_steps(const cJSON *list, struct script *script, struct error *error) {
    if (!list)
        return false;
    if (!cJSON_IsArray(list))
        return json_fail(list, error, "\"steps\" must be a list, in [ and ]");
    script->steps = calloc((size_t)cJSON_GetArraySize(list) + 1, sizeof *script->steps);
    if (!script->steps)
        return fail_memory(error);

    size_t number = 0;
    for (const cJSON *item = list->child; item; item = item->next) {
        struct step *step = &script->steps[script->step_count++];
        *step = (struct step){.number = ++number, .line = json_line(item)};
        if (!read_step(item, step, error))
            return step_blame(step, error);
        if (step->kind == STEP_KIND_COUNT)
            script->step_count--;
    }
    return script->step_count > 0 || json_fail(list, error, "\"steps\" has no step in it");
}

static bool read_allowed(const cJSON *list, struct script *script, struct error *error) {
    for (const cJSON *item = json_first(list); item; item = json_next(list, item)) {
        enum rule rule = RULE_EXPECT_FAILED;
        if (!rule_read(item, &rule, error))
            return false;
        script->allowed[rule] = true;
    }
    return true;
}

static bool read_firmware(const cJSON *list, struct script *script, struct error *error) {
    if (!list)
        return true;
    script->firmware_line = json_line(list);
    script->firmware = calloc((size_t)cJSON_GetArraySize(list) + 2, sizeof *script->firmware);
    if (!script->firmware)
        return fail_memory(error);
    size_t count = 0;
    for (const cJSON *item = json_first(list); item; item = json_next(list, item)) {
        if (!json_string(item, &script->firmware[count++], error))
            return false;
    }
    return (script->firmware[0] && *script->firmware[0]) ||
           json_fail(list, error, "\"firmware\" must name a program, as in [\"./app\"]");
}

static bool read_timeout(const cJSON *item, struct script *script, struct error *error) {
    if (!item)
        return true;
    if (!script->firmware)
        return json_fail(item, error, "\"timeout\" is for a scenario with \"firmware\"");
    return json_time(item, &script->timeout_ps, error) &&
           (script->timeout_ps > 0 || json_fail(item, error, "\"timeout\" must be above zero"));
}

/* This comes first, because a later format may have keys that we would call unknown. */
static bool check_format(const cJSON *item, struct error *error) {
    int32_t format = SCENARIO_FORMAT;
    if (!json_integer(item, 1, INT32_MAX, &format, error))
        return false;
    return format == SCENARIO_FORMAT ||
           json_fail(item, error,
                     "this scenario has format %d, and needs a later tftsim: "
                     "this one reads format %d",
                     format, SCENARIO_FORMAT);
}

static bool read_document(const cJSON *root, struct script *script, struct error *error) {
    static const char *const keys[] = {"format", "name",     "module",  "set",
                                       "allow",  "firmware", "timeout", "steps"};
    if (!cJSON_IsObject(root))
        return json_fail(root, error, "a scenario is an object with a list of \"steps\"");
    if (!check_format(cJSON_GetObjectItem(root, "format"), error) ||
        !json_object(root, keys, COUNT_OF(keys), error))
        return false;

    script->module = cJSON_GetObjectItem(root, "module");
    script->settings = cJSON_GetObjectItem(root, "set");
    if (script->settings && !cJSON_IsObject(script->settings))
        return json_fail(script->settings, error,
                         "\"set\" must be an object such as {\"bus.width\": 8}");
    const char *module = NULL;
    return json_string(cJSON_GetObjectItem(root, "name"), &script->name, error) &&
           read_text(script->module, &module, error) &&
           read_allowed(cJSON_GetObjectItem(root, "allow"), script, error) &&
           read_firmware(cJSON_GetObjectItem(root, "firmware"), script, error) &&
           read_timeout(cJSON_GetObjectItem(root, "timeout"), script, error) &&
           read_steps(json_require(root, "steps", error), script, error);
}

bool script_read(struct script *script, struct source *source, struct error *error) {
    *script = (struct script){0};
    if (!json_detect(source))
        return fail_at(error, source->name, 1,
                       "a scenario is JSON, and begins with {; \"tftsim run\" plays other inputs");
    script->document = json_read(source, error);
    return (script->document && read_document(script->document, script, error)) ||
           fail_within(error, source->name, 0);
}

void script_free(struct script *script) {
    for (size_t i = 0; i < script->step_count; i++) {
        const struct step *step = &script->steps[i];
        if (step->kind == STEP_EXPECT && step->expectation.kind == EXPECT_SCREEN)
            free(step->expectation.screen.ignored);
    }
    free(script->steps);
    free(script->firmware);
    cJSON_Delete(script->document);
    *script = (struct script){0};
}
