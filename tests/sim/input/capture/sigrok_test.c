#include "tests/sim/input/capture/reading.h"

#include <stdlib.h>

#define DEVICE "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
#define I2C_PROBES DEVICE "probe1=SCL\nprobe2=SDA\n"
#define I2C_DEVICE I2C_PROBES "samplerate=1 MHz\nunitsize=1\n"

#define ARCHIVE(...) scratch_archive((const struct member[]){__VA_ARGS__, {NULL}})

Test(sigrok_reader, version_1) {
    const char *path = ARCHIVE(
        {"version", "1"}, {"logic-1", "\3\3\1\4\4"},
        {"metadata", "[device 1]\r\ndriver = ols\r\nunitsize = 1\r\ncapturefile = logic-1\r\n"
                     "total probes = 32\r\nsamplerate = 200 kHz\r\nprobe1 = SCL\r\nprobe2 = SDA\r\n"
                     " trigger2 = 0\r\nprobe9 = SCL\r\n"});
    struct reading reading = read_capture(path, NULL);
    cr_expect_str_eq(reading.edges, "0:11 10000:01 15000:00");
    cr_expect_eq(reading.resolution_ps, MICROSECONDS(5));
    cr_expect_eq(reading.end_ps, MICROSECONDS(25));
}

Test(sigrok_reader, chunks_join_in_numeric_order) {
    struct member members[13] = {{"metadata", I2C_DEVICE}};
    for (int32_t chunk = 11; chunk >= 1; chunk--)
        members[12 - chunk] =
            (struct member){text_of("logic-1-%d", chunk), chunk == 10 ? "\1" : "\3"};
    cr_expect_str_eq(read_capture(scratch_archive(members), NULL).edges, "0:11 9000:01 10000:11");
}

Test(sigrok_reader, every_spelling_of_a_rate) {
    static const char *const cases[][2] = {
        {"17 Hz", "58823529.412"}, {"2.4 MHz", "416.667"}, {"9.52381 MHz", "105"},
        {"1MHz", "1000"},          {"1 GHz", "1"},         {"2 mHz", "500"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path =
            ARCHIVE({"metadata", text_of(I2C_PROBES "unitsize=1\nsamplerate=%s", cases[i][0])},
                    {"logic-1-1", "\3\1"});
        cr_expect_str_eq(read_capture(path, NULL).edges, text_of("0:11 %s:01", cases[i][1]));
    }
}

Test(sigrok_reader, the_user_gives_a_missing_or_wrong_rate) {
    const char *path = ARCHIVE({"metadata", I2C_PROBES "unitsize=1"}, {"logic-1-1", "\3\1"});
    expect_unreadable(path, 0, "--set capture.rate=");
    cr_expect_str_eq(read_capture(path, SET("capture.rate=5MHz")).edges, "0:11 200:01");
    path = ARCHIVE({"metadata", I2C_DEVICE}, {"logic-1-1", "\3\1"});
    cr_expect_str_eq(read_capture(path, SET("capture.rate=5MHz")).edges, "0:11 200:01");
}

/* SCL is the first probe and SDA the last, and the others are noise, over several blocks. */
static void check_random_samples(size_t size, uint64_t seed) {
    enum { SAMPLES = 150000 };
    uint8_t *bytes = calloc(SAMPLES, size);
    size_t changes = 1, last = 0;
    bool scl = false, sda = false;
    for (size_t i = 0; i < SAMPLES; i++) {
        uint64_t choice = random_next(&seed);
        uint8_t *sample = bytes + i * size;
        if (i > 0 && choice % (i / 1000 % 2 ? 3 : 200) == 0) {
            *(choice >> 63 ? &scl : &sda) ^= true;
            changes++;
            last = i;
        }
        sample[size / 2] = (choice >> 32) % 50 == 0 ? 1 << 3 : 0;
        sample[0] |= scl;
        sample[size - 1] |= sda << 7;
    }
    const char *metadata =
        text_of(DEVICE "samplerate=1 GHz\nunitsize=%zu\nprobe1=SCL\nprobe%zu=SDA", size, 8 * size);
    size_t cut = 1000 * size;
    struct reading reading =
        read_capture(ARCHIVE({"metadata", metadata}, {"logic-1-1", (char *)bytes, cut},
                             {"logic-1-2", (char *)bytes + cut, SAMPLES * size - cut}),
                     NULL);
    free(bytes);
    cr_expect_eq(reading.count, changes, "unitsize %zu", size);
    cr_expect_eq(reading.last.time_ps, NANOSECONDS(last));
    cr_expect_eq(reading.last.levels, (scl ? PIN_BIT(PIN_SCL) : 0) | (sda ? PIN_BIT(PIN_SDA) : 0));
    cr_expect_eq(reading.end_ps, NANOSECONDS(SAMPLES));
}

Test(sigrok_reader, skipping_misses_no_change_at_any_sample_size) {
    static const size_t sizes[] = {1, 2, 3, 4, 5, 8, 16};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        check_random_samples(sizes[i], i);
}

Test(sigrok_reader, a_bad_session_names_the_member) {
    expect_unreadable(ARCHIVE({"metadata", I2C_DEVICE}), 0, "lacks the samples \"logic-1-1\"");
    expect_unreadable(ARCHIVE({"metadata", I2C_DEVICE}, {"logic-1-1", "\3"}, {"logic-1-3", "\3"}),
                      0, "\"logic-1-2\"");
    expect_unreadable(ARCHIVE({"metadata", I2C_DEVICE "unitsize=2"}, {"logic-1", "\3\3\3"}), 0,
                      "inside a sample");
    expect_unreadable(ARCHIVE({"metadata", I2C_DEVICE "unitsize=0"}), 0, "unitsize");
    expect_unreadable(ARCHIVE({"metadata", I2C_DEVICE "samplerate=fast"}), 0, "fast");
    expect_unreadable(ARCHIVE({"metadata", "[device 1]\ntotal analog=1\nanalog1=A0"}), 0,
                      "no logic channels");
    expect_unreadable(ARCHIVE({"metadata", text_of("%02000000d", 0)}), 0, "limit");
}

/* Returns a copy of a small session, to free, and where its last member's directory entry is. */
static char *session_bytes(size_t *size, size_t *entry) {
    const char *path = ARCHIVE({"metadata", I2C_DEVICE}, {"logic-1", text_of("%0999d", 1234567)});
    const char *bytes = file_contents(path, size);
    for (*entry = *size - 4; memcmp(bytes + *entry, "PK\1\2", 4) != 0;)
        --*entry;
    return memcpy(malloc(*size), bytes, *size);
}

Test(sigrok_reader, a_damaged_archive) {
    enum { CRC_AT = 16, SIZE_AT = 24 };
    size_t size, entry;
    char *bytes = session_bytes(&size, &entry);
    expect_unreadable(scratch_bytes("cut.sr", bytes, size - 30), 0, "cut short");
    bytes[entry + CRC_AT] ^= 1;
    expect_unreadable(scratch_bytes("crc.sr", bytes, size), 0, "\"logic-1\" is corrupt");
    bytes[entry + CRC_AT] ^= 1;
    bytes[entry + SIZE_AT + 1] = 0;
    expect_unreadable(scratch_bytes("size.sr", bytes, size), 0, "\"logic-1\" is corrupt");
    bytes[entry + SIZE_AT + 3] = 1;
    expect_unreadable(scratch_bytes("bomb.sr", bytes, size), 0, "1100 times the file's size");
    bytes[entry + SIZE_AT + 3] = (char)0x80;
    expect_unreadable(scratch_bytes("large.sr", bytes, size), 0, "limit");
    free(bytes);
}

Test(sigrok_reader, other_archives_get_advice) {
    expect_unreadable(ARCHIVE({"meta.json", "{}"}, {"digital-0.bin", "<SALEAE>"}), 0,
                      "Export Data");
    expect_unreadable(ARCHIVE({"header", "[version]"}, {"L-0/0", "U"}), 0, "DSView");
    expect_unreadable(ARCHIVE({"xl/workbook.xml", "<workbook/>"}), 0, "not a sigrok session");
}
