/* Real captures against sigrok's own decoders, whose results lie beside them. */
#include "tests/support/harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *capture(const char *name) {
    return shared_path(text_of("captures/sigrok/%s.sr", name));
}

static const char *expected(const char *name) {
    return file_contents(shared_path(text_of("captures/sigrok/%s.expected.txt", name)), NULL);
}

static const char *decode(const char *path, const char *option, const char *value) {
    const struct ran ran = TFTSIM("decode", path, "--out", scratch_path("out"), option, value);
    cr_assert_eq(ran.status, 0, "%s", ran.err);
    return ran.out;
}

typedef void line_rewriter(FILE *out, char *line);

/* Passes each line, without its comment, through `rewrite`. */
static const char *rewritten(const char *text, line_rewriter *rewrite) {
    const char *path = scratch_path("rewritten");
    FILE *out = fopen(path, "w");
    char *copy = strdup(text), *rest = NULL;
    for (char *line = strtok_r(copy, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        size_t length = strcspn(line, "#");
        while (length > 0 && line[length - 1] == ' ')
            length--;
        line[length] = '\0';
        if (length > 0)
            rewrite(out, line);
    }
    free(copy);
    fclose(out);
    return file_contents(path, NULL);
}

static void keep_i2c(FILE *out, char *line) {
    if (strncmp(line, "i2c", 3) == 0)
        fprintf(out, "%s\n", line);
}

/* "253 S 68W+ 00+ Sr 68R+ 30+ 13- P". In these files a read is always the last message. */
static void i2c_of_listing(FILE *out, char *line) {
    char *rest = NULL;
    const char *call = strstr(line, "R+");
    const size_t answers = call ? (strlen(call) - 2) / 4 : 0;
    strtok_r(line, " ", &rest);
    bool first = true;
    for (char *word = NULL; (word = strtok_r(NULL, " ", &rest));) {
        if (strlen(word) == 3)
            fprintf(out, " %.2s", word);
        if (strlen(word) != 4)
            continue;
        if (first)
            fprintf(out, "i2c %.2s", word);
        first = false;
        if (word[2] == 'W')
            fprintf(out, " w%s", word[3] == '-' ? " = nack" : "");
        else
            fprintf(out, " r %zu =", answers);
    }
    fputc('\n', out);
}

Test(decode, i2c_agrees_with_sigrok) {
    static const char *const names[] = {"rtc_ds1307_200khz", "tca6408a", "x24c02_dual",
                                        "ssd1306-i2c"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cr_expect(strcmp(rewritten(decode(capture(names[i]), NULL, NULL), keep_i2c),
                         rewritten(expected(names[i]), i2c_of_listing)) == 0,
                  "%s", names[i]);
    }
}

Test(decode, another_chips_traffic_replays_without_a_finding) {
    const char *trace = scratch_file("decoded.trace", decode(capture("tca6408a"), NULL, NULL));
    const struct ran ran = TFTSIM("run", trace);
    cr_expect_eq(ran.status, 0);
    expect_contains(ran.out, "no findings");
}

static void spi_sent(FILE *out, char *line) {
    if (strncmp(line, "spi", 3) == 0)
        fputs(line + 3, out);
}

static void spi_received(FILE *out, char *line) {
    if (strncmp(line, "spi", 3) == 0)
        fprintf(out, " %.2s%.2s", strchr(line, '=') + 2, strchr(line, '=') + 5);
}

static void drop_sample_number(FILE *out, char *line) {
    for (const char *at = strchr(line, ' '); *at; at++) {
        if (*at != ':')
            fputc(*at, out);
    }
}

Test(decode, spi_agrees_with_sigrok) {
    cr_expect(strcmp(rewritten(decode(capture("st7735"), NULL, NULL), spi_sent),
                     rewritten(expected("st7735"), drop_sample_number)) == 0);
    cr_expect_str_eq(
        rewritten(decode(capture("ad7920_fast_read"), "--map", "SPI_CLK=0,SPI_MISO=1,SPI_CS=2"),
                  spi_received),
        rewritten(expected("ad7920_fast_read"), drop_sample_number));
    expect_contains(decode(shared_path("captures/vcd/chronovu_la8_spiflash_read16.vcd"), "--map",
                           "SPI_CLK=Channel_3,SPI_MOSI=Channel_1,SPI_CS=Channel_7"),
                    "\nspi 03 00 00 00 FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF\n");
}

Test(decode, an_spi_displays_commands_are_told_from_its_data) {
    const char *trace = decode(capture("st7735"), NULL, NULL);
    size_t commands = 0;
    for (const char *at = trace; (at = strstr(at, "# command\n")); at++)
        commands++;
    cr_expect_eq(commands, 25);
    expect_contains(trace, text_of("%-36s# command\n", "spi B1"));
    expect_contains(trace, text_of("%-36s# data\n", "spi 2D"));
}

static void words_written(FILE *out, char *line) {
    if (strncmp(line, "cmd", 3) == 0 || strncmp(line, "data", 4) == 0)
        fputs(strchr(line, ' '), out);
}

/* The listing gives the value at the edge and the one before it, which is the one latched. */
static void latched_byte(FILE *out, char *line) { fputs(strrchr(line, ' '), out); }

/* D4 to D7, without RS above them. */
static void latched_nibble(FILE *out, char *line) { fprintf(out, " %c0", strrchr(line, ' ')[2]); }

Test(decode, parallel_buses_agree_with_sigrok) {
    cr_expect_str_eq(rewritten(decode(capture("kc85-20mhz"), NULL, NULL), words_written),
                     rewritten(expected("kc85-20mhz"), latched_byte));
    cr_expect_str_eq(rewritten(decode(capture("hd44780-power"), "--bus", "6800"), words_written),
                     rewritten(expected("hd44780-power"), latched_nibble));
}

/* 240 lines of 160 clocks at 4.6 MHz; a line takes 1471 samples at 25 MHz, or 271 clocks. */
Test(decode, a_panel_whose_clock_stops_between_lines) {
    const char *trace = decode(capture("velo500_lcd_excerpt"), NULL, NULL);
    expect_contains(trace, "set controller=none\nrgb pclk=4.6MHz h=1,2,108 v=1,-1,0 size=160x240 "
                           "hsync=high vsync=high");
    cr_expect_null(strstr(strstr(trace, "rgb") + 1, "rgb"), "%s", trace);
}

static const char *vcd_of(const char *trace) {
    const char *vcd = scratch_path("run.vcd");
    cr_assert_lt(
        run_argv(trace, (const char *const[]){built("tftsim"), "run", "-", "--vcd", vcd, NULL})
            .status,
        2);
    return vcd;
}

Test(decode, exits_0_whatever_the_firmware_did_and_keeps_to_one_bus_when_asked) {
    const char *vcd = vcd_of("pin TP_RST 0\ncycle 20ns\ncmd E0 02\ni2c 38 w 00\n");
    expect_contains(decode(vcd, NULL, NULL), "cmd E0 02                           # set_pll\n");
    const char *trace = decode(vcd, "--bus", "I2C");
    expect_contains(trace, "i2c 38 w = nack");
    cr_expect_null(strstr(trace, "cmd"));
}

static void expect_trouble(struct ran ran, const char *words) {
    cr_expect_eq(ran.status, 2);
    expect_contains(ran.err, words);
}

Test(decode, says_what_is_wrong_with_its_input) {
    const char *vcd = vcd_of("cmd 29\n");
    expect_trouble(TFTSIM("decode", vcd, "--bus", "spi"), "SPI_CLK");
    expect_trouble(TFTSIM("decode", vcd, "--bus", "uart"), "uart");
    expect_trouble(TFTSIM("decode", "tests/cases/display/typical.trace"), "not a capture");
}

Test(decode, a_fast_burst_is_compact_and_does_not_drift) {
    const char *trace = decode(vcd_of(BRING_UP "cycle 50ns\ncmd 2C\nfill 65280 F800 001F\n"
                                               "wait 1ms\ncmd 28\n"),
                               NULL, NULL);
    const char *burst = strstr(trace, "cmd 29");
    size_t lines = 0;
    for (const char *at = burst; (at = strchr(at, '\n')); at++)
        lines++;
    cr_expect_leq(lines, 10, "%s", burst);
    expect_contains(burst, "cycle 50ns\n");
    expect_contains(burst, "wait 1ms\ncmd 28");
}
