/* The lines that set a rig up again: its module, and the settings that differ from the module's. */
#ifndef SIM_REPORT_PREAMBLE_H
#define SIM_REPORT_PREAMBLE_H

#include "sim/board/rig.h"

#include <stdio.h>

/* What stands before and after a statement, a remark and a file's name. */
struct preamble_style {
    const char *statement, *remark, *end, *quote;
};

extern const struct preamble_style trace_preamble;

/* A user's module is named by its file. Where that cannot be done, a remark asks for --module. */
void preamble_write(FILE *out, const struct rig *rig, const struct preamble_style *style);

/* Whether a file's name survives being written in a trace or a VCD comment. */
bool preamble_can_name(const char *path);

#endif
