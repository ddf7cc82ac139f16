/* What people call the pins: nWR, LCD_WR and WRX are all the write strobe. */
#ifndef SIM_INPUT_CAPTURE_NAMES_H
#define SIM_INPUT_CAPTURE_NAMES_H

#include "models/base/pins.h"

/* What a name can stand for: a pin, or one of these, whose pin depends on the other channels. */
enum role {
    ROLE_CLOCK = PIN_COUNT, /* PCLK or SPI_CLK */
    ROLE_B0,                /* the colours stay apart from D0-23 until the bus is known */
    ROLE_G0 = ROLE_B0 + 8,
    ROLE_R0 = ROLE_G0 + 8,
    ROLE_COUNT = ROLE_R0 + 8,
};

enum owner {
    OF_ANYONE = 0,
    OF_DISPLAY = 1 << 0,
    OF_TOUCH = 1 << 1,
    OF_SPI = 1 << 2,
    OF_I2C = 1 << 3,
    OF_PANEL = 1 << 4,
};

enum { UNNUMBERED = -1 };

struct meaning {
    int32_t role;    /* for a group of lines, that of line 0 */
    int32_t lines;   /* 24 for the data, 8 for a colour, else 1 */
    int32_t number;  /* of the line within its group, as in DB7, or UNNUMBERED */
    uint32_t owners; /* the devices that it mentions, as in LCD_CS */
    bool doubtful;   /* it is often something else, as A0 is */
};

/* False for a name that means nothing to us. */
bool name_meaning(const char *name, struct meaning *meaning);

#endif
