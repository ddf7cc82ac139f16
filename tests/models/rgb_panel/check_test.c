/* Every timing limit of every module, on each side. The figures are the datasheets'. */
#include "models/rgb_panel/check.h"
#include "tests/support/harness.h"

#define NONE NOT_GIVEN

struct limit {
    enum timing_item item;
    double min, max; /* in the datasheet's terms */
    enum severity with_de, with_syncs;
};

#define HARD SEVERITY_ERROR, SEVERITY_ERROR
#define PORCH SEVERITY_WARNING, SEVERITY_ERROR
#define SOFT SEVERITY_WARNING, SEVERITY_WARNING

static struct findings raised;

static void forget(void) { findings_free(&raised); }

TestSuite(panel_check, .fini = forget);

static struct panel_spec spec_of(const char *name, enum panel_mode mode) {
    struct module module;
    struct error error;
    cr_assert(module_load(&module, name, NULL, &error), "%s", error.cause);
    module.panel.mode = mode;
    return module.panel;
}

static const struct findings *check_on(const struct panel_spec *spec, struct timing_host host,
                                       struct video_timing timing) {
    forget();
    timing_check(&(struct timing_check){spec, host, &raised}, &timing);
    return &raised;
}

static const struct findings *check(const struct panel_spec *spec, struct video_timing timing) {
    return check_on(spec, (struct timing_host){0}, timing);
}

static const struct video_timing rvt43_typical = {9e6, 0, {480, 4, 36, 5}, {272, 2, 6, 8}};
static const struct video_timing rvt35_typical = {8e6, 0, {320, 4, 66, 118}, {240, 2, 11, 10}};
static const struct video_timing afy43_typical = {9e6, 0, {480, 4, 39, 8}, {272, 4, 8, 8}};
static const struct video_timing kwh43_typical = {9e6, 0, {480, 41, 2, 2}, {272, 10, 2, 2}};

/* The timing with one figure changed. */
static struct video_timing with(struct video_timing timing, bool porch_includes_sync,
                                enum timing_item item, double value) {
    const bool vertical = item >= TIMING_V_ACTIVE;
    struct video_axis *axis = vertical ? &timing.v : &timing.h;
    const int32_t count = (int32_t)value;
    if (item == TIMING_PCLK)
        timing.pclk_hz = value;
    else if (item == TIMING_LINE_TIME)
        timing.pclk_hz = video_total(&timing.h) / (value * 1e-9);
    else if (item == TIMING_REFRESH)
        timing.pclk_hz = value * video_total(&timing.h) * video_total(&timing.v);
    else if (item == TIMING_H_ACTIVE || item == TIMING_V_ACTIVE)
        axis->active = count;
    else if (item == TIMING_H_SYNC || item == TIMING_V_SYNC)
        axis->sync = count;
    else if (item == TIMING_H_BACK_PORCH || item == TIMING_V_BACK_PORCH)
        axis->back_porch = count - (porch_includes_sync ? axis->sync : 0);
    else if (item == TIMING_H_FRONT_PORCH || item == TIMING_V_FRONT_PORCH)
        axis->front_porch = count;
    else if (item == TIMING_H_BLANKING)
        axis->front_porch = count - axis->sync - axis->back_porch;
    else
        axis->front_porch += count - video_total(axis);
    return timing;
}

struct sheet {
    const char *module;
    const struct video_timing *typical;
    bool porch_includes_sync;
};

static void expect_edge(struct sheet sheet, enum panel_mode mode, const struct limit *limit,
                        double edge, double outward) {
    const struct panel_spec spec = spec_of(sheet.module, mode);
    const enum rule rule = timing_items[limit->item].rule;
    const double step = limit->item == TIMING_REFRESH ? 0.001 : 1;
    const double beyond = edge + outward * step;
    expect_avoided(check(&spec, with(*sheet.typical, sheet.porch_includes_sync, limit->item, edge)),
                   rule);
    const struct finding *finding = expect_raised(
        check(&spec, with(*sheet.typical, sheet.porch_includes_sync, limit->item, beyond)), rule,
        mode == PANEL_FOLLOWS_DE ? limit->with_de : limit->with_syncs);
    cr_assert_float_eq(finding->measured, beyond, 1e-6, "%s", finding->message);
    cr_assert_eq(outward < 0 ? finding->min : finding->max, edge, "%s", finding->message);
}

static void expect_limit(struct sheet sheet, enum panel_mode mode, const struct limit *limit) {
    if (!isnan(limit->min))
        expect_edge(sheet, mode, limit, limit->min, -1);
    if (!isnan(limit->max))
        expect_edge(sheet, mode, limit, limit->max, +1);
}

static void expect_limits(struct sheet sheet, const struct limit *limits, size_t count) {
    for (enum panel_mode mode = PANEL_FOLLOWS_DE; mode <= PANEL_FOLLOWS_SYNCS; mode++) {
        const struct panel_spec spec = spec_of(sheet.module, mode);
        cr_assert_eq(check(&spec, *sheet.typical)->count, 0, "%s", raised.items->message);
        for (size_t i = 0; i < count; i++)
            expect_limit(sheet, mode, &limits[i]);
    }
}

Test(panel_check, riverdi_4_3_inch) {
    static const char *const modules[] = {"rvt43", "rvt43-ft5446", "rvt43-resistive"};
    const struct limit limits[] = {
        {TIMING_PCLK, 5e6, 12e6, HARD},       {TIMING_H_ACTIVE, 480, 480, HARD},
        {TIMING_V_ACTIVE, 272, 272, HARD},    {TIMING_H_TOTAL, 520, 800, HARD},
        {TIMING_V_TOTAL, 277, 400, HARD},     {TIMING_H_BACK_PORCH, 36, 255, PORCH},
        {TIMING_V_BACK_PORCH, 3, 31, PORCH},  {TIMING_H_FRONT_PORCH, 4, 65, PORCH},
        {TIMING_V_FRONT_PORCH, 2, 97, PORCH},
    };
    for (size_t i = 0; i < COUNT_OF(modules); i++)
        expect_limits((struct sheet){modules[i], &rvt43_typical, true}, limits, COUNT_OF(limits));
}

Test(panel_check, riverdi_3_5_inch) {
    const struct sheet sheet = {"rvt35-ft5206", &rvt35_typical, true};
    const struct limit limits[] = {
        {TIMING_PCLK, 7e6, 9e6, HARD},     {TIMING_LINE_TIME, 60e3, 67e3, HARD},
        {TIMING_H_ACTIVE, 320, 320, HARD}, {TIMING_V_ACTIVE, 240, 240, HARD},
        {TIMING_H_SYNC, 1, NONE, PORCH},   {TIMING_V_SYNC, 1, NONE, PORCH},
    };
    expect_limits(sheet, limits, COUNT_OF(limits));
    expect_limit(sheet, PANEL_FOLLOWS_DE, &(struct limit){TIMING_H_BACK_PORCH, 40, 255, PORCH});
    expect_limit(sheet, PANEL_FOLLOWS_SYNCS, &(struct limit){TIMING_H_BACK_PORCH, 70, 70, PORCH});
}

Test(panel_check, orient_display) {
    const struct limit limits[] = {
        {TIMING_LINE_TIME, 55e3, 65e3, HARD}, {TIMING_H_SYNC, 2, NONE, PORCH},
        {TIMING_H_ACTIVE, 480, 480, HARD},    {TIMING_V_ACTIVE, 272, 272, HARD},
        {TIMING_PCLK, 8e6, 12e6, SOFT},       {TIMING_V_SYNC, 2, NONE, SOFT},
        {TIMING_H_TOTAL, 485, 598, SOFT},     {TIMING_V_TOTAL, 276, 321, SOFT},
        {TIMING_H_BACK_PORCH, 3, 43, SOFT},   {TIMING_V_BACK_PORCH, 2, 12, SOFT},
        {TIMING_H_FRONT_PORCH, 2, 75, SOFT},  {TIMING_V_FRONT_PORCH, 2, 37, SOFT},
    };
    expect_limits((struct sheet){"afy43-gt911", &afy43_typical, true}, limits, COUNT_OF(limits));
}

Test(panel_check, formike) {
    const struct limit limits[] = {
        {TIMING_PCLK, NONE, 12e6, SOFT},        {TIMING_REFRESH, NONE, 90, HARD},
        {TIMING_H_ACTIVE, 480, 480, HARD},      {TIMING_V_ACTIVE, 272, 272, HARD},
        {TIMING_H_SYNC, 2, NONE, PORCH},        {TIMING_V_SYNC, 1, NONE, PORCH},
        {TIMING_H_BACK_PORCH, 2, NONE, PORCH},  {TIMING_V_BACK_PORCH, 1, NONE, PORCH},
        {TIMING_H_FRONT_PORCH, 2, NONE, PORCH}, {TIMING_V_FRONT_PORCH, 1, NONE, PORCH},
        {TIMING_H_BLANKING, 45, NONE, HARD},
    };
    expect_limits((struct sheet){"kwh43", &kwh43_typical, false}, limits, COUNT_OF(limits));

    const struct panel_spec spec = spec_of("kwh43", PANEL_FOLLOWS_DE);
    expect_raised(check(&spec, with(kwh43_typical, false, TIMING_PCLK, 15e6)), RULE_PANEL_PCLK,
                  SEVERITY_WARNING);
    expect_raised(check(&spec, with(kwh43_typical, false, TIMING_PCLK, 15e6 + 1)), RULE_PANEL_PCLK,
                  SEVERITY_ERROR);
}

Test(panel_check, a_panel_without_limits_needs_only_its_size_and_whole_lines) {
    const struct video_timing utft = {25.8e6, 0, {800, 49, -18, 98}, {480, 17, -9, 38}};
    const struct limit limits[] = {
        {TIMING_H_ACTIVE, 800, 800, HARD},
        {TIMING_V_ACTIVE, 480, 480, HARD},
        {TIMING_H_FRONT_PORCH, 0, NONE, PORCH},
        {TIMING_V_FRONT_PORCH, 0, NONE, PORCH},
    };
    expect_limits((struct sheet){"ssd1963-800x480", &utft, false}, limits, COUNT_OF(limits));
}

Test(panel_check, a_back_porch_is_given_in_both_terms) {
    const struct panel_spec spec = spec_of("rvt43-ft5446", PANEL_FOLLOWS_SYNCS);
    const struct finding *finding =
        expect_raised(check(&spec, with(rvt43_typical, true, TIMING_H_BACK_PORCH, 30)),
                      RULE_PANEL_H_BACK_PORCH, SEVERITY_ERROR);
    expect_contains(finding->message, "26 clocks after the pulse");
    expect_contains(finding->message, "sync to data 30 clocks");
    expect_contains(finding->message, "moves 10 pixels left");
    expect_contains(finding->source, "RVT4.3A480272CNWC36 section 8.2");
    expect_contains(finding->fix, "make it 36 clocks");
    cr_assert_null(findings_worst(&raised, RULE_PANEL_PICTURE_SHIFT));
}

Test(panel_check, a_second_hand_limit_says_so) {
    const struct panel_spec spec = spec_of("afy43-gt911", PANEL_FOLLOWS_DE);
    const struct finding *finding =
        expect_raised(check(&spec, with(afy43_typical, true, TIMING_V_FRONT_PORCH, 38)),
                      RULE_PANEL_V_FRONT_PORCH, SEVERITY_WARNING);
    expect_contains(finding->message, "second-hand");
}

Test(panel_check, a_legal_porch_shifts_glass_that_follows_the_syncs) {
    struct panel_spec spec = spec_of("kwh43", PANEL_FOLLOWS_SYNCS);
    struct video_timing timing = kwh43_typical;
    timing.v = (struct video_axis){272, 4, 8, 2}; /* 12 lines to data, like 10 + 2 */
    expect_avoided(check(&spec, timing), RULE_PANEL_PICTURE_SHIFT);
    timing.v.back_porch++;
    expect_contains(
        expect_raised(check(&spec, timing), RULE_PANEL_PICTURE_SHIFT, SEVERITY_WARNING)->message,
        "moves 1 line down");
    spec.mode = PANEL_FOLLOWS_DE;
    cr_assert_eq(check(&spec, timing)->count, 0);
}

Test(panel_check, a_measured_clock_must_be_beyond_by_more_than_its_error) {
    const struct panel_spec spec = spec_of("rvt35-ft5206", PANEL_FOLLOWS_DE);
    struct video_timing timing = with(rvt35_typical, true, TIMING_H_TOTAL, 540);
    timing.pclk_hz = 9000015; /* 540 clocks at 9 MHz are the shortest legal line, too */
    timing.pclk_error_hz = 16;
    cr_assert_eq(check(&spec, timing)->count, 0);
    timing.pclk_error_hz = 14;
    expect_raised(check(&spec, timing), RULE_PANEL_LINE_TIME, SEVERITY_ERROR);
    expect_contains(expect_raised(&raised, RULE_PANEL_PCLK, SEVERITY_ERROR)->message, "9000015 Hz");
}

Test(panel_check, polarity_is_checked_where_both_sides_state_it) {
    const struct panel_spec riverdi = spec_of("rvt43", PANEL_FOLLOWS_DE);
    struct video_timing timing = rvt43_typical;
    timing.polarity = (struct video_polarity){POLARITY_LOW, POLARITY_LOW, POLARITY_HIGH};
    expect_avoided(check(&riverdi, timing), RULE_PANEL_POLARITY);
    timing.polarity = (struct video_polarity){POLARITY_HIGH, POLARITY_HIGH, POLARITY_LOW};
    expect_raised(check(&riverdi, timing), RULE_PANEL_POLARITY, SEVERITY_WARNING);
    cr_assert_eq(raised.count, 3);

    const struct panel_spec formike = spec_of("kwh43", PANEL_FOLLOWS_DE);
    struct video_timing other = kwh43_typical;
    other.polarity = timing.polarity;
    expect_contains(expect_raised(check(&formike, other), RULE_PANEL_POLARITY, SEVERITY_ERROR)->fix,
                    "DE polarity active high");
    cr_assert_eq(raised.count, 1);
}

Test(panel_check, the_clock_edge_is_never_an_error_behind_an_ssd1963) {
    struct panel_spec spec = spec_of("afy43-gt911", PANEL_FOLLOWS_DE);
    struct video_timing timing = afy43_typical;
    timing.polarity.sample = EDGE_RISING;
    expect_avoided(check(&spec, timing), RULE_PANEL_CLOCK_EDGE);
    timing.polarity.sample = EDGE_FALLING;
    expect_raised(check(&spec, timing), RULE_PANEL_CLOCK_EDGE, SEVERITY_WARNING);
    spec.polarity_second_hand = false;
    expect_raised(check(&spec, timing), RULE_PANEL_CLOCK_EDGE, SEVERITY_ERROR);
    expect_raised(check_on(&spec, (struct timing_host){.ssd1963 = true}, timing),
                  RULE_PANEL_CLOCK_EDGE, SEVERITY_WARNING);
}

static void keep_legal(void *context, struct finding *finding, enum timing_item item,
                       const struct video_timing *legal) {
    cr_assert_not_null(legal, "%s", timing_items[item].name);
    cr_assert_not_null(finding);
    *(struct video_timing *)context = *legal;
}

static int32_t stray(uint64_t *seed, int32_t value, int32_t reach) {
    const uint64_t bits = random_next(seed);
    return bits & 1 ? value : value - reach / 4 + (int32_t)(bits >> 8 & 0xFFFF) % reach;
}

Test(panel_check, the_timing_that_a_fix_suggests_raises_nothing) {
    uint64_t seed = 4;
    for (size_t round = 0; round < 600; round++) {
        const struct panel_spec spec =
            spec_of(builtin_modules[round % builtin_module_count].name, round / 300);
        const struct video_timing timing = {
            stray(&seed, 9000, 30000) * 1e3,
            0,
            {spec.width, abs(stray(&seed, 4, 60)), stray(&seed, 39, 200), stray(&seed, 8, 200)},
            {spec.height, abs(stray(&seed, 4, 20)), stray(&seed, 8, 60), stray(&seed, 8, 100)},
            {1 + round % 2, POLARITY_UNKNOWN, 1 + round / 2 % 2, 1 + round / 4 % 2}};
        struct video_timing legal = timing;
        forget();
        timing_check(&(struct timing_check){&spec, {0}, &raised, 0, keep_legal, &legal}, &timing);
        cr_assert_eq(check(&spec, legal)->count, 0, "round %zu: %s", round, raised.items->message);
    }
}

/* ---- Figures that only pins show ---- */

static const struct findings *measure(const char *module, enum panel_figure figure, double value,
                                      double uncertainty) {
    const struct panel_spec spec = spec_of(module, PANEL_FOLLOWS_DE);
    forget();
    panel_check_figure(&raised, &spec,
                       &(struct panel_measurement){figure, "DE", value, uncertainty});
    return &raised;
}

Test(panel_check, every_limit_at_the_pins) {
    static const struct {
        const char *module;
        enum panel_figure figure;
        enum rule rule;
        double edge, outward;
    } limits[] = {
        {"rvt35-ft5206", FIGURE_DUTY, RULE_PANEL_DUTY, 40, -1},
        {"rvt35-ft5206", FIGURE_DUTY, RULE_PANEL_DUTY, 60, +1},
        {"rvt35-ft5206", FIGURE_SETUP, RULE_PANEL_SETUP, 12, -1},
        {"rvt35-ft5206", FIGURE_HOLD, RULE_PANEL_HOLD, 12, -1},
        {"afy43-gt911", FIGURE_DUTY, RULE_PANEL_DUTY, 40, -1},
        {"afy43-gt911", FIGURE_DUTY, RULE_PANEL_DUTY, 60, +1},
        {"afy43-gt911", FIGURE_SETUP, RULE_PANEL_SETUP, 12, -1},
        {"afy43-gt911", FIGURE_HOLD, RULE_PANEL_HOLD, 12, -1},
        {"afy43-gt911", FIGURE_DE_HOLD, RULE_PANEL_HOLD, 12, -1},
        {"afy43-gt911", FIGURE_SPI_SETUP, RULE_PANEL_SPI_TIMING, 50, -1},
        {"afy43-gt911", FIGURE_SPI_HOLD, RULE_PANEL_SPI_TIMING, 50, -1},
        {"afy43-gt911", FIGURE_SPI_WRITE_PULSE, RULE_PANEL_SPI_TIMING, 50, -1},
        {"afy43-gt911", FIGURE_SPI_READ_PULSE, RULE_PANEL_SPI_TIMING, 300, -1},
        {"afy43-gt911", FIGURE_SPI_IDLE, RULE_PANEL_SPI_TIMING, 400, -1},
        {"kwh43", FIGURE_CLOCK_HIGH, RULE_PANEL_CLOCK_PULSE, 26.7, -1},
        {"kwh43", FIGURE_CLOCK_LOW, RULE_PANEL_CLOCK_PULSE, 26.7, -1},
        {"kwh43", FIGURE_SETUP, RULE_PANEL_SETUP, 10, -1},
        {"kwh43", FIGURE_HOLD, RULE_PANEL_HOLD, 10, -1},
        {"kwh43", FIGURE_DE_HOLD, RULE_PANEL_HOLD, 10, -1},
        {"kwh43", FIGURE_DISP_SETUP, RULE_PANEL_SETUP, 10, -1},
        {"kwh43", FIGURE_DISP_HOLD, RULE_PANEL_HOLD, 10, -1},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        const char *module = limits[i].module;
        const double edge = limits[i].edge, beyond = edge + limits[i].outward * 0.01;
        expect_avoided(measure(module, limits[i].figure, edge, 0), limits[i].rule);
        expect_avoided(measure(module, limits[i].figure, beyond, 0.01), limits[i].rule);
        expect_raised(measure(module, limits[i].figure, beyond, 0.009), limits[i].rule,
                      SEVERITY_ERROR);
    }
    cr_assert_eq(measure("rvt35-ft5206", FIGURE_DE_HOLD, 0, 0)->count, 0);
    cr_assert_eq(measure("rvt43", FIGURE_SETUP, 0, 0)->count, 0);
}
