/* The search for a timing that the checker passes: for fixes, and for the solver. */
#ifndef MODELS_RGB_PANEL_CHECK_FIT_H
#define MODELS_RGB_PANEL_CHECK_FIT_H

#include "models/rgb_panel/check.h"

/*
 * Keeps what is legal in the table's timing, and moves the rest to its typical value or as near as
 * the other limits allow. False when the host can make no legal timing.
 */
bool timing_mend(const struct panel_spec *spec, const struct timing_host *host,
                 const struct timing_table *table, struct video_timing *legal);

/*
 * The legal timing nearest the typical one whose frame rate is within `tolerance` (0.005 for half a
 * per cent) of `refresh_hz`. The clock moves first, and the porches only when it can go no further.
 */
bool timing_fit(const struct panel_spec *spec, const struct timing_host *host, double refresh_hz,
                double tolerance, struct video_timing *legal);

/* The lowest or highest legal frame rate, and what holds it there. */
struct timing_extreme {
    struct video_timing timing;
    enum timing_item limit; /* TIMING_PCLK, TIMING_LINE_TIME or TIMING_REFRESH */
    bool host_limit;        /* the clock's limit is the host's, not the panel's */
};

/* False when the host can make no legal timing. */
bool timing_extreme(const struct panel_spec *spec, const struct timing_host *host, bool highest,
                    struct timing_extreme *extreme);

#endif
