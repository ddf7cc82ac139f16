/*
 * libtftsim: a simulated TFT module in place of the bus functions at the bottom of a driver.
 * Compile and link with `pkg-config --cflags --libs tftsim`.
 *
 * A program started by `tftsim run --firmware` or by a scenario drives the module that tftsim
 * shows, touches and reports on. Started directly, it simulates a module of its own, headless, and
 * obeys:
 *
 *     TFTSIM_MODULE, TFTSIM_SET       a module, and settings, that win over the program's own
 *     TFTSIM_RECORD                   a trace of the run         \
 *     TFTSIM_PNG, TFTSIM_JSON         the screen and the report  / written at close or exit
 *
 * Time is simulated, and passes only within these calls. Each bus cycle, transfer and pin access
 * takes its time, so a loop that polls ends. The same calls always give the same results.
 *
 * A call that fails does nothing, returns a negative tftsim_status and leaves the cause in
 * tftsim_error. None prints unasked or exits. A handle is for one thread at a time.
 */
#ifndef TFTSIM_H
#define TFTSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

struct tftsim;

enum tftsim_status {
    TFTSIM_OK = 0,
    TFTSIM_MISUSE = -1, /* a bad argument, or a call that comes at the wrong time */
    TFTSIM_FAILED = -2, /* a file could not be written, or the simulation cannot go on */
    TFTSIM_NACK = -3,   /* no chip acknowledged an I2C transfer */
};

/* ---- Opening and closing ---- */

/*
 * Powers a module on. `module` is a name from `tftsim modules` or a file, and `settings` is a list
 * such as "bus.width=8 crystal=25MHz". Either may be NULL. Returns NULL on failure.
 */
struct tftsim *tftsim_open(const char *module, const char *settings);

/*
 * Ends the traffic: time runs on until one more whole frame is scanned, and the closing checks are
 * made. Only the screen, the findings and the clock may be read afterwards.
 */
int tftsim_finish(struct tftsim *sim);

/* Finishes, writes the files that the environment names, and frees the handle. NULL is harmless. */
int tftsim_close(struct tftsim *sim);

/* Why this thread's latest failed call failed. */
const char *tftsim_error(void);

const char *tftsim_version(void);

/* The value in force of a setting, such as "touch", or NULL. Good until the next call. */
const char *tftsim_setting(struct tftsim *sim, const char *key);

/* ---- The parallel bus. Each value is one cycle; bits above the bus width are dropped ---- */

int tftsim_command(struct tftsim *sim, uint32_t opcode);
int tftsim_data(struct tftsim *sim, uint32_t value);
int tftsim_burst8(struct tftsim *sim, const uint8_t *values, size_t count);
int tftsim_burst16(struct tftsim *sim, const uint16_t *values, size_t count);
int tftsim_burst32(struct tftsim *sim, const uint32_t *values, size_t count);
int tftsim_fill(struct tftsim *sim, uint32_t value, size_t count);

/* One data read cycle. Returns the value. */
int32_t tftsim_read(struct tftsim *sim);

/* The length of every cycle from now on. 0, as at first: 300 ns writes, 1250 ns reads, unjudged. */
int tftsim_set_cycle_ns(struct tftsim *sim, uint32_t cycle_ns);

/* ---- I2C and SPI, at the rates of the module's settings ---- */

#define TFTSIM_TRANSFER_LIMIT 8192 /* bytes each way */

/* START to STOP at a 7-bit address: a write, a repeated START and a read. Either may be 0. */
int tftsim_i2c(struct tftsim *sim, uint8_t address, const uint8_t *sent, size_t sent_size,
               uint8_t *received, size_t received_size);

/* Sends the address alone. Unlike that of a transfer, its TFTSIM_NACK is no finding. */
int tftsim_i2c_probe(struct tftsim *sim, uint8_t address);

/* One chip-select period, in mode 0. `received` may be NULL, or the same as `sent`. */
int tftsim_spi(struct tftsim *sim, const uint8_t *sent, uint8_t *received, size_t size);

/* ---- Pins ---- */

enum tftsim_pin {
    /* Driven by the firmware */
    TFTSIM_RESET,
    TFTSIM_DISP,
    TFTSIM_BL_E,
    TFTSIM_VDD,
    TFTSIM_TP_RST,
    TFTSIM_TP_WAKE,
    /* Driven from either side */
    TFTSIM_TP_INT,
    TFTSIM_GPIO0,
    TFTSIM_GPIO1,
    TFTSIM_GPIO2,
    TFTSIM_GPIO3,
    /* Driven by the module */
    TFTSIM_TE,
    TFTSIM_PWM,
    /* Bus lines, for drivers that bit-bang. Each starts idle */
    TFTSIM_CS,
    TFTSIM_DC,
    TFTSIM_WR,
    TFTSIM_RD,
    TFTSIM_E,
    TFTSIM_RW,
    TFTSIM_SCL,
    TFTSIM_SDA,
    TFTSIM_SPI_CS,
    TFTSIM_SPI_CLK,
    TFTSIM_SPI_MOSI,
    TFTSIM_SPI_MISO,
    TFTSIM_D0 = 32, /* D0 + n is data line n, up to 23 */
};

enum tftsim_level { TFTSIM_LOW, TFTSIM_HIGH, TFTSIM_FLOATING };

/* `pin` is a tftsim_pin and `level` a tftsim_level. Float a pin to make it an input. */
int tftsim_set_pin(struct tftsim *sim, int pin, int level);

/* Returns the level on the wire: 0 or 1. */
int tftsim_get_pin(struct tftsim *sim, int pin);

/* All the data lines at once, as a GPIO port: drive them, float them, read them. */
int tftsim_set_port(struct tftsim *sim, uint32_t value);
int tftsim_float_port(struct tftsim *sim);
int32_t tftsim_get_port(struct tftsim *sim);

/* How long each of the five calls above takes. At first 125 ns. */
int tftsim_set_pin_time_ns(struct tftsim *sim, uint32_t time_ns);

/* ---- Time ---- */

int tftsim_delay_ns(struct tftsim *sim, uint64_t time_ns);
int tftsim_delay_us(struct tftsim *sim, uint64_t time_us);
int tftsim_delay_ms(struct tftsim *sim, uint64_t time_ms);

/* Returns the time since power-on. Asking again before anything else has taken time takes 1 us. */
int64_t tftsim_now_ns(struct tftsim *sim);

/* ---- Interrupts ---- */

enum tftsim_edge { TFTSIM_FALLING = 1, TFTSIM_RISING = 2, TFTSIM_BOTH_EDGES = 3 };

typedef void tftsim_handler(struct tftsim *sim, int pin, int level, void *context);

/*
 * Calls `handler` on these edges of TP_INT, TE, PWM or a GPIO; NULL stops that. It runs at the time
 * of the edge, or at the end of the bus cycle or transfer under way, and may use any call but
 * finish and close. Handlers do not nest: an edge meanwhile stays pending.
 */
int tftsim_on_edge(struct tftsim *sim, int pin, int edges, tftsim_handler *handler, void *context);

/* While masked, edges stay pending. */
int tftsim_mask_interrupts(struct tftsim *sim, bool masked);

/* Sleeps until an edge has been handled or, if masked, is pending. Returns 1, or 0 on time-out. */
int tftsim_wait_for_interrupt(struct tftsim *sim, uint64_t timeout_us);

/* ---- Fingers 0 to 9, in screen pixels ---- */

/* Presses a finger, or moves one that is down. */
int tftsim_touch(struct tftsim *sim, int finger, int x, int y);
int tftsim_release(struct tftsim *sim, int finger);

/* ---- The screen: the last whole frame on the glass, as 0xRRGGBB ---- */

int tftsim_width(struct tftsim *sim);
int tftsim_height(struct tftsim *sim);

/* Waits for the end of a whole frame that begins after this call, if any is being scanned. */
int tftsim_wait_for_frame(struct tftsim *sim);

int32_t tftsim_pixel(struct tftsim *sim, int x, int y);

/* Row after row. `capacity` is in pixels, and at least width times height. */
int tftsim_screen(struct tftsim *sim, uint32_t *pixels, size_t capacity);
int tftsim_save_png(struct tftsim *sim, const char *path);

/* ---- Findings ---- */

enum tftsim_severity { TFTSIM_NOTE, TFTSIM_WARNING, TFTSIM_ERROR };

/* The library makes these, and later releases may add members at the end. */
struct tftsim_finding {
    const char *rule; /* as in `tftsim rules` */
    int severity;
    uint64_t count;
    int64_t time_ns; /* of the first occurrence */
    const char *message, *source, *fix;
};

/* Returns how many findings are of this severity or worse. TFTSIM_NOTE counts them all. */
int tftsim_count_findings(struct tftsim *sim, int severity);

/* In the order raised, from 0; NULL past the last. Good until the next call of this. */
const struct tftsim_finding *tftsim_get_finding(struct tftsim *sim, int index);

/* The findings and the summary, as `tftsim run` prints them. */
int tftsim_print_report(struct tftsim *sim, FILE *out);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
