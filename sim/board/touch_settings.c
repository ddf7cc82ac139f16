#include "sim/board/settings.h"

#define FIELD(name) offsetof(struct module, touch.name)

static const struct setting rows[] = {
    {"touch.range", SETTING_SIZE, FIELD(range), NULL,
     "counts that a capacitive chip reports across its X and Y", 1, 4096},
    {"touch.mirror-x", SETTING_SWITCH, FIELD(mounting.mirror_x), "off",
     "the sensor counts from the right of the screen"},
    {"touch.mirror-y", SETTING_SWITCH, FIELD(mounting.mirror_y), "off",
     "the sensor counts from the bottom of the screen"},
    {"touch.swap", SETTING_SWITCH, FIELD(mounting.swap), "off",
     "the sensor's X runs down the screen and its Y across"},

    {"ft5446.start-up", SETTING_CHOICE, FIELD(ft5446.start_up), "clean",
     "what the touch registers hold before the first touch",
     .choices = {"clean", "ff", "zeros", "junk"}},
    {"ft5446.strict-start", SETTING_SWITCH, FIELD(ft5446.strict_start), "off",
     "refuse I2C until the start-up time has passed"},
    {"ft5446.gestures", SETTING_CHOICE, FIELD(ft5446.gestures), "focaltech",
     "whose swipe codes register 01 gives", .choices = {"focaltech", "riverdi", "st", "zoom-only"}},
    {"ft5446.spoil-lift", SETTING_SWITCH, FIELD(ft5446.spoil_lift), "off",
     "a lifted finger's slot gives 0, 0 in place of its last position"},
    {"ft5446.int-pulse", SETTING_TIME, FIELD(ft5446.pulse_ps), "1ms",
     "width of the pulse on TP_INT", MICROSECONDS(1), MILLISECONDS(5)},
    {"ft5446.firmware-version", SETTING_HEX, FIELD(ft5446.firmware_version), "0B", "register A6", 0,
     UINT8_MAX},
    {"ft5446.vendor-id", SETTING_HEX, FIELD(ft5446.vendor_id), "79", "register A8", 0, UINT8_MAX},
    {"ft5446.pedantic", SETTING_SWITCH, FIELD(ft5446.pedantic), "off",
     "check the module datasheet's slow I2C times, and access in monitor mode"},
};

const struct setting_table touch_setting_table = {rows, COUNT_OF(rows)};
