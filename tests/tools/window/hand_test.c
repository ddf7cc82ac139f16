#include "tests/support/harness.h"
#include "tools/window/hand.h"

static struct hand hand;
static struct board *board;
static enum gesture gestures[8];
static size_t gesture_count;

static void hear(void *context, const struct board_event *event) {
    (void)context;
    if (event->kind == EVENT_GESTURE && gesture_count < COUNT_OF(gestures))
        gestures[gesture_count++] = event->gesture;
}

static void set_up(void) {
    static struct board_observer observer = {.hear = hear};
    struct rig *rig = new_rig(NULL);
    play_on(rig, "wait 1s");
    board = rig->board;
    board_attach(board, &observer);
}

TestSuite(window_hand, .init = set_up);

static void add(int64_t pointer, enum touch_phase phase, int32_t x, int32_t y) {
    hand_add(&hand, (struct hand_change){pointer, phase, {x, y}});
}

static const struct touch_event *drain(size_t *count) {
    for (; hand.queued > 0; board_wait_until(board, board_now(board) + MILLISECONDS(1)))
        hand_apply(&hand, board, false);
    return board_touches(board, count);
}

Test(window_hand, stretches_instant_clicks) {
    for (int32_t i = 0; i < 2; i++) {
        add(7, TOUCH_DOWN, 10, 20);
        add(7, TOUCH_UP, 10, 20);
    }
    size_t count = 0;
    const struct touch_event *touches = drain(&count);
    cr_assert_eq(count, 4);
    cr_assert(touches[0].id == 0 && touches[0].x == 10 && touches[0].y == 20);
    cr_assert_eq(touches[1].time_ps - touches[0].time_ps, HAND_PRESS);
    cr_assert_eq(touches[2].time_ps - touches[1].time_ps, HAND_LIFT);
    cr_assert_eq(gesture_count, 0);
}

Test(window_hand, keeps_both_ends_of_an_instant_swipe) {
    add(7, TOUCH_MOVE, 1, 1);
    add(7, TOUCH_DOWN, 400, 100);
    for (int32_t x = 399; x >= 100; x--)
        add(7, TOUCH_MOVE, x, 110);
    add(7, TOUCH_UP, 100, 110);
    size_t count = 0;
    const struct touch_event *touches = drain(&count);
    cr_assert_eq(count, 3);
    cr_assert(touches[0].x == 400 && touches[1].x == 100);
    cr_assert_eq(touches[1].time_ps - touches[0].time_ps, HAND_REST);
    cr_assert(gesture_count == 1 && gestures[0] == GESTURE_LEFT);
}

Test(window_hand, names_a_pinch_and_no_swipe_after_it) {
    size_t count = 0;
    add(1, TOUCH_DOWN, 230, 136);
    add(2, TOUCH_DOWN, 250, 136);
    add(1, TOUCH_MOVE, 130, 136);
    add(2, TOUCH_MOVE, 350, 136);
    add(2, TOUCH_UP, 350, 136);
    drain(&count);
    cr_assert(gesture_count == 1 && gestures[0] == GESTURE_ZOOM_IN);
}

Test(window_hand, gives_way_to_the_inputs_fingers) {
    add(1, TOUCH_DOWN, 5, 5);
    hand_apply(&hand, board, true);
    cr_assert(board_contacts(board)->finger[FINGER_LIMIT - 1].down);
    cr_assert_not(board_contacts(board)->finger[0].down);
}

Test(window_hand, leaves_no_finger_down_after_a_flood) {
    for (int32_t i = 0; i < 10 * HAND_QUEUE_LIMIT; i++)
        add(i / 3 % 4, (enum touch_phase)(i % 3), i % 400, 5);
    for (int64_t pointer = 0; pointer < 4; pointer++)
        add(pointer, TOUCH_UP, 0, 0);
    size_t count = 0;
    drain(&count);
    cr_assert_gt(count, 0);
    for (size_t id = 0; id < FINGER_LIMIT; id++)
        cr_assert_not(board_contacts(board)->finger[id].down);
}
