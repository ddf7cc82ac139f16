/*
 * Replays a bring-up and 400,000 random 8-bit pixel writes at 100 ns, as VCD, sigrok session and
 * CSV, beside other programs that read the same files. Whole processes are timed.
 */
#include "models/ssd1963/opcodes.h"
#include "tools/bench/measure.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <zip.h>

enum { WRITES = 400000, ROUNDS = 15, SAMPLE_NS = 10, SLOW_CYCLE_NS = 400, FAST_CYCLE_NS = 100 };

/* Bits 0 to 7 are the data. */
enum { WR = 1 << 8, DC = 1 << 9, CS = 1 << 10, CHANNELS = 11 };
static const char *const names[CHANNELS] = {"D0", "D1", "D2", "D3", "D4", "D5",
                                            "D6", "D7", "WR", "DC", "CS"};

#define DECODER "parallel:clk=WR:d0=D0:d1=D1:d2=D2:d3=D3:d4=D4:d5=D5:d6=D6:d7=D7"

struct recorder {
    FILE *file;
    /* Writes that the pins go from `levels` to `next` at `now_ns`. */
    void (*change)(const struct recorder *recorder, uint32_t next);
    long long now_ns, changed_ns;
    uint32_t levels;
};

static void change_bits(const struct recorder *recorder, uint32_t next, int32_t first) {
    for (int32_t bit = first; bit < CHANNELS; bit++) {
        if ((recorder->levels ^ next) >> bit & 1)
            fprintf(recorder->file, "%u%c\n", next >> bit & 1, '!' + bit);
    }
}

static void change_vcd(const struct recorder *recorder, uint32_t next) {
    fprintf(recorder->file, "#%lld\n", recorder->now_ns);
    change_bits(recorder, next, 0);
}

/* As a simulator writes it: the data as one vector, and femtoseconds. */
static void change_vector_vcd(const struct recorder *recorder, uint32_t next) {
    fprintf(recorder->file, "#%lld\n", recorder->now_ns * 1000000);
    change_bits(recorder, next, 8);
    if ((uint8_t)(recorder->levels ^ next) == 0)
        return;
    fputc('b', recorder->file);
    for (int32_t bit = 7; bit >= 0; bit--)
        fputc(next >> bit & 1 ? '1' : '0', recorder->file);
    fputs(" !\n", recorder->file);
}

static void change_csv(const struct recorder *recorder, uint32_t next) {
    fprintf(recorder->file, "%.9f", (double)recorder->now_ns / 1e9);
    for (int32_t bit = 0; bit < CHANNELS; bit++)
        fputs(next >> bit & 1 ? ",1" : ",0", recorder->file);
    fputc('\n', recorder->file);
}

static void change_samples(const struct recorder *recorder, uint32_t next) {
    (void)next;
    const uint8_t sample[] = {(uint8_t)recorder->levels, (uint8_t)(recorder->levels >> 8)};
    for (long long at_ns = recorder->changed_ns; at_ns < recorder->now_ns; at_ns += SAMPLE_NS)
        fwrite(sample, sizeof sample, 1, recorder->file);
}

static void hold(struct recorder *recorder, uint32_t levels, long long for_ns) {
    recorder->change(recorder, levels);
    recorder->levels = levels;
    recorder->changed_ns = recorder->now_ns;
    recorder->now_ns += for_ns;
}

static void write_data(struct recorder *recorder, uint32_t byte) {
    hold(recorder, DC | byte, FAST_CYCLE_NS / 2);
    hold(recorder, DC | WR | byte, FAST_CYCLE_NS / 2);
}

struct command {
    uint8_t count, bytes[9];
    long long wait_ns;
};

static const struct command bring_up[] = {
    {4, {OP_SET_PLL_MN, 0x1D, 0x02, 0x04}},
    {2, {OP_SET_PLL, 0x01}, 200000},
    {2, {OP_SET_PLL, 0x03}},
    {4, {OP_SET_LSHIFT_FREQ, 0x01, 0x70, 0xA3}},
    {8, {OP_SET_LCD_MODE, 0x20, 0x00, 0x01, 0xDF, 0x01, 0x0F, 0x00}},
    {9, {OP_SET_HORI_PERIOD, 0x02, 0x0C, 0x00, 0x28, 0x03, 0x00, 0x00, 0x00}},
    {8, {OP_SET_VERT_PERIOD, 0x01, 0x1F, 0x00, 0x08, 0x01, 0x00, 0x00}},
    {2, {OP_SET_PIXEL_DATA_INTERFACE, 0x00}},
    {5, {OP_SET_COLUMN_ADDRESS, 0x00, 0x00, 0x01, 0xDF}},
    {5, {OP_SET_PAGE_ADDRESS, 0x00, 0x00, 0x01, 0x0F}},
    {1, {OP_SET_DISPLAY_ON}},
};

static void send(struct recorder *recorder, const struct command *command) {
    for (size_t i = 0; i < command->count; i++) {
        uint32_t levels = command->bytes[i] | (i > 0 ? DC : 0);
        hold(recorder, levels | WR, SLOW_CYCLE_NS / 4);
        hold(recorder, levels, SLOW_CYCLE_NS / 2);
        hold(recorder, levels | WR, SLOW_CYCLE_NS / 4);
    }
    hold(recorder, DC | WR, SLOW_CYCLE_NS + command->wait_ns);
}

static void record(struct recorder *recorder, int32_t writes) {
    enum { WRITES_A_SCREEN = 480 * 272 * 3 };
    recorder->levels = ~(uint32_t)(CS | WR);
    hold(recorder, CS | WR, 1000);
    for (size_t i = 0; i < COUNT_OF(bring_up); i++)
        send(recorder, &bring_up[i]);
    uint64_t seed = 1;
    for (int32_t i = 0; i < writes; i++) {
        if (i % WRITES_A_SCREEN == 0)
            send(recorder, &(struct command){1, {OP_WRITE_MEMORY_START}});
        write_data(recorder, (uint8_t)random_next(&seed));
    }
    hold(recorder, CS | WR, 1000);
    hold(recorder, CS | WR, 0);
}

/* ---- The files ---- */

struct file {
    char path[1024];
};

static void require(bool done, const char *path) {
    struct error error;
    measure_require(done || fail_system(&error, path, "write"), &error);
}

static void head_vcd(FILE *file, const char *unit, int32_t first) {
    fprintf(file, "$timescale 1 %s $end\n$scope module board $end\n", unit);
    if (first > 0)
        fputs("$var wire 8 ! D [7:0] $end\n", file);
    for (int32_t bit = first; bit < CHANNELS; bit++)
        fprintf(file, "$var wire 1 %c %s $end\n", '!' + bit, names[bit]);
    fputs("$upscope $end\n$enddefinitions $end\n", file);
}

static struct file write_file(const char *folder, const char *name, int32_t writes,
                              void (*change)(const struct recorder *recorder, uint32_t next)) {
    struct file made;
    snprintf(made.path, sizeof made.path, "%s/%s", folder, name);
    FILE *file = fopen(made.path, "w");
    require(file != NULL, made.path);
    if (change == change_vcd)
        head_vcd(file, "ns", 0);
    if (change == change_vector_vcd)
        head_vcd(file, "fs", 8);
    for (int32_t bit = 0; change == change_csv && bit < CHANNELS; bit++)
        fprintf(file, "%s,%s%s", bit ? "" : "Time [s]", names[bit],
                bit == CHANNELS - 1 ? "\n" : "");
    record(&(struct recorder){file, change}, writes);
    require(fclose(file) == 0, made.path);
    return made;
}

static long long size_of(const struct file *file) {
    struct stat status;
    require(stat(file->path, &status) == 0, file->path);
    return status.st_size;
}

static void add_member(zip_t *archive, const char *name, zip_source_t *source) {
    enum { ZLIB_DEFAULT_LEVEL = 6 };
    zip_int64_t index = source ? zip_file_add(archive, name, source, 0) : -1;
    require(index >= 0, name);
    zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_DEFLATE, ZLIB_DEFAULT_LEVEL);
}

static struct file write_session(const char *folder, int32_t writes) {
    enum { CHUNK = 4 << 20 };
    static const char metadata[] =
        "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes=11\n"
        "samplerate=100 MHz\ntotal analog=0\nprobe1=D0\nprobe2=D1\nprobe3=D2\nprobe4=D3\n"
        "probe5=D4\nprobe6=D5\nprobe7=D6\nprobe8=D7\nprobe9=WR\nprobe10=DC\nprobe11=CS\nunitsize="
        "2\n";
    struct file samples = write_file(folder, "samples", writes, change_samples), made;
    snprintf(made.path, sizeof made.path, "%s/capture.sr", folder);
    zip_t *archive = zip_open(made.path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    require(archive != NULL, made.path);
    add_member(archive, "version", zip_source_buffer(archive, "2", 1, 0));
    add_member(archive, "metadata", zip_source_buffer(archive, metadata, sizeof metadata - 1, 0));
    for (long long at = 0, size = size_of(&samples); at < size; at += CHUNK) {
        char name[32];
        snprintf(name, sizeof name, "logic-1-%lld", at / CHUNK + 1);
        add_member(archive, name,
                   zip_source_file(archive, samples.path, (zip_uint64_t)at, MIN(CHUNK, size - at)));
    }
    require(zip_close(archive) == 0, made.path);
    remove(samples.path);
    return made;
}

/* ---- The timings ---- */

static struct process_cost replay(const char *program, const struct file *file, int32_t rounds) {
    return measure_process(rounds, (const char *const[]){program, "run", file->path, NULL}, 0);
}

static struct process_cost time_replay(const char *what, const char *program,
                                       const struct file *file) {
    struct process_cost cost = replay(program, file, ROUNDS);
    measure_print(what, "%.1f ms for %.1f MB, in %.1f MB of memory", cost.seconds * 1e3,
                  (double)size_of(file) / 1e6, cost.peak_mb);
    return cost;
}

static void time_longer(const char *program, const struct file *file, struct process_cost usual) {
    struct process_cost cost = replay(program, file, 3);
    measure_print("  ten times as long", "%.1f times the time, in %.1f MB (target: under 32 MB)",
                  cost.seconds / usual.seconds, cost.peak_mb);
    remove(file->path);
}

/* sigrok-cli 0.7.2 can abort as it exits, with its work done, so no status is asked of a rival. */
static void time_rival(struct process_cost ours, int32_t rounds, const char *target,
                       const char *const *argv) {
    char what[32];
    snprintf(what, sizeof what, "  %s", argv[0]);
    struct process_cost cost = measure_process(rounds, argv, ANY_STATUS);
    if (cost.seconds < 0)
        measure_print(what, "not installed");
    else
        measure_print(what, "%.1f ms, %.1f times ours%s", cost.seconds * 1e3,
                      cost.seconds / ours.seconds, target);
}

static void time_vcd(const char *program, const char *folder) {
    struct file fst, vcd = write_file(folder, "capture.vcd", WRITES, change_vcd);
    snprintf(fst.path, sizeof fst.path, "%s/capture.fst", folder);
    const char *const convert[] = {"vcd2fst", vcd.path, fst.path, NULL};
    struct process_cost ours = time_replay("VCD of 400,000 writes", program, &vcd);
    time_rival(ours, 1, " (target: 75)",
               (const char *const[]){"sigrok-cli", "-I", "vcd:downsample=10", "-i", vcd.path, "-P",
                                     DECODER, NULL});
    time_rival(ours, 5, " (target: 4)", convert);
    time_rival(ours, ROUNDS, "", (const char *const[]){"wc", "-l", vcd.path, NULL});
    vcd = write_file(folder, "capture.vcd", 10 * WRITES, change_vcd);
    time_longer(program, &vcd, ours);

    vcd = write_file(folder, "capture.vcd", WRITES, change_vector_vcd);
    time_rival(time_replay("the same with a vector, in femtoseconds", program, &vcd), 5, "",
               convert);
}

int main(int argc, char **argv) {
    if (argc != 3)
        return EXIT_FAILURE;
    struct file program;
    snprintf(program.path, sizeof program.path, "%s/tftsim", argv[1]);
    const char *folder = argv[2];
    time_vcd(program.path, folder);

    struct file file = write_session(folder, WRITES);
    struct process_cost ours = time_replay("the same as a sigrok session", program.path, &file);
    time_rival(ours, 1, "",
               (const char *const[]){"sigrok-cli", "-i", file.path, "-P", DECODER, NULL});
    file = write_session(folder, 10 * WRITES);
    time_longer(program.path, &file, ours);

    file = write_file(folder, "capture.csv", WRITES, change_csv);
    ours = time_replay("the same as Saleae CSV", program.path, &file);
    file = write_file(folder, "capture.csv", 10 * WRITES, change_csv);
    time_longer(program.path, &file, ours);
    return EXIT_SUCCESS;
}
