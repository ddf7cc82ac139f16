/* Plays many scenarios on several threads. Each has a board of its own while it plays. */
#ifndef SIM_SCENARIO_SUITE_H
#define SIM_SCENARIO_SUITE_H

#include "sim/report/result.h"

enum { SUITE_JOB_LIMIT = 1024 };

struct suite {
    struct result *results; /* zeroed but for their paths */
    size_t count;
    const struct rig_options *options;
    bool update;
    size_t jobs;
    FILE *html_spool; /* takes each scenario's part of the HTML report; may be NULL */

    /* Given each result as soon as it and all before it are known, one call at a time. */
    void (*finished)(void *context, const struct result *result);
    void *context;
};

/* Fills every result: whatever goes wrong breaks one scenario, and the rest go on. */
void suite_run(const struct suite *suite);

#endif
