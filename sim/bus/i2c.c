#include "sim/bus/i2c.h"

#include "sim/board/pace.h"

enum gauge_index {
    CLOCK_PERIOD,
    CLOCK_LOW,
    CLOCK_HIGH,
    START_SETUP,
    START_HOLD,
    STOP_SETUP,
    BUS_FREE,
    DATA_SETUP,
    DATA_HOLD,
    GAUGE_COUNT,
};

#define TIMING(name, fix)                                                                          \
    { name, 0, RULE_I2C_TIMING, SEVERITY_ERROR, fix }

/* The figures are the chip's. */
static const struct ac_limit limits[GAUGE_COUNT] = {
    [CLOCK_PERIOD] = {"I2C clock rate"},
    [CLOCK_LOW] = TIMING("SCL low time", "lengthen the low phase of SCL"),
    [CLOCK_HIGH] = TIMING("SCL high time", "lengthen the high phase of SCL"),
    [START_SETUP] = TIMING("repeated START set-up", "after SCL rises, lower SDA later"),
    [START_HOLD] = TIMING("START hold", "after SDA falls, lower SCL later"),
    [STOP_SETUP] = TIMING("STOP set-up", "after SCL rises, raise SDA later"),
    [BUS_FREE] = TIMING("bus free time", "lengthen the pause between STOP and START"),
    [DATA_SETUP] = TIMING("SDA set-up", "before SCL rises, set SDA earlier"),
    [DATA_HOLD] = TIMING("SDA hold", "after SCL falls, change SDA later"),
};

enum { DATA_BITS = 8, TOP_BIT = 0x80 };

void i2c_init(struct i2c_bus *bus, const struct probe *probe) {
    *bus = (struct i2c_bus){.probe = probe};
    bus->rise_ps = bus->fall_ps = bus->data_ps = bus->start_ps = bus->stop_ps = LONG_AGO;
    meter_init(&bus->meter, probe, I2C_PINS, "", limits, GAUGE_COUNT);
}

/* Both lines have pull-ups. */
static struct edge pulled_up(const struct edge *edge) {
    struct edge wire = *edge;
    wire.levels |= edge->floating & I2C_PINS;
    return wire;
}

void i2c_start(struct i2c_bus *bus, const struct edge *edge) {
    const struct edge wire = pulled_up(edge);
    bus->scl = is_high(wire.levels, PIN_SCL);
    bus->sda = is_high(wire.levels, PIN_SDA);
    meter_see(&bus->meter, &wire);
}

/* ---- Timing ---- */

static void judge_clock(struct i2c_bus *bus, struct interval period) {
    if (!meter_breaks(&bus->meter, CLOCK_PERIOD, period))
        return;
    struct findings *log = bus->probe->log;
    const size_t known = log->count;
    const double clock_hz = 1 / to_seconds(MAX(period.to_ps - period.from_ps, 1));
    struct finding *finding = finding_raise(log, RULE_I2C_CLOCK, SEVERITY_ERROR, period.to_ps, 0);
    if (!finding)
        return;
    finding_say(finding, "the I2C clock is %s, above the maximum of %s", show_hz(clock_hz).text,
                show_hz(bus->clock_max_hz).text);
    finding_measure(finding, clock_hz, NOT_GIVEN, bus->clock_max_hz, UNIT_HZ);
    finding_cite(finding, "%s", bus->meter.source);
    meter_illustrate(&bus->meter, known, period, 0);
}

static void judge(struct i2c_bus *bus, size_t gauge, struct interval interval) {
    struct gauge *gauges = bus->meter.gauges;
    if (gauge == CLOCK_PERIOD) {
        judge_clock(bus, interval);
        return;
    }
    /* Many hosts make 400 kHz with even phases, 50 ns short of fast mode's low time, and work. */
    if (gauge == CLOCK_LOW) {
        const picos longest_ps = interval.to_ps - interval.from_ps + bus->probe->resolution_ps;
        const bool even = longest_ps >= gauges[CLOCK_PERIOD].limit.min_ps / 2;
        gauges[gauge].limit.severity = even ? SEVERITY_WARNING : SEVERITY_ERROR;
    }
    meter_judge(&bus->meter, gauge, interval);
}

static void measure(struct i2c_bus *bus, size_t gauge, picos from_ps, const struct edge *edge) {
    const struct interval interval = {from_ps, edge->time_ps, edge->line};
    if (bus->addressed) {
        judge(bus, gauge, interval);
    } else if (bus->early_count < I2C_EARLY_INTERVALS) {
        bus->early[bus->early_count].gauge = gauge;
        bus->early[bus->early_count++].interval = interval;
    }
}

static void choose_table(struct i2c_bus *bus, uint8_t address) {
    struct i2c_limits chip = {0};
    bus->addressed = true;
    bus->meter.muted = !board_i2c_limits(bus->probe->board, address, &chip);
    if (bus->meter.muted)
        return;
    const picos minimums_ps[GAUGE_COUNT] = {
        [CLOCK_PERIOD] = chip.clock_max_hz > 0 ? clock_period(chip.clock_max_hz) : 0,
        [CLOCK_LOW] = chip.low_ps,
        [CLOCK_HIGH] = chip.high_ps,
        [START_SETUP] = chip.start_setup_ps,
        [START_HOLD] = chip.start_hold_ps,
        [STOP_SETUP] = chip.stop_setup_ps,
        [BUS_FREE] = chip.bus_free_ps,
        [DATA_SETUP] = chip.data_setup_ps,
        [DATA_HOLD] = chip.data_hold_ps,
    };
    for (size_t gauge = 0; gauge < GAUGE_COUNT; gauge++)
        meter_set_limit(&bus->meter, gauge, minimums_ps[gauge]);
    bus->meter.source = chip.source;
    bus->clock_max_hz = chip.clock_max_hz;
    for (size_t i = 0; i < bus->early_count; i++)
        judge(bus, bus->early[i].gauge, bus->early[i].interval);
}

/* ---- Bytes ---- */

/* An address or a written byte is whole. `seen` is the acknowledge on the wire. */
static void offer_byte(struct i2c_bus *bus, int32_t seen, const struct edge *edge) {
    struct board *board = probe_board_at(bus->probe, edge);
    bus->acknowledged = bus->phase == I2C_ADDRESSING
                            ? board_i2c_address(board, bus->byte >> 1, bus->byte & 1, seen)
                            : board_i2c_write(board, bus->byte, seen);
}

/* Whether it is the host's turn to put the coming bit on SDA. */
static bool host_sends(const struct i2c_bus *bus) {
    return (bus->phase == I2C_READING) == (bus->bits == DATA_BITS);
}

static void take_acknowledge(struct i2c_bus *bus, const struct edge *edge) {
    if (bus->phase == I2C_READING)
        bus->acknowledged = !bus->sda;
    else if (!bus->probe->live)
        offer_byte(bus, !bus->sda, edge);
    if (bus->phase == I2C_ADDRESSING)
        bus->phase = bus->byte & 1 ? I2C_READING : I2C_WRITING;
    bus->bits = 0;
}

static void clock_rises(struct i2c_bus *bus, const struct edge *edge) {
    measure(bus, CLOCK_LOW, bus->fall_ps, edge);
    if (bus->bits > 0)
        measure(bus, CLOCK_PERIOD, bus->rise_ps, edge);
    if (host_sends(bus) && bus->data_ps >= bus->fall_ps)
        measure(bus, DATA_SETUP, bus->data_ps, edge);

    if (++bus->bits == I2C_BYTE_CLOCKS) {
        take_acknowledge(bus, edge);
        return;
    }
    bus->byte = (uint8_t)(bus->byte << 1 | bus->sda);
    if (bus->bits == DATA_BITS && bus->phase == I2C_ADDRESSING)
        choose_table(bus, bus->byte >> 1);
    if (bus->bits == DATA_BITS && bus->phase == I2C_READING && !bus->probe->live)
        board_i2c_read(probe_board_at(bus->probe, edge), bus->byte);
}

/* A model changes SDA as the clock falls, like the chip. */
static void answer(struct i2c_bus *bus, const struct edge *edge) {
    if (host_sends(bus)) {
        bus->chip_pulls_sda = false;
    } else if (bus->phase != I2C_READING) {
        offer_byte(bus, UNSEEN, edge);
        bus->chip_pulls_sda = bus->acknowledged;
    } else {
        if (bus->bits == 0 && bus->acknowledged)
            bus->answer = board_i2c_read(probe_board_at(bus->probe, edge), UNSEEN);
        bus->chip_pulls_sda = bus->acknowledged && !(bus->answer << bus->bits & TOP_BIT);
    }
}

static void clock_falls(struct i2c_bus *bus, const struct edge *edge) {
    if (bus->phase == I2C_ADDRESSING && bus->bits == 0)
        measure(bus, START_HOLD, bus->start_ps, edge);
    else
        measure(bus, CLOCK_HIGH, bus->rise_ps, edge);
    if (bus->probe->live)
        answer(bus, edge);
}

/* ---- Transfers ---- */

static void start_condition(struct i2c_bus *bus, const struct edge *edge) {
    bus->addressed = false;
    bus->early_count = 0;
    if (bus->phase == I2C_IDLE)
        measure(bus, BUS_FREE, bus->stop_ps, edge);
    else
        measure(bus, START_SETUP, bus->rise_ps, edge);
    bus->phase = I2C_ADDRESSING;
    bus->bits = 0;
    bus->start_ps = edge->time_ps;
}

static void stop_condition(struct i2c_bus *bus, const struct edge *edge) {
    if (bus->phase != I2C_IDLE) {
        measure(bus, STOP_SETUP, bus->rise_ps, edge);
        board_i2c_stop(probe_board_at(bus->probe, edge));
    }
    bus->phase = I2C_IDLE;
    bus->stop_ps = edge->time_ps;
}

/*
 * Where both lines change in one sample, SDA counts as having changed while SCL was low. The one
 * exception, which sigrok's decoder makes too, is a START on an idle bus.
 */
void i2c_edge(struct i2c_bus *bus, const struct edge *edge) {
    const struct edge wire = pulled_up(edge);
    const bool scl = is_high(wire.levels, PIN_SCL), scl_changed = scl != bus->scl;
    const bool sda = is_high(wire.levels, PIN_SDA) && !bus->chip_pulls_sda;
    const bool sda_changed = sda != bus->sda, idle = bus->phase == I2C_IDLE;
    meter_see(&bus->meter, &wire);
    bus->scl = scl;
    bus->sda = sda;

    if (scl_changed && !scl)
        bus->fall_ps = edge->time_ps;
    if (sda_changed)
        bus->data_ps = edge->time_ps;

    if (sda_changed && scl && (!scl_changed || idle))
        (sda ? stop_condition : start_condition)(bus, edge);
    else if (scl_changed && !idle)
        (scl ? clock_rises : clock_falls)(bus, edge);
    if (sda_changed && !scl && !idle && host_sends(bus))
        measure(bus, DATA_HOLD, bus->fall_ps, edge);

    if (scl_changed && scl)
        bus->rise_ps = edge->time_ps;
}
