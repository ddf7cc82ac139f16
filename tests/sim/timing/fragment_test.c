#include "sim/support/escape.h"
#include "sim/timing/expression.h"
#include "tests/sim/timing/reading.h"

#include <ctype.h>
#include <stdlib.h>

#define DTS_COUNTS                                                                                 \
    "hactive = <480>; hfront-porch = <8>; hsync-len = <4>; hback-porch = <39>;\n"                  \
    "vactive = <272>; vfront-porch = <8>; vsync-len = <4>; vback-porch = <8>;\n"

#define ESP_COUNTS                                                                                 \
    ".h_res = 480, .hsync_pulse_width = 4, .hsync_back_porch = 39, .hsync_front_porch = 8,\n"      \
    ".v_res = 272, .vsync_pulse_width = 4, .vsync_back_porch = 8, .vsync_front_porch = 8,\n"

#define LTDC_COUNTS                                                                                \
    "hltdc.Init.HorizontalSync = 3;\nhltdc.Init.VerticalSync = 3;\n"                               \
    "hltdc.Init.AccumulatedHBP = 42;\nhltdc.Init.AccumulatedVBP = 11;\n"                           \
    "hltdc.Init.AccumulatedActiveW = 522;\nhltdc.Init.AccumulatedActiveH = 283;\n"                 \
    "hltdc.Init.TotalWidth = 530;\nhltdc.Init.TotalHeigh = 291;\n"

#define MODELINE "Modeline \"480x272\" 9 480 488 492 531 272 280 284 292"

/* One timing in each form. */
static const char *const examples[] = {
    "/* 9 MHz, 59 \xC2\xB5s */\npanel-timing {\n clock-frequency = <9000000>;\n" DTS_COUNTS "};\n",
    "#define CLOCK (9 * 1000 * 1000) // 59 \xC2\xB5s\n.timings = { .pclk_hz = CLOCK,\n" ESP_COUNTS
    "}\n",
    "/* tftsim: pclk=9MHz */\nhltdc.Init.HSPolarity = LTDC_HSPOLARITY_AL;\n" LTDC_COUNTS,
    "# 59 \xC2\xB5s\n" MODELINE " -hsync -vsync\n",
    "# 59 \xC2\xB5s\nrgb pclk=9MHz h=4,39,8 v=4,8,8\n",
};

static void expect_example(const struct reading *reading) {
    cr_assert(reading->read, "%s", reading->error.cause);
    cr_assert_str_eq(counts_of(&reading->fragment.timing), "480,4,39,8 272,4,8,8");
    cr_assert_eq(reading->fragment.timing.pclk_hz, 9e6);
}

static struct reading read_example(const char *text) {
    const struct reading reading = read_for("afy43-gt911", text);
    expect_example(&reading);
    return reading;
}

static void expect_refused(const char *text, uint64_t line, const char *cause) {
    const struct reading reading = read_bytes((struct rig_options){0}, text, strlen(text));
    cr_assert_not(reading.read, "%s", text);
    expect_contains(reading.error.cause, cause);
    cr_assert_str_eq(reading.error.file, "pasted");
    cr_assert_eq(reading.error.line, line, "line %d: %s", (int)reading.error.line, cause);
}

Test(timing_fragment, every_form_gives_the_same_timing) {
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        expect_clean(read_example(examples[i]).log);
}

/* ---- Files as people save them ---- */

enum saving { BOM, CRLF, CR, TABS, UPPER, LOWER, BLANK_ROWS, NO_BREAK, LATIN1, UTF16, SAVINGS };

static size_t save_character(char *out, uint32_t character, enum saving saving) {
    static const struct {
        uint32_t from;
        const char *to;
    } swaps[SAVINGS] = {[CRLF] = {'\n', "\r\n"},        [CR] = {'\n', "\r"},
                        [TABS] = {' ', "\t"},           [BLANK_ROWS] = {'\n', "  \n\n"},
                        [NO_BREAK] = {' ', "\xC2\xA0"}, [LATIN1] = {0xB5, "\xB5"}};
    if (swaps[saving].to && character == swaps[saving].from)
        return (size_t)(stpcpy(out, swaps[saving].to) - out);
    if (saving == UTF16) {
        out[0] = (char)character;
        out[1] = (char)(character >> 8);
        return 2;
    }
    if (character < 0x80 && (saving == UPPER || saving == LOWER))
        character = (uint32_t)(saving == UPPER ? toupper((int)character) : tolower((int)character));
    return utf8_put(out, character);
}

Test(timing_fragment, however_it_was_saved) {
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        for (enum saving saving = 0; saving < SAVINGS; saving++) {
            char bytes[2048];
            size_t size =
                saving == BOM || saving == UTF16 ? save_character(bytes, 0xFEFF, saving) : 0;
            for (const char *at = examples[i]; at[1];) /* and with no final newline */
                size += save_character(bytes + size, utf8_next(&at), saving);
            const struct reading reading = read_bytes((struct rig_options){"kwh43"}, bytes, size);
            cr_assert(reading.read, "form %zu, saving %d: %s", i, saving, reading.error.cause);
            expect_example(&reading);
        }
    }
}

/* ---- Expressions ---- */

static const char *esp_with_clock(const char *before, const char *clock) {
    return text_of("%s{ .pclk_hz = %s,\n" ESP_COUNTS "}", before, clock);
}

Test(timing_fragment, arithmetic_is_that_of_c) {
    static const char *const clocks[] = {
        "(9 * 1000 * 1000)",
        "9000000UL",
        "9'000'000",
        "0x895440",
        "042252100",
        "(uint32_t)(9e6 + 0.5)",
        "9.0f * 1e+6",
        "19 / 2 * 1000000",
        "18000000 >> 1",
        "(1 << 23) + 611392",
        "9 MHz",
        "9000kHz",
        "10000000 - -2 * -500000",
        "(unsigned long)9.7 * 1000000",
        "19000000 % 10000000",
        "9 /* MHz */ * 1000 \\\n * 1000",
        "(0x895000 | 0x1440) & 0xFFFFFF",
    };
    for (size_t i = 0; i < COUNT_OF(clocks); i++)
        read_example(esp_with_clock("", clocks[i]));
}

Test(timing_fragment, macros_expand_as_text) {
    read_example(esp_with_clock("#define A 1000000 + 4000000\n#define B A * 2\n", "B"));
    read_example(esp_with_clock("#define a 1\n#define A 9000000\n#define A 9000000\n", "A"));
    read_example(esp_with_clock(
        "#if 0\n#define A 1\n#elif 1\n#define A 9000000\n#else\n#define A 2\n#endif\n", "A"));
    read_example("#define TIMING() { .pclk_hz = 9000000, \\\n .h_res = 480 }\n" ESP_COUNTS);
}

Test(timing_fragment, what_cannot_be_resolved_is_named) {
    expect_refused(esp_with_clock("\n", "LCD_CLOCK_HZ"), 2, "pclk_hz: LCD_CLOCK_HZ is not defined");
    expect_refused(esp_with_clock("#define A (B * 2)\n", "A"), 2, "B is not defined");
    expect_refused(esp_with_clock("#define A A\n", "A"), 2, "A is defined by itself");
    expect_refused(esp_with_clock("#define MHZ(x) (x * 1000000)\n", "MHZ(9)"), 2, "MHZ is a macro");
    expect_refused(esp_with_clock("#ifdef BIG\n#define A 1\n#else\n#define A 2\n#endif\n", "A"), 6,
                   "A is defined differently on lines 2 and 4");
    expect_refused(esp_with_clock("", "(CLOCK_T) - 1"), 1, "CLOCK_T is not defined");
    expect_refused(esp_with_clock("", "9 / 0"), 1, "divides by zero");
    expect_refused(esp_with_clock("", "9 *"), 1, "incomplete");
    expect_refused(esp_with_clock("", "9 000 000"), 1, "3 values");
    expect_refused(esp_with_clock("", "9,000,000"), 1, "thousands");
    expect_refused(esp_with_clock("", "09"), 1, "\"09\" is not a number");
    expect_refused(esp_with_clock("", "0"), 1, "no clock");
    expect_refused(esp_with_clock(".h_res = 800,\n", "9000000"), 3, "800 on line 1 and 480 on");
    expect_refused(ESP_COUNTS, 1, "pclk_hz: it is not given (or use --pclk)");
    expect_refused(".pclk_hz = A,\n.h_res = B,\n.v_res = 2.5,\n", 1, "B is not defined");
    expect_refused(".pclk_hz = A,\n.h_res = B,\n.v_res = 2.5,\n", 1, "2.5 is not a whole number");
    expect_refused("\n/* " ESP_COUNTS, 2, "never ends");
    expect_refused("hello\n", 0, "no timing found");
    expect_refused(DTS_COUNTS ESP_COUNTS, 0, "both device tree and ESP-IDF");
}

static const char *repeated(const char *text, size_t count) {
    char *buffer = calloc(count * strlen(text) + 1, 1), *end = buffer;
    cr_assert_not_null(buffer);
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, text);
    const char *kept = text_of("%s", buffer);
    free(buffer);
    return kept;
}

Test(timing_fragment, a_long_preamble_does_not_hide_the_form) {
    read_example(esp_with_clock(repeated("#define OTHER 1\n", 20000), "9000000"));
    read_example(text_of("%s%s", repeated("# a comment\n", 20000), examples[4]));
}

Test(timing_fragment, hostile_text_meets_a_limit) {
    expect_refused(esp_with_clock("", repeated("(", 500)), 1, "nested more than 64");
    expect_refused(esp_with_clock("", repeated("1+", 600)), 1, "longer than 1024");
    expect_refused(esp_with_clock("", repeated("99999*", 9)), 1, "too large");
    expect_refused(
        esp_with_clock("#define A B B B B B B B B B B B\n#define B C C C C C C C C C C C\n"
                       "#define C D D D D D D D D D D D\n#define D\n",
                       "A"),
        5, "more than 1000 names");
    expect_refused(repeated("#if A\n", 65), 65, "nested more than 64");
    expect_refused(text_of("%s" DTS_COUNTS, repeated("a {", 65)), 1, "nested more than 64");
    expect_refused(repeated("a { hactive = <1>; };", 257), 1, "more than 256 timings");
    expect_refused(repeated("x", FRAGMENT_SIZE_LIMIT + 1), 0, "");
}

/* ---- Each form's own ways ---- */

#define TWO_TIMINGS(native)                                                                        \
    "panel { clock-frequency = <400000>; display-timings { " native "\n"                           \
    "first: timing@0 { clock-frequency = <1000000>;" DTS_COUNTS "};\n"                             \
    "wqvga: timing-1 { clock-frequency = <9000000>;" DTS_COUNTS "}; }; };"

Test(timing_fragment, a_device_tree_follows_native_mode) {
    read_example(TWO_TIMINGS("native-mode = <&wqvga>;"));
    read_example(TWO_TIMINGS("native-mode = <&{/panel/display-timings/timing-1}>;"));
    const struct reading first = read_for("kwh43", TWO_TIMINGS(""));
    cr_assert_eq(first.fragment.timing.pclk_hz, 1e6);
    expect_contains(first.fragment.form, "timing@0 of 2");
    expect_refused(TWO_TIMINGS("native-mode = <&vga>;"), 1, "no timing here is called vga");
    expect_refused("a { t { " DTS_COUNTS "}; }; b { t { " DTS_COUNTS "}; };", 3, "different nodes");
    expect_refused("t { " DTS_COUNTS "interlaced; };", 3, "no interlaced mode");
}

Test(timing_fragment, a_range_is_judged_at_its_typical_value_and_noted_at_its_ends) {
    expect_avoided(read_example("clock-frequency = <8000000 9000000 12000000>;" DTS_COUNTS).log,
                   RULE_PANEL_RANGE);
    const struct reading wide =
        read_example("clock-frequency = <8000000>, <(9 * 1000000)>, <12000001>;" DTS_COUNTS);
    expect_contains(expect_raised(wide.log, RULE_PANEL_RANGE, SEVERITY_NOTE)->fix,
                    "end the range at 12000000");
    expect_refused("clock-frequency = <3 2 1>;" DTS_COUNTS, 1, "not in the order");
    expect_refused("clock-frequency = <1 2>;" DTS_COUNTS, 1, "2 values");
}

static void expect_polarity(const char *text, struct video_polarity expected) {
    const struct video_polarity got = read_for("kwh43", text).fragment.timing.polarity;
    cr_assert_arr_eq(&got, &expected, sizeof got, "%s", text);
}

Test(timing_fragment, each_form_has_its_own_flags) {
    expect_polarity(
        "clock-frequency = <1>; hsync-active = <0>; de-active = <1>;"
        "pixelclk-active = <1>;" DTS_COUNTS,
        (struct video_polarity){POLARITY_LOW, POLARITY_UNKNOWN, POLARITY_HIGH, EDGE_FALLING});
    expect_polarity(
        ".pclk_hz = 1, .flags.pclk_active_neg = true," ESP_COUNTS,
        (struct video_polarity){POLARITY_LOW, POLARITY_LOW, POLARITY_HIGH, EDGE_RISING});
    expect_polarity(
        ".pclk_hz = 1, .flags = {.vsync_idle_low = 1, .de_idle_high = 1}," ESP_COUNTS,
        (struct video_polarity){POLARITY_LOW, POLARITY_HIGH, POLARITY_LOW, EDGE_FALLING});
    expect_polarity("h.HSPolarity = LTDC_HSPOLARITY_AH; h.VSPolarity = LTDC_VSPOLARITY_AL;"
                    "h.DEPolarity = LTDC_DEPOLARITY_AL;" LTDC_COUNTS,
                    (struct video_polarity){POLARITY_HIGH, POLARITY_LOW, POLARITY_HIGH});
    expect_polarity(MODELINE " +HSync -VSync",
                    (struct video_polarity){POLARITY_HIGH, POLARITY_LOW});
}

Test(timing_fragment, an_edge_that_is_only_implied_is_a_note) {
    expect_raised(read_example(".pclk_hz = 9000000," ESP_COUNTS).log, RULE_PANEL_CLOCK_EDGE,
                  SEVERITY_NOTE);
    expect_raised(read_example(".pclk_hz = 9000000, .flags.pclk_active_neg = 0," ESP_COUNTS).log,
                  RULE_PANEL_CLOCK_EDGE, SEVERITY_WARNING);
}

Test(timing_fragment, ltdc_without_a_clock_leaves_it_unchecked) {
    const struct reading reading = read_for("afy43-gt911", "// 99 MHz\n" LTDC_COUNTS);
    cr_assert(isnan(reading.fragment.timing.pclk_hz));
    cr_assert_eq(reading.log->count, 0);
}

Test(timing_fragment, modelines_in_the_wild) {
    read_example("xrandr --newmode 480x272_58.05  9.00  480 488 492 531  272 280 284 292");
    read_example("Section \"Monitor\"\n  " MODELINE " # 58 Hz\nEndSection\n");
    read_example("[ 23.1] (II) modeset(0): Modeline \"480x272\"x58.0  9.00  480 488 492 531  "
                 "272 280 284 292 (16.9 kHz eP)");
    read_example("9; 480 488 492 531; 272 280 284 292");
    read_example("Modeline \"wqvga\" 9,000 MHz 480 488 492 531 272 280 284 292");
    expect_refused("\nModeline \"a\" 9 480 488 492 531 272 280 284", 2, "this has 8");
    expect_refused(MODELINE "\n" MODELINE, 2, "another modeline on line 1");
    expect_refused(MODELINE " Interlace", 1, "no Interlace mode");
    expect_refused("Modeline 9 480 488 484 531 272 280 284 292", 1, "HSYNC width comes to -4");
}

Test(timing_fragment, a_finding_has_its_line_and_a_fix_in_the_fragments_words) {
    const struct findings *log = read_for("kwh43", "// tftsim: pclk=9MHz\n"
                                                   "HorizontalSync = 0; VerticalSync = 9;\n"
                                                   "AccumulatedHBP = 2; AccumulatedVBP = 11;\n"
                                                   "AccumulatedActiveW = 482;\n"
                                                   "AccumulatedActiveH = 283;\n"
                                                   "TotalWidth = 524; TotalHeight = 285;\n")
                                     .log;
    const struct finding *finding = expect_raised(log, RULE_PANEL_H_SYNC, SEVERITY_WARNING);
    cr_assert_eq(finding->origin.line, 2);
    cr_assert_str_eq(finding->fix,
                     "set AccumulatedActiveW = 522, HorizontalSync = 40, AccumulatedHBP = 42");
}

#define SSD1963_CLOCKS(m) "cmd E2 " m " 02 04\ncmd E0 01\nwait 1ms\ncmd E0 03\ncmd 01\n"
#define SSD1963_TIMING                                                                             \
    "cmd E6 01 70 A3\ncmd B0 20 00 01 DF 01 0F 00\n"                                               \
    "cmd B4 02 0C 00 1E 03 00 00 00\ncmd B6 01 1F 00 08 01 00 00\n"

Test(timing_fragment, a_trace_is_judged_on_its_timing_alone_even_with_the_display_off) {
    const struct reading reading = read_for("rvt43", SSD1963_CLOCKS("1D") SSD1963_TIMING);
    cr_assert_str_eq(counts_of(&reading.fragment.timing), "480,4,26,15 272,2,6,8");
    cr_assert_eq(reading.log->count, 1, "the missing wait after the reset is not a timing");
    const struct finding *finding =
        expect_raised(reading.log, RULE_PANEL_H_BACK_PORCH, SEVERITY_WARNING);
    cr_assert_eq(finding->origin.line, 8);
    expect_contains(finding->fix, "cmd B4 02 0C 00 28 03 00 00 00");

    expect_raised(read_for("rvt43", SSD1963_CLOCKS("17") SSD1963_TIMING).log,
                  RULE_SSD1963_PLL_RANGE, SEVERITY_ERROR);
    expect_refused("wait 1ms\n", 0, "sets no timing");
    expect_refused("module kwh43\nwait 1ms\n", 0, "sets no timing");
}
