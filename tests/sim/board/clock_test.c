#include "tests/support/harness.h"

#include <string.h>

struct metronome {
    picos period_ps;
    uint32_t ticks, halt_at;
};

static picos count_tick(void *context, struct board *board) {
    struct metronome *metronome = context;
    board_halt(board, ++metronome->ticks == metronome->halt_at);
    return board_now(board) + metronome->period_ps;
}

Test(board_clock, cycles_take_their_time) {
    struct rig *rig = new_rig(NULL);
    play_on(rig, "cmd 2A 00 00\nread 2");
    cr_assert_eq(board_now(rig->board), NANOSECONDS(3 * 300 + 2 * 1250));
    play_on(rig, "at 1ms\ncycle 2us\ncmd 2C\nfill 10 00 00\nread 1\nat 1ms");
    cr_assert_eq(board_now(rig->board), MICROSECONDS(1000 + 22 * 2));
    cr_assert_eq(board_counts(rig->board).writes, 24);
    cr_assert_eq(board_counts(rig->board).reads, 3);
}

Test(board_clock, a_ticker_can_halt_a_wait) {
    struct rig *rig = play("wait 0");
    struct metronome metronome = {MILLISECONDS(1), .halt_at = 4};
    const picos start_ps = board_now(rig->board);
    board_set_ticker(rig->board, count_tick, &metronome);
    board_wait_until(rig->board, SECONDS(1));
    cr_assert_eq(board_now(rig->board) - start_ps, MILLISECONDS(3));
}

Test(board_clock, ticks_do_not_change_a_run) {
    static const char trace[] =
        BRING_UP "cmd F0 00\ncycle 28ns\ncmd 2C\nfill 50000 11 22 33 44 55 66 77\n";
    struct rig *plain = play("%s", trace), *ticked = new_rig(NULL);
    struct metronome metronome = {NANOSECONDS(12345)};
    board_set_ticker(ticked->board, count_tick, &metronome);
    play_on(ticked, "%s", trace);
    board_finish(ticked->board);

    const struct image *screen = board_screen(plain->board);
    cr_assert_gt(metronome.ticks, 1000);
    cr_assert_eq(board_now(ticked->board), board_now(plain->board));
    cr_assert_eq(
        memcmp(board_screen(ticked->board)->pixels, screen->pixels, image_area(screen) * 4), 0);
    cr_assert_eq(findings_worst(findings_of(ticked), RULE_BUS_CYCLE_TIME)->count,
                 findings_worst(findings_of(plain), RULE_BUS_CYCLE_TIME)->count);
}

static void count_rises(void *context, const struct board_event *event) {
    *(uint32_t *)context += event->kind == EVENT_OUTPUT && event->pin.level == LEVEL_HIGH;
}

Test(board_clock, an_observer_hears_each_edge_of_a_watched_pin) {
    uint32_t rises = 0;
    struct board_observer observer = {count_rises, &rises, PIN_BIT(PIN_TE)};
    struct rig *rig = new_rig(NULL);
    play_on(rig, BRING_UP "cmd 35 00\nuntil TE 1 20ms\nuntil TE 0 20ms");
    board_attach(rig->board, &observer);
    play_on(rig, "wait 168ms"); /* ten frames of 525 x 288 clocks at 9 MHz */
    board_detach(rig->board, &observer);
    cr_assert_eq(rises, 10);
}

Test(board_clock, a_halt_cuts_only_an_endless_transfer) {
    enum { KEPT = 1 << 16, UNTOUCHED = 0xA5 };
    static uint8_t bytes[KEPT + 1];
    struct rig *rig = new_rig(NULL);
    play_on(rig, "wait 400ms");
    board_halt(rig->board, true);
    bytes[KEPT - 1] = bytes[KEPT] = UNTOUCHED;
    board_i2c_transfer(rig->board, 0x38, &(struct i2c_message){true, bytes, sizeof bytes}, 1,
                       false);
    cr_expect(bytes[KEPT - 1] != UNTOUCHED && bytes[KEPT] == UNTOUCHED);
    bytes[KEPT - 1] = UNTOUCHED;
    board_spi_transfer(rig->board, bytes, bytes, sizeof bytes);
    cr_expect(bytes[KEPT - 1] != UNTOUCHED && bytes[KEPT] == UNTOUCHED);
}
