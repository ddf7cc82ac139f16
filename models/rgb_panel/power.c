#include "models/rgb_panel/power.h"

#include "models/base/color.h"
#include "models/rgb_panel/check.h"

/* One step of the sequence: `second` may come no sooner than the figure after `first`. */
static const struct step {
    const char *first, *second, *fix;
} steps[FIGURE_COUNT] = {
    [FIGURE_POWER_TO_DISP] = {"the supply comes on", "DISP goes high",
                              "hold DISP low from power-on, and raise it no sooner than"},
    [FIGURE_SIGNALS_TO_BACKLIGHT] = {"the display signals start", "the backlight comes on",
                                     "start the signals first, and raise BL_E no sooner than"},
    [FIGURE_BACKLIGHT_TO_STANDBY] = {"the backlight goes off", "DISP goes low",
                                     "take BL_E low first, and DISP no sooner than"},
    [FIGURE_STANDBY_TO_POWER_OFF] = {"DISP goes low", "the supply goes off",
                                     "take DISP low first, and VDD no sooner than"},
};

void panel_power_init(struct panel_power *power, const struct panel_spec *spec,
                      struct findings *log) {
    *power = (struct panel_power){.spec = spec, .log = log, .known_from_ps = -1};
    power->inputs[PANEL_SUPPLY] = (struct panel_switch){LEVEL_HIGH, 0};
    power->inputs[PANEL_SIGNALS] = (struct panel_switch){LEVEL_LOW, NEVER};
    power->inputs[PANEL_DISP] = (struct panel_switch){LEVEL_FLOATING, NEVER};
    power->inputs[PANEL_BACKLIGHT] = (struct panel_switch){LEVEL_FLOATING, NEVER};
}

/* Judges the time since input `first` reached `level`, which it may not have done at all. */
static void judge(const struct panel_power *power, enum panel_figure figure, enum panel_input first,
                  enum level level, picos now_ps) {
    const struct panel_switch *before = &power->inputs[first];
    const bool out_of_order = before->level != level;
    if (before->level == LEVEL_FLOATING || now_ps <= power->known_from_ps ||
        (!out_of_order && (before->since_ps == NEVER || before->since_ps <= power->known_from_ps)))
        return;
    const picos gap_ps = out_of_order ? 0 : now_ps - before->since_ps;
    if (panel_judge_figure(power->spec, figure, to_ns(gap_ps), to_ns(power->resolution_ps)) !=
        VERDICT_TOO_LOW)
        return;

    const struct step *step = &steps[figure];
    const struct panel_limit *limit = &power->spec->limits[figure];
    const struct shown needed = show(limit->min, UNIT_NS);
    const char *whose = limit->second_hand ? "a second-hand figure for the panel" : "the panel";
    struct finding *finding =
        finding_raise(power->log, RULE_PANEL_POWER_SEQUENCE, SEVERITY_WARNING, now_ps, figure);
    if (out_of_order)
        finding_say(finding, "%s before %s; %s asks for it %s after", step->second, step->first,
                    whose, needed.text);
    else
        finding_say(finding, "%s %s after %s; %s asks for %s", step->second, show_time(gap_ps).text,
                    step->first, whose, needed.text);
    finding_measure(finding, to_ns(gap_ps), limit->min, NOT_GIVEN, UNIT_NS);
    finding_fix(finding, "%s %s later", step->fix, needed.text);
    if (*limit->source)
        finding_cite(finding, "%s", limit->source);
}

static void judge_on(const struct panel_power *power, enum panel_input input, picos now_ps) {
    if (power->inputs[input].level != LEVEL_HIGH || !panel_is_on(power, PANEL_SUPPLY))
        return;
    if (input == PANEL_DISP)
        judge(power, FIGURE_POWER_TO_DISP, PANEL_SUPPLY, LEVEL_HIGH, now_ps);
    if (input == PANEL_BACKLIGHT)
        judge(power, FIGURE_SIGNALS_TO_BACKLIGHT, PANEL_SIGNALS, LEVEL_HIGH, now_ps);
}

static void switch_supply(struct panel_power *power, picos now_ps) {
    if (!panel_is_on(power, PANEL_SUPPLY)) {
        judge(power, FIGURE_STANDBY_TO_POWER_OFF, PANEL_DISP, LEVEL_LOW, now_ps);
        return;
    }
    /* Signals that reached an unpowered panel count from now. */
    if (panel_is_on(power, PANEL_SIGNALS))
        power->inputs[PANEL_SIGNALS].since_ps = now_ps;
    judge_on(power, PANEL_DISP, now_ps);
    judge_on(power, PANEL_BACKLIGHT, now_ps);
}

/* Whether the viewer has had a picture since the last change; one that lasted no time is none. */
static bool was_visible(const struct panel_power *power, picos now_ps) {
    for (enum panel_input input = 0; input < PANEL_INPUT_COUNT; input++) {
        if (!panel_is_on(power, input) || power->inputs[input].since_ps == now_ps)
            return false;
    }
    return true;
}

void panel_power_set(struct panel_power *power, enum panel_input input, enum level level,
                     picos now_ps) {
    struct panel_switch *changed = &power->inputs[input];
    if (input == PANEL_SUPPLY && level == LEVEL_FLOATING)
        level = LEVEL_HIGH;
    if (level == changed->level)
        return;
    const bool visible = was_visible(power, now_ps);
    power->ever_visible |= visible;

    /* Firmware starts by taking its pins low. With no picture up, that switches nothing off. */
    const bool only_set_up = changed->level == LEVEL_FLOATING && level == LEVEL_LOW && !visible;
    *changed = (struct panel_switch){level, only_set_up ? NEVER : now_ps, power->log->origin};
    if (input == PANEL_SUPPLY)
        switch_supply(power, now_ps);
    else if (level != LEVEL_LOW)
        judge_on(power, input, now_ps);
    else if (input == PANEL_DISP && !only_set_up && panel_is_on(power, PANEL_SUPPLY))
        judge(power, FIGURE_BACKLIGHT_TO_STANDBY, PANEL_BACKLIGHT, LEVEL_LOW, now_ps);
}

bool panel_is_hidden(const struct panel_power *power, uint32_t *color) {
    if (!panel_is_on(power, PANEL_BACKLIGHT))
        *color = COLOR_BLACK;
    else if (!panel_is_on(power, PANEL_SUPPLY))
        *color = power->spec->idle_color;
    else if (!panel_is_on(power, PANEL_DISP))
        *color = power->spec->standby_color;
    else
        return false;
    return true;
}

static void report_hidden(const struct panel_power *power, enum panel_input input, enum rule rule,
                          const char *cause, picos now_ps) {
    if (panel_is_on(power, input))
        return;
    const enum severity severity = power->ever_visible ? SEVERITY_NOTE : SEVERITY_WARNING;
    struct finding *finding = finding_raise(power->log, rule, severity, now_ps, 0);
    finding_say(finding, "%s at the end, %s", cause,
                power->ever_visible ? "which hides the picture"
                                    : "and the picture has never been visible");
    finding_place(finding, power->inputs[input].origin);
    if (*power->spec->datasheet)
        finding_cite(finding, "%s", power->spec->datasheet);
}

void panel_power_finish(struct panel_power *power, picos now_ps) {
    if (!panel_is_on(power, PANEL_SUPPLY) || !panel_is_on(power, PANEL_SIGNALS))
        return;
    report_hidden(power, PANEL_DISP, RULE_PANEL_STANDBY, "DISP is low", now_ps);
    report_hidden(power, PANEL_BACKLIGHT, RULE_PANEL_BACKLIGHT_OFF, "the backlight is off", now_ps);
}
