/* Whole cycles and transfers. */
#include "sim/library/handle.h"

#include "models/base/lanes.h"
#include "models/ssd1963/opcodes.h"

#include <string.h>

_Static_assert(TFTSIM_TRANSFER_LIMIT <= PAYLOAD_LIMIT, "a transfer is one operation");

/* ---- The parallel bus ---- */

static int after_writes(struct tftsim *sim) {
    end_run(sim);
    if (!sim->drawing)
        disturb(sim, DISPLAY_PINS);
    return settle(sim);
}

int tftsim_command(struct tftsim *sim, uint32_t opcode) {
    const int status = begin_act(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    opcode &= sim->bus_mask;
    sim->drawing = opcode == OP_SET_COLUMN_ADDRESS || opcode == OP_SET_PAGE_ADDRESS ||
                   opcode == OP_WRITE_MEMORY_START || opcode == OP_WRITE_MEMORY_CONTINUE;
    queue(sim, CALL_COMMAND, ARGUMENTS(opcode));
    sim->board.now_ps += sim->board.write_cycle_ps;
    return after_writes(sim);
}

static inline void append(struct tftsim *sim, uint32_t value) {
    const uint32_t used = sim->used;
    sim->link.channel->queue[used] = value & sim->bus_mask;
    publish(sim, used + 1);
}

/* The first and the last value of a run. Kept apart, so that the others need no stack frame. */
__attribute__((noinline)) static int data_at_an_end(struct tftsim *sim, uint32_t value) {
    if (!sim || sim->run_start == 0) {
        const int status = begin_act(sim, "tftsim_data");
        if (!sim || status != TFTSIM_OK)
            return status;
        start_run(sim, SIZE_MAX);
        if (!sim->drawing)
            disturb(sim, DISPLAY_PINS);
    }
    append(sim, value);
    return sim->used < sim->run_end ? TFTSIM_OK : after_writes(sim);
}

int tftsim_data(struct tftsim *sim, uint32_t value) {
    if (!sim || sim->used + 1 >= sim->run_end)
        return data_at_an_end(sim, value);
    append(sim, value);
    return TFTSIM_OK;
}

static inline void widen16(uint32_t *restrict words, const uint16_t *restrict values, size_t count,
                           uint32_t mask) {
    FOR_EACH_LANE(i, count, words[i] = values[i] & mask);
}

WIDE_LANES static void widen16_wide(uint32_t *restrict words, const uint16_t *restrict values,
                                    size_t count, uint32_t mask) {
    widen16(words, values, count, mask);
}

typedef void copier(uint32_t *restrict words, const void *restrict values, size_t count,
                    uint32_t mask);

static void copy8(uint32_t *restrict words, const void *restrict values, size_t count,
                  uint32_t mask) {
    FOR_EACH_LANE(i, count, words[i] = ((const uint8_t *)values)[i] & mask);
}

static void copy16(uint32_t *restrict words, const void *restrict values, size_t count,
                   uint32_t mask) {
    if (HAVE_WIDE_LANES())
        widen16_wide(words, values, count, mask);
    else
        widen16(words, values, count, mask);
}

static void copy32(uint32_t *restrict words, const void *restrict values, size_t count,
                   uint32_t mask) {
    FOR_EACH_LANE(i, count, words[i] = ((const uint32_t *)values)[i] & mask);
}

static int burst(struct tftsim *sim, const char *function, const void *values, size_t count,
                 size_t value_size, copier *copy) {
    int status = begin_act(sim, function);
    if (status == TFTSIM_OK && !values && count > 0)
        return misuse(sim, "%s: the values are NULL", function);
    for (const char *next = values; status == TFTSIM_OK && count > 0; status = after_writes(sim)) {
        start_run(sim, count);
        const size_t part = sim->run_end - sim->used;
        copy(&sim->link.channel->queue[sim->used], next, part, sim->bus_mask);
        publish(sim, sim->run_end);
        next += part * value_size;
        count -= part;
    }
    return status;
}

int tftsim_burst8(struct tftsim *sim, const uint8_t *values, size_t count) {
    return burst(sim, __func__, values, count, sizeof *values, copy8);
}

int tftsim_burst16(struct tftsim *sim, const uint16_t *values, size_t count) {
    return burst(sim, __func__, values, count, sizeof *values, copy16);
}

int tftsim_burst32(struct tftsim *sim, const uint32_t *values, size_t count) {
    return burst(sim, __func__, values, count, sizeof *values, copy32);
}

int tftsim_fill(struct tftsim *sim, uint32_t value, size_t count) {
    int status = begin_act(sim, __func__);
    if (status == TFTSIM_OK && count > (uint64_t)(TIME_LIMIT / sim->board.write_cycle_ps))
        return misuse(sim, "%s: %zu cycles take longer than 30 days", __func__, count);
    for (; status == TFTSIM_OK && count > 0; status = after_writes(sim)) {
        const size_t part = MIN(count, writes_to_horizon(sim));
        queue(sim, CALL_FILL, ARGUMENTS(value & sim->bus_mask, (uint32_t)part));
        sim->board.now_ps += (picos)part * sim->board.write_cycle_ps;
        count -= part;
    }
    return status;
}

int32_t tftsim_read(struct tftsim *sim) {
    const int status = begin_act(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    queue(sim, CALL_READ, NULL, 0);
    ask(sim);
    const int32_t value = (int32_t)sim->board.result;
    return settle(sim) == TFTSIM_OK ? value : TFTSIM_FAILED;
}

int tftsim_set_cycle_ns(struct tftsim *sim, uint32_t cycle_ns) {
    const int status = begin_act(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    queue(sim, CALL_CYCLE, ARGUMENTS(cycle_ns));
    ask(sim);
    return status_of(sim);
}

/* ---- I2C and SPI ---- */

static int check_bytes(struct tftsim *sim, const char *function, const void *bytes, size_t size) {
    if (size > TFTSIM_TRANSFER_LIMIT)
        return misuse(sim, "%s: %zu bytes are more than the limit of %d", function, size,
                      TFTSIM_TRANSFER_LIMIT);
    if (size > 0 && !bytes)
        return misuse(sim, "%s: the buffer for %zu bytes is NULL", function, size);
    return TFTSIM_OK;
}

static int begin_i2c(struct tftsim *sim, const char *function, uint8_t address) {
    const int status = begin_act(sim, function);
    if (status == TFTSIM_OK && address > I2C_ADDRESS_MAX)
        return misuse(sim, "%s: %02X is not a 7-bit address; without its R/W bit it is %02X",
                      function, address, address >> 1);
    return status;
}

static int end_i2c(struct tftsim *sim, uint8_t address, uint8_t *received, size_t size) {
    const bool acknowledged = ask(sim) && sim->board.result;
    if (acknowledged && size > 0)
        memcpy(received, sim->link.channel->reply.bytes, size);
    const int status = settle(sim);
    if (status != TFTSIM_OK || acknowledged)
        return status;
    struct error error;
    fail(&error, "no chip acknowledged I2C address %02X", address);
    return complain(TFTSIM_NACK, &error);
}

int tftsim_i2c(struct tftsim *sim, uint8_t address, const uint8_t *sent, size_t sent_size,
               uint8_t *received, size_t received_size) {
    int status = begin_i2c(sim, __func__, address);
    if (status == TFTSIM_OK)
        status = check_bytes(sim, __func__, sent, sent_size);
    if (status == TFTSIM_OK)
        status = check_bytes(sim, __func__, received, received_size);
    if (status != TFTSIM_OK)
        return status;
    queue_bytes(sim, CALL_I2C, ARGUMENTS(address, (uint32_t)received_size, false), sent, sent_size);
    return end_i2c(sim, address, received, received_size);
}

int tftsim_i2c_probe(struct tftsim *sim, uint8_t address) {
    const int status = begin_i2c(sim, __func__, address);
    if (status != TFTSIM_OK)
        return status;
    queue_bytes(sim, CALL_I2C, ARGUMENTS(address, 0, true), NULL, 0);
    return end_i2c(sim, address, NULL, 0);
}

int tftsim_spi(struct tftsim *sim, const uint8_t *sent, uint8_t *received, size_t size) {
    int status = begin_act(sim, __func__);
    if (status == TFTSIM_OK)
        status = check_bytes(sim, __func__, sent, size);
    if (status != TFTSIM_OK || size == 0)
        return status;
    queue_bytes(sim, CALL_SPI, NULL, 0, sent, size);
    if (ask(sim) && received)
        memcpy(received, sim->link.channel->reply.bytes, size);
    return settle(sim);
}
