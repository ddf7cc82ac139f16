#include "sim/timing/bring_up.h"

#include "models/base/strings.h"
#include "sim/report/spelling.h"

/* About 220 Hz from 100 MHz, which backlight drivers accept. */
enum { PWM_DIVIDER = 6 };

struct planner {
    struct bring_up *plan;
    const struct solution *solution;
    const struct module *module;
};

static struct bring_up_step *last_step(const struct planner *planner) {
    return &planner->plan->steps[planner->plan->count - 1];
}

static PRINTF_LIKE(3, 4) void command(const struct planner *planner, struct ssd1963_message message,
                                      const char *why, ...) {
    planner->plan->count++;
    struct bring_up_step *step = last_step(planner);
    step->message = message;
    FORMAT_INTO(step->why, why);
}

static PRINTF_LIKE(3, 4) void statement(const struct planner *planner, const char *why,
                                        const char *format, ...) {
    command(planner, (struct ssd1963_message){0}, "%s", why);
    struct bring_up_step *step = last_step(planner);
    FORMAT_INTO(step->statement, format);
}

static void wait(const struct planner *planner, picos time_ps) {
    last_step(planner)->wait_ps += time_ps;
}

static struct ssd1963_message window(uint8_t opcode, int32_t size) {
    const int32_t last = size - 1;
    return (struct ssd1963_message){opcode, 4, {0, 0, (uint8_t)(last >> 8), (uint8_t)last}};
}

/* In the order of the datasheet's section 9.67, with twice its waits for the reset and the lock. */
static void start_clocks(const struct planner *planner) {
    const struct solution *solution = planner->solution;
    const double crystal_hz = planner->module->crystal_hz;
    statement(planner, "", "pin RESET 0");
    wait(planner, 2 * SSD1963_RESET_PULSE);
    statement(planner, "", "pin RESET 1");
    command(planner, ssd1963_encode_pll(solution->pll), "%s x %d = %s VCO, / %d = %s",
            show_hz(crystal_hz).text, solution->pll.m + 1,
            show_hz(ssd1963_vco_hz(crystal_hz, solution->pll)).text, solution->pll.n + 1,
            show_hz(solution->system_hz).text);
    command(planner, (struct ssd1963_message){OP_SET_PLL, 1, {PLL_RUNS}}, "start the PLL");
    wait(planner, 2 * SSD1963_PLL_LOCK_TIME);
    command(planner, (struct ssd1963_message){OP_SET_PLL, 1, {PLL_RUNS | PLL_IS_SYSTEM_CLOCK}},
            "make it the system clock");
    command(planner, (struct ssd1963_message){OP_SOFT_RESET}, "soft reset");
    wait(planner, SSD1963_SETTLE_TIME + MILLISECONDS(1));
}

static void set_timing(const struct planner *planner) {
    const struct video_timing *timing = &planner->solution->timing;
    const struct video_axis *h = &timing->h, *v = &timing->v;
    const uint32_t fpr = ssd1963_nearest_fpr(planner->solution->system_hz, timing->pclk_hz);
    const int32_t bits = planner->module->panel.bits == 18 ? 18 : 24;
    command(planner, ssd1963_encode_fpr(fpr), "pixel clock %s", show_hz(timing->pclk_hz).text);
    command(planner, ssd1963_encode_lcd_mode(timing, bits), "%d x %d, %d data lines", h->active,
            v->active, bits);
    command(planner, ssd1963_encode_hori_period(h), "%d clocks a line", video_total(h));
    command(planner, ssd1963_encode_vert_period(v), "%d lines a frame", video_total(v));
}

static void clear_screen(const struct planner *planner) {
    static const struct {
        int32_t bus_width;
        enum ssd1963_format format;
        const char *name, *black;
    } formats[] = {
        {24, FORMAT_24_BIT, "RGB888, one write", "000000"},
        {18, FORMAT_18_BIT, "RGB666, one write", "00000"},
        {16, FORMAT_16_BIT_565, "RGB565, one write", "0000"},
        {12, FORMAT_12_BIT, "RGB888, two writes", "000 000"},
        {9, FORMAT_9_BIT, "RGB666, two writes", "000 000"},
        {0, FORMAT_8_BIT, "RGB888, three writes", "00 00 00"},
    };
    size_t i = 0;
    while (formats[i].bus_width > planner->module->bus_width)
        i++;
    const struct panel_spec *panel = &planner->module->panel;
    command(planner,
            (struct ssd1963_message){OP_SET_PIXEL_DATA_INTERFACE, 1, {(uint8_t)formats[i].format}},
            "%s a pixel", formats[i].name);
    command(planner, window(OP_SET_COLUMN_ADDRESS, panel->width), "every column");
    command(planner, window(OP_SET_PAGE_ADDRESS, panel->height), "every row");
    command(planner, (struct ssd1963_message){OP_WRITE_MEMORY_START}, "pixels follow");
    statement(planner, "clear the screen", "fill %d %s", panel->width * panel->height,
              formats[i].black);
}

static uint8_t gpios_wired_to(const struct module *module, enum wiring wiring) {
    uint8_t gpios = 0;
    for (size_t i = 0; i < COUNT_OF(module->gpio_wiring); i++)
        gpios |= (uint8_t)((module->gpio_wiring[i] == wiring) << i);
    return gpios;
}

/* Raises the controller's outputs that are wired to DISP, or those and the backlight's. */
static void raise_outputs(const struct planner *planner, enum wiring wiring, const char *why) {
    const struct module *module = planner->module;
    if (module->controller != CONTROLLER_SSD1963)
        return;
    const uint8_t own = gpios_wired_to(module, wiring);
    const uint8_t high = own | gpios_wired_to(module, WIRED_TO_DISP);
    if (own) {
        command(planner, (struct ssd1963_message){OP_SET_GPIO_VALUE, 1, {high}}, "%s", why);
        command(planner, (struct ssd1963_message){OP_SET_GPIO_CONF, 2, {high, GPIO0_ORDINARY}},
                "as an output");
    }
    if (module->pwm_wiring == wiring)
        command(planner,
                (struct ssd1963_message){OP_SET_PWM_CONF, 6, {PWM_DIVIDER, UINT8_MAX, PWM_ENABLED}},
                "%s, through PWM", why);
}

/* A step of the power sequence with a tenth to spare, in whole milliseconds; 0 if there is none. */
static picos power_wait(const struct panel_spec *panel, enum panel_figure figure) {
    const double least_ns = panel->limits[figure].min;
    return least_ns > 0 ? MILLISECONDS(ceil(least_ns * 11 / 10 / 1e6)) : 0;
}

void bring_up_plan(struct bring_up *plan, const struct solution *solution,
                   const struct module *module) {
    const struct planner planner = {plan, solution, module};
    const picos before_disp = power_wait(&module->panel, FIGURE_POWER_TO_DISP);
    const picos before_backlight = power_wait(&module->panel, FIGURE_SIGNALS_TO_BACKLIGHT);
    const bool sequenced = before_disp || before_backlight;
    *plan = (struct bring_up){0};

    if (sequenced) {
        statement(&planner, "backlight off", "pin BL_E 0");
        statement(&planner, "standby until the panel's driver has started", "pin DISP 0");
        wait(&planner, before_disp);
    }
    if (module->controller == CONTROLLER_SSD1963) {
        start_clocks(&planner);
        set_timing(&planner);
        clear_screen(&planner);
        command(&planner, (struct ssd1963_message){OP_SET_DISPLAY_ON}, "display on");
    } else {
        statement(&planner, "", "%s", spell_rgb(&solution->timing, &module->panel).text);
    }
    if (sequenced)
        statement(&planner, "leave standby", "pin DISP 1");
    raise_outputs(&planner, WIRED_TO_DISP, "DISP on");
    wait(&planner, before_backlight);
    if (sequenced)
        statement(&planner, "backlight on", "pin BL_E 1");
    raise_outputs(&planner, WIRED_TO_BACKLIGHT, "backlight on");

    /* So that whatever follows starts from a whole black frame on the glass. */
    wait(&planner, MILLISECONDS(ceil(2000 / video_refresh_hz(&solution->timing))));
}
