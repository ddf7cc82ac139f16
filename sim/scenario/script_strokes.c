/* Reads the steps that move fingers, and places on the screen. */
#include "sim/scenario/script.h"

enum { KEY_LIMIT = 5 };

/* The keys of a step, those that it cannot do without first, and what the others default to. */
static const struct form {
    const char *keys[KEY_LIMIT];
    size_t required;
    struct stroke defaults;
} forms[STEP_KIND_COUNT] = {
    [STEP_PRESS] = {{"x", "y", "id"}, 2},
    [STEP_MOVE] = {{"x", "y", "id", "over"}, 0, {.to = {NOT_STATED, NOT_STATED}}},
    [STEP_RELEASE] = {{"id"}},
    [STEP_TAP] = {{"x", "y", "id", "hold"}, 2, {.id = NOT_STATED, .hold_ps = MILLISECONDS(60)}},
    [STEP_SWIPE] = {{"from", "to", "id", "over", "hold"},
                    2,
                    {.id = NOT_STATED, .over_ps = MILLISECONDS(200)}},
    [STEP_PINCH] = {{"from", "to", "at", "over", "hold"},
                    2,
                    {.to = {NOT_STATED, NOT_STATED}, .over_ps = MILLISECONDS(300)}},
};

static bool read_pixels(const cJSON *item, int32_t *value, struct error *error) {
    return json_integer(item, 0, IMAGE_SIDE_LIMIT, value, error);
}

static bool read_pixel_list(const cJSON *list, const char *shape, int32_t *const *values, int count,
                            struct error *error) {
    if (!list)
        return true;
    if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) != count)
        return json_fail(list, error, "%s", shape);
    for (int i = 0; i < count; i++) {
        if (!read_pixels(cJSON_GetArrayItem(list, i), values[i], error))
            return false;
    }
    return true;
}

bool point_read(const cJSON *item, struct point *point, struct error *error) {
    int32_t *const values[] = {&point->x, &point->y};
    return read_pixel_list(item, "a point is written [x, y]", values, COUNT_OF(values), error);
}

bool region_read(const cJSON *item, struct region *region, struct error *error) {
    int32_t *const values[] = {&region->x, &region->y, &region->width, &region->height};
    if (!read_pixel_list(item, "a region is written [x, y, width, height]", values,
                         COUNT_OF(values), error))
        return false;
    return !item || (region->width > 0 && region->height > 0) ||
           json_fail(item, error, "a region's width and height must be above zero");
}

static bool check_keys(const cJSON *item, const struct form *form, struct error *error) {
    size_t count = 0;
    while (count < KEY_LIMIT && form->keys[count])
        count++;
    if (!json_object(item, form->keys, count, error))
        return false;
    for (size_t i = 0; i < form->required; i++) {
        if (!json_require(item, form->keys[i], error))
            return false;
    }
    return true;
}

static bool read_places(const cJSON *item, enum step_kind kind, struct stroke *stroke,
                        struct error *error) {
    const cJSON *from = cJSON_GetObjectItem(item, "from"), *to = cJSON_GetObjectItem(item, "to");
    if (kind == STEP_SWIPE)
        return point_read(from, &stroke->from, error) && point_read(to, &stroke->to, error);
    if (kind == STEP_PINCH)
        return point_read(cJSON_GetObjectItem(item, "at"), &stroke->to, error) &&
               read_pixels(from, &stroke->from_gap, error) &&
               read_pixels(to, &stroke->to_gap, error);

    const cJSON *x = cJSON_GetObjectItem(item, "x"), *y = cJSON_GetObjectItem(item, "y");
    if (kind == STEP_MOVE && !x && !y)
        return json_fail(item, error, "\"move\" needs \"x\", \"y\" or both");
    return read_pixels(x, &stroke->to.x, error) && read_pixels(y, &stroke->to.y, error);
}

bool stroke_read(const cJSON *item, enum step_kind kind, struct stroke *stroke,
                 struct error *error) {
    *stroke = forms[kind].defaults;
    return check_keys(item, &forms[kind], error) && read_places(item, kind, stroke, error) &&
           json_integer(cJSON_GetObjectItem(item, "id"), 0, FINGER_LIMIT - 1, &stroke->id, error) &&
           json_time(cJSON_GetObjectItem(item, "over"), &stroke->over_ps, error) &&
           json_time(cJSON_GetObjectItem(item, "hold"), &stroke->hold_ps, error);
}
