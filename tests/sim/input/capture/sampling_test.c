#include "tests/sim/input/capture/reading.h"

#include <stdio.h>

#define SALEAE_VCD                                                                                 \
    "$timescale 1 ns $end $scope module top $end $var wire 1 ! Channel_0 $end "                    \
    "$var wire 1 \" Channel_1 $end $upscope $end $enddefinitions $end\n"

/* A clock of about 370 kHz as an analyser at `rate_hz` sees it, rounded to nanoseconds. */
static picos resolution_at(double rate_hz, const char *head, bool csv, const char *tail) {
    const char *path = scratch_path("clock");
    FILE *file = fopen(path, "w");
    fputs(head, file);
    for (int32_t i = 0; i < 3000; i++) {
        double time_s = ceil(i * 1.3517e-6 * rate_hz) / rate_hz;
        if (csv)
            fprintf(file, "%.9f,%d,1\n", time_s, i & 1);
        else
            fprintf(file, "#%.0f %d! 1\"\n", time_s * 1e9, i & 1);
    }
    fputs(tail, file);
    fclose(file);
    bool numbered = strstr(head, "Channel_0");
    return read_capture(path, numbered ? MAP("SCL=0,SDA=1") : NULL).resolution_ps;
}

static picos resolution_of(const char *text, const struct rig_options *options) {
    return read_capture(scratch_file("capture", text), options).resolution_ps;
}

Test(capture_sampling, the_period_is_found_through_rounding) {
    static const double rates_hz[] = {2e6,  3e6,  6.25e6, 8e6,   12e6, 16e6,
                                      24e6, 25e6, 48e6,   100e6, 500e6};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        picos period_ps = (picos)ceil(1e12 / rates_hz[i]);
        cr_expect_eq(resolution_at(rates_hz[i], "Time [s],SCL,SDA\n", true, ""), period_ps, "%g",
                     rates_hz[i]);
        cr_expect_eq(resolution_at(rates_hz[i], SALEAE_VCD, false, ""), period_ps, "%g",
                     rates_hz[i]);
    }
}

Test(capture_sampling, a_vcd_of_unknown_origin_is_sampled_if_its_pulses_wobble) {
    cr_expect_eq(resolution_at(24e6, I2C_VCD, false, ""), 41667);
    cr_expect_eq(resolution_at(25e6, I2C_VCD, false, ""), NANOSECONDS(40));
    cr_expect_eq(resolution_of(I2C_VCD "#0 1! 1\" #50 0! #100 1! #150 0! #160 1! #300", NULL),
                 NANOSECONDS(1));
}

Test(capture_sampling, a_simulator_is_exact) {
    cr_expect_eq(resolution_at(25e6, "$var reg 1 # x $end " I2C_VCD, false, ""), NANOSECONDS(1));
}

Test(capture_sampling, one_late_edge_off_the_grid_refines_it) {
    cr_expect_eq(resolution_at(25e6, "Time [s],SCL,SDA\n", true, "1.00000001,1,0\n"),
                 NANOSECONDS(10));
}

Test(capture_sampling, a_stated_rate_is_believed) {
    const char *text =
        "$comment\n Acquisition with 2/8 channels at 8 MHz\n$end " I2C_VCD "#0 1! 1\" #1000 0!";
    cr_expect_eq(resolution_of(text, NULL), NANOSECONDS(125));
    cr_expect_eq(resolution_of(text, SET("capture.rate=1GHz")), NANOSECONDS(1));
}
