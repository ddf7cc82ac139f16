/* The JSON report. */
#ifndef SIM_REPORT_JSON_REPORT_H
#define SIM_REPORT_JSON_REPORT_H

#include "sim/board/rig.h"

#include <cJSON.h>

/*
 * The report of a started rig, to write with output_json. `timing` stands in for the board's own
 * unless it is NULL. Gives NULL when memory runs out.
 */
cJSON *json_report(const struct rig *rig, const struct video_timing *timing);

bool json_report_save(const struct rig *rig, const char *path, struct error *error);

#endif
