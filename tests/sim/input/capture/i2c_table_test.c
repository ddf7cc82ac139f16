#include "tests/sim/input/capture/reading.h"

#define EXPORT "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n"
#define FRAMES "name,type,start_time,duration,\"ack\",\"address\",\"read\",\"data\"\n"

#define GT911 (&(struct rig_options){.module = "afy43-gt911"})

static void expect_heard(const char *text, const struct rig_options *options, const char *traffic) {
    const char *heard = i2c_heard(scratch_file("table.csv", text), options);
    cr_expect_str_eq(heard, traffic, "%s gave %s", text, heard);
}

static const char *register_read(const char *written, const char *read) {
    return text_of(
        EXPORT "1.0,0,%s,0x02,Write,ACK\n1.0002,1,%s,0x01,Read,ACK\n1.0003,1,%s,0x80,Read,NAK\n",
        written, read, read);
}

Test(i2c_table, every_spelling_of_an_address) {
    const char *at_38 = "S 38W+ 02+ Sr 38R+ 01 80 P\n";
    expect_heard(register_read("0x38", "0x38"), NULL, at_38);
    expect_heard(register_read("0x70", "0x71"), NULL, at_38);
    expect_heard(register_read("0x70", "0x70"), NULL, at_38);
    expect_heard(register_read("56", "0b 0011 1000"), NULL, at_38);
    expect_heard(register_read("0xBA", "0xBB"), GT911, "S 5DW+ 02+ Sr 5DR+ 01 80 P\n");
    expect_heard(register_read("0x28", "0x28"), GT911, "S 14W+ 02+ Sr 14R+ 01 80 P\n");
    expect_heard(register_read("0x48", "0x48"), NULL, "S 48W+ 02+ Sr 48R+ 01 80 P\n");
    expect_heard(register_read("0x48", "0x49"), NULL, "S 24W+ 02+ Sr 24R+ 01 80 P\n");
    expect_heard(register_read("0x70", "0x70"), SET("capture.address-bits=7"),
                 "S 70W+ 02+ Sr 70R+ 01 80 P\n");
}

Test(i2c_table, messages_part_by_packet_or_else_by_time) {
    const char *two = "S 38W+ 80+ 16+ P\nS 38W+ 88+ 0C+ P\n";
    expect_heard(EXPORT "1.0,4,0x38,0x80,Write,ACK\n1.001,4,0x38,0x16,Write,ACK\n"
                        "1.0011,5,0x38,0x88,Write,ACK\n1.0012,5,0x38,0x0C,Write,ACK\n",
                 NULL, two);
    expect_heard(EXPORT "1.0,0,0x38,0x80,Write,ACK\n1.00009,0,0x38,0x16,Write,ACK\n"
                        "1.0003,0,0x38,0x88,Write,ACK\n1.0004,0,0x38,0x0C,Write,ACK\n",
                 NULL, two);
}

Test(i2c_table, refusals_missing_answers_and_resaved_files) {
    expect_heard(EXPORT "1,,0x38,,Write,NAK\n2,,0x38,0x05,Write,Missing ACK/NAK,a note\n", NULL,
                 "S 38W- P\nS 38W+ 05+ P\n");
    expect_heard("Time [s];Packet ID;Address;Data;Read/Write;ACK\n1,5;0;0x38;0x05;Write;ACK\n",
                 NULL, "S 38W+ 05+ P\n");
}

Test(i2c_table, the_data_table_of_logic_2) {
    expect_heard(FRAMES "\"Serial\",\"data\",0.5,1e-05,,,,0x41\n"
                        "\"I2C\",\"start\",0.8943895,4.16666667e-08,,,,\n"
                        "\"I2C\",\"address\",0.894397083,8.68e-05,true,0x38,false,\n"
                        "\"I2C\",\"data\",0.894489042,8.67e-05,true,,,0x02\n"
                        "\"Serial\",\"data\",0.8945,1e-05,,,,0x42\n"
                        "\"I2C\",\"start\",0.8946,4e-08,,,,\n"
                        "\"I2C\",\"address\",8.947e-01,8.68e-05,true,0x38,true,\n"
                        "\"I2C\",\"data\",0.8948,8.67e-05,false,,,0x01\n"
                        "\"I2C\",\"stop\",0.8949,4e-08,,,,\n",
                 NULL, "S 38W+ 02+ Sr 38R+ 01 P\n");
}

Test(i2c_table, the_combined_results_of_logic_1) {
    expect_heard(
        "Time [s], Analyzer Name, Decoded Protocol Result\n1.0,I2C,Setup Write to [0xBA] + ACK\n"
        "1.1,I2C,0x81 + ACK\n1.15,Async Serial,0x41\n1.2,I2C,0x4E + ACK\n"
        "1.3,I2C,Setup Read to [0xBB] + ACK\n1.4,I2C,0x80 + NAK\n",
        GT911, "S 5DW+ 81+ 4E+ Sr 5DR+ 80 P\n");
}

Test(i2c_table, the_real_chip_s_touch_is_reported) {
    const char *text = EXPORT "1.0,0,0x38,0x02,Write,ACK\n";
    static const uint8_t report[] = {0x01, 0x00, 0x64, 0x00, 0x32, 0x10, 0x00};
    for (size_t i = 0; i < COUNT_OF(report); i++)
        text = text_of("%s1.000%zu,1,0x38,0x%02X,Read,%s\n", text, i + 2, report[i],
                       i + 1 < COUNT_OF(report) ? "ACK" : "NAK");
    struct rig *rig = replay_capture(scratch_file("table.csv", text), NULL);
    size_t count;
    board_touches(rig->board, &count);
    cr_expect_eq(count, 1);
    cr_expect_eq(board_counts(rig->board).i2c_transfers, 1);
}

Test(i2c_table, bad_tables) {
    static const struct {
        const char *text;
        uint64_t line;
        const char *cause;
    } cases[] = {
        {EXPORT "1,0,8,4,Write,ACK\n", 2, "hexadecimal"},
        {EXPORT "1,0,0x38,'0',Write,ACK\n", 2, "hexadecimal"},
        {EXPORT "1,0,0x38,0x00,Write,ACK\n2,0,0x38,0x0", 3, "cut short"},
        {EXPORT "1,0,0x38,0x00,Wrote,ACK\n", 2, "Read or Write"},
        {FRAMES "\"I2C\",\"address\",0.1,1e-05,true,0x", 2, "cut short"},
        {EXPORT "1,0,0x38,0x00,Write,AC\n", 2, "ACK or NAK"},
        {EXPORT "2,0,0x38,0x00,Write,ACK\n1,0,0x38,0x00,Write,ACK\n", 3, "backwards"},
        {FRAMES "\"I2C\",\"address\",0.1,1e-05,true,0xBA,false,\n", 2, "capture.address-bits"},
        {"Time [s],Value\n0.1,0x002C\n", 0, "raw digital channels"},
        {"Time [s],Packet ID,MOSI,MISO\n0.1,0,0xD0,0x00\n", 0, "raw digital channels"},
        {"Id,Time[ns],I2C: Address/Data\n1,500,Start\n", 0, "raw digital channels"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_unreadable(scratch_file("bad.csv", cases[i].text), cases[i].line, cases[i].cause);
}
