#include "models/base/sensor.h"

static struct spot mirrored(struct spot spot, struct orientation orientation) {
    if (orientation.mirror_x)
        spot.x = spot.width - 1 - spot.x;
    if (orientation.mirror_y)
        spot.y = spot.height - 1 - spot.y;
    return spot;
}

static struct spot swapped(struct spot spot, struct orientation orientation) {
    return orientation.swap ? (struct spot){spot.y, spot.x, spot.height, spot.width} : spot;
}

struct spot spot_orient(struct spot spot, struct orientation orientation) {
    return swapped(mirrored(spot, orientation), orientation);
}

struct spot spot_unorient(struct spot spot, struct orientation orientation) {
    return mirrored(swapped(spot, orientation), orientation);
}

struct spot spot_scale(struct spot spot, int32_t width, int32_t height) {
    return (struct spot){(int32_t)((int64_t)spot.x * width / spot.width),
                         (int32_t)((int64_t)spot.y * height / spot.height), width, height};
}

/* The last of `steps` positions that scales to `value` or less. */
static int32_t unscale(int32_t value, int32_t range, int32_t steps) {
    const int64_t last = (((int64_t)value + 1) * steps - 1) / MAX(range, 1);
    return (int32_t)CLAMP(last, 0, steps - 1);
}

struct spot spot_unscale(struct spot spot, int32_t width, int32_t height) {
    return (struct spot){unscale(spot.x, spot.width, width), unscale(spot.y, spot.height, height),
                         width, height};
}

void tracks_scan(struct tracks *tracks, const struct contacts *contacts, int32_t limit) {
    bool followed[FINGER_LIMIT] = {false};
    for (int32_t id = 0; id < TRACK_LIMIT; id++) {
        struct track *track = &tracks->id[id];
        const struct contact *contact = &contacts->finger[track->finger];
        if (!track_is_down(track)) {
            track->state = TRACK_FREE;
        } else if (contact->down && id < limit) {
            *track = (struct track){TRACK_HELD, track->finger, contact->x, contact->y};
            followed[track->finger] = true;
        } else {
            track->state = TRACK_LIFTED;
        }
    }

    int32_t id = 0;
    for (int32_t finger = 0; finger < FINGER_LIMIT; finger++) {
        const struct contact *contact = &contacts->finger[finger];
        while (id < limit && tracks->id[id].state != TRACK_FREE)
            id++;
        if (id < limit && contact->down && !followed[finger])
            tracks->id[id] = (struct track){TRACK_PRESSED, finger, contact->x, contact->y};
    }
}

int32_t tracks_down(const struct tracks *tracks) {
    int32_t count = 0;
    for (int32_t id = 0; id < TRACK_LIMIT; id++)
        count += track_is_down(&tracks->id[id]);
    return count;
}

int32_t contacts_down(const struct contacts *contacts) {
    int32_t count = 0;
    for (int32_t finger = 0; finger < FINGER_LIMIT; finger++)
        count += contacts->finger[finger].down;
    return count;
}
