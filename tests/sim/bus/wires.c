#include "tests/sim/bus/wires.h"

#include "sim/report/trace_writer.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH_EDGES = 1001 };

struct wires wires_after(const char *trace) {
    struct wires wires = {.rig = new_rig(&(struct rig_options){.out = scratch_path("out")})};
    struct error error;
    play_on(wires.rig, "%s", trace);
    cr_assert(rig_start(wires.rig, &error));
    return wires;
}

static void add(struct wires *wires, struct change change) {
    if (wires->count == wires->capacity) {
        wires->capacity = wires->capacity * 2 + 64;
        struct change *changes = realloc(wires->changes, wires->capacity * sizeof *changes);
        if (!changes)
            abort();
        wires->changes = changes;
    }
    change.pins &= ~wires->absent;
    change.order = wires->count;
    wires->present |= change.pins;
    wires->changes[wires->count++] = change;
}

void wires_set(struct wires *wires, picos time_ps, uint64_t pins, uint64_t levels) {
    add(wires, (struct change){time_ps, pins, levels});
}

void wires_pin(struct wires *wires, picos time_ps, enum pin pin, bool high) {
    wires_set(wires, time_ps, PIN_BIT(pin), high ? PIN_BIT(pin) : 0);
}

void wires_float(struct wires *wires, picos time_ps, enum pin pin) {
    add(wires, (struct change){time_ps, PIN_BIT(pin), .floats = true});
}

static int by_time(const void *left, const void *right) {
    const struct change *a = left, *b = right;
    if (a->time_ps != b->time_ps)
        return a->time_ps < b->time_ps ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

const struct findings *wires_play(struct wires *wires) {
    const picos start_ps = board_now(wires->rig->board);
    struct error error;
    struct bus *bus = bus_open_capture(wires->rig, "capture.vcd", wires->present, &error);
    cr_assert(bus, "%s", error.cause);
    bus_set_resolution(bus, wires->resolution_ps);
    qsort(wires->changes, wires->count, sizeof *wires->changes, by_time);

    struct edge edge = {0}, batch[BATCH_EDGES];
    size_t waiting = 0;
    for (size_t i = 0; i < wires->count; i++) {
        const struct change *change = &wires->changes[i];
        edge.time_ps = start_ps + change->time_ps;
        edge.levels = (edge.levels & ~change->pins) | (change->levels & change->pins);
        edge.floating = (edge.floating & ~change->pins) | (change->floats ? change->pins : 0);
        if (i + 1 < wires->count && change[1].time_ps == change->time_ps)
            continue;
        edge.line++;
        batch[waiting++] = edge;
        if (wires->one_by_one || waiting == BATCH_EDGES) {
            bus_feed(bus, batch, waiting);
            waiting = 0;
        }
    }
    bus_feed(bus, batch, waiting);
    if (wires->refined_ps)
        bus_set_resolution(bus, wires->refined_ps);
    bus_finish(bus, MAX(edge.time_ps, start_ps + wires->now_ps));
    bus_close(bus);
    free(wires->changes);
    wires->changes = NULL;
    return findings_of(wires->rig);
}

const char *wires_decode(struct wires *wires) {
    const char *path = scratch_path("decoded.trace");
    FILE *file = fopen(path, "w");
    struct error error;
    struct trace_writer *writer = trace_writer_open(wires->rig, file, path, &error);
    wires_play(wires);
    cr_assert(trace_writer_close(writer, &error), "%s", error.cause);
    fclose(file);
    return statements_of(file_contents(path, NULL));
}

const char *statements_of(const char *trace) {
    char *kept = calloc(strlen(trace) + 1, 1), *end = kept;
    for (const char *line = trace; kept && *line; line = strchr(line, '\n') + 1) {
        size_t length = strcspn(line, "#\n");
        while (length > 0 && line[length - 1] == ' ')
            length--;
        if (strncmp(line, "module", 6) == 0 || strncmp(line, "set", 3) == 0 ||
            strncmp(line, "wait", 4) == 0 || strncmp(line, "answers", 7) == 0)
            continue;
        memcpy(end, line, length);
        end += length;
        *end++ = '\n';
    }
    const char *text = text_of("%s", kept ? kept : "");
    free(kept);
    return text;
}

static void expect_broken(const struct findings *log, const struct limit_case *row,
                          picos value_ps) {
    cr_assert(findings_worst(log, row->rule), "nothing raised for %s", row->words);
    const struct finding *finding = expect_raised(log, row->rule, row->severity);
    expect_contains(finding->message, row->words);
    cr_expect_str_eq(finding->origin.file, "capture.vcd");
    cr_expect(finding->origin.line > 0 && *finding->source && *finding->fix);
    if (finding->unit == UNIT_NS) {
        cr_expect_float_eq(finding->measured, to_ns(value_ps), 1e-6, "%s", finding->message);
        cr_expect_float_eq(finding->min, row->limit_ns, 1e-6, "%s", finding->message);
    }
}

void expect_limits(limit_player *player, const struct limit_case *cases, size_t count) {
    const picos sample_ps = 500;
    for (const struct limit_case *row = cases; row < cases + count; row++) {
        const picos limit_ps = llround(row->limit_ns * 1000);
        const struct findings *log = player(row->field, limit_ps, sample_ps);
        expect_avoided(log, row->rule);
        expect_avoided(log, RULE_CAPTURE_RESOLUTION);

        log = player(row->field, limit_ps - sample_ps, sample_ps);
        expect_avoided(log, row->rule);
        expect_raised(log, RULE_CAPTURE_RESOLUTION, SEVERITY_NOTE);

        const picos short_ps = limit_ps - sample_ps - 10;
        expect_broken(player(row->field, short_ps, sample_ps), row, short_ps);
    }
}
