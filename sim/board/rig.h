/* One run: the module that the user and the input agree on, its board, and the verdict. */
#ifndef SIM_BOARD_RIG_H
#define SIM_BOARD_RIG_H

#include "sim/board/board.h"
#include "sim/support/path.h"

enum fail_on { FAIL_ON_ERROR, FAIL_ON_WARNING, FAIL_ON_NEVER };

enum { RIG_LIST_LIMIT = 64 };

/* What the command line says. It overrides the input. All zero is the default. */
struct rig_options {
    const char *module;
    const char *sets[RIG_LIST_LIMIT]; /* KEY=VALUE */
    size_t set_count;
    const char *maps[RIG_LIST_LIMIT]; /* PIN=CHANNEL,... */
    size_t map_count;
    const char *bus;  /* the one bus of a capture to decode */
    const char *init; /* a trace that runs before the input */
    const char *out;
    enum fail_on fail_on;
    bool allowed[RULE_COUNT];
};

struct rig {
    struct rig_options options; /* a copy; a scenario adds to `allowed` */
    struct board *board;        /* powered on by rig_start */
    struct evidence *evidence;  /* for the HTML report; NULL when none is wanted. Not owned */

    uint64_t decoded_pins; /* PIN_BIT of the lines that come through sim/bus, which sets it */

    struct module module;    /* with the settings so far */
    struct path module_file; /* where it was read from; empty for a built-in one */
    bool module_chosen;      /* the first choice stands: the user's, a scenario's, a trace's */
    struct rig_set *sets;    /* the input's, kept in case its module line comes after them */
    size_t set_count, set_capacity, kept_set_count;
};

/* Fails on a bad module or setting in the options. rig_close is safe either way. */
bool rig_open(struct rig *rig, const struct rig_options *options, struct error *error);
void rig_close(struct rig *rig);

/* The input's own choices. After the start they are errors, unless they change nothing. */
bool rig_choose_module(struct rig *rig, const char *name, const char *beside, struct error *error);
bool rig_set(struct rig *rig, const char *key, const char *value, struct error *error);

/* Makes the settings so far win over later ones, as a scenario's do over those of its traces. */
void rig_keep_settings(struct rig *rig);

/* Powers the board on, unless it is on already. Call it before any traffic. */
bool rig_start(struct rig *rig, struct error *error);

const char *rig_out_folder(const struct rig *rig);

/* Whether this finding fails the run, and whether none does. */
bool rig_fails_on(const struct rig *rig, const struct finding *finding);
bool rig_passed(const struct rig *rig);

#endif
