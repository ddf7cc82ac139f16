/* The register map of operating mode (FT5x06 application note section 2.1). */
#include "models/ft5446/state.h"

#include <string.h>

/* The rate register counts in tens of hertz. */
enum { RATE_MIN = 3, RATE_MAX = 14, RATE_STEP_HZ = 10 };

#define SLOT_NAMES(n)                                                                              \
    {"TOUCH" #n "_XH"}, {"TOUCH" #n "_XL"}, {"TOUCH" #n "_YH"}, {"TOUCH" #n "_YL"}, {NULL}, { NULL }

static const struct {
    const char *name;
    const char *meaning;
    bool fixed;
} map[FT_SETTINGS_END] = {
    [FT_DEVICE_MODE] = {"DEVICE_MODE"},
    [FT_GESTURE] = {"GEST_ID"},
    [FT_COUNT] = {"TD_STATUS"},
    [FT_SLOTS] = SLOT_NAMES(1),
    SLOT_NAMES(2),
    SLOT_NAMES(3),
    SLOT_NAMES(4),
    SLOT_NAMES(5),
    [FT_SETTINGS] = {"ID_G_THGROUP", "touch threshold"},
    {"ID_G_THPEAK", "peak threshold"},
    {"ID_G_THCAL", "threshold for the centre"},
    {"ID_G_THWATER", "water threshold"},
    {"ID_G_THTEMP", "temperature threshold"},
    {"ID_G_THDIFF", "movement threshold"},
    [FT_AUTO_MONITOR] = {"ID_G_CTRL", "1 enters monitor mode when idle"},
    [FT_MONITOR_DELAY] = {"ID_G_TIME_ENTER_MONITOR", "idle seconds before monitor mode"},
    [FT_ACTIVE_RATE] = {"ID_G_PERIODACTIVE", "report rate in steps of 10 Hz"},
    [FT_MONITOR_PERIOD] = {"ID_G_PERIODMONITOR", "milliseconds between monitor scans"},
    [FT_CHIP_ID_LOW] = {"ID_G_CIPHER_LOW", "second byte of the chip ID", .fixed = true},
    {"ID_G_AUTO_CLB_MODE", "00 calibrates automatically"},
    [FT_LIBRARY_HIGH] = {"ID_G_LIB_VERSION_H", "library version, high", .fixed = true},
    [FT_LIBRARY_LOW] = {"ID_G_LIB_VERSION_L", "library version, low", .fixed = true},
    [FT_CHIP_ID] = {"ID_G_CIPHER", "chip ID", .fixed = true},
    [FT_INT_MODE] = {"ID_G_MODE", "0 holds INT low, 1 pulses it each frame"},
    [FT_POWER_MODE] = {"ID_G_PMODE", "0 active, 1 monitor, 3 hibernate"},
    [FT_FIRMWARE_ID] = {"ID_G_FIRMID", "firmware version", .fixed = true},
    [FT_STATE] = {"ID_G_STATE", "1 is at work", .fixed = true},
    [FT_VENDOR_ID] = {"ID_G_FT5201ID", "panel maker's ID", .fixed = true},
    [FT_ERROR] = {"ID_G_ERR", "error code", .fixed = true},
    {"ID_G_CLB", "calibration port"},
    [FT_RELEASE_CODE - 1] = {"ID_G_B_AREA_TH", "large-area threshold"},
    [FT_RELEASE_CODE] = {"ID_G_RELEASE_CODE_ID", "release code", .fixed = true},
};

const char *ft5446_register_name(uint8_t address) {
    return address < FT_SETTINGS_END ? map[address].name : NULL;
}

static void set_rate(struct ft5446 *chip, uint8_t rate) {
    if (rate >= RATE_MIN && rate <= RATE_MAX) {
        chip->period_ps = SECONDS(1) / rate / RATE_STEP_HZ;
        return;
    }
    struct finding *finding =
        touch_raise(chip->world, RULE_FT5446_IGNORED_WRITE, SEVERITY_NOTE, FT_ACTIVE_RATE);
    finding_say(finding, "report rate %d in register 88 is outside %d to %d, so the rate stays",
                rate, RATE_MIN, RATE_MAX);
    finding_measure(finding, rate, RATE_MIN, RATE_MAX, UNIT_NONE);
    finding_fix(finding, "write the rate in steps of 10 Hz: \"i2c 38 w 88 0A\" gives 100 Hz");
}

void ft5446_load_defaults(struct ft5446 *chip) {
    memcpy(chip->registers, chip->part->defaults, sizeof chip->registers);
    chip->registers[FT_FIRMWARE_ID] = (uint8_t)chip->settings.firmware_version;
    chip->registers[FT_VENDOR_ID] = (uint8_t)chip->settings.vendor_id;
    set_rate(chip, chip->registers[FT_ACTIVE_RATE]);
    ft5446_clear_frame(chip);
    ft5446_factory_reset(chip);
}

static void set_mode(struct ft5446 *chip, uint8_t value) {
    const uint8_t mode = value & FT_MODE_BITS;
    if (mode != FT_OPERATING && mode != FT_FACTORY) {
        struct finding *finding =
            touch_raise(chip->world, RULE_FT5446_MODE, SEVERITY_WARNING, mode);
        finding_say(finding, "%02X in register 00 selects %s; the model stays in its mode", value,
                    mode == FT_SYSTEM_INFORMATION ? "system information, which is not modelled"
                                                  : "no mode that the chip has");
        return;
    }
    if (mode != ft5446_mode(chip)) {
        chip->registers[FT_DEVICE_MODE] = mode;
        chip->factory_done_ps = NEVER;
        ft5446_resume(chip);
    }
    if (mode == FT_FACTORY)
        ft5446_factory_store(chip, FT_DEVICE_MODE, value);
}

static void drop_write(const struct ft5446 *chip, uint8_t address) {
    const bool touch_data = address < FT_FRAME_END;
    struct finding *finding =
        touch_raise(chip->world, RULE_FT5446_IGNORED_WRITE,
                    touch_data ? SEVERITY_WARNING : SEVERITY_NOTE, touch_data ? FT_COUNT : address);
    finding_say(finding, "register %02X is read-only, so the write does nothing", address);
    if (touch_data)
        finding_fix(finding, "remove the write: there is nothing to clear, and each frame "
                             "replaces the last");
}

void ft5446_store(struct ft5446 *chip, uint8_t address, uint8_t value) {
    const bool setting = address >= FT_SETTINGS && address < FT_SETTINGS_END;
    if (address == FT_DEVICE_MODE) {
        set_mode(chip, value);
    } else if (ft5446_mode(chip) == FT_FACTORY) {
        ft5446_factory_store(chip, address, value);
    } else if (address < FT_FRAME_END || (setting && map[address].fixed)) {
        drop_write(chip, address);
    } else if (setting) {
        chip->registers[address] = value;
        if (address == FT_ACTIVE_RATE)
            set_rate(chip, value);
        if (address == FT_POWER_MODE && value == FT_ACTIVE)
            ft5446_resume(chip);
    }
}

uint8_t ft5446_fetch(const struct ft5446 *chip, uint8_t address) {
    if (ft5446_mode(chip) == FT_FACTORY)
        return ft5446_factory_fetch(chip, address);
    if (address < FT_FRAME_END)
        return chip->latched[address];
    return address < FT_SETTINGS_END ? chip->registers[address] : 0;
}

static void describe_slot(const struct ft5446 *chip, const struct register_sink *sink,
                          size_t index) {
    static const char *const events[] = {"down", "up", "contact"};
    const struct ft5446_slot slot = ft5446_unpack_slot(chip->registers, index);
    if (slot.event == FT_EVENT_NONE)
        return;
    const struct contact pixel =
        touch_on_screen(chip->world, (struct spot){slot.x, slot.y, chip->range[0], chip->range[1]});
    const size_t address = FT_SLOTS + index * FT_SLOT_SIZE;
    touch_describe(sink, (int32_t)address, map[address].name, &chip->registers[address],
                   FT_SLOT_USED, "ID %d %s at %d, %d (pixel %d, %d)", slot.id, events[slot.event],
                   slot.x, slot.y, pixel.x, pixel.y);
}

void ft5446_describe(const void *context, const struct register_sink *sink) {
    const struct ft5446 *chip = context;
    const uint8_t *registers = chip->registers;
    touch_describe(sink, -1, chip->kind->name, NULL, 0, "positions in %d x %d, %s frames",
                   chip->range[0], chip->range[1], show_hz(1 / to_seconds(chip->period_ps)).text);
    touch_describe(sink, FT_DEVICE_MODE, map[FT_DEVICE_MODE].name, &registers[FT_DEVICE_MODE], 1,
                   "%s mode", ft5446_mode(chip) == FT_FACTORY ? "factory" : "operating");

    enum gesture gesture = GESTURE_NONE;
    while (gesture < GESTURE_COUNT && ft5446_gesture_code(chip, gesture) != registers[FT_GESTURE])
        gesture++;
    touch_describe(sink, FT_GESTURE, map[FT_GESTURE].name, &registers[FT_GESTURE], 1, "gesture: %s",
                   gesture < GESTURE_COUNT ? gesture_names[gesture] : "unknown");
    touch_describe(sink, FT_COUNT, map[FT_COUNT].name, &registers[FT_COUNT], 1, "fingers down: %d",
                   registers[FT_COUNT]);
    for (size_t index = 0; index < TRACK_LIMIT; index++)
        describe_slot(chip, sink, index);
    for (int32_t address = FT_SETTINGS; address < FT_SETTINGS_END; address++) {
        if (map[address].name)
            touch_describe(sink, address, map[address].name, &registers[address], 1, "%s",
                           map[address].meaning);
    }
}
