/* Plays a channel's operations on a rig. It trusts nothing that is in the channel. */
#ifndef SIM_INPUT_FIRMWARE_EXECUTOR_H
#define SIM_INPUT_FIRMWARE_EXECUTOR_H

#include "sim/bus/bus.h"
#include "sim/input/firmware/protocol.h"

/* The owner sets the first four members and zeroes the rest. */
struct executor {
    struct rig *rig;
    struct channel *channel;
    const char *beside; /* a module's file is relative to this one; may be NULL */
    bool finishes;      /* whether the end of the firmware's traffic is the end of the run */

    bool opened, finished;
    uint32_t cursor;     /* the operation under way */
    uint32_t words_done; /* of that operation, if it is a run or a fill */
    struct bus *lines;   /* NULL until the firmware bit-bangs */

    uint32_t levels, rose, fell; /* PIN_BIT of plain pins */
    struct board_observer observer;
};

enum execution {
    EXECUTION_GOES_ON,  /* between operations only */
    EXECUTION_STARVED,  /* all that was queued has been played */
    EXECUTION_PAUSED,   /* at `until_ps`, after CALL_OPEN, or because the board is halted */
    EXECUTION_ANSWERED, /* the library's turn */
    EXECUTION_GARBLED,  /* the library cannot have written this */
    EXECUTION_FAILED,   /* see the error */
};

enum execution executor_run(struct executor *executor, picos until_ps, struct error *error);

/* The end of the traffic. Harmless a second time. */
void executor_finish(struct executor *executor);
void executor_close(struct executor *executor);

/* Cuts the next KEY=VALUE off a list that spaces divide. NULL at its end. */
char *next_setting(char **list);

#endif
