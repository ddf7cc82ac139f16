/*
 * Staying awake for the other side's turn. Waking a core that has gone idle can take longer than a
 * whole turn, so each side watches the socket for a moment before it sleeps on it.
 */
#ifndef SIM_INPUT_FIRMWARE_VIGIL_H
#define SIM_INPUT_FIRMWARE_VIGIL_H

#include "models/base/common.h"

/* All zero at first. */
struct vigil {
    uint32_t misses; /* in a row */
    uint32_t rest;   /* turns to go without one */
};

/* Returns when the socket can be read, or soon. Where cores are scarce it learns not to wait. */
void vigil_keep(struct vigil *vigil, int socket);

#endif
