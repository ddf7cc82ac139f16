#include "tests/support/harness.h"

#include "sim/report/vcd_writer.h"

#include <string.h>

static const char *try_to_record(const char *trace, struct error *error) {
    const char *path = scratch_path("run.vcd");
    struct rig *rig = new_rig(NULL);
    FILE *file = fopen(path, "w");
    struct vcd_writer *writer = vcd_writer_open(rig, file, error);
    play_on(rig, "%s", trace);
    board_finish(rig->board);
    const bool done = vcd_writer_close(writer, error);
    fclose(file);
    return done ? file_contents(path, NULL) : NULL;
}

static const char *record(const char *trace) {
    struct error error;
    const char *text = try_to_record(trace, &error);
    cr_assert(text, "%s", error.cause);
    return text;
}

/* Every change of a pin, as "TIME:VALUE ". */
static const char *changes_of(const char *vcd, const char *name) {
    const char *variable = strstr(vcd, text_of(" %s $end", name)), *changes = "";
    cr_assert(variable, "no %s", name);
    const char *time = "";
    for (const char *line = strstr(vcd, "\n#0") + 1; *line; line = strchr(line, '\n') + 1) {
        if (line[0] == '#')
            time = line + 1;
        else if (line[1] == variable[-1])
            changes = text_of("%s%.*s:%c ", changes, (int)strcspn(time, "\n"), time, line[0]);
    }
    return changes;
}

Test(vcd_writer, states_the_module_and_declares_only_what_is_used) {
    const char *vcd = record("module rvt43\nset bus.width=8\ncmd 36 80");
    expect_contains(vcd,
                    "$comment tftsim module rvt43 $end\n$comment tftsim set bus.width=8 $end\n");
    cr_expect(!strstr(vcd, "D8") && !strstr(vcd, "SCL") && !strstr(vcd, "RESET"));
    cr_expect_str_eq(changes_of(vcd, "WR"), "0:1 150:0 300:1 450:0 600:1 ");
    cr_expect_str_eq(changes_of(vcd, "DC"), "0:0 375:1 ");
    cr_expect_str_eq(changes_of(vcd, "D7"), "0:0 375:1 ");
    cr_expect_str_eq(changes_of(vcd, "RD"), "0:1 ");
}

Test(vcd_writer, keeps_a_pulse_that_takes_no_time) {
    cr_expect_str_eq(changes_of(record("wait 1us\npin RESET 0\npin RESET z"), "RESET"),
                     "0:1 1000:0 1001:z ");
}

Test(vcd_writer, shows_the_modules_own_pins) {
    cr_expect_str_eq(changes_of(record("module rvt43-resistive\nwait 1ms\npress 0 5 5\nwait 1ms\n"
                                       "release 0\nwait 1ms"),
                                "TP_INT"),
                     "0:1 1000000:0 2000000:1 ");
    /* Two frames of 16.8 ms, and so two pulses. */
    const char *changes = changes_of(record(BRING_UP "cmd 35 00\nwait 33.6ms"), "TE");
    size_t pulses = 0;
    for (const char *at = changes; (at = strstr(at, ":1")); at++)
        pulses++;
    cr_expect_eq(pulses, 2, "%s", changes);
}

Test(vcd_writer, an_hour_of_video_or_of_te_stays_small) {
    cr_expect_lt(strlen(record("module kwh43\nrgb pclk=9MHz h=41,2,2 v=10,2,2\nwait 3600s")),
                 5 << 20);
    const char *vcd = record(BRING_UP "cmd 35 01\nwait 3600s");
    cr_expect_lt(strlen(vcd), 8 << 20);
    expect_contains(vcd, "\nx");
}

Test(vcd_writer, refuses_what_it_cannot_draw) {
    struct error error;
    cr_assert_null(try_to_record("wait 1ms\nfill 20000001 00", &error));
    expect_contains(error.cause, "limit of 20000000");
    cr_expect_eq(error.line, 2);
    cr_assert_null(try_to_record("spi 00\ni2c 38 w\nfill 19999984 00", &error));
    cr_assert_null(try_to_record("module kwh43\nrgb pclk=9MHz h=4,9000,8 v=4,8,8", &error));
    expect_contains(error.cause, "frames of up to");
    cr_assert_null(try_to_record("module kwh43\nrgb pclk=900MHz h=4,39,8 v=4,8,8", &error));
    expect_contains(error.cause, "900 MHz");
}
