#include "tests/support/touch.h"

static void real_code(struct rig *rig, const char *control, int code) {
    real_spi(rig, text_of("%s 00 00", control),
             text_of("00 %02X %02X", code >> 5, code << 3 & 0xFF));
}

static void poll(struct rig *rig, int x, int y, int z1, int z2) {
    real_code(rig, "D0", x);
    real_code(rig, "90", y);
    real_code(rig, "B0", z1);
    real_code(rig, "C0", z2);
}

Test(xpt2046_follow, pressure_tells_a_touch_from_a_floating_plate) {
    for (int pause_ms = 0; pause_ms <= 10; pause_ms += 10) {
        struct rig *rig = capturing(XPT2046, 0);
        static const int polls[][4] = {{1500, 900, 2, 4090},
                                       {2048, 2048, 1186, 3341},
                                       {972, 882, 600, 2800},
                                       {1700, 3000, 0, 4095}};
        for (size_t at = 0; at < COUNT_OF(polls); at++) {
            poll(rig, polls[at][0], polls[at][1], polls[at][2], polls[at][3]);
            pass_time(rig, MILLISECONDS(pause_ms));
        }
        expect_silent(finished(rig));
        expect_touches(rig, "down 0 240,136; move 0 100,50; up 0 100,50");
    }
}

Test(xpt2046_follow, the_tail_of_a_poll_that_the_capture_cut_joins_no_other) {
    struct rig *rig = capturing(XPT2046, 0);
    real_code(rig, "90", 3000);
    pass_time(rig, MILLISECONDS(10));
    real_code(rig, "D0", 2048);
    poll(rig, 2048, 2048, 1186, 3341);
    pass_time(rig, MILLISECONDS(10));
    poll(rig, 972, 882, 600, 2800);
    finished(rig);
    expect_touches(rig, "down 0 240,136; move 0 100,50");
}

Test(xpt2046_follow, a_host_may_pause_between_the_axes) {
    struct rig *rig = capturing(XPT2046, 0);
    real_code(rig, "D0", 972);
    pass_time(rig, MILLISECONDS(10));
    real_code(rig, "90", 882);
    finished(rig);
    expect_touches(rig, "down 0 100,50");
}

Test(xpt2046_follow, a_stuck_miso_line_is_no_touch) {
    for (int code = 0; code <= 4095; code += 4095) {
        struct rig *rig = capturing(XPT2046, 0);
        poll(rig, code, code, code, code);
        finished(rig);
        expect_touches(rig, "");
    }
}

Test(xpt2046_follow, overlapped_commands_and_polls_of_the_pressure_alone) {
    struct rig *rig = capturing(XPT2046, 0);
    real_spi(rig, "B1 00 C1 00 91 00 91 00 D0 00 00", "00 25 10 68 68 11 00 40 00 40 00");
    pass_time(rig, MILLISECONDS(10));
    real_spi(rig, "B1 00 C0 00 00", "00 00 00 7F F8");
    finished(rig);
    expect_touches(rig, "down 0 240,136; up 0 240,136");
}

Test(xpt2046_follow, without_pressure_the_rails_mean_no_touch) {
    struct rig *rig = capturing(XPT2046, 0);
    real_spi(rig, "D0 00 90 00 00", "00 40 00 40 00");
    real_spi(rig, "D0 00 90 00 00", "00 00 00 7F F8");
    finished(rig);
    expect_touches(rig, "down 0 240,136; up 0 240,136");
}

Test(xpt2046_follow, penirq_shows_the_release_that_is_never_converted) {
    struct rig *rig = capturing(XPT2046, 0);
    play_on(rig, "pin TP_INT 0\n");
    poll(rig, 2048, 2048, 1186, 3341);
    play_on(rig,
            "wait 10ms\npin TP_INT 1\nwait 1ms\npin TP_INT 0\nat 20ms\npin TP_INT 1\nwait 5ms\n");
    expect_touches(rig, "down 0 240,136; up 0 240,136");
    size_t count = 0;
    cr_assert_eq(board_touches(rig->board, &count)[1].time_ps, MILLISECONDS(20));
}
