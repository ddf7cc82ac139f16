/* Wires the glass to its source, its pins and the parallel bus. */
#include "sim/board/display.h"

#include <stdlib.h>

/* A frame that takes longer than this is not waited for at the end of an input. */
#define LONGEST_LAST_FRAME SECONDS(1)

/* ---- From the scan to the glass ---- */

static struct glass *glass_of(void *context) { return &((struct board *)context)->display->glass; }

static void take_raster(void *context, const struct scan_raster *raster) {
    glass_take_raster(glass_of(context), raster);
}

static void take_line(void *context, int32_t y, const uint32_t *pixels) {
    glass_take_line(glass_of(context), y, pixels);
}

static void end_frame(void *context) { glass_end_frame(glass_of(context)); }
static void lose_signals(void *context) { glass_lose_signals(glass_of(context)); }

/* ---- The panel's pins ---- */

/* Whatever pulls a line low wins. */
static enum level join(enum level a, enum level b) {
    return a == LEVEL_FLOATING || b == LEVEL_LOW ? b : a;
}

static enum level wired_level(const struct board *board, enum pin pin, enum wiring wiring) {
    const struct ssd1963 *chip = board->display->controller;
    enum level level = board->driven[pin];
    if (!chip)
        return level;
    if (board->module.pwm_wiring == wiring)
        level = join(level, ssd1963_pwm_duty(chip) > 0 ? LEVEL_HIGH : LEVEL_LOW);
    for (int32_t gpio = 0; gpio < SSD1963_GPIO_COUNT; gpio++) {
        if (board->module.gpio_wiring[gpio] == wiring)
            level = join(level, ssd1963_output(chip, (enum pin)(PIN_GPIO0 + gpio)));
    }
    return level;
}

/* Passes the pins, the controller's outputs and the state of the scan on to the panel. */
static void update_panel(struct board *board, picos now_ps) {
    struct display *display = board->display;
    struct panel_power *power = &display->power;
    power->resolution_ps = board->resolution_ps;
    power->known_from_ps = board->followed_from_ps;
    panel_power_set(power, PANEL_SUPPLY, board->driven[PIN_VDD], now_ps);
    panel_power_set(power, PANEL_SIGNALS, display->scan->running ? LEVEL_HIGH : LEVEL_LOW, now_ps);
    panel_power_set(power, PANEL_BACKLIGHT, wired_level(board, PIN_BL_E, WIRED_TO_BACKLIGHT),
                    now_ps);
    panel_power_set(power, PANEL_DISP, wired_level(board, PIN_DISP, WIRED_TO_DISP), now_ps);

    uint32_t color = 0;
    if (display->controller)
        display->controller->around.unseen = panel_is_hidden(power, &color);
}

static void outputs_changed(void *context) {
    struct board *board = context;
    update_panel(board, board->display->controller->now_ps);
}

/* ---- Life ---- */

static bool create_source(struct board *board, struct display *display) {
    const struct module *module = &board->module;
    const struct scan_sink sink = {take_raster,          take_line, end_frame, lose_signals,
                                   display_judge_timing, board};
    if (module->controller == CONTROLLER_NONE) {
        display->host = malloc(sizeof *display->host);
        if (!display->host)
            return false;
        display->scan = &display->host->scan;
        return rgb_host_init(display->host, module->panel.width, module->panel.height, sink);
    }
    display->controller = malloc(sizeof *display->controller);
    if (!display->controller)
        return false;
    display->scan = &display->controller->scan;
    return ssd1963_init(display->controller,
                        &(struct ssd1963_wiring){.reference_hz = module->crystal_hz,
                                                 .bus_width = module->bus_width,
                                                 .panel_lines = module->panel.bits,
                                                 .log = &board->findings,
                                                 .sink = sink,
                                                 .outputs_changed = outputs_changed});
}

struct display *display_create(struct board *board) {
    /* The controller reports its outputs as it starts, so the board must lead here already. */
    struct display *display = board->display = calloc(1, sizeof *display);
    if (!display)
        return NULL;
    panel_power_init(&display->power, &board->module.panel, &board->findings);
    if (glass_init(&display->glass, &board->module.panel) && create_source(board, display))
        return display;
    display_destroy(display);
    return NULL;
}

void display_destroy(struct display *display) {
    if (display->controller)
        ssd1963_free(display->controller);
    if (display->host)
        rgb_host_free(display->host);
    free(display->controller);
    free(display->host);
    glass_free(&display->glass);
    image_free(&display->memory);
    free(display);
}

/* The controller, told what the board knows about the input; or NULL. */
static struct ssd1963 *controller_of(struct board *board) {
    struct ssd1963 *chip = board->display->controller;
    if (chip && board->following) {
        chip->around.known_from_ps = board->followed_from_ps;
        chip->around.resolution_ps = board->resolution_ps;
    }
    return chip;
}

struct display *display_now(struct board *board) {
    struct ssd1963 *chip = controller_of(board);
    if (chip)
        ssd1963_catch_up(chip, board->now_ps);
    else
        scan_advance(board->display->scan, board->now_ps);
    return board->display;
}

void display_catch_up(struct board *board) {
    const struct display *display = display_now(board);
    board->counts.frames = display->scan->whole_frames;
    board->counts.pixels = display->controller ? display->controller->pixels_stored : 0;
}

/* False if the frame under way is too slow to wait for, or the board will not wait. */
static bool wait_for_frame_end(struct board *board) {
    const picos end_ps = scan_frame_end(board->display->scan);
    if (end_ps - board->now_ps > LONGEST_LAST_FRAME)
        return false;
    board_wait_until(board, end_ps);
    display_now(board);
    return board->now_ps == end_ps;
}

static void scan_last_frame(struct board *board) {
    struct scan *scan = board->display->scan;
    const bool just_begun = scan_time_of(scan, 0) == board->now_ps && scan->frame_start == 0 &&
                            !scan->disturbed && scan->line == 0;
    if (!((just_begun || wait_for_frame_end(board)) && wait_for_frame_end(board)))
        scan_flash(scan, board->now_ps);
}

void display_finish(struct board *board) {
    struct display *display = display_now(board);
    display->finishing = true;
    /* A trace says all that it means to. Live firmware and captures can be stopped anywhere. */
    const bool cut_short = board->following || board->halted ||
                           (display->controller && !ssd1963_last_origin(display->controller).line);
    if (display->controller)
        ssd1963_finish(display->controller, board->now_ps, cut_short);
    if (display->scan->running)
        scan_last_frame(board);

    panel_power_finish(&display->power, board->now_ps);
    if (display->host && display->host->ever_sent && !display->host->ever_driven)
        finding_place(finding_raise(&board->findings, RULE_PANEL_NO_SIGNALS, SEVERITY_WARNING,
                                    board->now_ps, 0),
                      display->host->image_origin);
    display->finishing = false;
    display_catch_up(board);
}

/* ---- Pins ---- */

static bool is_gpio(enum pin pin) { return pin >= PIN_GPIO0 && pin <= PIN_GPIO3; }

void display_set_pin(struct board *board, enum pin pin, enum level level) {
    struct ssd1963 *chip = display_now(board)->controller;
    update_panel(board, board->now_ps);
    if (!chip)
        return;
    if (pin == PIN_RESET)
        ssd1963_set_reset(chip, level == LEVEL_LOW, board->now_ps);
    if (pin == PIN_VDD)
        ssd1963_set_power(chip, level != LEVEL_LOW, board->now_ps);
    if (is_gpio(pin))
        chip->around.gpio_high[pin - PIN_GPIO0] = level == LEVEL_HIGH;
}

bool display_pin(struct board *board, enum pin pin) {
    if (pin == PIN_DISP || pin == PIN_BL_E)
        return panel_is_on(&board->display->power, pin == PIN_DISP ? PANEL_DISP : PANEL_BACKLIGHT);
    if (!pin_is_module_driven(pin))
        return board->driven[pin] != LEVEL_LOW;
    const struct ssd1963 *chip = display_now(board)->controller;
    const enum level level = chip ? ssd1963_output(chip, pin) : LEVEL_FLOATING;
    return (level == LEVEL_FLOATING ? board->driven[pin] : level) == LEVEL_HIGH;
}

picos display_next_change(struct board *board, enum pin pin) {
    const struct ssd1963 *chip = display_now(board)->controller;
    return chip ? ssd1963_next_change(chip, pin) : NEVER;
}

/* ---- The parallel bus ---- */

static const enum ssd1963_cycle cycle_kinds[] = {[WRITE_THEN_WRITE] = CYCLE_WRITE_WRITE,
                                                 [WRITE_THEN_READ] = CYCLE_WRITE_READ,
                                                 [READ_THEN_ANY] = CYCLE_READ_ANY};

void display_write(struct board *board, const struct write_run *run) {
    struct ssd1963 *chip = controller_of(board);
    const struct ssd1963_run cycles = {run->words, run->count, run->repeat, board->now_ps,
                                       run->cycle_ps};
    if (!chip)
        return;
    if (run->data) {
        ssd1963_write(chip, &cycles);
        return;
    }
    for (uint64_t at = 0; at < run_length(&cycles); at++)
        ssd1963_command(chip, (uint8_t)run_word(&cycles, at), run_time(&cycles, at));
}

uint32_t display_read(struct board *board, bool data, int32_t seen) {
    struct ssd1963 *chip = controller_of(board);
    const uint32_t value = chip ? ssd1963_read(chip, data, board->now_ps) : 0;
    if (seen == UNSEEN)
        return value;
    if (chip && data)
        ssd1963_follow_read(chip, (uint32_t)seen);
    return (uint32_t)seen;
}

picos board_safe_cycle(struct board *board, enum cycle_pair pair) {
    const struct ssd1963 *chip = controller_of(board);
    return chip ? ssd1963_safe_cycle(chip, cycle_kinds[pair]) : 0;
}

void display_judge_cycles(struct board *board, enum cycle_pair pair, picos length_ps, picos time_ps,
                          uint64_t count) {
    struct ssd1963 *chip = controller_of(board);
    if (chip)
        ssd1963_judge_cycles(chip, cycle_kinds[pair], length_ps, time_ps, count);
}

/* ---- The RGB bus ---- */

void board_drive_rgb(struct board *board, const struct video_timing *timing) {
    board_announce(board, &(struct board_event){EVENT_RGB, board->now_ps, .rgb = timing});
    struct rgb_host *host = display_now(board)->host;
    if (!host)
        return;
    rgb_host_drive(host, timing, board->now_ps);
    if (timing)
        host->timing_origin = board->findings.origin;
    update_panel(board, board->now_ps);

    /* Unlike a controller's, this timing comes whole, so there is no need to wait for a frame. */
    if (timing && host->scan.unjudged)
        host->scan.unjudged = !display_judge_timing(board, board->now_ps);
}

void board_send_image(struct board *board, const struct image *image) {
    board_announce(board, &(struct board_event){EVENT_IMAGE, board->now_ps, .image = image});
    struct rgb_host *host = board->display->host;
    if (!host)
        return;
    rgb_host_send(host, image, board->now_ps);
    host->image_origin = board->findings.origin;
}
