/* Inside an XPT2046: what its own files share. */
#ifndef MODELS_XPT2046_STATE_H
#define MODELS_XPT2046_STATE_H

#include "models/xpt2046/xpt2046.h"

/* The control byte */
enum {
    XPT_START = 0x80,
    XPT_8_BITS = 0x08,
    XPT_SINGLE_ENDED = 0x04,
    XPT_REFERENCE_ON = 0x02, /* PD1 */
    XPT_STAY_ON = 0x01,      /* PD0, which disables PENIRQ */
};

enum xpt2046_channel {
    XPT_TEMP0,
    XPT_Y,
    XPT_BATTERY,
    XPT_Z1,
    XPT_Z2,
    XPT_X,
    XPT_AUXILIARY,
    XPT_TEMP1,
    XPT_CHANNEL_COUNT,
};

enum { XPT_BITS = 12, XPT_CODES = 1 << XPT_BITS, XPT_CODE_MAX = XPT_CODES - 1 };

static inline enum xpt2046_channel xpt2046_channel(uint8_t control) { return control >> 4 & 7; }

static inline bool xpt2046_drives_plates(uint8_t control) {
    const enum xpt2046_channel channel = xpt2046_channel(control);
    return channel == XPT_X || channel == XPT_Y || channel == XPT_Z1 || channel == XPT_Z2;
}

/* The real chip's results for one look at the glass, however many conversions that takes. */
struct xpt2046_poll {
    uint32_t channels;          /* a bit for each that has a result */
    uint32_t recent;            /* those of them that came after the last pause */
    enum xpt2046_channel first; /* of the recent ones */
    int32_t code[XPT_CHANNEL_COUNT];
    picos last_ps;
};

/* How the host has used the chip so far. */
struct xpt2046_habits {
    bool reads_pressure;
    const char *doubt; /* why some position that it converted was not to be trusted */
    picos doubt_ps;
    struct origin doubt_origin;
    picos unnoticed_ps; /* a press with PENIRQ off and no conversion since, or NEVER */
    struct origin command_origin;
    picos converted_ps;
    int32_t empty_run; /* conversions of untouched glass since the last pause */
};

struct xpt2046 {
    const struct touch_world *world;
    struct xpt2046_settings settings;
    uint64_t random;

    /* Input and output shift independently, so that commands can overlap results. */
    bool clock_high;
    uint8_t incoming;
    int32_t incoming_bits;
    uint8_t control; /* the last whole command */
    int32_t clock;   /* rising edges since the start bit of the conversion under way, or 0 */
    int32_t code;    /* its result, in 12 bits */
    bool dout;
    picos sampled_ps;

    enum { XPT_IDLE, XPT_ON_PLATES, XPT_ON_OTHER_INPUT } measuring;
    picos idle_since_ps;
    enum xpt2046_channel acquiring;
    picos acquiring_ps; /* since when its plates have been driven */
    bool plates_held;   /* left driven after a conversion */
    double fraction;    /* of full scale, at the last sample */
    picos pressed_ps;

    int32_t seen_code, seen_bits;
    struct xpt2046_poll poll;
    struct xpt2046_habits habits;
};

/* analog.c */
bool xpt2046_in_contact(const struct xpt2046 *chip);
bool xpt2046_bouncing(const struct xpt2046 *chip);
int32_t xpt2046_sample(struct xpt2046 *chip);
bool xpt2046_pen_down(const struct xpt2046 *chip);
picos xpt2046_next_pen_change(const struct xpt2046 *chip);
double xpt2046_reference_volts(const struct xpt2046 *chip, uint8_t control);

/* follow.c */
void xpt2046_take_result(struct xpt2046 *chip);
picos xpt2046_poll_end(const struct xpt2046 *chip);
void xpt2046_follow_time(struct xpt2046 *chip, bool at_end);

/* checks.c */
void xpt2046_check_command(struct xpt2046 *chip);
void xpt2046_check_early_start(const struct xpt2046 *chip);
void xpt2046_check_droop(const struct xpt2046 *chip);
void xpt2046_check_press(struct xpt2046 *chip);
void xpt2046_check_end(const struct xpt2046 *chip);

#endif
