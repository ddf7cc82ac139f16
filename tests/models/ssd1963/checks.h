/* What the tests of the display side share. */
#ifndef TESTS_MODELS_SSD1963_CHECKS_H
#define TESTS_MODELS_SSD1963_CHECKS_H

#include "tests/support/harness.h"

enum { RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF, BLACK = 0x000000, WHITE = 0xFFFFFF };

/* Pieces of a bring-up: a 100 MHz system clock, and a frame of 525 x 288 clocks of 9.000015 MHz. */
#define START_PLL "cmd E2 1D 02 04\ncmd E0 01\nwait 200us\ncmd E0 03\n"
#define SET_TIMING                                                                                 \
    "cmd E6 01 70 A3\ncmd B0 20 00 01 DF 01 0F 00\ncmd B4 02 0C 00 28 03 00 00 00\n"               \
    "cmd B6 01 1F 00 08 01 00 00\n"
#define WHOLE_SCREEN "cmd 2A 00 00 01 DF\ncmd 2B 00 00 01 0F\n"

/* A red rectangle of 20 x 10 at 10, 20, in RGB565. */
#define SMALL_WINDOW "cmd 2A 00 0A 00 1D\ncmd 2B 00 14 00 1D\n"
#define RED_RECTANGLE SMALL_WINDOW "cmd 2C\nfill 200 F800\n"

/* Plays a trace on a new rig, and leaves it running. */
static inline struct rig *start(const char *trace) {
    struct rig *rig = new_rig(NULL);
    play_on(rig, "%s", trace);
    return rig;
}

#define LOG_OF(...) findings_of(play(__VA_ARGS__))

#define EXPECT_COLOR(image, x, y, color)                                                           \
    do {                                                                                           \
        const uint32_t found = image_row(image, y)[x];                                             \
        cr_assert_eq(found, (uint32_t)(color), "pixel %d, %d is %06X, not %06X", (int)(x),         \
                     (int)(y), found, (unsigned)(color));                                          \
    } while (0)

#define EXPECT_SHOWN(rig, x, y, color) EXPECT_COLOR(board_screen((rig)->board), x, y, color)
#define EXPECT_STORED(rig, x, y, color) EXPECT_COLOR(board_frame_buffer((rig)->board), x, y, color)

/* Every "read ... = ..." of the trace gave what it says. */
static inline void expect_reads(const struct findings *log) {
    const struct finding *failed = findings_worst(log, RULE_EXPECT_FAILED);
    cr_assert_null(failed, "line %d: %s", failed ? (int)failed->origin.line : 0,
                   failed ? failed->message : "");
}

static inline void expect_silent(const struct findings *log) {
    cr_assert_eq(log->count, 0, "expected no finding, got: %s",
                 log->count ? log->items[0].message : "");
}

#endif
