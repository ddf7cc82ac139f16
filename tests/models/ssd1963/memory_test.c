/* Pixel formats, windows and the order in which they fill. */
#include "tests/models/ssd1963/checks.h"

#define TWO_PIXELS "cmd 2A 00 00 00 01\ncmd 2B 00 00 00 00\n"

Test(ssd1963_memory, every_format_writes_and_reads_as_table_7_1_shows) {
    static const struct {
        int count;
        const char *words;
        uint32_t first, second;
    } formats[] = {
        {6, "12 34 56 AB CD EF", 0x123456, 0xABCDEF}, {4, "123 456 ABC DEF", 0x123456, 0xABCDEF},
        {3, "1234 56AB CDEF", 0x123456, 0xABCDEF},    {2, "FFFF 8410", 0xFFFFFF, 0x848284},
        {2, "3F000 00821", 0xFF0000, 0x008286},       {2, "123456 ABCDEF", 0x123456, 0xABCDEF},
        {4, "1F8 000 004 021", 0xFF0000, 0x008286},
    };
    for (size_t code = 0; code < COUNT_OF(formats); code++) {
        struct rig *rig = play("set bus.width=24\n" BRING_UP TWO_PIXELS
                               "cmd F0 %zu\ncmd 2C %s\ncmd 2E\nread %d = %s\nread 1 = 0",
                               code, formats[code].words, formats[code].count, formats[code].words);
        expect_silent(findings_of(rig));
        EXPECT_SHOWN(rig, 0, 0, formats[code].first);
        EXPECT_SHOWN(rig, 1, 0, formats[code].second);
    }
}

Test(ssd1963_memory, every_565_word_survives_a_burst_and_a_read) {
    static uint32_t words[UINT16_MAX + 1];
    for (uint32_t i = 0; i < COUNT_OF(words); i++)
        words[i] = 0xA5A50000 | i;
    struct rig *rig = start(BRING_UP "cmd 2C");
    board_write(rig->board, words, COUNT_OF(words));
    play_on(rig, "cmd 2E");
    const uint32_t *pixels = board_frame_buffer(rig->board)->pixels;
    size_t wrong = 0;
    for (uint32_t i = 0; i < COUNT_OF(words); i++) {
        const uint32_t red = (i >> 11) * 33 / 4, green = (i >> 5 & 63) * 65 / 16,
                       blue = (i & 31) * 33 / 4;
        wrong += pixels[i] != (red << 16 | green << 8 | blue);
    }
    for (uint32_t i = 0; i < COUNT_OF(words); i++)
        wrong += board_read(rig->board, true) != i;
    cr_assert_eq(wrong, 0);
}

Test(ssd1963_memory, reading_truncates_and_is_not_swapped) {
    expect_reads(LOG_OF(BRING_UP TWO_PIXELS "cmd 36 0B\ncmd F0 00\ncmd 2C FF 03 07\ncmd F0 03\n"
                                            "cmd 2E\nread 1 = F800"));
}

Test(ssd1963_memory, the_three_order_bits) {
    /* Where the pixels 1 to 6 land in a window of 3 x 2. */
    static const char *const orders[] = {"123456", "135246", "321654", "531642",
                                         "456123", "246135", "654321", "642531"};
    for (unsigned bits = 0; bits < COUNT_OF(orders); bits++) {
        struct rig *rig = play(BRING_UP "cmd 36 %02X\ncmd 2A 00 0A 00 0C\ncmd 2B 00 14 00 15\n"
                                        "cmd 2C 1 2 3 4 5 6\ncmd 2E\nread 6 = 1 2 3 4 5 6",
                               bits << 5);
        expect_reads(findings_of(rig));
        for (int i = 0; i < 6; i++) {
            const uint32_t blue = (uint32_t)(orders[bits][i] - '0');
            EXPECT_SHOWN(rig, 10 + i % 3, 20 + i / 3, blue << 3 | blue >> 2);
        }
    }
}

Test(ssd1963_memory, writing_and_reading_each_continue_where_they_stopped) {
    struct rig *rig = play(BRING_UP SMALL_WINDOW "cmd 2C F800 07E0\ncmd 2E\nread 1 = F800\n"
                                                 "cmd 3C 001F\ncmd 3E\nread 2 = 07E0 001F");
    expect_silent(findings_of(rig));
    EXPECT_SHOWN(rig, 12, 20, BLUE);
}

Test(ssd1963_memory, starts_as_the_same_noise_however_it_is_reached) {
    const struct image *direct = board_frame_buffer(play(SET_TIMING)->board);
    const struct image *shown = board_screen(play(START_PLL SET_TIMING "cmd 29")->board);
    cr_assert_arr_eq(direct->pixels, shown->pixels, image_area(direct) * sizeof *direct->pixels);
    size_t repeats = 0;
    for (size_t i = 1; i < image_area(direct); i++)
        repeats += direct->pixels[i] == direct->pixels[i - 1] || direct->pixels[i] > WHITE;
    cr_assert_lt(repeats, 3);
}

Test(ssd1963_memory, a_format_is_judged_when_pixels_come) {
    const enum rule rule = RULE_SSD1963_PIXEL_FORMAT;
    expect_avoided(LOG_OF(BRING_UP "cmd F0 04\ncmd 2C\ncmd F0 02\ncmd 2C 0 0 0"), rule);
    struct rig *rig = play(BRING_UP "cmd F0 04\ncmd 2C 3FFFF");
    cr_assert_eq(expect_raised(findings_of(rig), rule, SEVERITY_ERROR)->origin.line, 2);
    EXPECT_SHOWN(rig, 0, 0, 0x3CFFFF);
    expect_contains(expect_raised(LOG_OF("cmd 2C F800"), rule, SEVERITY_ERROR)->message, "reset");
    expect_raised(LOG_OF(BRING_UP "cmd F0 07\ncmd 2C 0\ncmd 2E\nread 1 = 0"), rule, SEVERITY_ERROR);
    expect_avoided(LOG_OF("cmd F0 03\ncmd 2E\nread 1"), rule);
    expect_contains(
        expect_raised(LOG_OF("cmd F0 04\ncmd 2E\nread 1"), rule, SEVERITY_ERROR)->message, "read");
}

Test(ssd1963_memory, a_pixel_left_incomplete) {
    const enum rule rule = RULE_SSD1963_PARTIAL_PIXEL;
    struct rig *rig = play(BRING_UP "cmd F0 00\ncmd 2C FF FF\ncmd 3C 00 00 FF");
    expect_raised(findings_of(rig), rule, SEVERITY_WARNING);
    EXPECT_SHOWN(rig, 0, 0, BLUE);
    expect_raised(LOG_OF(BRING_UP "cmd F0 00\ncmd 2C FF FF FF FF"), rule, SEVERITY_WARNING);
    expect_raised(LOG_OF(BRING_UP "cmd F0 02\ncmd 2C FFFF"), rule, SEVERITY_WARNING);
    expect_raised(LOG_OF(BRING_UP "cmd F0 00\ncmd 2C\nfill 130560 F8 00"), rule, SEVERITY_NOTE);
    expect_raised(LOG_OF(BRING_UP "cmd F0 02\ncmd 2C\nfill 130560 F800"), rule, SEVERITY_NOTE);
    expect_avoided(LOG_OF(BRING_UP "cmd F0 00\ncmd 2C FF FF FF\ncmd 00"), rule);

    struct rig *odd = play(BRING_UP "cmd F0 02\ncmd 2C FF00 00FF\ncmd 00");
    expect_avoided(findings_of(odd), rule);
    EXPECT_SHOWN(odd, 0, 0, RED);
}

Test(ssd1963_memory, surplus_pixels_are_discarded) {
    const enum rule rule = RULE_SSD1963_WINDOW_OVERRUN;
    expect_avoided(LOG_OF(BRING_UP RED_RECTANGLE), rule);
    expect_raised(LOG_OF(BRING_UP RED_RECTANGLE "data 07E0"), rule, SEVERITY_NOTE);
    const struct findings *two = LOG_OF(BRING_UP RED_RECTANGLE "data 07E0\ncmd 3C 07E0");
    cr_assert_eq(expect_raised(two, rule, SEVERITY_WARNING)->measured, 202);
    cr_assert_eq(two->count, 1);

    struct rig *rig = play(BRING_UP RED_RECTANGLE "fill 1000000000 07E0");
    cr_assert_eq(expect_raised(findings_of(rig), rule, SEVERITY_WARNING)->measured, 1000000200);
    cr_assert_eq(board_counts(rig->board).pixels, 130560 + 200);
    EXPECT_SHOWN(rig, 10, 20, RED);
    EXPECT_SHOWN(rig, 10, 30, BLACK);
}

Test(ssd1963_memory, a_window_that_starts_after_it_ends) {
    struct rig *rig = play(BRING_UP "cmd 2A 00 01 00 00\ncmd 2C F800 F800 F800");
    expect_contains(
        expect_raised(findings_of(rig), RULE_SSD1963_WINDOW_ORDER, SEVERITY_WARNING)->fix,
        "cmd 2A 00 00 00 01");
    cr_assert_eq(findings_of(rig)->count, 1);
    EXPECT_SHOWN(rig, 0, 0, BLACK);
    EXPECT_SHOWN(rig, 1, 0, BLACK);
    expect_avoided(LOG_OF(BRING_UP "cmd 2A 00 01 00 00\ncmd 2C\ncmd 2A 00 01 00 01\ncmd 2C F800"),
                   RULE_SSD1963_WINDOW_ORDER);
}

Test(ssd1963_memory, pixels_outside_are_dropped_but_move_the_pointer) {
    const enum rule rule = RULE_SSD1963_WINDOW_OUTSIDE;
    struct rig *rig = play(BRING_UP "cmd 2A 01 DF 01 E0\ncmd 2C F800 07E0 001F");
    expect_raised(findings_of(rig), rule, SEVERITY_WARNING);
    EXPECT_SHOWN(rig, 479, 1, BLUE);
    EXPECT_SHOWN(rig, 0, 1, BLACK);

    /* Memory holds 864 rows of 480. */
    expect_avoided(LOG_OF(BRING_UP "cmd 2B 03 5F 03 60\ncmd 2C\nfill 480 F800"), rule);
    expect_raised(LOG_OF(BRING_UP "cmd 2B 03 5F 03 60\ncmd 2C\nfill 481 F800"), rule,
                  SEVERITY_WARNING);
    struct rig *vast =
        play(BRING_UP "cmd 2A 0 0 FF FF\ncmd 2B 0 0 FF FF\ncmd 2C\nfill 1000000000 F800");
    cr_assert_eq(board_counts(vast->board).pixels, 130560 + 414720);
}

Test(ssd1963_memory, writes_to_a_watched_pixel_are_counted) {
    struct rig *rig = start(BRING_UP);
    board_watch_pixel(rig->board, 29, 20);
    play_on(rig, SMALL_WINDOW "cmd 2C\nfill 19 F800");
    cr_assert_eq(board_watched_writes(rig->board), 0);
    play_on(rig, "data 0\n" RED_RECTANGLE RED_RECTANGLE);
    cr_assert_eq(board_watched_writes(rig->board), 3);
}

Test(ssd1963_memory, a_watched_pixel_is_met_in_every_fill_order) {
    /* How many pixels come before 12, 23 in the small window, by bits 7 to 5 of the mode. */
    static const int before[] = {62, 23, 77, 173, 122, 26, 137, 176};
    for (size_t order = 0; order < COUNT_OF(before); order++) {
        struct rig *rig = start(BRING_UP SMALL_WINDOW);
        board_watch_pixel(rig->board, 12, 23);
        play_on(rig, "cmd 36 %zX\ncmd 2C\nfill %d F800", order << 5, before[order]);
        cr_assert_eq(board_watched_writes(rig->board), 0);
        play_on(rig, "cmd 2C\nfill %d F800", before[order] + 1);
        cr_assert_eq(board_watched_writes(rig->board), 1);
    }
}
