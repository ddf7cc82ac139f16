/* Turns pin edges into board calls, and checks their set-up, hold and width on the way. */
#ifndef SIM_BUS_BUS_H
#define SIM_BUS_BUS_H

#include "sim/board/rig.h"
#include "sim/bus/edge.h"

struct bus;

/*
 * For a capture, on a started rig. `present` has PIN_BIT of each pin that was recorded, and picks
 * the buses to decode; an absent CS counts as selected, and an absent RD or RESET as idle. The
 * first edge gives the starting levels. Findings name `file`, which outlives the board.
 */
struct bus *bus_open_capture(struct rig *rig, const char *file, uint64_t present,
                             struct error *error);

/*
 * The sampling period: a limit is broken only if it is broken by more. A reader that has to infer
 * it may refine it between calls of bus_feed.
 */
void bus_set_resolution(struct bus *bus, picos resolution_ps);

/* Edges in order of time. The board may lag behind them until bus_flush. */
void bus_feed(struct bus *bus, const struct edge *edges, size_t count);

/* Hands the board all that is complete, and moves its clock to `time_ps`. */
void bus_flush(struct bus *bus, picos time_ps);

/* The same at the end of a capture, which may be in mid-transfer; adds capture.resolution. */
void bus_finish(struct bus *bus, picos time_ps);

/* For firmware that bit-bangs: the models answer on the lines, and every line starts idle. */
struct bus *bus_open_live(struct rig *rig, struct error *error);

/* The host drives the bus lines in `pins` to `levels` now, or lets them go. */
void bus_drive(struct bus *bus, uint64_t pins, uint64_t levels);
void bus_release(struct bus *bus, uint64_t pins);

/* The bus lines now, with the chips' answers on D0-23, SDA and SPI_MISO. */
uint64_t bus_sense(struct bus *bus);

void bus_close(struct bus *bus);

#endif
