/* Ties simulated time to the wall clock, which the caller reads. */
#ifndef TOOLS_WINDOW_PACE_H
#define TOOLS_WINDOW_PACE_H

#include "models/base/units.h"
#include "sim/support/error.h"

/* The wall time between two pictures. */
#define PACE_SLICE_S (1.0 / 60)

struct pace {
    double speed; /* simulated seconds to a real one */
    bool paused;
    picos mark_ps; /* this simulated time is due */
    double mark_s; /* at this wall time */
};

/* Real time, or what `text` says: "1/100", "0.5", "4", "4x" or "paused". `text` may be NULL. */
bool pace_start(struct pace *pace, const char *text, struct error *error);

/* Forgets any lead or lag, as after a pause. */
void pace_mark(struct pace *pace, picos time_ps, double wall_s);

/* How long to sleep before showing `time_ps`. A long lag is forgiven rather than raced off. */
double pace_delay_s(struct pace *pace, picos time_ps, double wall_s);

/* The simulated time between two pictures. */
picos pace_slice(const struct pace *pace);

void pace_slower(struct pace *pace);
void pace_faster(struct pace *pace);

/* "1x", "1/100x" */
struct shown pace_show(const struct pace *pace);

#endif
