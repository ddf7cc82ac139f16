/* The scan: fingers into frames, the INT pin, and the drift into monitor mode. */
#include "models/ft5446/state.h"

#include <string.h>

enum { UNUSED = 0xFF };

/* The application note allows 30 ms or more. */
enum { MONITOR_PERIOD_MIN_MS = 30 };

void ft5446_clear_frame(struct ft5446 *chip) {
    const enum ft5446_start_up start_up = chip->settings.start_up;
    uint64_t seed = 0;
    chip->registers[FT_GESTURE] = 0;
    chip->registers[FT_COUNT] = start_up == FT5446_START_FF ? UNUSED : 0;
    for (size_t at = FT_SLOTS; at < FT_FRAME_END; at++) {
        chip->registers[at] = start_up == FT5446_START_JUNK    ? (uint8_t)random_next(&seed)
                              : start_up == FT5446_START_ZEROS ? 0
                                                               : UNUSED;
    }
    chip->tracks = (struct tracks){0};
    chip->gesture = 0;
}

struct ft5446_slot ft5446_unpack_slot(const uint8_t *frame, size_t index) {
    const uint8_t *slot = &frame[FT_SLOTS + index * FT_SLOT_SIZE];
    return (struct ft5446_slot){.event = slot[0] >> 6,
                                .id = slot[2] >> 4,
                                .x = (slot[0] & 0x0F) << 8 | slot[1],
                                .y = (slot[2] & 0x0F) << 8 | slot[3]};
}

static void pack_slot(const struct ft5446 *chip, int32_t id, uint8_t *slot) {
    static const int32_t events[] = {[TRACK_PRESSED] = FT_EVENT_DOWN,
                                     [TRACK_HELD] = FT_EVENT_CONTACT,
                                     [TRACK_LIFTED] = FT_EVENT_UP};
    const struct track *track = &chip->tracks.id[id];
    struct spot spot =
        spot_scale(touch_locate(chip->world, track->x, track->y), chip->range[0], chip->range[1]);
    if (track->state == TRACK_LIFTED && chip->settings.spoil_lift)
        spot.x = spot.y = 0;
    const uint8_t bytes[FT_SLOT_SIZE] = {(uint8_t)(events[track->state] << 6 | spot.x >> 8),
                                         (uint8_t)spot.x, (uint8_t)(id << 4 | spot.y >> 8),
                                         (uint8_t)spot.y};
    memcpy(slot, bytes, sizeof bytes);
}

/* Lifted fingers come last, which suits drivers that trust the count and those that walk slots. */
static void write_frame(struct ft5446 *chip) {
    uint8_t *slot = &chip->registers[FT_SLOTS];
    memset(slot, UNUSED, FT_FRAME_END - FT_SLOTS);
    for (int32_t id = 0; id < TRACK_LIMIT; id++) {
        if (track_is_down(&chip->tracks.id[id])) {
            pack_slot(chip, id, slot);
            slot += FT_SLOT_SIZE;
        }
    }
    for (int32_t id = 0; id < TRACK_LIMIT; id++) {
        if (chip->tracks.id[id].state == TRACK_LIFTED) {
            pack_slot(chip, id, slot);
            slot += FT_SLOT_SIZE;
        }
    }
    chip->registers[FT_COUNT] = (uint8_t)tracks_down(&chip->tracks);
    chip->registers[FT_GESTURE] = chip->gesture;
}

static bool scanning(const struct ft5446 *chip) {
    const struct touch_world *world = chip->world;
    return !world->following && world->supply.level == LEVEL_HIGH &&
           world->reset.level == LEVEL_HIGH && !ft5446_hibernating(chip) &&
           ft5446_mode(chip) == FT_OPERATING;
}

static bool frame_due(const struct ft5446 *chip) {
    return contacts_down(&chip->world->contacts) > 0 || tracks_down(&chip->tracks) > 0;
}

/* The host has ended a pause in scanning, or changed the pace. */
void ft5446_resume(struct ft5446 *chip) {
    if (chip->starting)
        return;
    const picos now_ps = chip->world->now_ps;
    chip->idle_since_ps = now_ps;
    if (chip->next_scan_ps <= now_ps || chip->next_scan_ps > now_ps + chip->period_ps)
        chip->next_scan_ps = now_ps + chip->period_ps;
}

static void signal_and_go_on(struct ft5446 *chip) {
    chip->idle_since_ps = chip->next_scan_ps;
    chip->pulse_end_ps = chip->next_scan_ps + chip->settings.pulse_ps;
    chip->next_scan_ps += chip->period_ps;
}

static void scan_fingers(struct ft5446 *chip) {
    const struct tracks before = chip->tracks;
    tracks_scan(&chip->tracks, &chip->world->contacts, TRACK_LIMIT);
    write_frame(chip);
    chip->registers[FT_POWER_MODE] = FT_ACTIVE;

    /* Once two frames are alike, so are all the rest: go to the last of them. */
    if (memcmp(&before, &chip->tracks, sizeof before) == 0) {
        chip->next_scan_ps =
            next_beat(chip->next_scan_ps, chip->period_ps, chip->world->now_ps) - chip->period_ps;
    }
    signal_and_go_on(chip);
    if (chip->registers[FT_INT_MODE] == FT_INT_POLLING)
        chip->pulse_end_ps = LONG_AGO;
}

static void scan_nothing(struct ft5446 *chip) {
    const picos now_ps = chip->world->now_ps;
    uint8_t *registers = chip->registers;
    chip->tracks = (struct tracks){0};

    const picos monitor_ps = chip->idle_since_ps + SECONDS(registers[FT_MONITOR_DELAY]);
    if (registers[FT_POWER_MODE] != FT_MONITOR) {
        const bool dozes = registers[FT_AUTO_MONITOR] & 1;
        chip->next_scan_ps = next_beat(chip->next_scan_ps, chip->period_ps,
                                       dozes ? MIN(now_ps, monitor_ps - 1) : now_ps);
        if (chip->next_scan_ps > now_ps)
            return;
        registers[FT_POWER_MODE] = FT_MONITOR;
    }
    const picos period_ps = MILLISECONDS(MAX(registers[FT_MONITOR_PERIOD], MONITOR_PERIOD_MIN_MS));
    chip->next_scan_ps = next_beat(chip->next_scan_ps, period_ps, now_ps);
}

void ft5446_scan_until_now(struct ft5446 *chip) {
    while (chip->next_scan_ps <= chip->world->now_ps && scanning(chip)) {
        if (chip->starting) {
            chip->starting = false;
            signal_and_go_on(chip);
        } else if (frame_due(chip)) {
            scan_fingers(chip);
        } else {
            scan_nothing(chip);
        }
    }
}

static bool holds_int_low(const struct ft5446 *chip) {
    return chip->registers[FT_INT_MODE] == FT_INT_POLLING && tracks_down(&chip->tracks) > 0;
}

bool ft5446_interrupt(const void *context) {
    const struct ft5446 *chip = context;
    return !scanning(chip) || !(holds_int_low(chip) || chip->world->now_ps < chip->pulse_end_ps);
}

picos ft5446_next_change(const void *context) {
    const struct ft5446 *chip = context;
    /* Only the end of a calibration starts the scan again without the host. */
    if (!scanning(chip))
        return chip->factory_done_ps;
    if (holds_int_low(chip)) {
        struct tracks next = chip->tracks;
        tracks_scan(&next, &chip->world->contacts, TRACK_LIMIT);
        return tracks_down(&next) == 0 ? chip->next_scan_ps : NEVER;
    }
    if (chip->world->now_ps < chip->pulse_end_ps)
        return chip->pulse_end_ps;
    return chip->starting || frame_due(chip) ? chip->next_scan_ps : NEVER;
}
