#include "tests/support/harness.h"

#include "sim/report/png.h"
#include "sim/report/trace_writer.h"

#include <string.h>

static const char *record_with(const struct rig_options *options, const char *trace) {
    const char *path = scratch_path("recorded.trace");
    struct rig *rig = new_rig(options);
    struct error error;
    FILE *file = fopen(path, "w");
    struct trace_writer *writer = trace_writer_open(rig, file, path, &error);
    play_on(rig, "%s", trace);
    board_finish(rig->board);
    cr_assert(trace_writer_close(writer, &error), "%s", error.cause);
    fclose(file);
    return file_contents(path, NULL);
}

static const char *record(const char *trace) {
    return record_with(&(struct rig_options){.out = scratch_path("out")}, trace);
}

static void expect_unchanged(const char *trace) { cr_expect_str_eq(record(trace), trace); }

Test(trace_writer, writes_the_parallel_bus_as_a_person_would) {
    expect_unchanged("module rvt43\n"
                     "set bus.width=8\n"
                     "pin RESET 0\n"
                     "wait 1.5ms\n"
                     "pin RESET z\n"
                     "cmd A1                              # read_ddb\n"
                     "read 5 = 01 57 61 01 FF\n"
                     "read 1 cmd = 00\n"
                     "cycle 333.333ns\n"
                     "cmd 2A 00 00 01 DF                  # set_column_address\n"
                     "cmd 2C                              # write_memory_start\n"
                     "data 01 02 03\n"
                     "fill 1000 FF 80 00\n"
                     "cycle default\n"
                     "cmd 67\n"
                     "wait 3s\n");
}

Test(trace_writer, writes_touch_traffic_with_its_names) {
    expect_unchanged("module afy43-gt911\n"
                     "set i2c.clock=100kHz\n"
                     "wait 300ms\n"
                     "i2c 5D w 81 40 r 2 r 1 = 39 31 31   # Product_ID\n"
                     "i2c 14 r 1 = nack\n"
                     "i2c 14 w                            # refused\n"
                     "press 1 10 20\n"
                     "wait 1us\n"
                     "move 1 11 20\n"
                     "gesture right\n"
                     "release 1\n");
    expect_unchanged("module rvt43-resistive\n"
                     "spi B0 00 00 = 00 00 00             # Z1\n"
                     "wait 1ns\n");
}

Test(trace_writer, finds_repeats_and_bounds_its_lines) {
    const char *trace = "cmd 2C\ndata 7";
    for (int32_t i = 0; i < 20; i++)
        trace = text_of("%s 1 2 3", trace);
    trace = text_of("%s 1", trace);
    for (int32_t i = 0; i < 17; i++)
        trace = text_of("%s %X", trace, 0x100 + i);
    cr_expect_str_eq(
        strstr(record(text_of("%s\nfill 5 AAAA\nfill 99 AAAA\nfill 99 AAAA", trace)), "data"),
        "data 07\n"
        "fill 20 01 02 03\n"
        "data 0001 0100 0101 0102 0103 0104 0105 0106 0107 0108 0109 010A 010B 010C 010D 010E\n"
        "data 010F 0110 AAAA AAAA AAAA AAAA AAAA\n"
        "fill 198 AAAA\n");
}

struct digest {
    uint64_t hash;
    picos end_ps;
};

/* Of every word with its time, however the words are grouped. */
static void digest_event(void *context, const struct board_event *event) {
    struct digest *digest = context;
    const struct write_run *run = &event->write;
    digest->end_ps = event->time_ps;
    for (uint64_t i = 0; event->kind == EVENT_WRITE && i < run->count * run->repeat; i++) {
        digest->hash ^= (event->time_ps + i * run->cycle_ps) * 2 + run->data;
        digest->hash = random_next(&digest->hash) ^ run->words[i % run->count];
    }
}

static struct digest digest_of(const char *trace) {
    struct digest digest = {0};
    struct rig *rig = new_rig(NULL);
    struct board_observer observer = {digest_event, &digest};
    board_attach(rig->board, &observer);
    play_on(rig, "%s", trace);
    board_finish(rig->board);
    board_detach(rig->board, &observer);
    return digest;
}

static const char *random_statement(uint64_t *seed) {
    static const char *const plain[] = {
        "cmd 2C",        "cmd 2A 00", "read 20",         "wait 1.001us", "cycle 77.7ns",
        "cycle default", "spi D0 00", "i2c 38 w 02 r 3", "i2c 11 w 01",  "pin BL_E 0",
    };
    const uint64_t kind = random_next(seed) % (2 * COUNT_OF(plain));
    if (kind < COUNT_OF(plain))
        return plain[kind];
    const char *line = kind % 3 ? "data" : text_of("fill %u", (unsigned)(random_next(seed) % 20));
    for (uint64_t words = 1 + random_next(seed) % (kind % 2 ? 3 : 30); words > 0; words--)
        line = text_of("%s %u", line, (unsigned)(random_next(seed) % 7 == 0));
    return line;
}

Test(trace_writer, any_trace_replays_with_the_same_words_at_the_same_times) {
    uint64_t seed = 5;
    for (int32_t round = 0; round < 20; round++) {
        const char *trace = "cmd 00";
        for (int32_t i = 0; i < 100; i++)
            trace = text_of("%s\n%s", trace, random_statement(&seed));
        const struct digest first = digest_of(trace), again = digest_of(record(trace));
        cr_assert(first.hash == again.hash && first.end_ps == again.end_ps, "%s", trace);
    }
}

Test(trace_writer, saves_images_under_the_out_folder) {
    struct image image, saved;
    struct error error;
    cr_assert(image_create(&image, 48, 27));
    image.pixels[50] = 0x123456;
    cr_assert(image_save(&image, scratch_path("sent.png"), &error));
    const char *rgb = "rgb pclk=9.25MHz h=4,-1,8 v=4,8,8 size=48x27 de=low sample=rising\n";
    const char *trace =
        record(text_of("module kwh43\n%simage %s\nrgb off", rgb, scratch_path("sent.png")));
    expect_contains(trace, text_of("module kwh43\n%simage \"out/image-", rgb));
    expect_contains(trace, ".png\"\nrgb off\n");

    const char *name = strchr(trace, '"') + 1;
    cr_assert(
        image_load(&saved, scratch_path(text_of("%.*s", (int)strcspn(name, "\""), name)), &error));
    cr_expect_arr_eq(saved.pixels, image.pixels, image_area(&image) * sizeof *image.pixels);
    image_free(&image);
    image_free(&saved);
}

Test(trace_writer, a_users_module_is_named_by_its_file_even_with_a_built_in_name) {
    const char *json = file_contents("models/modules/rvt43.json", NULL);
    struct rig_options options = {.module = scratch_file("my module.json", json)};
    expect_contains(record_with(&options, "wait 1ms"), "/my module.json\"\nwait 1ms\n");

    options.module = scratch_file("un\"quotable.json", json);
    const char *trace = record_with(&options, "wait 1ms");
    cr_expect_eq(trace[0], '#');
    expect_contains(trace, "--module FILE\nset controller=ssd1963\n");
}
