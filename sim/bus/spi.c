#include "sim/bus/spi.h"

enum gauge_index {
    CLOCK_PERIOD,
    CLOCK_HIGH,
    CLOCK_LOW,
    SELECT_SETUP,
    SELECT_RELEASE,
    DATA_SETUP,
    DATA_HOLD,
    GAUGE_COUNT,
};

#define TIMING(name, ns, severity, fix)                                                            \
    { name, NANOSECONDS(ns), RULE_SPI_TIMING, severity, fix }

/* A short phase in a slow clock is only a note: URTouch makes such phases, and works. */
static const struct ac_limit limits[GAUGE_COUNT] = {
    [CLOCK_PERIOD] = {"SPI clock period", 0, RULE_XPT2046_CLOCK, SEVERITY_WARNING,
                      "lengthen the period"},
    [CLOCK_HIGH] = TIMING("SPI clock high time", 0, SEVERITY_NOTE, "lengthen the high phase"),
    [CLOCK_LOW] = TIMING("SPI clock low time", 0, SEVERITY_NOTE, "lengthen the low phase"),
    [SELECT_SETUP] = TIMING("SPI CS set-up", 100, SEVERITY_WARNING, "lower CS earlier"),
    [SELECT_RELEASE] = TIMING("SPI CS high to the next clock", 10, SEVERITY_WARNING,
                              "after CS rises, delay the clock"),
    [DATA_SETUP] = TIMING("MOSI set-up", 100, SEVERITY_WARNING, "set MOSI earlier"),
    [DATA_HOLD] = TIMING("MOSI hold", 50, SEVERITY_WARNING, "change MOSI later"),
};

/*
 * The period is two phases. Acquisition (1.5 us in three clocks) would ask for 500 ns, but TFT_eSPI
 * runs at 400. An 8-bit conversion may be clocked half as fast again.
 */
#define PHASE_12_BITS NANOSECONDS(200)
#define PHASE_8_BITS (PHASE_12_BITS * 2 / 3)

/* Counted from a conversion's start bit. After its last clock another may start. */
enum { MODE_CLOCK = 5, LAST_CLOCK_8_BITS = 11, LAST_CLOCK_12_BITS = 15 };

static void set_shortest_phase(struct spi_bus *bus, picos phase_ps) {
    meter_set_limit(&bus->meter, CLOCK_PERIOD, 2 * phase_ps);
    meter_set_limit(&bus->meter, CLOCK_HIGH, phase_ps);
    meter_set_limit(&bus->meter, CLOCK_LOW, phase_ps);
}

void spi_init(struct spi_bus *bus, const struct probe *probe) {
    *bus = (struct spi_bus){.probe = probe};
    bus->select_ps = bus->deselect_ps = bus->data_ps = bus->rise_ps = bus->fall_ps = LONG_AGO;
    meter_init(&bus->meter, probe, SPI_PINS, "XPT2046 table 9", limits, GAUGE_COUNT);
    bus->meter.muted = probe->module->touch_kind != TOUCH_XPT2046;
    bus->has_dc = (probe->present & (PIN_BIT(PIN_DC) | STROBE_PINS)) == PIN_BIT(PIN_DC);
    set_shortest_phase(bus, PHASE_8_BITS);
}

static uint64_t levels_at(const struct edge *edge) {
    return edge->levels | (edge->floating & PIN_BIT(PIN_SPI_CS));
}

void spi_start(struct spi_bus *bus, const struct edge *edge) {
    bus->levels = levels_at(edge);
    meter_see(&bus->meter, edge);
}

static void announce(struct spi_bus *bus, bool selected, const struct edge *edge) {
    if (bus->announced != selected)
        board_spi_select(probe_board_at(bus->probe, edge), selected);
    bus->announced = selected;
}

static void judge_opening(struct spi_bus *bus) {
    if (bus->opening.to_ps > bus->opening.from_ps)
        meter_judge(&bus->meter, CLOCK_PERIOD, bus->opening);
    bus->opening = (struct interval){0};
}

/* Whether it is too short. A control byte's shortest waits until the byte has chosen the limit. */
static bool judge_period(struct spi_bus *bus, struct interval period) {
    if (bus->clocks == 0 || bus->clocks >= MODE_CLOCK)
        return meter_judge(&bus->meter, CLOCK_PERIOD, period);
    const picos shortest_ps = bus->opening.to_ps - bus->opening.from_ps;
    if (shortest_ps == 0 || period.to_ps - period.from_ps < shortest_ps)
        bus->opening = period;
    return meter_breaks(&bus->meter, CLOCK_PERIOD, period);
}

/* Until a control byte has said which it is, a conversion gets the benefit of the doubt. */
static void follow_conversion(struct spi_bus *bus, bool mosi) {
    if (bus->clocks == 0 && !mosi)
        return;
    if (++bus->clocks == MODE_CLOCK)
        bus->eight_bits = mosi;
    set_shortest_phase(bus,
                       bus->clocks < MODE_CLOCK || bus->eight_bits ? PHASE_8_BITS : PHASE_12_BITS);
    if (bus->clocks == MODE_CLOCK)
        judge_opening(bus);
    if (bus->clocks == (bus->eight_bits ? LAST_CLOCK_8_BITS : LAST_CLOCK_12_BITS))
        bus->clocks = 0;
}

/* At a rising edge. In a clock that is too fast, short phases are no news. */
static void judge_clock(struct spi_bus *bus, const struct edge *edge) {
    struct meter *meter = &bus->meter;
    const struct interval period = {bus->rise_ps, edge->time_ps, edge->line};
    if (bus->rise_ps == LONG_AGO) {
        meter_check(meter, SELECT_SETUP, bus->select_ps, edge);
    } else if (!judge_period(bus, period)) {
        meter_judge(meter, CLOCK_HIGH, (struct interval){bus->rise_ps, bus->fall_ps, edge->line});
        meter_check(meter, CLOCK_LOW, bus->fall_ps, edge);
    }
    meter_check(meter, DATA_SETUP, bus->data_ps, edge);
}

/* The data lines are taken from before the edge. */
static void clock_changes(struct spi_bus *bus, bool rising, const struct edge *edge) {
    const bool mosi = is_high(bus->levels, PIN_SPI_MOSI);
    if (rising) {
        judge_clock(bus, edge);
        follow_conversion(bus, mosi);
    }
    *(rising ? &bus->rise_ps : &bus->fall_ps) = edge->time_ps;
    const bool seen = rising && !bus->probe->live && is_high(bus->probe->present, PIN_SPI_MISO);
    announce(bus, true, edge); /* where CS is absent, or was low from the start */
    if (bus->has_dc)
        board_spi_mark(bus->probe->board, is_high(edge->levels, PIN_DC) ? SPI_DATA : SPI_COMMAND);
    bus->miso = board_spi_clock(probe_board_at(bus->probe, edge), rising, mosi,
                                seen ? is_high(bus->levels, PIN_SPI_MISO) : UNSEEN);
}

void spi_edge(struct spi_bus *bus, const struct edge *edge) {
    const uint64_t levels = levels_at(edge), changed = levels ^ bus->levels;
    const bool selected = !is_high(levels, PIN_SPI_CS), rising = is_high(levels, PIN_SPI_CLK);
    meter_see(&bus->meter, edge);

    if (is_high(changed, PIN_SPI_CS)) {
        *(selected ? &bus->select_ps : &bus->deselect_ps) = edge->time_ps;
        bus->rise_ps = bus->fall_ps = LONG_AGO;
        bus->miso = false;
        bus->clocks = 0;
        judge_opening(bus);
        announce(bus, selected, edge);
    }
    if (is_high(changed, PIN_SPI_CLK) && selected)
        clock_changes(bus, rising, edge);
    else if (is_high(changed, PIN_SPI_CLK) && rising)
        meter_check(&bus->meter, SELECT_RELEASE, bus->deselect_ps, edge);
    if (is_high(changed, PIN_SPI_MOSI)) {
        meter_check(&bus->meter, DATA_HOLD, bus->rise_ps, edge);
        bus->data_ps = edge->time_ps;
    }
    bus->levels = levels;
}
