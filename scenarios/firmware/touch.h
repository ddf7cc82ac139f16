/* The FT5446, the GT911 and the XPT2046 behind one interface, in screen pixels. */
#ifndef TOUCH_H
#define TOUCH_H

#include "hal.h"

enum { FINGERS = 5 };

struct finger {
    bool down;
    int32_t x, y;
};

/* A finger keeps its place for as long as it is down. */
struct touches {
    struct finger finger[FINGERS];
};

/* Takes over 250 ms with any chip. */
void touch_start(enum touch_chip chip);

const char *touch_chip_name(void);

/* Sleeps until the chip has news. */
struct touches touch_wait(void);

#endif
