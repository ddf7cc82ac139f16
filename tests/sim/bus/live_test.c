/* A host that bit-bangs, with no delay at all. */
#include "tests/sim/bus/wires.h"

static struct rig *rig;
static struct bus *bus;

static void open_bus(const char *trace) {
    struct error error;
    rig = wires_after(trace).rig;
    bus = bus_open_live(rig, &error);
    cr_assert(bus);
}

static void close_bus(void) { bus_close(bus); }

TestSuite(live_pins, .fini = close_bus);

static void set(enum pin pin, bool high) { bus_drive(bus, PIN_BIT(pin), high ? PIN_BIT(pin) : 0); }

static bool get(enum pin pin) { return bus_sense(bus) & PIN_BIT(pin); }

static uint64_t strobe(enum pin pin, bool active, bool data, uint64_t word) {
    bus_drive(bus, LINES(16) | PIN_BIT(PIN_DC), word << PIN_D0 | (data ? PIN_BIT(PIN_DC) : 0));
    set(pin, active);
    const uint64_t answer = bus_sense(bus) >> PIN_D0;
    set(pin, !active);
    return answer;
}

static const uint8_t device_descriptor[] = {0x01, 0x57, 0x61, 0x01, 0xFF};

Test(live_pins, an_8080_host_reads_the_device_descriptor) {
    open_bus("module rvt43");
    strobe(PIN_WR, false, false, 0xA1);
    set(PIN_CS, true);
    cr_expect_eq(strobe(PIN_RD, false, true, 0), 0, "the chip is not selected");
    set(PIN_CS, false);
    for (size_t i = 0; i < sizeof device_descriptor; i++)
        cr_expect_eq(strobe(PIN_RD, false, true, 0), device_descriptor[i]);
    cr_expect_eq(findings_of(rig)->count, 0);
}

Test(live_pins, so_does_a_6800_host) {
    open_bus("module rvt43\nset bus.mode=6800");
    strobe(PIN_E, true, false, 0xA1);
    set(PIN_RW, true);
    for (size_t i = 0; i < sizeof device_descriptor; i++)
        cr_expect_eq(strobe(PIN_E, true, true, 0), device_descriptor[i]);
    cr_expect_eq(findings_of(rig)->count, 0);
}

Test(live_pins, each_pixel_lands_at_once) {
    open_bus(BRING_UP);
    strobe(PIN_WR, false, false, 0x2C);
    for (int32_t x = 0; x < 40; x++) {
        strobe(PIN_WR, false, true, 0xF800);
        cr_assert_eq(board_frame_buffer(rig->board)->pixels[x], 0xFF0000);
    }
}

static bool i2c_bit(bool high) {
    if (high)
        bus_release(bus, PIN_BIT(PIN_SDA));
    else
        set(PIN_SDA, false);
    set(PIN_SCL, true);
    const bool level = get(PIN_SDA);
    set(PIN_SCL, false);
    return level;
}

/* Nine bits each way, the last being the acknowledge. */
static uint32_t i2c_byte(uint32_t value, bool acknowledge) {
    uint32_t seen = 0;
    for (int32_t bit = 8; bit >= 0; bit--)
        seen = seen << 1 | i2c_bit((value << 1 | !acknowledge) >> bit & 1);
    return seen;
}

static bool i2c_call(uint32_t address, bool read) {
    set(PIN_SDA, true);
    set(PIN_SCL, true);
    set(PIN_SDA, false);
    set(PIN_SCL, false);
    return !(i2c_byte(address << 1 | read, false) & 1);
}

Test(live_pins, an_i2c_host_reads_the_gt911s_product_id) {
    open_bus("module afy43-gt911\ninclude tests/cases/parts/gt911-reset.trace");
    cr_assert(i2c_call(0x5D, false));
    cr_expect_eq(i2c_byte(0x81, false) & 1, 0);
    cr_expect_eq(i2c_byte(0x40, false) & 1, 0);
    cr_assert(i2c_call(0x5D, true));
    for (size_t i = 0; i < 3; i++)
        cr_expect_eq(i2c_byte(0xFF, i < 2) >> 1, (uint32_t) "911"[i]);
    set(PIN_SDA, false);
    set(PIN_SCL, true);
    set(PIN_SDA, true);
    cr_expect(get(PIN_SDA), "the chip has let go");
    expect_clean(findings_of(rig));
    cr_expect_not(i2c_call(0x14, false));
}

/* As URTouch does: twenty clocks, reading after each falling edge. */
Test(live_pins, an_spi_host_reads_a_position) {
    open_bus("module rvt43-resistive\npress 0 240 136\nwait 20ms");
    uint8_t whole[3];
    board_spi_transfer(rig->board, (const uint8_t[]){0xD0, 0, 0}, whole, sizeof whole);
    uint32_t code = 0;
    set(PIN_SPI_CS, false);
    for (int32_t clock = 1; clock <= 20; clock++) {
        set(PIN_SPI_MOSI, clock <= 8 && (0xD0 >> (8 - clock) & 1));
        set(PIN_SPI_CLK, true);
        set(PIN_SPI_CLK, false);
        code = clock > 8 ? code << 1 | get(PIN_SPI_MISO) : 0;
    }
    cr_expect_eq(code, (uint32_t)(whole[1] << 8 | whole[2]) >> 3);
    cr_expect(code > 2040 && code < 2060, "the middle of the glass, not %u", code);
    expect_clean(findings_of(rig));
}
