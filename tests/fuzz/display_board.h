/* What the two fuzzers of the display side share. */
#ifndef TESTS_FUZZ_DISPLAY_BOARD_H
#define TESTS_FUZZ_DISPLAY_BOARD_H

#include "sim/board/board.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

/* A step can cost a few frames' worth of copying. */
enum { STEP_LIMIT = 96 };

static inline void require(bool condition) {
    if (!condition)
        abort();
}

/* A board with small glass of any kind, and the limits of a real panel. */
static inline struct board *choose_board(struct choices *choices, enum controller controller) {
    static const int32_t bus_widths[] = {16, 8, 24, 9};
    struct error error;
    struct module module;
    require(module_load(&module, builtin_modules[choose(choices, 1) % builtin_module_count].name,
                        NULL, &error));
    const uint32_t bits = choose(choices, 1);
    module.controller = controller;
    module.panel.width = 1 + (int32_t)choose(choices, 1);
    module.panel.height = 1 + (int32_t)choose(choices, 1) / 4;
    module.panel.mode = bits & 1 ? PANEL_FOLLOWS_SYNCS : PANEL_FOLLOWS_DE;
    module.panel.bits = bits & 2 ? 18 : 24;
    module.bus_width = bus_widths[bits >> 2 & 3];
    module.pwm_wiring = (enum wiring)((bits >> 4 & 3) % 3);
    module.gpio_wiring[0] = (enum wiring)((bits >> 6) % 3);
    struct board *board = board_create(&error);
    require(board && board_power_on(board, &module, &error));
    return board;
}

/* From picoseconds to hours. */
static inline void choose_wait(struct choices *choices, struct board *board) {
    const picos length_ps = (picos)choose(choices, 1);
    board_wait_until(board, board_now(board) + (length_ps << choose(choices, 1) % 48));
}

static inline void choose_pin(struct choices *choices, struct board *board) {
    static const enum pin pins[] = {PIN_RESET, PIN_DISP, PIN_BL_E, PIN_VDD, PIN_GPIO0};
    const uint32_t choice = choose(choices, 1);
    board_set_pin(board, pins[choice / 3 % COUNT_OF(pins)], (enum level)(choice % 3));
}

static inline void require_picture(const struct image *image) {
    uint32_t bits = 0;
    for (size_t i = 0; i < image_area(image); i++)
        bits |= image->pixels[i];
    require(bits >> 24 == 0);
}

static inline void look_at(struct board *board) {
    require_picture(board_screen(board));
    require_picture(board_glass(board));
    require_picture(board_frame_buffer(board));
    require(board_backlight(board) >= 0 && board_backlight(board) <= 1);
    require(board_next_frame(board) > board_now(board));
}

static inline void finish_board(struct board *board) {
    board_finish(board);
    look_at(board);
    board_destroy(board);
}

#endif
