/*
 * The log of what firmware did wrong. A check raises a finding and then describes it:
 *
 *     struct finding *finding = finding_raise(log, RULE_I2C_CLOCK, SEVERITY_ERROR, now_ps, 0);
 *     finding_say(finding, "the clock is %s", show_hz(clock_hz).text);
 *     finding_measure(finding, clock_hz, NOT_GIVEN, 400e3, UNIT_HZ);
 *
 * A repeat is only counted, and gives NULL. The describing calls accept NULL; on a hot path, test
 * for it to skip the formatting.
 */
#ifndef MODELS_BASE_FINDINGS_H
#define MODELS_BASE_FINDINGS_H

#include "models/base/rules.h"
#include "models/base/units.h"

/* Further variants of one rule and severity are counted as repeats of the last one kept. */
enum { FINDINGS_PER_RULE = 100 };

/* A place in an input. The name outlives the log; line 0 means that the input has no lines. */
struct origin {
    const char *file;
    uint64_t line;
};

struct finding {
    enum rule rule;
    enum severity severity;
    uint64_t variant;
    uint64_t count;
    picos time_ps; /* of the first occurrence, like everything below */
    struct origin origin;
    double measured, min, max; /* each may be NOT_GIVEN */
    enum unit unit;
    char message[512];
    char source[192];
    char fix[384];
    size_t previous; /* 1 + index of the finding before it with this rule and severity */
};

/* All zero is an empty log. */
struct findings {
    struct origin origin;  /* where the input is now; readers keep it current */
    struct finding *items; /* in the order raised */
    size_t count, capacity;
    size_t latest[RULE_COUNT][SEVERITY_ERROR + 1]; /* 1 + index, or 0 */
    bool out_of_memory;
};

void findings_free(struct findings *log);

/*
 * `variant` tells apart the faults that share a rule, such as set-up of data and of D/C. The
 * pointer is good until the next raise.
 */
struct finding *finding_raise(struct findings *log, enum rule rule, enum severity severity,
                              picos time_ps, uint64_t variant);

/* The same for `count` occurrences at once, as in a burst. */
struct finding *finding_raise_many(struct findings *log, enum rule rule, enum severity severity,
                                   picos time_ps, uint64_t variant, uint64_t count);

/* Changes the severity of a finding in the light of what came later. NULL if there is none. */
struct finding *finding_regrade(struct findings *log, enum rule rule, uint64_t variant,
                                enum severity from, enum severity to);

/* Messages and fixes are one line each, in lower case and without a full stop. */
void finding_say(struct finding *finding, const char *format, ...) PRINTF_LIKE(2, 3);
void finding_fix(struct finding *finding, const char *format, ...) PRINTF_LIKE(2, 3);
void finding_cite(struct finding *finding, const char *format, ...) PRINTF_LIKE(2, 3);
void finding_measure(struct finding *finding, double measured, double min, double max,
                     enum unit unit);

/* Blames an earlier place than the current one, for a fault that only shows later. */
void finding_place(struct finding *finding, struct origin origin);

/* Raises expect.failed. Failures with the same message count as repeats. */
struct finding *finding_unmet(struct findings *log, picos time_ps, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* The most severe finding of a rule, or NULL. */
const struct finding *findings_worst(const struct findings *log, enum rule rule);

/* How many distinct findings have this severity. */
size_t findings_count(const struct findings *log, enum severity severity);

#endif
