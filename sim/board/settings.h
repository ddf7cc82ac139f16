/* The keys of --set, of a trace's `set`, and of "set" in scenarios and module files. */
#ifndef SIM_BOARD_SETTINGS_H
#define SIM_BOARD_SETTINGS_H

#include "sim/board/module.h"

/* Each with the type of its field. */
enum setting_kind {
    SETTING_SWITCH,   /* bool: on, off, true, false, yes, no, 1, 0 */
    SETTING_INTEGER,  /* int32_t, decimal; with `choices`, only those. A first one of "auto" is 0 */
    SETTING_HEX,      /* int32_t */
    SETTING_CHOICE,   /* an enum whose values follow `choices` */
    SETTING_TIME,     /* picos; `min` and `max` in picoseconds */
    SETTING_QUANTITY, /* double, in `unit` */
    SETTING_SIZE,     /* int32_t[2], as 1280x768 */
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): in the order that a row reads best */
struct setting {
    const char *key;
    enum setting_kind kind;
    size_t offset;       /* in struct module */
    const char *initial; /* NULL leaves the field zero */
    const char *help;    /* one line, lower case */
    double min, max;
    enum unit unit;
    const char *choices[8];
};

struct setting_table {
    const struct setting *rows;
    size_t count;
};

extern const struct setting_table touch_setting_table;

/* Every setting in turn, then NULL. */
const struct setting *setting_at(size_t index);

const struct setting *setting_find(const char *key, struct error *error);
size_t setting_choice_count(const struct setting *setting);

void settings_reset(struct module *module);
bool setting_apply(struct module *module, const char *key, const char *value, struct error *error);

/* A setting's value in a form that setting_apply reads back. */
struct shown setting_show(const struct module *module, const struct setting *setting);

#endif
