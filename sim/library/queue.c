#include "sim/library/handle.h"

#include <string.h>

/* There is always room left for a CALL_ASK. */
enum { ASK_WORDS = 3 };

static uint32_t room(const struct tftsim *sim) {
    return sim->link.capacity - ASK_WORDS - sim->used;
}

/* Returns where the arguments go. */
static uint32_t *put_header(struct tftsim *sim, enum operation operation, uint32_t count) {
    if (room(sim) < 1 + MAX(count, 1))
        ask(sim);
    uint32_t *header = &sim->link.channel->queue[sim->used];
    *header = call_header(operation, count);
    return header + 1;
}

void queue(struct tftsim *sim, enum operation operation, const uint32_t *arguments, size_t count) {
    uint32_t *words = put_header(sim, operation, (uint32_t)count);
    for (size_t i = 0; i < count; i++)
        words[i] = arguments[i];
    publish(sim, sim->used + 1 + (uint32_t)count);
}

void queue_bytes(struct tftsim *sim, enum operation operation, const uint32_t *arguments,
                 size_t count, const void *bytes, size_t size) {
    const uint32_t total = (uint32_t)count + 1 + words_for((uint32_t)size);
    uint32_t *words = put_header(sim, operation, total);
    for (size_t i = 0; i < count; i++)
        words[i] = arguments[i];
    words[count] = (uint32_t)size;
    if (size > 0)
        memcpy(&words[count + 1], bytes, size);
    publish(sim, sim->used + 1 + total);
}

bool ask(struct tftsim *sim) {
    uint32_t *words = &sim->link.channel->queue[sim->used];
    words[0] = call_header(CALL_ASK, ASK_WORDS - 1);
    words[1] = sim->foretold | sim->watched;
    words[2] = sim->watched;
    if (!sim->failed) {
        publish(sim, sim->used + ASK_WORDS);
        sim->failed = !link_take_turn(&sim->link, &sim->failure);
    }
    sim->used = 0;
    if (sim->failed)
        return false;
    sim->board = sim->link.channel->answer;
    sim->rose |= sim->board.rose & sim->watched;
    sim->fell |= sim->board.fell & sim->watched;
    return true;
}

void start_run(struct tftsim *sim, size_t most) {
    put_header(sim, CALL_DATA, 0);
    sim->run_start = ++sim->used;
    const size_t count = MIN(most, writes_to_horizon(sim));
    sim->run_end = sim->used + (uint32_t)MIN(count, room(sim));
}

void end_run(struct tftsim *sim) {
    if (sim->run_start == 0)
        return;
    const uint32_t count = sim->used - sim->run_start;
    __atomic_store_n(&sim->link.channel->queue[sim->run_start - 1], call_header(CALL_DATA, count),
                     __ATOMIC_RELAXED);
    sim->board.now_ps += count * sim->board.write_cycle_ps;
    sim->run_start = sim->run_end = 0;
}
