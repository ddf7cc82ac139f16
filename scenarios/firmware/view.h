/* The application's layout and state, and how it looks. */
#ifndef VIEW_H
#define VIEW_H

#include "paint.h"

enum part {
    PART_NONE,
    PART_STATUS,
    PART_LIST,
    PART_PAPER,
    PART_SLIDER,
    PART_UNDO,
    PART_CLEAR,
    PART_COUNT
};

extern const struct rect parts[PART_COUNT];

enum { INK_COUNT = 12, ROW_HEIGHT = 32, LIST_PADDING = 6 };
enum { WIDTH_MIN = 2, WIDTH_MAX = 16, TRACK_LEFT = 198, TRACK_LENGTH = 98 };

struct ink {
    const char *name;
    uint16_t color;
};

extern const struct ink inks[INK_COUNT];

struct state {
    const char *chip;
    int32_t ink, width, scroll;
    uint32_t fingers;         /* a bit for each that is down */
    bool pressed[PART_COUNT]; /* by a finger that is still on it */
};

/* Each further finger takes the next ink. */
uint16_t finger_color(const struct state *state, int32_t finger);

int32_t scroll_limit(void);
void view_paint(const struct band *band, const struct state *state);

#endif
