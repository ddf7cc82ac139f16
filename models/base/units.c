#include "models/base/units.h"

#include "models/base/common.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    const char *singular;
    const char *steps[4]; /* the unit times 1, 1000, ...; none for what is counted */
} units[UNIT_COUNT] = {
    [UNIT_NONE] = {""},
    [UNIT_HZ] = {"Hz", .steps = {"Hz", "kHz", "MHz", "GHz"}},
    [UNIT_NS] = {"ns", .steps = {"ns", "us", "ms", "s"}},
    [UNIT_PERCENT] = {"%", .steps = {"%"}},
    [UNIT_CLOCKS] = {"clocks", "clock"},
    [UNIT_LINES] = {"lines", "line"},
    [UNIT_PIXELS] = {"pixels", "pixel"},
    [UNIT_OHMS] = {"ohm", .steps = {"ohm", "kohm", "Mohm"}},
    [UNIT_VOLTS] = {"V", .steps = {"V"}},
};

const char *unit_name(enum unit unit) { return units[unit].name; }

/* Scales the value to the prefix that suits it, and names that. */
static const char *choose_prefix(double *value, enum unit unit) {
    const char *name = units[unit].name;
    for (size_t step = 1; step < 4 && units[unit].steps[step] && fabs(*value) >= 999.95; step++) {
        *value /= 1000;
        name = units[unit].steps[step];
    }
    return name;
}

struct shown show(double value, enum unit unit) {
    const bool singular = units[unit].singular && fabs(value) == 1;
    const char *name = singular ? units[unit].singular : choose_prefix(&value, unit);
    const bool large = fabs(value) >= 1000;
    struct shown shown;
    snprintf(shown.text, sizeof shown.text, "%.*g%s%s", large ? 15 : 4,
             large ? round(value) : value, *name ? " " : "", name);
    return shown;
}

struct shown show_exact(double value, enum unit unit) {
    const char *name = choose_prefix(&value, unit);
    struct shown shown;
    snprintf(shown.text, sizeof shown.text, "%.15g%s", value, name);
    return shown;
}

struct shown show_exact_time(picos time_ps) {
    /* The largest unit that needs no more than three decimals. */
    size_t step = 0;
    uint64_t thousandths = time_ps < 0 ? -(uint64_t)time_ps : (uint64_t)time_ps;
    while (step < 3 && thousandths % 1000 == 0 && thousandths >= 1000000) {
        thousandths /= 1000;
        step++;
    }
    char decimals[5];
    snprintf(decimals, sizeof decimals, ".%03u", (unsigned)(thousandths % 1000));
    for (size_t end = 4; end > 0 && strchr(".0", decimals[end - 1]); end--)
        decimals[end - 1] = '\0';

    struct shown shown;
    snprintf(shown.text, sizeof shown.text, "%s%" PRIu64 "%s%s", time_ps < 0 ? "-" : "",
             thousandths / 1000, decimals, units[UNIT_NS].steps[step]);
    return shown;
}
