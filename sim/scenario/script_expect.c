/* Reads the "expect" step. */
#include "sim/scenario/script.h"

#include "sim/support/parse.h"
#include "sim/support/path.h"

#include <stdlib.h>

/* The keys that name a kind, in the order of its enum, then those that go with some kinds. */
static const char *const keys[] = {"pixel",      "screen", "pin",   "finding",
                                   "no-finding", "within", "color", "tolerance",
                                   "region",     "ignore", "level", "severity"};

static const struct {
    const char *key;
    bool goes_with[EXPECTATION_KIND_COUNT];
} details[] = {
    {"color", {[EXPECT_PIXEL] = true}},
    {"tolerance", {[EXPECT_PIXEL] = true, [EXPECT_SCREEN] = true}},
    {"region", {[EXPECT_SCREEN] = true}},
    {"ignore", {[EXPECT_SCREEN] = true}},
    {"level", {[EXPECT_PIN] = true}},
    {"severity", {[EXPECT_FINDING] = true, [EXPECT_NO_FINDING] = true}},
};

static bool read_pixel(const cJSON *object, const cJSON *subject, struct expectation *expectation,
                       struct error *error) {
    const cJSON *color = json_require(object, "color", error);
    return color && json_color(color, &expectation->pixel.color, error) &&
           point_read(subject, &expectation->pixel.at, error);
}

static bool read_ignored(const cJSON *list, struct expectation *expectation, struct error *error) {
    if (!list)
        return true;
    if (!cJSON_IsArray(list) || (list->child && !cJSON_IsArray(list->child)))
        return json_fail(list, error, "\"ignore\" is a list of regions, as in [[0, 0, 80, 20]]");
    const size_t count = (size_t)cJSON_GetArraySize(list);
    if (count > IGNORED_REGION_LIMIT)
        return json_fail(list, error, "\"ignore\" has more than %d regions", IGNORED_REGION_LIMIT);
    struct region *regions = calloc(count + 1, sizeof *regions);
    if (!regions)
        return fail_memory(error);
    expectation->screen.ignored = regions;
    for (const cJSON *item = list->child; item; item = item->next) {
        if (!region_read(item, &regions[expectation->screen.ignored_count++], error))
            return false;
    }
    return true;
}

static bool read_screen(const cJSON *object, const cJSON *subject, struct expectation *expectation,
                        struct error *error) {
    if (!json_string(subject, &expectation->screen.golden, error))
        return false;
    /* --update writes to this name, so it must not be that of a source file or a script. */
    if (!path_has_extension(expectation->screen.golden, ".png"))
        return json_fail(subject, error, "a golden image's name must end in .png, unlike \"%s\"",
                         expectation->screen.golden);
    return region_read(cJSON_GetObjectItem(object, "region"), &expectation->screen.region, error) &&
           read_ignored(cJSON_GetObjectItem(object, "ignore"), expectation, error);
}

static bool read_pin(const cJSON *object, const cJSON *subject, struct expectation *expectation,
                     struct error *error) {
    const char *name = NULL;
    if (!json_string(subject, &name, error))
        return false;
    if (!parse_pin(name, &expectation->pin.pin, error))
        return json_blame(subject, error);
    if (pin_is_bus_line(expectation->pin.pin))
        return json_fail(subject, error, "%s is a bus line, which has no level between transfers",
                         pin_names[expectation->pin.pin]);

    const cJSON *item = json_require(object, "level", error);
    int32_t level = 0;
    if (!item || !json_integer(item, 0, 1, &level, error))
        return false;
    expectation->pin.high = level == 1;
    return true;
}

static bool read_finding(const cJSON *object, const cJSON *subject, struct expectation *expectation,
                         struct error *error) {
    const char *const names[] = {severity_name(SEVERITY_NOTE), severity_name(SEVERITY_WARNING),
                                 severity_name(SEVERITY_ERROR)};
    const cJSON *item = cJSON_GetObjectItem(object, "severity");
    size_t severity = 0;
    if (!json_choice(item, names, COUNT_OF(names), &severity, error))
        return false;
    expectation->finding.severity = item ? (int32_t)severity : NOT_STATED;
    return rule_read(subject, &expectation->finding.rule, error);
}

static bool read_kind(const cJSON *object, size_t *kind, struct error *error) {
    if (!json_object(object, keys, COUNT_OF(keys), error) ||
        !kind_read(object, keys, EXPECTATION_KIND_COUNT, kind, error))
        return false;
    if (*kind == EXPECTATION_KIND_COUNT) {
        json_fail(object, error,
                  "\"expect\" needs \"pixel\", \"screen\", \"pin\", \"finding\" or \"no-finding\"");
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(details); i++) {
        const cJSON *item = cJSON_GetObjectItem(object, details[i].key);
        if (item && !details[i].goes_with[*kind])
            return json_fail(item, error, "\"%s\" does not go with \"%s\"", details[i].key,
                             keys[*kind]);
    }
    return true;
}

bool expectation_read(const cJSON *item, struct expectation *expectation, struct error *error) {
    static bool (*const readers[EXPECTATION_KIND_COUNT])(const cJSON *, const cJSON *,
                                                         struct expectation *, struct error *) = {
        [EXPECT_PIXEL] = read_pixel,
        [EXPECT_SCREEN] = read_screen,
        [EXPECT_PIN] = read_pin,
        [EXPECT_FINDING] = read_finding,
        [EXPECT_NO_FINDING] = read_finding,
    };
    size_t kind = 0;
    if (!read_kind(item, &kind, error))
        return false;
    expectation->kind = (enum expectation_kind)kind;
    return json_time(cJSON_GetObjectItem(item, "within"), &expectation->within_ps, error) &&
           json_integer(cJSON_GetObjectItem(item, "tolerance"), 0, UINT8_MAX,
                        &expectation->tolerance, error) &&
           readers[kind](item, cJSON_GetObjectItem(item, keys[kind]), expectation, error);
}
