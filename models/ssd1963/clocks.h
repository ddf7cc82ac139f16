/* The SSD1963's clock arithmetic and limits (datasheet sections 7.2, 9.68, 9.72 and 13). */
#ifndef MODELS_SSD1963_CLOCKS_H
#define MODELS_SSD1963_CLOCKS_H

#include "models/base/common.h"
#include "models/base/time.h"

#define SSD1963_REFERENCE_MIN_HZ 2.5e6 /* into the PLL; a crystal reaches 10 MHz, CLK 50 MHz */
#define SSD1963_REFERENCE_MAX_HZ 50e6
#define SSD1963_VCO_ABOVE_HZ 250e6 /* both ends are outside the range */
#define SSD1963_VCO_BELOW_HZ 800e6
#define SSD1963_SYSTEM_MIN_HZ 1e6
#define SSD1963_SYSTEM_MAX_HZ 110e6
#define SSD1963_SYSTEM_COMMON_HZ 120e6 /* beyond the datasheet, yet what most drivers choose */

#define SSD1963_PLL_LOCK_TIME MICROSECONDS(100)
#define SSD1963_RESET_PULSE MICROSECONDS(100)
#define SSD1963_SETTLE_TIME MILLISECONDS(5) /* after soft_reset and both sleep commands */

enum {
    SSD1963_M_MAX = 0xFF,
    SSD1963_N_MAX = 0x1F,
    SSD1963_SERIAL_SLOTS = 4, /* LSHIFT periods to a pixel on a serial panel */
    SSD1963_FPR_STEPS = 1 << 20,
    SSD1963_FPR_HALF = SSD1963_FPR_STEPS / 2 - 1, /* half the system clock; more is a warning */
};

/* As written to set_pll_mn: multiply by m + 1, then divide by n + 1. */
struct ssd1963_pll {
    uint8_t m, n;
};

double ssd1963_vco_hz(double reference_hz, struct ssd1963_pll pll);
bool ssd1963_vco_in_range(double vco_hz);
double ssd1963_pll_hz(double reference_hz, struct ssd1963_pll pll);

/* The legal pair nearest to `wanted_hz`, with the slowest VCO. False when there is none. */
bool ssd1963_nearest_pll(double reference_hz, double wanted_hz, struct ssd1963_pll *pll);

/* Pixels a second. On a serial panel LSHIFT runs four times as fast. */
double ssd1963_pixel_clock_hz(double system_hz, uint32_t fpr);

/* The FPR nearest to `pclk_hz`, within its 20 bits. */
uint32_t ssd1963_nearest_fpr(double system_hz, double pclk_hz);

#endif
