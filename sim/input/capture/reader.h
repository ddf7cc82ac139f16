/* What each capture format provides. To add one, write its file and list it in capture.c. */
#ifndef SIM_INPUT_CAPTURE_READER_H
#define SIM_INPUT_CAPTURE_READER_H

#include "sim/bus/edge.h"
#include "sim/input/capture/pinout.h"
#include "sim/input/capture/sampling.h"
#include "sim/input/input.h"

enum { EDGE_BATCH = 1024 };

/* Edges on the capture's clock. A pin that has no level yet floats. */
struct batch {
    struct edge edges[EDGE_BATCH];
    size_t count;
};

/* The first member of each reader's own state. It does not own its source. */
struct reader {
    struct channels channels;
    struct sampling sampling; /* as far as the header tells */
    picos reached_ps;         /* how far it has read, changes or none */
    double progress;
};

struct format {
    /* By the bytes in hand. */
    bool (*detect)(const struct source *source);

    /* For a file of pin levels: `size` zeroed bytes, which begin with a reader, go to `open`. */
    size_t size;
    bool (*open)(struct reader *reader, struct source *source, struct rig *rig,
                 struct error *error);
    /* The pinout outlives the reader. */
    void (*connect)(struct reader *reader, const struct pinout *pinout);
    /* Fills an empty batch as far as a bounded effort takes it. READ_END comes with the last. */
    enum read_result (*read)(struct reader *reader, struct batch *batch, struct error *error);
    /* Frees what `open` took, even if it failed. May be NULL. */
    void (*release)(struct reader *reader);

    /* For any other file, in place of all those; like capture_open. */
    struct input *(*play)(struct rig *rig, struct source *source, struct error *error);
};

extern const struct format vcd_format, sigrok_format, i2c_table_format, csv_format, foreign_format;

/* NULL when the source is not a capture. */
const struct format *format_of(const struct source *source);

struct reader *reader_open(const struct format *format, struct source *source, struct rig *rig,
                           struct error *error);
void reader_close(const struct format *format, struct reader *reader);

/* Plays a format of pin levels through sim/bus; like capture_open. */
struct input *player_open(const struct format *format, struct rig *rig, struct source *source,
                          struct error *error);

/* What to add to a capture's times: nothing, unless the board is already past the first. */
picos capture_shift(const struct board *board, picos first_ps);

/* For a zip archive that is not sigrok's, by whether it has a member of a given name. */
bool fail_foreign_archive(bool saleae, bool dsview, struct error *error);

#endif
