/* A timing in the form that the user already has, read and then judged. */
#ifndef SIM_TIMING_FRAGMENT_H
#define SIM_TIMING_FRAGMENT_H

#include "sim/board/rig.h"
#include "sim/timing/dialect.h"

/* Values from the command line, as plain_c_dialect has them. They override the file's. */
struct timing_overrides {
    double values[FIELD_COUNT]; /* NOT_GIVEN for none */
};

struct timing_overrides timing_no_overrides(void);

struct fragment {
    struct video_timing timing; /* its clock is NOT_GIVEN where nothing states it */
    struct timing_host host;
    char form[160];                /* "device tree, node timing1" */
    const struct dialect *dialect; /* NULL unless the form is named values */
    struct origin origins[FIELD_COUNT];
    double ranges[FIELD_COUNT][2]; /* the ends of a device tree's triples, else NOT_GIVEN */
    bool played;                   /* it is traffic, and has run on the rig */
};

/*
 * Reads a trace, a capture, a device tree, an ESP-IDF initialiser, LTDC assignments, a modeline or
 * the solver's C, told apart by content. Starts the rig, and takes the source over. With no source
 * the overrides are the whole timing, and the size is the module's unless they give one.
 */
bool fragment_read(struct fragment *fragment, struct rig *rig, struct source *source,
                   const struct timing_overrides *overrides, struct error *error);

/*
 * Leaves in the rig's log the findings about this timing and no others, each at its line and with
 * its fix in the fragment's own words.
 */
void fragment_check(const struct fragment *fragment, struct rig *rig);

#endif
