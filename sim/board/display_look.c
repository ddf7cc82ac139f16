/* Looking at the glass and into the controller. None of it changes what the run does. */
#include "sim/board/display.h"

static const struct image *look(struct board *board, enum glass_view view) {
    struct display *display = display_now(board);
    uint32_t color = 0;
    if (panel_is_hidden(&display->power, &color))
        return glass_look_plain(&display->glass, view, color);
    return glass_look(&display->glass, view);
}

const struct image *board_screen(struct board *board) { return look(board, GLASS_WHOLE); }
const struct image *board_glass(struct board *board) { return look(board, GLASS_LIVE); }

const struct image *board_frame_buffer(struct board *board) {
    struct display *display = display_now(board);
    const struct panel_spec *panel = &board->module.panel;
    if (display->host)
        return display->host->next_waiting ? &display->host->next : &display->host->image;
    if (!display->memory.pixels && !image_create(&display->memory, panel->width, panel->height)) {
        board->out_of_memory = true;
        return board_screen(board);
    }
    ssd1963_copy_memory(display->controller, &display->memory);
    return &display->memory;
}

double board_backlight(struct board *board) {
    const struct display *display = board->display;
    if (!panel_is_on(&display->power, PANEL_BACKLIGHT))
        return 0;
    const bool dimmed = display->controller && board->module.pwm_wiring == WIRED_TO_BACKLIGHT;
    return dimmed ? ssd1963_pwm_duty(display->controller) : 1;
}

bool board_timing(struct board *board, struct video_timing *timing) {
    const struct display *display = display_now(board);
    if (display->controller)
        *timing = ssd1963_timing(display->controller);
    else if (display->host->ever_driven)
        *timing = display->host->timing;
    return display->controller || display->host->ever_driven;
}

double board_system_clock_hz(struct board *board) {
    const struct ssd1963 *chip = board->display->controller;
    return chip ? ssd1963_system_hz(chip) : 0;
}

picos board_next_frame(struct board *board) {
    const struct scan *scan = display_now(board)->scan;
    return scan->running ? scan_next_whole(scan) : NEVER;
}

void board_watch_pixel(struct board *board, int32_t x, int32_t y) {
    struct ssd1963 *chip = board->display->controller;
    if (chip) {
        chip->around.watched_x = x;
        chip->around.watched_y = y;
    }
}

uint64_t board_watched_writes(struct board *board) {
    const struct ssd1963 *chip = board->display->controller;
    return chip ? chip->watched_writes : 0;
}

bool board_describe_controller(struct board *board, const struct register_sink *sink) {
    const struct ssd1963 *chip = display_now(board)->controller;
    if (chip)
        ssd1963_describe(chip, sink);
    return chip != NULL;
}

const char *board_command_name(uint8_t opcode) { return ssd1963_command_name(opcode); }
