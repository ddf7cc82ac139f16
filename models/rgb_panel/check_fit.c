/*
 * The legal totals of an axis form one interval, and any of them can be split into a legal sync and
 * porches. So the search tries each horizontal total, from which the clock's range and then the
 * vertical total follow.
 */
#include "models/rgb_panel/check_fit.h"

/* Bounds for a clock that neither the panel nor the host limits. */
#define SLOWEST_CLOCK_HZ 1e3
#define FASTEST_CLOCK_HZ 1e9

#define USUAL_REFRESH_HZ 60.0

/* Well inside what the checker forgives. */
#define ROUNDING 1e-13

struct range {
    double low, high;
};

struct axis_ranges {
    struct range sync, back_porch, sync_to_data, front_porch, total;
};

struct search {
    const struct panel_spec *spec;
    const struct timing_host *host;
    struct axis_ranges h, v;
};

static const struct axis_figures {
    enum panel_figure sync, back_porch, front_porch, total;
    enum timing_item sync_item, back_item, front_item, total_item;
    /* Where the datasheet has no typical value: proportions that are usual for small TFT panels. */
    int32_t usual_sync, active_per_back_porch, active_per_front_porch;
} axis_figures[2] = {
    {FIGURE_H_SYNC, FIGURE_H_BACK_PORCH, FIGURE_H_FRONT_PORCH, FIGURE_H_TOTAL, TIMING_H_SYNC,
     TIMING_H_BACK_PORCH, TIMING_H_FRONT_PORCH, TIMING_H_TOTAL, 4, 10, 20},
    {FIGURE_V_SYNC, FIGURE_V_BACK_PORCH, FIGURE_V_FRONT_PORCH, FIGURE_V_TOTAL, TIMING_V_SYNC,
     TIMING_V_BACK_PORCH, TIMING_V_FRONT_PORCH, TIMING_V_TOTAL, 2, 16, 40},
};

/* ---- Ranges. fmin and fmax pass over a bound that is NOT_GIVEN. ---- */

static bool is_empty(struct range range) { return !(range.low <= range.high); }

static struct range narrow(struct range range, double low, double high) {
    return (struct range){fmax(range.low, low), fmin(range.high, high)};
}

static double nearest_in(struct range range, double value) {
    return fmin(fmax(value, range.low), range.high);
}

/* The whole numbers within a range. */
static struct range whole(struct range range) {
    return (struct range){ceil(range.low * (1 - ROUNDING)), floor(range.high * (1 + ROUNDING))};
}

static double given_or(double value, double otherwise) { return isnan(value) ? otherwise : value; }
static double unless_zero(double host_limit) { return host_limit > 0 ? host_limit : NOT_GIVEN; }

static struct range limit_range(const struct panel_spec *spec, enum panel_figure figure) {
    const struct panel_limit *limit = &spec->limits[figure];
    if (spec->mode == PANEL_FOLLOWS_SYNCS && limit->fixed_in_sync_mode && !isnan(limit->typical))
        return (struct range){limit->typical, limit->typical};
    return (struct range){limit->min, fmin(limit->max, limit->warn_above)};
}

static struct range counts_from(double least, struct range limit) {
    return whole(narrow(limit, least, VIDEO_COUNT_LIMIT));
}

static bool find_axis_ranges(struct axis_ranges *axis, const struct panel_spec *spec,
                             const struct timing_host *host, bool vertical) {
    const struct axis_figures *figures = &axis_figures[vertical];
    const struct range none = {NOT_GIVEN, NOT_GIVEN};
    const struct range porch = limit_range(spec, figures->back_porch);
    const struct range front = limit_range(spec, figures->front_porch);
    const struct range blanking = vertical ? none : limit_range(spec, FIGURE_H_BLANKING);
    const double active = vertical ? spec->height : spec->width;

    axis->sync = counts_from(1, limit_range(spec, figures->sync));
    axis->sync.high = fmin(axis->sync.high, unless_zero(host->sync_max));
    axis->back_porch = counts_from(0, spec->back_porch_includes_sync ? none : porch);
    axis->front_porch = counts_from(isnan(front.low) ? 1 : 0, front);

    struct range to_data = counts_from(0, spec->back_porch_includes_sync ? porch : none);
    if (spec->mode == PANEL_FOLLOWS_SYNCS) {
        const double first_taken = floor(panel_sync_to_data(spec, vertical));
        to_data = narrow(to_data, first_taken, first_taken);
    }
    axis->sync_to_data = to_data = narrow(to_data, axis->sync.low + axis->back_porch.low,
                                          axis->sync.high + axis->back_porch.high);

    struct range total = counts_from(active, limit_range(spec, figures->total));
    total = narrow(total, active + to_data.low + axis->front_porch.low,
                   active + to_data.high + axis->front_porch.high);
    total = narrow(total, active + blanking.low, active + blanking.high);
    axis->total = whole(narrow(total, NOT_GIVEN, unless_zero(host->total_max)));

    return !is_empty(axis->sync) && !is_empty(axis->back_porch) && !is_empty(axis->front_porch) &&
           !is_empty(to_data) && !is_empty(axis->total);
}

static bool start_search(struct search *search, const struct panel_spec *spec,
                         const struct timing_host *host) {
    *search = (struct search){.spec = spec, .host = host};
    return find_axis_ranges(&search->h, spec, host, false) &&
           find_axis_ranges(&search->v, spec, host, true);
}

/* The clocks that the panel and the host allow for lines of this length. */
static struct range clock_range(const struct search *search, double h_total) {
    const struct range line_ns = limit_range(search->spec, FIGURE_LINE_TIME);
    struct range clock = limit_range(search->spec, FIGURE_PCLK);
    clock = narrow(clock, SLOWEST_CLOCK_HZ, FASTEST_CLOCK_HZ);
    clock = narrow(clock, NOT_GIVEN, unless_zero(search->host->clock_max_hz));
    return narrow(clock, h_total * 1e9 / line_ns.high, h_total * 1e9 / line_ns.low);
}

/* ---- The search ---- */

/* The front porch takes up what it can, since it is the one figure that never moves the picture. */
static struct video_axis split_total(const struct axis_ranges *ranges, double total,
                                     const struct video_axis *wish) {
    const double blanking = total - wish->active;
    const double to_data =
        nearest_in(narrow(ranges->sync_to_data, blanking - ranges->front_porch.high,
                          blanking - ranges->front_porch.low),
                   video_sync_to_data(wish));
    const double sync = nearest_in(
        narrow(ranges->sync, to_data - ranges->back_porch.high, to_data - ranges->back_porch.low),
        fmin(wish->sync, to_data - 1));
    return (struct video_axis){wish->active, (int32_t)sync, (int32_t)(to_data - sync),
                               (int32_t)(blanking - to_data)};
}

/* The host's clock within `range` that is nearest `wanted_hz`, or NOT_GIVEN. */
static double make_clock(const struct timing_host *host, struct range range, double wanted_hz) {
    const double step_hz = host->clock_step_hz;
    if (step_hz <= 0)
        return is_empty(range) ? NOT_GIVEN : nearest_in(range, wanted_hz);
    const struct range steps = whole((struct range){range.low / step_hz, range.high / step_hz});
    return is_empty(steps) ? NOT_GIVEN : nearest_in(steps, round(wanted_hz / step_hz)) * step_hz;
}

static double squared_change(double value, double wish) {
    const double change = (value - wish) / fmax(wish, 1);
    return change * change;
}

/* The clock aims for `aim_hz` frames a second or, where that is NOT_GIVEN, for the wish's clock. */
static bool find_nearest(const struct search *search, const struct video_timing *wish,
                         struct range refresh, double aim_hz, struct video_timing *legal) {
    const double h_wish = video_total(&wish->h), v_wish = video_total(&wish->v);
    double least_cost = INFINITY;
    for (int32_t h = (int32_t)search->h.total.low; h <= search->h.total.high; h++) {
        if (squared_change(h, h_wish) >= least_cost)
            continue;
        const struct range clock = clock_range(search, h);
        const struct range v_totals = whole(
            narrow(search->v.total, clock.low / h / refresh.high, clock.high / h / refresh.low));
        const double v = nearest_in(v_totals, v_wish);
        const double cost = squared_change(h, h_wish) + squared_change(v, v_wish);
        if (is_empty(v_totals) || cost >= least_cost)
            continue;
        const double pclk_hz =
            make_clock(search->host, narrow(clock, refresh.low * h * v, refresh.high * h * v),
                       given_or(aim_hz * h * v, wish->pclk_hz));
        if (isnan(pclk_hz))
            continue;
        least_cost = cost;
        *legal = (struct video_timing){.pclk_hz = pclk_hz,
                                       .h = split_total(&search->h, h, &wish->h),
                                       .v = split_total(&search->v, v, &wish->v),
                                       .polarity = wish->polarity};
    }
    return least_cost < INFINITY;
}

/* ---- Where a search starts ---- */

static int32_t to_count(double value, double least) {
    return (int32_t)round(nearest_in((struct range){least, VIDEO_COUNT_LIMIT}, value));
}

static struct video_axis typical_axis(const struct panel_spec *spec, bool vertical) {
    const struct axis_figures *figures = &axis_figures[vertical];
    const struct panel_limit *limits = spec->limits;
    struct video_axis axis = {.active = vertical ? spec->height : spec->width};
    axis.sync = to_count(given_or(limits[figures->sync].typical, figures->usual_sync), 1);

    const int32_t usual_back = axis.active / figures->active_per_back_porch;
    const int32_t included = spec->back_porch_includes_sync ? axis.sync : 0;
    axis.back_porch =
        to_count(given_or(limits[figures->back_porch].typical - included, usual_back), 0);

    double total = limits[figures->total].typical;
    if (!vertical)
        total =
            given_or(total, limits[FIGURE_LINE_TIME].typical * limits[FIGURE_PCLK].typical / 1e9);
    const int32_t usual_front = axis.active / figures->active_per_front_porch;
    const double rest = given_or(total - video_total(&axis), usual_front);
    axis.front_porch = to_count(given_or(limits[figures->front_porch].typical, rest), 1);
    return axis;
}

/* The datasheet's typical timing, its gaps filled. It need not be legal. */
static struct video_timing timing_typical(const struct panel_spec *spec) {
    struct video_timing timing = {
        .h = typical_axis(spec, false), .v = typical_axis(spec, true), .polarity = spec->polarity};
    const double refresh_hz = given_or(spec->limits[FIGURE_REFRESH].typical, USUAL_REFRESH_HZ);
    timing.pclk_hz = given_or(spec->limits[FIGURE_PCLK].typical,
                              refresh_hz * video_total(&timing.h) * video_total(&timing.v));
    return timing;
}

static struct video_axis mended_axis(const struct search *search, const struct timing_table *table,
                                     const struct video_axis *typical, bool vertical) {
    const struct axis_figures *figures = &axis_figures[vertical];
    const struct video_axis *given = vertical ? &table->timing.v : &table->timing.h;
    const struct timing_row *back = &table->rows[figures->back_item];
    const struct video_axis *placed = timing_row_amiss(back) ? typical : given;
    const int32_t to_data = video_sync_to_data(placed);

    struct video_axis axis = *typical;
    if (!timing_row_broken(&table->rows[figures->sync_item]) && given->sync < to_data)
        axis.sync = given->sync;
    const bool keep_porch = placed == given && !back->from_sync_start &&
                            search->spec->mode == PANEL_FOLLOWS_DE && given->back_porch >= 0;
    axis.back_porch = keep_porch ? given->back_porch : to_data - axis.sync;

    /* A total that is legal is kept if the front porch allows, and the frame rate with it. */
    if (!timing_row_broken(&table->rows[figures->front_item]) &&
        !timing_row_broken(&table->rows[figures->total_item]) && given->active == axis.active) {
        const int32_t rest = video_total(given) - axis.active - axis.sync - axis.back_porch;
        const struct axis_ranges *ranges = vertical ? &search->v : &search->h;
        axis.front_porch = (int32_t)nearest_in(ranges->front_porch, rest);
    }
    return axis;
}

bool timing_mend(const struct panel_spec *spec, const struct timing_host *host,
                 const struct timing_table *table, struct video_timing *legal) {
    struct search search;
    if (!start_search(&search, spec, host))
        return false;
    struct video_timing wish = timing_typical(spec);
    wish.h = mended_axis(&search, table, &wish.h, false);
    wish.v = mended_axis(&search, table, &wish.v, true);

    const struct video_timing *given = &table->timing;
    if (given->pclk_hz > 0 && !timing_row_broken(&table->rows[TIMING_PCLK]))
        wish.pclk_hz = given->pclk_hz;
    wish.polarity = polarity_or(spec->polarity, given->polarity);
    return find_nearest(&search, &wish, limit_range(spec, FIGURE_REFRESH), NOT_GIVEN, legal);
}

bool timing_fit(const struct panel_spec *spec, const struct timing_host *host, double refresh_hz,
                double tolerance, struct video_timing *legal) {
    const struct video_timing wish = timing_typical(spec);
    const struct range refresh = narrow(limit_range(spec, FIGURE_REFRESH),
                                        refresh_hz * (1 - tolerance), refresh_hz * (1 + tolerance));
    struct search search;
    return start_search(&search, spec, host) &&
           find_nearest(&search, &wish, refresh, refresh_hz, legal);
}

/* ---- The ends of what is possible ---- */

static double end_of(struct range range, bool high) { return high ? range.high : range.low; }

/* Ignores the frame rate's own limit. NOT_GIVEN when no line has a legal clock. */
static double extreme_refresh_hz(const struct search *search, bool highest, double *pclk_hz) {
    double extreme_hz = NOT_GIVEN;
    for (int32_t h = (int32_t)search->h.total.low; h <= search->h.total.high; h++) {
        const struct range clock = clock_range(search, h);
        const double rate_hz = end_of(clock, highest) / h / end_of(search->v.total, !highest);
        if (is_empty(clock) || (highest ? rate_hz <= extreme_hz : rate_hz >= extreme_hz))
            continue;
        extreme_hz = rate_hz;
        *pclk_hz = end_of(clock, highest);
    }
    return extreme_hz;
}

bool timing_extreme(const struct panel_spec *spec, const struct timing_host *host, bool highest,
                    struct timing_extreme *extreme) {
    struct timing_host smooth = *host;
    smooth.clock_step_hz = 0;
    struct search search;
    if (!start_search(&search, spec, &smooth))
        return false;
    double pclk_hz = 0;
    const double reach_hz = extreme_refresh_hz(&search, highest, &pclk_hz);
    const double rate_hz = nearest_in(limit_range(spec, FIGURE_REFRESH), reach_hz);
    if (isnan(reach_hz) || !timing_fit(spec, &smooth, rate_hz, 1e-9, &extreme->timing))
        return false;

    const double line_ns = timing_value(&extreme->timing, TIMING_LINE_TIME);
    const double line_limit_ns = end_of(limit_range(spec, FIGURE_LINE_TIME), !highest);
    if (rate_hz != reach_hz)
        extreme->limit = TIMING_REFRESH;
    else
        extreme->limit = fabs(line_ns / line_limit_ns - 1) < 1e-6 ? TIMING_LINE_TIME : TIMING_PCLK;
    extreme->host_limit =
        extreme->limit == TIMING_PCLK && pclk_hz != end_of(limit_range(spec, FIGURE_PCLK), highest);
    return true;
}
