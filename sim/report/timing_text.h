/* A timing as a table: each figure with its limits and margin, in our terms and the datasheet's. */
#ifndef SIM_REPORT_TIMING_TEXT_H
#define SIM_REPORT_TIMING_TEXT_H

#include "models/rgb_panel/check.h"
#include "sim/board/module.h"

#include <stdio.h>

/* `host` may be NULL. */
void timing_text(FILE *out, const struct module *module, const struct video_timing *timing,
                 const struct timing_host *host);

/* "ok", "too low", "not checked"... */
const char *timing_verdict_name(const struct timing_row *row);

/* As timing_show, but a count goes without its unit. */
struct shown timing_show_bare(double value, enum timing_item item);

#endif
