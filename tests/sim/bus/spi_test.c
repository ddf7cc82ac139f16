/* Limits are those of the XPT2046's table 9, and of AFY480272A0-4.3INTH-C section 9.2. */
#include "tests/sim/bus/wires.h"

#define NS NANOSECONDS
#define FIELD(name) offsetof(struct timing, name)

#define RESISTIVE "module rvt43-resistive\nwait 1ms\n"

struct timing {
    picos high, low, select_setup, select_hold, idle, data_setup, data_hold;
    picos period;  /* if not 0, stands in for `high` and `low` */
    picos release; /* if not 0, another chip's clock follows so soon after CS rises */
    picos read_high, read_low;
};

struct port {
    enum pin select, clock, data;
};

static const struct port touch_port = {PIN_SPI_CS, PIN_SPI_CLK, PIN_SPI_MOSI};
static const struct port panel_port = {PIN_PANEL_CS, PIN_PANEL_SCL, PIN_PANEL_SDA};

static const struct timing easy = {NS(500),
                                   NS(500),
                                   NS(500),
                                   NS(800),
                                   NS(2000),
                                   NS(120),
                                   NS(120),
                                   .read_high = NS(500),
                                   .read_low = NS(500)};

static struct wires idle_bus(const char *trace, const struct port *port, uint64_t absent) {
    struct wires wires = wires_after(trace);
    wires.absent = absent;
    wires_set(&wires, 0, PIN_BIT(port->select) | PIN_BIT(port->clock) | PIN_BIT(port->data),
              PIN_BIT(port->select));
    wires.now_ps = MICROSECONDS(1);
    return wires;
}

/* From bit `turn` on, the clock has its phases for reading. MISO carries `answer`. */
static void transfer(struct wires *wires, const struct port *port, const struct timing *timing,
                     uint32_t sent, uint32_t answer, int32_t bits, int32_t turn) {
    picos rise_ps = wires->now_ps + timing->select_setup;
    wires_pin(wires, wires->now_ps, port->select, false);
    for (int32_t i = 0; i < bits; i++) {
        const bool bit = sent >> (bits - 1 - i) & 1;
        const picos high_ps = timing->period ? timing->period / 2
                              : i < turn     ? timing->high
                                             : timing->read_high;
        const picos low_ps = timing->period ? timing->period - high_ps
                             : i + 1 < turn ? timing->low
                                            : timing->read_low;
        wires_pin(wires, rise_ps - timing->data_setup, port->data, bit);
        wires_pin(wires, rise_ps + timing->data_hold, port->data, !bit);
        if (port == &touch_port)
            wires_pin(wires, rise_ps - NS(1), PIN_SPI_MISO, answer >> (bits - 1 - i) & 1);
        wires_pin(wires, rise_ps, port->clock, true);
        wires_pin(wires, rise_ps + high_ps, port->clock, false);
        wires->now_ps = rise_ps + timing->select_hold;
        rise_ps += high_ps + low_ps;
    }
    wires_pin(wires, wires->now_ps, port->select, true);
    if (timing->release) {
        wires_pin(wires, wires->now_ps + timing->release, port->clock, true);
        wires_pin(wires, wires->now_ps + NS(50), port->clock, false);
    }
    wires->now_ps += timing->idle;
}

static const struct findings *convert(uint32_t control, size_t field, picos value_ps,
                                      picos resolution_ps) {
    struct timing timing = easy;
    *field_of(&timing, field) = value_ps;
    struct wires wires = idle_bus(RESISTIVE, &touch_port, 0);
    wires.resolution_ps = resolution_ps;
    transfer(&wires, &touch_port, &timing, control << 16, 0, 24, 24);
    return wires_play(&wires);
}

static const struct findings *play_12_bits(size_t field, picos value_ps, picos resolution_ps) {
    return convert(0xB0, field, value_ps, resolution_ps);
}

Test(spi_pins, each_xpt2046_limit) {
    static const struct limit_case cases[] = {
        {FIELD(period), 400, RULE_XPT2046_CLOCK, SEVERITY_WARNING, "clock period"},
        {FIELD(high), 200, RULE_SPI_TIMING, SEVERITY_NOTE, "clock high"},
        {FIELD(low), 200, RULE_SPI_TIMING, SEVERITY_NOTE, "clock low"},
        {FIELD(select_setup), 100, RULE_SPI_TIMING, SEVERITY_WARNING, "CS set-up"},
        {FIELD(release), 10, RULE_SPI_TIMING, SEVERITY_WARNING, "CS high"},
        {FIELD(data_setup), 100, RULE_SPI_TIMING, SEVERITY_WARNING, "MOSI set-up"},
        {FIELD(data_hold), 50, RULE_SPI_TIMING, SEVERITY_WARNING, "MOSI hold"},
    };
    expect_limits(play_12_bits, cases, COUNT_OF(cases));
}

Test(spi_pins, an_8_bit_conversion_may_be_half_as_fast_again) {
    expect_avoided(convert(0xB8, FIELD(period), NS(267), 0), RULE_XPT2046_CLOCK);
    expect_raised(convert(0xB8, FIELD(period), NS(266), 0), RULE_XPT2046_CLOCK, SEVERITY_WARNING);
}

Test(spi_pins, a_clock_too_fast_for_either_mode_is_told_the_limit_of_its_own) {
    const struct finding *finding = expect_raised(convert(0xB0, FIELD(period), NS(250), 0),
                                                  RULE_XPT2046_CLOCK, SEVERITY_WARNING);
    expect_contains(finding->message, "minimum of 400 ns");
}

Test(spi_pins, a_displays_bytes_are_marked_by_dc_at_their_last_bit) {
    struct wires wires = idle_bus("module rvt43", &touch_port, PIN_BIT(PIN_SPI_MISO));
    wires_pin(&wires, 0, PIN_DC, false);
    wires_pin(&wires, MICROSECONDS(1 + 12), PIN_DC, true);
    wires_pin(&wires, MICROSECONDS(1 + 24), PIN_DC, false);
    transfer(&wires, &touch_port, &easy, 0x2A00812C, 0, 32, 32);
    cr_expect_str_eq(wires_decode(&wires), "spi 2A\nspi 00 81\nspi 2C\n");
}

static const char *decode(uint64_t absent, int32_t bits, bool mode_3) {
    struct timing timing = easy;
    timing.period = NS(40);
    timing.data_setup = timing.data_hold = NS(5);
    timing.select_hold = mode_3 ? NS(10) : timing.select_hold;
    struct wires wires = idle_bus("module rvt43", &touch_port, absent);
    if (mode_3) {
        wires_pin(&wires, 0, PIN_SPI_CLK, true);
        wires_pin(&wires, wires.now_ps + NS(20), PIN_SPI_CLK, false);
    }
    transfer(&wires, &touch_port, &timing, 0xD01234 >> (24 - bits), 0x2001F >> (24 - bits), bits,
             bits);
    const char *statements = wires_decode(&wires);
    cr_expect_eq(findings_of(wires.rig)->count, 0);
    return statements;
}

Test(spi_pins, other_chips_are_decoded_but_not_judged) {
    cr_expect_str_eq(decode(0, 24, false), "spi D0 12 34 = 02 00 1F\n");
    cr_expect_str_eq(decode(0, 24, true), "spi D0 12 34 = 02 00 1F\n");
    cr_expect_str_eq(decode(0, 20, false), "spi D0 12 30 = 02 00 xx\n");
    cr_expect_str_eq(decode(PIN_BIT(PIN_SPI_MISO), 24, false), "spi D0 12 34\n");
    cr_expect_str_eq(decode(PIN_BIT(PIN_SPI_MOSI), 24, false), "spi 00 00 00 = 02 00 1F\n");
    cr_expect_str_eq(decode(PIN_BIT(PIN_SPI_CS), 24, false), "spi D0 12 34 = 02 00 1F\n");
}

/* A write, then a read, of register 10. */
static const struct findings *play_panel(size_t field, picos value_ps, picos resolution_ps) {
    struct timing timing = easy;
    *field_of(&timing, field) = value_ps;
    struct wires wires = idle_bus("module afy43-gt911", &panel_port, 0);
    wires.resolution_ps = resolution_ps;
    transfer(&wires, &panel_port, &timing, 0x1055, 0, 16, 16);
    transfer(&wires, &panel_port, &timing, 0x9055, 0, 16, 8);
    return wires_play(&wires);
}

Test(spi_pins, each_limit_of_the_panels_3_wire_spi) {
    static const struct limit_case cases[] = {
        {FIELD(select_setup), 50, RULE_PANEL_SPI_TIMING, SEVERITY_ERROR, "CS set-up"},
        {FIELD(select_hold), 50, RULE_PANEL_SPI_TIMING, SEVERITY_ERROR, "CS hold"},
        {FIELD(idle), 400, RULE_PANEL_SPI_TIMING, SEVERITY_ERROR, "between transfers"},
        {FIELD(data_setup), 50, RULE_PANEL_SPI_TIMING, SEVERITY_ERROR, "SDA set-up"},
        {FIELD(data_hold), 50, RULE_PANEL_SPI_TIMING, SEVERITY_ERROR, "SDA hold"},
        {FIELD(high), 50, RULE_PANEL_SPI_TIMING, SEVERITY_ERROR, "SCL high time in a write"},
        {FIELD(low), 50, RULE_PANEL_SPI_TIMING, SEVERITY_ERROR, "SCL low time in a write"},
        {FIELD(read_high), 300, RULE_PANEL_SPI_TIMING, SEVERITY_ERROR, "SCL high time in a read"},
        {FIELD(read_low), 300, RULE_PANEL_SPI_TIMING, SEVERITY_ERROR, "SCL low time in a read"},
    };
    expect_limits(play_panel, cases, COUNT_OF(cases));
}
