/* A run written as pins or as a trace, and a capture decoded, all give the first run's picture. */
#include "tests/support/harness.h"

#include "sim/report/png.h"

#include <cJSON.h>
#include <glob.h>
#include <string.h>

struct outcome {
    const char *png;
    size_t png_size;
    const char *findings; /* a line each: the rule and its severity */
    const char *timed;    /* the same with their times and counts, and the time of the end */
};

static const char *text_in(const cJSON *object, const char *key) {
    return cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
}

static double number_in(const cJSON *object, const char *key) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

/* Expectations are the input's own, so no recording has them. */
static struct outcome run(const char *input, const char *option, const char *file) {
    const char *png = scratch_path("screen.png");
    const struct ran ran = TFTSIM("run", input, "--png", png, "--json", "-", "--out",
                                  scratch_path("out"), option, file);
    cr_assert_lt(ran.status, 2, "%s", ran.err);
    cJSON *report = cJSON_Parse(ran.out), *finding = NULL;
    struct outcome outcome = {.findings = "",
                              .timed = text_of("%f\n", number_in(report, "time_ns"))};
    outcome.png = file_contents(png, &outcome.png_size);
    cJSON_ArrayForEach(finding, cJSON_GetObjectItem(report, "findings")) {
        const char *name = text_of("%s %s", text_in(finding, "rule"), text_in(finding, "severity"));
        if (strstr(name, "expect.failed"))
            continue;
        outcome.findings = text_of("%s%s\n", outcome.findings, name);
        outcome.timed = text_of("%s%s %f %f\n", outcome.timed, name, number_in(finding, "time_ns"),
                                number_in(finding, "count"));
    }
    cJSON_Delete(report);
    return outcome;
}

static void expect_replay(const struct outcome *first, const struct outcome *again,
                          const char *how) {
    cr_expect(first->png_size == again->png_size &&
                  memcmp(first->png, again->png, first->png_size) == 0,
              "%s gives another picture", how);
    for (const char *line = again->findings; *line; line = strchr(line, '\n') + 1) {
        const char *name = text_of("%.*s", (int)strcspn(line, "\n"), line);
        cr_expect(strstr(first->findings, name), "%s raises %s", how, name);
    }
}

static struct outcome expect_round_trips(const char *input) {
    const char *vcd = scratch_path("run.vcd"), *trace = scratch_path("run.trace");
    const struct outcome first = run(input, "--vcd", vcd);
    const struct outcome from_pins = run(vcd, NULL, NULL);
    expect_replay(&first, &from_pins, text_of("the VCD of %s", input));

    run(input, "--trace", trace);
    const struct outcome from_trace = run(trace, NULL, NULL);
    expect_replay(&first, &from_trace, text_of("the trace of %s", input));
    cr_expect_str_eq(from_trace.timed, first.timed);

    const struct ran decoded = TFTSIM("decode", vcd, "--out", scratch_path("out"));
    cr_assert_eq(decoded.status, 0, "%s", decoded.err);
    const struct outcome from_decode = run(scratch_file("decoded.trace", decoded.out), NULL, NULL);
    expect_replay(&first, &from_decode, text_of("the decoded VCD of %s", input));
    return from_pins;
}

static void expect_folder(const char *pattern) {
    glob_t found;
    cr_assert_eq(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        expect_round_trips(found.gl_pathv[i]);
    globfree(&found);
}

Test(round_trip, display_cases) { expect_folder("tests/cases/display/*.trace"); }
Test(round_trip, driver_cases) { expect_folder("tests/cases/drivers/*.trace"); }
Test(round_trip, panel_cases) { expect_folder("tests/cases/panel/*.trace"); }
Test(round_trip, touch_cases) { expect_folder("tests/cases/touch/*.trace"); }

static void expect_silent_round_trips(const char *trace) {
    cr_expect_str_empty(expect_round_trips(scratch_file("input.trace", trace)).findings);
}

/* Every wait is the least that is allowed, and so is every cycle. */
Test(round_trip, a_bring_up_with_no_time_to_spare_in_each_bus_mode) {
    static const char *const modes[] = {"8080", "6800"};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        expect_silent_round_trips(text_of(
            "set bus.mode=%s bus.width=24\npin RESET 0\nwait 100us\npin RESET 1\n"
            "cmd A1\nread 5\ncmd E2 1D 02 04\ncmd E0 01\nwait 99.4us\ncmd E0 03\n"
            "cmd 01\nwait 4999.97us\ncycle 30ns\ncmd E6 01 70 A3\ncmd B0 20 00 01 DF 01 0F 00\n"
            "cmd B4 02 0C 00 28 03 00 00 00\ncmd B6 01 1F 00 08 01 00 00\n"
            "cmd 2A 00 00 00 3F\ncmd 2B 00 00 00 3F\ncmd 2C\nfill 2048 123456 ABCDEF\n"
            "cycle 125ns\ncmd 2E\nread 2 = 123456 ABCDEF\ncmd 29\n",
            modes[i]));
    }
}

Test(round_trip, an_expected_refusal_is_no_fault_on_replay_but_another_still_is) {
    expect_silent_round_trips("module afy43-gt911\nwait 400ms\ni2c 14 r 1 = nack\n");
    expect_silent_round_trips("pin TP_RST 0\nwait 5ms\ni2c 38 r 1 = nack\n");
    const char *trace = "pin TP_RST 0\nwait 5ms\ni2c 38 r 1 = nack\ni2c 38 r 1\n";
    expect_contains(expect_round_trips(scratch_file("input.trace", trace)).findings,
                    "i2c.nack error");
}

Test(round_trip, the_strictest_i2c_table_is_kept) {
    expect_silent_round_trips("module rvt35-ft5206\nset ft5446.pedantic=on\nwait 400ms\n"
                              "i2c 38 w A3 r 1 = 55\ni2c 38 w A3 r 1 = 55\n");
}

static const char *pattern_png(const char *name, uint64_t seed) {
    struct image image;
    struct error error;
    cr_assert(image_create(&image, 480, 272));
    for (size_t i = 0; i < image_area(&image); i += 97)
        image.pixels[i] = random_next(&seed) & 0xFFFFFF;
    cr_assert(image_save(&image, scratch_path(name), &error));
    image_free(&image);
    return name;
}

Test(round_trip, a_bare_panel_with_pictures_and_the_least_power_sequence) {
    const char *start = text_of("module afy43-gt911\npin DISP 0\npin BL_E 0\nwait 10ms\n"
                                "rgb pclk=9MHz h=4,39,8 v=4,8,8\nimage %s\npin DISP 1\n"
                                "wait 250ms\npin BL_E 1\n",
                                pattern_png("a.png", 1));
    expect_silent_round_trips(text_of("%swait 1s\nimage %s\n", start, pattern_png("b.png", 2)));
    expect_silent_round_trips(text_of("%swait 1s\nrgb off\n", start));
}

Test(round_trip, the_wrong_clock_edge_is_found_again_and_nothing_more) {
    const char *trace = "module afy43-gt911\nrgb pclk=9MHz h=4,39,8 v=4,8,8 sample=falling\n";
    cr_expect_str_eq(expect_round_trips(scratch_file("input.trace", trace)).findings,
                     "panel.clock-edge warning\n");
}

Test(round_trip, disp_keeps_clear_of_the_pixel_clock) {
    const char *trace = "module kwh43\nrgb pclk=9MHz h=41,2,2 v=10,2,2 sample=falling\n";
    for (int32_t i = 0; i < 40; i++)
        trace = text_of("%swait 1.003us\npin DISP %d\n", trace, i % 2);
    expect_silent_round_trips(trace);
}
