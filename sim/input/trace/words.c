#include "sim/input/trace/words.h"

#include "models/base/array.h"
#include "sim/board/board.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { SEPARATOR = 1, STOP = 2, VALUE_DIGITS = 6 };

static const uint8_t classes[256] = {
    [' '] = SEPARATOR,  [','] = SEPARATOR,  ['\t'] = SEPARATOR, ['\r'] = SEPARATOR,
    ['\n'] = SEPARATOR, ['\f'] = SEPARATOR, ['\v'] = SEPARATOR, ['\0'] = STOP,
    ['#'] = STOP,       ['='] = STOP,
};

static size_t separator_length(const char *at) {
    return (uint8_t)*at < 0x80 ? classes[(uint8_t)*at] == SEPARATOR : space_length(at);
}

bool words_left(struct words *words) {
    for (size_t length = 0; (length = separator_length(words->at)) != 0;)
        words->at += length;
    return *words->at != '\0' && *words->at != '#';
}

/* Copies the next word to text[start]. One too long for that is cut, and is no valid word. */
static void append_word(struct words *words, size_t start) {
    char *out = words->text + start, *const last = words->text + sizeof words->text - 1;
    if (words_left(words)) {
        const bool alone = *words->at == '=';
        do {
            *out = *words->at++;
            out += out < last;
        } while (!alone && !classes[(uint8_t)*words->at] && !separator_length(words->at));
    }
    *out = '\0';
}

const char *words_next(struct words *words) {
    append_word(words, 0);
    return words->text;
}

bool words_take(struct words *words, const char *word) {
    const char *before = words->at;
    const bool taken = strcasecmp(words_next(words), word) == 0;
    words->at = taken ? words->at : before;
    return taken;
}

const char *words_require(struct words *words, const char *what, struct error *error) {
    if (words_left(words))
        return words_next(words);
    fail(error, "%s is missing", what);
    return NULL;
}

/* Whether the next word can be a unit: it is no number, and no key of a KEY=VALUE. */
static bool unit_follows(const struct words *words) {
    struct words ahead;
    ahead.at = words->at;
    const char first = *words_next(&ahead);
    return first && first != '=' && !is_digit(first) && !words_take(&ahead, "=");
}

const char *words_quantity(struct words *words, const char *what, struct error *error) {
    if (!words_require(words, what, error))
        return NULL;
    const size_t length = strlen(words->text);
    if (!is_digit(words->text[length - 1]))
        return words->text;
    if (words->at[0] == ',' && is_digit(words->at[1])) {
        fail(error,
             "a comma separates values here, so write the decimals of \"%.32s%.*s\" with a point",
             words->text, (int)MIN(strspn(words->at, ",0123456789"), 32), words->at);
        return NULL;
    }
    if (unit_follows(words))
        append_word(words, length);
    return words->text;
}

const char *words_name(struct words *words, const char *what, struct error *error) {
    if (!words_left(words))
        return words_require(words, what, error);
    const bool quoted = *words->at == '"';
    const char *start = words->at + quoted;
    const size_t length = strcspn(start, quoted ? "\"" : "#");
    if (length >= sizeof words->text || (quoted && !start[length])) {
        fail(error, "%s %s", what,
             length >= sizeof words->text ? "is too long" : "has no closing quote");
        return NULL;
    }
    words->at = start + length + quoted;
    snprintf(words->text, sizeof words->text, "%.*s", (int)length, start);
    if (quoted)
        return words->text;
    /* A spreadsheet pads its rows with commas. */
    char *name = trim(words->text);
    for (size_t end = strlen(name); end > 0 && classes[(uint8_t)name[end - 1]] == SEPARATOR; end--)
        name[end - 1] = '\0';
    return name;
}

bool words_integer(struct words *words, const char *what, int64_t min, int64_t max, int64_t *value,
                   struct error *error) {
    const char *word = words_require(words, what, error);
    return word && parse_integer(word, what, min, max, value, error);
}

bool words_time(struct words *words, const char *what, picos *time_ps, struct error *error) {
    const char *word = words_quantity(words, what, error);
    return word && parse_time(word, time_ps, error);
}

bool words_opcode(struct words *words, uint32_t *opcode, struct error *error) {
    const char *word = words_require(words, "the opcode", error);
    if (!word || parse_hex(word, "an opcode", BUS_VALUE_MAX, opcode, error))
        return word != NULL;
    const char *names[UINT8_MAX + 1];
    size_t count = 0;
    for (*opcode = 0; *opcode <= UINT8_MAX; ++*opcode) {
        names[count] = board_command_name((uint8_t)*opcode);
        if (names[count] && strcasecmp(word, names[count++]) == 0)
            return true;
    }
    return strchr(word, '_') && fail_unknown(error, "command", word, names, count);
}

bool values_reserve(struct values *values, size_t more, struct error *error) {
    if (values->capacity - values->count >= more)
        return true;
    uint32_t *items =
        array_grow(values->items, &values->capacity, values->count + more, sizeof *items);
    if (!items)
        return fail_memory(error);
    values->items = items;
    return true;
}

/* Nearly all of a long trace passes through here: it takes 2A and 0x2A, and stops at all else. */
static void scan_plain_values(struct words *words, struct values *values, uint32_t max) {
    const uint8_t *at = (const uint8_t *)words->at;
    uint32_t *out = values->items + values->count, *const full = values->items + values->capacity;
    while (out < full) {
        while (classes[*at] == SEPARATOR)
            at++;
        const uint8_t *const digits = at[0] == '0' && at[1] == 'x' ? at + 2 : at, *end = digits;
        uint32_t value = 0;
        for (uint32_t digit = 0; (digit = hex_digits[*end]) < 16; end++)
            value = value << 4 | digit;
        if (end == digits || end - digits > VALUE_DIGITS || !classes[*end] || value > max)
            break;
        *out++ = value;
        at = end;
    }
    words->at = (const char *)at;
    values->count = (size_t)(out - values->items);
}

bool words_values(struct words *words, struct values *values, uint32_t max, bool wild,
                  struct error *error) {
    while (values_reserve(values, 64, error)) {
        scan_plain_values(words, values, max);
        if (!words_left(words) || *words->at == '=')
            return true;
        if (values->count == values->capacity)
            continue;

        const char *before = words->at, *word = words_next(words);
        if (max <= UINT8_MAX && !wild &&
            (strcasecmp(word, "w") == 0 || strcasecmp(word, "r") == 0)) {
            words->at = before;
            return true;
        }
        uint32_t value = ANY_VALUE;
        const bool any = wild && word[strspn(word, "xX")] == '\0';
        if (!any &&
            !parse_hex(word, max <= UINT8_MAX ? "a byte" : "a bus value", max, &value, error))
            return false;
        values->items[values->count++] = value;
    }
    return false;
}

bool words_end(struct words *words, struct error *error) {
    return !words_left(words) || fail(error, "unexpected \"%.64s\"", words_next(words));
}
