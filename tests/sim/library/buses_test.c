#include "sim/report/png.h"
#include "tests/sim/library/fixture.h"

#include <string.h>

Test(library_buses, every_way_to_write_reaches_the_glass) {
    struct tftsim *sim = open_running(NULL);
    static uint16_t greens[WIDTH * 100 + 3];
    for (size_t i = 0; i < COUNT_OF(greens); i++)
        greens[i] = GREEN_565;
    tftsim_command(sim, 0x2C);
    for (int32_t i = 0; i < WIDTH * 20; i++)
        cr_assert_eq(tftsim_data(sim, RED_565), TFTSIM_OK);
    tftsim_burst16(sim, greens, COUNT_OF(greens));
    tftsim_burst8(sim, (const uint8_t[]){BLUE_565}, 1);
    tftsim_burst32(sim, (const uint32_t[]){0xABCD0000 | RED_565}, 1);
    tftsim_fill(sim, 0xFFFF, 2);
    tftsim_wait_for_frame(sim);

    static uint32_t screen[AREA];
    cr_assert_eq(tftsim_screen(sim, screen, AREA), TFTSIM_OK);
    cr_expect_eq(screen[WIDTH * 20 - 1], 0xFF0000);
    cr_expect_eq(screen[(size_t)WIDTH * 20], 0x00FF00);
    const int32_t row[] = {0x00FF00, 0x00FF00, 0x00FF00, 0x0000FF, 0xFF0000, 0xFFFFFF, 0xFFFFFF, 0};
    for (int x = 0; x < (int)COUNT_OF(row); x++)
        cr_expect_eq(tftsim_pixel(sim, x, 120), row[x], "at %d", x);

    struct image saved;
    struct error error;
    cr_assert_eq(tftsim_save_png(sim, scratch_path("screen.png")), TFTSIM_OK);
    cr_assert(image_load(&saved, scratch_path("screen.png"), &error));
    cr_expect_arr_eq(saved.pixels, screen, sizeof screen);
    image_free(&saved);
    close_clean(sim);
}

Test(library_buses, a_screen_larger_than_one_reply_comes_whole) {
    struct tftsim *sim = open_module("ssd1963-800x480", NULL);
    static uint32_t screen[800 * 480];
    memset(screen, 0x55, sizeof screen);
    cr_assert_eq(tftsim_screen(sim, screen, COUNT_OF(screen)), TFTSIM_OK);
    for (size_t i = 0; i < COUNT_OF(screen); i++)
        if (screen[i] != screen[0] || screen[i] == 0x55555555)
            cr_assert_fail("pixel %zu is %X", i, screen[i]);
    tftsim_close(sim);
}

Test(library_buses, reads_give_the_device_descriptor) {
    struct tftsim *sim = open_running(NULL);
    tftsim_command(sim, 0xA1);
    const int32_t descriptor[] = {0x01, 0x57, 0x61, 0x01, 0xFF};
    for (size_t i = 0; i < COUNT_OF(descriptor); i++)
        cr_expect_eq(tftsim_read(sim), descriptor[i]);
    close_clean(sim);
}

Test(library_buses, cycles_take_their_time) {
    struct tftsim *sim = open_running(NULL);
    const int64_t start_ns = tftsim_now_ns(sim);
    tftsim_command(sim, 0x2C);
    for (int32_t i = 0; i < 9999; i++)
        tftsim_data(sim, 0);
    cr_expect_eq(tftsim_now_ns(sim) - start_ns, 3000000);
    tftsim_set_cycle_ns(sim, 40);
    tftsim_fill(sim, 0, 1000);
    cr_expect_eq(tftsim_now_ns(sim) - start_ns, 3040000);

    /* A question takes no time, and sets our clock by the board's. */
    tftsim_count_findings(sim, TFTSIM_NOTE);
    tftsim_delay_ns(sim, 1);
    cr_expect_eq(tftsim_now_ns(sim) - start_ns, 3040001);
    close_clean(sim);
}

Test(library_buses, a_finding_is_read_and_printed) {
    struct tftsim *sim = open_module(NULL, NULL);
    tftsim_delay_ms(sim, 400);
    cr_expect_eq(tftsim_i2c_probe(sim, 0x38), TFTSIM_OK);
    cr_expect_eq(tftsim_i2c_probe(sim, 0x5D), TFTSIM_NACK);
    cr_expect_eq(tftsim_count_findings(sim, TFTSIM_NOTE), 0);

    cr_expect_eq(tftsim_i2c(sim, 0x39, NULL, 0, &(uint8_t){0}, 1), TFTSIM_NACK);
    expect_contains(tftsim_error(), "39");
    cr_assert_eq(tftsim_count_findings(sim, TFTSIM_NOTE), 1);
    const struct tftsim_finding *finding = tftsim_get_finding(sim, 0);
    cr_expect_str_eq(finding->rule, "i2c.nack");
    cr_expect_eq(finding->count, 1);
    cr_expect_eq(finding->time_ns / 1000000, 400);
    expect_contains(finding->message, "39");
    cr_expect_null(tftsim_get_finding(sim, 1));
    cr_expect_null(tftsim_get_finding(sim, -1));

    FILE *out = fopen(scratch_path("report"), "w");
    cr_expect_eq(tftsim_print_report(sim, out), TFTSIM_OK);
    fclose(out);
    expect_contains(file_contents(scratch_path("report"), NULL), "[i2c.nack]");
    tftsim_close(sim);
}

Test(library_buses, i2c_reads_a_finger_in_sensor_units) {
    struct tftsim *sim = open_running("rvt43-ft5446");
    tftsim_touch(sim, 0, 240, 136);
    tftsim_delay_ms(sim, 100);
    uint8_t report[5];
    cr_assert_eq(tftsim_i2c(sim, 0x38, &(uint8_t){0x02}, 1, report, sizeof report), TFTSIM_OK);
    cr_expect_arr_eq(report, ((uint8_t[]){0x01, 0x82, 0x80, 0x01, 0x80}), sizeof report);
    close_clean(sim);
}

Test(library_buses, spi_converts_the_middle_to_half_scale) {
    struct tftsim *sim = open_module("rvt43-resistive", NULL);
    tftsim_touch(sim, 0, 240, 136);
    tftsim_delay_ms(sim, 20);
    uint8_t bytes[3] = {0xD0};
    cr_assert_eq(tftsim_spi(sim, bytes, bytes, sizeof bytes), TFTSIM_OK);
    cr_expect_float_eq((bytes[1] << 8 | bytes[2]) >> 3, 2048, 8);
    close_clean(sim);
}

/* ---- Bit-banging, with no delay but the time of a pin ---- */

static void strobe(struct tftsim *sim, bool data, uint32_t value) {
    tftsim_set_pin(sim, TFTSIM_DC, data);
    tftsim_set_port(sim, value);
    tftsim_set_pin(sim, TFTSIM_WR, TFTSIM_LOW);
    tftsim_set_pin(sim, TFTSIM_WR, TFTSIM_HIGH);
}

Test(library_lines, the_parallel_bus_writes_and_reads) {
    struct tftsim *sim = open_running(NULL);
    tftsim_set_pin(sim, TFTSIM_CS, TFTSIM_LOW);
    strobe(sim, false, 0x2C);
    strobe(sim, true, RED_565);
    for (int line = 0; line < 16; line++)
        tftsim_set_pin(sim, TFTSIM_D0 + line, GREEN_565 >> line & 1);
    tftsim_set_pin(sim, TFTSIM_WR, TFTSIM_LOW);
    tftsim_set_pin(sim, TFTSIM_WR, TFTSIM_HIGH);
    tftsim_data(sim, BLUE_565);
    strobe(sim, true, RED_565);
    tftsim_wait_for_frame(sim);
    const int32_t row[] = {0xFF0000, 0x00FF00, 0x0000FF, 0xFF0000, 0};
    for (int x = 0; x < (int)COUNT_OF(row); x++)
        cr_expect_eq(tftsim_pixel(sim, x, 0), row[x], "at %d", x);

    strobe(sim, false, 0xA1);
    tftsim_set_pin(sim, TFTSIM_DC, TFTSIM_HIGH);
    tftsim_float_port(sim);
    for (const char *expected = "\x01\x57\x61"; *expected; expected++) {
        tftsim_set_pin(sim, TFTSIM_RD, TFTSIM_LOW);
        cr_expect_eq(tftsim_get_port(sim), *expected);
        cr_expect_eq(tftsim_get_pin(sim, TFTSIM_D0 + 1), *expected >> 1 & 1);
        tftsim_set_pin(sim, TFTSIM_RD, TFTSIM_HIGH);
    }
    close_clean(sim);
}

static int clock_i2c_bit(struct tftsim *sim, bool bit) {
    tftsim_set_pin(sim, TFTSIM_SDA, bit ? TFTSIM_FLOATING : TFTSIM_LOW);
    tftsim_set_pin(sim, TFTSIM_SCL, TFTSIM_FLOATING);
    const int seen = tftsim_get_pin(sim, TFTSIM_SDA);
    tftsim_set_pin(sim, TFTSIM_SCL, TFTSIM_LOW);
    return seen;
}

/* Eight bits and the acknowledge, as they were on the wire. */
static int clock_i2c_byte(struct tftsim *sim, uint8_t byte) {
    int seen = 0;
    for (int bit = 8; bit >= 0; bit--)
        seen = seen << 1 | clock_i2c_bit(sim, (byte << 1 | 1) >> bit & 1);
    return seen;
}

static void start_i2c(struct tftsim *sim) {
    tftsim_set_pin(sim, TFTSIM_SDA, TFTSIM_FLOATING);
    tftsim_set_pin(sim, TFTSIM_SCL, TFTSIM_FLOATING);
    tftsim_set_pin(sim, TFTSIM_SDA, TFTSIM_LOW);
    tftsim_set_pin(sim, TFTSIM_SCL, TFTSIM_LOW);
}

Test(library_lines, i2c_reads_the_chip_id) {
    struct tftsim *sim = open_running("rvt43-ft5446");
    tftsim_set_pin_time_ns(sim, 5000);
    start_i2c(sim);
    cr_expect_eq(clock_i2c_byte(sim, 0x38 << 1) & 1, 0);
    cr_expect_eq(clock_i2c_byte(sim, 0xA3) & 1, 0);
    start_i2c(sim);
    cr_expect_eq(clock_i2c_byte(sim, 0x38 << 1 | 1) & 1, 0);
    cr_expect_eq(clock_i2c_byte(sim, 0xFF) >> 1, 0x54);
    tftsim_set_pin(sim, TFTSIM_SDA, TFTSIM_LOW);
    tftsim_set_pin(sim, TFTSIM_SCL, TFTSIM_FLOATING);
    tftsim_set_pin(sim, TFTSIM_SDA, TFTSIM_FLOATING);
    close_clean(sim);
}

Test(library_lines, spi_gives_what_a_whole_transfer_does) {
    struct tftsim *sim = open_module("rvt43-resistive", NULL);
    tftsim_touch(sim, 0, 100, 50);
    tftsim_delay_ms(sim, 20);
    uint8_t whole[3] = {0xD0};
    tftsim_spi(sim, whole, whole, sizeof whole);

    int32_t seen = 0;
    tftsim_set_pin(sim, TFTSIM_SPI_CS, TFTSIM_LOW);
    for (int bit = 23; bit >= 0; bit--) {
        tftsim_set_pin(sim, TFTSIM_SPI_MOSI, 0xD00000 >> bit & 1);
        tftsim_set_pin(sim, TFTSIM_SPI_CLK, TFTSIM_HIGH);
        seen = seen << 1 | tftsim_get_pin(sim, TFTSIM_SPI_MISO);
        tftsim_set_pin(sim, TFTSIM_SPI_CLK, TFTSIM_LOW);
    }
    tftsim_set_pin(sim, TFTSIM_SPI_CS, TFTSIM_HIGH);
    cr_expect_gt(whole[1], 0);
    cr_expect_eq(seen & 0xFFFF, whole[1] << 8 | whole[2]);
    close_clean(sim);
}
