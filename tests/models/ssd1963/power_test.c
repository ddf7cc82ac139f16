/* Resets, sleep, and the pauses after them. */
#include "tests/models/ssd1963/checks.h"

/* The next command's own cycle takes 300 ns. */
Test(ssd1963_power, three_commands_need_5_ms) {
    static const char *const opcodes[] = {"01", "10", "11"};
    for (size_t i = 0; i < COUNT_OF(opcodes); i++) {
        expect_avoided(LOG_OF(BRING_UP "cmd %s\nwait 4999700ns\ncmd 00", opcodes[i]),
                       RULE_SSD1963_WAIT);
        const struct findings *log =
            LOG_OF(BRING_UP "cmd %s\nwait 4999699ns\ncmd F0 02\ncmd F1\nread 1 = 02", opcodes[i]);
        cr_assert_eq(expect_raised(log, RULE_SSD1963_WAIT, SEVERITY_WARNING)->count, 1);
        expect_reads(log);
    }
    expect_raised(LOG_OF("cmd 10\ncmd E5"), RULE_SSD1963_WAIT, SEVERITY_NOTE);
}

Test(ssd1963_power, a_short_reset_still_resets) {
    expect_avoided(LOG_OF("pin RESET 0\nwait 100us\npin RESET 1"), RULE_SSD1963_WAIT);
    const struct findings *log =
        LOG_OF("cmd F0 03\npin RESET 0\nwait 99999ns\npin RESET z\ncmd F1\nread 1 = 05");
    expect_raised(log, RULE_SSD1963_WAIT, SEVERITY_WARNING);
    expect_reads(log);
}

Test(ssd1963_power, memory_survives_all_but_the_supply) {
    static const char *const upsets[] = {"cmd 01\nwait 5ms", "pin RESET 0\nwait 1ms\npin RESET 1",
                                         "cmd E5\nread 2", "pin VDD 0\nwait 1ms\npin VDD 1"};
    static const double clocks_hz[] = {100e6, 10e6, 100e6, 10e6};
    for (size_t i = 0; i < COUNT_OF(upsets); i++) {
        struct rig *rig = play(BRING_UP RED_RECTANGLE "%s\n" SET_TIMING, upsets[i]);
        EXPECT_SHOWN(rig, 10, 20, WHITE);
        cr_assert_eq(board_system_clock_hz(rig->board), clocks_hz[i]);
        cr_assert_eq(image_row(board_frame_buffer(rig->board), 20)[10] == RED, i < 3);
    }
}

Test(ssd1963_power, deep_sleep_ends_with_two_reads) {
    struct rig *rig =
        start(BRING_UP "cmd 11\nwait 5ms\ncmd E5\nread 1 = 00\ncmd F0 00\nread 1 = 00\n"
                       "cmd E4\nread 1 = 00\ncmd F1\nread 1 = 03\ncmd 0A\nread 1 = 18\n"
                       "wait 100us\ncmd E4\nread 1 = 04\ncmd 29\nwait 20ms");
    expect_reads(findings_of(rig));
    expect_raised(findings_of(rig), RULE_SSD1963_NOT_LISTENING, SEVERITY_WARNING);
    EXPECT_SHOWN(rig, 0, 0, BLACK);
    expect_avoided(LOG_OF("cmd E5\nread 2\ncmd F0 00"), RULE_SSD1963_NOT_LISTENING);
}

Test(ssd1963_power, writes_in_reset_are_lost) {
    const struct findings *log =
        LOG_OF("pin RESET 0\ncmd F0 03\nwait 1ms\npin RESET 1\ncmd F1\nread 1 = 05");
    expect_raised(log, RULE_SSD1963_NOT_LISTENING, SEVERITY_WARNING);
    expect_reads(log);
}

Test(ssd1963_power, a_picture_that_is_never_shown) {
    const enum rule rule = RULE_SSD1963_DISPLAY_OFF;
    expect_raised(LOG_OF(START_PLL SET_TIMING "cmd F0 03\n" RED_RECTANGLE), rule, SEVERITY_WARNING);
    expect_raised(LOG_OF(BRING_UP "cmd 28\n" RED_RECTANGLE), rule, SEVERITY_WARNING);
    expect_raised(LOG_OF(START_PLL SET_TIMING), rule, SEVERITY_WARNING);
    expect_raised(LOG_OF(BRING_UP "cmd 01\nwait 5ms\n" SET_TIMING), rule, SEVERITY_WARNING);
    expect_avoided(LOG_OF(BRING_UP "cmd 01"), rule);
    expect_avoided(LOG_OF(BRING_UP "cmd 28\n" RED_RECTANGLE "cmd 29"), rule);
    expect_avoided(LOG_OF(BRING_UP RED_RECTANGLE "cmd 28"), rule);
    expect_silent(LOG_OF("wait 1s"));
}
