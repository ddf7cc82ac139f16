#include "tests/sim/library/fixture.h"

struct log {
    size_t count;
    int64_t time_ns[64];
    int level[64];
    uint64_t linger_us; /* in each call of the handler */
    int32_t depth;
};

static void note_edge(struct tftsim *sim, int pin, int level, void *context) {
    (void)pin;
    struct log *log = context;
    cr_assert_eq(++log->depth, 1);
    cr_assert_lt(log->count, COUNT_OF(log->level));
    log->time_ns[log->count] = tftsim_now_ns(sim);
    log->level[log->count++] = level;
    tftsim_delay_us(sim, log->linger_us);
    log->depth--;
}

/* Just after TE has fallen, which is at the first active line. */
static struct tftsim *open_with_te(void) {
    struct tftsim *sim = open_running(NULL);
    SEND(sim, 0x35, "\x00");
    while (tftsim_get_pin(sim, TFTSIM_TE) == 0)
        continue;
    while (tftsim_get_pin(sim, TFTSIM_TE) == 1)
        continue;
    return sim;
}

Test(library_clock, loops_that_poll_end) {
    struct tftsim *sim = open_with_te();
    const int64_t start_ns = tftsim_now_ns(sim);
    while (tftsim_get_pin(sim, TFTSIM_TE) == 0)
        continue;
    const int64_t active_ns = tftsim_now_ns(sim) - start_ns;
    cr_expect_float_eq((double)active_ns, HEIGHT * LINE_NS, 250);

    while (tftsim_now_ns(sim) < start_ns + 20000000)
        continue;

    int32_t line = 0;
    while (line != 200) {
        tftsim_command(sim, 0x45);
        line = tftsim_read(sim) << 8;
        line |= tftsim_read(sim);
    }

    tftsim_touch(sim, 0, 1, 1);
    uint8_t fingers = 0;
    while (fingers == 0)
        cr_assert_eq(tftsim_i2c(sim, 0x38, &(uint8_t){0x02}, 1, &fingers, 1), TFTSIM_OK);
    tftsim_close(sim);
}

Test(library_clock, an_idle_day_is_exact) {
    struct tftsim *sim = open_module(NULL, NULL);
    tftsim_delay_ms(sim, 86400000);
    tftsim_delay_us(sim, 2);
    tftsim_delay_ns(sim, 3);
    cr_expect_eq(tftsim_now_ns(sim), 86400000002003);
    tftsim_close(sim);
}

Test(library_clock, past_the_time_limit_every_call_fails) {
    struct tftsim *sim = open_module(NULL, NULL);
    const uint64_t twenty_days_ms = 20 * 86400000ULL;
    cr_expect_eq(tftsim_delay_ms(sim, twenty_days_ms), TFTSIM_OK);
    cr_expect_eq(tftsim_delay_ms(sim, twenty_days_ms), TFTSIM_FAILED);
    cr_expect_eq(tftsim_data(sim, 0), TFTSIM_FAILED);
    expect_contains(tftsim_error(), "days");
    cr_expect_eq(tftsim_close(sim), TFTSIM_FAILED);
}

static void expect_three_frames(const struct log *log, int64_t start_ns, double tolerance_ns) {
    cr_assert_eq(log->count, 6);
    for (size_t i = 0; i < log->count; i++) {
        const size_t frames = (i + 1) / 2;
        const double due_ns = (double)frames * FRAME_NS + (i % 2 ? 0 : HEIGHT * LINE_NS);
        cr_expect_eq(log->level[i], i % 2 == 0);
        cr_expect_float_eq((double)(log->time_ns[i] - start_ns), due_ns, tolerance_ns, "edge %zu",
                           i);
    }
}

Test(library_interrupts, come_at_their_time_within_a_delay) {
    struct tftsim *sim = open_with_te();
    struct log log = {0};
    const int64_t start_ns = tftsim_now_ns(sim);
    tftsim_on_edge(sim, TFTSIM_TE, TFTSIM_BOTH_EDGES, note_edge, &log);
    tftsim_delay_ms(sim, 55);
    expect_three_frames(&log, start_ns, 250);
    cr_expect_eq(tftsim_now_ns(sim) - start_ns, 55000000);
    tftsim_close(sim);
}

Test(library_interrupts, come_within_a_cycle_during_writes) {
    struct tftsim *sim = open_with_te();
    struct log log = {0};
    const int64_t start_ns = tftsim_now_ns(sim);
    tftsim_on_edge(sim, TFTSIM_TE, TFTSIM_BOTH_EDGES, note_edge, &log);
    static const uint16_t pixels[60000];
    tftsim_command(sim, 0x2C);
    for (size_t i = 0; i < COUNT_OF(pixels); i++)
        tftsim_data(sim, 0);
    tftsim_burst16(sim, pixels, COUNT_OF(pixels));
    tftsim_fill(sim, 0, COUNT_OF(pixels));
    expect_three_frames(&log, start_ns, 250 + 300);
    tftsim_close(sim);
}

Test(library_interrupts, a_register_write_raises_one_at_once) {
    struct tftsim *sim = open_running(NULL);
    struct log log = {0};
    SEND(sim, 0xBA, "\x00");
    SEND(sim, 0xB8, "\x0F\x01");
    tftsim_on_edge(sim, TFTSIM_GPIO1, TFTSIM_RISING, note_edge, &log);
    tftsim_command(sim, 0xBA);
    cr_expect_eq(log.count, 0);
    tftsim_data(sim, 0x02);
    cr_expect_eq(log.count, 1);
    SEND(sim, 0xBA, "\x00");
    cr_expect_eq(log.count, 1);
    cr_expect_eq(tftsim_get_pin(sim, TFTSIM_GPIO1), 0);
    tftsim_close(sim);
}

Test(library_interrupts, a_pulse_within_a_transfer_is_not_lost) {
    struct tftsim *sim = open_with_te();
    struct log log = {0};
    tftsim_delay_ms(sim, 15);
    tftsim_on_edge(sim, TFTSIM_TE, TFTSIM_BOTH_EDGES, note_edge, &log);
    uint8_t registers[120]; /* 2.7 ms, and TE is high from 15.9 to 16.8 */
    tftsim_i2c(sim, 0x38, &(uint8_t){0}, 1, registers, sizeof registers);
    cr_assert_eq(log.count, 2);
    cr_expect(log.level[0] == 1 && log.level[1] == 0);
    tftsim_close(sim);
}

Test(library_interrupts, stay_pending_while_masked_or_handled) {
    struct tftsim *sim = open_with_te();
    struct log log = {.linger_us = 2000};
    tftsim_on_edge(sim, TFTSIM_TE, TFTSIM_BOTH_EDGES, note_edge, &log);
    tftsim_delay_ms(sim, 16);
    cr_assert_eq(log.count, 2);
    cr_expect_eq(log.time_ns[1] - log.time_ns[0], 2000000);

    tftsim_on_edge(sim, TFTSIM_TE, TFTSIM_RISING, note_edge, &log);
    tftsim_mask_interrupts(sim, true);
    cr_expect_eq(tftsim_wait_for_interrupt(sim, 20000), 1);
    tftsim_delay_ms(sim, 40);
    cr_expect_eq(log.count, 2);
    tftsim_mask_interrupts(sim, false);
    cr_expect_eq(log.count, 3);

    tftsim_on_edge(sim, TFTSIM_TE, 0, NULL, NULL);
    cr_expect_eq(tftsim_wait_for_interrupt(sim, 40000), 0);
    cr_expect_eq(log.count, 3);
    tftsim_close(sim);
}

Test(library_interrupts, a_finger_ends_a_sleep) {
    struct tftsim *sim = open_running("rvt43-ft5446");
    struct log log = {0};
    tftsim_on_edge(sim, TFTSIM_TP_INT, TFTSIM_FALLING, note_edge, &log);
    const int64_t start_ns = tftsim_now_ns(sim);
    cr_expect_eq(tftsim_wait_for_interrupt(sim, 100000), 0);
    cr_expect_eq(tftsim_now_ns(sim) - start_ns, 100000000);
    tftsim_touch(sim, 0, 10, 10);
    cr_expect_eq(tftsim_wait_for_interrupt(sim, UINT64_MAX), 1);
    cr_expect_eq(log.count, 1);
    cr_expect_eq(tftsim_get_pin(sim, TFTSIM_TP_INT), 0);
    close_clean(sim);
}
