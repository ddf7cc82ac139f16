/* Findings, summaries and errors for a terminal or a log. */
#ifndef SIM_REPORT_TEXT_H
#define SIM_REPORT_TEXT_H

#include "sim/board/rig.h"

#include <stdio.h>

enum style {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_FAINT,
    STYLE_ERROR,
    STYLE_WARNING,
    STYLE_NOTE,
    STYLE_GOOD
};

enum style severity_style(enum severity severity);

/* The escape sequence for a style, or "" unless `out` is a terminal and NO_COLOR is unset. */
const char *text_style(FILE *out, enum style style);

/* `allowed` marks a finding that fails nothing. */
void text_finding(FILE *out, const struct finding *finding, bool allowed);

/* All of the rig's, in order. Returns how many. */
size_t text_findings(FILE *out, const struct rig *rig);

/* The module, the time, the counts and the timing of a started rig. */
void text_summary(FILE *out, const struct rig *rig);

/* "passed: 1 warning, 2 notes" */
void text_verdict(FILE *out, const struct rig *rig);

/* Every finding, then the closing summary. */
void text_report(FILE *out, const struct rig *rig);

/* "FILE:LINE: error: CAUSE", or "tftsim: error: CAUSE". */
void text_error(FILE *out, const struct error *error);

#endif
