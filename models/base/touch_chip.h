/*
 * What a board needs to treat every touch controller alike.
 *
 * Nothing ticks. Before it changes the world or makes any other call, the board moves `now_ps` and
 * calls catch_up, in which a chip works out in constant time what it did since the last call.
 */
#ifndef MODELS_BASE_TOUCH_CHIP_H
#define MODELS_BASE_TOUCH_CHIP_H

#include "models/base/findings.h"
#include "models/base/pins.h"
#include "models/base/registers.h"
#include "models/base/sensor.h"

/* What the host drives on a pin; in a capture, what is on the wire. */
struct touch_line {
    enum level level;
    picos since_ps;
};

/* A chip's surroundings. The board owns them. */
struct touch_world {
    picos now_ps;
    struct findings *findings;

    int32_t width, height; /* of the screen */
    struct orientation mounting;
    struct contacts contacts;

    struct touch_line supply, reset, wake; /* pulled up, so never floating */
    struct touch_line interrupt;
    double spi_hz; /* during a whole transfer; 0 where the caller makes the edges */

    /* In a capture a chip scans nothing. It decodes the real chip's answers and reports those. */
    bool following;
    picos resolution_ps;
    void (*report)(void *context, const struct contacts *contacts, picos time_ps);
    void *context;
};

/* Why a chip does not acknowledge, from the least telling reason to the most. */
enum refusal {
    REFUSAL_NONE,
    REFUSAL_NO_SUCH_ADDRESS,
    REFUSAL_SHIFTED_ADDRESS,
    REFUSAL_OTHER_ADDRESS, /* it has two, and chose the other */
    REFUSAL_UNEXPLAINED,   /* the real chip refused, and the model would not have */
    REFUSAL_STARTING,
    REFUSAL_ASLEEP,
    REFUSAL_IN_RESET,
    REFUSAL_UNPOWERED,
    REFUSAL_COUNT,
};

/* A `seen` argument is the real chip's answer, or negative where the model gives its own. */
struct touch_i2c_ops {
    uint8_t addresses[2]; /* those that it can have; 0 for none */
    const char *wake_fix;

    /* Begins a message to one of `addresses`. One that is accepted is closed by `end`. */
    enum refusal (*begin)(void *chip, uint8_t address, bool read, int32_t seen);
    void (*write)(void *chip, uint8_t byte);
    uint8_t (*read)(void *chip, int32_t seen);
    void (*end)(void *chip);
};

struct touch_spi_ops {
    void (*select)(void *chip, bool selected);
    void (*clock)(void *chip, bool rising, bool mosi, int32_t seen);
    bool (*miso)(const void *chip);
};

struct touch_chip {
    const char *name;
    const char *datasheet;
    const struct touch_i2c_ops *i2c; /* one of these two */
    const struct touch_spi_ops *spi;

    void (*catch_up)(void *chip);

    /* A capture begins: the chip has been running for an unknown time, in an unknown state. */
    void (*follow)(void *chip);

    void (*pin_changed)(void *chip, enum pin pin, struct touch_line before);
    void (*fingers_changed)(void *chip, const struct contacts *before);
    void (*gesture)(void *chip, enum gesture gesture); /* NULL where there are none */

    /* The chip's own drive of TP_INT, and when that next changes if the world stays as it is. */
    bool (*interrupt)(const void *chip);
    picos (*next_change)(const void *chip);

    void (*finish)(void *chip);
    void (*describe)(const void *chip, const struct register_sink *sink);
};

/* finding_raise at the present time. */
struct finding *touch_raise(const struct touch_world *world, enum rule rule, enum severity severity,
                            uint64_t variant);

/* Whether less than `min_ps` has passed, by more than a capture's resolution. */
bool touch_too_soon(const struct touch_world *world, picos since_ps, picos min_ps);

/* Says "`what` for 2 ms; it needs 5 ms" and records both figures. */
void touch_say_short(struct finding *finding, const char *what, picos length_ps, picos min_ps);

/* A finger's position on the sensor as it is mounted, still in steps of one pixel. */
struct spot touch_locate(const struct touch_world *world, int32_t x, int32_t y);

/* The way back, from a position in a chip's own units. */
struct contact touch_on_screen(const struct touch_world *world, struct spot reported);

/* Notes a real chip's position that is beyond the range that it is taken to have. */
void touch_check_range(const struct touch_world *world, enum rule rule, const char *chip_name,
                       struct spot reported);

/* A real chip's fingers. Unless the host has read them all, the rest stay where they were. */
void touch_report(const struct touch_world *world, struct contacts read, bool all_read);

/* The first of `first_ps`, `first_ps + period_ps`, ... that is later than `time_ps`. */
static inline picos next_beat(picos first_ps, picos period_ps, picos time_ps) {
    return first_ps > time_ps ? first_ps
                              : first_ps + ((time_ps - first_ps) / period_ps + 1) * period_ps;
}

/* One row of a chip's registers. `address` is negative for state that has none. */
void touch_describe(const struct register_sink *sink, int32_t address, const char *name,
                    const uint8_t *bytes, size_t size, const char *format, ...) PRINTF_LIKE(6, 7);

#endif
