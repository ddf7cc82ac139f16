#include "sim/support/parse.h"
#include "tests/support/harness.h"

static struct error error;

Test(parse, times_as_people_type_them) {
    static const struct {
        const char *text;
        picos time_ps;
    } cases[] = {
        {"10ms", 10000000000},
        {"10 MS", 10000000000},
        {"10µs", 10000000},
        {"10\xB5s", 10000000},
        {"10 μs", 10000000},
        {"1.5s", 1500000000000},
        {".5ns", 500},
        {"26.7ns", 26700},
        {"1e3us", 1000000000},
        {"0", 0},
        {"10\xC2\xA0ms", 10000000000},
        {"3600.000000000001s", 3600000000000001},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        picos time_ps = -1;
        cr_assert(parse_time(cases[i].text, &time_ps, &error), "%s", error.cause);
        cr_assert_eq(time_ps, cases[i].time_ps, "%s", cases[i].text);
    }
}

Test(parse, a_bad_time_names_its_cause) {
    static const char *const cases[][2] = {
        {"10", "needs a unit"},
        {"1,5ms", "comma"},
        {"-1ms", "negative"},
        {"10 min", "not a time"},
        {"", "not a time"},
        {"1e999s", "30 days"},
        {"2592001s", "30 days"},
        {"nan s", "not a time"},
        {"99999999999999999999999999ns", "30 days"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        picos time_ps = 0;
        cr_assert_not(parse_time(cases[i][0], &time_ps, &error), "%s", cases[i][0]);
        expect_contains(error.cause, cases[i][1]);
    }
}

Test(parse, frequencies) {
    static const char *const nine[] = {"9MHz", "9 MHz", "9mhz", "9000 kHz", "9000000", "9e6", "9M"};
    double rate_hz = 0;
    for (size_t i = 0; i < COUNT_OF(nine); i++)
        cr_assert(parse_hz(nine[i], &rate_hz, &error) && rate_hz == 9e6, "%s", nine[i]);
    cr_assert_not(parse_hz("0", &rate_hz, &error));
    cr_assert_not(parse_hz("9ms", &rate_hz, &error));
}

Test(parse, hex_in_its_three_spellings) {
    static const char *const good[] = {"2A", "2a", "0x2A", "0X2a", "2Ah", "2AH", "00000000002A"};
    static const char *const bad[] = {"",      "0x", "h",   "2G",
                                      "0x2Ah", "-1", "100", "100000000000000002A"};
    uint32_t value = 0;
    for (size_t i = 0; i < COUNT_OF(good); i++)
        cr_assert(parse_hex(good[i], "it", 0xFF, &value, &error) && value == 0x2A, "%s", good[i]);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        cr_assert_not(parse_hex(bad[i], "it", 0xFF, &value, &error), "%s", bad[i]);
}

Test(parse, integers_are_whole_decimal_and_in_range) {
    static const char *const bad[] = {"1.5", "1e1", "0x10", "11", "-6", "", "18446744073709551617"};
    int64_t value = 0;
    cr_assert(parse_integer("-5", "it", -5, 10, &value, &error) && value == -5);
    cr_assert(parse_integer("010", "it", -5, 10, &value, &error) && value == 10);
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        cr_assert_not(parse_integer(bad[i], "it", -5, 10, &value, &error), "%s", bad[i]);
}

Test(parse, colors) {
    uint32_t color = 0;
    cr_assert(parse_color("#12aB56", &color, &error) && color == 0x12AB56);
    cr_assert(parse_color("#F80", &color, &error) && color == 0xFF8800);
    cr_assert(parse_color("White", &color, &error) && color == 0xFFFFFF);
    cr_assert_not(parse_color("#12345", &color, &error));
}

Test(parse, a_slip_gets_the_nearest_word_and_nonsense_gets_all) {
    static const char *const words[] = {"press", "move", "release"};
    size_t index = 0;
    cr_assert_not(parse_choice("mvoe", "step", words, 3, &index, &error));
    cr_assert_str_eq(error.cause, "unknown step \"mvoe\"; did you mean \"move\"?");
    cr_assert_not(parse_choice("jump", "step", words, 3, &index, &error));
    cr_assert_str_eq(error.cause, "unknown step \"jump\"; expected press, move or release");
}

Test(parse, trim_keeps_a_last_character_that_ends_like_a_space) {
    char text[] = " \tvoil\xC3\xA0 \xC2\xA0";
    cr_assert_str_eq(trim(text), "voilà");
}
