/* The register map of factory mode (FT5x06 application note section 2.2). */
#include "models/ft5446/state.h"

#include <string.h>

enum {
    ROW = 0x01,
    START_SCAN = 0x02,
    ROW_COUNT = 0x03,
    COLUMN_COUNT = 0x04,
    WIDTH = 0x0C,
    HEIGHT = 0x0E,
    RAW_DATA = 0x10,
    POINTS = 0x4C,
};

enum { SCAN_TOGGLE = 0x80, CALIBRATE = 0x04 };
enum { COUNTS_PER_ELECTRODE = 64, FLAT_RAW_VALUE = 8000, NO_COLUMN = 0xFF };

/* Drivers allow a calibration 300 ms. */
#define CALIBRATION_TIME MILLISECONDS(250)
#define ROW_DELAY MICROSECONDS(100)

static void put_high_first(uint8_t *bytes, int32_t value) {
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

void ft5446_factory_reset(struct ft5446 *chip) {
    uint8_t *map = chip->factory;
    memset(map, 0, sizeof chip->factory);
    map[ROW_COUNT] = (uint8_t)(chip->part->range[0] / COUNTS_PER_ELECTRODE);
    map[COLUMN_COUNT] = (uint8_t)(chip->part->range[1] / COUNTS_PER_ELECTRODE);
    put_high_first(&map[WIDTH], chip->range[0]);
    put_high_first(&map[HEIGHT], chip->range[1]);
    memset(&map[RAW_DATA], NO_COLUMN, POINTS - RAW_DATA);
    for (size_t column = 0; column < map[COLUMN_COUNT]; column++)
        put_high_first(&map[RAW_DATA + 2 * column], FLAT_RAW_VALUE);
    map[POINTS] = TRACK_LIMIT;
    chip->factory_done_ps = NEVER;
    chip->row_chosen_ps = LONG_AGO;
}

void ft5446_factory_catch_up(struct ft5446 *chip) {
    if (chip->world->now_ps < chip->factory_done_ps)
        return;
    if (chip->factory[START_SCAN] == CALIBRATE) {
        chip->registers[FT_DEVICE_MODE] = FT_OPERATING;
        if (!chip->starting)
            chip->next_scan_ps = chip->idle_since_ps = chip->factory_done_ps;
    }
    chip->registers[FT_DEVICE_MODE] &= FT_MODE_BITS;
    chip->factory[START_SCAN] = 0;
    chip->factory_done_ps = NEVER;
}

void ft5446_factory_store(struct ft5446 *chip, uint8_t address, uint8_t value) {
    const picos now_ps = chip->world->now_ps;
    if (address == FT_DEVICE_MODE) {
        if (value & SCAN_TOGGLE) {
            chip->registers[FT_DEVICE_MODE] |= SCAN_TOGGLE;
            chip->factory_done_ps = now_ps + chip->period_ps;
        }
    } else if (address < RAW_DATA || address > POINTS) {
        chip->factory[address] = value;
    }
    if (address == START_SCAN)
        chip->factory_done_ps = now_ps + (value == CALIBRATE ? CALIBRATION_TIME : chip->period_ps);
    if (address == ROW)
        chip->row_chosen_ps = now_ps;
}

uint8_t ft5446_factory_fetch(const struct ft5446 *chip, uint8_t address) {
    const struct touch_world *world = chip->world;
    if (address == RAW_DATA && touch_too_soon(world, chip->row_chosen_ps, ROW_DELAY)) {
        struct finding *finding = touch_raise(world, RULE_FT5446_NOT_READY, SEVERITY_WARNING, ROW);
        touch_say_short(finding, "raw data is read from a row that has been chosen",
                        world->now_ps - chip->row_chosen_ps, ROW_DELAY);
        finding_cite(finding, "FT5x06 application note section 2.2");
        finding_fix(finding, "wait more than 100 us after writing register 01");
    }
    return address == FT_DEVICE_MODE ? chip->registers[FT_DEVICE_MODE] : chip->factory[address];
}
