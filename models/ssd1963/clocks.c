#include "models/ssd1963/clocks.h"

#include <math.h>

double ssd1963_vco_hz(double reference_hz, struct ssd1963_pll pll) {
    return reference_hz * (pll.m + 1);
}

bool ssd1963_vco_in_range(double vco_hz) {
    return vco_hz > SSD1963_VCO_ABOVE_HZ && vco_hz < SSD1963_VCO_BELOW_HZ;
}

double ssd1963_pll_hz(double reference_hz, struct ssd1963_pll pll) {
    return ssd1963_vco_hz(reference_hz, pll) / (pll.n + 1);
}

bool ssd1963_nearest_pll(double reference_hz, double wanted_hz, struct ssd1963_pll *pll) {
    double least_miss_hz = INFINITY;
    for (int32_t m = 0; m <= SSD1963_M_MAX; m++) {
        for (int32_t n = 0; n <= SSD1963_N_MAX; n++) {
            const struct ssd1963_pll pair = {(uint8_t)m, (uint8_t)n};
            const double system_hz = ssd1963_pll_hz(reference_hz, pair);
            if (ssd1963_vco_in_range(ssd1963_vco_hz(reference_hz, pair)) &&
                system_hz <= SSD1963_SYSTEM_MAX_HZ && fabs(system_hz - wanted_hz) < least_miss_hz) {
                least_miss_hz = fabs(system_hz - wanted_hz);
                *pll = pair;
            }
        }
    }
    return isfinite(least_miss_hz);
}

double ssd1963_pixel_clock_hz(double system_hz, uint32_t fpr) {
    return system_hz * (fpr + 1) / SSD1963_FPR_STEPS;
}

uint32_t ssd1963_nearest_fpr(double system_hz, double pclk_hz) {
    const double steps = round(pclk_hz / system_hz * SSD1963_FPR_STEPS);
    return (uint32_t)CLAMP(steps, 1, SSD1963_FPR_STEPS) - 1;
}
