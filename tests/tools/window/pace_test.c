#include "tests/support/harness.h"
#include "tools/window/pace.h"

static struct pace pace_at(const char *speed) {
    struct pace pace;
    struct error error;
    cr_assert(pace_start(&pace, speed, &error), "%s", error.cause);
    return pace;
}

Test(window_pace, reads_a_speed) {
    cr_assert_eq(pace_at(NULL).speed, 1);
    cr_assert_eq(pace_at("1/4").speed, 0.25);
    cr_assert_eq(pace_at("4x").speed, 4);
    cr_assert(pace_at("Paused").paused);
    static const char *const bad[] = {"", "fast", "0", "-1", "1/0", "0/0", "nan", "1001", "2 3"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        cr_assert_not(pace_start(&(struct pace){0}, bad[i], &(struct error){0}), "%s", bad[i]);
}

Test(window_pace, holds_simulated_time_to_the_wall) {
    struct pace pace = pace_at("1/100");
    pace_mark(&pace, 0, 50);
    cr_assert_float_eq(pace_delay_s(&pace, MILLISECONDS(1), 50.02), 0.08, 1e-9);
    /* Oversleeping is made up for, so that it does not add up. */
    cr_assert_float_eq(pace_delay_s(&pace, MILLISECONDS(2), 50.13), 0.07, 1e-9);
}

Test(window_pace, does_not_race_after_a_long_lag) {
    struct pace pace = pace_at(NULL);
    pace_mark(&pace, 0, 50);
    cr_assert_eq(pace_delay_s(&pace, MILLISECONDS(10), 60), 0);
    cr_assert_float_eq(pace_delay_s(&pace, MILLISECONDS(20), 60), 0.01, 1e-9);
}

Test(window_pace, steps_through_the_speeds_and_stops_at_the_ends) {
    struct pace pace = pace_at("1.5");
    pace_slower(&pace);
    cr_assert_str_eq(pace_show(&pace).text, "1x");
    for (int32_t i = 0; i < 30; i++)
        pace_slower(&pace);
    cr_assert_str_eq(pace_show(&pace).text, "1/10000x");
    cr_assert_gt(pace_slice(&pace), 0);
    for (int32_t i = 0; i < 30; i++)
        pace_faster(&pace);
    cr_assert_str_eq(pace_show(&pace).text, "1000x");
}
