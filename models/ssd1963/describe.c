/* The registers, decoded for a person. */
#include "models/ssd1963/blocks.h"

#include <stdio.h>

struct meaning {
    char text[192];
};

#define SAY(meaning, ...) snprintf((meaning)->text, sizeof(meaning)->text, __VA_ARGS__)

typedef void describer(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning);

static const char *either(bool condition, const char *yes, const char *no) {
    return condition ? yes : no;
}

static void range(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    SAY(meaning, "%s %d to %d", either(opcode == OP_SET_COLUMN_ADDRESS, "columns", "rows"),
        word_of(chip, opcode, 0), word_of(chip, opcode, 2));
}

static void row(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    SAY(meaning, "row %d", word_of(chip, opcode, 0));
}

static void gamma_curve(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    (void)opcode;
    SAY(meaning, "curve %u", chip->modes.gamma_curve);
}

static void scroll_area(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    SAY(meaning, "%d lines fixed, %d scrolling, %d fixed", word_of(chip, opcode, 0),
        word_of(chip, opcode, 2), word_of(chip, opcode, 4));
}

static void tear(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    static const char *const modes[] = {
        [TEAR_OFF] = "off",
        [TEAR_VERTICAL] = "high in the vertical blanking",
        [TEAR_BOTH] = "high in all blanking",
        [TEAR_AT_LINE] = "pulses at the tear scanline",
    };
    (void)opcode;
    SAY(meaning, "TE %s", modes[chip->modes.next_tear.mode]);
}

static void address_mode(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    const uint8_t mode = byte_of(chip, opcode, 0);
    SAY(meaning, "fills %s, %s, %s; %s%s%s",
        either(mode & ADDRESS_PAGES_FIRST, "by columns", "by rows"),
        either(mode & ADDRESS_COLUMNS_DOWN, "leftwards", "rightwards"),
        either(mode & ADDRESS_PAGES_DOWN, "upwards", "downwards"),
        either(mode & ADDRESS_BGR, "BGR", "RGB"),
        either(mode & ADDRESS_FLIP_HORIZONTAL, "; mirrored left-right", ""),
        either(mode & ADDRESS_FLIP_VERTICAL, "; mirrored top-bottom", ""));
}

static void lcd_mode(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    const uint8_t flags = byte_of(chip, opcode, 0);
    SAY(meaning, "%d x %d, %s %s; HSYNC %s, VSYNC %s, latched on the %s edge", panel_width(chip),
        panel_height(chip), either(flags & LCD_24_BIT, "24-bit", "18-bit"),
        either(byte_of(chip, opcode, 1) & LCD_SERIAL, "serial", "parallel"),
        either(flags & LCD_HSYNC_HIGH, "high", "low"),
        either(flags & LCD_VSYNC_HIGH, "high", "low"),
        either(flags & LCD_LATCH_RISING, "rising", "falling"));
}

static void period(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    const struct video_timing timing = ssd1963_timing(chip);
    const bool across = opcode == OP_SET_HORI_PERIOD;
    const struct video_axis *axis = across ? &timing.h : &timing.v;
    SAY(meaning, "%d %s: sync %d, back porch %d, active %d, front porch %d", video_total(axis),
        either(across, "clocks", "lines"), axis->sync, axis->back_porch, axis->active,
        axis->front_porch);
}

static void gpio(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    static const char *const levels[] = {"low", "high", "not driven"};
    (void)opcode;
    SAY(meaning, "GPIO0 %s, GPIO1 %s, GPIO2 %s, GPIO3 %s", levels[ssd1963_output(chip, PIN_GPIO0)],
        levels[ssd1963_output(chip, PIN_GPIO1)], levels[ssd1963_output(chip, PIN_GPIO2)],
        levels[ssd1963_output(chip, PIN_GPIO3)]);
}

static void pwm(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    if (byte_of(chip, opcode, 2) & PWM_ENABLED)
        SAY(meaning, "%s, duty %s", show_hz(pwm_hz(chip)).text,
            show(100 * ssd1963_pwm_duty(chip), UNIT_PERCENT).text);
    else
        SAY(meaning, "off");
}

static void pll_control(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    const uint8_t control = byte_of(chip, opcode, 0);
    SAY(meaning, "PLL %s; system clock %s from the %s",
        either(control & PLL_RUNS, either(pll_is_locked(chip), "locked", "not locked"), "off"),
        show_hz(ssd1963_system_hz(chip)).text,
        either(control & PLL_IS_SYSTEM_CLOCK, "PLL", "reference"));
}

static void pll_pair(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    const double reference_hz = chip->wiring.reference_hz;
    const struct ssd1963_pll pll = chip->clock.pll;
    (void)opcode;
    SAY(meaning, "%s x %d = VCO %s, / %d = %s", show_hz(reference_hz).text, pll.m + 1,
        show_hz(ssd1963_vco_hz(reference_hz, pll)).text, pll.n + 1,
        show_hz(ssd1963_pll_hz(reference_hz, pll)).text);
}

static void pixel_clock(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    const struct video_timing timing = ssd1963_timing(chip);
    (void)opcode;
    SAY(meaning, "pixel clock %s, frame rate %s", show_hz(timing.pclk_hz).text,
        show_hz(video_refresh_hz(&timing)).text);
}

static void format(const struct ssd1963 *chip, uint8_t opcode, struct meaning *meaning) {
    (void)opcode;
    SAY(meaning, "%s", format_of(chip)->name);
}

static describer *const describers[SSD1963_OPCODE_COUNT] = {
    [OP_SET_GAMMA_CURVE] = gamma_curve,
    [OP_SET_COLUMN_ADDRESS] = range,
    [OP_SET_PAGE_ADDRESS] = range,
    [OP_SET_PARTIAL_AREA] = range,
    [OP_SET_SCROLL_AREA] = scroll_area,
    [OP_SET_TEAR_ON] = tear,
    [OP_SET_ADDRESS_MODE] = address_mode,
    [OP_SET_SCROLL_START] = row,
    [OP_SET_TEAR_SCANLINE] = row,
    [OP_SET_LCD_MODE] = lcd_mode,
    [OP_SET_HORI_PERIOD] = period,
    [OP_SET_VERT_PERIOD] = period,
    [OP_SET_GPIO_CONF] = gpio,
    [OP_SET_GPIO_VALUE] = gpio,
    [OP_SET_PWM_CONF] = pwm,
    [OP_SET_PLL] = pll_control,
    [OP_SET_PLL_MN] = pll_pair,
    [OP_SET_LSHIFT_FREQ] = pixel_clock,
    [OP_SET_PIXEL_DATA_INTERFACE] = format,
};

static const char *state_name(const struct ssd1963 *chip) {
    if (chip->power.off || chip->power.in_reset)
        return either(chip->power.off, "no power", "in reset");
    if (chip->power.deep_sleep)
        return "deep sleep";
    return either(chip->scan.running, "display on", "display off");
}

static void describe_state(const struct ssd1963 *chip, const struct register_sink *sink) {
    const struct ssd1963_modes *modes = &chip->modes;
    const struct pointer *pointer = &chip->burst.pointer;
    struct meaning meaning;
    const struct register_row state = {"", "state", NULL, 0, meaning.text};
    SAY(&meaning, "%s%s%s%s%s", state_name(chip), either(modes->partial, ", partial", ""),
        either(modes->scrolling, ", scrolling", ""), either(modes->idle, ", idle", ""),
        either(modes->inverted, ", inverted", ""));
    sink->row(sink->context, &state);

    const struct register_row next = {"", "write pointer", NULL, 0, meaning.text};
    if (pointer_is_done(pointer))
        SAY(&meaning, "%s", either(pointer->started, "past the window's end", "not started"));
    else
        SAY(&meaning, "column %d, row %d", pointer_column(pointer), pointer_page(pointer));
    sink->row(sink->context, &next);
}

void ssd1963_describe(const struct ssd1963 *chip, const struct register_sink *sink) {
    describe_state(chip, sink);
    for (size_t opcode = 0; opcode < SSD1963_OPCODE_COUNT; opcode++) {
        const struct command *command = &ssd1963_commands[opcode];
        if (command->kind != COMMAND_PLAIN || command->size == 0)
            continue;
        struct meaning meaning = {"only stored"};
        if (describers[opcode])
            describers[opcode](chip, (uint8_t)opcode, &meaning);
        char address[3];
        snprintf(address, sizeof address, "%02zX", opcode);
        sink->row(sink->context,
                  &(struct register_row){address, command->name, chip->registers[opcode].bytes,
                                         command->size, meaning.text});
    }
}
