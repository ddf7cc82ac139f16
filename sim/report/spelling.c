#include "sim/report/spelling.h"

#include "models/base/strings.h"

#include <inttypes.h>

#define ADD(spelt, ...) string_append((spelt)->text, sizeof(spelt)->text, __VA_ARGS__)

struct spelt spell_touch(const struct touch_event *touch) {
    static const char *const keywords[] = {
        [TOUCH_DOWN] = "press", [TOUCH_MOVE] = "move", [TOUCH_UP] = "release"};
    struct spelt spelt = {""};
    ADD(&spelt, "%s %" PRId32, keywords[touch->phase], touch->id);
    if (touch->phase != TOUCH_UP)
        ADD(&spelt, " %" PRId32 " %" PRId32, touch->x, touch->y);
    return spelt;
}

/* The shortest figure that lies within the error of a measured clock. */
static double roundest_clock(const struct video_timing *timing) {
    for (int32_t digits = 6; digits >= 0; digits--) {
        const double step_hz = pow(10, digits);
        const double round_hz = round(timing->pclk_hz / step_hz) * step_hz;
        if (round_hz > 0 && fabs(round_hz - timing->pclk_hz) <= timing->pclk_error_hz)
            return round_hz;
    }
    return timing->pclk_hz;
}

static void add_axis(struct spelt *spelt, const char *key, const struct video_axis *axis) {
    ADD(spelt, " %s=%" PRId32 ",%" PRId32 ",%" PRId32, key, axis->sync, axis->back_porch,
        MAX(axis->front_porch, 0));
}

static void add_polarity(struct spelt *spelt, const char *key, enum polarity polarity) {
    if (polarity != POLARITY_UNKNOWN)
        ADD(spelt, " %s=%s", key, polarity_names[polarity]);
}

struct spelt spell_rgb(const struct video_timing *timing, const struct panel_spec *panel) {
    struct spelt spelt = {"rgb"};
    ADD(&spelt, " pclk=%s", show_exact(roundest_clock(timing), UNIT_HZ).text);
    add_axis(&spelt, "h", &timing->h);
    add_axis(&spelt, "v", &timing->v);
    if (timing->h.active != panel->width || timing->v.active != panel->height)
        ADD(&spelt, " size=%" PRId32 "x%" PRId32, timing->h.active, timing->v.active);
    add_polarity(&spelt, "hsync", timing->polarity.hsync);
    add_polarity(&spelt, "vsync", timing->polarity.vsync);
    add_polarity(&spelt, "de", timing->polarity.de);
    if (timing->polarity.sample != EDGE_UNKNOWN)
        ADD(&spelt, " sample=%s", clock_edge_names[timing->polarity.sample]);
    return spelt;
}

int spell_width(const uint32_t *values, size_t count) {
    uint32_t bits = 0;
    for (size_t i = 0; i < count; i++)
        bits |= values[i];
    return bits > UINT16_MAX ? 6 : bits > UINT8_MAX ? 4 : 2;
}
