/* Scenarios in tests are written with ' for ", and stand in the scratch folder. */
#ifndef TESTS_SIM_SCENARIO_HELPERS_H
#define TESTS_SIM_SCENARIO_HELPERS_H

#include "sim/report/png.h"
#include "sim/scenario/scenario.h"
#include "tests/support/harness.h"

#include <string.h>
#include <unistd.h>

/* A step that brings the 4.3 inch module up with a black screen, and then its touch chip. */
static inline const char *bring_up_step(void) {
    char root[2048];
    cr_assert(getcwd(root, sizeof root));
    scratch_file("up.trace", text_of("include %s/scenarios/traces/bring-up.trace\n"
                                     "include %s/scenarios/traces/ft5x-reset.trace\n",
                                     root, root));
    return "{'trace': 'up.trace'}";
}

/* Steps that draw a red rectangle, 20 by 10 pixels, at 10, 20. */
#define RED_BOX                                                                                    \
    "{'do': 'cmd 2A 00 0A 00 1D'}, {'do': 'cmd 2B 00 14 00 1D'}, {'do': 'cmd 2C'}, "               \
    "{'do': 'fill 200 F800'}"

static inline const char *json_file(const char *name, const char *text) {
    char json[strlen(text) + 1];
    for (size_t i = 0; i < sizeof json; i++)
        json[i] = (char)(text[i] == '\'' ? '"' : text[i]);
    return scratch_file(name, json);
}

static inline bool exists(const char *name) { return access(scratch_path(name), F_OK) == 0; }

/* Plays s.json to its verdict. False, with the error, if it cannot be played. */
static inline bool try_scenario(struct rig *rig, const char *text, bool update,
                                struct error *error) {
    const struct scenario_options options = {.update = update};
    struct scenario *scenario =
        scenario_play(rig, source_open(json_file("s.json", text), error), &options, error);
    if (!scenario)
        return false;
    board_finish(rig->board);
    scenario_finish(scenario);
    scenario_free(scenario);
    return true;
}

static inline struct rig *scratch_rig(void) {
    return new_rig(&(struct rig_options){.out = scratch_path("out")});
}

static inline struct rig *play_json(const char *text, bool update) {
    struct rig *rig = scratch_rig();
    struct error error;
    cr_assert(try_scenario(rig, text, update, &error), "%s: %s", error.file, error.cause);
    return rig;
}

static inline const char *after_bring_up(const char *steps) {
    return text_of("{'steps': [%s,\n%s]}", bring_up_step(), steps);
}

/* They are on line 2, and the first is step 2. */
static inline struct rig *play_steps(const char *steps) {
    return play_json(after_bring_up(steps), false);
}

static inline const struct finding *expect_unmet(struct rig *rig, const char *message) {
    const struct finding *finding =
        expect_raised(findings_of(rig), RULE_EXPECT_FAILED, SEVERITY_ERROR);
    expect_contains(finding->message, message);
    cr_expect_not(rig_passed(rig));
    return finding;
}

static inline void expect_passed(struct rig *rig) {
    const struct finding *unmet = findings_worst(findings_of(rig), RULE_EXPECT_FAILED);
    cr_expect(rig_passed(rig), "%s", unmet ? unmet->message : "a finding fails it");
}

#endif
