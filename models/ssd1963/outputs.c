/* The TE, PWM and GPIO pins (sections 7.1.5, 7.5.2, 9.23, 9.30, 9.39 and 9.45). */
#include "models/ssd1963/blocks.h"

/* A PWM period has 256 steps, each of 256 x (PWMF + 1) system clocks. */
enum { PWM_STEPS = 256 };

void outputs_changed(struct ssd1963 *chip) {
    chip->wiring.outputs_changed(chip->wiring.sink.context);
}

/* ---- TE ---- */

void tear_off(struct ssd1963 *chip) {
    chip->modes.tear = chip->modes.next_tear = (struct ssd1963_tear){TEAR_OFF};
}

void tear_on(struct ssd1963 *chip) {
    const bool both = byte_of(chip, OP_SET_TEAR_ON, 0) & TEAR_HORIZONTAL_TOO;
    chip->modes.tear = chip->modes.next_tear =
        (struct ssd1963_tear){both ? TEAR_BOTH : TEAR_VERTICAL};
}

void tear_at_line(struct ssd1963 *chip) {
    const int32_t line = word_of(chip, OP_SET_TEAR_SCANLINE, 0);
    chip->modes.next_tear = (struct ssd1963_tear){line ? TEAR_AT_LINE : TEAR_VERTICAL, line};
    if (line != 1)
        return;
    struct finding *finding = raise_about(chip, OP_SET_TEAR_SCANLINE, RULE_SSD1963_RESERVED_VALUE,
                                          SEVERITY_WARNING, chip->now_ps);
    finding_say(finding, "1 is not a valid tear scanline");
    finding_fix(finding, "\"cmd 44 00 02\" is the first line, and \"cmd 44 00 00\" the blanking");
}

/* A level, and the position in the frame up to which it is sure to last. */
struct stretch {
    bool high;
    uint64_t end;
};

static struct stretch pulse(uint64_t position, uint64_t start, uint64_t end, bool high_inside) {
    if (position >= start && position < end)
        return (struct stretch){high_inside, end};
    return (struct stretch){!high_inside, position < start ? start : UINT64_MAX};
}

/* The datasheet does not draw the pulse of set_tear_scanline. It lasts for active line N. */
static struct stretch tear_stretch(const struct ssd1963 *chip, uint64_t position) {
    const struct ssd1963_tear *tear = &chip->modes.tear;
    const struct scan_axis *h = &chip->scan.raster.h, *v = &chip->scan.raster.v;
    const uint64_t line = (uint64_t)h->total;
    const uint64_t top = (uint64_t)v->start * line, bottom = top + (uint64_t)v->count * line;
    if (tear->mode == TEAR_OFF)
        return (struct stretch){false, UINT64_MAX};
    if (tear->mode == TEAR_AT_LINE) {
        const uint64_t start = top + (uint64_t)tear->line * line;
        return tear->line < v->count ? pulse(position, start, start + line, true)
                                     : (struct stretch){true, UINT64_MAX};
    }
    if (tear->mode == TEAR_VERTICAL || h->count == h->total)
        return pulse(position, top, bottom, false);

    uint64_t data = MAX(position / line * line, top) + (uint64_t)h->start;
    if (position >= data + (uint64_t)h->count)
        data += line;
    if (data >= bottom || h->count == 0)
        return (struct stretch){true, UINT64_MAX};
    return pulse(position, data, data + (uint64_t)h->count, false);
}

static picos tear_next_change(const struct ssd1963 *chip) {
    const struct scan *scan = &chip->scan;
    if (!scan->running)
        return NEVER;
    const uint64_t clocks = scan_frame_clocks(scan);
    const struct stretch now = tear_stretch(chip, scan_position(scan, chip->now_ps));
    if (now.end < clocks)
        return scan_time_of(scan, now.end);

    const struct ssd1963_tear *tear = &chip->modes.tear, *next = &chip->modes.next_tear;
    const struct stretch first = tear_stretch(chip, 0);
    if (next->mode == TEAR_OFF)
        return NEVER;
    if (scan->disturbed || next->mode != tear->mode || next->line != tear->line ||
        first.high != now.high)
        return scan_frame_end(scan);
    return first.end < clocks ? scan_time_of(scan, clocks + first.end) : NEVER;
}

/* ---- PWM ---- */

void pwm_restart(struct ssd1963 *chip) {
    chip->modes.pwm_start = ticks_at(&chip->clock.system, chip->now_ps);
    outputs_changed(chip);
}

/* The result of dynamic backlight control is taken to be full brightness. */
uint8_t pwm_duty(const struct ssd1963 *chip) {
    const uint8_t *bytes = chip->registers[OP_SET_PWM_CONF].bytes;
    const uint8_t host = bytes[1], flags = bytes[2], manual = bytes[3], minimum = bytes[4];
    if (!(flags & PWM_ENABLED) || chip->power.deep_sleep)
        return 0;
    if (!(flags & PWM_FROM_DBC))
        return host;
    return byte_of(chip, OP_SET_DBC_CONF, 0) & DBC_MANUAL_OFF ? UINT8_MAX : MAX(manual, minimum);
}

double ssd1963_pwm_duty(const struct ssd1963 *chip) { return (double)pwm_duty(chip) / PWM_STEPS; }

static uint64_t pwm_step_clocks(const struct ssd1963 *chip) {
    return (uint64_t)PWM_STEPS * (byte_of(chip, OP_SET_PWM_CONF, 0) + 1U);
}

double pwm_hz(const struct ssd1963 *chip) {
    return ssd1963_system_hz(chip) / (double)(pwm_step_clocks(chip) * PWM_STEPS);
}

/* The end is a count of the system clock. */
static struct stretch pwm_stretch(const struct ssd1963 *chip) {
    const uint64_t period = pwm_step_clocks(chip) * PWM_STEPS;
    const uint64_t count = ticks_at(&chip->clock.system, chip->now_ps);
    const uint64_t rise = count - (count - chip->modes.pwm_start) % period;
    const uint64_t fall = rise + pwm_step_clocks(chip) * pwm_duty(chip);
    return count < fall ? (struct stretch){true, fall} : (struct stretch){false, rise + period};
}

/* ---- GPIO ---- */

static enum level level_of(bool high) { return high ? LEVEL_HIGH : LEVEL_LOW; }

static enum level gpio_level(const struct ssd1963 *chip, int32_t gpio) {
    const uint8_t configuration = byte_of(chip, OP_SET_GPIO_CONF, 0);
    if (gpio == 0 && !(byte_of(chip, OP_SET_GPIO_CONF, 1) & GPIO0_ORDINARY))
        return chip->modes.panel_power_driven ? level_of(chip->modes.awake) : LEVEL_FLOATING;
    if (configuration >> GPIO_OWNER_SHIFT >> gpio & 1)
        return LEVEL_LOW;
    if (!(configuration >> gpio & 1))
        return LEVEL_FLOATING;
    return level_of(byte_of(chip, OP_SET_GPIO_VALUE, 0) >> gpio & 1);
}

uint8_t gpio_status(const struct ssd1963 *chip) {
    int32_t wires = 0;
    for (int32_t gpio = 0; gpio < SSD1963_GPIO_COUNT; gpio++) {
        const enum level level = gpio_level(chip, gpio);
        const bool outside = chip->around.gpio_high[gpio];
        wires |= (level == LEVEL_FLOATING ? outside : level == LEVEL_HIGH) << gpio;
    }
    const int32_t outputs = byte_of(chip, OP_SET_GPIO_CONF, 0);
    return (uint8_t)((byte_of(chip, OP_SET_GPIO_VALUE, 0) & outputs) | (wires & ~outputs));
}

/* ---- Any of them ---- */

enum level ssd1963_output(const struct ssd1963 *chip, enum pin pin) {
    if (pin == PIN_TE)
        return level_of(chip->scan.running &&
                        tear_stretch(chip, scan_position(&chip->scan, chip->now_ps)).high);
    if (pin == PIN_PWM)
        return level_of(pwm_duty(chip) > 0 && pwm_stretch(chip).high);
    return gpio_level(chip, (int32_t)(pin - PIN_GPIO0));
}

picos ssd1963_next_change(const struct ssd1963 *chip, enum pin pin) {
    if (pin == PIN_TE)
        return tear_next_change(chip);
    if (pin == PIN_PWM && pwm_duty(chip) > 0)
        return ticks_time(&chip->clock.system, pwm_stretch(chip).end);
    return NEVER;
}
