/* The operations that are played whole, for the executor. */
#ifndef SIM_INPUT_FIRMWARE_OPERATIONS_H
#define SIM_INPUT_FIRMWARE_OPERATIONS_H

#include "sim/input/firmware/executor.h"

enum { ARGUMENT_LIMIT = 4 };

/* An operation, copied to where the firmware cannot change it. */
struct call {
    struct executor *executor;
    struct board *board;
    struct channel *channel;
    picos until_ps;
    struct error *error;

    uint32_t arguments[ARGUMENT_LIMIT];
    size_t size;
    char bytes[PAYLOAD_LIMIT + 1]; /* with a zero after them */
};

struct operation_info {
    enum execution (*play)(struct call *call);
    uint32_t argument_count;
    bool has_bytes;
};

/* CALL_DATA has no row: it is played from the queue itself. */
extern const struct operation_info operations[OPERATION_COUNT];

/*
 * Writes what is left of `total` data cycles, as far as the cycle that reaches `until_ps`. For a
 * fill, `words` is the one value.
 */
enum execution play_writes(struct call *call, const uint32_t *words, uint32_t total, bool fill);

#endif
