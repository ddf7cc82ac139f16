/* What the tests of the touch controllers share. */
#ifndef TESTS_SUPPORT_TOUCH_H
#define TESTS_SUPPORT_TOUCH_H

#include "tests/support/harness.h"

#define FT5446 "module rvt43-ft5446\n"
#define FT5206 "module rvt35-ft5206\n"
#define GT911 "module afy43-gt911\n"
#define XPT2046 "module rvt43-resistive\n"

/* Resets an FT5446 or FT5206, and waits until either is ready. */
#define FT_RESET "pin TP_RST 0\nwait 6ms\npin TP_RST 1\nwait 350ms\n"

/* Resets a GT911 to address 5D, and collects the start-up report. */
#define GT_RESET "include tests/cases/parts/gt911-reset.trace\n"
#define GT_CLEAR "i2c 5D w 81 4E 00\n"

/* The findings of a whole trace, all of whose expectations must hold. */
#define FINDINGS(...) met_findings(play(__VA_ARGS__))
const struct findings *met_findings(struct rig *rig);

/* Not so much as a note. */
void expect_silent(const struct findings *log);

/* Trace lines that edit a GT911's factory table, as in "8048=20 8049=03", and apply it. */
const char *gt911_edit(const char *edits);

/* A rig that has played a trace and is still running. */
struct rig *running(const char *trace);

/* How long from now until TP_INT next has this level; it must within a second. */
picos time_to_int(struct rig *rig, bool high);

/* Each row as "address name bytes: meaning". */
const char *touch_registers(struct rig *rig);

/* The same rig, now following a capture. */
struct rig *capturing(const char *trace, picos resolution_ps);

/* What a capture showed, with bytes in hex. Either side of an I2C transfer may be empty. */
void real_i2c(struct rig *rig, uint8_t address, const char *written, const char *answered);
void real_refusal(struct rig *rig, uint8_t address);
void real_spi(struct rig *rig, const char *sent, const char *answered);
void pass_time(struct rig *rig, picos duration_ps);

/* Ends the input. */
const struct findings *finished(struct rig *rig);

/* Checks the whole log against a text such as "down 0 30,40; up 0 30,40". */
void expect_touches(struct rig *rig, const char *expected);

#endif
