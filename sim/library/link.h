/* The library's end of a channel: to the tftsim that started us, or to a board of our own. */
#ifndef SIM_LIBRARY_LINK_H
#define SIM_LIBRARY_LINK_H

#include "sim/input/firmware/protocol.h"
#include "sim/input/firmware/vigil.h"
#include "sim/support/error.h"

struct link {
    struct channel *channel;
    uint32_t capacity;       /* words of the queue to use */
    int socket;              /* to tftsim */
    struct own_board *board; /* NULL under tftsim */
    struct vigil vigil;
};

/* link_close is safe either way. */
bool link_open(struct link *link, struct error *error);

/* Has the queue played, and returns once the CALL_ASK at its end is answered. */
bool link_take_turn(struct link *link, struct error *error);

/* Frees even on failure. */
bool link_close(struct link *link, struct error *error);

#endif
