/* The firmware's process, and the channel that it inherits. */
#ifndef SIM_INPUT_FIRMWARE_CHILD_H
#define SIM_INPUT_FIRMWARE_CHILD_H

#include "sim/input/firmware/protocol.h"
#include "sim/input/firmware/vigil.h"
#include "sim/support/error.h"

#include <sys/types.h>

struct child {
    pid_t pid; /* also of its process group */
    struct channel *channel;
    int socket, lifeline;

    bool ended;
    int signal, status; /* the one that ended it, or 0 and its exit status */
    struct vigil vigil;
};

/* `argv` and `beside` are as in firmware_options. child_stop is safe either way. */
bool child_start(struct child *child, const char *const *argv, const char *beside,
                 struct error *error);

/* Tells it that the answer is ready. */
void child_wake(struct child *child);

/* Waits until it calls, ends or has had this long. What it had queued by its end stays there. */
void child_wait(struct child *child, int32_t time_ms);

/* Kills it with all that it has started. */
void child_stop(struct child *child);

#endif
