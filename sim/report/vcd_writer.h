/* Writes what a board hears as pins, in a VCD file that replays to the same picture. */
#ifndef SIM_REPORT_VCD_WRITER_H
#define SIM_REPORT_VCD_WRITER_H

#include "sim/board/rig.h"

#include <stdio.h>

struct vcd_writer;

/* Listens to the rig's board. Open it before any traffic; the rig need not have started. */
struct vcd_writer *vcd_writer_open(struct rig *rig, FILE *out, struct error *error);

/*
 * Completes the file. Call it after board_finish and before rig_close. It frees even on failure,
 * and NULL is fine. Failures to write are left on `out`.
 */
bool vcd_writer_close(struct vcd_writer *writer, struct error *error);

#endif
