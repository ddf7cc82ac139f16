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

/*
 * The period is the sum of the two phases. Acquisition (1.5 us in three clocks) would ask for
 * 500 ns, but TFT_eSPI runs at 400. A short phase in a slow clock is only a note, because URTouch
 * toggles the pin with no delay and works.
 */
static const struct ac_limit limits[GAUGE_COUNT] = {
    [CLOCK_PERIOD] = TIMING("SPI clock period", 400, SEVERITY_WARNING, "lengthen the period"),
    [CLOCK_HIGH] = TIMING("SPI clock high time", 200, SEVERITY_NOTE, "lengthen the high phase"),
    [CLOCK_LOW] = TIMING("SPI clock low time", 200, SEVERITY_NOTE, "lengthen the low phase"),
    [SELECT_SETUP] = TIMING("SPI CS set-up", 100, SEVERITY_WARNING, "lower CS earlier"),
    [SELECT_RELEASE] = TIMING("SPI CS high to the next clock", 10, SEVERITY_WARNING,
                              "after CS rises, delay the clock"),
    [DATA_SETUP] = TIMING("MOSI set-up", 100, SEVERITY_WARNING, "set MOSI earlier"),
    [DATA_HOLD] = TIMING("MOSI hold", 50, SEVERITY_WARNING, "change MOSI later"),
};

void spi_init(struct spi_bus *bus, const struct probe *probe) {
    *bus = (struct spi_bus){.probe = probe};
    bus->select_ps = bus->deselect_ps = bus->data_ps = bus->rise_ps = bus->fall_ps = LONG_AGO;
    meter_init(&bus->meter, probe, SPI_PINS, "XPT2046 table 9", limits, GAUGE_COUNT);
    bus->meter.muted = probe->module->touch_kind != TOUCH_XPT2046;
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

/* The data lines are taken from before the edge. */
static void clock_changes(struct spi_bus *bus, bool rising, const struct edge *edge) {
    struct meter *meter = &bus->meter;
    if (rising) {
        meter_check(meter, bus->rise_ps == LONG_AGO ? SELECT_SETUP : CLOCK_PERIOD,
                    bus->rise_ps == LONG_AGO ? bus->select_ps : bus->rise_ps, edge);
        meter_check(meter, CLOCK_LOW, bus->fall_ps, edge);
        meter_check(meter, DATA_SETUP, bus->data_ps, edge);
        bus->rise_ps = edge->time_ps;
    } else {
        meter_check(meter, CLOCK_HIGH, bus->rise_ps, edge);
        bus->fall_ps = edge->time_ps;
    }
    const bool seen = rising && !bus->probe->live && is_high(bus->probe->present, PIN_SPI_MISO);
    announce(bus, true, edge); /* where CS is absent, or was low from the start */
    bus->miso = board_spi_clock(probe_board_at(bus->probe, edge), rising,
                                is_high(bus->levels, PIN_SPI_MOSI),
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
