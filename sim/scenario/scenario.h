/*
 * JSON scenarios: steps that move fingers and send traffic, and what is expected of the module.
 *
 *     struct scenario *scenario = scenario_play(&rig, source, &options, &error);
 *     board_finish(rig.board);
 *     scenario_finish(scenario);
 *     ... rig_passed(&rig) ...
 */
#ifndef SIM_SCENARIO_SCENARIO_H
#define SIM_SCENARIO_SCENARIO_H

#include "sim/board/rig.h"

struct scenario;

/* All zero is the default. */
struct scenario_options {
    bool update; /* write the golden images that differ or are missing, instead of failing */

    /* Told of each golden image written. May be NULL. */
    void (*updated)(void *context, const char *path);
    void *context;
};

/*
 * Checks the whole file, then plays it on a rig that has not started, until the steps end or the
 * board is halted. The board is left started but not finished. Takes the source over, even on
 * failure, and passes on a NULL source's failure. `options` may be NULL.
 */
struct scenario *scenario_play(struct rig *rig, struct source *source,
                               const struct scenario_options *options, struct error *error);

/*
 * Call it after board_finish and before the verdict: settles the expectations about findings,
 * which the last frame or the closing checks may raise. Harmless on NULL.
 */
void scenario_finish(struct scenario *scenario);

/* Its "name", or NULL. */
const char *scenario_name(const struct scenario *scenario);

/* Harmless on NULL. */
void scenario_free(struct scenario *scenario);

#endif
