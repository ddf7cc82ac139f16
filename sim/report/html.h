/* The HTML report: one page that needs no script and no network. */
#ifndef SIM_REPORT_HTML_H
#define SIM_REPORT_HTML_H

#include "sim/board/rig.h"
#include "sim/report/evidence.h"

/*
 * The page of one finished rig. Waveforms and failed comparisons come from `rig->evidence`, so
 * give the rig one before the run, and release it with evidence_free afterwards.
 */
bool html_save(const struct rig *rig, const char *title, const char *path, struct error *error);

#endif
