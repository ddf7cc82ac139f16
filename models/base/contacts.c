#include "models/base/contacts.h"

#include <stdlib.h>

const char *const gesture_names[GESTURE_COUNT] = {
    "none", "up", "down", "left", "right", "zoom-in", "zoom-out", "double-tap",
};

const char *const touch_phase_names[TOUCH_UP + 1] = {"down", "move", "up"};

enum gesture gesture_of_swipe(int32_t right, int32_t down) {
    if (abs(down) > abs(right))
        return down > 0 ? GESTURE_DOWN : GESTURE_UP;
    if (right == 0)
        return GESTURE_NONE;
    return right > 0 ? GESTURE_RIGHT : GESTURE_LEFT;
}
