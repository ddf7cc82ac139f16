/* The command table (sections 8 and 9), and the commands that are too small for a block. */
#include "models/ssd1963/blocks.h"

/* ---- Display modes ---- */

static void set_mode(struct ssd1963 *chip, bool *mode, bool on) {
    *mode = on;
    scanout_refresh(chip);
}

static void enter_partial(struct ssd1963 *chip) { set_mode(chip, &chip->modes.partial, true); }
static void enter_invert(struct ssd1963 *chip) { set_mode(chip, &chip->modes.inverted, true); }
static void exit_invert(struct ssd1963 *chip) { set_mode(chip, &chip->modes.inverted, false); }
static void enter_idle(struct ssd1963 *chip) { set_mode(chip, &chip->modes.idle, true); }
static void exit_idle(struct ssd1963 *chip) { set_mode(chip, &chip->modes.idle, false); }

static void enter_normal(struct ssd1963 *chip) {
    chip->modes.scrolling = false;
    set_mode(chip, &chip->modes.partial, false);
}

/* The datasheet names no command that starts scrolling, so set_scroll_start does. */
static void start_scrolling(struct ssd1963 *chip) { chip->modes.scrolling = true; }

static void set_gamma(struct ssd1963 *chip) {
    const uint8_t choice = byte_of(chip, OP_SET_GAMMA_CURVE, 0);
    if ((choice & (choice - 1)) == 0) {
        chip->modes.gamma_curve = choice ? (uint8_t)__builtin_ctz(choice) : 0;
        return;
    }
    struct finding *finding =
        raise_now(chip, RULE_SSD1963_RESERVED_VALUE, SEVERITY_NOTE, OP_SET_GAMMA_CURVE);
    finding_say(finding, "gamma curve %02X is reserved, so the curve stays as it was", choice);
    finding_cite(finding, DATASHEET "section 9.13");
    finding_fix(finding, "send 01, 02, 04 or 08");
}

static void change_lcd_mode(struct ssd1963 *chip) {
    scanout_retime(chip);
    scanout_refresh(chip);
}

/* ---- Answers ---- */

static void answer_power_mode(const struct ssd1963 *chip, uint8_t *bytes) {
    const struct ssd1963_modes *modes = &chip->modes;
    const bool normal = !modes->partial && !modes->scrolling;
    bytes[0] = (uint8_t)(modes->idle << 6 | modes->partial << 5 | modes->awake << 4 | normal << 3 |
                         chip->scan.running << 2);
}

static void answer_address_mode(const struct ssd1963 *chip, uint8_t *bytes) {
    const int32_t unreadable = ADDRESS_FLIP_HORIZONTAL | ADDRESS_FLIP_VERTICAL;
    bytes[0] = (uint8_t)(byte_of(chip, OP_SET_ADDRESS_MODE, 0) & ~unreadable);
}

static void answer_display_mode(const struct ssd1963 *chip, uint8_t *bytes) {
    const struct ssd1963_modes *modes = &chip->modes;
    bytes[0] = (uint8_t)(modes->scrolling << 7 | modes->inverted << 5 | modes->gamma_curve);
}

static void answer_tear_status(const struct ssd1963 *chip, uint8_t *bytes) {
    bytes[0] = (uint8_t)((chip->modes.next_tear.mode != TEAR_OFF) << 7);
}

/* The datasheet gives no origin: this is the vertical counter, which starts in the blanking. */
static void answer_scanline(const struct ssd1963 *chip, uint8_t *bytes) {
    const struct scan *scan = &chip->scan;
    const uint64_t line =
        scan->running ? scan_position(scan, chip->now_ps) / (uint64_t)scan->raster.h.total : 0;
    bytes[0] = (uint8_t)(line >> 8);
    bytes[1] = (uint8_t)line;
}

static void answer_gpio_status(const struct ssd1963 *chip, uint8_t *bytes) {
    bytes[0] = gpio_status(chip);
}

static void answer_pwm_conf(const struct ssd1963 *chip, uint8_t *bytes) {
    bytes[6] = pwm_duty(chip);
}

static void answer_pll_status(const struct ssd1963 *chip, uint8_t *bytes) {
    bytes[0] = pll_is_locked(chip) ? PLL_LOCKED : 0;
}

/* ---- The table. A getter's `initial` bytes are those that always read as 1. ---- */

#define DO(title, at, effect) title, at, COMMAND_PLAIN, .start = (effect)
#define SET(title, at, ...)                                                                        \
    title, at, COMMAND_PLAIN, sizeof((uint8_t[]){__VA_ARGS__}), .mask = {__VA_ARGS__}
#define GET(title, at, count) title, at, COMMAND_GET, count
#define GENERATOR(title, at)                                                                       \
    SET(title, at, 0x80, 0x07, 0xFF, 0x07, 0xFF, 0xFF, 0xFF), .initial = {0, 0, 0x01, 0, 0, 0x04}
#define ROP(title, at) SET(title, at, 0x6F, 0xFF)

const struct command ssd1963_commands[SSD1963_OPCODE_COUNT] = {
    [OP_NOP] = {DO("nop", "9.1", NULL)},
    [OP_SOFT_RESET] = {DO("soft_reset", "9.2", power_soft_reset)},
    [OP_GET_POWER_MODE] = {GET("get_power_mode", "9.3", 1), .answer = answer_power_mode},
    [OP_GET_ADDRESS_MODE] = {GET("get_address_mode", "9.4", 1), .answer = answer_address_mode},
    [OP_GET_DISPLAY_MODE] = {GET("get_display_mode", "9.5", 1), .answer = answer_display_mode},
    [OP_GET_TEAR_EFFECT_STATUS] = {GET("get_tear_effect_status", "9.6", 1),
                                   .answer = answer_tear_status},
    [OP_ENTER_SLEEP_MODE] = {DO("enter_sleep_mode", "9.7", power_enter_sleep)},
    [OP_EXIT_SLEEP_MODE] = {DO("exit_sleep_mode", "9.8", power_exit_sleep)},
    [OP_ENTER_PARTIAL_MODE] = {DO("enter_partial_mode", "9.9", enter_partial)},
    [OP_ENTER_NORMAL_MODE] = {DO("enter_normal_mode", "9.10", enter_normal)},
    [OP_EXIT_INVERT_MODE] = {DO("exit_invert_mode", "9.11", exit_invert)},
    [OP_ENTER_INVERT_MODE] = {DO("enter_invert_mode", "9.12", enter_invert)},
    [OP_SET_GAMMA_CURVE] = {SET("set_gamma_curve", "9.13", 0x0F), .initial = {0x08},
                            .end = set_gamma},
    [OP_SET_DISPLAY_OFF] = {DO("set_display_off", "9.14", scanout_off)},
    [OP_SET_DISPLAY_ON] = {DO("set_display_on", "9.15", scanout_on)},
    [OP_SET_COLUMN_ADDRESS] = {SET("set_column_address", "9.16", 0xFF, 0xFF, 0xFF, 0xFF)},
    [OP_SET_PAGE_ADDRESS] = {SET("set_page_address", "9.17", 0xFF, 0xFF, 0xFF, 0xFF)},
    [OP_WRITE_MEMORY_START] = {"write_memory_start", "9.18", COMMAND_WRITE_PIXELS,
                               .start = memory_start_write},
    [OP_READ_MEMORY_START] = {"read_memory_start", "9.19", COMMAND_READ_PIXELS,
                              .start = memory_start_read},
    [OP_SET_PARTIAL_AREA] = {SET("set_partial_area", "9.20", 0xFF, 0xFF, 0xFF, 0xFF),
                             .change = scanout_refresh},
    [OP_SET_SCROLL_AREA] = {SET("set_scroll_area", "9.21", 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF)},
    [OP_SET_TEAR_OFF] = {DO("set_tear_off", "9.22", tear_off)},
    [OP_SET_TEAR_ON] = {SET("set_tear_on", "9.23", 0x01), .start = tear_on, .end = tear_on},
    [OP_SET_ADDRESS_MODE] = {SET("set_address_mode", "9.24", 0xFF), .change = scanout_refresh},
    [OP_SET_SCROLL_START] = {SET("set_scroll_start", "9.25", 0xFF, 0xFF), .end = start_scrolling},
    [OP_EXIT_IDLE_MODE] = {DO("exit_idle_mode", "9.26", exit_idle)},
    [OP_ENTER_IDLE_MODE] = {DO("enter_idle_mode", "9.27", enter_idle)},
    [OP_WRITE_MEMORY_CONTINUE] = {"write_memory_continue", "9.28", COMMAND_WRITE_PIXELS,
                                  .start = memory_continue_write},
    [OP_READ_MEMORY_CONTINUE] = {"read_memory_continue", "9.29", COMMAND_READ_PIXELS,
                                 .start = memory_continue_read},
    [OP_SET_TEAR_SCANLINE] = {SET("set_tear_scanline", "9.30", 0xFF, 0xFF), .end = tear_at_line},
    [OP_GET_SCANLINE] = {GET("get_scanline", "9.31", 2), .answer = answer_scanline},
    [OP_READ_DDB] = {GET("read_ddb", "9.32", 5), .initial = {0x01, 0x57, 0x61, 0x01, 0xFF}},

    [OP_SET_LCD_MODE] = {SET("set_lcd_mode", "9.33", 0x3F, 0x60, 0x07, 0xFF, 0x07, 0xFF, 0x3F),
                         .initial = {0x00, 0x20, 0x02, 0x7F, 0x01, 0xDF},
                         .change = change_lcd_mode},
    [OP_GET_LCD_MODE] = {GET("get_lcd_mode", "9.34", 7), .mirrors = OP_SET_LCD_MODE},
    [OP_SET_HORI_PERIOD] = {SET("set_hori_period", "9.35", 0x07, 0xFF, 0x07, 0xFF, 0x7F, 0x07, 0xFF,
                                0x03),
                            .initial = {0x02, 0xAF, 0x00, 0x20, 0x07}, .counts = true,
                            .change = scanout_retime},
    [OP_GET_HORI_PERIOD] = {GET("get_hori_period", "9.36", 8), .mirrors = OP_SET_HORI_PERIOD},
    /* Section 9.38 gives a total of 017F, which could not hold the default 480 lines. */
    [OP_SET_VERT_PERIOD] = {SET("set_vert_period", "9.37", 0x07, 0xFF, 0x07, 0xFF, 0x7F, 0x07,
                                0xFF),
                            .initial = {0x01, 0xEF, 0x00, 0x04, 0x01}, .counts = true,
                            .change = scanout_retime},
    [OP_GET_VERT_PERIOD] = {GET("get_vert_period", "9.38", 7), .mirrors = OP_SET_VERT_PERIOD},

    [OP_SET_GPIO_CONF] = {SET("set_gpio_conf", "9.39", 0xFF, 0x01), .change = outputs_changed,
                          .end = inexact_generators},
    [OP_GET_GPIO_CONF] = {GET("get_gpio_conf", "9.40", 2), .mirrors = OP_SET_GPIO_CONF},
    [OP_SET_GPIO_VALUE] = {SET("set_gpio_value", "9.41", 0x0F), .change = outputs_changed},
    [OP_GET_GPIO_STATUS] = {GET("get_gpio_status", "9.42", 1), .answer = answer_gpio_status},
    [OP_SET_POST_PROC] = {SET("set_post_proc", "9.43", 0xFF, 0xFF, 0xFF, 0x01),
                          .initial = {0x40, 0x80, 0x40}, .end = inexact_post_processor},
    [OP_GET_POST_PROC] = {GET("get_post_proc", "9.44", 4), .mirrors = OP_SET_POST_PROC},
    [OP_SET_PWM_CONF] = {SET("set_pwm_conf", "9.45", 0xFF, 0xFF, 0x09, 0xFF, 0xFF, 0x0F),
                         .change = pwm_restart, .end = inexact_backlight},
    [OP_GET_PWM_CONF] = {GET("get_pwm_conf", "9.46", 7), .mirrors = OP_SET_PWM_CONF,
                         .answer = answer_pwm_conf},

    [OP_SET_LCD_GEN0] = {GENERATOR("set_lcd_gen0", "9.47")},
    [OP_GET_LCD_GEN0] = {GET("get_lcd_gen0", "9.48", 7), .mirrors = OP_SET_LCD_GEN0},
    [OP_SET_LCD_GEN1] = {GENERATOR("set_lcd_gen1", "9.49")},
    [OP_GET_LCD_GEN1] = {GET("get_lcd_gen1", "9.50", 7), .mirrors = OP_SET_LCD_GEN1},
    [OP_SET_LCD_GEN2] = {GENERATOR("set_lcd_gen2", "9.51")},
    [OP_GET_LCD_GEN2] = {GET("get_lcd_gen2", "9.52", 7), .mirrors = OP_SET_LCD_GEN2},
    [OP_SET_LCD_GEN3] = {GENERATOR("set_lcd_gen3", "9.53")},
    [OP_GET_LCD_GEN3] = {GET("get_lcd_gen3", "9.54", 7), .mirrors = OP_SET_LCD_GEN3},
    [OP_SET_GPIO0_ROP] = {ROP("set_gpio0_rop", "9.55")},
    [OP_GET_GPIO0_ROP] = {GET("get_gpio0_rop", "9.56", 2), .mirrors = OP_SET_GPIO0_ROP},
    [OP_SET_GPIO1_ROP] = {ROP("set_gpio1_rop", "9.57")},
    [OP_GET_GPIO1_ROP] = {GET("get_gpio1_rop", "9.58", 2), .mirrors = OP_SET_GPIO1_ROP},
    [OP_SET_GPIO2_ROP] = {ROP("set_gpio2_rop", "9.59")},
    [OP_GET_GPIO2_ROP] = {GET("get_gpio2_rop", "9.60", 2), .mirrors = OP_SET_GPIO2_ROP},
    [OP_SET_GPIO3_ROP] = {ROP("set_gpio3_rop", "9.61")},
    [OP_GET_GPIO3_ROP] = {GET("get_gpio3_rop", "9.62", 2), .mirrors = OP_SET_GPIO3_ROP},

    [OP_SET_DBC_CONF] = {SET("set_dbc_conf", "9.63", 0x6D), .initial = {DBC_MANUAL_OFF},
                         .change = outputs_changed, .end = inexact_backlight},
    [OP_GET_DBC_CONF] = {GET("get_dbc_conf", "9.64", 1), .mirrors = OP_SET_DBC_CONF,
                         .initial = {0x02}},
    [OP_SET_DBC_TH] = {SET("set_dbc_th", "9.65", 0x01, 0xFF, 0xFF, 0x01, 0xFF, 0xFF, 0x01, 0xFF,
                           0xFF)},
    [OP_GET_DBC_TH] = {GET("get_dbc_th", "9.66", 9), .mirrors = OP_SET_DBC_TH},

    [OP_SET_PLL] = {SET("set_pll", "9.67", 0x03), .end = pll_set_control},
    [OP_SET_PLL_MN] = {SET("set_pll_mn", "9.68", 0xFF, 0x1F, 0x04), .initial = {0x2D, 0x03},
                       .end = pll_set_mn},
    [OP_GET_PLL_MN] = {GET("get_pll_mn", "9.69", 3), .mirrors = OP_SET_PLL_MN,
                       .initial = {0x00, 0x20}},
    [OP_GET_PLL_STATUS] = {GET("get_pll_status", "9.70", 1), .answer = answer_pll_status},
    [OP_SET_DEEP_SLEEP] = {DO("set_deep_sleep", "9.71", power_deep_sleep)},
    [OP_SET_LSHIFT_FREQ] = {SET("set_lshift_freq", "9.72", 0x0F, 0xFF, 0xFF),
                            .initial = {0x07, 0xFF, 0xFF}, .counts = true, .change = scanout_retime,
                            .end = pll_judge_divider},
    [OP_GET_LSHIFT_FREQ] = {GET("get_lshift_freq", "9.73", 3), .mirrors = OP_SET_LSHIFT_FREQ},
    [OP_SET_PIXEL_DATA_INTERFACE] = {SET("set_pixel_data_interface", "9.74", 0x07),
                                     .initial = {FORMAT_24_BIT}},
    [OP_GET_PIXEL_DATA_INTERFACE] = {GET("get_pixel_data_interface", "9.75", 1),
                                     .mirrors = OP_SET_PIXEL_DATA_INTERFACE},
};

const char *ssd1963_command_name(uint8_t opcode) { return ssd1963_commands[opcode].name; }
