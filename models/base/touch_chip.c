#include "models/base/touch_chip.h"

#include "models/base/strings.h"

#include <stdio.h>

/* A variant of its own, since the chip's rule may have other uses. */
enum { BEYOND_RANGE = 1 };

struct finding *touch_raise(const struct touch_world *world, enum rule rule, enum severity severity,
                            uint64_t variant) {
    return finding_raise(world->findings, rule, severity, world->now_ps, variant);
}

bool touch_too_soon(const struct touch_world *world, picos since_ps, picos min_ps) {
    return world->now_ps - since_ps + world->resolution_ps < min_ps;
}

void touch_say_short(struct finding *finding, const char *what, picos length_ps, picos min_ps) {
    finding_say(finding, "%s for %s; it needs %s", what, show_time(length_ps).text,
                show_time(min_ps).text);
    finding_measure(finding, to_ns(length_ps), to_ns(min_ps), NOT_GIVEN, UNIT_NS);
}

struct spot touch_locate(const struct touch_world *world, int32_t x, int32_t y) {
    return spot_orient((struct spot){x, y, world->width, world->height}, world->mounting);
}

struct contact touch_on_screen(const struct touch_world *world, struct spot reported) {
    const struct spot sensor = touch_locate(world, 0, 0);
    const struct spot spot =
        spot_unorient(spot_unscale(reported, sensor.width, sensor.height), world->mounting);
    return (struct contact){true, spot.x, spot.y};
}

void touch_check_range(const struct touch_world *world, enum rule rule, const char *chip_name,
                       struct spot reported) {
    if (reported.x <= reported.width && reported.y <= reported.height)
        return;
    struct finding *finding = touch_raise(world, rule, SEVERITY_NOTE, BEYOND_RANGE);
    finding_say(finding, "the %s reported %d, %d, beyond the %d x %d that it is taken to span",
                chip_name, reported.x, reported.y, reported.width, reported.height);
    finding_fix(finding,
                "give the panel's range with --set touch.range=WIDTHxHEIGHT, or use touch.swap");
}

void touch_report(const struct touch_world *world, struct contacts read, bool all_read) {
    for (size_t id = 0; id < FINGER_LIMIT; id++) {
        if (!all_read && !read.finger[id].down)
            read.finger[id] = world->contacts.finger[id];
    }
    world->report(world->context, &read, world->now_ps);
}

void touch_describe(const struct register_sink *sink, int32_t address, const char *name,
                    const uint8_t *bytes, size_t size, const char *format, ...) {
    char address_text[12] = "", meaning[128];
    if (address >= 0)
        snprintf(address_text, sizeof address_text, "%02X", (unsigned)address);

    FORMAT_INTO(meaning, format);
    sink->row(sink->context, &(struct register_row){address_text, name, bytes, size, meaning});
}
