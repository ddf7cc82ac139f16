#include "sim/input/capture/timebase.h"

#include "models/base/units.h"
#include "sim/input/capture/scan.h"
#include "sim/support/parse.h"

#include <time.h>

enum { FRACTION_DIGITS = 12, EXPONENT_DIGITS = 3 };

#define TRILLION INT64_C(1000000000000)

const int64_t powers_of_ten[DECIMAL_DIGITS + 1] = {
    1,
    10,
    100,
    1000,
    10000,
    100000,
    1000000,
    10000000,
    100000000,
    1000000000,
    10000000000,
    100000000000,
    1000000000000,
    10000000000000,
    100000000000000,
    1000000000000000,
    10000000000000000,
    100000000000000000,
    1000000000000000000,
};

void timebase_set(struct timebase *timebase, double unit_ps) {
    unit_ps = fmin(unit_ps, (double)TIME_LIMIT);
    *timebase = (struct timebase){.whole_ps = (picos)unit_ps, .part_ps = unit_ps - floor(unit_ps)};
}

bool timebase_advance(struct timebase *timebase, struct stamp stamp, struct error *error) {
    double unit_ps = (double)timebase->whole_ps + timebase->part_ps;
    picos fraction_ps = (picos)((double)stamp.trillionths * (unit_ps / (double)TRILLION) + 0.5);
    if (!timebase->started) {
        timebase->started = true;
        timebase->reach = (uint64_t)fmin((double)TIME_LIMIT / unit_ps, 0x1p62);
        if (stamp.whole < 0 || (double)stamp.whole * unit_ps > (double)OWN_CLOCK_LIMIT) {
            timebase->origin = stamp.whole;
            timebase->origin_ps = fraction_ps;
        }
    }
    uint64_t units = (uint64_t)stamp.whole - (uint64_t)timebase->origin;
    bool early = stamp.whole < timebase->origin;
    if (!early && units >= timebase->reach)
        return fail(error,
                    "the capture is longer than the %s that can be simulated; if its times are "
                    "not in units of %s, give --set capture.timescale=UNIT",
                    show_time(TIME_LIMIT).text, show(unit_ps / 1e3, UNIT_NS).text);
    picos time_ps = early ? -1 : timebase_at(timebase, (int64_t)units) + fraction_ps;
    if (time_ps < timebase->latest_ps)
        return fail(error, "the time goes backwards");
    timebase->latest_ps = time_ps;
    return true;
}

/* The digits of a number, on either side of its point. */
struct digits {
    const char *whole, *fraction;
    ptrdiff_t whole_count, fraction_count;
};

/* Place 0 is the first after the point, and -1 the last before it. */
static int64_t digit_at(const struct digits *digits, ptrdiff_t place) {
    if (place < -digits->whole_count || place >= digits->fraction_count)
        return 0;
    return (place < 0 ? digits->whole[digits->whole_count + place] : digits->fraction[place]) - '0';
}

/* The general case, a digit at a time. */
static bool shift_digits(const struct digits *digits, ptrdiff_t exponent, struct stamp *stamp) {
    *stamp = (struct stamp){0};
    for (ptrdiff_t place = -digits->whole_count; place < exponent; place++) {
        if (stamp->whole >= INT64_MAX / 10)
            return false;
        stamp->whole = stamp->whole * 10 + digit_at(digits, place);
    }
    for (ptrdiff_t place = exponent; place < exponent + FRACTION_DIGITS; place++)
        stamp->trillionths = stamp->trillionths * 10 + digit_at(digits, place);
    stamp->trillionths += digit_at(digits, exponent + FRACTION_DIGITS) >= 5;
    return true;
}

static const char *read_exponent(const char *at, ptrdiff_t *exponent) {
    if (*at != 'e' && *at != 'E')
        return at;
    const char *first = at + 1 + (at[1] == '-' || at[1] == '+');
    uint64_t size;
    const char *end = scan_decimal(first, &size);
    if (end == first || end - first > EXPONENT_DIGITS)
        return at;
    *exponent = at[1] == '-' ? -(ptrdiff_t)size : (ptrdiff_t)size;
    return end;
}

static const char *read_unsigned(const char *text, struct stamp *stamp) {
    uint64_t whole, fraction = 0;
    const char *at = scan_decimal(text, &whole);
    struct digits digits = {.whole = text, .whole_count = at - text, .fraction = at + 1};
    if (*at == '.' || *at == ',') {
        at = scan_decimal(digits.fraction, &fraction);
        digits.fraction_count = at - digits.fraction;
    }
    if (digits.whole_count + digits.fraction_count == 0)
        return NULL;
    ptrdiff_t exponent = 0;
    at = read_exponent(at, &exponent);
    if (exponent != 0 || digits.whole_count > DECIMAL_DIGITS ||
        digits.fraction_count > FRACTION_DIGITS)
        return shift_digits(&digits, exponent, stamp) ? at : NULL;
    stamp->whole = (int64_t)whole;
    stamp->trillionths = (int64_t)fraction * powers_of_ten[FRACTION_DIGITS - digits.fraction_count];
    return at;
}

/* Whether the text starts with the pattern, in which 0 stands for any digit. */
static bool looks_like(const char *text, const char *pattern) {
    for (; *pattern; pattern++, text++) {
        if (*pattern == '0' ? !is_digit(*text) : *text != *pattern)
            return false;
    }
    return true;
}

/* Reads a field of a date, and steps over the mark after it. */
static int32_t take_field(const char **at) {
    uint64_t value;
    *at = scan_decimal(*at, &value) + 1;
    return (int32_t)value;
}

static const char *read_date(const char *at, struct stamp *stamp) {
    struct tm date = {0};
    date.tm_year = take_field(&at) - 1900;
    date.tm_mon = take_field(&at) - 1;
    date.tm_mday = take_field(&at);
    date.tm_hour = take_field(&at);
    date.tm_min = take_field(&at);
    at = read_unsigned(at, stamp);
    if (!at || stamp->whole > 60)
        return NULL;
    stamp->whole += timegm(&date);
    if (looks_like(at, "+00:00") || looks_like(at, "-00:00")) {
        int64_t sign = *at++ == '+' ? 1 : -1;
        int64_t minutes = take_field(&at) * INT64_C(60);
        minutes += take_field(&at);
        stamp->whole -= sign * minutes * 60;
        return at - 1;
    }
    return at + (*at == 'Z');
}

const char *stamp_read(const char *text, struct stamp *stamp) {
    if (looks_like(text, "0000-00-00T00:00:00") || looks_like(text, "0000-00-00 00:00:00"))
        return read_date(text, stamp);
    bool negative = *text == '-';
    const char *end = read_unsigned(text + (negative || *text == '+'), stamp);
    if (end && negative) {
        bool borrow = stamp->trillionths > 0;
        stamp->whole = -stamp->whole - borrow;
        stamp->trillionths = borrow ? TRILLION - stamp->trillionths : 0;
    }
    return end;
}
