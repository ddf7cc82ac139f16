#include "sim/timing/dialect.h"

#include <stdio.h>

/* pixelclk-active names the edge that drives the data, so the panel samples on the other. */
const struct dialect device_tree_dialect = {
    "device tree",
    {
        [FIELD_CLOCK] = {"clock-frequency"},
        [FIELD_H_ACTIVE] = {"hactive"},
        [FIELD_H_SYNC] = {"hsync-len"},
        [FIELD_H_BACK] = {"hback-porch"},
        [FIELD_H_FRONT] = {"hfront-porch"},
        [FIELD_V_ACTIVE] = {"vactive"},
        [FIELD_V_SYNC] = {"vsync-len"},
        [FIELD_V_BACK] = {"vback-porch"},
        [FIELD_V_FRONT] = {"vfront-porch"},
        [FIELD_HSYNC_FLAG] = {"hsync-active"},
        [FIELD_VSYNC_FLAG] = {"vsync-active"},
        [FIELD_DE_FLAG] = {"de-active"},
        [FIELD_EDGE_FLAG] = {"pixelclk-active", .inverted = true},
    },
    .cells = true,
};

const struct dialect esp_idf_dialect = {
    "ESP-IDF",
    {
        [FIELD_CLOCK] = {"pclk_hz"},
        [FIELD_H_ACTIVE] = {"h_res"},
        [FIELD_H_SYNC] = {"hsync_pulse_width"},
        [FIELD_H_BACK] = {"hsync_back_porch"},
        [FIELD_H_FRONT] = {"hsync_front_porch"},
        [FIELD_V_ACTIVE] = {"v_res"},
        [FIELD_V_SYNC] = {"vsync_pulse_width"},
        [FIELD_V_BACK] = {"vsync_back_porch"},
        [FIELD_V_FRONT] = {"vsync_front_porch"},
        [FIELD_HSYNC_FLAG] = {"hsync_idle_low"},
        [FIELD_VSYNC_FLAG] = {"vsync_idle_low"},
        [FIELD_DE_FLAG] = {"de_idle_high", .inverted = true},
        [FIELD_EDGE_FLAG] = {"pclk_active_neg"},
    },
    .flags_default_clear = true,
};

/*
 * Despite its name, LTDC_DEPOLARITY_AL gives a DE that is high during data: ST's own example uses
 * it for such a panel, and Linux sets the bit for active low. The clock's flag is read as Linux
 * uses it, set to drive the data on the falling edge. "TotalHeigh" is ST's spelling.
 */
const struct dialect ltdc_dialect = {
    "STM32 LTDC",
    {
        [FIELD_H_ACTIVE] = {"AccumulatedActiveW"},
        [FIELD_H_SYNC] = {"HorizontalSync"},
        [FIELD_H_BACK] = {"AccumulatedHBP"},
        [FIELD_H_FRONT] = {"TotalWidth"},
        [FIELD_V_ACTIVE] = {"AccumulatedActiveH"},
        [FIELD_V_SYNC] = {"VerticalSync"},
        [FIELD_V_BACK] = {"AccumulatedVBP"},
        [FIELD_V_FRONT] = {"TotalHeigh", "TotalHeight"},
        [FIELD_HSYNC_FLAG] = {"HSPolarity",
                              .symbols = {"LTDC_HSPOLARITY_AL", "LTDC_HSPOLARITY_AH"}},
        [FIELD_VSYNC_FLAG] = {"VSPolarity",
                              .symbols = {"LTDC_VSPOLARITY_AL", "LTDC_VSPOLARITY_AH"}},
        [FIELD_DE_FLAG] = {"DEPolarity", .inverted = true,
                           .symbols = {"LTDC_DEPOLARITY_AL", "LTDC_DEPOLARITY_AH"}},
        [FIELD_EDGE_FLAG] = {"PCPolarity",
                             .symbols = {"LTDC_PCPOLARITY_IPC", "LTDC_PCPOLARITY_IIPC"}},
    },
    .accumulated = true,
    .edge_inferred = true,
};

/* What the solver prints as C for a bare panel. */
const struct dialect plain_c_dialect = {
    "C",
    {
        [FIELD_CLOCK] = {"pclk_hz"},
        [FIELD_H_ACTIVE] = {"h_active"},
        [FIELD_H_SYNC] = {"h_sync"},
        [FIELD_H_BACK] = {"h_back_porch"},
        [FIELD_H_FRONT] = {"h_front_porch"},
        [FIELD_V_ACTIVE] = {"v_active"},
        [FIELD_V_SYNC] = {"v_sync"},
        [FIELD_V_BACK] = {"v_back_porch"},
        [FIELD_V_FRONT] = {"v_front_porch"},
        [FIELD_HSYNC_FLAG] = {"hsync_active_high"},
        [FIELD_VSYNC_FLAG] = {"vsync_active_high"},
        [FIELD_DE_FLAG] = {"de_active_high"},
        [FIELD_EDGE_FLAG] = {"sample_on_rising_edge"},
    },
};

enum timing_item field_item(enum field field) {
    static const enum timing_item items[FIELD_COUNT] = {
        TIMING_PCLK,          TIMING_H_ACTIVE,       TIMING_H_SYNC,         TIMING_H_BACK_PORCH,
        TIMING_H_FRONT_PORCH, TIMING_V_ACTIVE,       TIMING_V_SYNC,         TIMING_V_BACK_PORCH,
        TIMING_V_FRONT_PORCH, TIMING_HSYNC_POLARITY, TIMING_VSYNC_POLARITY, TIMING_DE_POLARITY,
        TIMING_CLOCK_EDGE,
    };
    return items[field];
}

enum field item_field(enum timing_item item) {
    for (enum field field = 0; field < FIELD_COUNT; field++) {
        if (field_item(field) == item)
            return field;
    }
    if (item == TIMING_H_BLANKING || item == TIMING_H_TOTAL)
        return FIELD_H_FRONT;
    return item == TIMING_V_TOTAL ? FIELD_V_FRONT : FIELD_CLOCK;
}

/* The counts of an axis, from its first field. */
enum { ACTIVE, SYNC, BACK, FRONT };

static void accumulate(double *counts) {
    counts[SYNC] -= 1;
    counts[BACK] += counts[SYNC];
    counts[ACTIVE] += counts[BACK];
    counts[FRONT] += counts[ACTIVE];
}

void dialect_encode(const struct dialect *dialect, const struct video_timing *timing,
                    double values[FIELD_COUNT]) {
    for (enum field field = 0; field < FIELD_COUNT; field++)
        values[field] = timing_value(timing, field_item(field));
    if (dialect->accumulated) {
        accumulate(&values[FIELD_H_ACTIVE]);
        accumulate(&values[FIELD_V_ACTIVE]);
    }
    for (size_t field = FIELD_FIRST_FLAG; field < FIELD_COUNT; field++) {
        const double when_set = field == FIELD_EDGE_FLAG ? EDGE_RISING : POLARITY_HIGH;
        if (!isnan(values[field]))
            values[field] = (values[field] == when_set) != dialect->fields[field].inverted;
    }
}

static struct video_axis decode_axis(const struct dialect *dialect, const double *counts) {
    const int32_t active = (int32_t)counts[ACTIVE], sync = (int32_t)counts[SYNC];
    const int32_t back = (int32_t)counts[BACK], front = (int32_t)counts[FRONT];
    if (dialect->accumulated)
        return (struct video_axis){active - back, sync + 1, back - sync, front - active};
    return (struct video_axis){active, sync, back, front};
}

static enum polarity decode_flag(const struct dialect *dialect, const double *values,
                                 enum field field) {
    if (isnan(values[field]))
        return POLARITY_UNKNOWN;
    return (values[field] != 0) != dialect->fields[field].inverted ? POLARITY_HIGH : POLARITY_LOW;
}

struct video_timing dialect_decode(const struct dialect *dialect,
                                   const double values[FIELD_COUNT]) {
    static const enum clock_edge edges[] = {
        [POLARITY_LOW] = EDGE_FALLING, [POLARITY_HIGH] = EDGE_RISING};
    return (struct video_timing){
        .pclk_hz = values[FIELD_CLOCK],
        .h = decode_axis(dialect, &values[FIELD_H_ACTIVE]),
        .v = decode_axis(dialect, &values[FIELD_V_ACTIVE]),
        .polarity = {decode_flag(dialect, values, FIELD_HSYNC_FLAG),
                     decode_flag(dialect, values, FIELD_VSYNC_FLAG),
                     decode_flag(dialect, values, FIELD_DE_FLAG),
                     edges[decode_flag(dialect, values, FIELD_EDGE_FLAG)]},
    };
}

struct assignment dialect_spell(const struct dialect *dialect, enum field field, double value) {
    const struct field_name *name = &dialect->fields[field];
    struct assignment spelt;
    if (name->symbols[0])
        snprintf(spelt.text, sizeof spelt.text, "%s = %s", name->name, name->symbols[value != 0]);
    else if (dialect->cells)
        snprintf(spelt.text, sizeof spelt.text, "%s = <%.0f>", name->name, value);
    else
        snprintf(spelt.text, sizeof spelt.text, "%s = %.0f", name->name, value);
    return spelt;
}
