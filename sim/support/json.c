#include "sim/support/json.h"

#include "sim/support/parse.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SPACE " \t\n\r"

struct cursor {
    const char *at;
    int line;
};

/* Of the comment or the space at `at`, or 0. */
static size_t filler_length(const char *at) {
    const char *end = strncmp(at, "/*", 2) == 0 ? strstr(at, "*/") : NULL;
    if (end)
        return (size_t)(end + 2 - at);
    return strncmp(at, "//", 2) == 0 ? strcspn(at, "\r\n") : space_length(at);
}

bool json_detect(const struct source *source) {
    const char *at = source->at;
    /* JSON has no comments, but the error should be able to say so. */
    while (filler_length(at) > 0)
        at += filler_length(at);
    return *at == '{' || *at == '[';
}

static void advance(struct cursor *cursor, size_t count) {
    for (; count > 0; count--)
        cursor->line += *cursor->at++ == '\n';
}

/* Of the string, bare word or single character at `at`. */
static size_t token_length(const char *at) {
    if (*at != '"')
        return MAX(strcspn(at, SPACE "{}[],:\""), 1);
    size_t length = 1;
    while (at[length] && at[length] != '"' && at[length] != '\n')
        length += at[length] == '\\' && at[length + 1] ? 2 : 1;
    return length + (at[length] == '"');
}

/* What cJSON would take silently, or at a great cost in memory or stack. */
static bool check_limits(const char *text, struct error *error) {
    int32_t depth = 0, values = 0;
    for (struct cursor cursor = {text, 1}; *cursor.at;) {
        const char *token = cursor.at;
        const size_t length = token_length(token);
        const uint64_t line = (uint64_t)cursor.line;
        depth += (*token == '{' || *token == '[') - (*token == '}' || *token == ']');
        values += *token == ',' || *token == '{' || *token == '[';
        if (depth > JSON_DEPTH_LIMIT)
            return fail_at(error, NULL, line, "nesting is past the limit of %d levels",
                           JSON_DEPTH_LIMIT);
        if (values > JSON_VALUE_LIMIT)
            return fail_at(error, NULL, line, "more values than the limit of %d", JSON_VALUE_LIMIT);
        if (*token == '"' && (length < 2 || token[length - 1] != '"'))
            return fail_at(error, NULL, line, "not valid JSON: a string has no closing quote");
        for (size_t i = 0; *token == '"' && i < length; i += token[i] == '\\' ? 2 : 1) {
            if (strncmp(token + i, "\\u0000", 6) == 0)
                return fail_at(error, NULL, line, "a string may not hold \\u0000");
        }
        advance(&cursor, length);
    }
    return true;
}

/* cJSON only says where it stopped, and is one character late at a key that is no string. */
static bool explain_syntax(const char *text, const char *stop, struct error *error) {
    struct cursor cursor = {text, 1}, last = cursor, before = cursor;
    while (*cursor.at && cursor.at <= stop) {
        if (!strchr(SPACE, *cursor.at)) {
            before = last;
            last = cursor;
        }
        advance(&cursor, token_length(cursor.at));
    }
    const char *cause = NULL;
    if (*before.at == ',' && strchr("]}", *last.at)) {
        last = before;
        cause = "nothing follows the last comma";
    } else if (strchr("/#", *last.at)) {
        cause = "JSON has no comments; use a \"comment\" key";
    } else if (*last.at == '\'' || strncmp(last.at, "\xE2\x80", 2) == 0) {
        cause = "strings need plain double quotes";
    } else if (!stop[strspn(stop, SPACE)]) {
        cause = "the text ends too soon; a bracket is not closed";
    } else if (*stop == '\\') {
        cause = "a backslash in a string must be doubled";
    } else if (strchr("\"{[", *last.at) && last.at != text && !strchr(",:[{", *before.at)) {
        cause = "a comma or a colon is missing";
    }
    if (cause)
        return fail_at(error, NULL, (uint64_t)last.line, "not valid JSON: %s", cause);
    return fail_at(error, NULL, (uint64_t)last.line, "not valid JSON: unexpected %.*s",
                   (int)MIN(token_length(last.at), 40), last.at);
}

/* Walks the tree and the text together. The line goes in valueint, which nothing else reads. */
static void number_lines(cJSON *item, struct cursor *cursor) {
    for (; item; item = item->next) {
        for (int32_t tokens = item->string ? 2 : 1; tokens > 0; tokens--) {
            while (*cursor->at && ((uint8_t)*cursor->at <= ' ' || strchr(",:]}", *cursor->at)))
                advance(cursor, 1);
            if (tokens == 2 || !item->string)
                item->valueint = cursor->line;
            advance(cursor, *cursor->at ? token_length(cursor->at) : 0);
        }
        number_lines(item->child, cursor);
    }
}

static cJSON *parse_text(const char *text, struct error *error) {
    /* cJSON keeps its last error in a global. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    const char *stop = text;
    pthread_mutex_lock(&lock);
    cJSON *root = cJSON_ParseWithOpts(text, &stop, true);
    pthread_mutex_unlock(&lock);
    if (root)
        number_lines(root, &(struct cursor){text, 1});
    else
        explain_syntax(text, stop, error);
    return root;
}

cJSON *json_read(struct source *source, struct error *error) {
    char *text = source_text(source, JSON_SIZE_LIMIT, error);
    cJSON *root = text && check_limits(text, error) ? parse_text(text, error) : NULL;
    free(text);
    if (!root)
        fail_within(error, source->name, 0);
    return root;
}

uint64_t json_line(const cJSON *item) { return item ? (uint64_t)item->valueint : 0; }

bool json_fail(const cJSON *item, struct error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fail_with(error, NULL, json_line(item), format, arguments);
    va_end(arguments);
    return false;
}

bool json_blame(const cJSON *item, struct error *error) {
    if (!error->file[0])
        error->line = json_line(item);
    return false;
}

static bool must_be(const cJSON *item, const char *what, struct error *error) {
    if (item->string)
        return json_fail(item, error, "\"%.64s\" must be %s", item->string, what);
    return json_fail(item, error, "expected %s", what);
}

bool json_is_comment(const cJSON *member) { return strcasecmp(member->string, "comment") == 0; }

bool json_object(const cJSON *item, const char *const *keys, size_t count, struct error *error) {
    if (!cJSON_IsObject(item))
        return !item ? fail(error, "expected an object")
                     : must_be(item, "an object, in { }", error);
    for (const cJSON *member = item->child; member; member = member->next) {
        if (json_is_comment(member))
            continue;
        size_t index = 0;
        while (index < count && strcasecmp(member->string, keys[index]) != 0)
            index++;
        if (index == count) {
            fail_unknown(error, "key", member->string, keys, count);
            return json_blame(member, error);
        }
        if (cJSON_GetObjectItem(item, member->string) != member)
            return json_fail(member, error, "\"%s\" is given twice", member->string);
    }
    return true;
}

const cJSON *json_require(const cJSON *object, const char *key, struct error *error) {
    const cJSON *member = cJSON_GetObjectItem(object, key);
    if (!member)
        json_fail(object, error, "\"%s\" is missing", key);
    return member;
}

bool json_string(const cJSON *item, const char **value, struct error *error) {
    if (item && !cJSON_IsString(item))
        return must_be(item, "a string", error);
    *value = item ? item->valuestring : *value;
    return true;
}

bool json_bool(const cJSON *item, bool *value, struct error *error) {
    if (item && !cJSON_IsBool(item))
        return must_be(item, "true or false", error);
    *value = item ? cJSON_IsTrue(item) != 0 : *value;
    return true;
}

bool json_integer(const cJSON *item, int32_t min, int32_t max, int32_t *value,
                  struct error *error) {
    if (!item)
        return true;
    double number = cJSON_GetNumberValue(item);
    if (cJSON_IsString(item) && !parse_quantity(item->valuestring, UNIT_NONE, &number, error))
        number = NOT_GIVEN;
    if (number >= min && number <= max && number == floor(number)) {
        *value = (int32_t)number;
        return true;
    }
    char what[64];
    snprintf(what, sizeof what, "a whole number from %" PRId32 " to %" PRId32, min, max);
    return must_be(item, what, error);
}

bool json_scalar_text(const cJSON *item, struct shown *spare, const char **text,
                      struct error *error) {
    if (cJSON_IsNumber(item)) {
        snprintf(spare->text, sizeof spare->text, "%.15g", item->valuedouble);
        /* The host program's locale may have a decimal comma. */
        for (char *at = spare->text; (at = strchr(at, ','));)
            *at = '.';
        *text = spare->text;
    } else if (cJSON_IsBool(item)) {
        *text = cJSON_IsTrue(item) ? "true" : "false";
    } else if (cJSON_IsString(item)) {
        *text = item->valuestring;
    } else if (item) {
        return must_be(item, "a string, a number, true or false", error);
    }
    return true;
}

bool json_each_pair(const cJSON *object, json_pair_taker *take, void *context,
                    struct error *error) {
    for (const cJSON *member = object ? object->child : NULL; member; member = member->next) {
        struct shown spare;
        const char *text = "";
        if (json_is_comment(member))
            continue;
        if (!json_scalar_text(member, &spare, &text, error) ||
            !take(context, member->string, text, error))
            return json_blame(member, error);
    }
    return true;
}

bool json_time(const cJSON *item, picos *time_ps, struct error *error) {
    struct shown spare;
    const char *text = "";
    return !item || (json_scalar_text(item, &spare, &text, error) &&
                     (parse_time(text, time_ps, error) || json_blame(item, error)));
}

bool json_color(const cJSON *item, uint32_t *color, struct error *error) {
    const char *text = "";
    return !item || (json_string(item, &text, error) &&
                     (parse_color(text, color, error) || json_blame(item, error)));
}

bool json_choice(const cJSON *item, const char *const *words, size_t count, size_t *index,
                 struct error *error) {
    const char *text = "";
    return !item ||
           (json_string(item, &text, error) &&
            (parse_choice(text, item->string ? item->string : "word", words, count, index, error) ||
             json_blame(item, error)));
}
