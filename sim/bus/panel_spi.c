#include "sim/bus/panel_spi.h"

enum gauge_index {
    SELECT_SETUP,
    SELECT_HOLD,
    SELECT_IDLE,
    DATA_SETUP,
    DATA_HOLD,
    WRITE_HIGH,
    WRITE_LOW,
    READ_HIGH,
    READ_LOW,
    GAUGE_COUNT,
};

static const struct ac_limit limits[GAUGE_COUNT] = {
    [SELECT_SETUP] = {"panel CS set-up", .figure = FIGURE_SPI_SETUP, .signal = "CS"},
    [SELECT_HOLD] = {"panel CS hold", .figure = FIGURE_SPI_HOLD, .signal = "CS"},
    [SELECT_IDLE] = {"panel CS high time", .figure = FIGURE_SPI_IDLE, .signal = "CS high"},
    [DATA_SETUP] = {"panel SDA set-up", .figure = FIGURE_SPI_SETUP, .signal = "SDA"},
    [DATA_HOLD] = {"panel SDA hold", .figure = FIGURE_SPI_HOLD, .signal = "SDA"},
    [WRITE_HIGH] = {"panel SCL high", .figure = FIGURE_SPI_WRITE_PULSE, .signal = "SCL high"},
    [WRITE_LOW] = {"panel SCL low", .figure = FIGURE_SPI_WRITE_PULSE, .signal = "SCL low"},
    [READ_HIGH] = {"panel SCL high in reads", .figure = FIGURE_SPI_READ_PULSE,
                   .signal = "SCL high"},
    [READ_LOW] = {"panel SCL low in reads", .figure = FIGURE_SPI_READ_PULSE, .signal = "SCL low"},
};

/* The direction and a 7-bit register address. In a read, the chip sends what follows. */
enum { HEADER_BITS = 8 };

void panel_spi_init(struct panel_spi_bus *bus, const struct probe *probe) {
    *bus = (struct panel_spi_bus){0};
    bus->select_ps = bus->data_ps = bus->rise_ps = bus->fall_ps = LONG_AGO;
    meter_init(&bus->meter, probe, PANEL_SPI_PINS, "", limits, GAUGE_COUNT);
}

static uint64_t levels_at(const struct edge *edge) {
    return edge->levels | (edge->floating & PIN_BIT(PIN_PANEL_CS));
}

void panel_spi_start(struct panel_spi_bus *bus, const struct edge *edge) {
    bus->levels = levels_at(edge);
    meter_see(&bus->meter, edge);
}

static bool chip_sends(const struct panel_spi_bus *bus, uint64_t bit) {
    return bus->read && bit > HEADER_BITS;
}

static void select_changes(struct panel_spi_bus *bus, bool selected, const struct edge *edge) {
    if (selected)
        meter_check(&bus->meter, SELECT_IDLE, bus->select_ps, edge);
    else
        meter_check(&bus->meter, SELECT_HOLD, bus->rise_ps, edge);
    bus->select_ps = edge->time_ps;
    bus->rise_ps = bus->fall_ps = LONG_AGO;
    bus->bits = 0;
    bus->read = false;
}

static void clock_rises(struct panel_spi_bus *bus, const struct edge *edge) {
    /* Without the start of the transfer, its first bit cannot be told from the others. */
    if (++bus->bits == 1 && bus->select_ps != LONG_AGO) {
        bus->read = is_high(bus->levels, PIN_PANEL_SDA);
        meter_check(&bus->meter, SELECT_SETUP, bus->select_ps, edge);
    }
    const bool reading = chip_sends(bus, bus->bits);
    meter_check(&bus->meter, reading ? READ_LOW : WRITE_LOW, bus->fall_ps, edge);
    if (!reading)
        meter_check(&bus->meter, DATA_SETUP, bus->data_ps, edge);
    bus->rise_ps = edge->time_ps;
}

static void clock_falls(struct panel_spi_bus *bus, const struct edge *edge) {
    meter_check(&bus->meter, chip_sends(bus, bus->bits) ? READ_HIGH : WRITE_HIGH, bus->rise_ps,
                edge);
    bus->fall_ps = edge->time_ps;
}

void panel_spi_edge(struct panel_spi_bus *bus, const struct edge *edge) {
    const uint64_t levels = levels_at(edge), changed = levels ^ bus->levels;
    const bool selected = !is_high(levels, PIN_PANEL_CS);
    meter_see(&bus->meter, edge);

    if (is_high(changed, PIN_PANEL_CS))
        select_changes(bus, selected, edge);
    if (is_high(changed, PIN_PANEL_SCL) && selected)
        (is_high(levels, PIN_PANEL_SCL) ? clock_rises : clock_falls)(bus, edge);
    if (is_high(changed, PIN_PANEL_SDA)) {
        if (!chip_sends(bus, bus->bits))
            meter_check(&bus->meter, DATA_HOLD, bus->rise_ps, edge);
        bus->data_ps = edge->time_ps;
    }
    bus->levels = levels;
}
