/*
 * A module's chips wired together, and the clock. Every kind of input drives these calls.
 *
 * Calls that stand for a whole cycle or transfer take its time. Those marked "at once" take none:
 * they are for pin-level decoders, which move the clock themselves. A part that the module lacks
 * does not answer, but observers still hear the traffic.
 */
#ifndef SIM_BOARD_BOARD_H
#define SIM_BOARD_BOARD_H

#include "models/base/findings.h"
#include "models/base/registers.h"
#include "sim/board/events.h"
#include "sim/board/module.h"

struct board;

/* A `seen` argument is what the real chip answered in a capture, which the model then follows. */
enum { UNSEEN = -1 };

/* ---- Life ---- */

/* Until it is powered on, a board has only its findings, observers and ticker. */
struct board *board_create(struct error *error);
bool board_power_on(struct board *board, const struct module *module, struct error *error);
void board_destroy(struct board *board);

/* NULL before power-on. */
const struct module *board_module(const struct board *board);

/* Models work lazily. This brings them up to the clock, so that the findings are complete. */
void board_catch_up(struct board *board);

/* Ends the input: runs on until one more whole frame is scanned, and makes the closing checks. */
void board_finish(struct board *board);

/*
 * Says that the input comes from real pins: the chips' answers are the truth, touches are those
 * that the real chip reports, and a time is only known to within `resolution_ps`.
 */
void board_follow_capture(struct board *board, picos resolution_ps);

struct findings *board_findings(struct board *board);

/* A copy of a file's name that lives as long as the board, for an origin. */
const char *board_keep_name(struct board *board, const char *name);

/* Whether `path` is one of those files, which no output should then replace. */
bool board_knows_file(const struct board *board, const char *path);

void board_attach(struct board *board, struct board_observer *observer);
void board_detach(struct board *board, const struct board_observer *observer);

/* ---- The clock ---- */

picos board_now(const struct board *board);

/* Does nothing for a time that has passed. */
void board_wait_until(struct board *board, picos time_ps);

/*
 * A ticker is called whenever the clock reaches the time that it last returned, and first when the
 * clock next moves; waits and long writes are cut there. It may look at the board, move fingers
 * and halt, but not use a bus or the clock.
 */
typedef picos board_ticker(void *context, struct board *board);
void board_set_ticker(struct board *board, board_ticker *ticker, void *context);

/* NEVER without a ticker. */
picos board_next_tick(const struct board *board);

/*
 * While a board is halted, waits and writes return at once, and an I2C or SPI transfer ends after
 * 64 KiB. Safe in a signal handler.
 */
void board_halt(struct board *board, bool halted);
bool board_halted(const struct board *board);

/* False, with the cause, once the clock has hit TIME_LIMIT or memory has run out. */
bool board_check(const struct board *board, struct error *error);

/* ---- Pins other than bus lines ---- */

void board_set_pin(struct board *board, enum pin pin, enum level level);

/* The level on the wire, with pull-ups and the host's own drive. */
bool board_pin(struct board *board, enum pin pin);

/* The first time after now at which the module may change the pin by itself, or NEVER. */
picos board_next_change(struct board *board, enum pin pin);

/* False when the deadline came first. */
bool board_wait_for_pin(struct board *board, enum pin pin, bool high, picos deadline_ps);

/* ---- The parallel bus ---- */

#define DEFAULT_WRITE_CYCLE NANOSECONDS(300)
#define DEFAULT_READ_CYCLE NANOSECONDS(1250)

/* The length of every cycle from now on, which is then judged. 0 restores the unjudged defaults. */
void board_set_cycle(struct board *board, picos cycle_ps);
picos board_cycle(const struct board *board);       /* as set: 0 for the defaults */
picos board_write_cycle(const struct board *board); /* what a write takes, set or not */

void board_command(struct board *board, uint32_t opcode);
void board_write(struct board *board, const uint32_t *words, size_t count);
void board_fill(struct board *board, const uint32_t *words, size_t count, uint64_t repeat);
uint32_t board_read(struct board *board, bool data);

/* For decoders: starts now, ends with the last word, and judges no speed. The cycle may be 0. */
void board_write_run(struct board *board, const struct write_run *run);

/* At once. */
uint32_t board_read_now(struct board *board, bool data, int32_t seen);

enum cycle_pair { WRITE_THEN_WRITE, WRITE_THEN_READ, READ_THEN_ANY };

static inline enum cycle_pair cycle_pair_of(bool first_reads, bool second_reads) {
    if (first_reads)
        return READ_THEN_ANY;
    return second_reads ? WRITE_THEN_READ : WRITE_THEN_WRITE;
}

/* The shortest time between two strobes that raises nothing. It follows the system clock. */
picos board_safe_cycle(struct board *board, enum cycle_pair pair);

/* Raises bus.cycle-time if `length_ps` is too short by more than the capture's resolution. */
void board_judge_cycle(struct board *board, enum cycle_pair pair, picos length_ps, picos time_ps);

/* ---- The RGB bus of a bare panel ---- */

/* The host's signals from now on; NULL stops them. */
void board_drive_rgb(struct board *board, const struct video_timing *timing);

/* The pixels that the host sends from the next frame on. They are copied. */
void board_send_image(struct board *board, const struct image *image);

/* ---- I2C ---- */

struct i2c_message {
    bool read;
    uint8_t *bytes;
    size_t size;
};

/* START to STOP. False when refused, which raises i2c.nack unless `refusal_expected`. */
bool board_i2c_transfer(struct board *board, uint8_t address, const struct i2c_message *messages,
                        size_t count, bool refusal_expected);

/* At once. The first two return the acknowledge. */
bool board_i2c_address(struct board *board, uint8_t address, bool read, int32_t seen);
bool board_i2c_write(struct board *board, uint8_t byte, int32_t seen);
uint8_t board_i2c_read(struct board *board, int32_t seen);
void board_i2c_stop(struct board *board);

/* The AC table of a chip; a zero is not checked. */
struct i2c_limits {
    double clock_max_hz;
    picos low_ps, high_ps, start_setup_ps, start_hold_ps, stop_setup_ps, bus_free_ps;
    picos data_setup_ps, data_hold_ps;
    const char *source;
};

/* False when no chip of the module can have this address. */
bool board_i2c_limits(const struct board *board, uint8_t address, struct i2c_limits *limits);

/* ---- SPI to the XPT2046 ---- */

/* One chip-select period, in mode 0. `received` may be NULL. */
void board_spi_transfer(struct board *board, const uint8_t *sent, uint8_t *received, size_t size);

/* At once. A clock edge returns MISO as it is after that edge; `seen` is MISO at a rising one. */
void board_spi_select(struct board *board, bool selected);
bool board_spi_clock(struct board *board, bool rising, bool mosi, int32_t seen);

/* For the bits from now on. Only observers hear of it. */
void board_spi_mark(struct board *board, enum spi_mark mark);

/* ---- Fingers, in screen pixels ---- */

/* Presses a finger, or moves one that is down. The position must be on the screen. */
void board_touch(struct board *board, int32_t id, int32_t x, int32_t y);
void board_release(struct board *board, int32_t id);

/* Names the movement under way, for chips that report gestures. */
void board_gesture(struct board *board, enum gesture gesture);

const struct contacts *board_contacts(const struct board *board);

/* ---- Looking ---- */

/* The screenshot: the last whole frame. Like the next two, good until the board's next call. */
const struct image *board_screen(struct board *board);

/* The glass at this instant: the frame under way down to the beam, and the one before below it. */
const struct image *board_glass(struct board *board);

/* The frame buffer's first screenful, or the image that a bare panel is sent. */
const struct image *board_frame_buffer(struct board *board);

/* From 0 to 1. */
double board_backlight(struct board *board);

/* The timing that the glass gets, or that the registers describe while it gets none. */
bool board_timing(struct board *board, struct video_timing *timing);

/* 0 without a controller. */
double board_system_clock_hz(struct board *board);

/* When the frame under way will be whole, or NEVER without a scan. */
picos board_next_frame(struct board *board);

struct board_counts {
    uint64_t writes, reads, pixels, frames, i2c_transfers, spi_transfers;
};

struct board_counts board_counts(struct board *board);

/* The first TOUCH_LOG_LIMIT touch events, in order. */
enum { TOUCH_LOG_LIMIT = 100000 };
const struct touch_event *board_touches(const struct board *board, size_t *count);

/* Watches one pixel of the frame buffer, or none for a negative x, and counts the writes to it. */
void board_watch_pixel(struct board *board, int32_t x, int32_t y);
uint64_t board_watched_writes(struct board *board);

/* Registers, decoded. False when the module has no such chip. */
bool board_describe_controller(struct board *board, const struct register_sink *sink);
bool board_describe_touch(struct board *board, const struct register_sink *sink);

/* The datasheet's names, for comments and completion; NULL where there is none. */
const char *board_command_name(uint8_t opcode);

/* For the register that an I2C write of these bytes addresses, on any touch chip that we model. */
const char *board_register_name(uint8_t address, const uint8_t *bytes, size_t size);

/* For an XPT2046 control byte. */
const char *board_conversion_name(uint8_t control);

#endif
