/* Judges a fragment's timing, and words the findings for the place that it came from. */
#include "models/base/strings.h"
#include "sim/timing/fragment.h"

struct wording {
    const struct fragment *fragment;
    struct findings played; /* all that the traffic raised, if the fragment is traffic */
};

/* Whether changing this field helps to mend this item. */
static bool bears_on(enum field field, enum timing_item item) {
    const enum field own = item_field(item);
    if (item == TIMING_PCLK || timing_item_is_polarity(item))
        return field == own;
    if (item == TIMING_LINE_TIME)
        return field <= FIELD_H_FRONT;
    if (item == TIMING_REFRESH || timing_items[item].rule == RULE_PANEL_SIZE)
        return field <= FIELD_V_FRONT;
    return own <= FIELD_H_FRONT ? field >= FIELD_H_ACTIVE && field <= FIELD_H_FRONT
                                : field >= FIELD_V_ACTIVE && field <= FIELD_V_FRONT;
}

static void fix_in_dialect(struct finding *finding, const struct fragment *fragment,
                           enum timing_item item, const struct video_timing *legal) {
    double given[FIELD_COUNT], wanted[FIELD_COUNT];
    dialect_encode(fragment->dialect, &fragment->timing, given);
    dialect_encode(fragment->dialect, legal, wanted);
    char changes[sizeof finding->fix] = "";
    for (enum field field = 0; field < FIELD_COUNT; field++) {
        if (!bears_on(field, item) || isnan(given[field]) || given[field] == wanted[field])
            continue;
        if (!fragment->dialect->fields[field].name)
            return;
        string_append(changes, sizeof changes, "%s%s", *changes ? ", " : "",
                      dialect_spell(fragment->dialect, field, wanted[field]).text);
    }
    if (*changes)
        finding_fix(finding, "set %s", changes);
}

static void amend(void *context, struct finding *finding, enum timing_item item,
                  const struct video_timing *legal) {
    const struct wording *wording = context;
    const struct fragment *fragment = wording->fragment;
    finding->origin = fragment->origins[item_field(item)];
    if (fragment->dialect && legal)
        fix_in_dialect(finding, fragment, item, legal);

    /* The board has already found the statement to blame, and the register bytes. */
    for (size_t i = 0; i < wording->played.count; i++) {
        const struct finding *played = &wording->played.items[i];
        if (played->rule == finding->rule && played->variant == finding->variant) {
            finding->origin = played->origin;
            finding->time_ps = played->time_ps;
            finding_fix(finding, "%s", played->fix);
        }
    }
}

/* The controller's own limits on its clocks and counters are part of a timing. */
static bool is_controller_timing(enum rule rule) {
    static const enum rule kept[] = {RULE_SSD1963_PLL_RANGE,   RULE_SSD1963_OVERCLOCK,
                                     RULE_SSD1963_PLL_IGNORED, RULE_SSD1963_PCLK_RATIO,
                                     RULE_SSD1963_PERIOD,      RULE_SSD1963_SYNC_OVERLAP,
                                     RULE_SSD1963_PANEL_TYPE};
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        if (rule == kept[i])
            return true;
    }
    return false;
}

static void copy_finding(struct findings *log, const struct finding *old) {
    struct finding *copy = finding_raise(log, old->rule, old->severity, 0, old->variant);
    if (copy) {
        const size_t previous = copy->previous;
        *copy = *old;
        copy->previous = previous;
    }
}

/* The typical value is the one that is judged, but a driver is free to choose any in the range. */
static void check_range_end(struct findings *log, const struct fragment *fragment,
                            const struct panel_spec *spec, enum field field, double end) {
    double values[FIELD_COUNT];
    dialect_encode(fragment->dialect, &fragment->timing, values);
    if (isnan(end) || end == values[field])
        return;
    values[field] = end;
    const struct video_timing timing = dialect_decode(fragment->dialect, values);
    struct timing_table table;
    timing_judge(&table, spec, &timing, &fragment->host);
    const enum timing_item item = field_item(field);
    const struct timing_row *row = &table.rows[item];
    if (!timing_row_broken(row))
        return;

    const bool low = row->verdict == VERDICT_TOO_LOW;
    const double max = timing_row_max(row);
    const double legal = (low ? row->min : max) - (row->sheet_value - row->value);
    struct finding *finding =
        finding_raise(log, RULE_PANEL_RANGE, SEVERITY_NOTE, 0, field * 2U + low);
    finding_say(finding, "the range of %s reaches %s, but the panel needs %s %s%s",
                fragment->dialect->fields[field].name, timing_show(end, item).text,
                low ? "at least" : "at most", timing_show(legal, item).text,
                row->second_hand ? " (a second-hand figure)" : "");
    finding_measure(finding, row->sheet_value, row->min, max, timing_items[item].unit);
    finding_fix(finding, "%s the range at %.0f", low ? "start" : "end", legal);
    finding_place(finding, fragment->origins[field]);
    if (*row->source)
        finding_cite(finding, "%s", row->source);
}

void fragment_check(const struct fragment *fragment, struct rig *rig) {
    struct findings *log = board_findings(rig->board);
    struct wording wording = {fragment, .played = *log};
    *log = (struct findings){0};
    for (size_t i = 0; i < wording.played.count; i++) {
        if (is_controller_timing(wording.played.items[i].rule))
            copy_finding(log, &wording.played.items[i]);
    }

    const struct panel_spec *spec = &rig->module.panel;
    timing_check(&(struct timing_check){spec, fragment->host, log, 0, amend, &wording},
                 &fragment->timing);
    findings_free(&wording.played);
    for (enum field field = 0; fragment->dialect && field < FIELD_COUNT; field++) {
        check_range_end(log, fragment, spec, field, fragment->ranges[field][0]);
        check_range_end(log, fragment, spec, field, fragment->ranges[field][1]);
    }
}
