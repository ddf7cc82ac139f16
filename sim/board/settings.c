#include "sim/board/settings.h"

#include "sim/support/parse.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define FIELD(name) offsetof(struct module, name)
#define WIRINGS .choices = {"nothing", "backlight", "disp"}
#define AUTOMATIC "auto"

enum { SETTING_LIMIT = 128 };

_Static_assert(sizeof(enum controller) == sizeof(int32_t), "choices are stored as int32_t");

static const struct setting rows[] = {
    {"controller", SETTING_CHOICE, FIELD(controller), "none",
     "the chip between the host and the glass", .choices = {"none", "ssd1963"}},
    {"crystal", SETTING_QUANTITY, FIELD(crystal_hz), "10MHz", "the controller's reference clock",
     1e5, 2e8, UNIT_HZ},
    {"bus.mode", SETTING_CHOICE, FIELD(bus_mode), "8080", "the parallel bus protocol",
     .choices = {"8080", "6800"}},
    {"bus.width", SETTING_INTEGER, FIELD(bus_width), "16", "data lines that the host has wired", 8,
     24, .choices = {"8", "9", "12", "16", "18", "24"}},
    {"panel.mode", SETTING_CHOICE, FIELD(panel.mode), "de", "what the glass follows",
     .choices = {"de", "sync"}},
    {"panel.bits", SETTING_INTEGER, FIELD(panel.bits), "24",
     "data lines of the glass; auto has as many as the controller is set for", 0, 24,
     .choices = {AUTOMATIC, "18", "24"}},
    {"wiring.pwm", SETTING_CHOICE, FIELD(pwm_wiring), "nothing",
     "what the controller's PWM is wired to", WIRINGS},
    {"wiring.gpio0", SETTING_CHOICE, FIELD(gpio_wiring[0]), "nothing", "what GPIO0 is wired to",
     WIRINGS},
    {"wiring.gpio1", SETTING_CHOICE, FIELD(gpio_wiring[1]), "nothing", "what GPIO1 is wired to",
     WIRINGS},
    {"wiring.gpio2", SETTING_CHOICE, FIELD(gpio_wiring[2]), "nothing", "what GPIO2 is wired to",
     WIRINGS},
    {"wiring.gpio3", SETTING_CHOICE, FIELD(gpio_wiring[3]), "nothing", "what GPIO3 is wired to",
     WIRINGS},
    {"capture.timescale", SETTING_TIME, FIELD(capture_timescale_ps), "0",
     "the unit of a capture's times; 0 takes the file's", 0, 1e12},
    {"capture.rate", SETTING_QUANTITY, FIELD(capture_rate_hz), "0",
     "a capture's sampling rate; 0 takes the file's", 0, 1e12, UNIT_HZ},
    {"capture.address-bits", SETTING_INTEGER, FIELD(capture_address_bits), "0",
     "width of the addresses in an I2C table; 0 works it out", 0, 8, .choices = {"0", "7", "8"}},
    {"i2c.clock", SETTING_QUANTITY, FIELD(i2c_hz), "400kHz", "the clock of whole I2C transfers", 10,
     1e8, UNIT_HZ},
    {"spi.clock", SETTING_QUANTITY, FIELD(spi_hz), "2MHz", "the clock of whole SPI transfers", 10,
     1e9, UNIT_HZ},
    {"touch", SETTING_CHOICE, FIELD(touch_kind), "none", "the touch chip",
     .choices = {"none", "ft5446", "ft5206", "gt911", "xpt2046"}},
};

const struct setting *setting_at(size_t index) {
    if (index < COUNT_OF(rows))
        return &rows[index];
    index -= COUNT_OF(rows);
    return index < touch_setting_table.count ? &touch_setting_table.rows[index] : NULL;
}

const struct setting *setting_find(const char *key, struct error *error) {
    const char *keys[SETTING_LIMIT] = {0};
    size_t count = 0, index = 0;
    for (; count < SETTING_LIMIT && setting_at(count); count++)
        keys[count] = setting_at(count)->key;
    if (parse_choice(key, "setting", keys, count, &index, error))
        return setting_at(index);
    if (!nearest_word(key, keys, count))
        fail(error, "%s; \"tftsim settings\" lists them", error->cause);
    return NULL;
}

size_t setting_choice_count(const struct setting *setting) {
    size_t count = 0;
    while (count < COUNT_OF(setting->choices) && setting->choices[count])
        count++;
    return count;
}

static bool may_be_automatic(const struct setting *setting) {
    return setting->choices[0] && strcmp(setting->choices[0], AUTOMATIC) == 0;
}

static bool in_range(const struct setting *setting, double value, double per_unit, enum unit unit,
                     struct error *error) {
    return (value >= setting->min && value <= setting->max) ||
           fail(error, "%s must be from %s to %s, not %s", setting->key,
                show(setting->min / per_unit, unit).text, show(setting->max / per_unit, unit).text,
                show(value / per_unit, unit).text);
}

static bool read_integer(const struct setting *setting, const char *text, int32_t *field,
                         struct error *error) {
    const size_t choices = setting_choice_count(setting);
    size_t index = 0;
    int64_t value = 0;
    if (choices && !parse_choice(text, setting->key, setting->choices, choices, &index, error))
        return false;
    if (setting->kind == SETTING_CHOICE || (index == 0 && may_be_automatic(setting)))
        value = (int64_t)index;
    else if (!parse_integer(text, setting->key, choices ? INT32_MIN : (int64_t)setting->min,
                            choices ? INT32_MAX : (int64_t)setting->max, &value, error))
        return false;
    *field = (int32_t)value;
    return true;
}

static bool read_switch(const struct setting *setting, const char *text, bool *field,
                        struct error *error) {
    static const char *const words[] = {"on", "off", "true", "false", "yes", "no", "1", "0"};
    size_t index = 0;
    if (!parse_choice(text, setting->key, words, COUNT_OF(words), &index, error))
        return false;
    *field = index % 2 == 0;
    return true;
}

static bool read_hex(const struct setting *setting, const char *text, int32_t *field,
                     struct error *error) {
    uint32_t value = 0;
    if (!parse_hex(text, setting->key, (uint32_t)setting->max, &value, error))
        return false;
    *field = (int32_t)value;
    return in_range(setting, value, 1, UNIT_NONE, error);
}

/* A size that is not given is zero, and is spelt "default". */
static bool read_size(const struct setting *setting, const char *text, int32_t field[2],
                      struct error *error) {
    field[0] = field[1] = 0;
    return strcasecmp(text, "default") == 0 || parse_size(text, setting->key, (int32_t)setting->min,
                                                          (int32_t)setting->max, field, error);
}

/* May spoil the field on an error. */
static bool read_value(const struct setting *setting, const char *text, void *field,
                       struct error *error) {
    switch (setting->kind) {
    case SETTING_SWITCH:
        return read_switch(setting, text, field, error);
    case SETTING_INTEGER:
    case SETTING_CHOICE:
        return read_integer(setting, text, field, error);
    case SETTING_HEX:
        return read_hex(setting, text, field, error);
    case SETTING_TIME:
        return parse_time(text, field, error) &&
               in_range(setting, (double)*(picos *)field, 1000, UNIT_NS, error);
    case SETTING_QUANTITY:
        return parse_quantity(text, setting->unit, field, error) &&
               in_range(setting, *(double *)field, 1, setting->unit, error);
    case SETTING_SIZE:
        return read_size(setting, text, field, error);
    }
    return false;
}

void settings_reset(struct module *module) {
    struct error impossible;
    const struct setting *setting = NULL;
    for (size_t i = 0; (setting = setting_at(i)); i++) {
        if (setting->initial)
            read_value(setting, setting->initial, (char *)module + setting->offset, &impossible);
    }
}

bool setting_apply(struct module *module, const char *key, const char *value, struct error *error) {
    const struct setting *setting = setting_find(key, error);
    struct module changed = *module;
    if (!setting || !read_value(setting, value, (char *)&changed + setting->offset, error))
        return false;
    *module = changed;
    return true;
}

struct shown setting_show(const struct module *module, const struct setting *setting) {
    const void *field = (const char *)module + setting->offset;
    const int32_t *number = field;
    struct shown shown = {""};
    switch (setting->kind) {
    case SETTING_SWITCH:
        snprintf(shown.text, sizeof shown.text, "%s", *(const bool *)field ? "on" : "off");
        break;
    case SETTING_INTEGER:
        if (*number == 0 && may_be_automatic(setting))
            return (struct shown){AUTOMATIC};
        snprintf(shown.text, sizeof shown.text, "%" PRId32, *number);
        break;
    case SETTING_HEX:
        snprintf(shown.text, sizeof shown.text, "%02" PRIX32, (uint32_t)*number);
        break;
    case SETTING_CHOICE:
        snprintf(shown.text, sizeof shown.text, "%s", setting->choices[*number]);
        break;
    case SETTING_TIME:
        return show_exact_time(*(const picos *)field);
    case SETTING_QUANTITY:
        return show_exact(*(const double *)field, setting->unit);
    case SETTING_SIZE:
        if (number[0] == 0)
            return (struct shown){"default"};
        snprintf(shown.text, sizeof shown.text, "%" PRId32 "x%" PRId32, number[0], number[1]);
        break;
    }
    return shown;
}
