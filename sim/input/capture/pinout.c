#include "sim/input/capture/pinout.h"

#include "models/base/strings.h"
#include "sim/bus/edge.h"
#include "sim/input/capture/claims.h"
#include "sim/support/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BIT(name) PIN_BIT(PIN_##name)
#define SIDE_PINS (BIT(CS) - 1)

enum kind { KIND_8080, KIND_6800, KIND_I2C, KIND_SPI, KIND_RGB, KIND_ANY };

static const char *const kind_names[] = {"8080", "6800", "i2c", "spi", "rgb"};

struct shape {
    enum kind kind;
    const char *title;
    uint64_t needs[3]; /* one pin or more of each set */
    uint64_t extras;
};

static const struct shape shapes[] = {
    {KIND_8080, "8080", {BIT(WR), BIT(DC), DATA_PINS}, BIT(CS) | BIT(RD)},
    {KIND_6800, "6800", {BIT(E), BIT(DC), DATA_PINS}, BIT(CS) | BIT(RW)},
    /* CS is the strobe, and E is tied high. */
    {KIND_6800, "6800", {BIT(RW), BIT(DC), DATA_PINS}, BIT(CS)},
    {KIND_RGB, "RGB", {BIT(PCLK), BIT(HSYNC) | BIT(DE), BIT(VSYNC) | BIT(DE)}, DATA_PINS},
    {KIND_I2C, "I2C", {BIT(SCL), BIT(SDA)}},
    {KIND_SPI, "SPI", {BIT(SPI_CLK), BIT(SPI_MOSI) | BIT(SPI_MISO)}, BIT(SPI_CS)},
    {KIND_ANY, "3-wire SPI", {BIT(PANEL_CS), BIT(PANEL_SCL), BIT(PANEL_SDA)}},
};

static bool has(const struct claims *claims, int32_t role) { return claims->roles[role].channel; }

static uint64_t claimed_pins(const struct claims *claims) {
    uint64_t pins = 0;
    for (int32_t pin = 0; pin < PIN_COUNT; pin++)
        pins |= has(claims, pin) ? PIN_BIT(pin) : 0;
    return pins;
}

static void drop(struct claims *claims, int32_t role) { claims->roles[role] = (struct claim){0}; }

/* The new role is taken if it is free, or if only the mover has the user's word. */
static void move(struct claims *claims, int32_t from, int32_t to) {
    const struct claim *mover = &claims->roles[from], *holder = &claims->roles[to];
    if (!mover->channel || holder->mapped || (holder->channel && !mover->mapped))
        return;
    claims->roles[to] = *mover;
    drop(claims, from);
}

/* The SSD1963's two strobe pins are E(RD#) and R/W#(WR#), and people use either name. */
static void settle_strobes(struct claims *claims, enum kind kind, const struct module *module) {
    bool mode_6800 = kind == KIND_6800 || (kind != KIND_8080 && module->bus_mode == BUS_6800);
    if (mode_6800) {
        move(claims, PIN_RD, PIN_E);
        move(claims, PIN_WR, PIN_RW);
        drop(claims, PIN_WR);
    } else if (!has(claims, PIN_WR) && (kind == KIND_8080 || !has(claims, PIN_E))) {
        move(claims, PIN_RW, PIN_WR);
        move(claims, PIN_E, PIN_RD);
    }
}

static bool has_parallel(const struct claims *claims) {
    return has(claims, PIN_WR) ||
           (has(claims, PIN_DC) && (has(claims, PIN_E) || has(claims, PIN_RW)));
}

/* CS, CLK, SCK, SCL and SDA belong to whichever bus their neighbours make. */
static void settle_serial(struct claims *claims, enum kind kind, const struct module *module) {
    bool synced = has(claims, PIN_HSYNC) || has(claims, PIN_VSYNC) || has(claims, PIN_DE);
    bool spi_data = has(claims, PIN_SPI_MOSI) || has(claims, PIN_SPI_MISO);
    bool spare_select = has(claims, PIN_CS) && (kind == KIND_SPI || !has_parallel(claims));
    bool touch_i2c = claims->roles[PIN_SCL].owners & (OF_TOUCH | OF_I2C);
    if (kind == KIND_RGB || (kind == KIND_ANY && synced))
        move(claims, ROLE_CLOCK, PIN_PCLK);
    if (kind == KIND_I2C || (has(claims, PIN_SDA) && !spi_data)) {
        move(claims, PIN_SPI_CLK, PIN_SCL);
        move(claims, ROLE_CLOCK, PIN_SCL);
    }
    if (kind == KIND_ANY && module->controller == CONTROLLER_NONE && spare_select && !spi_data &&
        !touch_i2c) {
        move(claims, PIN_CS, PIN_PANEL_CS);
        move(claims, PIN_SCL, PIN_PANEL_SCL);
        move(claims, PIN_SDA, PIN_PANEL_SDA);
    }
    if (kind == KIND_SPI && !spi_data)
        move(claims, PIN_SDA, PIN_SPI_MOSI);
    if (kind == KIND_SPI || spi_data) {
        move(claims, ROLE_CLOCK, PIN_SPI_CLK);
        if (!has(claims, PIN_SDA) || kind == KIND_SPI)
            move(claims, PIN_SCL, PIN_SPI_CLK);
        if (!synced)
            move(claims, PIN_PCLK, PIN_SPI_CLK);
        if (spare_select)
            move(claims, PIN_CS, PIN_SPI_CS);
    }
}

static void settle_reset(struct claims *claims) {
    const struct claim *reset = &claims->roles[PIN_RESET];
    const struct claim *strobe = &claims->roles[has(claims, PIN_WR) ? PIN_WR : PIN_E];
    if (!reset->channel || reset->mapped || reset->owners)
        return;
    /* Beside nothing but a touch bus, it is the touch chip's. */
    if (!has_parallel(claims) && !has(claims, PIN_PCLK) && has(claims, PIN_SDA))
        move(claims, PIN_RESET, PIN_TP_RST);
    /* Beside lcd_wr in a design with a clock, a plain rst is the design's own. */
    else if (strobe->owners && has(claims, ROLE_CLOCK))
        drop(claims, PIN_RESET);
}

/* How many data lines follow one another from `first`. */
static int32_t run_of_lines(const struct claims *claims, int32_t first) {
    int32_t end = first;
    while (end < PIN_COUNT && has(claims, end))
        end++;
    return end - first;
}

/* A vector such as data[8:1] that holds a whole bus is that bus, whatever its indices. */
static void lower_vector(struct claims *claims, int32_t first) {
    const struct channel *channel = claims->roles[first].channel;
    const int32_t lines = run_of_lines(claims, first);
    if (claims->roles[first].mapped || lines < 8 || channel->width != (uint32_t)lines)
        return;
    for (int32_t line = 0; line < lines; line++)
        move(claims, first + line, PIN_D0 + line);
}

/* Lines beyond a gap are an analyser's idle inputs, under their default names. */
static void settle_data(struct claims *claims) {
    int32_t pin = PIN_D0;
    while (pin < PIN_COUNT && !has(claims, pin))
        pin++;
    if (pin > PIN_D0 && pin < PIN_COUNT)
        lower_vector(claims, pin);
    pin = has(claims, PIN_D0) ? PIN_D0 : pin;
    bool renamed = false;
    for (int32_t role = 0; role < PIN_D0; role++)
        renamed |= claims->roles[role].mapped;
    /* With D0 mapped to a control pin, nothing tells which input has the bus's own D0. */
    if (pin == PIN_D0 || !renamed)
        pin += run_of_lines(claims, pin);
    for (; pin < PIN_COUNT; pin++) {
        if (!claims->roles[pin].mapped)
            drop(claims, pin);
    }
}

/* Puts the colours on D0-23. Narrow ones, and 16 or 18 data lines, take the top bits of each. */
static void settle_colours(struct claims *claims) {
    struct claim *roles = claims->roles;
    int32_t lines = run_of_lines(claims, PIN_D0), from = PIN_D0;
    bool coloured = false;
    for (int32_t role = ROLE_B0; role < ROLE_COUNT; role++)
        coloured |= has(claims, role);
    if (!coloured && lines != 16 && lines != 18)
        return;
    for (int32_t first = ROLE_B0; first < ROLE_COUNT && !coloured; first += 8) {
        int32_t width = lines == 18 || first == ROLE_G0 ? 6 : 5;
        memcpy(&roles[first + 8 - width], &roles[from], (size_t)width * sizeof *roles);
        from += width;
    }
    for (int32_t colour = 0; colour < 3; colour++) {
        const struct claim *given = &roles[ROLE_B0 + 8 * colour];
        int32_t spare = 0;
        while (spare < 8 && !given[7 - spare].channel)
            spare++;
        for (int32_t bit = 0; bit < 8; bit++)
            roles[PIN_D0 + 8 * colour + bit] = bit < spare ? (struct claim){0} : given[bit - spare];
    }
}

static uint64_t pins_of(const struct shape *shape) {
    return shape->needs[0] | shape->needs[1] | shape->needs[2] | shape->extras;
}

static int32_t needs_met(const struct shape *shape, uint64_t pins) {
    return !!(shape->needs[0] & pins) + !!(shape->needs[1] & pins) + !!(shape->needs[2] & pins);
}

static bool is_whole(const struct shape *shape, uint64_t pins) {
    return needs_met(shape, pins) == needs_met(shape, UINT64_MAX);
}

static bool is_allowed(const struct shape *shape, enum kind kind) {
    return kind == KIND_ANY || kind == shape->kind;
}

/* The entries of --map that would complete a bus. */
static void write_map(const struct shape *shape, uint64_t pins, char *map, size_t size) {
    for (size_t i = 0; i < COUNT_OF(shape->needs) && shape->needs[i]; i++) {
        if (shape->needs[i] & pins)
            continue;
        bool data = shape->needs[i] == DATA_PINS;
        string_append(map, size, "%s%s=%s", *map ? "," : "",
                      data ? "D0-7" : pin_names[__builtin_ctzll(shape->needs[i])],
                      data ? "FIRST-LAST" : "CHANNEL");
    }
}

static bool fail_incomplete(const struct claims *claims, const struct shape *shape,
                            struct error *error) {
    char map[128] = "";
    write_map(shape, claimed_pins(claims), map, sizeof map);
    return fail(error, "the %s bus lacks a line: add --map '%s'; the capture's channels are %s",
                shape->title, map, channels_list(claims->channels).text);
}

static bool fail_without_bus(const struct claims *claims, enum kind kind, struct error *error) {
    uint64_t clues = 0;
    for (int32_t pin = 0; pin < PIN_D0; pin++)
        clues |= has(claims, pin) && !claims->roles[pin].doubtful ? PIN_BIT(pin) : 0;
    const struct shape *nearest = NULL;
    for (const struct shape *shape = shapes; shape < shapes + COUNT_OF(shapes); shape++) {
        if (is_allowed(shape, kind) &&
            (!nearest || needs_met(shape, clues) > needs_met(nearest, clues)))
            nearest = shape;
    }
    if (nearest && (kind != KIND_ANY || needs_met(nearest, clues) > 0))
        return fail_incomplete(claims, nearest, error);
    return fail(error,
                "no bus is recognised among the capture's channels, which are %s; name its lines, "
                "as in --map 'WR=CHANNEL,DC=CHANNEL,D0-7=FIRST-LAST' for 8080, "
                "'SCL=CHANNEL,SDA=CHANNEL' for I2C, 'SCLK=CHANNEL,MOSI=CHANNEL' for SPI or "
                "'PCLK=CHANNEL,HSYNC=CHANNEL,VSYNC=CHANNEL' for RGB",
                channels_list(claims->channels).text);
}

/* To pass over a bus that is plainly there would be to call it faultless unseen. */
static bool is_meant(const struct claims *claims, const struct shape *shape, uint64_t taken) {
    const struct claim *clock = &claims->roles[__builtin_ctzll(shape->needs[0])];
    if (!clock->channel || (shape->needs[0] & taken))
        return false;
    bool internal = clock->channel->depth > 1 && clock->owners == OF_ANYONE;
    return clock->mapped ||
           (!internal && !clock->doubtful && needs_met(shape, claimed_pins(claims)) > 1);
}

static bool form_buses(struct claims *claims, enum kind kind, const struct module *module,
                       uint64_t *present, struct error *error) {
    bool parallel = false, rgb = false;
    for (const struct shape *shape = shapes; shape < shapes + COUNT_OF(shapes); shape++) {
        bool whole = is_allowed(shape, kind) && is_whole(shape, claimed_pins(claims));
        parallel |= whole && shape->kind <= KIND_6800;
        rgb |= whole && shape->kind == KIND_RGB;
    }
    /* D0-23 serve one bus: the one that the module takes. */
    rgb = rgb && (!parallel || module->controller == CONTROLLER_NONE);
    if (rgb)
        settle_colours(claims);
    else
        settle_data(claims);

    uint64_t pins = claimed_pins(claims);
    for (const struct shape *shape = shapes; shape < shapes + COUNT_OF(shapes); shape++) {
        bool display = pins_of(shape) & DATA_PINS;
        if (!is_allowed(shape, kind) || (display && rgb != (shape->kind == KIND_RGB)) ||
            (display && (*present & DATA_PINS)))
            continue;
        if (is_whole(shape, pins))
            *present |= pins & pins_of(shape);
        else if (is_meant(claims, shape, *present))
            return fail_incomplete(claims, shape, error);
    }
    if (!*present)
        return fail_without_bus(claims, kind, error);
    *present |= pins & SIDE_PINS;
    if ((*present & BIT(SPI_CLK)) && !(pins & STROBE_PINS))
        *present |= pins & BIT(DC);
    return true;
}

bool pinout_choose(struct pinout *pinout, const struct channels *channels, const struct rig *rig,
                   struct error *error) {
    size_t kind = KIND_ANY;
    if (rig->options.bus &&
        !parse_choice(rig->options.bus, "bus", kind_names, COUNT_OF(kind_names), &kind, error))
        return false;
    struct claims claims = {.channels = channels};
    for (size_t i = 0; i < rig->options.map_count; i++) {
        if (!claims_from_map(&claims, rig->options.maps[i], error))
            return false;
    }
    claims_from_names(&claims);
    settle_strobes(&claims, (enum kind)kind, &rig->module);
    settle_serial(&claims, (enum kind)kind, &rig->module);
    settle_reset(&claims);

    *pinout = (struct pinout){0};
    if (!form_buses(&claims, (enum kind)kind, &rig->module, &pinout->present, error))
        return false;
    for (int32_t pin = 0; pin < PIN_COUNT; pin++) {
        const struct claim *claim = &claims.roles[pin];
        if (!(pinout->present & PIN_BIT(pin)) || !claim->channel)
            continue;
        if (claim->rival)
            return fail(error, "both %s and %s could be %s: choose with --map '%s=%s'",
                        claim->channel->path, claim->rival->path, pin_names[pin],
                        pin < PIN_D0 ? pin_names[pin] : "D", claim->channel->path);
        pinout->taps[pin] = (struct tap){claim->channel->signal, claim->bit};
        pinout->inverted |= claim->inverted ? PIN_BIT(pin) : 0;
    }
    return true;
}
