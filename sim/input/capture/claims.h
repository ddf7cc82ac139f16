/* Which channel plays each role: by the user's --map first, and then by the channels' names. */
#ifndef SIM_INPUT_CAPTURE_CLAIMS_H
#define SIM_INPUT_CAPTURE_CLAIMS_H

#include "sim/input/capture/channels.h"
#include "sim/input/capture/names.h"

struct claim {
    const struct channel *channel; /* NULL while the role is free */
    uint32_t bit;                  /* of the channel, from its least significant */
    bool inverted;
    bool mapped;     /* by the user, who may also have given it no channel */
    uint32_t owners; /* these two as in struct meaning */
    bool doubtful;
    const struct channel *rival; /* another signal whose name is just as good */
};

struct claims {
    const struct channels *channels;
    struct claim roles[ROLE_COUNT];
    bool lines_mapped; /* the user gave the data lines as a whole */
};

/* One --map option. */
bool claims_from_map(struct claims *claims, const char *map, struct error *error);

/* Fills the roles that the user left, from the channels that the user left. */
void claims_from_names(struct claims *claims);

#endif
