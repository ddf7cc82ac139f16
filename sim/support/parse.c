#include "sim/support/parse.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define NONE 0xFF
#define NONE_8 NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE
#define NONE_16 NONE_8, NONE_8
#define DIGITS 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, NONE, NONE, NONE, NONE, NONE, NONE
#define LETTERS NONE, 10, 11, 12, 13, 14, 15, NONE, NONE_8

const uint8_t hex_digits[256] = {
    NONE_16, NONE_16, NONE_16, DIGITS,  LETTERS, NONE_16, LETTERS, NONE_16,
    NONE_16, NONE_16, NONE_16, NONE_16, NONE_16, NONE_16, NONE_16, NONE_16,
};

/* Micro is a u, the micro sign in UTF-8 or Latin-1, or a Greek mu of either case. */
static const struct suffix {
    enum unit unit;
    int32_t exponent;
    const char *spellings[7];
} suffixes[] = {
    {UNIT_NS, -3, {"ps"}},
    {UNIT_NS, 0, {"ns", "nsec"}},
    {UNIT_NS, 3, {"us", "usec", "\xC2\xB5s", "\xB5s", "\xCE\xBCs", "\xCE\x9Cs"}},
    {UNIT_NS, 6, {"ms", "msec"}},
    {UNIT_NS, 9, {"s", "sec"}},
    {UNIT_HZ, 0, {"", "Hz"}},
    {UNIT_HZ, 3, {"kHz", "k"}},
    {UNIT_HZ, 6, {"MHz", "M"}},
    {UNIT_HZ, 9, {"GHz", "G"}},
    {UNIT_OHMS, 3, {"kohm", "k"}},
    {UNIT_OHMS, 6, {"Mohm"}},
    {UNIT_VOLTS, -3, {"mV"}},
};

/* digits x 10^exponent: exact, and unlike strtod deaf to the host program's locale. */
struct decimal {
    int64_t digits;
    int32_t exponent;
};

size_t space_length(const char *text) {
    static const char *const wide[] = {"\xC2\xA0", "\xA0", "\xE2\x80\xAF", "\xE2\x80\x89",
                                       "\xEF\xBB\xBF"};
    if ((uint8_t)*text < 0x80)
        return *text == ' ' || (*text >= '\t' && *text <= '\r');
    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        if (strncmp(text, wide[i], strlen(wide[i])) == 0)
            return strlen(wide[i]);
    }
    return 0;
}

static const char *skip_space(const char *text) {
    while (space_length(text))
        text += space_length(text);
    return text;
}

char *trim(char *text) {
    text += skip_space(text) - text;
    char *end = text;
    for (char *at = text; *at; at += skip_space(at) - at) {
        /* A whole UTF-8 character at a time: its last byte may look like a Latin-1 space. */
        const bool lead = (uint8_t)*at++ >= 0xC2;
        while (lead && (*at & 0xC0) == 0x80)
            at++;
        end = at;
    }
    *end = '\0';
    return text;
}

static const char *scan_exponent(const char *at, int32_t *exponent) {
    if (*at != 'e' && *at != 'E')
        return at;
    const char *digit = at + 1 + (at[1] == '-' || at[1] == '+');
    if (!is_digit(*digit))
        return at;
    int32_t value = 0;
    for (; is_digit(*digit); digit++)
        value = MIN(value * 10 + (*digit - '0'), 999);
    *exponent += at[1] == '-' ? -value : value;
    return digit;
}

/* Returns what follows the number, or NULL if the text does not begin with one. */
static const char *scan_number(const char *text, struct decimal *number) {
    const char *at = skip_space(text);
    const bool negative = *at == '-';
    at += negative || *at == '+';
    if (!is_digit(at[at[0] == '.']))
        return NULL;
    *number = (struct decimal){0};
    for (bool fraction = false; is_digit(*at) || (*at == '.' && !fraction); at++) {
        if (*at == '.') {
            fraction = true;
        } else if (number->digits < INT64_MAX / 10) {
            number->digits = number->digits * 10 + (*at - '0');
            number->exponent -= fraction;
        } else {
            number->exponent += !fraction;
        }
    }
    number->digits = negative ? -number->digits : number->digits;
    return skip_space(scan_exponent(at, &number->exponent));
}

bool starts_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

static bool is_spelling(const char *text, const char *spelling) {
    return starts_with(text, spelling) && *skip_space(text + strlen(spelling)) == '\0';
}

static bool apply_suffix(const char *text, enum unit unit, struct decimal *number) {
    for (const struct suffix *row = suffixes; row < suffixes + COUNT_OF(suffixes); row++) {
        for (size_t i = 0; row->unit == unit && row->spellings[i]; i++) {
            if (is_spelling(text, row->spellings[i])) {
                number->exponent += row->exponent;
                return true;
            }
        }
    }
    return is_spelling(text, unit_name(unit)) || (!*text && (unit != UNIT_NS || !number->digits));
}

static bool parse_decimal(const char *text, enum unit unit, struct decimal *number,
                          struct error *error) {
    const char *suffix = scan_number(text, number);
    if (suffix && apply_suffix(suffix, unit, number))
        return true;
    if (suffix && suffix[0] == ',' && is_digit(suffix[1]))
        return fail(error, "the comma in \"%.64s\" is ambiguous; write decimals with a point",
                    text);
    if (unit == UNIT_NS && suffix && !*suffix)
        return fail(error, "the time \"%.64s\" needs a unit: ns, us, ms or s", text);
    return fail(error, "\"%.64s\" is not %s", text,
                unit == UNIT_NS   ? "a time, such as 10ms; the units are ns, us, ms and s"
                : unit == UNIT_HZ ? "a frequency, such as 9MHz"
                                  : "a number");
}

static long double value_of(struct decimal number) {
    long double scale = 1;
    for (int32_t i = 0; i < MAX(number.exponent, -number.exponent) && i < 100; i++)
        scale *= 10;
    return number.exponent < 0 ? (long double)number.digits / scale
                               : (long double)number.digits * scale;
}

bool parse_quantity(const char *text, enum unit unit, double *value, struct error *error) {
    struct decimal number = {0};
    if (!parse_decimal(text, unit, &number, error))
        return false;
    *value = (double)value_of(number);
    return true;
}

bool parse_time(const char *text, picos *time_ps, struct error *error) {
    struct decimal number = {0};
    if (!parse_decimal(text, UNIT_NS, &number, error))
        return false;
    number.exponent += 3;
    const long double value_ps = value_of(number);
    if (value_ps < 0)
        return fail(error, "the time \"%.64s\" is negative", text);
    if (value_ps > (long double)TIME_LIMIT)
        return fail(error, "\"%.64s\" is past the limit on simulated time, 30 days", text);
    *time_ps = (picos)llroundl(value_ps);
    return true;
}

bool parse_hz(const char *text, double *rate_hz, struct error *error) {
    double value_hz = 0;
    if (!parse_quantity(text, UNIT_HZ, &value_hz, error))
        return false;
    if (value_hz < 1e-3 || value_hz > 1e12)
        return fail(error, "the frequency \"%.64s\" is not between 0.001 Hz and 1000 GHz", text);
    *rate_hz = value_hz;
    return true;
}

bool parse_integer(const char *text, const char *what, int64_t min, int64_t max, int64_t *value,
                   struct error *error) {
    struct decimal number = {0};
    const char *rest = scan_number(text, &number);
    if (!rest || *rest || strpbrk(text, ".eE"))
        return fail(error, "%s must be a whole decimal number, not \"%.64s\"", what, text);
    if (number.exponent != 0 || number.digits < min || number.digits > max)
        return fail(error, "%s must be from %" PRId64 " to %" PRId64 ", not %.64s", what, min, max,
                    text);
    *value = number.digits;
    return true;
}

bool parse_size(const char *text, const char *what, int32_t min, int32_t max, int32_t size[2],
                struct error *error) {
    char first[32];
    const size_t length = strcspn(text, "xX");
    if (!text[length] || length >= sizeof first)
        return fail(error, "%s must be a size, such as 480x272, not \"%.64s\"", what, text);
    snprintf(first, sizeof first, "%.*s", (int)length, text);
    int64_t width = 0, height = 0;
    if (!parse_integer(first, what, min, max, &width, error) ||
        !parse_integer(text + length + 1, what, min, max, &height, error))
        return false;
    size[0] = (int32_t)width;
    size[1] = (int32_t)height;
    return true;
}

bool parse_hex(const char *text, const char *what, uint32_t max, uint32_t *value,
               struct error *error) {
    const char *at = skip_space(text);
    const bool prefixed = at[0] == '0' && (at[1] == 'x' || at[1] == 'X');
    const char *digits = at += prefixed ? 2 : 0;
    uint64_t number = 0;
    for (; hex_digits[(uint8_t)*at] != NONE; at++)
        number = MIN(number << 4 | hex_digits[(uint8_t)*at], (uint64_t)max + 1);
    if (at == digits || !(is_spelling(at, "") || (!prefixed && is_spelling(at, "h"))))
        return fail(error, "%s must be hex, such as 2A, not \"%.64s\"", what, text);
    if (number > max)
        return fail(error, "%s is at most %" PRIX32 " in hex, not %.64s", what, max, text);
    *value = (uint32_t)number;
    return true;
}

bool parse_color(const char *text, uint32_t *color, struct error *error) {
    const char *at = skip_space(text);
    at = is_spelling(at, "white") ? "FFF" : is_spelling(at, "black") ? "000" : at + (*at == '#');
    const size_t digits = strspn(at, "0123456789abcdefABCDEF");
    if ((digits != 3 && digits != 6) || *skip_space(at + digits))
        return fail(error, "\"%.64s\" is not a colour, such as #FF0000", text);
    *color = 0;
    for (size_t i = 0; i < 6; i++)
        *color = *color << 4 | hex_digits[(uint8_t)at[i * digits / 6]];
    return true;
}

bool parse_choice(const char *text, const char *kind, const char *const *words, size_t count,
                  size_t *index, struct error *error) {
    for (size_t i = 0; i < count; i++) {
        if (is_spelling(skip_space(text), words[i])) {
            *index = i;
            return true;
        }
    }
    return fail_unknown(error, kind, text, words, count);
}

bool parse_pin(const char *text, enum pin *pin, struct error *error) {
    return pin_find(text, pin) || fail_unknown(error, "pin", text, pin_names, PIN_CS);
}

bool parse_rule(const char *text, enum rule *rule, struct error *error) {
    const char *names[RULE_COUNT];
    for (size_t i = 0; i < RULE_COUNT; i++)
        names[i] = rules[i].name;
    size_t index = 0;
    if (!parse_choice(text, "rule", names, RULE_COUNT, &index, error))
        return false;
    *rule = (enum rule)index;
    return true;
}
