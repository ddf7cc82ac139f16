/* The state that the parts of the VCD reader share. The format is IEEE 1364-2005 section 18. */
#ifndef SIM_INPUT_CAPTURE_VCD_H
#define SIM_INPUT_CAPTURE_VCD_H

#include "sim/input/capture/reader.h"
#include "sim/input/capture/timebase.h"

enum { VCD_TOKEN_LIMIT = CHANNEL_WIDTH_LIMIT + 8 };

/* What one identifier code drives. */
struct signal {
    uint64_t key;    /* from vcd_key; 0 in a free slot */
    uint64_t pins;   /* PIN_BIT of each pin that it is wired to */
    uint64_t spread; /* a value times this has its bits on their pins; 0 if no factor does that */
    uint32_t number; /* as in struct channel */
};

/* Open addressing, never more than half full. Codes of one character are their own index. */
struct signals {
    struct signal single[UINT8_MAX + 1];
    struct signal *slots;
    size_t slot_count; /* a power of two */
    uint32_t count;
};

#define NOT_A_SCALAR PIN_BIT(63)

struct vcd {
    struct reader reader;
    struct source *source;
    const struct pinout *pinout;
    struct timebase timebase;
    struct signals signals;
    uint64_t scalar_pins[UINT8_MAX + 1]; /* of each one-character code, or NOT_A_SCALAR */
    uint64_t levels, floating;           /* as the changes so far leave the pins */
    uint64_t sent_levels, sent_floating; /* as the last edge gave them */
    uint64_t line;                       /* that the source has reached */
    uint64_t token_line;                 /* of the last token */
    uint64_t time_line;                  /* of the last time */
    bool held;                           /* the last token is to be given again */
    char *token, *value; /* the last token, and room to keep one; padded like a source */
};

/* Any control character but zero, which marks the end of the bytes in hand. */
static inline bool vcd_is_space(char letter) { return (uint8_t)(letter - 1) < ' '; }

/* The slot of a key, which is free if no variable has that code. */
static inline struct signal *vcd_slot(struct signals *signals, uint64_t key) {
    if (key <= UINT8_MAX)
        return &signals->single[key];
    size_t mask = signals->slot_count - 1;
    size_t index = (size_t)((key * UINT64_C(0x9E3779B97F4A7C15)) >> 40) & mask;
    while (signals->slots[index].key && signals->slots[index].key != key)
        index = (index + 1) & mask;
    return &signals->slots[index];
}

/* The bytes of a code, the first lowest, or a hash of a code that is longer than eight. */
uint64_t vcd_key(const char *code);

/* Reads the next token into `token`. */
enum read_result vcd_token(struct vcd *vcd, struct error *error);

/* The same where one must follow; `what` completes "the file ends ...". */
bool vcd_require(struct vcd *vcd, const char *what, struct error *error);

/* Reads to the $end of the block that the last token opened, and leaves its words in `value`. */
bool vcd_block(struct vcd *vcd, struct error *error);

bool vcd_read_header(struct vcd *vcd, struct rig *rig, struct error *error);

/* Takes the usual changes straight from the source's bytes, and stops at any other token. */
void vcd_scan(struct vcd *vcd, struct batch *batch);

#endif
