/* Writes what a board hears as a trace that replays to the same picture. */
#ifndef SIM_REPORT_TRACE_WRITER_H
#define SIM_REPORT_TRACE_WRITER_H

#include "sim/board/rig.h"

#include <stdio.h>

struct trace_writer;

/*
 * Listens to the rig's board. Open it before any traffic; the rig need not have started. `path` is
 * where the trace will be read from, so that it can name images, which go under the rig's out
 * folder; with NULL or "-" they get their full paths. Failures to write are left on `out`.
 */
struct trace_writer *trace_writer_open(struct rig *rig, FILE *out, const char *path,
                                       struct error *error);

/* Makes `out` a whole trace up to the board's clock, and goes on listening. */
bool trace_writer_flush(struct trace_writer *writer, struct error *error);

/* The same, and stops listening. Call it before rig_close. It always frees; NULL is fine. */
bool trace_writer_close(struct trace_writer *writer, struct error *error);

#endif
