/* The PLL, the pixel clock, the periods and the speed of the bus. */
#include "models/ssd1963/encode.h"
#include "tests/models/ssd1963/checks.h"

Test(ssd1963_clocks, the_datasheets_examples) {
    cr_assert_eq(ssd1963_pll_hz(10e6, (struct ssd1963_pll){0x1D, 0x02}), 100e6);
    cr_assert_eq(ssd1963_pll_hz(10e6, (struct ssd1963_pll){0x23, 0x02}), 120e6);
    cr_assert_eq(board_system_clock_hz(play("cmd E0 01\nwait 1ms\ncmd E0 03")->board), 115e6);
    cr_assert_float_eq(ssd1963_pixel_clock_hz(100e6, 55574), 5.3e6, 100);
    cr_assert_float_eq(ssd1963_pixel_clock_hz(100e6, 13892) * SSD1963_SERIAL_SLOTS, 5.3e6, 400);
    cr_assert_eq(ssd1963_nearest_fpr(100e6, 5.3e6), 55574);
}

Test(ssd1963_clocks, a_timing_as_commands) {
    const struct video_timing timing = {.h = {480, 4, 39, 8}, .v = {272, 4, 8, 8}};
    cr_assert_str_eq(ssd1963_show(ssd1963_encode_lcd_mode(&timing, 24)).text,
                     "cmd B0 20 00 01 DF 01 0F 00");
    cr_assert_str_eq(ssd1963_show(ssd1963_encode_hori_period(&timing.h)).text,
                     "cmd B4 02 12 00 2B 03 00 00 00");
    cr_assert_str_eq(ssd1963_show(ssd1963_encode_vert_period(&timing.v)).text,
                     "cmd B6 01 23 00 0C 03 00 00");
}

Test(ssd1963_clocks, the_timings_of_published_drivers) {
    static const struct {
        const char *pll, *fpr, *line, *frame;
        double pclk_mhz, refresh_hz;
        struct video_axis h, v;
    } drivers[] = {
        {"1D",
         "05 53 F6",
         "04 1F 00 2E 08 00 00",
         "02 0C 00 17 08 00 00",
         33.300,
         60.06,
         {800, 9, 37, 210},
         {480, 9, 14, 22}},
        {"23",
         "01 33 33",
         "02 13 00 2B 0A 00 08",
         "01 20 00 0C 0A 00 04",
         9.000,
         58.54,
         {480, 11, 24, 17},
         {272, 11, -3, 9}},
        {"23",
         "01 1F FF",
         "02 13 00 08 2B 00 02",
         "01 20 00 04 0C 00 02",
         8.438,
         54.88,
         {480, 44, -38, 46},
         {272, 13, -11, 15}},
        {"1E",
         "03 FF FF",
         "03 A0 00 2E 30 00 0F",
         "02 0D 00 10 10 00 08",
         25.833,
         52.87,
         {800, 49, -18, 98},
         {480, 17, -9, 38}},
    };
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        struct rig *rig = play("cmd E2 %s 02 04\ncmd E0 01\nwait 1ms\ncmd E0 03\ncmd E6 %s\n"
                               "cmd B0 20 00 %s 00\ncmd B4 %s 00\ncmd B6 %s",
                               drivers[i].pll, drivers[i].fpr,
                               drivers[i].h.active == 800 ? "03 1F 01 DF" : "01 DF 01 0F",
                               drivers[i].line, drivers[i].frame);
        struct video_timing timing;
        cr_assert(board_timing(rig->board, &timing));
        cr_assert_float_eq(timing.pclk_hz / 1e6, drivers[i].pclk_mhz, 0.00051);
        cr_assert_float_eq(video_refresh_hz(&timing), drivers[i].refresh_hz, 0.005);
        cr_assert_arr_eq(&timing.h, &drivers[i].h, sizeof timing.h);
        cr_assert_arr_eq(&timing.v, &drivers[i].v, sizeof timing.v);
    }
}

static const struct findings *with_pll(const char *m_and_n) {
    return LOG_OF("cmd E2 %s 04\ncmd E0 01\nwait 100us\ncmd E0 03", m_and_n);
}

Test(ssd1963_clocks, the_vco_must_be_strictly_within_its_range) {
    const struct finding *slow =
        expect_raised(with_pll("18 02"), RULE_SSD1963_PLL_RANGE, SEVERITY_ERROR);
    cr_assert_eq(slow->measured, 250e6);
    cr_assert_eq(slow->origin.line, 1);
    expect_contains(slow->fix, "\"cmd E2 1D 02 04\" gives 100 MHz");
    expect_avoided(with_pll("19 02"), RULE_SSD1963_PLL_RANGE);
    expect_avoided(with_pll("4E 07"), RULE_SSD1963_PLL_RANGE);
    expect_raised(with_pll("4F 07"), RULE_SSD1963_PLL_RANGE, SEVERITY_ERROR);
}

Test(ssd1963_clocks, the_reference_must_suit_the_pll) {
    expect_avoided(LOG_OF("set crystal=50MHz\ncmd E2 07 03 04\ncmd E0 01"), RULE_SSD1963_PLL_RANGE);
    expect_raised(LOG_OF("set crystal=51MHz\ncmd E2 07 03 04\ncmd E0 01"), RULE_SSD1963_PLL_RANGE,
                  SEVERITY_ERROR);
}

Test(ssd1963_clocks, the_reference_must_be_a_legal_system_clock) {
    const enum rule rule = RULE_SSD1963_PLL_RANGE;
    expect_avoided(LOG_OF("set crystal=1MHz\ncmd 00"), rule);
    expect_avoided(LOG_OF("set crystal=110MHz\ncmd 00"), rule);
    expect_raised(LOG_OF("set crystal=999kHz\ncmd 00"), rule, SEVERITY_WARNING);
    expect_raised(LOG_OF("set crystal=111MHz\ncmd 00"), rule, SEVERITY_WARNING);
}

Test(ssd1963_clocks, the_system_clock_is_a_note_up_to_120_mhz) {
    expect_avoided(with_pll("20 02"), RULE_SSD1963_OVERCLOCK);
    expect_raised(with_pll("23 02"), RULE_SSD1963_OVERCLOCK, SEVERITY_NOTE);
    expect_clean(with_pll("23 02"));
    expect_raised(with_pll("24 02"), RULE_SSD1963_PLL_RANGE, SEVERITY_WARNING);
}

/* A wait is from one cycle's end to another's, and the two cycles of the next E0 take 600 ns. */
Test(ssd1963_clocks, the_pll_needs_100_us) {
    expect_avoided(LOG_OF("cmd E0 01\nwait 99400ns\ncmd E0 03"), RULE_SSD1963_PLL_LOCK);
    struct rig *rig = play("cmd E2 1D 02 04\ncmd E0 01\nwait 99399ns\ncmd E0 03");
    expect_raised(findings_of(rig), RULE_SSD1963_PLL_LOCK, SEVERITY_WARNING);
    cr_assert_eq(board_system_clock_hz(rig->board), 100e6);
    expect_raised(LOG_OF("cmd E0 03"), RULE_SSD1963_PLL_LOCK, SEVERITY_WARNING);
    expect_raised(LOG_OF("cmd E0 02"), RULE_SSD1963_PLL_LOCK, SEVERITY_ERROR);
    expect_reads(LOG_OF("cmd E0 01\nwait 99us\ncmd E4\nread 1 = 00\ncmd E4\nread 1 = 04"));
    expect_reads(LOG_OF("cmd E2 0F 01 04\ncmd E0 01\nwait 1ms\ncmd E4\nread 1 = 00"));
}

Test(ssd1963_clocks, the_orders_that_published_drivers_use) {
    struct rig *late = play("cmd E0 01\nwait 1ms\ncmd E0 03\ncmd E2 1D 02 54");
    expect_raised(findings_of(late), RULE_SSD1963_PLL_LOCK, SEVERITY_WARNING);
    cr_assert_eq(board_system_clock_hz(late->board), 100e6);

    struct rig *one_opcode = play("cmd E2 1D 02 04\ncmd E0 01\nwait 1ms\ndata 03\ncmd 01");
    expect_clean(findings_of(one_opcode));
    cr_assert_eq(board_system_clock_hz(one_opcode->board), 100e6);
}

Test(ssd1963_clocks, m_and_n_need_their_bit) {
    struct rig *rig = play("cmd E2 1D 02 FB\ncmd E0 01\nwait 1ms\ncmd E0 03");
    expect_raised(findings_of(rig), RULE_SSD1963_PLL_IGNORED, SEVERITY_WARNING);
    cr_assert_eq(board_system_clock_hz(rig->board), 115e6);
    expect_avoided(with_pll("1D 02"), RULE_SSD1963_PLL_IGNORED);
}

Test(ssd1963_clocks, the_divider_above_a_half) {
    expect_avoided(LOG_OF("cmd E6 07 FF FF"), RULE_SSD1963_PCLK_RATIO);
    expect_raised(LOG_OF("cmd E6 08 00 00"), RULE_SSD1963_PCLK_RATIO, SEVERITY_WARNING);
}

static const struct findings *after_cycle(const char *clock, enum cycle_pair pair,
                                          picos length_ps) {
    struct rig *rig = start(clock);
    board_judge_cycle(rig->board, pair, length_ps, board_now(rig->board));
    return findings_of(rig);
}

Test(ssd1963_clocks, cycle_times_follow_the_system_clock) {
    static const struct {
        const char *clock;
        enum cycle_pair pair;
        picos least_ns, typical_ns;
    } limits[] = {
        {"cmd 00", WRITE_THEN_WRITE, 200, 300}, {"cmd 00", WRITE_THEN_READ, 200, 1050},
        {"cmd 00", READ_THEN_ANY, 200, 1250},   {START_PLL, WRITE_THEN_WRITE, 26, 30},
        {START_PLL, WRITE_THEN_READ, 93, 105},  {START_PLL, READ_THEN_ANY, 110, 125},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        const char *clock = limits[i].clock;
        const enum cycle_pair pair = limits[i].pair;
        const picos least_ps = NANOSECONDS(limits[i].least_ns);
        const picos typical_ps = NANOSECONDS(limits[i].typical_ns);
        cr_assert_eq(board_safe_cycle(start(clock)->board, pair), typical_ps);
        expect_avoided(after_cycle(clock, pair, typical_ps), RULE_BUS_CYCLE_TIME);
        expect_raised(after_cycle(clock, pair, typical_ps - 1), RULE_BUS_CYCLE_TIME,
                      SEVERITY_WARNING);
        expect_raised(after_cycle(clock, pair, least_ps), RULE_BUS_CYCLE_TIME, SEVERITY_WARNING);
        expect_raised(after_cycle(clock, pair, least_ps - 1), RULE_BUS_CYCLE_TIME, SEVERITY_ERROR);
    }
}
