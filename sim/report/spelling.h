/* How a trace spells things, for all who write one: the writer, the shell and the solver. */
#ifndef SIM_REPORT_SPELLING_H
#define SIM_REPORT_SPELLING_H

#include "models/base/contacts.h"
#include "models/rgb_panel/spec.h"

/* One statement, without a line end. */
struct spelt {
    char text[160];
};

/* "press 0 100 50", "move 0 110 50" or "release 0" */
struct spelt spell_touch(const struct touch_event *touch);

/* "rgb pclk=9MHz h=4,39,8 v=4,8,8", then a size that is not the panel's, and stated polarities. */
struct spelt spell_rgb(const struct video_timing *timing, const struct panel_spec *panel);

/* The hex digits that the largest of these bus values needs: 2, 4 or 6. */
int spell_width(const uint32_t *values, size_t count);

#endif
