/* Limits are those of the GT911 datasheet, section 6.1, and the FT5446U's, section 2.5. */
#include "tests/sim/bus/wires.h"

#define NS NANOSECONDS
#define FIELD(name) offsetof(struct timing, name)

#define FT5446 "module rvt43-ft5446\nwait 400ms\n"
#define GT911 "module afy43-gt911\ninclude tests/cases/parts/gt911-reset.trace\n"

struct timing {
    picos low, high, start_setup, start_hold, stop_setup, bus_free, data_setup;
    picos period; /* if not 0, stands in for `high` */
};

static const struct timing easy = {NS(5000), NS(5000), NS(5000), NS(5000),
                                   NS(5000), NS(5000), NS(500)};

static struct wires idle_bus(const char *trace) {
    struct wires wires = wires_after(trace);
    wires_set(&wires, 0, PIN_BIT(PIN_SCL) | PIN_BIT(PIN_SDA), UINT64_MAX);
    return wires;
}

static void low_phase(struct wires *wires, const struct timing *timing, bool sda) {
    wires_pin(wires, wires->now_ps, PIN_SCL, false);
    wires->now_ps += timing->low;
    wires_pin(wires, wires->now_ps - timing->data_setup, PIN_SDA, sda);
    wires_pin(wires, wires->now_ps, PIN_SCL, true);
}

static void start(struct wires *wires, const struct timing *timing, bool repeated) {
    if (repeated)
        low_phase(wires, timing, true);
    wires->now_ps += repeated ? timing->start_setup : timing->bus_free;
    wires_pin(wires, wires->now_ps, PIN_SDA, false);
    wires->now_ps += timing->start_hold;
}

static void byte(struct wires *wires, const struct timing *timing, uint32_t value, bool ack) {
    for (int32_t bit = 8; bit >= 0; bit--) {
        low_phase(wires, timing, (value << 1 | !ack) >> bit & 1);
        wires->now_ps += timing->period ? timing->period - timing->low : timing->high;
    }
}

static void stop(struct wires *wires, const struct timing *timing) {
    low_phase(wires, timing, false);
    wires->now_ps += timing->stop_setup;
    wires_pin(wires, wires->now_ps, PIN_SDA, true);
}

/* Twice, so that the bus is free in between. */
static void read_register(struct wires *wires, const struct timing *timing, uint32_t address) {
    for (int32_t round = 0; round < 2; round++) {
        start(wires, timing, false);
        byte(wires, timing, address << 1, true);
        if (address == 0x5D)
            byte(wires, timing, 0x81, true);
        byte(wires, timing, address == 0x5D ? 0x40 : 0xA3, true);
        start(wires, timing, true);
        byte(wires, timing, address << 1 | 1, true);
        byte(wires, timing, 0x39, true);
        byte(wires, timing, 0x31, false);
        stop(wires, timing);
    }
}

static const struct findings *play_with(const char *trace, uint32_t address, size_t field,
                                        picos value_ps, picos resolution_ps) {
    struct timing timing = easy;
    timing.low = field == FIELD(period) ? NS(1500) : timing.low;
    *field_of(&timing, field) = value_ps;
    struct wires wires = idle_bus(trace);
    wires.resolution_ps = resolution_ps;
    read_register(&wires, &timing, address);
    return wires_play(&wires);
}

static const struct findings *play_gt911(size_t field, picos value_ps, picos resolution_ps) {
    return play_with(GT911, 0x5D, field, value_ps, resolution_ps);
}

static const struct findings *play_ft5446(size_t field, picos value_ps, picos resolution_ps) {
    return play_with(FT5446, 0x38, field, value_ps, resolution_ps);
}

static const struct findings *play_pedantic(size_t field, picos value_ps, picos resolution_ps) {
    return play_with("module rvt35-ft5206\nset ft5446.pedantic=on\nwait 400ms", 0x38, field,
                     value_ps, resolution_ps);
}

Test(i2c_pins, each_gt911_limit) {
    static const struct limit_case cases[] = {
        {FIELD(period), 2500, RULE_I2C_CLOCK, SEVERITY_ERROR, "above the maximum of 400 kHz"},
        {FIELD(low), 1300, RULE_I2C_TIMING, SEVERITY_WARNING, "SCL low"},
        {FIELD(high), 600, RULE_I2C_TIMING, SEVERITY_ERROR, "SCL high"},
        {FIELD(start_setup), 600, RULE_I2C_TIMING, SEVERITY_ERROR, "START set-up"},
        {FIELD(start_hold), 600, RULE_I2C_TIMING, SEVERITY_ERROR, "START hold"},
        {FIELD(stop_setup), 600, RULE_I2C_TIMING, SEVERITY_ERROR, "STOP set-up"},
        {FIELD(data_setup), 100, RULE_I2C_TIMING, SEVERITY_ERROR, "SDA set-up"},
    };
    expect_limits(play_gt911, cases, COUNT_OF(cases));
    expect_clean(play_gt911(FIELD(bus_free), NS(100), 0));
}

Test(i2c_pins, an_even_400_khz_clock_is_only_a_warning) {
    expect_raised(play_gt911(FIELD(low), NS(1250), 0), RULE_I2C_TIMING, SEVERITY_WARNING);
    expect_raised(play_gt911(FIELD(low), NS(1249), 0), RULE_I2C_TIMING, SEVERITY_ERROR);
}

Test(i2c_pins, each_ft5446_limit) {
    static const struct limit_case cases[] = {
        {FIELD(period), 2500, RULE_I2C_CLOCK, SEVERITY_ERROR, "above the maximum of 400 kHz"},
        {FIELD(bus_free), 1300, RULE_I2C_TIMING, SEVERITY_ERROR, "bus free"},
        {FIELD(start_setup), 600, RULE_I2C_TIMING, SEVERITY_ERROR, "START set-up"},
        {FIELD(start_hold), 600, RULE_I2C_TIMING, SEVERITY_ERROR, "START hold"},
        {FIELD(stop_setup), 600, RULE_I2C_TIMING, SEVERITY_ERROR, "STOP set-up"},
        {FIELD(data_setup), 100, RULE_I2C_TIMING, SEVERITY_ERROR, "SDA set-up"},
    };
    expect_limits(play_ft5446, cases, COUNT_OF(cases));
    expect_clean(play_ft5446(FIELD(low), NS(1000), 0));
}

Test(i2c_pins, each_pedantic_ft5x06_limit) {
    static const struct limit_case cases[] = {
        {FIELD(bus_free), 4700, RULE_I2C_TIMING, SEVERITY_ERROR, "bus free"},
        {FIELD(start_setup), 4700, RULE_I2C_TIMING, SEVERITY_ERROR, "START set-up"},
        {FIELD(start_hold), 4000, RULE_I2C_TIMING, SEVERITY_ERROR, "START hold"},
        {FIELD(stop_setup), 4000, RULE_I2C_TIMING, SEVERITY_ERROR, "STOP set-up"},
        {FIELD(data_setup), 250, RULE_I2C_TIMING, SEVERITY_ERROR, "SDA set-up"},
    };
    expect_limits(play_pedantic, cases, COUNT_OF(cases));
}

Test(i2c_pins, another_device_is_decoded_but_not_judged) {
    const struct timing fast = {NS(100), NS(100), NS(50), NS(50), NS(50), NS(50), NS(10)};
    struct wires wires = idle_bus(FT5446);
    read_register(&wires, &easy, 0x38);
    read_register(&wires, &fast, 0x68);
    cr_expect_str_eq(wires_decode(&wires), "i2c 38 w A3 r 2 = 39 31\ni2c 38 w A3 r 2 = 39 31\n"
                                           "i2c 68 w A3 r 2 = 39 31\ni2c 68 w A3 r 2 = 39 31\n");
    expect_clean(findings_of(wires.rig));
}

Test(i2c_pins, sda_may_change_in_the_same_sample_as_either_clock_edge) {
    for (picos setup_ps = 0; setup_ps <= easy.low; setup_ps += easy.low) {
        struct timing timing = easy;
        timing.data_setup = setup_ps;
        struct wires wires = idle_bus(FT5446);
        wires.resolution_ps = easy.low;
        read_register(&wires, &timing, 0x38);
        expect_contains(wires_decode(&wires), "i2c 38 w A3 r 2 = 39 31\ni2c 38 w A3 r 2 = 39 31\n");
        expect_clean(findings_of(wires.rig));
    }
}

Test(i2c_pins, refusals_a_change_of_address_and_a_missing_stop) {
    struct wires wires = idle_bus(FT5446);
    start(&wires, &easy, false);
    byte(&wires, &easy, 0x52 << 1, false);
    stop(&wires, &easy);
    start(&wires, &easy, false);
    byte(&wires, &easy, 0x50 << 1, true);
    byte(&wires, &easy, 0x08, true);
    start(&wires, &easy, true);
    byte(&wires, &easy, 0x51 << 1 | 1, true);
    byte(&wires, &easy, 0x14, true);
    low_phase(&wires, &easy, true);
    cr_expect_str_eq(wires_decode(&wires), "i2c 52 w = nack\ni2c 50 w 08\ni2c 51 r 1 = 14\n");
}

Test(i2c_pins, a_floating_line_is_high) {
    struct wires wires = idle_bus(FT5446);
    read_register(&wires, &easy, 0x38);
    for (struct change *each = wires.changes; each < wires.changes + wires.count; each++) {
        each->floats = each->levels & each->pins;
        each->levels = 0;
    }
    expect_contains(wires_decode(&wires), "i2c 38 w A3 r 2 = 39 31\n");
}
