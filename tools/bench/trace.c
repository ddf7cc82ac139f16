/* Text traces of literal pixels, and scenarios, at their usual size and ten times it. */
#include "sim/support/output.h"
#include "tools/bench/measure.h"

enum { WIDTH = 480, HEIGHT = 272, WORDS_A_LINE = 16, FRAMES = 30, STEPS = 20000, ROUNDS = 5 };

static const char bring_up[] =
    "cmd E2 1D 02 04\ncmd E0 01\nwait 1ms\ncmd E0 03\ncmd E6 01 70 A3\n"
    "cmd B0 20 00 01 DF 01 0F 00\ncmd B4 02 0C 00 28 03 00 00 00\ncmd B6 01 1F 00 08 01 00 00\n"
    "cmd F0 03\ncmd 2A 00 00 01 DF\ncmd 2B 00 00 01 0F\ncmd 29\n";

static void write_trace(FILE *out, int32_t scale) {
    uint64_t seed = 1;
    fputs(bring_up, out);
    for (int32_t frame = 0; frame < FRAMES * scale; frame++) {
        fputs("cmd 2C", out);
        for (int32_t i = 0; i < WIDTH * HEIGHT; i++)
            fprintf(out, i % WORDS_A_LINE ? " %04X" : "\ndata %04X",
                    (unsigned)(random_next(&seed) & 0xFFFF));
        fputc('\n', out);
    }
}

static void write_scenario(FILE *out, int32_t scale) {
    fputs("{\"steps\": [\n", out);
    for (int32_t i = 0; i < STEPS * scale; i++)
        fputs("  {\"wait\": \"1ms\"},\n", out);
    fputs("  {\"wait\": \"1ms\"}]}\n", out);
}

static void measure_reader(const char *what, void (*write)(FILE *out, int32_t scale), int32_t scale,
                           const char *target, char **folders) {
    struct error error;
    struct path program, file;
    struct output output = {0};
    measure_require(path_format(&program, &error, "%s/tftsim", folders[0]) &&
                        path_format(&file, &error, "%s/input", folders[1]) &&
                        output_open(&output, file.text, &error),
                    &error);
    write(output.stream, scale);
    const double size_mb = (double)ftell(output.stream) / 1e6;
    measure_require(output_commit(&output, &error), &error);

    const struct process_cost ours =
        measure_process(ROUNDS, (const char *const[]){program.text, "run", file.text, NULL}, 0);
    const struct process_cost count =
        measure_process(ROUNDS, (const char *const[]){"wc", "-w", file.text, NULL}, 0);
    measure_print(what, "%.1f MB in %.0f ms: %.0f MB/s%s, peak %.1f MB; wc -w %.0f MB/s", size_mb,
                  ours.seconds * 1e3, size_mb / ours.seconds, target, ours.peak_mb,
                  size_mb / count.seconds);
}

int main(int argc, char **argv) {
    if (argc != 3)
        return 2;
    measure_reader("trace of literal pixels", write_trace, 1, " (target 200)", argv + 1);
    measure_reader("  ten times as long", write_trace, 10, "", argv + 1);
    measure_reader("scenario of 20,000 steps", write_scenario, 1, "", argv + 1);
    measure_reader("  ten times as long", write_scenario, 10, "", argv + 1);
    return 0;
}
