/*
 * JSON input through cJSON, with what cJSON lacks: line numbers, limits, and errors that name the
 * cause. Keys match in any letter case. Safe to use from several threads.
 */
#ifndef SIM_SUPPORT_JSON_H
#define SIM_SUPPORT_JSON_H

#include "models/base/units.h"
#include "sim/support/source.h"

#include <cJSON.h>

enum { JSON_SIZE_LIMIT = 16 << 20, JSON_DEPTH_LIMIT = 64, JSON_VALUE_LIMIT = 1000000 };

/* Whether the source opens as JSON does. */
bool json_detect(const struct source *source);

/* Reads the rest of the source. Free the result with cJSON_Delete. */
cJSON *json_read(struct source *source, struct error *error);

uint64_t json_line(const cJSON *item);

/*
 * The errors of the calls below carry the item's line and no file: the caller adds that with
 * fail_within(error, file, 0).
 */
bool json_fail(const cJSON *item, struct error *error, const char *format, ...) PRINTF_LIKE(3, 4);

/* Gives the item's line to an error from parse.h. */
bool json_blame(const cJSON *item, struct error *error);

bool json_is_comment(const cJSON *member);

/* Checks for an object whose keys are all among `keys`, none twice. "comment" is always allowed. */
bool json_object(const cJSON *item, const char *const *keys, size_t count, struct error *error);

/* The member `key`, or NULL and an error. For an optional one use cJSON_GetObjectItem. */
const cJSON *json_require(const cJSON *object, const char *key, struct error *error);

/* Walks a list where one item may stand alone, without its [ ]. */
static inline const cJSON *json_first(const cJSON *list) {
    return cJSON_IsArray(list) ? list->child : list;
}

static inline const cJSON *json_next(const cJSON *list, const cJSON *item) {
    return item == list ? NULL : item->next;
}

/* These check type and range. Given NULL, for an absent member, they leave the value as it is. */
bool json_string(const cJSON *item, const char **value, struct error *error);
bool json_bool(const cJSON *item, bool *value, struct error *error);
bool json_integer(const cJSON *item, int32_t min, int32_t max, int32_t *value, struct error *error);
bool json_time(const cJSON *item, picos *time_ps, struct error *error);
bool json_color(const cJSON *item, uint32_t *color, struct error *error);
bool json_choice(const cJSON *item, const char *const *words, size_t count, size_t *index,
                 struct error *error);

/* A string, number or boolean as the text that --set would take. `spare` may hold the result. */
bool json_scalar_text(const cJSON *item, struct shown *spare, const char **text,
                      struct error *error);

/* Gives `take` each member of an object but "comment", as that text. The object may be NULL. */
typedef bool json_pair_taker(void *context, const char *key, const char *text, struct error *error);
bool json_each_pair(const cJSON *object, json_pair_taker *take, void *context, struct error *error);

#endif
