/* Whatever firmware may leave in the channel, into the executor. */
#include "sim/input/firmware/executor.h"
#include "sim/input/firmware/operations.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

enum { CALL_LIMIT = 200, RAW = 0xF0 };

/* Mostly well-formed, with mostly small arguments, so that the fuzzer gets past the first. */
static uint32_t put_call(uint32_t *words, struct choices *choices) {
    const uint32_t choice = choose(choices, 1);
    if (choice >= RAW) {
        words[0] = choose(choices, 4);
        return 1;
    }
    const enum operation operation = choice % OPERATION_COUNT;
    const struct operation_info *info = &operations[operation];
    const uint32_t size = info->has_bytes || operation == CALL_DATA ? choose(choices, 1) % 32 : 0;
    const uint32_t fixed = operation == CALL_DATA ? size : info->argument_count;
    uint32_t count = 0;
    while (count < fixed)
        words[++count] = choose(choices, choose(choices, 1) % 5);
    if (info->has_bytes) {
        words[++count] = size;
        for (uint32_t i = 0; i < words_for(size); i++)
            words[++count] = choose(choices, 4);
    }
    words[0] = call_header(operation, count);
    return 1 + count;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const modules[] = {"rvt43-ft5446", "rvt43-resistive", "afy43-gt911"};
    struct choices choices = {data, size};
    struct rig rig;
    struct error error;
    struct channel *channel = aligned_alloc(_Alignof(struct channel), sizeof *channel);
    const struct rig_options options = {modules[choose(&choices, 1) % COUNT_OF(modules)]};
    if (!channel || !rig_open(&rig, &options, &error))
        abort();
    struct executor executor = {&rig, channel};

    /* The opening is fixed, because its text could name any file. */
    channel->queue[0] = call_header(CALL_OPEN, 1);
    channel->queue[1] = 0;
    channel->queued = 2;
    enum execution execution = executor_run(&executor, NEVER, &error);
    for (int32_t i = 0; i < CALL_LIMIT && choices.left > 0 && execution < EXECUTION_GARBLED; i++) {
        channel->queued += put_call(&channel->queue[channel->queued], &choices);
        execution = executor_run(&executor, board_now(rig.board) + MILLISECONDS(5), &error);
    }
    executor_close(&executor);
    rig_close(&rig);
    free(channel);
    return 0;
}
