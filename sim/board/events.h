/* What the host did, as observers of a board hear it: enough to write the run out again. */
#ifndef SIM_BOARD_EVENTS_H
#define SIM_BOARD_EVENTS_H

#include "models/base/contacts.h"
#include "models/base/pins.h"
#include "models/base/video.h"

/* A stretch of parallel write cycles: `count` words, `repeat` times over, back to back. */
struct write_run {
    bool data; /* D/C */
    const uint32_t *words;
    size_t count;
    uint64_t repeat;
    picos cycle_ps; /* each word takes effect at the end of its cycle */
};

enum board_event_kind {
    EVENT_POWER_ON, /* the module is chosen; comes first */
    EVENT_PIN,
    EVENT_OUTPUT, /* the level on the wire of a watched pin: at first, and at each change */
    EVENT_WRITE,  /* comes before the words take effect */
    EVENT_READ,
    EVENT_I2C_ADDRESS, /* a START, or a repeated one, and the address byte */
    EVENT_I2C_WRITE,
    EVENT_I2C_READ,
    EVENT_I2C_STOP,
    EVENT_SPI_SELECT,
    EVENT_SPI_BIT, /* a rising clock edge */
    EVENT_RGB,
    EVENT_IMAGE,
    EVENT_TOUCH,
    EVENT_GESTURE,
    EVENT_END, /* the input is over; time has not yet run on to the last frame */
};

/* What the D/C line of an SPI display says, in a capture that has one. */
enum spi_mark { SPI_UNMARKED, SPI_COMMAND, SPI_DATA };

struct board_event {
    enum board_event_kind kind;
    picos time_ps; /* when it began */
    picos
        duration_ps; /* of a read cycle, an I2C step or an SPI clock; 0 if the caller keeps time */
    union {
        struct {
            enum pin pin;
            enum level level;
        } pin;
        struct write_run write;
        struct {
            bool data;
            uint32_t value;
        } read;
        struct {
            uint8_t value; /* the 7-bit address, or the byte */
            bool read;
            bool acknowledged; /* by the chip; for a read, always true */
            bool refusal_expected;
        } i2c;
        struct {
            bool selected, mosi, miso;
            enum spi_mark mark;
        } spi;
        const struct video_timing *rgb; /* NULL when the signals stop */
        const struct image *image;
        struct touch_event touch;
        enum gesture gesture;
    };
};

/* Lives with its owner, and stays attached until the board is destroyed or it is detached. */
struct board_observer {
    void (*hear)(void *context, const struct board_event *event);
    void *context;
    uint64_t watched_pins; /* PIN_BIT of the module's pins to hear of; may change at any time */
    struct board_observer *next;
};

#endif
