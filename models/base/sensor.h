/* From fingers on the screen to what a touch sensor makes of them: its axes, units and IDs. */
#ifndef MODELS_BASE_SENSOR_H
#define MODELS_BASE_SENSOR_H

#include "models/base/contacts.h"

/* How one pair of axes lies on another. Mirroring comes before swapping. */
struct orientation {
    bool mirror_x, mirror_y, swap;
};

/* A position, with the number of steps along each of its axes. */
struct spot {
    int32_t x, y;
    int32_t width, height;
};

struct spot spot_orient(struct spot spot, struct orientation orientation);
struct spot spot_unorient(struct spot spot, struct orientation orientation);

/* Rounds down, as the chips do. */
struct spot spot_scale(struct spot spot, int32_t width, int32_t height);

/* Undoes a spot_scale to a finer grid exactly. A position out of range goes to the edge. */
struct spot spot_unscale(struct spot spot, int32_t width, int32_t height);

enum { TRACK_LIMIT = 5 };

enum track_state { TRACK_FREE, TRACK_PRESSED, TRACK_HELD, TRACK_LIFTED };

/* A finger that a capacitive controller follows from scan to scan. */
struct track {
    enum track_state state;
    int32_t finger;
    int32_t x, y; /* in screen pixels, at the last scan that saw it */
};

/* The index is the ID that the chip reports. All zero is no touch. */
struct tracks {
    struct track id[TRACK_LIMIT];
};

static inline bool track_is_down(const struct track *track) {
    return track->state == TRACK_PRESSED || track->state == TRACK_HELD;
}

/*
 * One scan, which follows at most `limit` fingers. A new finger takes the lowest free ID; one that
 * was lifted keeps its ID for this scan, so that the host can see it go.
 */
void tracks_scan(struct tracks *tracks, const struct contacts *contacts, int32_t limit);

int32_t tracks_down(const struct tracks *tracks);
int32_t contacts_down(const struct contacts *contacts);

#endif
