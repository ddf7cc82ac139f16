/* Files that other people's tools wrote, against what independent decoders read in them. */
#include "tests/sim/input/capture/reading.h"

#include <stdio.h>
#include <stdlib.h>

static const char *capture_path(const char *folder, const char *name, const char *ending) {
    return shared_path(text_of("captures/%s/%s%s", folder, name, ending));
}

/* The lines after the comments. */
static const char *expected_of(const char *folder, const char *name) {
    const char *text = file_contents(capture_path(folder, name, ".expected.txt"), NULL);
    while (*text == '#')
        text = strchr(text, '\n') + 1;
    return text;
}

static void expect_same(const char *name, const char *found, const char *expected) {
    size_t at = 0;
    while (found[at] && found[at] == expected[at])
        at++;
    cr_expect(found[at] == expected[at], "%s at byte %zu: \"%.40s\", not \"%.40s\"", name, at,
              found + at, expected + at);
}

/* ---- VCD ---- */

/* The last value of up to 32 bits, from `first_bit`. */
static void check_value(const char *path, const struct channel *channel, const char *digits,
                        uint32_t first_bit) {
    struct pinout pinout = {0};
    uint32_t count = MIN(channel->width - first_bit, (uint32_t)PIN_D0);
    for (uint32_t pin = 0; pin < count; pin++) {
        pinout.present |= PIN_BIT(pin);
        pinout.taps[pin] = (struct tap){channel->signal, first_bit + pin};
    }
    struct reading reading = read_pinned(path, &pinout);
    cr_assert(reading.good, "%s", reading.error.cause);
    for (uint32_t pin = 0; pin < count; pin++) {
        char digit = digits[channel->width - 1 - first_bit - pin];
        bool floating = reading.count == 0 || reading.last.floating >> pin & 1;
        bool pulled_up = digit == 'z' && (pin == PIN_SCL || pin == PIN_SDA);
        cr_expect_eq(floating, !strchr("01", digit) && !pulled_up, "%s", channel->path);
        cr_expect_eq(reading.last.levels >> pin & 1, digit == '1' || pulled_up, "%s",
                     channel->path);
    }
}

static void check_variables(const char *name, picos end_ps) {
    const char *path = capture_path("vcd", name, ".vcd"), *line = expected_of("vcd", name);
    struct error error;
    struct source *source = source_open(path, &error);
    struct reader *reader = reader_open(&vcd_format, source, new_rig(NULL), &error);
    cr_assert(reader, "%s", error.cause);
    for (size_t i = 0; i < reader->channels.count; i++, line = strchr(line, '\n') + 1) {
        const struct channel *channel = &reader->channels.items[i];
        char *digits;
        unsigned long width = strtoul(line, &digits, 10);
        const char *called = strchr(++digits, ' ') + 1;
        cr_assert_eq(strncmp(called, channel->path, strlen(channel->path)), 0, "%s", channel->path);
        cr_assert_eq(channel->width, width, "%s", channel->path);
        for (uint32_t bit = 0; bit < channel->width; bit += PIN_D0)
            check_value(path, channel, *digits == '?' ? text_of("%*s", (int)width, "") : digits,
                        bit);
    }
    cr_expect_str_empty(line);
    cr_expect_eq(read_pinned(path, &(struct pinout){0}).end_ps, end_ps, "%s", name);
    reader_close(&vcd_format, reader);
    source_close(source);
}

Test(real_captures, every_vcd_gives_its_last_values) {
    check_variables("icarus_counter_tb", SECONDS(26));
    check_variables("ghdl_alu", 500);
    check_variables("nvc_vhdl3", NANOSECONDS(150));
    check_variables("modelsim_clkdiv2n_tb", NANOSECONDS(510));
    check_variables("vivado_iladata", 1014);
    check_variables("verilator_surfer_issue_201", MICROSECONDS(125));
    check_variables("aldec_SPI_Write", NANOSECONDS(309938));
    check_variables("migen_original", NANOSECONDS(15));
    check_variables("libsigrok", NANOSECONDS(2213166625));
    check_variables("chronovu_la8_spiflash_read16", NANOSECONDS(83886070));
}

Test(real_captures, analysers_sampling_periods) {
    cr_expect_eq(read_capture(capture_path("vcd", "libsigrok", ".vcd"), MAP("SCK=TCK,MOSI=TDI"))
                     .resolution_ps,
                 NANOSECONDS(125));
    cr_expect_eq(
        read_capture(capture_path("saleae", "digital", ".csv"), MAP("SCL=0,SDA=1")).resolution_ps,
        NANOSECONDS(20));
}

/* ---- Saleae ---- */

Test(real_captures, saleae_csv_in_seconds_and_in_dates) {
    static const char *const names[] = {"digital", "digital_iso8601"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct reading reading =
            read_capture(capture_path("saleae", names[i], ".csv"), MAP("SCL=0,SDA=1"));
        cr_expect_eq(reading.toggles[PIN_SCL], 925);
        cr_expect_eq(reading.toggles[PIN_SDA], 926);
        cr_expect_eq(reading.end_ps, NANOSECONDS(300033900));
        expect_contains(reading.edges, "0:00 16460:10 267100:00 373100:01");
    }
    expect_unreadable(capture_path("saleae", "digital_0", ".bin"), 0, "as CSV");
    expect_unreadable(capture_path("saleae", "swd_data_table", ".csv"), 0, "no I2C");
}

/* ---- Decodes ---- */

/* The board does not hear a START's own sample, nor the host's answer to a byte that it reads. */
static const char *as_heard(const char *listing) {
    const char *path = scratch_path("expected");
    FILE *out = fopen(path, "w");
    bool reading = false;
    for (const char *word = listing; *word;) {
        size_t length = strcspn(word, " \n");
        bool first = word == listing || word[-1] == '\n';
        if (!first && length == 4)
            reading = word[2] == 'R';
        if (!first)
            fprintf(out, "%.*s%c", reading && length == 3 ? 2 : (int)length, word, word[length]);
        word += length + 1;
    }
    fclose(out);
    return file_contents(path, NULL);
}

Test(real_captures, i2c_sessions) {
    static const char *const names[] = {"rtc_ds1307_200khz", "tca6408a", "x24c02_dual",
                                        "ssd1306-i2c"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *heard = i2c_heard(capture_path("sigrok", names[i], ".sr"), NULL);
        bool unfinished = heard[strlen(heard) - 1] != '\n';
        expect_same(names[i], text_of("%s%s", heard, unfinished ? "\n" : ""),
                    as_heard(expected_of("sigrok", names[i])));
    }
}

struct words {
    FILE *out;
    bool miso;    /* else MOSI */
    int32_t size; /* of an SPI word, in bits */
    int32_t bits;
    uint32_t word;
};

static void hear_words(void *context, const struct board_event *event) {
    struct words *words = context;
    for (uint64_t i = 0; event->kind == EVENT_WRITE && i < event->write.count * event->write.repeat;
         i++)
        fprintf(words->out, "%02X ", event->write.words[i % event->write.count]);
    if (event->kind == EVENT_SPI_SELECT)
        words->word = words->bits = 0;
    if (event->kind != EVENT_SPI_BIT)
        return;
    words->word = words->word << 1 | (words->miso ? event->spi.miso : event->spi.mosi);
    if (++words->bits == words->size) {
        fprintf(words->out, "%0*X ", words->size / 4, words->word);
        words->word = words->bits = 0;
    }
}

static const char *words_heard(const char *path, const struct rig_options *options,
                               struct words words) {
    struct rig *rig = new_rig(options);
    struct board_observer observer = {.hear = hear_words, .context = &words};
    struct error error;
    words.out = fopen(scratch_path("words"), "w");
    board_attach(rig->board, &observer);
    cr_assert(input_play(capture_open(rig, source_open(path, &error), &error), &error), "%s",
              error.cause);
    board_detach(rig->board, &observer);
    fclose(words.out);
    return file_contents(scratch_path("words"), NULL);
}

/* The fields of each line after its sample number, up to `most` of them. */
static const char *words_listed(const char *name, int32_t most) {
    FILE *out = fopen(scratch_path("expected"), "w");
    int32_t field = 0;
    for (const char *word = expected_of("sigrok", name); *word;) {
        size_t length = strcspn(word, " \n");
        if (field > 0 && field <= most)
            fprintf(out, "%.*s ", (int)strcspn(word, ": \n"), word);
        field = word[length] == '\n' ? 0 : field + 1;
        word += length + 1;
    }
    fclose(out);
    return file_contents(scratch_path("expected"), NULL);
}

static void check_words(const char *name, const struct rig_options *options, struct words words,
                        int32_t most) {
    expect_same(name, words_heard(capture_path("sigrok", name, ".sr"), options, words),
                words_listed(name, most));
}

Test(real_captures, parallel_sessions) {
    check_words("kc85-20mhz", NULL, (struct words){0}, 1);
    check_words("hd44780-power", MAP("D0-3=D4-7,D4=RS,DC=RS"), (struct words){0}, 1);
}

Test(real_captures, spi_sessions) {
    check_words("st7735", NULL, (struct words){.size = 8}, INT32_MAX);
    check_words("ad7920_fast_read", MAP("CLK=0,MISO=1,CS=2"),
                (struct words){.miso = true, .size = 16}, 1);
}

Test(real_captures, spi_flash_in_mode_3) {
    const char *read = "03 00 00 00 FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF FF ";
    expect_same("chronovu",
                words_heard(capture_path("vcd", "chronovu_la8_spiflash_read16", ".vcd"),
                            MAP("SCK=3,MOSI=1,CS=7"), (struct words){.size = 8}),
                text_of("%s%s%s%s", read, read, read, read));
}

Test(real_captures, panel_timing) {
    const char *path = capture_path("sigrok", "velo500_lcd_excerpt", ".sr");
    struct reading reading = read_capture(path, MAP("D=Channel 0-3"));
    cr_expect_eq((reading.toggles[PIN_VSYNC] + 1) / 2, 4);
    cr_expect_eq((reading.toggles[PIN_HSYNC] + 1) / 2, 952);
    cr_expect_eq((reading.toggles[PIN_PCLK] + 1) / 2, 152234);
    struct video_timing timing;
    cr_assert(board_timing(replay_capture(path, NULL)->board, &timing));
    cr_expect_float_eq(timing.pclk_hz, 4.6e6, 0.1e6);
}
