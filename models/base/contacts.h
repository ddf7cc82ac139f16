/* Fingers on the glass, in screen pixels. */
#ifndef MODELS_BASE_CONTACTS_H
#define MODELS_BASE_CONTACTS_H

#include "models/base/common.h"
#include "models/base/time.h"

/* More than any chip tracks, so that a test can press one finger too many. */
enum { FINGER_LIMIT = 10 };

struct contact {
    bool down;
    int32_t x, y;
};

struct contacts {
    struct contact finger[FINGER_LIMIT];
};

enum gesture {
    GESTURE_NONE,
    GESTURE_UP,
    GESTURE_DOWN,
    GESTURE_LEFT,
    GESTURE_RIGHT,
    GESTURE_ZOOM_IN,
    GESTURE_ZOOM_OUT,
    GESTURE_DOUBLE_TAP,
    GESTURE_COUNT,
};

/* The swipe that moves this far, or GESTURE_NONE for no movement. */
enum gesture gesture_of_swipe(int32_t right, int32_t down);

/* Off the glass between two touches: longer than a scan, or the chip would take them for one. */
#define HAND_LIFT MILLISECONDS(50)

enum touch_phase { TOUCH_DOWN, TOUCH_MOVE, TOUCH_UP };

struct touch_event {
    picos time_ps;
    enum touch_phase phase;
    int32_t id, x, y;
};

/* As traces and reports spell them. */
extern const char *const gesture_names[GESTURE_COUNT];
extern const char *const touch_phase_names[TOUCH_UP + 1];

#endif
