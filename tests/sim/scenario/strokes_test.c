#include "tests/sim/scenario/helpers.h"

struct log {
    const struct touch_event *events;
    size_t count;
};

static struct log touches_after(const char *steps) {
    struct log log = {0};
    log.events =
        board_touches(play_json(text_of("{'steps': [%s]}", steps), false)->board, &log.count);
    return log;
}

static void expect_event(struct touch_event event, int32_t time_ms, enum touch_phase phase,
                         int32_t id, int32_t x, int32_t y) {
    cr_expect(event.time_ps == MILLISECONDS(time_ms) && event.phase == phase && event.id == id &&
                  event.x == x && event.y == y,
              "finger %d is %s at %d, %d at %s", event.id, touch_phase_names[event.phase], event.x,
              event.y, show_time(event.time_ps).text);
}

Test(scenario_strokes, two_taps_are_held_and_kept_apart) {
    const struct log log =
        touches_after("{'tap': {'x': 5, 'y': 6}}, {'tap': {'x': 7, 'y': 8, 'hold': '10ms'}}");
    cr_assert_eq(log.count, 4);
    expect_event(log.events[0], 0, TOUCH_DOWN, 0, 5, 6);
    expect_event(log.events[1], 60, TOUCH_UP, 0, 5, 6);
    expect_event(log.events[2], 110, TOUCH_DOWN, 0, 7, 8);
    expect_event(log.events[3], 120, TOUCH_UP, 0, 7, 8);
}

Test(scenario_strokes, a_tap_takes_a_finger_that_is_free) {
    const struct log log = touches_after("{'press': {'x': 1, 'y': 1}}, {'tap': {'x': 5, 'y': 6}}");
    cr_assert_eq(log.count, 3);
    expect_event(log.events[2], 60, TOUCH_UP, 1, 5, 6);
}

Test(scenario_strokes, a_swipe_moves_evenly_and_ends_on_its_target) {
    const struct log log = touches_after(
        "{'swipe': {'from': [400, 10], 'to': [0, 210], 'over': '200ms', 'hold': '5ms'}}");
    cr_assert_eq(log.count, 202);
    for (int32_t ms = 1; ms <= 200; ms++)
        expect_event(log.events[ms], ms, TOUCH_MOVE, 0, 400 - 2 * ms, 10 + ms);
    expect_event(log.events[201], 205, TOUCH_UP, 0, 0, 210);
}

Test(scenario_strokes, a_slow_move_goes_a_pixel_at_a_time) {
    const struct log log =
        touches_after("{'press': {'x': 10, 'y': 20}}, {'move': {'x': 14, 'over': '1000s'}}");
    cr_assert_eq(log.count, 5);
    expect_event(log.events[1], 250000, TOUCH_MOVE, 0, 11, 20);
    expect_event(log.events[4], 1000000, TOUCH_MOVE, 0, 14, 20);
}

Test(scenario_strokes, a_move_without_a_time_jumps) {
    const struct log log = touches_after("{'press': {'x': 10, 'y': 20}}, {'move': {'y': 99}}");
    cr_assert_eq(log.count, 2);
    expect_event(log.events[1], 0, TOUCH_MOVE, 0, 10, 99);
}

Test(scenario_strokes, a_pinch_spreads_two_fingers_about_the_middle_of_the_screen) {
    const struct log log = touches_after("{'pinch': {'from': 40, 'to': 161}}");
    expect_event(log.events[0], 0, TOUCH_DOWN, 0, 220, 136);
    expect_event(log.events[1], 0, TOUCH_DOWN, 1, 260, 136);
    expect_event(log.events[log.count - 2], 300, TOUCH_UP, 0, 160, 136);
    expect_event(log.events[log.count - 1], 300, TOUCH_UP, 1, 321, 136);
}

/* The codes are those of FocalTech's application note, section 2.1.2. */
Test(scenario_strokes, swipes_and_pinches_raise_the_gesture_code) {
    static const struct {
        const char *step, *code;
    } gestures[] = {
        {"{'swipe': {'from': [200, 200], 'to': [150, 100]}}", "10"},
        {"{'swipe': {'from': [200, 200], 'to': [100, 150]}}", "14"},
        {"{'swipe': {'from': [200, 100], 'to': [200, 200]}}", "18"},
        {"{'swipe': {'from': [200, 200], 'to': [300, 200]}}", "1C"},
        {"{'pinch': {'from': 40, 'to': 160}}", "48"},
        {"{'pinch': {'from': 160, 'to': 40}}", "49"},
        {"{'tap': {'x': 1, 'y': 1}}", "00"},
    };
    for (size_t i = 0; i < COUNT_OF(gestures); i++)
        expect_passed(play_steps(text_of("%s, {'wait': '30ms'}, {'do': 'i2c 38 w 01 r 1 = %s'}",
                                         gestures[i].step, gestures[i].code)));
}

static picos halt_after_a_second(void *context, struct board *board) {
    (void)context;
    board_halt(board, board_now(board) >= SECONDS(1));
    return SECONDS(1);
}

Test(scenario_strokes, halting_the_board_ends_the_scenario_without_a_verdict_on_the_rest) {
    struct rig *rig = scratch_rig();
    board_set_ticker(rig->board, halt_after_a_second, NULL);
    struct error error;
    cr_assert(
        try_scenario(rig,
                     "{'steps': [{'swipe': {'from': [0, 0], 'to': [9, 9], 'over': '9s'}},"
                     "{'expect': {'screen': 'a.png'}}, {'expect': {'finding': 'panel.pclk'}}]}",
                     true, &error));
    cr_expect_eq(board_now(rig->board), SECONDS(1));
    cr_expect_not(exists("a.png"));
    expect_passed(rig);
}
