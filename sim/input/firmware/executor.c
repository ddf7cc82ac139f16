#include "sim/input/firmware/executor.h"

#include "sim/input/firmware/operations.h"

#include <string.h>

static void pass(struct executor *executor, uint32_t argument_count) {
    executor->cursor += 1 + argument_count;
    executor->words_done = 0;
}

/*
 * The library counts a run in its header before it queues anything after it. So while the header
 * counts none, all the words in hand belong to the run.
 */
static enum execution play_run(struct call *call, uint32_t count, uint32_t in_hand) {
    struct executor *executor = call->executor;
    const uint32_t total = count == 0 ? in_hand : MIN(count, in_hand);
    if (total < executor->words_done)
        return EXECUTION_GARBLED;
    const uint32_t *words = &call->channel->queue[executor->cursor + 1];
    const enum execution execution = play_writes(call, words, total, false);
    if (execution != EXECUTION_GOES_ON)
        return execution;
    if (count == 0 || count > in_hand)
        return EXECUTION_STARVED;
    pass(executor, count);
    return EXECUTION_GOES_ON;
}

static bool copy_arguments(struct call *call, const struct operation_info *info, uint32_t count) {
    const uint32_t *words = &call->channel->queue[call->executor->cursor + 1];
    const uint32_t fixed = info->argument_count;
    if (info->has_bytes ? count <= fixed : count != fixed)
        return false;
    for (uint32_t i = 0; i < fixed; i++)
        call->arguments[i] = words[i];
    if (!info->has_bytes)
        return true;

    const uint32_t size = __atomic_load_n(&words[fixed], __ATOMIC_RELAXED);
    if (size > PAYLOAD_LIMIT || count != fixed + 1 + words_for(size))
        return false;
    memcpy(call->bytes, &words[fixed + 1], size);
    call->bytes[size] = '\0';
    call->size = size;
    return true;
}

static enum execution play_next(struct call *call, uint32_t queued) {
    struct executor *executor = call->executor;
    const uint32_t header =
        __atomic_load_n(&call->channel->queue[executor->cursor], __ATOMIC_RELAXED);
    const uint32_t operation = header >> HEADER_COUNT_BITS;
    const uint32_t count = header - (operation << HEADER_COUNT_BITS);
    const uint32_t in_hand = queued - executor->cursor - 1;

    if (operation >= OPERATION_COUNT || executor->opened == (operation == CALL_OPEN))
        return EXECUTION_GARBLED;
    if (operation == CALL_DATA)
        return play_run(call, count, in_hand);
    if (count > in_hand || !copy_arguments(call, &operations[operation], count))
        return EXECUTION_GARBLED;

    const enum execution execution = operations[operation].play(call);
    if (execution == EXECUTION_ANSWERED) {
        executor->cursor = 0;
        atomic_store(&call->channel->queued, 0);
    } else if (execution == EXECUTION_GOES_ON) {
        pass(executor, count);
        if (operation == CALL_OPEN)
            return EXECUTION_PAUSED;
    }
    return execution;
}

enum execution executor_run(struct executor *executor, picos until_ps, struct error *error) {
    /* Not an initialiser, which would clear all of the payload on every turn. */
    struct call call;
    call.executor = executor;
    call.board = executor->rig->board;
    call.channel = executor->channel;
    call.until_ps = until_ps;
    call.error = error;

    const uint32_t queued = atomic_load_explicit(&call.channel->queued, memory_order_acquire);
    if (queued > QUEUE_WORDS || queued < executor->cursor)
        return EXECUTION_GARBLED;

    enum execution execution = EXECUTION_GOES_ON;
    while (execution == EXECUTION_GOES_ON) {
        if (board_now(call.board) >= until_ps || board_halted(call.board))
            execution = EXECUTION_PAUSED;
        else if (executor->cursor == queued)
            execution = EXECUTION_STARVED;
        else
            execution = play_next(&call, queued);
    }
    if (execution != EXECUTION_FAILED && !board_check(call.board, error))
        return EXECUTION_FAILED;
    return execution;
}

void executor_finish(struct executor *executor) {
    if (executor->finishes && !executor->finished)
        board_finish(executor->rig->board);
    executor->finished = true;
}

void executor_close(struct executor *executor) {
    if (executor->opened)
        board_detach(executor->rig->board, &executor->observer);
    if (executor->lines)
        bus_close(executor->lines);
    executor->opened = false;
    executor->lines = NULL;
}

char *next_setting(char **list) { return strtok_r(*list, " \t\r\n", list); }
