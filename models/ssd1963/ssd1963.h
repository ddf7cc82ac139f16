/*
 * Solomon Systech SSD1963, a display controller with a 1215 KiB frame buffer. Section numbers in
 * this folder are those of its datasheet, revision 1.5.
 *
 *     host    D[23:0], D/C#, the strobes (as whole cycles), RESET#
 *     panel   LFRAME, LLINE, LSHIFT, LDEN, LDATA[23:0] (as a scan)
 *     other   TE, PWM, GPIO[3:0]
 *
 * Only stored, since their algorithms are unpublished: dynamic backlight control, the
 * post-processor, dithering and FRC, and the signal generators with their ROP. Not modelled: the
 * GAMAS pins, and the bus's electrical timing, which sim/bus checks.
 *
 * The times given to these calls must never go back.
 */
#ifndef MODELS_SSD1963_SSD1963_H
#define MODELS_SSD1963_SSD1963_H

#include "models/base/registers.h"
#include "models/ssd1963/state.h"

/* Powers the chip on, at time 0. False when memory runs out; ssd1963_free is safe either way. */
bool ssd1963_init(struct ssd1963 *chip, const struct ssd1963_wiring *wiring);
void ssd1963_free(struct ssd1963 *chip);

/* Brings the scan and the findings up to this time. */
void ssd1963_catch_up(struct ssd1963 *chip, picos now_ps);

/* The host has nothing more to say. `cut_short` if it may have been stopped in mid-command. */
void ssd1963_finish(struct ssd1963 *chip, picos now_ps, bool cut_short);

/* The place of the last command. */
static inline struct origin ssd1963_last_origin(const struct ssd1963 *chip) {
    return chip->registers[chip->transfer.opcode].origin;
}

/* ---- The host's side ---- */

void ssd1963_set_power(struct ssd1963 *chip, bool on, picos now_ps);
void ssd1963_set_reset(struct ssd1963 *chip, bool low, picos now_ps);

void ssd1963_command(struct ssd1963 *chip, uint8_t opcode, picos now_ps);
void ssd1963_write(struct ssd1963 *chip, const struct ssd1963_run *run);
uint32_t ssd1963_read(struct ssd1963 *chip, bool data, picos now_ps);

/* Tells the chip what the real one gave for the last read, where a capture shows it. */
void ssd1963_follow_read(struct ssd1963 *chip, uint32_t seen);

/* The shortest time from one strobe to the next that raises nothing. */
picos ssd1963_safe_cycle(const struct ssd1963 *chip, enum ssd1963_cycle cycle);
void ssd1963_judge_cycles(struct ssd1963 *chip, enum ssd1963_cycle cycle, picos length_ps,
                          picos time_ps, uint64_t count);

/* ---- TE, PWM and GPIO0-3, at the time that the chip has caught up to ---- */

enum level ssd1963_output(const struct ssd1963 *chip, enum pin pin);

/* The first later time at which the pin may change by itself, or NEVER. */
picos ssd1963_next_change(const struct ssd1963 *chip, enum pin pin);

/* From 0 to 1. */
double ssd1963_pwm_duty(const struct ssd1963 *chip);

/* ---- The panel's side ---- */

double ssd1963_system_hz(const struct ssd1963 *chip);

static inline bool ssd1963_runs_on_pll(const struct ssd1963 *chip) {
    return chip->clock.control & PLL_IS_SYSTEM_CLOCK;
}

/* The data lines that the panel is taken to have: 18 or 24. */
int32_t ssd1963_panel_lines(const struct ssd1963 *chip);

bool ssd1963_is_serial(const struct ssd1963 *chip);

/* What the registers describe, in periods of LSHIFT, of which a serial pixel takes four. */
struct video_timing ssd1963_timing(const struct ssd1963 *chip);

/* Since the last reset, the host has neither set every register of that timing nor drawn. */
bool ssd1963_is_starting_up(const struct ssd1963 *chip);

/* The place of the command that set a register, or else of the one that switched the display on. */
struct origin ssd1963_origin_of(const struct ssd1963 *chip, uint8_t opcode);

/* False where a capture began too late to show them. */
bool ssd1963_timing_is_known(const struct ssd1963 *chip);

/* Raises what is wrong with the signals, apart from the panel's own limits. */
void ssd1963_judge_signals(struct ssd1963 *chip, picos time_ps);

/* ---- Looking ---- */

/* Fills the image from the frame buffer's top left corner. */
void ssd1963_copy_memory(struct ssd1963 *chip, const struct image *image);

void ssd1963_describe(const struct ssd1963 *chip, const struct register_sink *sink);

/* NULL for an opcode that is reserved or unlisted. */
const char *ssd1963_command_name(uint8_t opcode);

#endif
