#include "sim/timing/solver.h"

#include "models/rgb_panel/check_fit.h"
#include "models/ssd1963/encode.h"

/* What the SSD1963's datasheet uses in its examples. It leaves room for the crystal's error. */
#define USUAL_SYSTEM_HZ 100e6

/* X keeps a modeline's clock in kilohertz, and the other formats read better for it. */
#define CLOCK_STEP_HZ 1e3

/* Some datasheets put no floor under the clock, but anything slower is not video. */
#define SLOWEST_REFRESH_HZ 1.0

/* The rate itself, give or take the clock's step, is worth longer porches; then half a per cent. */
static const double tolerances[] = {0.0005, 0.00499};

const char *const solution_format_names[SOLUTION_FORMAT_COUNT] = {
    "trace", "c", "dts", "ltdc", "esp-idf", "modeline",
};

/* Chooses the PLL for about `system_hz`, if there is one, and says what can then be made. */
static bool choose_host(struct solution *solution, const struct module *module, double system_hz,
                        struct timing_host *host, struct error *error) {
    *host = (struct timing_host){.clock_step_hz = CLOCK_STEP_HZ};
    if (module->controller != CONTROLLER_SSD1963)
        return true;
    const double crystal_hz = module->crystal_hz;
    if (crystal_hz < SSD1963_REFERENCE_MIN_HZ || crystal_hz > SSD1963_REFERENCE_MAX_HZ ||
        !ssd1963_nearest_pll(crystal_hz, system_hz, &solution->pll))
        return fail(error, "the SSD1963's PLL needs a reference of %s to %s, but the crystal is %s",
                    show_hz(SSD1963_REFERENCE_MIN_HZ).text, show_hz(SSD1963_REFERENCE_MAX_HZ).text,
                    show_hz(crystal_hz).text);
    if (module->panel.width * module->panel.height > SSD1963_MEMORY_PIXELS)
        return fail(error, "the SSD1963's frame buffer holds %d pixels, too few for %d x %d",
                    SSD1963_MEMORY_PIXELS, module->panel.width, module->panel.height);

    solution->system_hz = ssd1963_pll_hz(crystal_hz, solution->pll);
    host->ssd1963 = true;
    host->total_max = SSD1963_TOTAL_MAX;
    host->sync_max = SSD1963_SYNC_MAX;
    host->clock_max_hz = ssd1963_pixel_clock_hz(solution->system_hz, SSD1963_FPR_HALF);
    if (solution->format == SOLUTION_TRACE || solution->format == SOLUTION_C)
        host->clock_step_hz = ssd1963_pixel_clock_hz(solution->system_hz, 0);
    return true;
}

struct obstacle {
    char text[320];
};

static struct obstacle name_obstacle(const struct panel_spec *spec, const struct timing_host *host,
                                     const struct timing_extreme *extreme, bool highest) {
    const enum timing_item item = extreme->limit;
    struct timing_table table;
    timing_judge(&table, spec, &extreme->timing, host);
    const struct timing_row *row = &table.rows[item];
    const char *side = highest == (item == TIMING_LINE_TIME) ? "below" : "above";
    const char *source = *row->source ? row->source : spec->datasheet;

    struct obstacle obstacle;
    if (extreme->host_limit)
        snprintf(obstacle.text, sizeof obstacle.text, "the pixel clock would be %s %s (%s)", side,
                 show_hz(row->value).text,
                 host->ssd1963 && highest ? "half the SSD1963's fastest system clock"
                                          : "where the search ends");
    else
        snprintf(obstacle.text, sizeof obstacle.text, "the %s would be %s %s (%s, %s%s%s)",
                 timing_items[item].name, side, timing_show(row->value, item).text,
                 rules[timing_items[item].rule].name, row->second_hand ? "second-hand" : "",
                 row->second_hand && *source ? " from " : "", source);
    return obstacle;
}

static bool fail_impossible(const struct module *module, const struct timing_host *host,
                            double refresh_hz, struct error *error) {
    struct timing_extreme slowest, fastest;
    if (!timing_extreme(&module->panel, host, false, &slowest) ||
        !timing_extreme(&module->panel, host, true, &fastest))
        return fail(error, "no timing meets all the limits of %s%s, at any frame rate",
                    module->name, host->ssd1963 ? " and the SSD1963" : "");

    const double slowest_hz = fmax(video_refresh_hz(&slowest.timing), SLOWEST_REFRESH_HZ);
    const double fastest_hz = video_refresh_hz(&fastest.timing);
    if (refresh_hz < slowest_hz && slowest_hz == SLOWEST_REFRESH_HZ)
        return fail(error, "%s is too slow to solve for; %s to %s is possible",
                    show_hz(refresh_hz).text, show_hz(slowest_hz).text, show_hz(fastest_hz).text);

    const bool too_fast = refresh_hz > fastest_hz;
    struct obstacle obstacle = {"the clock cannot be set finely enough"};
    if (too_fast || refresh_hz < slowest_hz)
        obstacle = name_obstacle(&module->panel, host, too_fast ? &fastest : &slowest, too_fast);
    const struct video_timing *timing = too_fast ? &fastest.timing : &slowest.timing;
    return fail(error, "%s cannot run at %s: even with totals of %d x %d, %s; %s to %s is possible",
                module->name, show_hz(refresh_hz).text, video_total(&timing->h),
                video_total(&timing->v), obstacle.text, show_hz(slowest_hz).text,
                show_hz(fastest_hz).text);
}

bool timing_solve(struct solution *solution, const struct module *module, double refresh_hz,
                  enum solution_format format, struct error *error) {
    static const double system_clocks_hz[] = {USUAL_SYSTEM_HZ, SSD1963_SYSTEM_MAX_HZ};
    struct timing_host host;
    *solution = (struct solution){.format = format};
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        for (size_t j = 0; j < COUNT_OF(system_clocks_hz); j++) {
            if (!choose_host(solution, module, system_clocks_hz[j], &host, error))
                return false;
            if (refresh_hz >= SLOWEST_REFRESH_HZ &&
                timing_fit(&module->panel, &host, refresh_hz, tolerances[i], &solution->timing))
                return true;
        }
    }
    return fail_impossible(module, &host, refresh_hz, error);
}
