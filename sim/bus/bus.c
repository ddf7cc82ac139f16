#include "sim/bus/bus.h"

#include "sim/bus/i2c.h"
#include "sim/bus/panel_spi.h"
#include "sim/bus/parallel.h"
#include "sim/bus/rgb.h"
#include "sim/bus/spi.h"

#include <stdlib.h>

/* The pins that go to the board as they are. TE and PWM are the module's own to drive. */
#define BOARD_PINS (PIN_BIT(PIN_TE) - 1)

/* Bus lines that no host has driven yet. A chip select then counts as tied low. */
#define IDLE_LEVELS (PIN_BIT(PIN_WR) | PIN_BIT(PIN_RD) | PIN_BIT(PIN_DC) | I2C_PINS)
#define SELECT_PINS (PIN_BIT(PIN_CS) | PIN_BIT(PIN_SPI_CS) | PIN_BIT(PIN_PANEL_CS))

/* How many edges of other pins can wait for the first frame of an RGB bus. */
enum { HELD_EDGE_LIMIT = 1 << 16 };

struct bus {
    struct rig *rig;
    struct probe probe;
    bool started;

    /* The lines of each decoder; 0 for one that is not in use */
    uint64_t parallel_pins, i2c_pins, spi_pins, panel_spi_pins, rgb_pins;
    uint64_t slow_pins; /* all but the parallel and RGB ones */
    struct parallel_bus parallel;
    struct i2c_bus i2c;
    struct spi_bus spi;
    struct panel_spi_bus panel_spi;
    struct rgb_bus rgb;

    struct edge seen;   /* the last edge at which a slow pin changed */
    struct edge routed; /* the last of those that its decoder has had */
    struct edge *held;
    size_t held_count;
    uint64_t driven_levels; /* by a live host */
};

/* ---- Opening ---- */

/* A capture's pins say which protocol it is; a live host has them all. */
static void choose_parallel(struct bus *bus) {
    const struct probe *probe = &bus->probe;
    const enum bus_mode recorded = is_high(probe->present, PIN_WR) ? BUS_8080 : BUS_6800;
    parallel_init(&bus->parallel, probe, probe->live ? probe->module->bus_mode : recorded);
    bus->parallel_pins = bus->parallel.meter.pins;
}

static bool choose_rgb(struct bus *bus, struct error *error) {
    bus->held = malloc(HELD_EDGE_LIMIT * sizeof *bus->held);
    if (!rgb_init(&bus->rgb, &bus->probe) || !bus->held)
        return fail_memory(error);
    bus->rgb_pins = bus->rgb.clock.meter.pins;
    return true;
}

/* The parallel and the RGB bus share their data lines, so there is only one of the two. */
static bool choose_buses(struct bus *bus, uint64_t pins, struct error *error) {
    const bool has_rgb = is_high(pins, PIN_PCLK) && (pins & (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_DE)));
    const bool bare = bus->probe.module->controller == CONTROLLER_NONE;
    if ((pins & STROBE_PINS) && !(has_rgb && bare))
        choose_parallel(bus);
    else if (has_rgb && !choose_rgb(bus, error))
        return false;

    i2c_init(&bus->i2c, &bus->probe);
    spi_init(&bus->spi, &bus->probe);
    panel_spi_init(&bus->panel_spi, &bus->probe);
    bus->i2c_pins = (pins & I2C_PINS) == I2C_PINS ? I2C_PINS : 0;
    bus->spi_pins = is_high(pins, PIN_SPI_CLK) ? SPI_PINS : 0;
    bus->panel_spi_pins = is_high(pins, PIN_PANEL_SCL) ? PANEL_SPI_PINS : 0;
    bus->slow_pins = BOARD_PINS | bus->i2c_pins | bus->spi_pins | bus->panel_spi_pins;
    return true;
}

static struct bus *bus_open(struct rig *rig, struct probe probe, uint64_t pins,
                            struct error *error) {
    struct bus *bus = allocate(sizeof *bus, error);
    if (!bus)
        return NULL;
    probe.board = rig->board;
    probe.module = board_module(rig->board);
    probe.log = board_findings(rig->board);
    probe.evidence = rig->evidence;
    bus->rig = rig;
    bus->probe = probe;
    if (choose_buses(bus, pins, error))
        return bus;
    bus_close(bus);
    return NULL;
}

struct bus *bus_open_capture(struct rig *rig, const char *file, uint64_t present,
                             struct error *error) {
    struct bus *bus =
        bus_open(rig, (struct probe){.file = file, .present = present}, present, error);
    if (bus) {
        rig->decoded_pins |= present;
        bus_set_resolution(bus, 0);
    }
    return bus;
}

void bus_set_resolution(struct bus *bus, picos resolution_ps) {
    bus->probe.resolution_ps = resolution_ps;
    board_follow_capture(bus->probe.board, resolution_ps);
}

void bus_close(struct bus *bus) {
    if (!bus)
        return;
    rgb_free(&bus->rgb);
    free(bus->held);
    free(bus);
}

/* ---- Edges ---- */

static uint64_t differences(const struct edge *a, const struct edge *b) {
    return (a->levels ^ b->levels) | (a->floating ^ b->floating);
}

static void set_pins(struct bus *bus, uint64_t pins, const struct edge *edge) {
    for (enum pin pin = 0; pins >> pin != 0; pin++) {
        const enum level driven = is_high(edge->levels, pin) ? LEVEL_HIGH : LEVEL_LOW;
        const enum level level = is_high(edge->floating, pin) ? LEVEL_FLOATING : driven;
        if (!is_high(pins, pin))
            continue;
        board_set_pin(probe_board_at(&bus->probe, edge), pin, level);
        if (bus->parallel_pins && (pin == PIN_RESET || pin == PIN_VDD))
            parallel_hold_in_reset(&bus->parallel, level == LEVEL_LOW);
    }
}

static void route(struct bus *bus, const struct edge *edge) {
    const uint64_t changed = differences(edge, &bus->routed);
    bus->routed = *edge;
    set_pins(bus, changed & BOARD_PINS, edge);
    if (changed & bus->i2c_pins)
        i2c_edge(&bus->i2c, edge);
    if (changed & bus->spi_pins)
        spi_edge(&bus->spi, edge);
    if (changed & bus->panel_spi_pins)
        panel_spi_edge(&bus->panel_spi, edge);
}

static void release_held(struct bus *bus) {
    for (size_t i = 0; i < bus->held_count; i++)
        route(bus, &bus->held[i]);
    bus->held_count = 0;
}

/*
 * The first levels are a state, not a change. An undriven control pin already counts as high, so
 * the board hears only of the low ones, and of those that have no such default.
 */
static void start(struct bus *bus, const struct edge *edge) {
    const uint64_t pulled_up = PIN_BIT(PIN_TP_INT) - 1;
    bus->started = true;
    bus->seen = bus->routed = *edge;
    set_pins(bus,
             bus->probe.present & BOARD_PINS & ~(uint64_t)edge->floating &
                 ~(edge->levels & pulled_up),
             edge);
    if (bus->parallel_pins)
        parallel_start(&bus->parallel, edge);
    if (bus->rgb_pins)
        rgb_start(&bus->rgb, edge);
    i2c_start(&bus->i2c, edge);
    spi_start(&bus->spi, edge);
    panel_spi_start(&bus->panel_spi, edge);
}

static void take_edge(struct bus *bus, const struct edge *edge) {
    if (bus->parallel_pins) {
        parallel_feed(&bus->parallel, edge, 1, edge, 0);
        parallel_flush(&bus->parallel);
    }
    if (bus->rgb_pins)
        rgb_edge(&bus->rgb, edge);

    const bool holding = bus->rgb_pins && rgb_holds_clock(&bus->rgb, edge->time_ps);
    if (bus->held_count > 0 && (!holding || bus->held_count == HELD_EDGE_LIMIT))
        release_held(bus);
    if (!(differences(edge, &bus->seen) & bus->slow_pins))
        return;
    bus->seen = *edge;
    if (holding)
        bus->held[bus->held_count++] = *edge;
    else
        route(bus, edge);
}

void bus_feed(struct bus *bus, const struct edge *edges, size_t count) {
    size_t at = 0;
    if (!bus->started && count > 0)
        start(bus, &edges[at++]);
    while (at < count) {
        /* The parallel bus keeps the loop to itself for as long as nothing else moves. */
        if (bus->parallel_pins)
            at += parallel_feed(&bus->parallel, edges + at, count - at, &bus->seen, bus->slow_pins);
        if (at < count)
            take_edge(bus, &edges[at++]);
    }
}

static void catch_up(struct bus *bus, picos time_ps) {
    if (bus->parallel_pins)
        parallel_flush(&bus->parallel);
    release_held(bus);
    board_wait_until(bus->probe.board, time_ps);
}

void bus_flush(struct bus *bus, picos time_ps) {
    if (bus->rgb_pins)
        rgb_wait(&bus->rgb, time_ps);
    if (!bus->rgb_pins || !rgb_holds_clock(&bus->rgb, time_ps))
        catch_up(bus, time_ps);
}

void bus_finish(struct bus *bus, picos time_ps) {
    if (bus->rgb_pins) {
        rgb_wait(&bus->rgb, time_ps);
        rgb_finish(&bus->rgb);
    }
    catch_up(bus, time_ps);
    struct meter *const meters[] = {&bus->i2c.meter, &bus->spi.meter, &bus->panel_spi.meter,
                                    &bus->parallel.meter, &bus->rgb.clock.meter};
    meters_finish(&bus->probe, meters, COUNT_OF(meters), time_ps);
}

/* ---- A live host ---- */

struct bus *bus_open_live(struct rig *rig, struct error *error) {
    struct bus *bus = bus_open(rig, (struct probe){.live = true}, ~BOARD_PINS, error);
    if (bus) {
        bus->driven_levels = IDLE_LEVELS;
        start(bus, &(struct edge){board_now(rig->board), IDLE_LEVELS});
    }
    return bus;
}

void bus_drive(struct bus *bus, uint64_t pins, uint64_t levels) {
    const picos now_ps = board_now(bus->probe.board);
    pins &= PIN_BIT(PIN_COUNT) - PIN_BIT(PIN_CS);
    bus->probe.present |= pins;
    bus->rig->decoded_pins |= pins | (pins & SPI_PINS ? SPI_PINS : 0);
    bus->driven_levels = (bus->driven_levels & ~pins) | (levels & pins);
    take_edge(bus, &(struct edge){now_ps, bus->driven_levels});
}

void bus_release(struct bus *bus, uint64_t pins) {
    bus_drive(bus, pins, IDLE_LEVELS | SELECT_PINS);
}

uint64_t bus_sense(struct bus *bus) {
    uint64_t levels = bus->driven_levels | (SELECT_PINS & ~bus->probe.present);
    if (bus->parallel_pins)
        levels = parallel_sense(&bus->parallel, levels);
    if (bus->i2c.chip_pulls_sda)
        levels &= ~PIN_BIT(PIN_SDA);
    return (levels & ~PIN_BIT(PIN_SPI_MISO)) | (bus->spi.miso ? PIN_BIT(PIN_SPI_MISO) : 0);
}
