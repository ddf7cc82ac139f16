#include "sim/input/capture/vcd.h"
#include "tests/sim/input/capture/reading.h"

#include <stdio.h>

/* Edges are spelt with SDA before SCL, and with D3 to D0 before WR and DC. */
#define BUS_WITH(data) "$var wire 1 w WR $end $var reg 1 c DC $end " data " $enddefinitions $end\n"
#define BUS_VCD BUS_WITH("$var wire 4 # d [3:0] $end") "#0 1w 1c "

static void expect_bad(const char *text, uint64_t line, const char *cause) {
    expect_unreadable(scratch_file("bad.vcd", text), line, cause);
}

Test(vcd_reader, every_timescale) {
    static const char *const cases[][2] = {
        {"1ns", "3000"},        {"\n\t10 us\n", "30000000"}, {"244 ns", "732000"},
        {"100ps", "300"},       {"1 fs", "0.003"},           {"100 fs", "0.3"},
        {"1 MS", "3000000000"}, {"1s", "3000000000000"},     {"2.5 ns", "7500"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_edges(
            text_of("$timescale %s $end " I2C_VARIABLES "#0 1! 1\" #3000 0!\n", cases[i][0]),
            text_of("0:11 %s:10", cases[i][1]));
}

Test(vcd_reader, the_user_overrides_the_timescale) {
    const char *path =
        scratch_file("a.vcd", "$timescale 1ps $end " I2C_VARIABLES "#0 1! 1\" #3 0!");
    struct reading reading = read_capture(path, SET("capture.timescale=10ns"));
    cr_expect_str_eq(reading.edges, "0:11 30:10");
    cr_expect_eq(reading.resolution_ps, NANOSECONDS(10));
}

Test(vcd_reader, migen_has_no_timescale_scope_or_end_of_definitions) {
    expect_edges("$var wire 1 ! SCL $end\n$var wire 1 \" SDA $end\n$dumpvars\n$end\n#0\n1!\n1\"\n"
                 "#3.0\n0!\n#4.5\n1!\n",
                 "0:11 3:10 4.5:11");
}

Test(vcd_reader, any_scope_type_and_block) {
    expect_edges(
        "$attrbegin misc 03 a.vhdl 1 $end $scope module $end $scope vhdl_record r $end\n"
        "$var tri1 1 ! \\top/i2c#1/scl $end $var string 0 s name $end $var real 64 r v $end\n"
        "$upscope $end $var logic 1 \" sda $end $var wire 0 e empty $end $upscope $end\n"
        "$enddefinitions $end #0 1! 1\" sidle s r1.5e3 r b0 e sfoo r #7 0\"",
        "0:11 7:01");
}

Test(vcd_reader, position_decides_what_is_a_code) {
    static const char *const codes[][2] = {{"#", "$"},
                                           {"0", "1"},
                                           {"b", "r"},
                                           {"#1", "$a"},
                                           {"!!!", "!!\""},
                                           {"abcdefg", "abcdefh"},
                                           {"abcdefgh", "abcdefgi"},
                                           {"signal_number_1", "signal_number_2"}};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        const char *scl = codes[i][0], *sda = codes[i][1];
        expect_edges(
            text_of("$var wire 1 %s SCL $end $var wire 1 %s SDA $end $enddefinitions $end\n"
                    "#0 1%s 1%s #1 0%s #2 b0 %s #3 1 %s\n",
                    scl, sda, scl, sda, scl, sda, scl),
            "0:11 1:10 2:00 3:01");
    }
}

Test(vcd_reader, ranges_in_every_spelling) {
    static const char *const names[] = {"d [3:0]", "d[3:0]", "d", "d[0:3]", "d [ 3 : 0 ]"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        expect_edges(text_of(BUS_WITH("$var wire 4 # %s $end") "#0 1w 0c b1100 #\n", names[i]),
                     "0:110010");
    struct reading reading = read_capture(
        scratch_file("a.vcd", BUS_WITH("$var wire 4 # b[5:2] $end") "#0 1w 0c b1100 #\n"),
        MAP("D0=b[5],D1=b[2],D2=b[4]"));
    cr_expect_str_eq(reading.edges, "0:10110");
}

Test(vcd_reader, a_bus_declared_bit_by_bit) {
    expect_edges(BUS_WITH("$var wire 1 2 d [2] $end $var wire 1 1 d [1] $end $var wire 1 0 d [0] "
                          "$end") "#0 1w 0c 12 01 00 #5 10\n",
                 "0:10010 5:10110");
}

Test(vcd_reader, short_vectors_are_filled_on_the_left) {
    expect_edges(BUS_VCD "b1 # #1 b101 # #2 bx1 # #3 B1x11 # #4 b0b0110 # #5 bHLZ- # #6 bz #",
                 "0:000111 1:010111 2:000111 3:101111 4:011011 5:100011 6:000011");
}

Test(vcd_reader, a_pin_may_come_from_far_up_a_wide_vector) {
    const char *path = scratch_file(
        "a.vcd",
        text_of("$var reg 100 ! all $end $enddefinitions $end #0 b1%098d1 ! #1 b1 ! #2 b0 !\n", 0));
    cr_expect_str_eq(read_capture(path, MAP("SCL=all[0],SDA=all[99]")).edges, "0:11 1:01 2:00");
}

Test(vcd_reader, levels_beyond_0_and_1) {
    expect_edges(BUS_VCD "b0 # #1 xw #2 Hw #3 Zw #4 Lw #5 uw #6 hw #7 -w #8 b1 w #9 Ww",
                 "0:000011 1:0000x1 2:000011 3:0000x1 4:000001 5:0000x1 6:000011 7:0000x1 8:000011 "
                 "9:0000x1");
    expect_edges(I2C_VCD "#0 z! Z\" #1 0! #2 x!", "0:11 1:10 2:1x");
}

Test(vcd_reader, dump_blocks_anywhere_closed_or_not) {
    expect_edges(I2C_VCD "$dumpvars 1! 1\" $end #5 0!", "0:11 5:10");
    expect_edges(I2C_VCD "#0 $dumpvars 1! 1\" #5 0!", "0:11 5:10");
    expect_edges(I2C_VCD
                 "1! #5 1\" $comment 0! #9 $end #6 $dumpoff x! x\" $end #7 $dumpon 0! 1\" $end\n"
                 "#8 $dumpall 0! 1\" $end",
                 "0:x1 5:11 6:xx 7:10");
}

Test(vcd_reader, times_repeat_start_late_and_pass_32_bits) {
    expect_edges(I2C_VCD "#900\r\n1!\r\n1\"\r\n#950\r\n0!\r\n#950\r\n0\"\r\n#5000000000\r\n1!\r\n",
                 "900:11 950:00 5000000000:01");
}

Test(vcd_reader, a_huge_or_negative_first_time_becomes_zero) {
    expect_edges(I2C_VCD "#1656096668852112100 1! 1\" #1656096668852112107 0!\n", "0:11 7:10");
    expect_edges(I2C_VCD "#100000000000000000 1! 1\" #100000000000000007 0!\n", "0:11 7:10");
    expect_edges(I2C_VCD "#-20 1! 1\" #-5 0! #10 1!\n", "0:11 15:10 30:11");
}

Test(vcd_reader, sigrok_may_put_a_line_in_front) {
    expect_edges("META samplerate: 1000000\n" I2C_VCD "#0 1! 1\"\n", "0:11");
}

Test(vcd_reader, an_edge_has_the_line_of_its_time) {
    const char *path = scratch_file("a.vcd", I2C_VCD "#0\n1!\n1\"\n\n#5\n0!\n#9\n");
    struct reading reading = read_capture(path, NULL);
    cr_expect_eq(reading.last.line, 6);
    cr_expect_eq(reading.end_ps, NANOSECONDS(9));
}

/* Many source blocks and many batches, so that their ends fall inside every kind of token. */
Test(vcd_reader, a_long_random_file_gives_what_was_written) {
    enum { INSTANTS = 60000, WIDTH = 24 };
    const char *path = scratch_path("long.vcd");
    FILE *file = fopen(path, "w");
    fputs("$timescale 1ps $end " BUS_WITH("$var wire 24 #% d $end") "#0 0w 0c b0 #%\n", file);
    uint64_t seed = 5, time_ps = 0, data = 0;
    size_t toggles[WIDTH] = {0};
    for (int32_t i = 1; i <= INSTANTS; i++) {
        uint64_t choice = random_next(&seed);
        int32_t digits = 1 + (int32_t)(choice % WIDTH);
        uint64_t next = random_next(&seed) >> (64 - digits);
        time_ps += 1 + (random_next(&seed) >> (30 + (choice >> 8) % 34));
        fprintf(file, "#%llu%s%dw\nb", (unsigned long long)time_ps, choice >> 63 ? " " : "\r\n",
                i & 1);
        while (digits-- > 0)
            fputc(next >> digits & 1 ? '1' : '0', file);
        fputs(" #%\n", file);
        for (int32_t bit = 0; bit < WIDTH; bit++)
            toggles[bit] += (next ^ data) >> bit & 1;
        data = next;
    }
    fclose(file);
    struct reading reading = read_capture(path, NULL);
    cr_assert(reading.good, "%s", reading.error.cause);
    cr_expect_eq(reading.count, INSTANTS + 1);
    cr_expect_eq(reading.last.time_ps, (picos)time_ps);
    cr_expect_eq(reading.last.levels >> PIN_D0, data);
    cr_expect_arr_eq(reading.toggles + PIN_D0, toggles, sizeof toggles);
}

Test(vcd_reader, a_cut_file_names_the_place) {
    expect_bad("$date today", 1, "before the $end of the $date on line 1");
    expect_bad("$timescale 1ns $end\n$var wire 1 ! SCL $end\n", 2, "inside its definitions");
    expect_bad("$timescale 1ns $end\n$var wire 1 ! S", 2, "cut short");
    expect_bad(I2C_VCD "#100\n1!\n#1", 4, "cut short");
    expect_bad(I2C_VCD "#100\n1!\n#", 4, "cut short");
    expect_bad(I2C_VCD "#100\n1", 3, "cut short");
    expect_bad(I2C_VCD "#100\nb1 ", 3, "cut short");
    expect_bad(I2C_VCD "#100\n$comment", 3, "cut short");
}

Test(vcd_reader, a_corrupt_file_names_the_place) {
    static const char zero[] = I2C_VCD "#0\n1!\n\0\n";
    expect_bad("$timescale 1 furlong $end", 1, "not a timescale");
    expect_bad("$timescale 0ns $end", 1, "not a timescale");
    expect_bad("$date $end\n$var wire ! SCL $end", 2, "a variable needs");
    expect_bad("$var wire 1 ! SCL\n$var wire 1 # SDA $end", 1, "a variable needs");
    expect_bad("$var wire -1 ! SCL $end", 1, "width");
    expect_bad("$date $end\nrubbish", 2, "expected a definition");
    expect_bad(I2C_VCD "#9\n#8\n", 3, "backwards");
    expect_bad(I2C_VCD "#0\n#1x\n", 3, "not a time");
    expect_bad(I2C_VCD "#0\n#99999999999999999999999\n", 3, "not a time");
    expect_bad(I2C_VCD "#0\n#9999999999999999\n", 3, "capture.timescale");
    expect_bad(I2C_VCD "#0\n1?\n", 3, "no variable has the code \"?\"");
    expect_bad(I2C_VCD "#0\nb12 !\n", 3, "not a binary value");
    expect_bad(I2C_VCD "#0\n\n2!\n", 4, "not \"2!\"");
    expect_unreadable(scratch_bytes("zero.vcd", zero, sizeof zero - 1), 4, "zero byte");
}

Test(vcd_reader, limits) {
    expect_bad(text_of(I2C_VCD "b%0*d !\n", VCD_TOKEN_LIMIT, 0), 2, "limit");
    expect_bad(text_of("$scope module %05000d $end", 0), 1, "limit");
    const char *path = scratch_path("many.vcd");
    FILE *file = fopen(path, "w");
    for (int32_t i = 0; i <= CHANNEL_LIMIT; i++)
        fprintf(file, "$var wire 1 %d n $end\n", i);
    fclose(file);
    expect_unreadable(path, CHANNEL_LIMIT + 1, "limit");
}
