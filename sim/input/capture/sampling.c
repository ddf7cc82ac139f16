#include "sim/input/capture/sampling.h"

#include <math.h>

/*
 * Analysers' rates whose period is no whole number of nanoseconds, slowest first, as samples in
 * GRID_REPEAT: 1.5 MHz to 160 MHz.
 */
#define GRID_REPEAT MICROSECONDS(2)
static const int64_t usual_rates[] = {3,  6,   12,  24,  30,  32,  48,  60, 64,
                                      96, 120, 128, 160, 192, 240, 300, 320};

#define COARSEST_ROUNDING NANOSECONDS(10)

/* With fewer steps of rounding than this in a period, any times would fit the rate. */
enum { STEPS_A_PERIOD = 4 };

/* One pulse in WOBBLE_SHARE, and WOBBLE_COUNT in all, must wobble to show sampling. */
enum { WOBBLE_SHARE = 8, WOBBLE_COUNT = 8 };

struct sampling sampling_at(double rate_hz) {
    double period_ps = fmin(ceil(1e12 / rate_hz), (double)TIME_LIMIT);
    return (struct sampling){.source = TIMES_SETTLED, .unit_ps = (picos)period_ps};
}

static picos common_divisor(picos a, picos b) {
    while (b > 0) {
        picos rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static picos period_of(int64_t rate) { return (GRID_REPEAT + rate - 1) / rate; }

static bool could_show(const struct sampling *sampling, size_t rate) {
    picos step_ps = MAX(sampling->divisor_ps, sampling->unit_ps);
    return !(sampling->rates_failed >> rate & 1) && step_ps <= COARSEST_ROUNDING &&
           period_of(usual_rates[rate]) >= STEPS_A_PERIOD * step_ps;
}

/* Rounding moves two times less than one step apart, and the divisor is that step. */
static bool fits_rate(const struct sampling *sampling, const struct edge *edges, size_t count,
                      int64_t rate) {
    for (size_t i = 0; i < count; i++) {
        int64_t past = (edges[i].time_ps - sampling->first_ps) % GRID_REPEAT * rate % GRID_REPEAT;
        if (MIN(past, GRID_REPEAT - past) >= sampling->divisor_ps * rate)
            return false;
    }
    return true;
}

/* Keeps the slowest usual rate that these edges fit, and that none before them has ruled out. */
static picos find_grid(struct sampling *sampling, const struct edge *edges, size_t count) {
    for (size_t rate = 0; rate < COUNT_OF(usual_rates); rate++) {
        if (!could_show(sampling, rate))
            continue;
        if (fits_rate(sampling, edges, count, usual_rates[rate]))
            return period_of(usual_rates[rate]);
        sampling->rates_failed |= 1U << rate;
    }
    return MAX(sampling->divisor_ps, sampling->unit_ps);
}

/* An analyser's clock is not the bus's, so equal pulses come out one sample longer or shorter. */
static bool wobbles(const struct edge *edges, size_t count, enum pin pin, picos grid_ps) {
    picos began_ps = -1, widths_ps[2] = {0};
    size_t pulses = 0, wobbled = 0;
    for (size_t i = 1; i < count; i++) {
        if (!((edges[i].levels ^ edges[i - 1].levels) & PIN_BIT(pin)))
            continue;
        picos *before_ps = &widths_ps[edges[i].levels >> pin & 1];
        picos width_ps = began_ps < 0 ? 0 : edges[i].time_ps - began_ps;
        picos change_ps = MAX(width_ps - *before_ps, *before_ps - width_ps);
        wobbled += *before_ps > 0 && change_ps > grid_ps / 2 && change_ps < grid_ps + grid_ps / 2;
        pulses++;
        *before_ps = width_ps;
        began_ps = edges[i].time_ps;
    }
    return wobbled >= WOBBLE_COUNT && wobbled * WOBBLE_SHARE >= pulses;
}

static bool seems_sampled(const struct edge *edges, size_t count, picos grid_ps) {
    static const enum pin clocks[] = {PIN_WR, PIN_E, PIN_SCL, PIN_SPI_CLK, PIN_PCLK, PIN_PANEL_SCL};
    for (size_t i = 0; i < COUNT_OF(clocks); i++) {
        if (wobbles(edges, count, clocks[i], grid_ps))
            return true;
    }
    return false;
}

static void find_divisor(struct sampling *sampling, const struct edge *edges, size_t count) {
    picos known_ps = 0; /* a spacing that has been divided already */
    for (size_t i = 0; i < count; i++) {
        picos spacing_ps = edges[i].time_ps - sampling->previous_ps;
        if (spacing_ps != known_ps)
            sampling->divisor_ps = common_divisor(spacing_ps, sampling->divisor_ps);
        known_ps = spacing_ps;
        sampling->previous_ps = edges[i].time_ps;
    }
}

picos sampling_study(struct sampling *sampling, const struct edge *edges, size_t count) {
    if (sampling->source == TIMES_SETTLED)
        return sampling->unit_ps;
    /* The first edge only gives the starting levels, and need not be on the grid. */
    if (sampling->edges == 0 && count > 0) {
        sampling->edges = 1;
        edges++;
        count--;
    }
    if (sampling->edges == 1 && count > 0)
        sampling->first_ps = sampling->previous_ps = edges->time_ps;
    sampling->edges += count;
    find_divisor(sampling, edges, count);
    if (sampling->divisor_ps == 0)
        return sampling->unit_ps;
    picos grid_ps = find_grid(sampling, edges, count);
    if (sampling->source == TIMES_UNKNOWN)
        sampling->source = seems_sampled(edges, count, grid_ps) ? TIMES_SAMPLED : TIMES_SETTLED;
    return sampling->source == TIMES_SAMPLED ? grid_ps : sampling->unit_ps;
}
