#include "sim/bus/meter.h"

#include "models/base/strings.h"
#include "models/rgb_panel/check.h"

static picos length_of(struct interval interval) { return interval.to_ps - interval.from_ps; }

void meter_set_limit(struct meter *meter, size_t gauge, picos min_ps) {
    struct gauge *it = &meter->gauges[gauge];
    it->limit.min_ps = min_ps;
    if (min_ps <= 0 || meter->probe->live)
        it->watch_ps = INT64_MIN;
    else
        it->watch_ps = it->used ? min_ps : NEVER;
}

static picos panel_minimum(const struct panel_spec *spec, enum panel_figure figure) {
    const double min_ns = spec->limits[figure].min;
    return min_ns > 0 ? llround(fmin(min_ns, to_ns(SECONDS(1))) * NANOSECONDS(1)) : 0;
}

void meter_init(struct meter *meter, const struct probe *probe, uint64_t pins, const char *source,
                const struct ac_limit *limits, size_t count) {
    *meter = (struct meter){.probe = probe, .source = source, .pins = pins};
    for (size_t i = 0; i < count; i++) {
        meter->gauges[i].limit = limits[i];
        meter_set_limit(meter, i,
                        limits[i].signal ? panel_minimum(&probe->module->panel, limits[i].figure)
                                         : limits[i].min_ps);
    }
}

bool meter_breaks(struct meter *meter, size_t gauge, struct interval interval) {
    struct gauge *it = &meter->gauges[gauge];
    if (meter->muted || interval.from_ps == LONG_AGO || length_of(interval) >= it->watch_ps)
        return false;
    it->used = true;
    it->watch_ps = it->limit.min_ps;

    const picos shortfall_ps = it->limit.min_ps - length_of(interval);
    if (shortfall_ps > meter->probe->resolution_ps) {
        probe_locate(meter->probe, interval.line);
        return true;
    }
    if (shortfall_ps > it->shortfall_ps) {
        it->doubted = true;
        it->shortfall_ps = shortfall_ps;
        it->closest = interval;
    }
    return false;
}

void meter_illustrate(struct meter *meter, size_t known, struct interval interval, picos limit_ps) {
    const struct probe *probe = meter->probe;
    for (size_t finding = known; probe->evidence && finding < probe->log->count; finding++) {
        history_illustrate(&meter->history, probe->evidence, finding, meter->pins & probe->present,
                           interval.from_ps, interval.to_ps, limit_ps);
    }
}

static void raise_breach(const struct meter *meter, size_t gauge, struct interval interval) {
    const struct probe *probe = meter->probe;
    const struct ac_limit *limit = &meter->gauges[gauge].limit;
    const picos length_ps = length_of(interval);
    const picos time_ps = MAX(interval.from_ps, interval.to_ps);
    if (limit->signal) {
        panel_check_figure(probe->log, &probe->module->panel,
                           &(struct panel_measurement){limit->figure, limit->signal,
                                                       to_ns(length_ps),
                                                       to_ns(probe->resolution_ps), time_ps});
        return;
    }
    struct finding *finding =
        finding_raise(probe->log, limit->rule, limit->severity, time_ps, gauge);
    if (!finding)
        return;
    finding_say(finding, "%s is %s, below the minimum of %s%s", limit->name,
                show_time(length_ps).text, show_time(limit->min_ps).text,
                length_ps < 0 ? ": the two lines changed in the wrong order" : "");
    finding_measure(finding, to_ns(length_ps), to_ns(limit->min_ps), NOT_GIVEN, UNIT_NS);
    finding_cite(finding, "%s", meter->source);
    finding_fix(finding, "%s by %s or more", limit->fix, show_time(limit->min_ps - length_ps).text);
}

bool meter_judge(struct meter *meter, size_t gauge, struct interval interval) {
    if (!meter_breaks(meter, gauge, interval))
        return false;
    const size_t known = meter->probe->log->count;
    raise_breach(meter, gauge, interval);
    meter_illustrate(meter, known, interval, meter->gauges[gauge].limit.min_ps);
    return true;
}

/* A reader that infers the sampling period may have refined it since an interval was in doubt. */
static void settle_doubt(struct meter *meter, size_t gauge) {
    struct gauge *it = &meter->gauges[gauge];
    const bool raised_here = it->limit.fix || it->limit.signal;
    if (!it->doubted || !raised_here || it->shortfall_ps <= meter->probe->resolution_ps)
        return;
    it->doubted = false;
    it->limit.min_ps = length_of(it->closest) + it->shortfall_ps; /* as it was then */
    probe_locate(meter->probe, it->closest.line);
    raise_breach(meter, gauge, it->closest);
}

static bool is_unjudged(const struct gauge *gauge, picos resolution_ps) {
    return gauge->doubted || (gauge->used && gauge->limit.min_ps < resolution_ps);
}

void meters_finish(const struct probe *probe, struct meter *const *meters, size_t count,
                   picos time_ps) {
    char names[sizeof probe->log->items->message] = "";
    picos finest_ps = probe->resolution_ps;
    for (size_t m = 0; m < count; m++) {
        for (size_t i = 0; i < METER_GAUGES; i++) {
            settle_doubt(meters[m], i);
            const struct gauge *gauge = &meters[m]->gauges[i];
            if (!is_unjudged(gauge, probe->resolution_ps))
                continue;
            string_append(names, sizeof names, "%s%s", *names ? ", " : "", gauge->limit.name);
            if (gauge->limit.min_ps > 0)
                finest_ps = MIN(finest_ps, gauge->limit.min_ps);
        }
    }
    if (!*names)
        return;
    probe_locate(probe, 0);
    struct finding *finding =
        finding_raise(probe->log, RULE_CAPTURE_RESOLUTION, SEVERITY_NOTE, time_ps, 0);
    finding_say(finding, "samples %s apart are too coarse to judge: %s",
                show_time(probe->resolution_ps).text, names);
    finding_measure(finding, to_ns(probe->resolution_ps), NOT_GIVEN, NOT_GIVEN, UNIT_NS);
    if (finest_ps > 0)
        finding_fix(finding, "to judge these, sample faster than %s or use an oscilloscope",
                    show_hz(1 / to_seconds(finest_ps)).text);
}
