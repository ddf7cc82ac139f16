/* The board of a program that was started directly, and the files that its environment asks for. */
#ifndef SIM_LIBRARY_OWN_BOARD_H
#define SIM_LIBRARY_OWN_BOARD_H

#include "sim/input/firmware/protocol.h"
#include "sim/support/error.h"

struct own_board;

struct own_board *own_board_open(struct error *error);
struct channel *own_board_channel(struct own_board *own);

/* Plays all that is queued. */
bool own_board_play(struct own_board *own, struct error *error);

/* Writes the files. Frees even on failure. */
bool own_board_close(struct own_board *own, struct error *error);

#endif
