/*
 * Values as people type them, in any letter case and with or without a space before the unit.
 * Each takes a whole string; an error names the text and the cause, and has no place yet.
 */
#ifndef SIM_SUPPORT_PARSE_H
#define SIM_SUPPORT_PARSE_H

#include "models/base/pins.h"
#include "models/base/rules.h"
#include "models/base/units.h"
#include "sim/support/error.h"

/* "10ms", "1.5 s", "10µs". The unit is required, except on 0. At most TIME_LIMIT. */
bool parse_time(const char *text, picos *time_ps, struct error *error);

/* "9MHz", "400 kHz", "9000000". Above zero. */
bool parse_hz(const char *text, double *rate_hz, struct error *error);

/* A number in any unit: as above for UNIT_NS and UNIT_HZ, else plain or with the unit's name. */
bool parse_quantity(const char *text, enum unit unit, double *value, struct error *error);

/* Decimal, from `min` to `max`. `what` names it in the error: "a finger". */
bool parse_integer(const char *text, const char *what, int64_t min, int64_t max, int64_t *value,
                   struct error *error);

/* "480x272", each from `min` to `max`. */
bool parse_size(const char *text, const char *what, int32_t min, int32_t max, int32_t size[2],
                struct error *error);

/* "2A", "0x2A" or "2Ah", up to `max`. */
bool parse_hex(const char *text, const char *what, uint32_t max, uint32_t *value,
               struct error *error);

/* "#FF0000", "FF0000", "#F00", "white" or "black". */
bool parse_color(const char *text, uint32_t *color, struct error *error);

/* One of `words`; the error suggests the nearest. */
bool parse_choice(const char *text, const char *kind, const char *const *words, size_t count,
                  size_t *index, struct error *error);
bool parse_pin(const char *text, enum pin *pin, struct error *error);
bool parse_rule(const char *text, enum rule *rule, struct error *error);

/* The value of a hex digit, or 0xFF. */
extern const uint8_t hex_digits[256];

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/* The bytes in the white-space character at `text`, no-break spaces included, or 0. */
size_t space_length(const char *text);

/* In any letter case. */
bool starts_with(const char *text, const char *start);

/* Cuts white space off both ends, in place. */
char *trim(char *text);

#endif
