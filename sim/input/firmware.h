/* Live firmware: a program linked with libtftsim, whose calls are played on the rig's board. */
#ifndef SIM_INPUT_FIRMWARE_H
#define SIM_INPUT_FIRMWARE_H

#include "sim/input/input.h"

#define FIRMWARE_DEFAULT_TIMEOUT SECONDS(10)

struct firmware_options {
    /*
     * Ended by NULL. A program name without a slash is looked for in the working folder, in
     * examples/ beside the running program, and then on PATH.
     */
    const char *const *argv;

    /* The file that names the program, whose folder is its working folder. NULL keeps ours. */
    const char *beside;

    /*
     * Wall-clock time, spent within `step`, in which the simulated clock must gain a millisecond.
     * 0 takes the default, and NEVER waits for ever.
     */
    picos timeout_ps;

    /* Whether exit status 0 is simply the end. Otherwise any exit raises firmware.exit. */
    bool may_exit;
};

/* Whether the source is an executable. */
bool firmware_detect(const struct source *source);

/*
 * Starts the program, with no input and with its output on our standard error, and waits for its
 * tftsim_open. The rig is started on return. A program that cannot be started is an error; a
 * crash, an exit or a hang is a finding, after which `step` gives READ_END. `close` ends the
 * program.
 *
 * `step` returns within about 20 ms of wall time, and may not have reached `until_ps` by then.
 * The firmware is promised that nobody else touches the board before `until_ps` or the ticker's
 * next turn: for a repeatable run, move fingers only at those times.
 */
struct input *firmware_open(struct rig *rig, const struct firmware_options *options,
                            struct error *error);

#endif
