#include "models/base/pins.h"

#include <strings.h>

const char *const pin_names[PIN_COUNT] = {
    "RESET",    "DISP",  "BL_E",  "VDD",   "TP_RST", "TP_WAKE",  "TP_INT",    "GPIO0",
    "GPIO1",    "GPIO2", "GPIO3", "TE",    "PWM",    "CS",       "DC",        "WR",
    "RD",       "E",     "RW",    "SCL",   "SDA",    "SPI_CS",   "SPI_CLK",   "SPI_MOSI",
    "SPI_MISO", "PCLK",  "HSYNC", "VSYNC", "DE",     "PANEL_CS", "PANEL_SCL", "PANEL_SDA",
    "D0",       "D1",    "D2",    "D3",    "D4",     "D5",       "D6",        "D7",
    "D8",       "D9",    "D10",   "D11",   "D12",    "D13",      "D14",       "D15",
    "D16",      "D17",   "D18",   "D19",   "D20",    "D21",      "D22",       "D23",
};

bool pin_find(const char *name, enum pin *pin) {
    for (enum pin each = 0; each < PIN_COUNT; each++) {
        if (strcasecmp(name, pin_names[each]) == 0) {
            *pin = each;
            return true;
        }
    }
    return false;
}
