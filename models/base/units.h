/* Physical quantities, and how they are printed. */
#ifndef MODELS_BASE_UNITS_H
#define MODELS_BASE_UNITS_H

#include "models/base/time.h"

#include <math.h>

enum unit {
    UNIT_NONE,
    UNIT_HZ,
    UNIT_NS,
    UNIT_PERCENT,
    UNIT_CLOCKS,
    UNIT_LINES,
    UNIT_PIXELS,
    UNIT_OHMS,
    UNIT_VOLTS,
    UNIT_COUNT,
};

/* Stands for a bound that a datasheet leaves blank. Every comparison with it is false. */
#define NOT_GIVEN ((double)NAN)

/* Returned by value, so that `show_hz(rate).text` can be an argument of printf. */
struct shown {
    char text[32];
};

const char *unit_name(enum unit unit);

/* With the prefix that suits and four digits at most: "9 MHz", "118.2 ms", "1 line". */
struct shown show(double value, enum unit unit);

static inline double to_ns(picos time_ps) { return (double)time_ps / 1e3; }
static inline struct shown show_hz(double rate_hz) { return show(rate_hz, UNIT_HZ); }
static inline struct shown show_time(picos time_ps) { return show(to_ns(time_ps), UNIT_NS); }

/* In one word and with all its digits, for a file: "9.000015MHz". */
struct shown show_exact(double value, enum unit unit);

/* Without loss and as a trace spells it: "10ms", "1.5us", "118200.042us". */
struct shown show_exact_time(picos time_ps);

#endif
