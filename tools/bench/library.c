/* The library: one call a pixel, bursts, and the example application against real time. */
#include "models/ssd1963/opcodes.h"
#include "sim/support/path.h"
#include "tests/firmware/bring_up.h"
#include "tools/bench/measure.h"

#include <stdlib.h>
#include <string.h>

enum { FRAMES = 100, ROUNDS = 9 };

/* The fastest that the SSD1963 takes without a warning at 100 MHz. */
enum { CYCLE_NS = 30 };

/* Frame n starts n pixels into the noise, so that every frame changes every pixel. */
static uint16_t frame[AREA + FRAMES], frame_copy[AREA];
static uint32_t wide_frame[AREA], wide_copy[AREA];

static void write_singly(void *sim) {
    for (size_t round = 0; round < FRAMES; round++) {
        tftsim_command(sim, OP_WRITE_MEMORY_START);
        for (size_t i = 0; i < AREA; i++)
            tftsim_data(sim, frame[round + i]);
    }
    tftsim_pixel(sim, 0, 0);
}

static void write_bursts(void *sim) {
    for (size_t round = 0; round < FRAMES; round++) {
        tftsim_command(sim, OP_WRITE_MEMORY_START);
        tftsim_burst16(sim, frame + round, AREA);
    }
    tftsim_pixel(sim, 0, 0);
}

/* The least that a call a pixel can cost. */
__attribute__((noinline)) static void store(size_t index, uint16_t value) {
    ((volatile uint16_t *)frame_copy)[index] = value;
}

static void store_singly(void *context) {
    (void)context;
    for (size_t round = 0; round < FRAMES; round++)
        for (size_t i = 0; i < AREA; i++)
            store(i, frame[i]);
}

static void copy_frames(void *wide) {
    void *(*volatile copy)(void *, const void *, size_t) = memcpy;
    for (size_t round = 0; round < FRAMES; round++)
        if (wide)
            copy(wide_copy, wide_frame, sizeof wide_frame);
        else
            copy(frame_copy, frame, sizeof frame_copy);
}

static double million_a_second(double seconds) { return (double)AREA * FRAMES / seconds / 1e6; }

static void measure_writes(void) {
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(frame); i++)
        wide_frame[i % AREA] = frame[i] = (uint16_t)random_next(&seed);
    struct tftsim *sim = tftsim_open("rvt43", NULL);
    bring_up(sim);
    tftsim_set_cycle_ns(sim, CYCLE_NS);

    measure_print("library: one call a pixel",
                  "%.0f M/s; a bare call and store %.0f M/s; target 150",
                  million_a_second(measure_best(ROUNDS, write_singly, sim)),
                  million_a_second(measure_best(ROUNDS, store_singly, NULL)));
    const double bursts = measure_best(ROUNDS, write_bursts, sim);
    measure_print(
        "library: bursts",
        "%.0f M/s; %.1f times memcpy of the frame at 32 bits a pixel, %.1f at 16; target 4",
        million_a_second(bursts), bursts / measure_best(ROUNDS, copy_frames, wide_frame),
        bursts / measure_best(ROUNDS, copy_frames, NULL));

    struct error error;
    fail(&error, "the module did not take the frames: %s", tftsim_error());
    measure_require(tftsim_count_findings(sim, TFTSIM_WARNING) == 0, &error);
    tftsim_close(sim);
}

/* A finger is down for four fifths of the time. Each round takes 2.5 s. */
#define PAUSE "{\"wait\": \"100ms\"},"
static const char round_of_use[] =
    "{\"swipe\": {\"from\": [70, 230], \"to\": [70, 70], \"over\": \"400ms\"}}," PAUSE
    "{\"swipe\": {\"from\": [70, 70], \"to\": [70, 230], \"over\": \"400ms\"}}," PAUSE
    "{\"swipe\": {\"from\": [200, 244], \"to\": [290, 244], \"over\": \"400ms\"}}," PAUSE
    "{\"pinch\": {\"at\": [300, 130], \"from\": 20, \"to\": 280, \"over\": \"700ms\"}}," PAUSE
    "{\"tap\": {\"x\": 440, \"y\": 244, \"hold\": \"100ms\"}}," PAUSE;

static void measure_example(const char *build, const char *folder) {
    enum { USES = 8 };
    const double simulated_s = USES * 2.5 + 0.6;
    struct error error;
    struct path program, scenario;
    measure_require(path_format(&program, &error, "%s/tftsim", build) &&
                        path_format(&scenario, &error, "%s/use.json", folder),
                    &error);
    FILE *out = fopen(scenario.text, "w");
    measure_require(out || fail_system(&error, scenario.text, "write"), &error);
    fputs("{\"firmware\": [\"sketch\"], \"steps\": [{\"wait\": \"500ms\"},", out);
    for (int32_t i = 0; i < USES; i++)
        fputs(round_of_use, out);
    fputs("{\"wait\": \"100ms\"}]}\n", out);
    fclose(out);

    const char *const argv[] = {program.text, "run", scenario.text, NULL};
    const double seconds = measure_process(5, argv, 0).seconds;
    measure_print("library: the example, in constant use",
                  "%.0f times real time (%.1f s in %.3f s); target 50", simulated_s / seconds,
                  simulated_s, seconds);
}

int main(int argc, char **argv) {
    if (argc != 3)
        return EXIT_FAILURE;
    measure_writes();
    measure_example(argv[1], argv[2]);
    return EXIT_SUCCESS;
}
