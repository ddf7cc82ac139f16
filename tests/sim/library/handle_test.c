#include "tests/sim/library/fixture.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT_MISUSE(call, cause)                                                                 \
    do {                                                                                           \
        cr_expect_eq(call, TFTSIM_MISUSE, "%s", #call);                                            \
        expect_contains(tftsim_error(), cause);                                                    \
    } while (0)

Test(library_handle, opens_with_a_module_and_settings) {
    struct tftsim *sim = open_module("rvt35-ft5206", " bus.width=8\tcrystal=25MHz ");
    cr_expect_eq(tftsim_width(sim), 320);
    cr_expect_eq(tftsim_height(sim), 240);
    cr_expect_str_eq(tftsim_setting(sim, "bus.width"), "8");
    cr_expect_str_eq(tftsim_setting(sim, "touch"), "ft5206");
    cr_expect_str_eq(tftsim_version(), VERSION_TEXT);
    close_clean(sim);
}

Test(library_handle, a_failed_open_says_why) {
    cr_expect_null(tftsim_open("rvt43-ft5447", NULL));
    expect_contains(tftsim_error(), "rvt43-ft5446");
    cr_expect_null(tftsim_open(NULL, "bus.width"));
    expect_contains(tftsim_error(), "KEY=VALUE");
    cr_expect_null(tftsim_open(NULL, "bus.widht=8"));
    expect_contains(tftsim_error(), "bus.width");
    cr_expect_null(tftsim_open(NULL, text_of("%9000s", "")));
    expect_contains(tftsim_error(), "8192 bytes");

    setenv("TFTSIM_CHANNEL", "1,900,901", 1);
    cr_expect_null(tftsim_open(NULL, NULL));
    expect_contains(tftsim_error(), "not passed on");
    setenv("TFTSIM_CHANNEL", "0,900,901", 1);
    cr_expect_null(tftsim_open(NULL, NULL));
    expect_contains(tftsim_error(), "older");
}

Test(library_handle, a_null_handle_is_refused) {
    EXPECT_MISUSE(tftsim_data(NULL, 0), "tftsim_data: the handle is NULL");
    const int64_t results[] = {
        tftsim_finish(NULL),
        tftsim_command(NULL, 0),
        tftsim_burst8(NULL, NULL, 1),
        tftsim_burst16(NULL, NULL, 1),
        tftsim_burst32(NULL, NULL, 1),
        tftsim_fill(NULL, 0, 1),
        tftsim_read(NULL),
        tftsim_set_cycle_ns(NULL, 1),
        tftsim_i2c(NULL, 0, NULL, 0, NULL, 0),
        tftsim_i2c_probe(NULL, 0),
        tftsim_spi(NULL, NULL, NULL, 0),
        tftsim_set_pin(NULL, 0, 0),
        tftsim_get_pin(NULL, 0),
        tftsim_set_port(NULL, 0),
        tftsim_float_port(NULL),
        tftsim_get_port(NULL),
        tftsim_set_pin_time_ns(NULL, 1),
        tftsim_delay_ns(NULL, 1),
        tftsim_delay_us(NULL, 1),
        tftsim_delay_ms(NULL, 1),
        tftsim_now_ns(NULL),
        tftsim_on_edge(NULL, 0, 0, NULL, NULL),
        tftsim_mask_interrupts(NULL, true),
        tftsim_wait_for_interrupt(NULL, 1),
        tftsim_touch(NULL, 0, 0, 0),
        tftsim_release(NULL, 0),
        tftsim_width(NULL),
        tftsim_height(NULL),
        tftsim_wait_for_frame(NULL),
        tftsim_pixel(NULL, 0, 0),
        tftsim_screen(NULL, NULL, 0),
        tftsim_save_png(NULL, "x"),
        tftsim_count_findings(NULL, 0),
        tftsim_print_report(NULL, stdout),
    };
    for (size_t i = 0; i < COUNT_OF(results); i++)
        cr_expect_eq(results[i], TFTSIM_MISUSE, "call %zu", i);
    cr_expect_null(tftsim_setting(NULL, "touch"));
    cr_expect_null(tftsim_get_finding(NULL, 0));
    cr_expect_eq(tftsim_close(NULL), TFTSIM_OK);
}

static void close_from_handler(struct tftsim *sim, int pin, int level, void *context) {
    (void)pin, (void)level;
    EXPECT_MISUSE(tftsim_finish(sim), "from a handler");
    EXPECT_MISUSE(tftsim_close(sim), "from a handler");
    *(bool *)context = true;
}

Test(library_handle, misuse_is_refused_and_takes_no_time) {
    struct tftsim *sim = open_module("rvt43-resistive", NULL);
    static uint8_t bytes[TFTSIM_TRANSFER_LIMIT + 1];
    EXPECT_MISUSE(tftsim_burst16(sim, NULL, 1), "NULL");
    EXPECT_MISUSE(tftsim_fill(sim, 0, SIZE_MAX), "30 days");
    EXPECT_MISUSE(tftsim_i2c(sim, 0xBA, bytes, 1, NULL, 0), "without its R/W bit it is 5D");
    EXPECT_MISUSE(tftsim_i2c(sim, 0x38, bytes, 1, NULL, 1), "NULL");
    EXPECT_MISUSE(tftsim_spi(sim, bytes, NULL, sizeof bytes), "limit of 8192");
    EXPECT_MISUSE(tftsim_set_pin(sim, TFTSIM_TE, TFTSIM_LOW), "only the module drives TE");
    EXPECT_MISUSE(tftsim_set_pin(sim, TFTSIM_RESET, 3), "tftsim_level");
    EXPECT_MISUSE(tftsim_get_pin(sim, -1), "tftsim_pin");
    EXPECT_MISUSE(tftsim_get_pin(sim, TFTSIM_SPI_MISO + 1), "tftsim_pin");
    EXPECT_MISUSE(tftsim_get_pin(sim, TFTSIM_D0 + 24), "tftsim_pin");
    EXPECT_MISUSE(tftsim_set_pin_time_ns(sim, 0), "never end");
    EXPECT_MISUSE(tftsim_delay_us(sim, UINT64_MAX), "30 days");
    EXPECT_MISUSE(tftsim_on_edge(sim, TFTSIM_RESET, 1, close_from_handler, NULL), "TP_INT");
    EXPECT_MISUSE(tftsim_on_edge(sim, TFTSIM_TE, 0, close_from_handler, NULL), "tftsim_edge");
    EXPECT_MISUSE(tftsim_touch(sim, 10, 0, 0), "finger 10");
    EXPECT_MISUSE(tftsim_touch(sim, 0, WIDTH, 0), "outside the screen");
    EXPECT_MISUSE(tftsim_pixel(sim, 0, -1), "outside the screen");
    EXPECT_MISUSE(tftsim_screen(sim, &(uint32_t){0}, 1), "130560 pixels");
    EXPECT_MISUSE(tftsim_count_findings(sim, 3), "tftsim_severity");
    cr_expect_null(tftsim_setting(sim, "colour"));
    cr_expect_eq(tftsim_save_png(sim, "/dev/full"), TFTSIM_FAILED);
    cr_expect_eq(tftsim_now_ns(sim), 0);
    cr_expect_str_eq(tftsim_get_finding(sim, 0)->rule, "firmware.misuse");

    cr_expect_eq(tftsim_spi(sim, bytes, bytes, TFTSIM_TRANSFER_LIMIT), TFTSIM_OK);
    bool called = false;
    tftsim_on_edge(sim, TFTSIM_TP_INT, TFTSIM_FALLING, close_from_handler, &called);
    tftsim_touch(sim, 0, WIDTH - 1, HEIGHT - 1);
    tftsim_delay_ms(sim, 20);
    cr_expect(called);

    tftsim_finish(sim);
    EXPECT_MISUSE(tftsim_data(sim, 0), "after tftsim_finish");
    cr_expect_eq(tftsim_close(sim), TFTSIM_OK);
}

static void *paint(void *context) {
    int32_t *color = context;
    struct tftsim *sim = open_running(NULL);
    tftsim_command(sim, 0x2C);
    tftsim_fill(sim, (uint32_t)*color, AREA);
    tftsim_wait_for_frame(sim);
    *color = tftsim_pixel(sim, WIDTH - 1, HEIGHT - 1);
    tftsim_close(sim);
    return NULL;
}

Test(library_handle, handles_on_two_threads_are_independent) {
    int32_t first = RED_565, second = BLUE_565;
    pthread_t thread;
    cr_assert_eq(pthread_create(&thread, NULL, paint, &first), 0);
    paint(&second);
    pthread_join(thread, NULL);
    cr_expect_eq(first, 0xFF0000);
    cr_expect_eq(second, 0x0000FF);
}

/* ---- A program that is started directly ---- */

static struct ran run_puppet(const char *act) {
    return run_argv(NULL, (const char *const[]){built("tests/puppet"), act, "rvt43", NULL});
}

Test(library_environment, wins_over_the_program) {
    cr_expect_str_eq(run_puppet("look").out, "none FF0000 0\n");
    setenv("TFTSIM_MODULE", "rvt43-resistive", 1);
    cr_expect_str_eq(run_puppet("look").out, "xpt2046 FF0000 0\n");
    setenv("TFTSIM_SET", "crystal=10MHz touch=gt911", 1);
    cr_expect_str_eq(run_puppet("look").out, "gt911 FF0000 0\n");
}

Test(library_environment, records_a_trace_that_replays_with_or_without_a_close) {
    setenv("TFTSIM_RECORD", scratch_path("run.trace"), 1);
    setenv("TFTSIM_PNG", scratch_path("live.png"), 1);
    setenv("TFTSIM_JSON", scratch_path("live.json"), 1);
    const char *const acts[] = {"look", "draw"};
    for (size_t i = 0; i < COUNT_OF(acts); i++) {
        remove(scratch_path("run.trace"));
        remove(scratch_path("live.json"));
        cr_assert_eq(run_puppet(acts[i]).status, 0);
        expect_contains(file_contents(scratch_path("live.json"), NULL), "130560");
        const struct ran replay =
            TFTSIM("run", scratch_path("run.trace"), "--png", scratch_path("replay.png"));
        cr_assert_eq(replay.status, 0, "%s%s", replay.out, replay.err);
        expect_same_file(scratch_path("live.png"), scratch_path("replay.png"));
    }
}

Test(library_environment, a_file_that_cannot_be_written_is_told_of) {
    setenv("TFTSIM_PNG", "/dev/full", 1);
    cr_expect_eq(run_puppet("look").status, 4);
    expect_contains(run_puppet("draw").err, "/dev/full");
    setenv("TFTSIM_RECORD", "/dev/null/run.trace", 1);
    cr_expect_eq(run_puppet("draw").status, 2);
}

/* ---- What is built ---- */

static void expect_only_our_names(const char *scope, const char *library) {
    const struct ran ran = run_argv(
        NULL, (const char *const[]){"nm", scope, "--defined-only", "--portability", library, NULL});
    cr_assert_eq(ran.status, 0, "%s", ran.err);
    expect_contains(ran.out, "tftsim_open T");
    for (const char *line = ran.out; *line; line = strchr(line, '\n') + 1)
        if (strchr(line, '\n')[-1] != ':')
            cr_expect(strncmp(line, "tftsim_", 7) == 0, "%s exports %.40s", library, line);
}

Test(library_build, exports_only_its_own_names) {
    expect_only_our_names("--extern-only", built("libtftsim.a"));
    expect_only_our_names("--dynamic", built("libtftsim.so"));
}

Test(library_build, needs_neither_sdl_nor_readline) {
    const struct ran ran = run_argv(
        NULL, (const char *const[]){"ldd", built("libtftsim.so"), built("examples/sketch"), NULL});
    expect_contains(ran.out, "libpng");
    cr_expect(!strstr(ran.out, "SDL") && !strstr(ran.out, "readline"), "%s", ran.out);
}

Test(library_build, the_header_is_cpp_with_c_names_and_c99) {
    const char *source = scratch_file("user.c", "#include <tftsim.h>\n"
                                                "int main(void) { return tftsim_close(0); }\n");
    const char *object = scratch_path("user.o");
    const char *const languages[][2] = {{"-xc", "-std=c99"}, {"-xc++", "-std=c++11"}};
    for (size_t i = 0; i < COUNT_OF(languages); i++) {
        const struct ran ran = run_argv(
            NULL, (const char *const[]){"cc", languages[i][0], languages[i][1], "-Wall", "-Wextra",
                                        "-pedantic", "-Werror", "-I", built("include"), "-c",
                                        source, "-o", object, NULL});
        cr_assert_eq(ran.status, 0, "%s", ran.err);
        expect_contains(run_argv(NULL, (const char *const[]){"nm", object, NULL}).out,
                        "U tftsim_close\n");
    }
}
