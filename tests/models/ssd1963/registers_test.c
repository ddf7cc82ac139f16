/* The registers against the datasheet's sections 8 and 9. */
#include "tests/models/ssd1963/checks.h"

#include <stdio.h>
#include <string.h>

static const struct {
    uint8_t set; /* the next opcode reads it back */
    int size;
    const char *initial, *all_ones;
} pairs[] = {
    {0xB0, 7, "00 20 02 7F 01 DF 00", "3F 60 07 FF 07 FF 3F"},
    {0xB4, 8, "02 AF 00 20 07 00 00 00", "07 FF 07 FF 7F 07 FF 03"},
    {0xB6, 7, "01 EF 00 04 01 00 00", "07 FF 07 FF 7F 07 FF"},
    {0xB8, 2, "00 00", "FF 01"},
    {0xBC, 4, "40 80 40 00", "FF FF FF 01"},
    {0xBE, 6, "00 00 00 00 00 00", "FF FF 09 FF FF 0F"},
    {0xC0, 7, "00 00 01 00 00 04 00", "80 07 FF 07 FF FF FF"},
    {0xC2, 7, "00 00 01 00 00 04 00", "80 07 FF 07 FF FF FF"},
    {0xC4, 7, "00 00 01 00 00 04 00", "80 07 FF 07 FF FF FF"},
    {0xC6, 7, "00 00 01 00 00 04 00", "80 07 FF 07 FF FF FF"},
    {0xC8, 2, "00 00", "6F FF"},
    {0xCA, 2, "00 00", "6F FF"},
    {0xCC, 2, "00 00", "6F FF"},
    {0xCE, 2, "00 00", "6F FF"},
    {0xD0, 1, "42", "6F"},
    {0xD4, 9, "00 00 00 00 00 00 00 00 00", "01 FF FF 01 FF FF 01 FF FF"},
    {0xE2, 3, "2D 23 00", "FF 3F 04"},
    {0xE6, 3, "07 FF FF", "0F FF FF"},
    {0xF0, 1, "05", "07"},
};

static void read_back(struct rig *rig, size_t i, const char *bytes) {
    play_on(rig, "cmd %02X\nread %d = %s", pairs[i].set + 1, pairs[i].size, bytes);
}

Test(ssd1963_registers, each_starts_at_its_initial_value_and_keeps_only_its_own_bits) {
    struct rig *rig = start("wait 1ms");
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        read_back(rig, i, pairs[i].initial);
        play_on(rig, "cmd %02X\nfill %d FFFF", pairs[i].set, pairs[i].size);
        read_back(rig, i, pairs[i].all_ones);
    }
    play_on(rig, "cmd 01\nwait 5ms");
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        read_back(rig, i, pairs[i].set == 0xE2 ? pairs[i].all_ones : pairs[i].initial);
    play_on(rig, "pin RESET 0\nwait 1ms\npin RESET 1");
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        read_back(rig, i, pairs[i].initial);
    expect_reads(findings_of(rig));
}

Test(ssd1963_registers, status_after_power_on) {
    expect_silent(LOG_OF("cmd 0A\nread 1 = 08\ncmd 0B\nread 1 = 00\ncmd 0D\nread 1 = 03\n"
                         "cmd 0E\nread 1 = 00\ncmd 45\nread 2 = 00 00\ncmd E4\nread 1 = 00\n"
                         "cmd A1\nread 5 = 01 57 61 01 FF\ncmd BF\nread 7 = 0 0 0 0 0 0 0"));
}

Test(ssd1963_registers, status_follows_the_modes) {
    static const char *const steps[][3] = {
        {"29", "0A", "0C"},    {"28", "0A", "08"},       {"11", "0A", "1C"},
        {"28", "0A", "18"},    {"39", "0A", "58"},       {"12", "0A", "70"},
        {"38", "0A", "30"},    {"13", "0A", "18"},       {"37 00 00", "0A", "10"},
        {"21", "0D", "A3"},    {"13", "0D", "23"},       {"20", "0D", "03"},
        {"26 01", "0D", "00"}, {"26 04", "0D", "02"},    {"26 00", "0D", "00"},
        {"26 02", "0D", "01"}, {"36 FF", "0B", "FC"},    {"35 01", "0E", "80"},
        {"34", "0E", "00"},    {"44 00 10", "0E", "80"}, {"29", "0A", "1C"},
        {"10", "0A", "08"},
    };
    struct rig *rig = start("wait 1ms");
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        play_on(rig, "cmd %s\nwait 5ms\ncmd %s\nread 1 = %s", steps[i][0], steps[i][1],
                steps[i][2]);
    expect_reads(findings_of(rig));
}

Test(ssd1963_registers, parameters_that_are_not_sent_keep_their_values) {
    const struct findings *log = LOG_OF("cmd BC 01 02 03\ncmd BC 09\ncmd BD\nread 4 = 09 02 03 00");
    expect_clean(log);
    expect_contains(expect_raised(log, RULE_SSD1963_PARAMETERS, SEVERITY_NOTE)->message,
                    "3 of its 4");
    expect_avoided(LOG_OF("cmd BC 01 02 03 00\ncmd BD\nread 4"), RULE_SSD1963_PARAMETERS);
}

Test(ssd1963_registers, surplus_cycles_are_dropped) {
    static const char *const traces[] = {
        "cmd F0 03 00\ncmd F1\nread 1 = 03",
        "cmd F0 03\nfill 1000000000 00\ncmd F1\nread 1 = 03",
        "cmd F1\nread 2 = 05 00",
        "cmd 00\nread 1 = 00",
        "data 12",
    };
    for (size_t i = 0; i < COUNT_OF(traces); i++) {
        const struct findings *log = LOG_OF("%s", traces[i]);
        expect_clean(log);
        cr_assert_eq(expect_raised(log, RULE_SSD1963_PARAMETERS, SEVERITY_NOTE)->count, 1);
    }
}

Test(ssd1963_registers, reserved_opcodes_do_nothing) {
    const struct findings *log =
        LOG_OF("cmd 3A 55\ncmd F1\nread 1 = 05\ncmd EF\nread 6 = 0 0 0 0 0 0");
    expect_clean(log);
    expect_raised(log, RULE_SSD1963_UNKNOWN_COMMAND, SEVERITY_NOTE);
    cr_assert_eq(log->count, 2);
    expect_avoided(LOG_OF("cmd 39\ncmd 3C"), RULE_SSD1963_UNKNOWN_COMMAND);
    cr_assert_null(board_command_name(0x3A));
    cr_assert_str_eq(board_command_name(0x2A), "set_column_address");
}

Test(ssd1963_registers, values_beyond_a_field) {
    const struct findings *log =
        LOG_OF("cmd B4 02 0C 00 28 80 0 0 0\ncmd B5\nread 5 = 02 0C 00 28 00");
    expect_clean(log);
    expect_raised(log, RULE_SSD1963_RESERVED_VALUE, SEVERITY_NOTE);
    expect_raised(LOG_OF("cmd 26 03"), RULE_SSD1963_RESERVED_VALUE, SEVERITY_NOTE);
    expect_raised(LOG_OF("cmd 44 00 01"), RULE_SSD1963_RESERVED_VALUE, SEVERITY_WARNING);
    expect_avoided(LOG_OF("cmd B4 02 0C 00 28 7F 0 0 0\ncmd 26 04\ncmd 44 00 02"),
                   RULE_SSD1963_RESERVED_VALUE);
}

Test(ssd1963_registers, features_that_are_only_stored_say_so) {
    static const char *const used[] = {
        "cmd BC 41 80 40 01", "cmd BE 06 80 09 FF 00 00\ncmd D0 0D", "cmd B8 1F 01",
        "set panel.bits=18\n" BRING_UP "cmd B0 10 00 01 DF 01 0F 00"};
    for (size_t i = 0; i < COUNT_OF(used); i++)
        expect_raised(LOG_OF("%s", used[i]), RULE_SSD1963_NOT_EXACT, SEVERITY_NOTE);
    expect_avoided(LOG_OF(BRING_UP "cmd BC 40 80 40 01\ncmd BC 41 80 40 00\ncmd B8 0F 01\n"
                                   "cmd BE 06 80 01 FF 00 00\ncmd D0 0D\n"
                                   "cmd B0 30 00 01 DF 01 0F 00"),
                   RULE_SSD1963_NOT_EXACT);
}

Test(ssd1963_registers, what_published_drivers_get_away_with_silently) {
    static const char *const habits[] = {
        "cmd FF36 FF00",
        "cmd B0 20 80 01 DF 01 0F 00",
        "cmd B0 28 00 01 DF 01 0F 2D",
        "cmd B4 02 0D 00 28 03 00 00 00\ncmd B6 01 20 00 08 01 00 00",
        "cmd BE 06 F0 01 F0 00 00\ncmd D0 0D",
        "cmd 2A 00 00 01 0F\ncmd 2B 00 00 05 00\ncmd 2C\ncmd 2C",
        "cmd 10\nwait 5ms\ncmd 11\nwait 5ms",
        "cmd 01\ncmd 01\ncmd 01\nwait 5ms",
        "pin RESET 0\nwait 100us\npin RESET 1\ncmd E2 1D 02 54\ncmd E2 1D 02 36",
    };
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        expect_silent(LOG_OF(BRING_UP "%s", habits[i]));
}

static void collect(void *context, const struct register_row *row) {
    char *text = context;
    snprintf(text + strlen(text), BUFSIZ - strlen(text), "%s %s: %s\n", row->address, row->name,
             row->meaning);
}

Test(ssd1963_registers, are_described) {
    char text[BUFSIZ] = "";
    struct rig *rig = play(BRING_UP "cmd 36 09\ncmd BE 06 80 01 00 00 00");
    cr_assert(board_describe_controller(rig->board, &(struct register_sink){collect, text}));
    expect_contains(text, "state: display on");
    expect_contains(text, "E6 set_lshift_freq: pixel clock 9 MHz, frame rate 59.52 Hz");
    expect_contains(text, "525 clocks: sync 4, back porch 36, active 480, front porch 5");
    expect_contains(text, "BGR; mirrored top-bottom");
    expect_contains(text, "218 Hz, duty 50 %");
    cr_assert_not(board_describe_controller(play("module kwh43\nwait 1ms")->board, NULL));
}
