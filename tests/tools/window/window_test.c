/* The window on SDL's dummy driver, where a test can feed it any event. */
#include "sim/support/wall_clock.h"
#include "tests/tools/live.h"
#include "tools/window/state.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static struct rig *rig;
static struct window *window;

static void set_up(void) { setenv("SDL_VIDEODRIVER", "dummy", 1); }

TestSuite(window, .init = set_up);

static void open_on(const char *trace, const char *speed) {
    struct error error;
    rig = new_rig(NULL);
    play_on(rig, "%s", trace);
    window = window_open(rig, &(struct window_options){.speed = speed}, &error);
    cr_assert_not_null(window, "%s", error.cause);
    window_idle(window, true);
}

static void close_window(void) { cr_assert(window_close(window, &(struct error){0})); }

static void send_key(SDL_Keycode key) {
    controls_handle(window, &(SDL_Event){.key = {.type = SDL_KEYDOWN, .keysym.sym = key}});
}

static void idle(int32_t rounds) {
    while (rounds-- > 0)
        window_idle(window, true);
}

Test(window, pauses_and_steps_one_frame) {
    open_on(BRING_UP, "paused");
    const picos start_ps = board_now(rig->board), whole_ps = board_next_frame(rig->board);
    idle(5);
    cr_assert_eq(board_now(rig->board), start_ps);
    send_key(SDLK_PERIOD);
    idle(5);
    cr_assert_eq(board_now(rig->board), whole_ps);
    send_key(SDLK_PERIOD);
    idle(5);
    /* 525 clocks by 288 lines at 9 MHz */
    cr_assert_leq(llabs(board_now(rig->board) - whole_ps - MICROSECONDS(16800)), MICROSECONDS(1));
    send_key(SDLK_SPACE);
    idle(5);
    cr_assert_gt(board_now(rig->board), whole_ps + MILLISECONDS(50));
    close_window();
}

/* A busy machine can only make it later. */
Test(window, never_runs_ahead_of_the_wall_clock) {
    open_on("wait 0", "1/3");
    send_key(SDLK_MINUS);
    idle(1);
    const double start_s = wall_s();
    board_wait_until(rig->board, board_now(rig->board) + MILLISECONDS(40));
    cr_assert_gt(wall_s() - start_s, 0.25);
    close_window();
}

static void send_finger(uint32_t type, SDL_FingerID id, int32_t x, int32_t y) {
    const struct image *canvas = &window->desktop.canvas;
    const struct layout layout =
        layout_of((struct size){canvas->width, canvas->height}, window->view.screen);
    const SDL_TouchFingerEvent finger = {
        .type = type,
        .fingerId = id,
        .x = ((float)(x * layout.scale) + 0.5F) / (float)canvas->width,
        .y = ((float)(y * layout.scale) + 0.5F) / (float)canvas->height,
    };
    controls_handle(window, &(SDL_Event){.tfinger = finger});
    idle(6);
}

Test(window, takes_the_fingers_of_a_touch_screen) {
    open_on("wait 0", NULL);
    const struct contact *fingers = board_contacts(rig->board)->finger;
    send_finger(SDL_FINGERDOWN, 70, 10, 20);
    send_finger(SDL_FINGERDOWN, 71, 300, 200);
    send_finger(SDL_FINGERDOWN, 72, 300, 280); /* on the strip */
    send_finger(SDL_FINGERMOTION, 70, 15, 25);
    cr_assert(fingers[9].down && fingers[9].x == 15 && fingers[9].y == 25);
    cr_assert(fingers[8].down && fingers[8].x == 300 && fingers[8].y == 200);
    cr_assert_not(fingers[7].down);
    send_finger(SDL_FINGERUP, 70, 15, 25);
    cr_assert(!fingers[9].down && fingers[8].down);
    close_window();
}

static void expect_same_when_watched(const char *input) {
    static struct live tftsim;
    const struct ran plain =
        TFTSIM("run", input, "--json", scratch_path("a.json"), "--png", scratch_path("a.png"));
    remove(scratch_path("b.json"));
    START_TFTSIM(&tftsim, ON_A_PIPE, "run", input, "--json", scratch_path("b.json"), "--png",
                 scratch_path("b.png"), "--window");
    WAIT_UNTIL(access(scratch_path("b.json"), F_OK) == 0);
    kill(tftsim.pid, SIGTERM);
    cr_assert_eq(live_wait(&tftsim), plain.status);
    cr_assert_str_eq(tftsim.text, plain.out);
    expect_same_file(scratch_path("a.json"), scratch_path("b.json"));
    expect_same_file(scratch_path("a.png"), scratch_path("b.png"));
}

Test(window, changes_no_result) {
    expect_same_when_watched("tests/cases/display/write-across-beam.trace");
    expect_same_when_watched("tests/cases/display/fast-bus-before-pll.trace");
    expect_same_when_watched("tests/cases/touch/gt911-never-cleared.trace");
    expect_same_when_watched("scenarios/firmware/ft5446.json");
}

Test(window, says_to_leave_it_out_without_a_display) {
    unsetenv("SDL_VIDEODRIVER");
    unsetenv("DISPLAY");
    setenv("WAYLAND_DISPLAY", scratch_path("none"), 1);
    const struct ran run = TFTSIM("run", scratch_file("a.trace", "wait 1ms\n"), "--window");
    const struct ran shell = TFTSIM("shell", "--window");
    cr_assert(run.status == 2 && shell.status == 2);
    expect_contains(run.err, "leave out --window");
    expect_contains(shell.err, "leave out --window");
}

Test(window, says_what_to_install_without_sdl) {
    scratch_file("lib/libSDL2-2.0.so.0", "not a library");
    setenv("LD_LIBRARY_PATH", scratch_path("lib"), 1);
    const char *trace = scratch_file("a.trace", "wait 1ms\n");
    expect_contains(TFTSIM("run", trace, "--window").err, "install libsdl2");
    cr_assert_eq(TFTSIM("run", trace).status, 0);
}

Test(window, says_when_it_cut_the_input_short) {
    static struct live tftsim;
    const char *trace = scratch_file("a.trace", "wait 1ms\nscreenshot begun.png\nwait 1000s\n");
    START_TFTSIM(&tftsim, ON_A_PIPE, "run", trace, "--window", "--out", scratch_path("out"));
    WAIT_UNTIL(access(scratch_path("out/begun.png"), F_OK) == 0);
    kill(tftsim.pid, SIGINT);
    live_expect(&tftsim, "before the end of the input");
    cr_assert_eq(live_wait(&tftsim), 0);
}

Test(window, refuses_at_once_what_it_could_not_record) {
    const char *trace = scratch_file("a.trace", "wait 1ms\ncmd 00\n"), *vcd = scratch_path("a.vcd"),
               *record = scratch_path("a.json");
    TFTSIM("run", trace, "--vcd", vcd);
    expect_contains(TFTSIM("run", vcd, "--record", record).err, "tftsim decode");
    expect_contains(TFTSIM("run", "-", "--record", record).err, "an input that is a file");
    cr_assert_eq(TFTSIM("run", trace, "--record", scratch_path("a.trace/a.json")).status, 2);
    cr_assert_neq(access(record, F_OK), 0);
}

Test(window, a_failed_run_records_over_nothing) {
    const char *earlier = scratch_file("earlier.json", "{}"),
               *inner = scratch_file("inner.trace", "wait 1ms\n");
    cr_assert_eq(
        TFTSIM("run", scratch_file("bad.trace", "wait 1ms\nnonsense\n"), "--record", earlier)
            .status,
        2);
    cr_assert_eq(
        TFTSIM("run", scratch_file("outer.trace", "include inner.trace\n"), "--record", inner)
            .status,
        2);
    cr_assert_str_eq(file_contents(earlier, NULL), "{}");
    cr_assert_str_eq(file_contents(inner, NULL), "wait 1ms\n");
}

Test(window, records_a_scenario_into_another_folder) {
    static struct live tftsim;
    const char *record = scratch_file("far/away.json", "");
    START_TFTSIM(&tftsim, ON_A_PIPE, "run", "scenarios/display/test-card.json", "--record", record);
    live_expect(&tftsim, "passed");
    kill(tftsim.pid, SIGINT);
    cr_assert_eq(live_wait(&tftsim), 0);
    expect_contains(file_contents(record, NULL), "test-card.png");
    cr_assert_eq(TFTSIM("run", record).status, 0);
}
