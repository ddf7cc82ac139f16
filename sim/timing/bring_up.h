/* The steps from power-on to a lit, black screen, which the trace and the C table both print. */
#ifndef SIM_TIMING_BRING_UP_H
#define SIM_TIMING_BRING_UP_H

#include "models/ssd1963/encode.h"
#include "sim/timing/solver.h"

enum { BRING_UP_STEP_LIMIT = 40 };

struct bring_up_step {
    struct ssd1963_message message; /* unless there is a statement */
    char statement[160];            /* any other line of a trace */
    char why[80];
    picos wait_ps; /* after it */
};

struct bring_up {
    struct bring_up_step steps[BRING_UP_STEP_LIMIT];
    size_t count;
};

void bring_up_plan(struct bring_up *plan, const struct solution *solution,
                   const struct module *module);

#endif
