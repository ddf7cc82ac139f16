#include "models/xpt2046/network.h"

#include <criterion/criterion.h>

/* Switches so good that the expected values are those of the bare network. */
static const struct drive high = {1, 1e-9}, low = {0, 1e-9};
static const struct network touched = {550, 350, 500, 0.25, 0.5};

static double sense(const struct network *network, enum electrode at, enum electrode plus,
                    enum electrode minus) {
    struct drive drives[ELECTRODE_COUNT] = {{0}};
    double volts[ELECTRODE_COUNT];
    drives[plus] = high;
    drives[minus] = low;
    network_solve(network, drives, volts);
    return volts[at];
}

Test(xpt2046_network, the_four_measurements) {
    cr_assert_float_eq(sense(&touched, Y_PLUS, X_PLUS, X_MINUS), 0.25, 1e-9);
    cr_assert_float_eq(sense(&touched, X_PLUS, Y_PLUS, Y_MINUS), 0.5, 1e-9);
    cr_assert_float_eq(sense(&touched, X_PLUS, Y_PLUS, X_MINUS), 137.5 / 812.5, 1e-9);
    cr_assert_float_eq(sense(&touched, Y_MINUS, Y_PLUS, X_MINUS), 637.5 / 812.5, 1e-9);
}

Test(xpt2046_network, any_other_pair_of_electrodes_can_be_driven) {
    cr_assert_float_eq(sense(&touched, X_MINUS, Y_MINUS, X_PLUS), 412.5 / 1087.5, 1e-9);
    cr_assert_float_eq(sense(&touched, Y_PLUS, Y_MINUS, X_PLUS), 912.5 / 1087.5, 1e-9);
}

Test(xpt2046_network, an_untouched_plate_floats_unless_it_is_driven) {
    const struct network untouched = {550, 350, INFINITY, 0.5, 0.5};
    cr_assert(isnan(sense(&untouched, Y_PLUS, X_PLUS, X_MINUS)));
    cr_assert_float_eq(sense(&untouched, X_PLUS, Y_PLUS, X_MINUS), 0, 1e-9);
    cr_assert_float_eq(sense(&untouched, Y_MINUS, Y_PLUS, X_MINUS), 1, 1e-9);
}

Test(xpt2046_network, a_pull_up_forms_a_divider_with_the_touch) {
    const struct drive drives[ELECTRODE_COUNT] = {[X_PLUS] = {1, 10e3}, [Y_MINUS] = low};
    double volts[ELECTRODE_COUNT];
    network_solve(&touched, drives, volts);
    cr_assert_float_eq(volts[X_PLUS], 1087.5 / 11087.5, 1e-9);
}
