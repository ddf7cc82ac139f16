/* Finds a legal timing for a frame rate, and prints it in the forms that firmware needs. */
#ifndef SIM_TIMING_SOLVER_H
#define SIM_TIMING_SOLVER_H

#include "models/base/video.h"
#include "models/ssd1963/clocks.h"
#include "sim/board/rig.h"

#include <stdio.h>

enum solution_format {
    SOLUTION_TRACE,
    SOLUTION_C,
    SOLUTION_DTS,
    SOLUTION_LTDC,
    SOLUTION_ESP_IDF,
    SOLUTION_MODELINE,
    SOLUTION_FORMAT_COUNT,
};

extern const char *const solution_format_names[SOLUTION_FORMAT_COUNT];

struct solution {
    enum solution_format format;
    struct video_timing timing;
    /* Only for a module with an SSD1963. */
    struct ssd1963_pll pll;
    double system_hz;
};

/*
 * Within half a per cent of `refresh_hz`. The clock is one that the format can state exactly. The
 * error for an impossible rate names the limit in the way, and the rates that are possible.
 */
bool timing_solve(struct solution *solution, const struct module *module, double refresh_hz,
                  enum solution_format format, struct error *error);

/* A trace begins with the rig's module and settings, so that it runs as it stands. */
void solution_write(FILE *out, const struct solution *solution, const struct rig *rig);

#endif
