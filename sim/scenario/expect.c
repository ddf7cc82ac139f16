/* Expectations about a pixel, a pin and findings. */
#include "sim/scenario/golden.h"
#include "sim/scenario/watch.h"

/* How often a pin is looked at that firmware may drive, or have the module drive, at any time. */
#define PIN_INTERVAL MILLISECONDS(1)

static uint32_t pixel_color(struct board *board, struct point at) {
    return image_row(board_screen(board), at.y)[at.x];
}

static bool pixel_holds(struct board *board, const void *subject) {
    const struct expectation *expectation = subject;
    return color_distance(pixel_color(board, expectation->pixel.at), expectation->pixel.color) <=
           expectation->tolerance;
}

static bool expect_pixel(struct scenario *scenario, struct step *step, struct error *error) {
    const struct expectation *expectation = &step->expectation;
    const struct point at = expectation->pixel.at;
    struct watch watch = {pixel_holds, expectation};
    if (!check_on_screen(scenario, at, error) ||
        !watch_glass(scenario, &watch, expectation->within_ps, error))
        return false;
    if (!watch.held && !scenario_stopped(scenario))
        watch_failed(scenario, step, "pixel %d, %d is #%06X, not #%06X", at.x, at.y,
                     pixel_color(scenario->rig->board, at), expectation->pixel.color);
    return true;
}

static bool pin_holds(struct board *board, const void *subject) {
    const struct expectation *expectation = subject;
    return board_pin(board, expectation->pin.pin) == expectation->pin.high;
}

static picos pin_next_change(struct board *board, const void *subject) {
    const struct expectation *expectation = subject;
    const picos change_ps = board_next_change(board, expectation->pin.pin);
    return MIN(change_ps, board_now(board) + PIN_INTERVAL);
}

static bool expect_pin(struct scenario *scenario, struct step *step, struct error *error) {
    const struct expectation *expectation = &step->expectation;
    struct board *board = scenario->rig->board;
    const enum pin pin = expectation->pin.pin;
    const bool high = expectation->pin.high;
    struct watch watch = {pin_holds, expectation, pin_next_change};
    if (!scenario->firmware)
        watch.held =
            board_wait_for_pin(board, pin, high, board_now(board) + expectation->within_ps);
    else if (!watch_for(scenario, &watch, expectation->within_ps, error))
        return false;
    if (!watch.held && !scenario_stopped(scenario))
        watch_failed(scenario, step, "%s is %d, not %d", pin_names[pin], !high, high);
    return board_check(board, error);
}

static const struct finding *worst_finding(struct board *board,
                                           const struct expectation *expectation) {
    board_catch_up(board);
    return findings_worst(board_findings(board), expectation->finding.rule);
}

/* A stated severity is exact for "finding", and the least that counts for "no-finding". */
static bool was_raised(struct board *board, const void *subject) {
    const struct expectation *expectation = subject;
    const struct finding *worst = worst_finding(board, expectation);
    const int32_t severity = expectation->finding.severity;
    if (!worst || severity == NOT_STATED)
        return worst != NULL;
    return expectation->kind == EXPECT_FINDING ? (int32_t)worst->severity == severity
                                               : (int32_t)worst->severity >= severity;
}

static void judge_finding(struct scenario *scenario, struct step *step) {
    const struct expectation *expectation = &step->expectation;
    struct board *board = scenario->rig->board;
    if (expectation->failed ||
        was_raised(board, expectation) == (expectation->kind == EXPECT_FINDING))
        return;

    const char *name = rules[expectation->finding.rule].name;
    const struct finding *worst = worst_finding(board, expectation);
    if (!worst)
        watch_failed(scenario, step, "%s was expected, and was not raised", name);
    else if (expectation->kind == EXPECT_NO_FINDING)
        watch_failed(scenario, step, "%s was raised, and must not be", name);
    else
        watch_failed(scenario, step, "the severity of %s is %s, not %s", name,
                     severity_name(worst->severity),
                     severity_name((enum severity)expectation->finding.severity));
}

static bool expect_finding(struct scenario *scenario, struct step *step, struct error *error) {
    const struct expectation *expectation = &step->expectation;
    if (expectation->kind == EXPECT_FINDING && expectation->within_ps == 0)
        return true; /* it has until the end of the run */
    struct watch watch = {was_raised, expectation};
    if (!watch_for(scenario, &watch, expectation->within_ps, error))
        return false;
    if (!scenario_stopped(scenario))
        judge_finding(scenario, step);
    return true;
}

bool expectation_play(struct scenario *scenario, struct step *step, struct error *error) {
    static bool (*const players[EXPECTATION_KIND_COUNT])(struct scenario *, struct step *,
                                                         struct error *) = {
        [EXPECT_PIXEL] = expect_pixel,
        [EXPECT_SCREEN] = expect_screen,
        [EXPECT_PIN] = expect_pin,
        [EXPECT_FINDING] = expect_finding,
        [EXPECT_NO_FINDING] = expect_finding,
    };
    return players[step->expectation.kind](scenario, step, error);
}

static bool expects(const struct step *step, enum expectation_kind kind) {
    return step->kind == STEP_EXPECT && step->expectation.kind == kind;
}

/* Where the firmware's end is itself allowed, the checks that it cut off must not pass unseen. */
static void judge_unreached(struct scenario *scenario) {
    for (size_t i = scenario->played; i < scenario->script.step_count; i++) {
        struct step *step = &scenario->script.steps[i];
        if (step->kind == STEP_EXPECT && !expects(step, EXPECT_FINDING) &&
            !expects(step, EXPECT_NO_FINDING) && rig_passed(scenario->rig)) {
            step->expectation.within_ps = 0;
            watch_failed(scenario, step, "the firmware ended before this could be checked");
            return;
        }
    }
}

void expectations_settle(struct scenario *scenario) {
    struct step *steps = scenario->script.steps;
    const size_t count = scenario->script.step_count;
    for (size_t i = 0; i < count; i++) {
        if (expects(&steps[i], EXPECT_FINDING) &&
            worst_finding(scenario->rig->board, &steps[i].expectation))
            scenario->rig->options.allowed[steps[i].expectation.finding.rule] = true;
    }
    if (scenario->interrupted)
        return;

    /* A "no-finding" after the last action also covers the last frame and the closing checks. */
    size_t closing = count;
    while (closing > 0 && steps[closing - 1].kind == STEP_EXPECT)
        closing--;
    for (size_t i = 0; i < count; i++) {
        if (expects(&steps[i], EXPECT_FINDING) ||
            (expects(&steps[i], EXPECT_NO_FINDING) && i >= MIN(closing, scenario->played)))
            judge_finding(scenario, &steps[i]);
    }
    judge_unreached(scenario);
}
