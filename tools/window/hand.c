#include "tools/window/hand.h"

#include <stdlib.h>
#include <string.h>

enum { NO_FINGER = -1 };

/* The pointer's last change that is still waiting, or NULL. */
static struct hand_change *last_queued(struct hand *hand, int64_t pointer) {
    for (size_t i = hand->queued; i-- > 0;)
        if (hand->queue[i].pointer == pointer)
            return &hand->queue[i];
    return NULL;
}

static int32_t finger_of(const struct hand *hand, int64_t pointer) {
    for (int32_t id = 0; id < FINGER_LIMIT; id++)
        if (hand->fingers[id].down && hand->fingers[id].pointer == pointer)
            return id;
    return NO_FINGER;
}

void hand_add(struct hand *hand, struct hand_change change) {
    struct hand_change *last = last_queued(hand, change.pointer);
    const bool down = last ? last->phase != TOUCH_UP : finger_of(hand, change.pointer) != NO_FINGER;
    if (down == (change.phase == TOUCH_DOWN))
        return;
    /* Presses are refused early, which keeps room to finish the touches that have begun. */
    const size_t limit = change.phase == TOUCH_DOWN ? HAND_QUEUE_LIMIT / 4 : HAND_QUEUE_LIMIT;
    if (last && last->phase == TOUCH_MOVE && change.phase == TOUCH_MOVE)
        *last = change;
    else if (hand->queued < limit)
        hand->queue[hand->queued++] = change;
}

static picos due_ps(const struct hand *hand, const struct hand_change *change) {
    const int32_t id = finger_of(hand, change->pointer);
    if (id == NO_FINGER)
        return change->phase == TOUCH_DOWN ? hand->ready_ps : 0;
    const struct hand_finger *finger = &hand->fingers[id];
    return change->phase == TOUCH_MOVE
               ? finger->pressed_ps + HAND_REST
               : MAX(finger->pressed_ps + HAND_PRESS, finger->moved_ps + HAND_REST);
}

static void press(struct hand *hand, struct board *board, const struct hand_change *change,
                  bool give_way) {
    for (int32_t i = 0; i < FINGER_LIMIT; i++) {
        const int32_t id = give_way ? FINGER_LIMIT - 1 - i : i;
        if (hand->fingers[id].down || board_contacts(board)->finger[id].down)
            continue;
        hand->fingers[id] =
            (struct hand_finger){true, change->pointer, change->at, change->at, board_now(board)};
        hand->gesture = GESTURE_NONE;
        board_touch(board, id, change->at.x, change->at.y);
        return;
    }
}

static void move_or_lift(struct hand *hand, struct board *board, const struct hand_change *change) {
    const int32_t id = finger_of(hand, change->pointer);
    if (id == NO_FINGER)
        return;
    struct hand_finger *finger = &hand->fingers[id];
    if (!board_contacts(board)->finger[id].down) {
        finger->down = false; /* a statement has released it */
    } else if (change->phase == TOUCH_UP) {
        finger->down = false;
        hand->ready_ps = board_now(board) + HAND_LIFT;
        board_release(board, id);
        /* What is left of a pinch has not been swiping. */
        for (size_t other = 0; other < FINGER_LIMIT; other++)
            hand->fingers[other].start = hand->fingers[other].at;
    } else if (finger->at.x != change->at.x || finger->at.y != change->at.y) {
        finger->at = change->at;
        finger->moved_ps = board_now(board);
        board_touch(board, id, change->at.x, change->at.y);
    }
}

static double distance(struct point from, struct point to) {
    return hypot(to.x - from.x, to.y - from.y);
}

static enum gesture swipe_of(const struct hand_finger *finger) {
    const int32_t right = finger->at.x - finger->start.x, down = finger->at.y - finger->start.y;
    return MAX(abs(right), abs(down)) < GESTURE_PIXELS ? GESTURE_NONE
                                                       : gesture_of_swipe(right, down);
}

static enum gesture pinch_of(const struct hand_finger *first, const struct hand_finger *second) {
    const double growth = distance(first->at, second->at) - distance(first->start, second->start);
    if (fabs(growth) < GESTURE_PIXELS)
        return GESTURE_NONE;
    return growth > 0 ? GESTURE_ZOOM_IN : GESTURE_ZOOM_OUT;
}

static enum gesture gesture_of(const struct hand *hand) {
    const struct hand_finger *down[FINGER_LIMIT];
    size_t count = 0;
    for (size_t id = 0; id < FINGER_LIMIT; id++)
        if (hand->fingers[id].down)
            down[count++] = &hand->fingers[id];
    if (count == 1)
        return swipe_of(down[0]);
    return count == 2 ? pinch_of(down[0], down[1]) : GESTURE_NONE;
}

void hand_apply(struct hand *hand, struct board *board, bool give_way) {
    size_t done = 0;
    for (; done < hand->queued && due_ps(hand, &hand->queue[done]) <= board_now(board); done++) {
        if (hand->queue[done].phase == TOUCH_DOWN)
            press(hand, board, &hand->queue[done], give_way);
        else
            move_or_lift(hand, board, &hand->queue[done]);
    }
    hand->queued -= done;
    memmove(hand->queue, hand->queue + done, hand->queued * sizeof *hand->queue);

    const enum gesture gesture = gesture_of(hand);
    if (gesture != GESTURE_NONE && gesture != hand->gesture) {
        hand->gesture = gesture;
        board_gesture(board, gesture);
    }
}
