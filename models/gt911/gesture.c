/* Gesture mode: swipes and the double tap (programming guide sections 3.3 and 6.1). */
#include "models/gt911/state.h"

#include <stdlib.h>

static const struct {
    uint8_t code;
    uint16_t enable_address;
    uint8_t enable_bit;
} gestures[GESTURE_COUNT] = {
    [GESTURE_LEFT] = {0xBB, GT_GESTURES_1, 0x80},
    [GESTURE_UP] = {0xBA, GT_GESTURES_1, 0x40},
    [GESTURE_RIGHT] = {0xAA, GT_GESTURES_1, 0x20},
    [GESTURE_DOUBLE_TAP] = {0xCC, GT_GESTURES_2, 0x02},
    [GESTURE_DOWN] = {0xAB, GT_GESTURES_2, 0x01},
};

#define DOUBLE_TAP_STEP MILLISECONDS(100)
#define DOUBLE_TAP_DEFAULT MILLISECONDS(1500)

static void make(struct gt911 *chip, enum gesture gesture) {
    if (gestures[gesture].code &&
        GT_ACTIVE(chip, gestures[gesture].enable_address) & gestures[gesture].enable_bit)
        chip->gesture.made = gesture;
}

static void lift(struct gt911 *chip) {
    struct gt911_gesture *gesture = &chip->gesture;
    const int32_t steps = GT_ACTIVE(chip, GT_GESTURE_CONTROL) >> 4;
    const picos limit_ps = steps ? steps * DOUBLE_TAP_STEP : DOUBLE_TAP_DEFAULT;
    if (gesture->named == GESTURE_NONE && chip->world->now_ps - gesture->tapped_ps <= limit_ps)
        gesture->named = GESTURE_DOUBLE_TAP;
    gesture->tapped_ps = gesture->named == GESTURE_NONE ? gesture->pressed_ps : LONG_AGO;
    make(chip, gesture->named);
    gesture->named = GESTURE_NONE;
}

void gt911_gesture_fingers(struct gt911 *chip, const struct contacts *before) {
    struct gt911_gesture *gesture = &chip->gesture;
    const struct contact *first = chip->world->contacts.finger, *end = first + FINGER_LIMIT;
    while (first < end && !first->down)
        first++;
    if (first == end) {
        lift(chip);
        return;
    }
    gesture->to = *first;
    if (contacts_down(before) == 0) {
        gesture->from = *first;
        gesture->pressed_ps = chip->world->now_ps;
    }
}

void gt911_gesture_named(void *context, enum gesture gesture) {
    struct gt911 *chip = context;
    if (chip->mode != GT_GESTURE_MODE)
        return;
    if (contacts_down(&chip->world->contacts) > 0)
        chip->gesture.named = gesture;
    else
        make(chip, gesture);
}

/* The trace is the two ends of the movement, which are then its extreme points as well. */
void gt911_gesture_post(struct gt911 *chip) {
    struct gt911_gesture *gesture = &chip->gesture;
    const enum gesture made = gesture->made;
    gesture->made = GESTURE_NONE;
    if (made == GESTURE_NONE || gesture->data[0] != 0)
        return;
    const struct spot from = gt911_locate(chip, gesture->from.x, gesture->from.y);
    const struct spot to = gt911_locate(chip, gesture->to.x, gesture->to.y);
    const struct spot points[] = {
        from,
        to,
        {abs(to.x - from.x), abs(to.y - from.y)},
        {(from.x + to.x) / 2, (from.y + to.y) / 2},
        from.x <= to.x ? from : to,
        from.y <= to.y ? from : to,
        from.x <= to.x ? to : from,
        from.y <= to.y ? to : from,
    };
    gesture->data[0] = gestures[made].code;
    gesture->data[1] = sizeof gesture->trace / GT_POINT_SIZE;
    for (size_t index = 0; index < COUNT_OF(points); index++)
        gt911_put_point(&gesture->data[2 + index * GT_POINT_SIZE], points[index].x,
                        points[index].y);
    gt911_put_point(gesture->trace, from.x, from.y);
    gt911_put_point(&gesture->trace[GT_POINT_SIZE], to.x, to.y);
}
