#include "models/base/findings.h"

#include "models/base/array.h"
#include "models/base/strings.h"

#include <stdlib.h>
#include <string.h>

void findings_free(struct findings *log) {
    free(log->items);
    *log = (struct findings){0};
}

static struct finding *find_repeat(struct findings *log, size_t latest, uint64_t variant) {
    size_t kept = 0;
    for (size_t at = latest; at != 0; at = log->items[at - 1].previous, kept++) {
        if (log->items[at - 1].variant == variant)
            return &log->items[at - 1];
    }
    return kept >= FINDINGS_PER_RULE ? &log->items[latest - 1] : NULL;
}

static struct finding *append(struct findings *log) {
    struct finding *items = array_grow(log->items, &log->capacity, log->count + 1, sizeof *items);
    if (!items) {
        log->out_of_memory = true;
        return NULL;
    }
    log->items = items;
    return &items[log->count++];
}

struct finding *finding_raise_many(struct findings *log, enum rule rule, enum severity severity,
                                   picos time_ps, uint64_t variant, uint64_t count) {
    size_t *latest = &log->latest[rule][severity];
    struct finding *finding = find_repeat(log, *latest, variant);
    if (finding) {
        finding->count += count;
        return NULL;
    }
    finding = append(log);
    if (!finding)
        return NULL;
    *finding = (struct finding){.rule = rule,
                                .severity = severity,
                                .variant = variant,
                                .count = count,
                                .time_ps = time_ps,
                                .origin = log->origin,
                                .previous = *latest};
    *latest = log->count;
    finding_measure(finding, NOT_GIVEN, NOT_GIVEN, NOT_GIVEN, UNIT_NONE);
    finding_say(finding, "%s", rules[rule].summary);
    finding_cite(finding, "%s", rules[rule].source);
    finding_fix(finding, "%s", rules[rule].fix);
    return finding;
}

struct finding *finding_raise(struct findings *log, enum rule rule, enum severity severity,
                              picos time_ps, uint64_t variant) {
    return finding_raise_many(log, rule, severity, time_ps, variant, 1);
}

struct finding *finding_regrade(struct findings *log, enum rule rule, uint64_t variant,
                                enum severity from, enum severity to) {
    size_t *link = &log->latest[rule][from];
    while (*link != 0 && log->items[*link - 1].variant != variant)
        link = &log->items[*link - 1].previous;
    const size_t at = *link;
    if (at == 0)
        return NULL;
    struct finding *finding = &log->items[at - 1];
    *link = finding->previous;
    finding->severity = to;
    finding->previous = log->latest[rule][to];
    log->latest[rule][to] = at;
    return finding;
}

void finding_say(struct finding *finding, const char *format, ...) {
    if (finding)
        FORMAT_INTO(finding->message, format);
}

void finding_fix(struct finding *finding, const char *format, ...) {
    if (finding)
        FORMAT_INTO(finding->fix, format);
}

void finding_cite(struct finding *finding, const char *format, ...) {
    if (finding)
        FORMAT_INTO(finding->source, format);
}

void finding_measure(struct finding *finding, double measured, double min, double max,
                     enum unit unit) {
    if (!finding)
        return;
    finding->measured = measured;
    finding->min = min;
    finding->max = max;
    finding->unit = unit;
}

void finding_place(struct finding *finding, struct origin origin) {
    if (finding && origin.file)
        finding->origin = origin;
}

struct finding *finding_unmet(struct findings *log, picos time_ps, const char *format, ...) {
    char message[sizeof log->items->message];
    FORMAT_INTO(message, format);

    const uint64_t hash = string_hash(message, strlen(message));

    struct finding *finding = finding_raise(log, RULE_EXPECT_FAILED, SEVERITY_ERROR, time_ps, hash);
    finding_say(finding, "%s", message);
    return finding;
}

const struct finding *findings_worst(const struct findings *log, enum rule rule) {
    for (size_t severity = SEVERITY_ERROR + 1; severity-- > 0;) {
        if (log->latest[rule][severity])
            return &log->items[log->latest[rule][severity] - 1];
    }
    return NULL;
}

size_t findings_count(const struct findings *log, enum severity severity) {
    size_t count = 0;
    for (size_t i = 0; i < log->count; i++)
        count += log->items[i].severity == severity;
    return count;
}
