/* What all expectations share: looking again until it holds, and saying that it failed. */
#ifndef SIM_SCENARIO_WATCH_H
#define SIM_SCENARIO_WATCH_H

#include "sim/scenario/player.h"

struct watch {
    bool (*holds)(struct board *board, const void *subject);
    const void *subject;

    /* When it may next have changed, or NEVER where that is not known. May be NULL. */
    picos (*next_change)(struct board *board, const void *subject);

    bool held; /* the outcome */
};

/* Lets time pass until the watch holds, `within_ps` is up or the scenario is stopped. */
bool watch_for(struct scenario *scenario, struct watch *watch, picos within_ps,
               struct error *error);

/* The same for the glass, which first has to show whatever was drawn before this step. */
bool watch_glass(struct scenario *scenario, struct watch *watch, picos within_ps,
                 struct error *error);

/* Raises expect.failed at the step's line, with its number and its "within" in the message. */
struct finding *watch_failed(struct scenario *scenario, struct step *step, const char *format, ...)
    PRINTF_LIKE(3, 4);

bool expect_screen(struct scenario *scenario, struct step *step, struct error *error);

#endif
