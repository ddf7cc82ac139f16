/* The HTML report: one page that needs no script and no network. */
#ifndef SIM_REPORT_HTML_H
#define SIM_REPORT_HTML_H

#include "sim/report/evidence.h"
#include "sim/report/result.h"

/*
 * The page of one finished rig. Waveforms and failed comparisons come from `rig->evidence`, so
 * give the rig one before the run, and release it with evidence_free afterwards.
 */
bool html_save(const struct rig *rig, const char *title, const char *path, struct error *error);

/*
 * For a suite, whose boards do not stay in memory: appends a finished rig's part of the page to a
 * temporary file, and notes in the result where it lies. Threads may share the file.
 */
bool html_spool(FILE *spool, const struct rig *rig, struct result *result, struct error *error);

bool html_save_suite(const struct result *results, size_t count, FILE *spool, const char *path,
                     struct error *error);

#endif
