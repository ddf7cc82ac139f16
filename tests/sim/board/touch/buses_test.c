#include "tests/support/touch.h"

struct heard {
    struct board_observer observer;
    struct board_event events[64];
    size_t count;
};

static void hear(void *context, const struct board_event *event) {
    struct heard *heard = context;
    cr_assert_lt(heard->count, COUNT_OF(heard->events));
    heard->events[heard->count++] = *event;
}

static struct rig *listen(struct heard *heard, const char *trace) {
    struct rig *rig = running(trace);
    *heard = (struct heard){.observer = {.hear = hear, .context = heard}};
    board_attach(rig->board, &heard->observer);
    return rig;
}

Test(touch_buses, an_i2c_transfer_takes_its_time_step_by_step) {
    static const struct {
        enum board_event_kind kind;
        int clocks;
        uint8_t value;
    } steps[] = {{EVENT_I2C_ADDRESS, 10, 0x38},
                 {EVENT_I2C_WRITE, 9, 0xA3},
                 {EVENT_I2C_ADDRESS, 10, 0x38},
                 {EVENT_I2C_READ, 9, 0x54},
                 {EVENT_I2C_STOP, 1}};
    struct heard heard;
    struct rig *rig = listen(&heard, FT5446 "set i2c.clock=100kHz\n");
    play_on(rig, "i2c 38 w A3 r 1\n");
    cr_assert_eq(heard.count, COUNT_OF(steps));
    picos time_ps = 0;
    for (size_t at = 0; at < heard.count; at++) {
        const struct board_event *event = &heard.events[at];
        cr_assert(event->kind == steps[at].kind && event->i2c.value == steps[at].value);
        cr_assert_eq(event->time_ps, time_ps);
        cr_assert_eq(event->duration_ps, MICROSECONDS(10) * steps[at].clocks);
        time_ps += event->duration_ps;
    }
    cr_assert_eq(board_now(rig->board), time_ps);
    cr_assert_eq(board_counts(rig->board).i2c_transfers, 1);
}

Test(touch_buses, a_refused_transfer_stops_after_its_address) {
    struct heard heard;
    struct rig *rig = listen(&heard, "module rvt43\n");
    play_on(rig, "i2c 50 w 01 02 = nack\n");
    cr_assert_eq(heard.count, 2);
    cr_assert(!heard.events[0].i2c.acknowledged && heard.events[0].i2c.refusal_expected);
    cr_assert_eq(board_now(rig->board), NANOSECONDS(2500) * 11);
    expect_silent(met_findings(rig));
}

Test(touch_buses, an_spi_transfer_is_heard_bit_by_bit) {
    struct heard heard;
    struct rig *rig = listen(&heard, XPT2046);
    play_on(rig, "spi 90 00 00\n");
    cr_assert_eq(heard.count, 26);
    uint32_t mosi = 0, miso = 0;
    for (size_t bit = 0; bit < 24; bit++) {
        const struct board_event *event = &heard.events[1 + bit];
        cr_assert_eq(event->time_ps, NANOSECONDS(500) * (picos)bit);
        mosi = mosi << 1 | event->spi.mosi;
        miso = miso << 1 | event->spi.miso;
    }
    cr_assert(mosi == 0x900000 && miso == 0x007FF8);
    cr_assert_eq(board_now(rig->board), NANOSECONDS(500) * 25);
    cr_assert_eq(board_counts(rig->board).spi_transfers, 1);
}

Test(touch_buses, the_i2c_clock_limit) {
    expect_avoided(FINDINGS(GT911 "set i2c.clock=400kHz\n" GT_RESET), RULE_I2C_CLOCK);
    expect_raised(FINDINGS(GT911 "set i2c.clock=401kHz\n" GT_RESET), RULE_I2C_CLOCK,
                  SEVERITY_ERROR);
    expect_raised(FINDINGS(FT5206 "set i2c.clock=401kHz\ni2c 38 r 1\n"), RULE_I2C_CLOCK,
                  SEVERITY_ERROR);
}

Test(touch_buses, each_chip_has_its_ac_table) {
    struct i2c_limits limits;
    cr_assert(board_i2c_limits(running(GT911)->board, 0x14, &limits));
    cr_assert(limits.low_ps == NANOSECONDS(1300) && limits.bus_free_ps == 0);
    cr_assert(board_i2c_limits(running(FT5206)->board, 0x38, &limits));
    cr_assert_eq(limits.bus_free_ps, NANOSECONDS(1300));
    cr_assert(board_i2c_limits(running(FT5206 "set ft5446.pedantic=on\n")->board, 0x38, &limits));
    cr_assert_eq(limits.bus_free_ps, NANOSECONDS(4700));
    cr_assert_not(board_i2c_limits(running(FT5206)->board, 0x5D, &limits));
    cr_assert_not(board_i2c_limits(running(FT5206)->board, 0x00, &limits));
}

Test(touch_buses, registers_and_conversions_have_names) {
    cr_assert_str_eq(board_register_name(0x38, (const uint8_t[]){0x02}, 1), "TD_STATUS");
    cr_assert_str_eq(board_register_name(0x38, (const uint8_t[]){0x1E}, 1), "TOUCH5_YL");
    cr_assert_str_eq(board_register_name(0x14, (const uint8_t[]){0x81, 0x4E}, 2), "Status");
    cr_assert_null(board_register_name(0x14, (const uint8_t[]){0x81}, 1));
    cr_assert_null(board_register_name(0x50, (const uint8_t[]){0x02}, 1));
    cr_assert_str_eq(board_conversion_name(0xD1), "X");
    cr_assert_null(board_conversion_name(0x50));
}

Test(touch_buses, fingers_alone_are_logged_and_raise_nothing) {
    static const char *const modules[] = {FT5446, FT5206, GT911, XPT2046, "module rvt43\n"};
    for (size_t at = 0; at < COUNT_OF(modules); at++) {
        struct rig *rig =
            play("%spress 0 1 2\npress 3 5 6\nwait 1s\nmove 0 3 4\nmove 0 3 4\n"
                 "gesture left\nrelease 0\nrelease 3\nwait 1s\npress 0 7 8\nwait 3600s\n",
                 modules[at]);
        expect_silent(findings_of(rig));
        expect_touches(rig, "down 0 1,2; down 3 5,6; move 0 3,4; up 0 3,4; up 3 5,6; down 0 7,8");
    }
}

Test(touch_buses, the_log_of_touches_is_bounded) {
    struct rig *rig = running(FT5446);
    for (int move = 0; move <= TOUCH_LOG_LIMIT; move++)
        board_touch(rig->board, 0, move % 2, 0);
    size_t count = 0;
    board_touches(rig->board, &count);
    cr_assert_eq(count, TOUCH_LOG_LIMIT);
}
