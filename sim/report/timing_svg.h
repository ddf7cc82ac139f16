/* A timing as a drawing: the frame with its syncs and porches, and each figure within its range. */
#ifndef SIM_REPORT_TIMING_SVG_H
#define SIM_REPORT_TIMING_SVG_H

#include "models/rgb_panel/check.h"
#include "sim/board/module.h"

#include <stdio.h>

/*
 * Writes one <svg> element, which serves as a file and inline in HTML alike: it has its own
 * background, no prolog, no ids and no style sheet, and it scales by its viewBox. `host` may be
 * NULL.
 */
void timing_svg(FILE *out, const struct module *module, const struct video_timing *timing,
                const struct timing_host *host);

#endif
