/* Limits are those of SSD1963 Rev 1.5, tables 13-4 to 13-6. */
#include "tests/sim/bus/wires.h"

#include "sim/report/evidence.h"

#include <stdlib.h>
#include <string.h>

#define NS NANOSECONDS
#define FIELD(name) offsetof(struct timing, name)

/* A 100 MHz system clock, which allows the fastest cycles. */
#define ON_PLL "cmd E2 1D 02 04\ncmd E0 01\nwait 200us\ncmd E0 03\nwait 1ms\n"

#define ON_CRYSTAL "pin RESET 0\nwait 1ms\npin RESET 1\n"

enum scheme { INTEL, MOTOROLA_E, MOTOROLA_CS };

struct timing {
    picos select_setup, select_hold, address_setup, address_hold;
    picos write_pulse, read_pulse, pause, data_setup, data_hold;
};

static const struct timing easy = {NS(20),  NS(20),   NS(20), NS(20), NS(200),
                                   NS(200), NS(1200), NS(20), NS(20)};

static struct wires idle_bus(const char *trace, enum scheme scheme) {
    struct wires wires = wires_after(trace);
    wires_set(&wires, 0, PIN_BIT(PIN_CS) | PIN_BIT(PIN_DC) | LINES(16), PIN_BIT(PIN_CS));
    if (scheme == INTEL)
        wires_set(&wires, 0, PIN_BIT(PIN_WR) | PIN_BIT(PIN_RD), UINT64_MAX);
    else
        wires_set(&wires, 0, PIN_BIT(PIN_E) | PIN_BIT(PIN_RW),
                  scheme == MOTOROLA_CS ? PIN_BIT(PIN_E) : 0);
    wires.now_ps = MICROSECONDS(1);
    return wires;
}

/* Every line leaves its level again after its hold time. */
static void cycle(struct wires *wires, enum scheme scheme, const struct timing *timing, bool read,
                  bool data, uint64_t word) {
    const picos start_ps = wires->now_ps;
    const picos end_ps = start_ps + (read ? timing->read_pulse : timing->write_pulse);
    const enum pin strobe = scheme == INTEL        ? (read ? PIN_RD : PIN_WR)
                            : scheme == MOTOROLA_E ? PIN_E
                                                   : PIN_CS;
    wires_pin(wires, start_ps, strobe, scheme == MOTOROLA_E);
    wires_pin(wires, end_ps, strobe, scheme != MOTOROLA_E);
    if (scheme != MOTOROLA_CS) {
        wires_pin(wires, start_ps - timing->select_setup, PIN_CS, false);
        wires_pin(wires, end_ps + timing->select_hold, PIN_CS, true);
    }
    const uint64_t address = PIN_BIT(PIN_DC) | (scheme == INTEL ? 0 : PIN_BIT(PIN_RW));
    const uint64_t levels = (data ? PIN_BIT(PIN_DC) : 0) | (read ? PIN_BIT(PIN_RW) : 0);
    wires_set(wires, start_ps - timing->address_setup, address, levels);
    wires_set(wires, end_ps + timing->address_hold, address, ~levels);
    wires_set(wires, end_ps - timing->data_setup, LINES(16), word << PIN_D0);
    wires_set(wires, end_ps + timing->data_hold, LINES(16), ~word << PIN_D0);
    wires->now_ps = end_ps + timing->pause;
}

/* Sets the address mode and reads it back. */
static void exchange(struct wires *wires, enum scheme scheme, const struct timing *timing) {
    cycle(wires, scheme, timing, false, false, 0x00);
    cycle(wires, scheme, timing, false, false, 0x36);
    cycle(wires, scheme, timing, false, true, 0x08);
    cycle(wires, scheme, timing, false, false, 0x0B);
    cycle(wires, scheme, timing, true, true, 0x08);
}

#define EXCHANGE "cmd 00\ncmd 36 08\ncmd 0B\nread 1 = 08\n"

static const struct findings *play_with(enum scheme scheme, size_t field, picos value_ps,
                                        picos resolution_ps) {
    struct timing timing = easy;
    if (field == FIELD(pause))
        timing.select_setup = timing.select_hold = timing.address_setup = timing.address_hold =
            NS(3);
    *field_of(&timing, field) = value_ps;
    struct wires wires = idle_bus(ON_PLL, scheme);
    wires.resolution_ps = resolution_ps;
    exchange(&wires, scheme, &timing);
    return wires_play(&wires);
}

static const struct findings *play_8080(size_t field, picos value_ps, picos resolution_ps) {
    return play_with(INTEL, field, value_ps, resolution_ps);
}

static const struct findings *play_6800_e(size_t field, picos value_ps, picos resolution_ps) {
    return play_with(MOTOROLA_E, field, value_ps, resolution_ps);
}

static const struct findings *play_6800_cs(size_t field, picos value_ps, picos resolution_ps) {
    return play_with(MOTOROLA_CS, field, value_ps, resolution_ps);
}

Test(parallel_pins, each_8080_limit) {
    static const struct limit_case cases[] = {
        {FIELD(select_setup), 2, RULE_BUS_SETUP, SEVERITY_WARNING, "tCS"},
        {FIELD(select_hold), 3, RULE_BUS_HOLD, SEVERITY_WARNING, "tCSH"},
        {FIELD(address_setup), 1, RULE_BUS_SETUP, SEVERITY_ERROR, "tAS"},
        {FIELD(address_hold), 2, RULE_BUS_HOLD, SEVERITY_ERROR, "tAH"},
        {FIELD(write_pulse), 12, RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR, "tPWLW"},
        {FIELD(read_pulse), 36, RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR, "tPWLR"},
        {FIELD(data_setup), 4, RULE_BUS_SETUP, SEVERITY_ERROR, "tDSW"},
        {FIELD(data_hold), 1, RULE_BUS_HOLD, SEVERITY_ERROR, "tDHW"},
    };
    expect_limits(play_8080, cases, COUNT_OF(cases));
}

Test(parallel_pins, each_6800_limit_in_both_schemes) {
    static const struct limit_case cases[] = {
        {FIELD(address_setup), 2, RULE_BUS_SETUP, SEVERITY_ERROR, "tAS"},
        {FIELD(address_hold), 2, RULE_BUS_HOLD, SEVERITY_ERROR, "tAH"},
        {FIELD(write_pulse), 14, RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR, "write strobe"},
        {FIELD(pause), 14, RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR, "pause"},
        {FIELD(read_pulse), 38, RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR, "read strobe"},
        {FIELD(data_setup), 4, RULE_BUS_SETUP, SEVERITY_ERROR, "tDSW"},
        {FIELD(data_hold), 1, RULE_BUS_HOLD, SEVERITY_ERROR, "tDHW"},
    };
    expect_limits(play_6800_e, cases, COUNT_OF(cases));
    expect_limits(play_6800_cs, cases, COUNT_OF(cases));
}

static const struct findings *play_pair(const char *trace, bool first_reads, bool second_reads,
                                        picos apart_ps) {
    const struct timing tight = {NS(3), NS(3), NS(3), NS(3), NS(12), NS(36), 0, NS(5), NS(3)};
    struct wires wires = idle_bus(trace, INTEL);
    const picos start_ps = wires.now_ps;
    cycle(&wires, INTEL, &tight, first_reads, first_reads, 0);
    wires.now_ps = start_ps + apart_ps;
    cycle(&wires, INTEL, &tight, second_reads, second_reads, 0);
    return wires_play(&wires);
}

Test(parallel_pins, cycle_time_follows_the_system_clock) {
    static const struct {
        const char *trace;
        bool first_reads, second_reads;
        int32_t safe_ns, hard_ns;
    } rows[] = {
        {ON_PLL, false, false, 30, 26},       {ON_PLL, false, true, 105, 93},
        {ON_PLL, true, false, 125, 110},      {ON_PLL, true, true, 125, 110},
        {ON_CRYSTAL, false, false, 300, 200}, {ON_CRYSTAL, false, true, 1050, 200},
        {ON_CRYSTAL, true, true, 1250, 200},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const picos safe_ps = NS(rows[i].safe_ns), hard_ps = NS(rows[i].hard_ns);
        const picos apart_ps[] = {safe_ps, safe_ps - 100, hard_ps, hard_ps - 100};
        for (size_t k = 0; k < COUNT_OF(apart_ps); k++) {
            const struct findings *log =
                play_pair(rows[i].trace, rows[i].first_reads, rows[i].second_reads, apart_ps[k]);
            if (k == 0)
                expect_avoided(log, RULE_BUS_CYCLE_TIME);
            else
                expect_raised(log, RULE_BUS_CYCLE_TIME, k < 3 ? SEVERITY_WARNING : SEVERITY_ERROR);
        }
    }
}

Test(parallel_pins, the_bus_may_speed_up_straight_after_the_switch_to_the_pll) {
    const struct timing fast = {NS(3), NS(3), NS(3), NS(3), NS(15), 0, NS(15), NS(5), NS(3)};
    struct wires wires = idle_bus("cmd E2 1D 02 04\ncmd E0 01\nwait 200us", INTEL);
    cycle(&wires, INTEL, &easy, false, false, 0xE0);
    cycle(&wires, INTEL, &fast, false, true, 0x03);
    cycle(&wires, INTEL, &fast, false, false, 0x00);
    expect_clean(wires_play(&wires));
}

Test(parallel_pins, every_scheme_decodes_alike) {
    for (enum scheme scheme = INTEL; scheme <= MOTOROLA_CS; scheme++) {
        struct wires wires = idle_bus("wait 1ms", scheme);
        exchange(&wires, scheme, &easy);
        cr_expect_str_eq(wires_decode(&wires), EXCHANGE);
        expect_clean(findings_of(wires.rig));
    }
}

Test(parallel_pins, cs_and_rd_may_be_absent) {
    struct wires wires = wires_after("wait 1ms");
    wires.absent = PIN_BIT(PIN_CS) | PIN_BIT(PIN_RD);
    wires_pin(&wires, 0, PIN_WR, true);
    wires.now_ps = NS(100);
    cycle(&wires, INTEL, &easy, false, false, 0x36);
    cycle(&wires, INTEL, &easy, false, true, 0x08);
    cr_expect_str_eq(wires_decode(&wires), "cmd 36 08\n");
    expect_clean(findings_of(wires.rig));
}

Test(parallel_pins, strobes_for_another_chip_are_ignored) {
    struct wires wires = idle_bus("wait 1ms", INTEL);
    exchange(&wires, INTEL, &easy);
    for (int32_t i = 0; i < 8; i++)
        wires_pin(&wires, wires.now_ps + NS(i), i < 4 ? PIN_WR : PIN_RD, i % 2);
    cr_expect_str_eq(wires_decode(&wires), EXCHANGE);
    expect_clean(findings_of(wires.rig));
}

/* Winstar's example code. */
Test(parallel_pins, cs_may_frame_a_cycle_inside_a_longer_strobe) {
    struct timing framed = easy;
    framed.select_setup = framed.select_hold = NS(-50);
    framed.data_setup = NS(150);
    framed.data_hold = NS(-40);
    struct wires wires = idle_bus("wait 1ms", INTEL);
    exchange(&wires, INTEL, &framed);
    cr_expect_str_eq(wires_decode(&wires), EXCHANGE);
    expect_clean(findings_of(wires.rig));
}

Test(parallel_pins, a_change_inside_the_strobe_is_a_negative_time) {
    const struct finding *finding =
        expect_raised(play_8080(FIELD(address_setup), NS(-30), 0), RULE_BUS_SETUP, SEVERITY_ERROR);
    cr_expect_eq(finding->measured, -30);
    finding =
        expect_raised(play_8080(FIELD(select_hold), NS(-10), 0), RULE_BUS_HOLD, SEVERITY_WARNING);
    cr_expect_eq(finding->measured, -10);
}

Test(parallel_pins,
     a_coarse_capture_takes_data_from_before_the_edge_and_says_what_it_cannot_judge) {
    struct timing sampled = easy;
    sampled.data_hold = sampled.address_hold = sampled.select_setup = sampled.select_hold = 0;
    struct wires wires = idle_bus("wait 1ms", INTEL);
    wires.resolution_ps = NS(10);
    exchange(&wires, INTEL, &sampled);
    cr_expect_str_eq(wires_decode(&wires), EXCHANGE);

    const struct findings *log = findings_of(wires.rig);
    cr_assert_eq(log->count, 1);
    cr_expect_str_eq(expect_raised(log, RULE_CAPTURE_RESOLUTION, SEVERITY_NOTE)->message,
                     "samples 10 ns apart are too coarse to judge: CS set-up (tCS), CS hold after "
                     "a read (tCSH), D/C set-up (tAS), D/C hold (tAH), data set-up (tDSW), data "
                     "hold (tDHW)");
}

Test(parallel_pins, a_finding_has_its_time_line_count_and_waveform) {
    struct timing late = easy;
    late.data_setup = NS(2);
    struct wires wires = idle_bus("wait 1ms", INTEL);
    struct evidence *evidence = wires.rig->evidence = calloc(1, sizeof *evidence);
    for (int32_t i = 0; i < 3; i++)
        cycle(&wires, INTEL, &late, false, false, 0x36);
    const struct finding *finding =
        expect_raised(wires_play(&wires), RULE_BUS_SETUP, SEVERITY_ERROR);
    const picos latched_ps = MILLISECONDS(1) + NS(1200);
    cr_expect_eq(finding->time_ps, latched_ps);
    cr_expect_eq(finding->origin.line, 5); /* idle, CS, WR low, data, WR high */
    cr_expect_eq(finding->count, 3);

    const struct waveform *waveform = &evidence->waveforms[0];
    cr_assert_eq(evidence->waveform_count, 1);
    cr_expect(waveform->from_ps == latched_ps - NS(2) && waveform->to_ps == latched_ps);
    cr_expect_eq(waveform->pins, wires.present);
    cr_assert_eq(waveform->count, 4); /* before, the data, WR, and the end of the holds */
    cr_expect_eq(waveform->points[1].levels >> PIN_D0, 0x36);
    cr_expect_eq(waveform->points[2].levels ^ waveform->points[1].levels, PIN_BIT(PIN_WR));
    cr_expect_eq(waveform->points[3].time_ps, latched_ps + NS(20));
    wires.rig->evidence = NULL;
    free(evidence);
}

Test(parallel_pins, a_doubt_is_settled_once_the_resolution_is_known_to_be_finer) {
    struct timing brief = easy;
    brief.write_pulse = NS(10);
    struct wires wires = idle_bus("wait 1ms", INTEL);
    wires.resolution_ps = NS(10);
    wires.refined_ps = NS(1);
    exchange(&wires, INTEL, &brief);
    const struct findings *log = wires_play(&wires);
    cr_expect_eq(expect_raised(log, RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR)->measured, 10);
    expect_avoided(log, RULE_CAPTURE_RESOLUTION);
}

static const struct findings *play_with_rd_low(int32_t writes) {
    struct wires wires = idle_bus("wait 1ms", INTEL);
    wires_pin(&wires, 0, PIN_RD, false);
    for (int32_t i = 0; i < writes; i++)
        cycle(&wires, INTEL, &easy, false, false, 0);
    const struct findings *log = wires_play(&wires);
    cr_expect_eq(board_counts(wires.rig->board).writes, (uint64_t)writes);
    return log;
}

Test(parallel_pins, rd_left_low_is_contention) {
    expect_avoided(play_with_rd_low(1), RULE_BUS_CONTENTION);
    expect_raised(play_with_rd_low(2), RULE_BUS_CONTENTION, SEVERITY_WARNING);
}

Test(parallel_pins, lines_that_wake_up_together_raise_nothing) {
    struct wires wires = wires_after("wait 1ms");
    const uint64_t control = PIN_BIT(PIN_CS) | PIN_BIT(PIN_DC) | PIN_BIT(PIN_WR) | PIN_BIT(PIN_RD);
    wires_set(&wires, 0, control | PIN_BIT(PIN_RESET) | LINES(16), 0);
    wires_set(&wires, NS(100), control | PIN_BIT(PIN_RESET) | LINES(16), UINT64_MAX);
    wires.now_ps = MILLISECONDS(1);
    exchange(&wires, INTEL, &easy);
    expect_clean(wires_play(&wires));
}

Test(parallel_pins, floating_strobes_are_idle) {
    struct wires wires = idle_bus("wait 1ms", INTEL);
    for (enum pin pin = PIN_CS; pin <= PIN_RD; pin++) {
        wires_float(&wires, 0, pin);
        wires_pin(&wires, NS(100), pin, true);
    }
    exchange(&wires, INTEL, &easy);
    cr_expect_str_eq(wires_decode(&wires), EXCHANGE);
}

static const struct findings *lock_pll_after(picos wait_ps) {
    struct wires wires = idle_bus("cmd E2 1D 02 04", INTEL);
    cycle(&wires, INTEL, &easy, false, false, 0xE0);
    const picos enabled_ps = wires.now_ps;
    cycle(&wires, INTEL, &easy, false, true, 0x01);
    wires.now_ps = enabled_ps + wait_ps;
    cycle(&wires, INTEL, &easy, false, true, 0x03);
    return wires_play(&wires);
}

Test(parallel_pins, parameters_keep_their_exact_times) {
    expect_avoided(lock_pll_after(MICROSECONDS(100)), RULE_SSD1963_PLL_LOCK);
    expect_raised(lock_pll_after(MICROSECONDS(100) - NS(1)), RULE_SSD1963_PLL_LOCK,
                  SEVERITY_WARNING);
}

enum { BURST_WORDS = 6000 };

struct burst {
    picos sent_ps[BURST_WORDS];
    size_t heard, runs;
};

static void compare_run(void *context, const struct board_event *event) {
    struct burst *burst = context;
    if (event->kind != EVENT_WRITE || !event->write.data)
        return;
    burst->runs++;
    for (size_t i = 0; i < event->write.count; i++, burst->heard++) {
        const picos time_ps = event->time_ps + (picos)(i + 1) * event->write.cycle_ps;
        cr_assert_eq(event->write.words[i], burst->heard);
        cr_assert_leq(llabs(time_ps - burst->sent_ps[burst->heard]), MICROSECONDS(2));
    }
}

Test(parallel_pins, pixels_go_in_runs_and_stay_within_two_microseconds_of_their_time) {
    static struct burst burst;
    struct timing timing = easy;
    uint64_t seed = 1;
    struct wires wires = idle_bus("wait 1ms", INTEL);
    struct board_observer observer = {compare_run, &burst};
    board_attach(wires.rig->board, &observer);
    cycle(&wires, INTEL, &timing, false, false, 0x2C);
    for (size_t i = 0; i < BURST_WORDS; i++) {
        const bool interrupted = random_next(&seed) % 500 == 0;
        timing.pause =
            NS(100 + i / 1000 * 150 + random_next(&seed) % 42 + (interrupted ? 30000 : 0));
        burst.sent_ps[i] = MILLISECONDS(1) + wires.now_ps + timing.write_pulse;
        cycle(&wires, INTEL, &timing, false, true, i);
    }
    wires_play(&wires);
    board_detach(wires.rig->board, &observer);
    cr_expect_eq(burst.heard, BURST_WORDS);
    cr_expect_lt(burst.runs, BURST_WORDS / 20);
}

/* A burst with CS and D/C steady, in which any interval is now and then too short. */
static const char *play_rough_burst(uint64_t seed, bool one_by_one) {
    const enum scheme scheme = seed % 2 ? INTEL : MOTOROLA_E;
    const enum pin strobe = scheme == INTEL ? PIN_WR : PIN_E;
    struct wires wires = idle_bus(ON_PLL, scheme);
    wires.one_by_one = one_by_one;
    wires.resolution_ps = NS(seed % 3);
    wires_pin(&wires, NS(10), PIN_CS, false);
    wires_pin(&wires, NS(10), PIN_DC, true);
    for (int32_t i = 0; i < 3 * 3000; i++) {
        const uint64_t dice = random_next(&seed);
        wires.now_ps += dice % 100 == 0 ? NS((dice >> 8) % 16) : NS(dice % 997 ? 20 : 3000);
        if (i % 3 == 0)
            wires_set(&wires, wires.now_ps + (dice % 50 == 1 ? NS(38) : 0), LINES(16), dice);
        else
            wires_pin(&wires, wires.now_ps, strobe, (i % 3 == 1) == (scheme != INTEL));
    }
    const char *outcome = wires_decode(&wires);
    const struct findings *log = findings_of(wires.rig);
    cr_expect_geq(log->count, 3);
    for (const struct finding *each = log->items; each < log->items + log->count; each++) {
        outcome = text_of("%s%s %g %g\n", outcome, each->message, (double)each->count,
                          to_ns(each->time_ps));
    }
    return outcome;
}

Test(parallel_pins, the_fast_path_agrees_with_the_slow_one) {
    for (uint64_t seed = 0; seed < 12; seed++)
        cr_expect(strcmp(play_rough_burst(seed, false), play_rough_burst(seed, true)) == 0);
}
