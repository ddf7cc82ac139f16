#include "tests/sim/input/capture/reading.h"

#include <stdio.h>
#include <zip.h>

enum { EDGES_SPELT = 40 };

static void note_edge(struct reading *reading, const struct edge *edge, uint64_t present) {
    char levels[PIN_COUNT + 1] = "";
    for (int32_t pin = PIN_COUNT - 1, used = 0; pin >= 0; pin--) {
        if (!(present & PIN_BIT(pin)))
            continue;
        levels[used++] = "01x"[edge->floating & PIN_BIT(pin) ? 2 : edge->levels >> pin & 1];
        reading->toggles[pin] += reading->count && (edge->levels ^ reading->last.levels) >> pin & 1;
    }
    if (reading->count < EDGES_SPELT)
        reading->edges = text_of("%s%s%.15g:%s", reading->edges, reading->count ? " " : "",
                                 to_ns(edge->time_ps), levels);
    reading->last = *edge;
    reading->count++;
}

static void read_edges(struct reading *reading, const struct format *format, struct reader *reader,
                       const struct pinout *pinout) {
    static struct batch batch;
    enum read_result result = READ_OK;
    format->connect(reader, pinout);
    while (result == READ_OK) {
        batch.count = 0;
        result = format->read(reader, &batch, &reading->error);
        reading->resolution_ps = sampling_study(&reader->sampling, batch.edges, batch.count);
        for (size_t i = 0; i < batch.count; i++)
            note_edge(reading, &batch.edges[i], pinout->present);
    }
    reading->good = result == READ_END;
    reading->end_ps = reader->reached_ps;
}

static struct reading read_file(const char *path, const struct rig_options *options,
                                const struct pinout *given) {
    struct reading reading = {.edges = ""};
    struct rig *rig = new_rig(options);
    struct source *source = source_open(path, &reading.error);
    cr_assert(source, "%s", reading.error.cause);
    const struct format *format = format_of(source);
    cr_assert(format && format->open, "%s is not taken for pin levels", path);
    struct reader *reader = reader_open(format, source, rig, &reading.error);
    struct pinout chosen;
    if (reader && (given || pinout_choose(&chosen, &reader->channels, rig, &reading.error)))
        read_edges(&reading, format, reader, given ? given : &chosen);
    reader_close(format, reader);
    source_close(source);
    return reading;
}

struct reading read_capture(const char *path, const struct rig_options *options) {
    return read_file(path, options, NULL);
}

struct reading read_pinned(const char *path, const struct pinout *pinout) {
    return read_file(path, NULL, pinout);
}

void expect_edges(const char *text, const char *edges) {
    struct reading reading = read_capture(scratch_file("capture", text), NULL);
    cr_expect(reading.good, "%s: %s", text, reading.error.cause);
    cr_expect_str_eq(reading.edges, edges, "%s gave %s, not %s", text, reading.edges, edges);
}

static bool play_file(struct rig *rig, const char *path, struct error *error) {
    struct source *source = source_open(path, error);
    cr_assert(source && capture_detect(source), "%s is not taken for a capture", path);
    return input_play(capture_open(rig, source, error), error);
}

void expect_unreadable(const char *path, uint64_t line, const char *cause) {
    struct error error = {0};
    cr_assert_not(play_file(new_rig(NULL), path, &error), "no error about %s", cause);
    cr_expect_str_eq(error.file, path);
    cr_expect_eq(error.line, line, "line %llu: %s", (unsigned long long)error.line, error.cause);
    expect_contains(error.cause, cause);
}

struct rig *replay_capture(const char *path, const struct rig_options *options) {
    struct rig *rig = new_rig(options);
    struct error error;
    cr_assert(play_file(rig, path, &error), "%s", error.cause);
    board_finish(rig->board);
    return rig;
}

struct listener {
    FILE *out;
    bool open;
};

static void hear_i2c(void *context, const struct board_event *event) {
    struct listener *listener = context;
    if (event->kind == EVENT_I2C_ADDRESS) {
        fprintf(listener->out, "%s %02X%c%c", listener->open ? " Sr" : "S", event->i2c.value,
                event->i2c.read ? 'R' : 'W', event->i2c.acknowledged ? '+' : '-');
        listener->open = true;
    } else if (event->kind == EVENT_I2C_WRITE) {
        fprintf(listener->out, " %02X%c", event->i2c.value, event->i2c.acknowledged ? '+' : '-');
    } else if (event->kind == EVENT_I2C_READ) {
        fprintf(listener->out, " %02X", event->i2c.value);
    } else if (event->kind == EVENT_I2C_STOP && listener->open) {
        fputs(" P\n", listener->out);
        listener->open = false;
    }
}

const char *i2c_heard(const char *path, const struct rig_options *options) {
    const char *log = scratch_path("heard");
    struct listener listener = {fopen(log, "w")};
    struct board_observer observer = {.hear = hear_i2c, .context = &listener};
    struct rig *rig = new_rig(options);
    struct error error;
    board_attach(rig->board, &observer);
    cr_assert(play_file(rig, path, &error), "%s", error.cause);
    board_detach(rig->board, &observer);
    fclose(listener.out);
    return file_contents(log, NULL);
}

const char *scratch_archive(const struct member *members) {
    const char *path = scratch_path("capture.sr");
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (; members->name; members++) {
        size_t size = members->size ? members->size : strlen(members->bytes);
        zip_source_t *source = zip_source_buffer(archive, members->bytes, size, 0);
        cr_assert_geq(zip_file_add(archive, members->name, source, 0), 0);
    }
    cr_assert_eq(zip_close(archive), 0);
    return path;
}
