/* Every line between a host and a module. Each fits one bit of a 64-bit word. */
#ifndef MODELS_BASE_PINS_H
#define MODELS_BASE_PINS_H

#include "models/base/common.h"

enum level { LEVEL_LOW, LEVEL_HIGH, LEVEL_FLOATING };

enum pin {
    /* Driven by the host */
    PIN_RESET,
    PIN_DISP,
    PIN_BL_E,
    PIN_VDD,
    PIN_TP_RST,
    PIN_TP_WAKE,
    /* Driven from either side */
    PIN_TP_INT,
    PIN_GPIO0,
    PIN_GPIO1,
    PIN_GPIO2,
    PIN_GPIO3,
    /* Driven by the module */
    PIN_TE,
    PIN_PWM,
    /* Bus lines, which only sim/bus understands. Parallel: 8080 has WR and RD, 6800 E and RW */
    PIN_CS,
    PIN_DC,
    PIN_WR,
    PIN_RD,
    PIN_E,
    PIN_RW,
    /* I2C */
    PIN_SCL,
    PIN_SDA,
    /* SPI to the XPT2046 */
    PIN_SPI_CS,
    PIN_SPI_CLK,
    PIN_SPI_MOSI,
    PIN_SPI_MISO,
    /* RGB */
    PIN_PCLK,
    PIN_HSYNC,
    PIN_VSYNC,
    PIN_DE,
    /* The 3-wire SPI of a panel's driver chip */
    PIN_PANEL_CS,
    PIN_PANEL_SCL,
    PIN_PANEL_SDA,
    /* D0 to D23. A host has a parallel bus or an RGB bus, so B0-7, G0-7 and R0-7 share them */
    PIN_D0,
    PIN_B0 = PIN_D0,
    PIN_G0 = PIN_D0 + 8,
    PIN_R0 = PIN_D0 + 16,
    PIN_COUNT = PIN_D0 + 24,
};

enum { I2C_ADDRESS_MAX = 0x7F };

#define PIN_BIT(pin) ((uint64_t)1 << (pin))
#define DATA_PINS (PIN_BIT(PIN_COUNT) - PIN_BIT(PIN_D0))

static inline bool pin_is_bus_line(enum pin pin) { return pin >= PIN_CS; }
static inline bool pin_is_host_driven(enum pin pin) { return pin <= PIN_GPIO3; }
static inline bool pin_is_module_driven(enum pin pin) {
    return pin >= PIN_TP_INT && pin <= PIN_PWM;
}

/* The name that traces use, in capitals. */
extern const char *const pin_names[PIN_COUNT];

/* Looks a name up in any letter case. */
bool pin_find(const char *name, enum pin *pin);

#endif
