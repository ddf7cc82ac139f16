/*
 * The user's fingers, on their way to the board. A click can be shorter than a touch chip's scan,
 * and takes no simulated time at all while the clock stands, so each change waits its turn and
 * lasts long enough to be seen.
 */
#ifndef TOOLS_WINDOW_HAND_H
#define TOOLS_WINDOW_HAND_H

#include "sim/board/board.h"
#include "tools/window/paint.h"

#define HAND_PRESS MILLISECONDS(60) /* the least time from a press to its release */
#define HAND_REST MILLISECONDS(20)  /* at the first place and the last */

enum { HAND_QUEUE_LIMIT = 256, GESTURE_PIXELS = 40 };

/* `pointer` is any number that tells one finger from another. */
struct hand_change {
    int64_t pointer;
    enum touch_phase phase;
    struct point at;
};

/* All zero is a hand off the glass. */
struct hand {
    struct hand_change queue[HAND_QUEUE_LIMIT];
    size_t queued;
    struct hand_finger {
        bool down;
        int64_t pointer;
        struct point start, at;
        picos pressed_ps, moved_ps;
    } fingers[FINGER_LIMIT]; /* by the board's numbers */
    picos ready_ps;          /* for the next press */
    enum gesture gesture;    /* the last one raised in this touch */
};

void hand_add(struct hand *hand, struct hand_change change);

/*
 * Makes the changes that are due. With `give_way`, fingers are numbered from the highest down, so
 * that an input which presses its own finds them free.
 */
void hand_apply(struct hand *hand, struct board *board, bool give_way);

#endif
