/*
 * What passes between the library and whoever owns the board: a queue of operations one way, and
 * an answer the other. The two take turns. The library queues operations and ends with CALL_ASK;
 * the executor plays them, answers, and empties the queue.
 *
 * Under tftsim the channel is shared memory, so nothing queued is lost when the firmware dies, and
 * a byte on a socket wakes the other side. The environment names both:
 *
 *     TFTSIM_CHANNEL=VERSION,MEMORY,SOCKET
 *
 * Firmware may be linked with an older library than the tftsim that starts it. So a new version
 * only adds: operations, and members at the end of the channel. The numbers of `enum pin`,
 * `enum level` and `enum severity` are part of the protocol.
 */
#ifndef SIM_INPUT_FIRMWARE_PROTOCOL_H
#define SIM_INPUT_FIRMWARE_PROTOCOL_H

#include "models/base/pins.h"
#include "models/base/time.h"

#include <stdatomic.h>

#define CHANNEL_VARIABLE "TFTSIM_CHANNEL"

enum {
    CHANNEL_VERSION = 1,
    CHANNEL_MAGIC = 0x54465453, /* "TFTS" */
    QUEUE_WORDS = 1 << 15,
    REPLY_BYTES = 1 << 19,
    PAYLOAD_LIMIT = 8192, /* bytes of a transfer or a text */
    PLAIN_PINS = PIN_CS,  /* those before the bus lines */
};

/*
 * An operation is a header word and its arguments. A 64-bit value takes two, low word first. Bytes
 * come last: their count, and then they themselves, padded to a word.
 */
enum operation {
    CALL_OPEN,    /* bytes: the module, a zero, the settings */
    CALL_ASK,     /* pins to foretell, those of them whose edges matter */
    CALL_COMMAND, /* opcode */
    CALL_DATA,    /* values. While the header counts none, the run is still growing */
    CALL_FILL,    /* value, count */
    CALL_READ,    /* -> result */
    CALL_CYCLE,   /* nanoseconds */
    CALL_I2C,     /* address, count to read, refusal expected, bytes -> acknowledged, bytes */
    CALL_SPI,     /* bytes -> bytes */
    CALL_PIN,     /* pin, level */
    CALL_DRIVE,   /* bus lines (64), levels (64) */
    CALL_FLOAT,   /* bus lines (64) */
    CALL_SENSE,   /* -> the bus lines' levels */
    CALL_WAIT,    /* until this time (64) */
    CALL_TOUCH,   /* finger, x, y */
    CALL_RELEASE, /* finger */
    CALL_FINISH,
    CALL_FRAME,   /* -> when the frame under way will be whole */
    CALL_SCREEN,  /* first pixel, count -> pixels */
    CALL_COUNT,   /* least severity -> findings */
    CALL_FINDING, /* index -> whether there is one, struct reply_finding */
    CALL_REPORT,  /* -> text */
    CALL_SETTING, /* bytes: the key -> whether there is one, its value or why not */
    CALL_MISUSE,  /* bytes: the cause */
    OPERATION_COUNT,
};

enum { HEADER_COUNT_BITS = 24 };

static inline uint32_t call_header(enum operation operation, uint32_t argument_count) {
    return (uint32_t)operation << HEADER_COUNT_BITS | argument_count;
}

static inline uint32_t words_for(uint32_t bytes) { return (bytes + 3) / 4; }

/* The board as CALL_ASK found it. Masks have PIN_BIT of plain pins. */
struct answer {
    picos now_ps;
    picos turn_end_ps;           /* before this, only the firmware acts on the board */
    picos steady_ps[PLAIN_PINS]; /* before this, a foretold pin does not change by itself */
    picos write_cycle_ps;
    int64_t result; /* of the latest operation that has one */
    uint32_t levels;
    uint32_t rose, fell; /* since the answer before */
    int32_t width, height, bus_width;
};

struct reply_finding {
    int64_t time_ps;
    uint64_t count;
    int64_t severity;
    char rule[64], message[512], source[256], fix[512];
};

struct channel {
    _Alignas(64) uint32_t magic;
    atomic_uint claimed; /* by the one handle that may use it */
    atomic_uint queued;  /* words that are ready to be played */
    uint32_t unused;
    struct answer answer;
    uint32_t padding[3]; /* so that a run at the head of the queue starts on a cache line */
    uint32_t queue[QUEUE_WORDS];
    union {
        uint8_t bytes[REPLY_BYTES];
        char text[REPLY_BYTES];
        struct reply_finding finding;
    } reply;
};

_Static_assert(offsetof(struct channel, queue) == 188, "the layout is built into users' programs");

#endif
