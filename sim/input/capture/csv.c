/*
 * Pin levels as CSV, a row for each change or for each sample: from Saleae Logic 1 and 2, sigrok
 * and DSView.
 */
#include "sim/input/capture/reader.h"
#include "sim/input/capture/table.h"
#include "sim/input/capture/timebase.h"
#include "sim/support/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { ROWS_A_READ = 1 << 18, PACKED_CHANNELS = 16 };

struct csv {
    struct reader reader;
    struct source *source;
    struct table table;
    struct row row;
    bool row_waiting; /* the first, which was read to learn the layout */
    bool row_unended; /* the file stops in it, with no line end */

    double rate_hz;                 /* 0 if not known */
    char names[HEADING_LIMIT];      /* of the channels, from sigrok's comment */
    int32_t packed_radix;           /* of one column that holds every channel, or 0 */
    uint64_t pins_of[COLUMN_LIMIT]; /* each column */
    struct timebase timebase;       /* in samples, if `ticks_a_sample` is set */
    double ticks_a_sample;          /* of sigrok's time column */
    int64_t samples_skipped, rows;

    struct edge last;
};

/* ---- Rows ---- */

/* The usual row: a time, and then cells of one 0 or 1. It leaves the line as it was. */
static bool scan_row(const struct csv *csv, char *at, struct stamp *stamp, struct edge *edge) {
    const char separator = csv->table.separator;
    int32_t column = 0;
    uint64_t levels = 0;
    if (csv->table.time_column == 0) {
        char *end = strchr(at, separator);
        if (!end)
            return false;
        *end = '\0';
        bool read = stamp_read(at, stamp) == end;
        *end = separator;
        if (!read)
            return false;
        at = end + 1;
        column = 1;
    }
    for (; column < csv->table.columns; column++, at += 2) {
        if (*at == ' ')
            at++;
        uint64_t level = (uint8_t)(*at ^ '0');
        if (level > 1 || at[1] != (column + 1 < csv->table.columns ? separator : '\0'))
            return false;
        levels |= csv->pins_of[column] & -level;
    }
    edge->levels = levels;
    return true;
}

static bool read_packed(const struct csv *csv, struct edge *edge, struct error *error) {
    uint64_t word;
    if (!cell_number(row_cell(&csv->row, 1), csv->packed_radix, &word))
        return fail(error, "\"%.40s\" is not a number; export a column for each channel",
                    row_cell(&csv->row, 1));
    for (int32_t channel = 0; channel < PACKED_CHANNELS; channel++)
        edge->levels |= word >> channel & 1 ? csv->pins_of[channel] : 0;
    return true;
}

static bool read_row(const struct csv *csv, struct stamp *stamp, struct edge *edge,
                     struct error *error) {
    const struct table *table = &csv->table;
    const struct row *row = &csv->row;
    if (row->count > table->columns)
        return fail(error, "the row has %d cells, but the table has %d columns", row->count,
                    table->columns);
    if (row->count < table->columns && csv->row_unended)
        return fail(error, "the last row has %d of its %d cells: the file is cut short", row->count,
                    table->columns);
    if (table->time_column != NO_COLUMN &&
        !cell_time(row_cell(row, table->time_column), stamp, error))
        return false;
    if (csv->packed_radix)
        return read_packed(csv, edge, error);
    for (int32_t column = 0; column < table->columns; column++) {
        enum level level = LEVEL_LOW;
        if (csv->pins_of[column] && !cell_level(row_cell(row, column), &level))
            return fail(error, "column %d holds \"%.40s\", not a level of 0 or 1", column + 1,
                        row_cell(row, column));
        edge->levels |= level == LEVEL_HIGH ? csv->pins_of[column] : 0;
        edge->floating |= level == LEVEL_FLOATING ? (uint32_t)csv->pins_of[column] : 0;
    }
    return true;
}

static bool place_row(struct csv *csv, struct stamp stamp, struct edge edge, struct batch *batch,
                      struct error *error) {
    if (csv->table.time_column == NO_COLUMN)
        stamp = (struct stamp){csv->rows};
    else if (csv->ticks_a_sample > 0)
        stamp.whole =
            (int64_t)fmin(ceil((double)stamp.whole / csv->ticks_a_sample - 1e-6), 0x1p62) -
            csv->samples_skipped;
    if (!timebase_advance(&csv->timebase, stamp, error))
        return false;
    edge.time_ps = csv->timebase.latest_ps;
    edge.line = (uint32_t)csv->source->line;
    if (csv->rows++ == 0 || edge.levels != csv->last.levels || edge.floating != csv->last.floating)
        batch->edges[batch->count++] = edge;
    csv->last = edge;
    return true;
}

static enum read_result next_row(struct csv *csv, struct batch *batch, struct error *error) {
    struct stamp stamp = {0};
    struct edge edge = {0};
    bool scanned = false;
    if (!csv->row_waiting) {
        char *line;
        size_t length;
        enum read_result result = source_line(csv->source, &line, &length, error);
        if (result != READ_OK)
            return result;
        csv->row_unended = line + length == csv->source->end;
        scanned =
            !csv->packed_radix && csv->table.time_column <= 0 && scan_row(csv, line, &stamp, &edge);
        if (!scanned && !table_split(&csv->table, line, csv->source->line, &csv->row))
            return READ_OK;
    }
    csv->row_waiting = false;
    if ((scanned || read_row(csv, &stamp, &edge, error)) &&
        place_row(csv, stamp, edge, batch, error))
        return READ_OK;
    fail_within(error, csv->source->name, csv->source->line);
    return READ_ERROR;
}

static enum read_result read_rows(struct reader *reader, struct batch *batch, struct error *error) {
    struct csv *csv = (struct csv *)reader;
    enum read_result result = READ_OK;
    for (int32_t i = 0; i < ROWS_A_READ && result == READ_OK && batch->count < EDGE_BATCH; i++)
        result = next_row(csv, batch, error);
    reader->reached_ps = csv->timebase.latest_ps;
    reader->progress = source_progress(csv->source);
    return result;
}

/* ---- The layout ---- */

/* "; Samplerate: 200 kHz" or "; Channels (2/32): SCL, SDA" */
static void read_comment(struct csv *csv, char *line) {
    char *value = strchr(line, ':');
    if (!value || !strchr(line, ';'))
        return;
    const char *key = line + strspn(line, "\"; ");
    struct error ignored;
    if (starts_with(key, "Channels"))
        snprintf(csv->names, sizeof csv->names, "%s", value + 1);
    if (!starts_with(key, "Samplerate") && !starts_with(key, "Sample rate"))
        return;
    value[strcspn(value, "\"\t,;")] = '\0';
    if (!parse_hz(trim(value + 1), &csv->rate_hz, &ignored))
        csv->rate_hz = 0;
}

static bool read_first_row(struct csv *csv, struct error *error) {
    char *line;
    size_t length;
    enum read_result result;
    while ((result = source_line(csv->source, &line, &length, error)) == READ_OK) {
        if (csv->source->line < csv->table.first_line)
            read_comment(csv, line);
        csv->row_waiting = table_split(&csv->table, line, csv->source->line, &csv->row);
        if (csv->row_waiting)
            return true;
    }
    return result == READ_END && fail_at(error, csv->source->name, csv->source->line,
                                         "the file ends before its first row of levels");
}

/* Without a heading, a first column is the time if it is one too many or not plainly a level. */
static void find_time_column(struct csv *csv) {
    struct table *table = &csv->table;
    int32_t named = *csv->names != '\0';
    for (const char *at = csv->names; *at; at++)
        named += *at == ',';
    if (table->headings.count == 0 &&
        (named ? table->columns > named : csv->rate_hz == 0 || strlen(csv->row.cells[0]) > 1))
        table->time_column = 0;
}

static bool add_channels(struct csv *csv, struct error *error) {
    const struct table *table = &csv->table;
    const char *second = row_cell(&table->headings, 1);
    if (table->columns == 2 && starts_with(second, "Data["))
        csv->packed_radix = strpbrk(second, "Hh") ? 16 : strpbrk(second, "Bb") ? 2 : 10;

    char *rest;
    char *listed = strtok_r(csv->names, ",", &rest);
    int32_t count = csv->packed_radix ? PACKED_CHANNELS : table->columns;
    for (int32_t column = 0, channel = 0; column < count; column++) {
        if (column == table->time_column && !csv->packed_radix)
            continue;
        char numbered[32];
        snprintf(numbered, sizeof numbered, "Channel %d", channel++);
        const char *name = csv->packed_radix ? "" : row_cell(&table->headings, column);
        if (!*name || strcasecmp(name, "logic") == 0)
            name = listed ? trim(listed) : numbered;
        listed = listed ? strtok_r(NULL, ",", &rest) : NULL;
        if (!channels_add(&csv->reader.channels, "", name, 1, (uint32_t)column, error))
            return false;
    }
    return true;
}

/*
 * sigrok counts whole units, the largest that a sample holds, and cuts off the rest. Version 0.5
 * starts at one such cut period and adds it up, so that its times drift; later ones start at 0.
 */
static void follow_sigrok(struct csv *csv, double unit_ps, int64_t first) {
    double period_ps = 1e12 / csv->rate_hz;
    if (unit_ps < 0) {
        for (unit_ps = 1e9; unit_ps > period_ps && unit_ps > 1;)
            unit_ps /= 1000;
    }
    csv->samples_skipped = first > 0;
    csv->ticks_a_sample = period_ps / unit_ps;
    if (first > 0)
        csv->ticks_a_sample = fmax(floor(csv->ticks_a_sample), 1);
}

static bool choose_timebase(struct csv *csv, const struct module *module, bool sigrok,
                            struct error *error) {
    const struct table *table = &csv->table;
    const char *cell = row_cell(&csv->row, table->time_column);
    double unit_ps = table->headings.count == 0
                         ? UNIT_UNSTATED
                         : heading_unit_ps(row_cell(&table->headings, table->time_column));
    bool whole = !strpbrk(cell, ".,:");
    if (table->time_column == NO_COLUMN)
        unit_ps = UNIT_SAMPLES;
    else if (module->capture_timescale_ps > 0)
        unit_ps = (double)module->capture_timescale_ps;
    else if (sigrok && whole && csv->rate_hz > 0 && unit_ps != UNIT_SAMPLES)
        follow_sigrok(csv, unit_ps, strtoll(cell, NULL, 10));
    else if (unit_ps == UNIT_UNSTATED && !whole)
        unit_ps = 1e12;

    if (module->capture_rate_hz > 0)
        csv->rate_hz = module->capture_rate_hz;
    if (unit_ps < 0 && csv->rate_hz == 0)
        return fail(error, "the file does not say how long a %s; give --set capture.rate=RATE%s",
                    unit_ps == UNIT_SAMPLES ? "sample is" : "unit of its time column is",
                    unit_ps == UNIT_SAMPLES ? ""
                                            : " if it counts samples, else capture.timescale=UNIT");
    timebase_set(&csv->timebase,
                 unit_ps < 0 || csv->ticks_a_sample > 0 ? 1e12 / csv->rate_hz : unit_ps);
    csv->reader.sampling = csv->rate_hz > 0 ? sampling_at(csv->rate_hz)
                                            : (struct sampling){TIMES_SAMPLED, .unit_ps = 1};
    return true;
}

static bool open_csv(struct reader *reader, struct source *source, struct rig *rig,
                     struct error *error) {
    struct csv *csv = (struct csv *)reader;
    csv->source = source;
    if (!table_find(&csv->table, source))
        return fail(error, "the file has no table of two or more channels after its comments");
    if (csv->table.columns == COLUMN_LIMIT)
        return fail(error, "the table has %d columns or more, which is the limit", COLUMN_LIMIT);
    if (!read_first_row(csv, error))
        return false;
    find_time_column(csv);
    bool sigrok = *csv->names != '\0';
    return add_channels(csv, error) && choose_timebase(csv, &rig->module, sigrok, error);
}

static void connect(struct reader *reader, const struct pinout *pinout) {
    struct csv *csv = (struct csv *)reader;
    for (int32_t pin = 0; pin < PIN_COUNT; pin++)
        csv->pins_of[pinout->taps[pin].signal] |= pinout->present & PIN_BIT(pin);
}

static bool detect(const struct source *source) {
    struct table table;
    return strncmp(source->at, "; CSV", strlen("; CSV")) == 0 || table_find(&table, source);
}

const struct format csv_format = {
    .detect = detect,
    .size = sizeof(struct csv),
    .open = open_csv,
    .connect = connect,
    .read = read_rows,
};
