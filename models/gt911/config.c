/* The configuration table, and when an edit to it counts (programming guide section 3.2). */
#include "models/gt911/state.h"

#include <string.h>

#define AT(address) ((address)-GT_CONFIG)

enum { VERSION_RESTART = 0x00, VERSION_FIRST = 'A', VERSION_FIXED = 'Z' };
enum version_fault { VERSION_LOWER, VERSION_LOCKS };

/* The module's own table is unpublished. This is from other 480 x 272 panels. */
/* clang-format off */
static const uint8_t factory_table[GT_TABLE_SIZE] = {
    [AT(GT_VERSION)] = VERSION_FIRST,
    [AT(GT_TOUCH_NUMBER)] = TRACK_LIMIT,
    [AT(GT_SWITCH_1)] = 0x05,
    [AT(GT_SWITCH_2)] = 0x00, 0x01, 0x18,
    [AT(GT_LARGE_TOUCH)] = 0x28, 0x0F, 0x50, 0x3C,
    [AT(GT_GREEN_DELAY)] = 3,
    [AT(GT_REFRESH)] = 5,
};
/* clang-format on */

/* The parts that describe how the glass is wired to the chip. */
static const struct span {
    size_t first, size;
    const char *name;
} wiring[] = {
    {AT(GT_ELECTRODES), 3, "electrode counts"},
    {AT(GT_SENSE_MAP), 14, "sense channel map"},
    {AT(GT_DRIVE_MAP), 26, "drive channel map"},
};

static uint8_t checksum_of(const uint8_t *table) {
    uint8_t sum = 0;
    for (size_t at = 0; at < AT(GT_CHECKSUM); at++)
        sum = (uint8_t)(sum - table[at]);
    return sum;
}

static void show_resolution(struct gt911 *chip) {
    memcpy(&GT_DATA(chip, GT_RESOLUTION), &GT_ACTIVE(chip, GT_X_MAX), GT_POINT_SIZE);
}

void gt911_config_create(struct gt911 *chip, int32_t width, int32_t height) {
    uint8_t *table = chip->config.active;
    memcpy(table, factory_table, GT_TABLE_SIZE);
    gt911_put_point(&table[AT(GT_X_MAX)], width, height);
    table[AT(GT_CHECKSUM)] = checksum_of(table);
}

void gt911_config_reload(struct gt911 *chip) {
    struct gt911_config *config = &chip->config;
    memcpy(config->shown, config->active, GT_TABLE_SIZE);
    for (size_t at = 0; at < GT_TABLE_SIZE; at++)
        config->flags[at] =
            config->flags[at] & GT_ACTIVE_UNKNOWN ? GT_ACTIVE_UNKNOWN | GT_SHOWN_UNKNOWN : 0;
    config->pending = config->unannounced = false;
    config->fresh = 0;
    show_resolution(chip);
}

void gt911_config_learn(struct gt911 *chip, uint16_t address, uint8_t value) {
    struct gt911_config *config = &chip->config;
    config->shown[AT(address)] = value;
    if (!(config->flags[AT(address)] & GT_EDITED)) {
        config->active[AT(address)] = value;
        config->flags[AT(address)] = 0;
    }
}

/* The first address at which the host's edits would change the table, or 0. */
static uint16_t first_change(const struct gt911_config *config) {
    for (size_t at = 0; at < AT(GT_CHECKSUM); at++) {
        const bool unknown = config->flags[at] & GT_ACTIVE_UNKNOWN;
        if (config->flags[at] & GT_EDITED && (unknown || config->shown[at] != config->active[at]))
            return (uint16_t)(GT_CONFIG + at);
    }
    return 0;
}

static bool shown_is_known(const struct gt911_config *config) {
    for (size_t at = 0; at < GT_TABLE_SIZE; at++) {
        if (config->flags[at] & GT_SHOWN_UNKNOWN)
            return false;
    }
    return true;
}

static void fix_with_checksum(const struct gt911 *chip, struct finding *finding) {
    if (shown_is_known(&chip->config))
        finding_fix(finding, "\"i2c %02X w 80 FF %02X 01\" sends the right checksum and applies it",
                    chip->address, checksum_of(chip->config.shown));
}

/* A capture may show too little to add the table up, but the old checksum cannot fit an edit. */
static bool check_checksum_sent(const struct gt911 *chip) {
    const uint16_t address = first_change(&chip->config);
    if (!address || chip->config.flags[AT(GT_CHECKSUM)] & GT_EDITED)
        return true;
    finding_say(touch_raise(chip->world, RULE_GT911_CONFIG_CHECKSUM, SEVERITY_WARNING, 0),
                "register %04X is edited and applied with no new checksum, so a change is rejected",
                address);
    return false;
}

/* One Arduino library sends a wrong checksum with no edit at all, which loses nothing. */
static bool check_checksum(const struct gt911 *chip) {
    const struct gt911_config *config = &chip->config;
    const uint8_t sent = config->shown[AT(GT_CHECKSUM)], right = checksum_of(config->shown);
    if (!shown_is_known(config))
        return check_checksum_sent(chip);
    if (sent == right)
        return true;
    struct finding *finding =
        touch_raise(chip->world, RULE_GT911_CONFIG_CHECKSUM,
                    first_change(config) ? SEVERITY_WARNING : SEVERITY_NOTE, 0);
    finding_say(finding, "the configuration is rejected: its checksum is %02X, and should be %02X",
                sent, right);
    finding_measure(finding, sent, right, right, UNIT_NONE);
    fix_with_checksum(chip, finding);
    return false;
}

static bool check_version(const struct gt911 *chip) {
    const struct gt911_config *config = &chip->config;
    const uint8_t sent = config->shown[AT(GT_VERSION)], stored = config->active[AT(GT_VERSION)];
    if (sent == VERSION_RESTART || sent >= stored ||
        config->flags[AT(GT_VERSION)] & GT_ACTIVE_UNKNOWN)
        return true;
    struct finding *finding =
        touch_raise(chip->world, RULE_GT911_CONFIG_VERSION, SEVERITY_WARNING, VERSION_LOWER);
    finding_say(finding, "the configuration is rejected: its version %02X is below the stored %02X",
                sent, stored);
    finding_measure(finding, sent, stored, NOT_GIVEN, UNIT_NONE);
    finding_fix(finding, "put %02X in register 8047, or 00 to start again from 41", stored);
    return false;
}

static void check_lock(const struct gt911 *chip) {
    const struct gt911_config *config = &chip->config;
    const uint8_t sent = config->shown[AT(GT_VERSION)];
    if (sent < VERSION_FIXED || sent == config->active[AT(GT_VERSION)])
        return;
    /* The real chip's table may have had this version all along. */
    const bool unknown = config->flags[AT(GT_VERSION)] & GT_ACTIVE_UNKNOWN;
    struct finding *finding =
        touch_raise(chip->world, RULE_GT911_CONFIG_VERSION,
                    unknown ? SEVERITY_NOTE : SEVERITY_WARNING, VERSION_LOCKS);
    finding_say(finding,
                "version %02X is stored for good: the chip will drop any table with a "
                "lower one, and Goodix's driver takes 5A and above as fixed",
                sent);
    finding_measure(finding, sent, VERSION_FIRST, VERSION_FIXED - 1, UNIT_NONE);
    finding_fix(finding, "keep the version that register 8047 reads, or send 00 to go back to 41");
}

enum rewiring { WIRING_KEPT, WIRING_FILLED_IN, WIRING_CHANGED };

static enum rewiring rewiring(const struct gt911_config *config, const struct span *part) {
    bool differs = false, blank = true;
    for (size_t at = part->first; at < part->first + part->size; at++) {
        differs |=
            config->shown[at] != config->active[at] && !(config->flags[at] & GT_ACTIVE_UNKNOWN);
        blank &= config->active[at] == 0;
    }
    return !differs ? WIRING_KEPT : blank ? WIRING_FILLED_IN : WIRING_CHANGED;
}

/* The model's own wiring is blank, so a table that fills in every part may be this glass's own. */
static void check_stored(const struct gt911 *chip) {
    const struct span *changed = NULL;
    bool all_filled_in = true;
    for (size_t part = COUNT_OF(wiring); part-- > 0;) {
        const enum rewiring how = rewiring(&chip->config, &wiring[part]);
        changed = how == WIRING_KEPT ? changed : &wiring[part];
        all_filled_in &= how == WIRING_FILLED_IN;
    }
    struct finding *finding =
        touch_raise(chip->world, RULE_GT911_CONFIG_STORED,
                    changed && !all_filled_in ? SEVERITY_WARNING : SEVERITY_NOTE, changed != NULL);
    if (changed)
        finding_say(finding,
                    "the configuration replaces the %s at %04zX for good; a value that is "
                    "not this glass's ruins the coordinates",
                    changed->name, GT_CONFIG + changed->first);
}

void gt911_check_resolution(const struct gt911 *chip, const uint8_t *table,
                            enum severity severity) {
    const struct touch_world *world = chip->world;
    const int32_t width = gt911_get16(&table[AT(GT_X_MAX)]);
    const int32_t height = gt911_get16(&table[AT(GT_Y_MAX)]);
    if ((width == world->width && height == world->height) ||
        (width == world->height && height == world->width) ||
        (severity == SEVERITY_NOTE && findings_worst(world->findings, RULE_GT911_RESOLUTION)))
        return;
    struct finding *finding = touch_raise(world, RULE_GT911_RESOLUTION, severity, 0);
    uint8_t bytes[GT_POINT_SIZE];
    gt911_put_point(bytes, world->width, world->height);
    finding_say(finding, "the GT911 scales touches to %d x %d, but the screen is %d x %d", width,
                height, world->width, world->height);
    finding_fix(finding, "scale the coordinates, or put %02X %02X %02X %02X in the table at 8048",
                bytes[0], bytes[1], bytes[2], bytes[3]);
}

/* The verdict is given now, at the line that earned it, and takes effect at the next scan. */
static void judge_table(struct gt911 *chip) {
    struct gt911_config *config = &chip->config;
    config->unannounced = false;
    gt911_check_config_time(chip);
    const bool sum_right = check_checksum(chip), version_right = check_version(chip);
    if (!sum_right || !version_right || !first_change(config))
        return;
    check_lock(chip);
    check_stored(chip);
    if (memcmp(&config->shown[AT(GT_X_MAX)], &config->active[AT(GT_X_MAX)], GT_POINT_SIZE) != 0)
        gt911_check_resolution(chip, config->shown, SEVERITY_WARNING);
    memcpy(config->accepted, config->shown, GT_TABLE_SIZE);
    config->pending = true;
}

void gt911_config_store(struct gt911 *chip, uint16_t address, uint8_t value) {
    struct gt911_config *config = &chip->config;
    if (address != GT_FRESH) {
        config->shown[AT(address)] = value;
        config->flags[AT(address)] = (config->flags[AT(address)] & GT_ACTIVE_UNKNOWN) | GT_EDITED;
        if (!config->unannounced)
            config->edit_origin = chip->world->findings->origin;
        config->unannounced = true;
        return;
    }
    config->fresh = value;
    if (value == 0)
        return;
    judge_table(chip);
    if (chip->world->following)
        gt911_config_apply(chip);
    else
        gt911_hurry(chip);
}

void gt911_config_apply(struct gt911 *chip) {
    struct gt911_config *config = &chip->config;
    config->fresh = 0;
    if (!config->pending)
        return;
    config->pending = false;
    memcpy(config->active, config->accepted, GT_TABLE_SIZE);
    if (GT_ACTIVE(chip, GT_VERSION) == VERSION_RESTART) {
        config->shown[AT(GT_VERSION)] = GT_ACTIVE(chip, GT_VERSION) = VERSION_FIRST;
        config->shown[AT(GT_CHECKSUM)] = GT_ACTIVE(chip, GT_CHECKSUM) = checksum_of(config->active);
    }
    for (size_t at = 0; at < GT_TABLE_SIZE; at++) {
        if (config->flags[at] & GT_EDITED && config->shown[at] == config->active[at])
            config->flags[at] = 0;
    }
    show_resolution(chip);
    chip->reports_owed = MAX(chip->reports_owed, 1);
}

/* As a reset begins, or the supply goes. */
void gt911_check_lost_table(const struct gt911 *chip) {
    if (!chip->config.pending)
        return;
    struct finding *finding =
        touch_raise(chip->world, RULE_GT911_CONFIG_NOT_APPLIED, SEVERITY_NOTE, GT_FRESH);
    finding_say(finding, "the configuration is lost: the GT911 is stopped before its next scan");
    finding_fix(finding, "wait until register 8100 reads 00 again, which takes one scan");
}

/* Before edits are lost to a reset or the end of the input. ST's driver makes such edits. */
void gt911_check_edits(struct gt911 *chip) {
    struct gt911_config *config = &chip->config;
    const uint16_t address = config->unannounced ? first_change(config) : 0;
    config->unannounced = false;
    if (!address)
        return;
    struct finding *finding =
        touch_raise(chip->world, RULE_GT911_CONFIG_NOT_APPLIED, SEVERITY_NOTE, 0);
    finding_say(finding,
                "the edit to register %04X reads back but is not in force: 1 was never "
                "written to 8100",
                address);
    fix_with_checksum(chip, finding);
    finding_place(finding, config->edit_origin);
}
