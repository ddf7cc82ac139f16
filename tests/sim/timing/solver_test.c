#include "sim/timing/solver.h"
#include "tests/sim/timing/reading.h"

#include <stdlib.h>

/* NULL, with the cause in `error`, for an impossible request. */
static const char *solve(struct rig_options options, double refresh_hz, enum solution_format format,
                         struct solution *solution, struct error *error) {
    const struct rig *rig = new_rig(&options);
    if (!timing_solve(solution, &rig->module, refresh_hz, format, error))
        return NULL;
    char *buffer = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&buffer, &size);
    cr_assert_not_null(out);
    solution_write(out, solution, rig);
    fclose(out);
    const char *text = text_of("%s", buffer);
    free(buffer);
    return text;
}

static const char *solved(struct rig_options options, double refresh_hz,
                          enum solution_format format) {
    struct solution solution;
    struct error error;
    const char *text = solve(options, refresh_hz, format, &solution, &error);
    cr_assert_not_null(text, "%s", error.cause);
    return text;
}

static void expect_rate(const struct video_timing *timing, double refresh_hz, const char *text) {
    cr_assert_leq(fabs(video_refresh_hz(timing) / refresh_hz - 1), 0.005, "%g Hz:\n%s", refresh_hz,
                  text);
}

/* The trace gets no options, because it has to name its own module and settings. */
static void expect_clean_run(const char *trace, double refresh_hz) {
    struct rig *rig = play("%s", trace);
    const struct findings *log = findings_of(rig);
    cr_assert_eq(log->count, 0, "%s, in:\n%s", log->items->message, trace);
    struct video_timing timing;
    cr_assert(board_timing(rig->board, &timing));
    expect_rate(&timing, refresh_hz, trace);

    cr_assert_gt(board_backlight(rig->board), 0.99, "%s", trace);
    const struct image *screen = board_screen(rig->board);
    uint32_t lit = 0;
    for (size_t i = 0; i < image_area(screen); i++)
        lit |= screen->pixels[i];
    cr_assert_eq(lit, 0, "the screen is not black:\n%s", trace);
}

static void expect_round_trip(struct rig_options options, double refresh_hz,
                              enum solution_format format) {
    struct solution solution;
    struct error error;
    const char *text = solve(options, refresh_hz, format, &solution, &error);
    cr_assert_not_null(text, "%s", error.cause);
    const struct reading reading = read_bytes(options, text, strlen(text));
    cr_assert(reading.read, "%s, in:\n%s", reading.error.cause, text);
    cr_assert_eq(reading.log->count, 0, "%s, in:\n%s", reading.log->items->message, text);
    cr_assert_str_eq(counts_of(&reading.fragment.timing), counts_of(&solution.timing));
    cr_assert_float_eq(reading.fragment.timing.pclk_hz, solution.timing.pclk_hz, 1e-3, "%s", text);
    expect_rate(&reading.fragment.timing, refresh_hz, text);
    if (format == SOLUTION_TRACE)
        expect_clean_run(text, refresh_hz);
}

static void choose_settings(struct rig_options *options, uint64_t *seed) {
    static const char *const choices[][6] = {
        {"controller=ssd1963"},
        {"crystal=2.5MHz", "crystal=3.6864MHz", "crystal=8MHz", "crystal=25MHz", "crystal=50MHz"},
        {"bus.width=8", "bus.width=9", "bus.width=12", "bus.width=18", "bus.width=24"},
        {"panel.bits=18", "bus.mode=6800"},
        {"wiring.pwm=backlight", "wiring.gpio0=disp", "wiring.gpio2=backlight"},
    };
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        size_t count = 0;
        while (choices[i][count])
            count++;
        const uint64_t bits = random_next(seed);
        if (bits & 1)
            options->sets[options->set_count++] = choices[i][(bits >> 8) % count];
    }
}

Test(timing_solver, whatever_it_prints_reads_back_and_runs_clean) {
    /* Worked out from the datasheets, for glass that follows DE and then the syncs. */
    static const struct {
        const char *module;
        double rates_hz[2][2];
    } reach[] = {
        {"rvt43", {{15.63, 83.31}, {22.67, 81.2}}},
        {"rvt43-ft5446", {{15.63, 83.31}, {22.67, 81.2}}},
        {"rvt43-resistive", {{15.63, 83.31}, {22.67, 81.2}}},
        {"rvt35-ft5206", {{8, 68.8}, {8, 65.6}}},
        {"afy43-gt911", {{47.93, 65.87}, {47.93, 63.57}}},
        {"kwh43", {{5, 83.1}, {5, 80.2}}},
        {"ssd1963-800x480", {{5, 142}, {5, 142}}},
    };
    cr_assert_eq(COUNT_OF(reach), builtin_module_count);
    uint64_t seed = 1963;
    for (size_t round = 0; round < COUNT_OF(reach) * 12; round++) {
        const size_t module = round % COUNT_OF(reach), turn = round / COUNT_OF(reach);
        struct rig_options options = {reach[module].module};
        options.sets[options.set_count++] = turn % 2 ? "panel.mode=sync" : "panel.mode=de";
        choose_settings(&options, &seed);
        const double *ends = reach[module].rates_hz[turn % 2];
        const double share = turn < 4 ? turn >= 2 : (double)(random_next(&seed) % 1000) / 1000;
        for (enum solution_format format = 0; format < SOLUTION_FORMAT_COUNT; format++)
            expect_round_trip(options, ends[0] + share * (ends[1] - ends[0]), format);
    }
}

Test(timing_solver, keeps_the_typical_porches_while_the_clock_can_give_the_rate) {
    /* 531 x 292 x 58.045 Hz is 9 MHz. */
    const struct rig_options orient = {"afy43-gt911"};
    expect_contains(solved(orient, 58.045, SOLUTION_MODELINE),
                    " 9.000 480 488 492 531 272 280 284 292 -hsync -vsync\n");
    expect_contains(solved(orient, 58.045, SOLUTION_LTDC), "AccumulatedActiveW = 522;");
    expect_contains(solved(orient, 58.045, SOLUTION_LTDC), "DEPolarity = LTDC_DEPOLARITY_AL;");
    expect_contains(solved(orient, 58.045, SOLUTION_DTS), "pixelclk-active = <0>;");
    expect_contains(solved(orient, 58.045, SOLUTION_ESP_IDF), ".pclk_active_neg = 1,");

    /* 525 x 288 x 59.5239 Hz is 9000015 Hz, which is 100 MHz x (0x170A3 + 1) / 2^20. */
    const char *trace = solved((struct rig_options){"rvt43"}, 59.5239, SOLUTION_TRACE);
    expect_contains(trace, "cmd E2 1D 02 04");
    expect_contains(trace, "cmd E6 01 70 A3");
    expect_contains(trace, "cmd B4 02 0C 00 28 03 00 00 00");
    expect_contains(trace, "cmd B6 01 1F 00 08 01 00 00");
}

static void expect_impossible(struct rig_options options, double refresh_hz, const char *limit,
                              const char *range) {
    struct solution solution;
    struct error error;
    cr_assert_null(solve(options, refresh_hz, SOLUTION_TRACE, &solution, &error));
    expect_contains(error.cause, limit);
    expect_contains(error.cause, range);
}

Test(timing_solver, an_impossible_rate_names_the_limit_and_the_range) {
    /* 5 MHz / (800 x 400) and 12 MHz / (520 x 277) */
    const struct rig_options riverdi = {"rvt43"}, orient = {"afy43-gt911"};
    expect_impossible(riverdi, 83.8, "pixel clock would be above 12 MHz", "15.62 Hz to 83.31 Hz");
    expect_impossible(riverdi, 15.5, "pixel clock would be below 5 MHz", "15.62 Hz to 83.31 Hz");
    /* 1 / (65 us x 321) and 1 / (55 us x 276) */
    expect_impossible(orient, 66.3, "line time would be below 55 us", "47.93 Hz to 65.88 Hz");
    expect_impossible(orient, 47.6, "line time would be above 65 us", "47.93 Hz to 65.88 Hz");
    /* 12 MHz / (525 x 275) */
    expect_impossible((struct rig_options){"kwh43"}, 0.5, "too slow", "1 Hz to 83.12 Hz");
    expect_impossible((struct rig_options){"ssd1963-800x480"}, 200, "above 55 MHz", "system clock");
    expect_impossible((struct rig_options){"rvt43", {"crystal=1MHz"}, 1}, 60, "crystal is 1 MHz",
                      "2.5 MHz to 50 MHz");
}

Test(timing_solver, a_rate_within_half_a_per_cent_of_the_range_is_met) {
    expect_round_trip((struct rig_options){"rvt43"}, 83.7, SOLUTION_TRACE);
    expect_round_trip((struct rig_options){"afy43-gt911"}, 47.7, SOLUTION_DTS);
}

static struct rig_options own_module(const char *limits) {
    const char *json = text_of("{\"format\": 1, \"name\": \"mine\", \"panel\": {\"width\": 100, "
                               "\"height\": 50, \"limits\": {%s}}}",
                               limits);
    return (struct rig_options){scratch_file("my module.json", json)};
}

Test(timing_solver, serves_a_users_own_module) {
    const struct rig_options capped = own_module("\"refresh\": {\"min\": 50, \"max\": 70}");
    expect_round_trip(capped, 70, SOLUTION_TRACE);
    expect_impossible(capped, 71, "frame rate would be above 70 Hz", "50 Hz to 70 Hz");
    expect_impossible(own_module("\"h_total\": {\"max\": 110}, \"h_sync\": {\"min\": 20}"), 60,
                      "no timing meets all the limits", "mine");
}

Test(timing_solver, its_trace_can_be_included) {
    const struct rig_options options = {"rvt43", {"bus.width=8"}, 1};
    const char *path = scratch_file("init.trace", solved(options, 60, SOLUTION_TRACE));
    struct rig *rig = play("module rvt43-resistive\ninclude %s\ncmd 2C\ndata 12 34 56\n", path);
    expect_clean(findings_of(rig));
    cr_assert_eq(board_screen(rig->board)->pixels[0], 0x123456);
}
