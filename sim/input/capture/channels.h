/* The signals that a capture holds, under the names that it gives them. */
#ifndef SIM_INPUT_CAPTURE_CHANNELS_H
#define SIM_INPUT_CAPTURE_CHANNELS_H

#include "sim/support/error.h"

enum {
    CHANNEL_LIMIT = 200000,
    CHANNEL_NAMES_LIMIT = 32 << 20, /* bytes, with the scopes of each */
    CHANNEL_WIDTH_LIMIT = 1 << 20,
};

struct channel {
    char *path;          /* "tb.lcd.data": its scopes and its name, without a range */
    const char *name;    /* within the path */
    uint32_t depth;      /* how many scopes */
    uint32_t signal;     /* the reader's own number for it; the names of one net share one */
    uint32_t width;      /* 0 for what is not made of bits */
    bool indexed;        /* it was written with [left:right] or [left] */
    int32_t left, right; /* the indices of its most and least significant bits */
};

/* All zero is an empty list. */
struct channels {
    struct channel *items;
    size_t count, capacity;
    size_t name_bytes;
};

/* `scope` is "" or ends in a dot, and `name` may end in a range. An error has no place. */
bool channels_add(struct channels *channels, const char *scope, const char *name, uint32_t width,
                  uint32_t signal, struct error *error);
void channels_free(struct channels *channels);

/* Cuts "[7:0]" or "[3]" off the end of a name, with any space before it. */
bool cut_range(char *name, int32_t *left, int32_t *right);

/* Where a name's closing number starts, or its end if it has none. */
const char *closing_number(const char *name);

struct channel_list {
    char text[1200];
};

/* For a message: as many of the names as fit, as --map takes them. */
struct channel_list channels_list(const struct channels *channels);

#endif
