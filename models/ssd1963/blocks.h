/* Inside the SSD1963: what its blocks ask of one another. Only this folder includes it. */
#ifndef MODELS_SSD1963_BLOCKS_H
#define MODELS_SSD1963_BLOCKS_H

#include "models/ssd1963/ssd1963.h"

#define DATASHEET "SSD1963 Rev 1.5 "

/* ---- Registers ---- */

static inline uint8_t byte_of(const struct ssd1963 *chip, uint8_t opcode, size_t at) {
    return chip->registers[opcode].bytes[at];
}

static inline int32_t word_of(const struct ssd1963 *chip, uint8_t opcode, size_t at) {
    return byte_of(chip, opcode, at) << 8 | byte_of(chip, opcode, at + 1);
}

static inline int32_t panel_width(const struct ssd1963 *chip) {
    return word_of(chip, OP_SET_LCD_MODE, 2) + 1;
}

static inline int32_t panel_height(const struct ssd1963 *chip) {
    return word_of(chip, OP_SET_LCD_MODE, 4) + 1;
}

static inline uint32_t fpr_of(const struct ssd1963 *chip) {
    return (uint32_t)(byte_of(chip, OP_SET_LSHIFT_FREQ, 0) << 16 |
                      word_of(chip, OP_SET_LSHIFT_FREQ, 1));
}

static inline const struct pixel_format *format_of(const struct ssd1963 *chip) {
    return &pixel_formats[byte_of(chip, OP_SET_PIXEL_DATA_INTERFACE, 0)];
}

static inline uint32_t bus_mask(const struct ssd1963 *chip) {
    return low_bits((uint32_t)chip->wiring.bus_width);
}

static inline bool is_following(const struct ssd1963 *chip) {
    return chip->around.known_from_ps >= 0;
}

/* Whether the real chip's register is sure to hold what ours does. */
static inline bool knows(const struct ssd1963 *chip, uint8_t opcode) {
    return chip->registers[opcode].known || !is_following(chip);
}

/* ---- Time and findings ---- */

static inline void advance(struct ssd1963 *chip, picos now_ps) {
    scan_advance(&chip->scan, now_ps);
    chip->now_ps = now_ps;
}

static inline bool too_short(const struct ssd1963 *chip, picos length_ps, picos least_ps) {
    return length_ps + chip->around.resolution_ps < least_ps;
}

static inline struct finding *raise_now(struct ssd1963 *chip, enum rule rule,
                                        enum severity severity, uint64_t variant) {
    return finding_raise(chip->wiring.log, rule, severity, chip->now_ps, variant);
}

/* The same, blamed on the last command with this opcode. */
static inline struct finding *raise_on(struct ssd1963 *chip, uint8_t opcode, enum rule rule,
                                       enum severity severity, uint64_t variant) {
    struct finding *finding = raise_now(chip, rule, severity, variant);
    finding_place(finding, chip->registers[opcode].origin);
    return finding;
}

/* ---- commands.c ---- */

typedef void action(struct ssd1963 *chip);
typedef void answer(const struct ssd1963 *chip, uint8_t *bytes);

enum command_kind {
    COMMAND_RESERVED,
    COMMAND_PLAIN, /* takes `size` parameters, perhaps none */
    COMMAND_GET,   /* gives `size` bytes */
    COMMAND_WRITE_PIXELS,
    COMMAND_READ_PIXELS,
};

struct command {
    const char *name;
    const char *section;
    enum command_kind kind;
    uint8_t size;
    uint8_t mask[SSD1963_PARAMETER_LIMIT];    /* the bits that exist */
    uint8_t initial[SSD1963_PARAMETER_LIMIT]; /* after a reset */
    bool counts;     /* its fields are numbers, so a bit that does not exist is worth a note */
    uint8_t mirrors; /* the opcode whose parameters it reads back */
    action *start;   /* at the opcode */
    action *change;  /* after each byte that differs from the old one */
    action *end;     /* after the last byte, or the last that was sent */
    answer *answer;  /* amends, or makes, what a read gives */
};

extern const struct command ssd1963_commands[SSD1963_OPCODE_COUNT];

/* ---- interface.c ---- */

/* Raises a fault in a register that shows only later, with that command's line and section. */
struct finding *raise_about(struct ssd1963 *chip, uint8_t opcode, enum rule rule,
                            enum severity severity, picos time_ps);

/* Ends the command under way, as the next opcode does. */
action transfer_close;

/* ---- power.c ---- */

action power_soft_reset, power_enter_sleep, power_exit_sleep, power_deep_sleep;

/* Whether a write reaches the chip; raises a finding if not. */
bool power_takes_writes(struct ssd1963 *chip);
bool power_takes_read(struct ssd1963 *chip);
void power_judge_pause(struct ssd1963 *chip, uint8_t opcode);

/* ---- pll.c ---- */

action pll_reset, pll_set_control, pll_set_mn, pll_wake, pll_judge_reference, pll_judge_divider;
bool pll_is_locked(const struct ssd1963 *chip);
bool pll_clock_is_known(const struct ssd1963 *chip);
struct rate pll_pixel_rate(const struct ssd1963 *chip);

/* ---- cycles.c ---- */

action cycles_update_limits;

/* ---- memory.c ---- */

action memory_start_write, memory_continue_write, memory_start_read, memory_continue_read;
void memory_write(struct ssd1963 *chip, const struct ssd1963_run *run);
uint32_t memory_read(struct ssd1963 *chip);

/* A row of the frame buffer. `count` is less than the panel's width where the memory ends. */
const uint32_t *memory_row(struct ssd1963 *chip, int32_t row, size_t *count);

/* ---- burst.c: the findings about a memory write ---- */

/* At a transfer's first data. */
action burst_judge_format;
void burst_report_surplus(struct ssd1963 *chip, uint64_t count, picos first_ps, picos second_ps);
void burst_report_dropped(struct ssd1963 *chip, picos time_ps);
void burst_report_tear(struct ssd1963 *chip, picos time_ps);
action burst_update_overrun, burst_close_overrun;
void burst_judge_ending(struct ssd1963 *chip, bool continued);

/* ---- scanout.c ---- */

struct scan_source scanout_source(struct ssd1963 *chip);
action scanout_on, scanout_off, scanout_retime, scanout_refresh;

/* ---- layout.c ---- */

/* Makes the view's tables follow the registers. True if they had to change. */
bool layout_update(struct ssd1963 *chip);
struct ssd1963_scroll layout_scroll(const struct ssd1963 *chip);
void layout_judge(struct ssd1963 *chip, picos time_ps);

/* ---- outputs.c ---- */

action outputs_changed, tear_off, tear_on, tear_at_line, pwm_restart;
uint8_t pwm_duty(const struct ssd1963 *chip); /* of 256 */
double pwm_hz(const struct ssd1963 *chip);
uint8_t gpio_status(const struct ssd1963 *chip);

/* ---- inexact.c ---- */

action inexact_post_processor, inexact_backlight, inexact_generators;
void inexact_dithering(struct ssd1963 *chip, picos time_ps);

#endif
