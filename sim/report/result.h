/* What is kept of one scenario of a suite once its board is gone. */
#ifndef SIM_REPORT_RESULT_H
#define SIM_REPORT_RESULT_H

#include "sim/board/rig.h"

#include <stdio.h>

enum outcome {
    OUTCOME_PASSED,
    OUTCOME_FAILED, /* the firmware did */
    OUTCOME_BROKEN, /* the scenario could not be played */
    OUTCOME_COUNT,
};

struct kept_finding {
    struct finding finding; /* its origin's file is `file` */
    char *file;
    bool fails, allowed;
};

/* All but `path` is owned. */
struct result {
    const char *path;
    char *name; /* NULL for a scenario without one */
    bool known; /* it has been played */
    enum outcome outcome;
    double seconds; /* of real time */
    struct kept_finding *findings;
    size_t finding_count;
    struct error *error;      /* read it through result_error */
    struct path_list updated; /* the golden images written */
    struct {
        int64_t offset, size;
    } html; /* where its part of the HTML report lies in a spool file */
};

/* Takes the verdict and the findings of a finished rig. `name` may be NULL. */
bool result_keep(struct result *result, const struct rig *rig, const char *name,
                 struct error *error);

void result_break(struct result *result, const struct error *error);
void result_free(struct result *result);

/* Why it is broken. */
const struct error *result_error(const struct result *result);

/* Its name, or else its path. */
const char *result_title(const struct result *result);

/* Prints its error and all its findings, since a warning often explains the failure after it. */
void result_explain(FILE *out, const struct result *result);

size_t results_count(const struct result *results, size_t count, enum outcome outcome);

#endif
