/* Module files. */
#include "sim/board/module.h"

#include "models/base/color.h"
#include "sim/board/settings.h"
#include "sim/support/json.h"
#include "sim/support/parse.h"
#include "sim/support/path.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MODULE_FORMAT = 1, BUILTIN_LIMIT = 64 };

#define MEMBER cJSON_GetObjectItem

static bool read_text(const cJSON *item, char *field, size_t size, struct error *error) {
    const char *text = NULL;
    if (!json_string(item, &text, error))
        return false;
    if (text && strlen(text) >= size)
        return json_fail(item, error, "\"%s\" may have at most %zu bytes", item->string, size - 1);
    if (text)
        memcpy(field, text, strlen(text) + 1);
    return true;
}

/* "section" cites the module's datasheet; "second_hand" names another source. */
static bool read_source(const cJSON *item, const char *datasheet, char *source, size_t size,
                        bool *second_hand, struct error *error) {
    char section[48] = "";
    if (!read_text(MEMBER(item, "section"), section, sizeof section, error))
        return false;
    snprintf(source, size, "%s%s%s", datasheet, section[0] ? " section " : "", section);
    *second_hand = MEMBER(item, "second_hand") != NULL;
    return read_text(MEMBER(item, "second_hand"), source, size, error);
}

static bool read_bound(const cJSON *item, enum unit unit, double *value, struct error *error) {
    struct shown spare;
    const char *text = "";
    if (!item || cJSON_IsNull(item))
        return true;
    if (!json_scalar_text(item, &spare, &text, error) || !parse_quantity(text, unit, value, error))
        return json_blame(item, error);
    const bool counted = unit == UNIT_CLOCKS || unit == UNIT_LINES;
    const double most = counted ? VIDEO_COUNT_LIMIT : unit == UNIT_PERCENT ? 100 : 1e12;
    if (*value < 0 || *value > most || (counted && *value != floor(*value)))
        return json_fail(item, error, "\"%s\" must be %sfrom 0 to %s", item->string,
                         counted ? "a whole number " : "", show(most, unit).text);
    return true;
}

static bool read_limit(const cJSON *item, enum unit unit, const char *datasheet,
                       struct panel_limit *limit, struct error *error) {
    static const char *const keys[] = {
        "min", "typ", "max", "warn_above", "fixed_in_sync_mode", "section", "second_hand"};
    if (!json_object(item, keys, COUNT_OF(keys), error) ||
        !read_bound(MEMBER(item, "min"), unit, &limit->min, error) ||
        !read_bound(MEMBER(item, "typ"), unit, &limit->typical, error) ||
        !read_bound(MEMBER(item, "max"), unit, &limit->max, error) ||
        !read_bound(MEMBER(item, "warn_above"), unit, &limit->warn_above, error) ||
        !json_bool(MEMBER(item, "fixed_in_sync_mode"), &limit->fixed_in_sync_mode, error) ||
        !read_source(item, datasheet, limit->source, sizeof limit->source, &limit->second_hand,
                     error))
        return false;
    if (limit->min > limit->max)
        return json_fail(item, error, "\"%s\" has its min above its max", item->string);
    if (limit->fixed_in_sync_mode && isnan(limit->typical))
        return json_fail(item, error, "\"fixed_in_sync_mode\" needs a \"typ\"");
    /* Someone who narrows a range need not think of its typical value. */
    if (!isnan(limit->typical))
        limit->typical = fmin(fmax(limit->typical, limit->min), limit->max);
    return true;
}

static bool read_limits(const cJSON *item, struct panel_spec *panel, struct error *error) {
    const char *keys[FIGURE_COUNT];
    for (size_t i = 0; i < FIGURE_COUNT; i++) {
        keys[i] = panel_figures[i].key;
        panel->limits[i] = (struct panel_limit){NOT_GIVEN, NOT_GIVEN, NOT_GIVEN, NOT_GIVEN};
    }
    if (item && !json_object(item, keys, FIGURE_COUNT, error))
        return false;
    for (size_t i = 0; i < FIGURE_COUNT; i++) {
        const cJSON *limit = MEMBER(item, keys[i]);
        if (limit &&
            !read_limit(limit, panel_figures[i].unit, panel->datasheet, &panel->limits[i], error))
            return false;
    }
    return true;
}

static bool read_polarity(const cJSON *item, struct panel_spec *panel, struct error *error) {
    static const char *const keys[] = {"hsync", "vsync", "de", "sample", "section", "second_hand"};
    size_t hsync = 0, vsync = 0, de = 0, sample = 0;
    if (!item)
        return true;
    if (!json_object(item, keys, COUNT_OF(keys), error) ||
        !json_choice(MEMBER(item, "hsync"), polarity_names, COUNT_OF(polarity_names), &hsync,
                     error) ||
        !json_choice(MEMBER(item, "vsync"), polarity_names, COUNT_OF(polarity_names), &vsync,
                     error) ||
        !json_choice(MEMBER(item, "de"), polarity_names, COUNT_OF(polarity_names), &de, error) ||
        !json_choice(MEMBER(item, "sample"), clock_edge_names, COUNT_OF(clock_edge_names), &sample,
                     error))
        return false;
    panel->polarity = (struct video_polarity){(enum polarity)hsync, (enum polarity)vsync,
                                              (enum polarity)de, (enum clock_edge)sample};
    return read_source(item, panel->datasheet, panel->polarity_source,
                       sizeof panel->polarity_source, &panel->polarity_second_hand, error);
}

static bool read_panel(const cJSON *item, struct panel_spec *panel, struct error *error) {
    static const char *const keys[] = {
        "width", "height", "idle", "standby", "back_porch_includes_sync", "polarity", "limits"};
    panel->idle_color = COLOR_WHITE;
    if (!item || !json_object(item, keys, COUNT_OF(keys), error) ||
        !json_require(item, "width", error) || !json_require(item, "height", error) ||
        !json_integer(MEMBER(item, "width"), 1, IMAGE_SIDE_LIMIT, &panel->width, error) ||
        !json_integer(MEMBER(item, "height"), 1, IMAGE_SIDE_LIMIT, &panel->height, error) ||
        !json_color(MEMBER(item, "idle"), &panel->idle_color, error))
        return false;
    panel->standby_color = panel->idle_color;
    return json_color(MEMBER(item, "standby"), &panel->standby_color, error) &&
           json_bool(MEMBER(item, "back_porch_includes_sync"), &panel->back_porch_includes_sync,
                     error) &&
           read_polarity(MEMBER(item, "polarity"), panel, error) &&
           read_limits(MEMBER(item, "limits"), panel, error);
}

static bool apply_setting(void *module, const char *key, const char *value, struct error *error) {
    return setting_apply(module, key, value, error);
}

static bool read_settings(const cJSON *item, struct module *module, struct error *error) {
    if (item && !cJSON_IsObject(item))
        return json_fail(item, error, "\"set\" must be an object, in { }");
    return json_each_pair(item, apply_setting, module, error);
}

static bool read_root(const cJSON *root, struct module *module, struct error *error) {
    static const char *const keys[] = {"format",    "name", "description",
                                       "datasheet", "set",  "panel"};
    int32_t format = MODULE_FORMAT;
    if (!json_integer(MEMBER(root, "format"), 1, INT32_MAX, &format, error))
        return false;
    if (format > MODULE_FORMAT)
        return json_fail(MEMBER(root, "format"), error, "this format needs a later tftsim");
    if (!json_object(root, keys, COUNT_OF(keys), error) || !json_require(root, "name", error) ||
        !read_text(MEMBER(root, "name"), module->name, sizeof module->name, error))
        return false;

    struct panel_spec *panel = &module->panel;
    snprintf(panel->datasheet, sizeof panel->datasheet, "%s", module->name);
    return read_text(MEMBER(root, "description"), module->description, sizeof module->description,
                     error) &&
           read_text(MEMBER(root, "datasheet"), panel->datasheet, sizeof panel->datasheet, error) &&
           read_settings(MEMBER(root, "set"), module, error) &&
           read_panel(json_require(root, "panel", error), panel, error);
}

bool module_read(struct module *module, struct source *source, struct error *error) {
    struct module read = {0};
    settings_reset(&read);
    cJSON *root = json_read(source, error);
    const bool done = root && read_root(root, &read, error);
    cJSON_Delete(root);
    if (done)
        *module = read;
    return done || fail_within(error, source->name, 0);
}

const struct builtin_module *module_builtin(const char *name, struct error *error) {
    const char *names[BUILTIN_LIMIT] = {0};
    const size_t count = MIN(builtin_module_count, BUILTIN_LIMIT);
    for (size_t i = 0; i < count; i++)
        names[i] = builtin_modules[i].name;
    size_t index = 0;
    return parse_choice(name, "module", names, count, &index, error) ? &builtin_modules[index]
                                                                     : NULL;
}

static struct source *open_module(const char *name, const char *beside, struct error *error) {
    const struct builtin_module *builtin = module_builtin(name, error);
    if (builtin)
        return source_from_memory(builtin->name, builtin->json, strlen(builtin->json), error);
    struct path path;
    if (!path_beside(&path, beside, name, error))
        return NULL;
    /* A bare word that names no file is a slip for a built-in module, as `error` already says. */
    if (!strpbrk(name, "./") && access(path.text, F_OK) != 0)
        return NULL;
    return source_open_named(path.text, error);
}

bool module_load(struct module *module, const char *name, const char *beside, struct error *error) {
    struct source *source = open_module(name, beside, error);
    const bool done = source && module_read(module, source, error);
    source_close(source);
    return done;
}
