/* What the fingers did, kept as a scenario that plays the same input and then does it again. */
#ifndef TOOLS_WINDOW_RECORDING_H
#define TOOLS_WINDOW_RECORDING_H

#include "tools/window/window.h"

/* Well within what a scenario may hold: a quarter of an hour of unbroken dragging. */
enum { RECORDING_STEP_LIMIT = 100000 };

struct recording;

/* Fails now, before the user has worked for nothing, if it could not be saved or played. */
struct recording *recording_open(struct rig *rig, const struct window_options *options,
                                 struct error *error);

/* Live firmware starts to run at this time, which is after any --init. */
void recording_begin(struct recording *recording, picos time_ps);

/* `by_user` tells the user's fingers from the input's own. */
void recording_hear(struct recording *recording, const struct board_event *event, bool by_user);

bool recording_save(struct recording *recording, struct error *error);

/* Harmless on NULL. */
void recording_free(struct recording *recording);

#endif
