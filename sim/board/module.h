/* A display module: its glass, its chips and their settings. Plain data, which may be copied. */
#ifndef SIM_BOARD_MODULE_H
#define SIM_BOARD_MODULE_H

#include "models/rgb_panel/spec.h"
#include "sim/board/touch_settings.h"
#include "sim/support/source.h"

#define DEFAULT_MODULE "rvt43-ft5446"

enum controller { CONTROLLER_NONE, CONTROLLER_SSD1963 };
enum bus_mode { BUS_8080, BUS_6800 };
enum touch_kind { TOUCH_NONE, TOUCH_FT5446, TOUCH_FT5206, TOUCH_GT911, TOUCH_XPT2046 };

/* What an output of the controller is wired to. */
enum wiring { WIRED_TO_NOTHING, WIRED_TO_BACKLIGHT, WIRED_TO_DISP };

struct module {
    char name[64];
    char description[160];
    struct panel_spec panel;

    enum controller controller;
    double crystal_hz;
    enum bus_mode bus_mode;
    int32_t bus_width; /* data lines that the host has wired */
    enum wiring pwm_wiring, gpio_wiring[4];

    enum touch_kind touch_kind;
    double i2c_hz, spi_hz; /* for inputs that give whole transfers */
    struct touch_settings touch;

    /* For what a capture does not state, or states wrongly; 0 takes the file's word. */
    picos capture_timescale_ps;
    double capture_rate_hz;
    int32_t capture_address_bits; /* 7 or 8, in an analyser's I2C table */
};

struct builtin_module {
    const char *name;
    const char *json;
};

extern const struct builtin_module builtin_modules[];
extern const size_t builtin_module_count;

/* NULL, and an error that suggests the nearest, for an unknown name. */
const struct builtin_module *module_builtin(const char *name, struct error *error);

/* A built-in name, or a file relative to the file `beside`, which may be NULL. */
bool module_load(struct module *module, const char *name, const char *beside, struct error *error);
bool module_read(struct module *module, struct source *source, struct error *error);

#endif
