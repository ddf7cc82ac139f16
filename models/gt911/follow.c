/* Following a real chip: its answers become the registers, and its reports become touches. */
#include "models/gt911/state.h"

#include <string.h>

/* Which bytes of a record hold what. */
enum { ID_BYTE = 0x01, POSITION_BYTES = 0x1E };

void gt911_follow(void *context) {
    struct gt911 *chip = context;
    chip->start = (struct gt911_start){.at_ps = LONG_AGO, .synced = true, .driven_ps = NEVER};
    chip->address = 0;
    chip->pointer_state = GT_POINTER_UNSET;
    gt911_config_apply(chip);
    gt911_drop_report(chip);
    memset(chip->config.flags, GT_SHOWN_UNKNOWN | GT_ACTIVE_UNKNOWN, GT_TABLE_SIZE);
}

static void learn_status(struct gt911 *chip, uint8_t status) {
    if (!(status & GT_READY)) {
        gt911_drop_report(chip);
        return;
    }
    if (!(GT_DATA(chip, GT_STATUS) & GT_READY))
        chip->handshake.posted_ps = chip->world->now_ps;
    GT_DATA(chip, GT_STATUS) = status;
    chip->fresh = 0;
    if ((status & GT_COUNT_BITS) == 0)
        touch_report(chip->world, (struct contacts){0}, true);
}

/* Some firmware leaves the resolution at zero. */
static void learn_resolution(struct gt911 *chip, uint16_t last_address) {
    const uint8_t *bytes = &GT_DATA(chip, last_address - 1);
    if (chip->message_bytes > 0 && gt911_get16(bytes) != 0)
        memcpy(&GT_ACTIVE(chip, GT_X_MAX + last_address - 1 - GT_RESOLUTION), bytes, 2);
}

void gt911_learn(struct gt911 *chip, uint16_t address, uint8_t value) {
    if (address >= GT_CONFIG && address < GT_FRESH)
        gt911_config_learn(chip, address, value);
    if (address == GT_PRODUCT_ID)
        chip->mode = value == 'G' ? GT_GESTURE_MODE : GT_NORMAL;
    if (address < GT_PRODUCT_ID || address >= GT_RECORDS_END || chip->mode == GT_GESTURE_MODE)
        return;
    if (address == GT_STATUS) {
        learn_status(chip, value);
        return;
    }
    GT_DATA(chip, address) = value;
    if (address >= GT_RECORDS)
        chip->fresh |= (uint64_t)1 << (address - GT_RECORDS);
    else if (address == GT_RESOLUTION + 1 || address == GT_RESOLUTION + 3)
        learn_resolution(chip, address);
}

/*
 * The table's mirror and swap are not undone: on a real panel they are what lines the chip up with
 * the screen.
 */
void gt911_decode(struct gt911 *chip) {
    const struct touch_world *world = chip->world;
    const int32_t count = chip->handshake.status & GT_COUNT_BITS;
    if (!(chip->handshake.status & GT_READY) || count == 0)
        return;
    struct contacts contacts = {0};
    int32_t read = 0;
    for (int32_t index = 0; index < MIN(count, TRACK_LIMIT); index++) {
        const uint64_t fresh = chip->fresh >> index * GT_RECORD_SIZE;
        const uint8_t *record = &GT_DATA(chip, GT_RECORDS + index * GT_RECORD_SIZE);
        const int32_t id = fresh & ID_BYTE ? record[GT_RECORD_ID] : index;
        if ((fresh & POSITION_BYTES) != POSITION_BYTES || id >= FINGER_LIMIT)
            continue;
        const struct spot spot = {
            gt911_get16(&record[GT_RECORD_X]), gt911_get16(&record[GT_RECORD_Y]),
            gt911_get16(&GT_ACTIVE(chip, GT_X_MAX)), gt911_get16(&GT_ACTIVE(chip, GT_Y_MAX))};
        touch_check_range(world, RULE_GT911_RESOLUTION, gt911_chip.name, spot);
        contacts.finger[id] = touch_on_screen(world, spot);
        read++;
    }
    touch_report(world, contacts, read == MIN(count, TRACK_LIMIT));
}
