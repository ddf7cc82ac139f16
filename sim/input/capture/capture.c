#include "sim/input/capture/reader.h"

#include <stdlib.h>

/* The first to recognise a file takes it. */
static const struct format *const formats[] = {
    &sigrok_format, &foreign_format, &vcd_format, &i2c_table_format, &csv_format,
};

const struct format *format_of(const struct source *source) {
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (formats[i]->detect(source))
            return formats[i];
    }
    return NULL;
}

bool capture_detect(const struct source *source) { return format_of(source) != NULL; }

struct input *capture_open(struct rig *rig, struct source *source, struct error *error) {
    const struct format *format = format_of(source);
    if (!format) {
        fail_at(error, source->name, 0,
                "this is not a capture: expected a VCD, a sigrok session or an analyser's CSV");
        source_close(source);
        return NULL;
    }
    return format->play ? format->play(rig, source, error)
                        : player_open(format, rig, source, error);
}

struct reader *reader_open(const struct format *format, struct source *source, struct rig *rig,
                           struct error *error) {
    struct reader *reader = allocate(format->size, error);
    if (!reader)
        return NULL;
    if (!format->open(reader, source, rig, error)) {
        fail_within(error, source->name, 0);
        reader_close(format, reader);
        return NULL;
    }
    if (rig->module.capture_rate_hz > 0)
        reader->sampling = sampling_at(rig->module.capture_rate_hz);
    return reader;
}

void reader_close(const struct format *format, struct reader *reader) {
    if (!reader)
        return;
    if (format->release)
        format->release(reader);
    channels_free(&reader->channels);
    free(reader);
}

picos capture_shift(const struct board *board, picos first_ps) {
    return MAX(board_now(board) - first_ps, 0);
}
