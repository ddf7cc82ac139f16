#include "models/base/contacts.h"

const char *const gesture_names[GESTURE_COUNT] = {
    "none", "up", "down", "left", "right", "zoom-in", "zoom-out", "double-tap",
};

const char *const touch_phase_names[TOUCH_UP + 1] = {"down", "move", "up"};
