/* What the tests share. Each test is a process of its own, started in the project's root. */
#ifndef TESTS_SUPPORT_HARNESS_H
#define TESTS_SUPPORT_HARNESS_H

#include "sim/board/rig.h"

#include <criterion/criterion.h>

/* All that these return is freed, and the scratch folder removed, when the test ends. */

const char *text_of(const char *format, ...) PRINTF_LIKE(1, 2);

/* A path in this test's scratch folder, and the same after writing the file and its folders. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *text);
const char *scratch_bytes(const char *name, const void *bytes, size_t size);

/* The whole file, with a zero after it. `size` may be NULL. */
const char *file_contents(const char *path, size_t *size);

/* A path in ../shared. The test is skipped where that folder is absent. */
const char *shared_path(const char *name);

/* A rig that has not started. `options` may be NULL. */
struct rig *new_rig(const struct rig_options *options);

/* Plays a trace on the rig and leaves it running. The trace must be well-formed. */
void play_on(struct rig *rig, const char *format, ...) PRINTF_LIKE(2, 3);

/* Plays a trace on a new rig, and finishes. */
struct rig *play(const char *format, ...) PRINTF_LIKE(1, 2);

/* A trace line that brings a 4.3 inch module up: typical timing, RGB565, a black screen. */
#define BRING_UP "include tests/cases/parts/rvt43-init.trace\n"

struct ran {
    int status; /* 128 + the signal, if one ended it */
    const char *out, *err;
};

/* Runs a program, without a shell. `input` is its standard input and may be NULL. */
struct ran run_argv(const char *input, const char *const *argv);

/* A file of the build under test, such as "tftsim". */
const char *built(const char *name);

#define TFTSIM(...) run_argv(NULL, (const char *const[]){built("tftsim"), __VA_ARGS__, NULL})

/*
 * Every rule needs one test that raises it and one that only just avoids it. These record that
 * for tests/check-rules, so use expect_avoided only at the edge of the rule's limit.
 */
const struct finding *expect_raised(const struct findings *log, enum rule rule,
                                    enum severity severity);
void expect_avoided(const struct findings *log, enum rule rule);

/* No warning and no error. */
void expect_clean(const struct findings *log);

void expect_contains(const char *text, const char *part);

void expect_same_file(const char *first, const char *second);

/* The log of a rig, brought up to date. */
const struct findings *findings_of(struct rig *rig);

#endif
