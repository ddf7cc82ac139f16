/* What the tests of the capture readers share. */
#ifndef TESTS_SIM_INPUT_CAPTURE_READING_H
#define TESTS_SIM_INPUT_CAPTURE_READING_H

#include "sim/input/capture/reader.h"
#include "tests/support/harness.h"

#define MAP(text) (&(struct rig_options){.maps = {text}, .map_count = 1})
#define SET(text) (&(struct rig_options){.sets = {text}, .set_count = 1})

/* The definitions of a VCD with SCL as ! and SDA as ". It takes one line. */
#define I2C_VARIABLES "$var wire 1 ! SCL $end $var wire 1 \" SDA $end $enddefinitions $end\n"
#define I2C_VCD "$timescale 1ns $end " I2C_VARIABLES

struct reading {
    bool good;
    struct error error;
    const char *edges; /* of a short file: "0:11 5.5:1x", in nanoseconds, with the last pin first */
    struct edge last;
    size_t count;
    size_t toggles[PIN_COUNT];
    picos resolution_ps, end_ps;
};

/* Reads a file to its end, with no board. `options` may be NULL. */
struct reading read_capture(const char *path, const struct rig_options *options);

/* The same with a pinout of the test's own. */
struct reading read_pinned(const char *path, const struct pinout *pinout);

void expect_edges(const char *text, const char *edges);
void expect_unreadable(const char *path, uint64_t line, const char *cause);

/* Plays a capture on a new rig, and finishes. */
struct rig *replay_capture(const char *path, const struct rig_options *options);

/* The I2C traffic of a capture, as "S 68W+ 00+ Sr 68R+ 30 P\n". */
const char *i2c_heard(const char *path, const struct rig_options *options);

struct member {
    const char *name, *bytes;
    size_t size; /* 0 for a string */
};

/* The members end with one that has no name. */
const char *scratch_archive(const struct member *members);

#endif
