#include "sim/board/settings.h"

#define FIELD(name) offsetof(struct module, touch.name)

static const struct setting rows[] = {
    {"touch.range", SETTING_SIZE, FIELD(range), NULL, "counts across the sensor", 1, 4096},
};

const struct setting_table touch_setting_table = {rows, COUNT_OF(rows)};
