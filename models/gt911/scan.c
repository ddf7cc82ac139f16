/* The scan: fingers into reports, the INT pin, and the drift into green mode. */
#include "models/gt911/state.h"

#include <stdlib.h>

/* Bits of GT_SWITCH_1 */
enum { MIRROR_Y = 0x80, MIRROR_X = 0x40, SWAP = 0x08, INT_MODE_BITS = 0x03 };
enum int_mode { INT_RISING, INT_FALLING, INT_LOW_LEVEL, INT_HIGH_LEVEL };

enum { NIBBLE = 0x0F, PERIOD_BASE_MS = 5, GESTURE_PULSE_HELD = 0x0F };

#define GREEN_PERIOD MILLISECONDS(40)
#define PULSE_MIN MICROSECONDS(200)
#define GESTURE_PULSE_STEP MICROSECONDS(250)

picos gt911_period(const struct gt911 *chip) {
    const uint8_t extra_ms = chip->mode == GT_GESTURE_MODE ? GT_ACTIVE(chip, GT_GESTURE_REFRESH)
                                                           : GT_ACTIVE(chip, GT_REFRESH) & NIBBLE;
    return MILLISECONDS(PERIOD_BASE_MS + extra_ms);
}

struct spot gt911_locate(const struct gt911 *chip, int32_t x, int32_t y) {
    const uint8_t switches = GT_ACTIVE(chip, GT_SWITCH_1);
    const struct orientation orientation = {switches & MIRROR_X, switches & MIRROR_Y,
                                            switches & SWAP};
    return spot_scale(spot_orient(touch_locate(chip->world, x, y), orientation),
                      gt911_get16(&GT_ACTIVE(chip, GT_X_MAX)),
                      gt911_get16(&GT_ACTIVE(chip, GT_Y_MAX)));
}

/* Brings a slow scan forward, since drivers allow a table one normal period to take effect. */
void gt911_hurry(struct gt911 *chip) {
    const picos now_ps = chip->world->now_ps;
    if (now_ps >= chip->start.scanning_ps)
        chip->next_scan_ps = MIN(chip->next_scan_ps, now_ps + gt911_period(chip));
}

static bool scanning(const struct gt911 *chip) {
    return !chip->world->following && gt911_running(chip) && chip->mode != GT_SLEEP;
}

static bool moved_enough(const struct gt911 *chip, const struct track *from,
                         const struct track *to) {
    const struct spot a = gt911_locate(chip, from->x, from->y),
                      b = gt911_locate(chip, to->x, to->y);
    return abs(a.x - b.x) >= GT_ACTIVE(chip, GT_X_THRESHOLD) ||
           abs(a.y - b.y) >= GT_ACTIVE(chip, GT_Y_THRESHOLD);
}

/* Whether the next scan has anything to report, and the tracks that it would report. */
static bool report_due(const struct gt911 *chip, struct tracks *next) {
    if (chip->paused || gt911_blank(chip) || GT_DATA(chip, GT_STATUS) & GT_READY)
        return false;
    *next = chip->tracks;
    if (chip->waking)
        return true;
    tracks_scan(next, &chip->world->contacts,
                CLAMP(GT_ACTIVE(chip, GT_TOUCH_NUMBER) & NIBBLE, 1, TRACK_LIMIT));
    for (size_t id = 0; id < TRACK_LIMIT; id++) {
        const enum track_state state = next->id[id].state;
        if (state == TRACK_HELD ? moved_enough(chip, &chip->tracks.id[id], &next->id[id])
                                : state != TRACK_FREE)
            return true;
    }
    return chip->reports_owed > 0;
}

static void post_report(struct gt911 *chip, const struct tracks *tracks) {
    const int32_t size = chip->settings.touch_size, count = tracks_down(tracks);
    uint8_t *record = &GT_DATA(chip, GT_RECORDS);
    for (size_t id = 0; id < TRACK_LIMIT; id++) {
        if (!track_is_down(&tracks->id[id]))
            continue;
        const struct spot spot = gt911_locate(chip, tracks->id[id].x, tracks->id[id].y);
        record[GT_RECORD_ID] = (uint8_t)id;
        gt911_put_point(&record[GT_RECORD_X], spot.x, spot.y);
        gt911_put16(&record[GT_RECORD_AREA], size);
        record += GT_RECORD_SIZE;
    }
    const uint8_t large_size = GT_ACTIVE(chip, GT_LARGE_TOUCH);
    const bool large = count > 0 && large_size > 0 && size >= large_size;
    GT_DATA(chip, GT_STATUS) = (uint8_t)(GT_READY | (large ? GT_LARGE : 0) | count);
    chip->handshake.posted_ps = chip->next_scan_ps + chip->settings.status_lag_ps;

    if (count == 0 && tracks_down(&chip->tracks) > 0) {
        chip->reports_owed = chip->settings.release_reports;
        chip->pulses_owed = chip->settings.idle_pulses;
    }
    chip->reports_owed = count > 0 ? 0 : chip->reports_owed - 1;
    chip->waking &= chip->reports_owed > 0;
    chip->tracks = *tracks;
}

static bool uncollected(const struct gt911 *chip) {
    return chip->mode == GT_GESTURE_MODE ? chip->gesture.data[0] != 0
                                         : GT_DATA(chip, GT_STATUS) & GT_READY;
}

static picos pulse_width(const struct gt911 *chip) {
    if (chip->mode == GT_GESTURE_MODE)
        return GESTURE_PULSE_STEP * ((GT_ACTIVE(chip, GT_REFRESH) >> 4) + 1);
    return chip->settings.short_pulse ? PULSE_MIN : gt911_period(chip) - PULSE_MIN;
}

static void drift_to_green(struct gt911 *chip) {
    const picos now_ps = chip->world->now_ps;
    if (chip->mode == GT_NORMAL) {
        const picos green_ps = chip->busy_ps + SECONDS(GT_ACTIVE(chip, GT_GREEN_DELAY) & NIBBLE);
        chip->next_scan_ps =
            next_beat(chip->next_scan_ps, gt911_period(chip), MIN(now_ps, green_ps - 1));
        if (chip->next_scan_ps > now_ps)
            return;
        chip->mode = GT_GREEN;
    }
    chip->next_scan_ps = next_beat(chip->next_scan_ps, GREEN_PERIOD, now_ps);
}

/*
 * One scan, and all after it that only repeat it. Until the host acts or a finger moves, a scan
 * that leaves something uncollected is followed by the same, and so is one that finds nothing.
 */
static void scan(struct gt911 *chip) {
    gt911_config_apply(chip);
    if (chip->feeding)
        chip->command = 0;
    struct tracks next;
    if (chip->mode == GT_GESTURE_MODE)
        gt911_gesture_post(chip);
    else if (report_due(chip, &next))
        post_report(chip, &next);

    const bool repeats = uncollected(chip);
    const bool idle_pulse = !repeats && gt911_awake(chip) && chip->pulses_owed > 0;
    if (gt911_awake(chip)) {
        if (!repeats && !idle_pulse && contacts_down(&chip->world->contacts) == 0) {
            drift_to_green(chip);
            return;
        }
        chip->mode = GT_NORMAL;
    }
    const picos period_ps = gt911_period(chip);
    chip->pulses_owed -= idle_pulse;
    chip->next_scan_ps = next_beat(chip->next_scan_ps, period_ps,
                                   idle_pulse ? chip->next_scan_ps : chip->world->now_ps);
    chip->busy_ps = chip->next_scan_ps - period_ps;
    if (repeats || idle_pulse)
        chip->pulse_end_ps = chip->busy_ps + pulse_width(chip);
}

void gt911_scan_until_now(struct gt911 *chip) {
    while (chip->next_scan_ps <= chip->world->now_ps && scanning(chip))
        scan(chip);
}

static bool int_is_level(const struct gt911 *chip) {
    if (chip->mode == GT_GESTURE_MODE)
        return GT_ACTIVE(chip, GT_REFRESH) >> 4 == GESTURE_PULSE_HELD;
    return (GT_ACTIVE(chip, GT_SWITCH_1) & INT_MODE_BITS) >= INT_LOW_LEVEL;
}

static bool int_active(const struct gt911 *chip) {
    return scanning(chip) &&
           (int_is_level(chip) ? uncollected(chip) : chip->world->now_ps < chip->pulse_end_ps);
}

bool gt911_interrupt(const void *context) {
    const struct gt911 *chip = context;
    const enum int_mode mode = GT_ACTIVE(chip, GT_SWITCH_1) & INT_MODE_BITS;
    const bool active_high =
        chip->mode == GT_GESTURE_MODE || mode == INT_RISING || mode == INT_HIGH_LEVEL;
    return int_active(chip) == active_high;
}

picos gt911_next_change(const void *context) {
    const struct gt911 *chip = context;
    if (!scanning(chip))
        return NEVER;
    /* A new table may change the polarity, and is always followed by a report. */
    const picos table_ps = chip->config.pending ? chip->next_scan_ps : NEVER;
    if (int_active(chip))
        return int_is_level(chip) ? table_ps : MIN(table_ps, chip->pulse_end_ps);

    struct tracks next;
    const bool news =
        chip->mode == GT_GESTURE_MODE
            ? chip->gesture.made != GESTURE_NONE
            : report_due(chip, &next) || (chip->pulses_owed > 0 && !int_is_level(chip));
    return news || uncollected(chip) ? chip->next_scan_ps : table_ps;
}
