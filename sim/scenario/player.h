/* What the files that play a scenario share. A step returns false only on an error of the tool. */
#ifndef SIM_SCENARIO_PLAYER_H
#define SIM_SCENARIO_PLAYER_H

#include "sim/input/trace.h"
#include "sim/scenario/scenario.h"
#include "sim/scenario/script.h"

struct scenario {
    struct script script;
    struct scenario_options options;
    struct rig *rig;
    struct trace_tally tally;
    const char *file;       /* lives as long as the board */
    struct input *firmware; /* NULL without one */
    bool firmware_ended;    /* it crashed, exited or hung */
    bool interrupted;       /* the board was halted */
    size_t played;          /* how many steps ran to their end */
    picos looked_ps;        /* when the glass was last looked at; -1 once a step has acted */
    picos hand_ready_ps;    /* when a new touch is told apart from the last one */
};

/* Lets time pass, with the firmware running. It ends early if the scenario is stopped. */
bool scenario_wait_until(struct scenario *scenario, picos time_ps, struct error *error);
bool scenario_stopped(const struct scenario *scenario);

bool stroke_play(struct scenario *scenario, const struct step *step, struct error *error);

bool expectation_play(struct scenario *scenario, struct step *step, struct error *error);

/* The verdict on the expectations about findings, and on those that were never reached. */
void expectations_settle(struct scenario *scenario);

/* An error unless the point is on the screen. */
bool check_on_screen(const struct scenario *scenario, struct point point, struct error *error);

#endif
