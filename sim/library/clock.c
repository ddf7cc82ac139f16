/* Time and interrupts. */
#include "sim/library/handle.h"

#define CLOCK_POLL_TIME MICROSECONDS(1)

static enum pin first_pin(uint32_t pins) { return (enum pin)__builtin_ctz(pins); }

/* At most just past the limit, so that the board is asked then and the clock cannot overflow. */
static picos horizon(const struct tftsim *sim) {
    picos time_ps = MIN(sim->board.turn_end_ps, TIME_LIMIT + 1);
    for (uint32_t pins = sim->watched; pins; pins &= pins - 1)
        time_ps = MIN(time_ps, sim->board.steady_ps[first_pin(pins)]);
    return time_ps;
}

size_t writes_to_horizon(const struct tftsim *sim) {
    const picos left_ps = horizon(sim) - sim->board.now_ps;
    if (left_ps <= 0 || (!sim->drawing && (sim->watched & DISPLAY_PINS)))
        return 1;
    const picos count = (left_ps - 1) / sim->board.write_cycle_ps + 1;
    return (size_t)MIN(count, INT32_MAX);
}

void disturb(struct tftsim *sim, uint32_t pins) {
    for (pins &= sim->foretold | sim->watched; pins; pins &= pins - 1)
        sim->board.steady_ps[first_pin(pins)] = 0;
}

/* Of two edges of one pin, the one that ends at its present level came last. */
static void handle_one_edge(struct tftsim *sim) {
    const enum pin pin = first_pin(sim->rose | sim->fell);
    const uint32_t bit = (uint32_t)PIN_BIT(pin);
    const bool both = sim->rose & sim->fell & bit;
    const bool rising = both ? !(sim->board.levels & bit) : (sim->rose & bit) != 0;
    *(rising ? &sim->rose : &sim->fell) &= ~bit;

    const struct interrupt *interrupt = &sim->interrupts[pin];
    sim->in_handler = true;
    interrupt->handler(sim, (int)pin, rising, interrupt->context);
    end_run(sim);
    sim->in_handler = false;
    sim->handled++;
}

static bool edge_pending(struct tftsim *sim) {
    for (uint32_t pins = sim->rose | sim->fell; pins; pins &= pins - 1) {
        const enum pin pin = first_pin(pins);
        if (!(sim->interrupts[pin].edges & TFTSIM_RISING))
            sim->rose &= ~(uint32_t)PIN_BIT(pin);
        if (!(sim->interrupts[pin].edges & TFTSIM_FALLING))
            sim->fell &= ~(uint32_t)PIN_BIT(pin);
    }
    return sim->rose | sim->fell;
}

int settle(struct tftsim *sim) {
    for (;;) {
        if (sim->board.now_ps >= horizon(sim))
            ask(sim);
        if (sim->failed || sim->masked || sim->in_handler || !edge_pending(sim))
            return status_of(sim);
        handle_one_edge(sim);
    }
}

/* To the time or to the horizon, whichever is first. */
static int wait_a_stretch(struct tftsim *sim, picos time_ps) {
    const picos horizon_ps = horizon(sim);
    const picos end_ps = CLAMP(horizon_ps, sim->board.now_ps + 1, time_ps);
    queue(sim, CALL_WAIT, ARGUMENTS(WIDE(end_ps)));
    sim->board.now_ps = end_ps;
    return settle(sim);
}

int wait_until(struct tftsim *sim, picos time_ps) {
    int status = settle(sim);
    while (status == TFTSIM_OK && sim->board.now_ps < time_ps)
        status = wait_a_stretch(sim, time_ps);
    return status;
}

static int delay(struct tftsim *sim, const char *function, uint64_t count, picos unit_ps) {
    const int status = begin_act(sim, function);
    if (status != TFTSIM_OK)
        return status;
    if (count > (uint64_t)(TIME_LIMIT / unit_ps))
        return misuse(sim, "%s: the delay is longer than 30 days", function);
    return wait_until(sim, sim->board.now_ps + (picos)count * unit_ps);
}

int tftsim_delay_ns(struct tftsim *sim, uint64_t time_ns) {
    return delay(sim, __func__, time_ns, NANOSECONDS(1));
}

int tftsim_delay_us(struct tftsim *sim, uint64_t time_us) {
    return delay(sim, __func__, time_us, MICROSECONDS(1));
}

int tftsim_delay_ms(struct tftsim *sim, uint64_t time_ms) {
    return delay(sim, __func__, time_ms, MILLISECONDS(1));
}

int64_t tftsim_now_ns(struct tftsim *sim) {
    int status = begin_look(sim, __func__);
    if (status == TFTSIM_OK && !sim->finished && sim->board.now_ps == sim->clock_read_ps)
        status = wait_until(sim, sim->board.now_ps + CLOCK_POLL_TIME);
    if (status != TFTSIM_OK)
        return status;
    sim->clock_read_ps = sim->board.now_ps;
    return sim->board.now_ps / NANOSECONDS(1);
}

int tftsim_on_edge(struct tftsim *sim, int pin, int edges, tftsim_handler *handler, void *context) {
    const int status = begin_act(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    if (pin < 0 || pin >= PLAIN_PINS || !pin_is_module_driven((enum pin)pin))
        return misuse(sim, "%s: pin %d is not TP_INT, TE, PWM or a GPIO", __func__, pin);
    if (handler && (edges < TFTSIM_FALLING || edges > TFTSIM_BOTH_EDGES))
        return misuse(sim, "%s: %d is not a tftsim_edge", __func__, edges);

    const uint32_t bit = (uint32_t)PIN_BIT(pin);
    sim->interrupts[pin] = (struct interrupt){handler, context, handler ? edges : 0};
    sim->watched = handler ? sim->watched | bit : sim->watched & ~bit;
    sim->rose &= ~bit;
    sim->fell &= ~bit;
    ask(sim);
    return status_of(sim);
}

int tftsim_mask_interrupts(struct tftsim *sim, bool masked) {
    const int status = begin_act(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    sim->masked = masked;
    return settle(sim);
}

int tftsim_wait_for_interrupt(struct tftsim *sim, uint64_t timeout_us) {
    int status = begin_act(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    const uint64_t longest_us = (uint64_t)(TIME_LIMIT / MICROSECONDS(1));
    const picos end_ps = sim->board.now_ps + MICROSECONDS(MIN(timeout_us, longest_us));
    const uint64_t handled = sim->handled;
    for (status = settle(sim); status == TFTSIM_OK; status = wait_a_stretch(sim, end_ps)) {
        if (sim->handled != handled || edge_pending(sim))
            return 1;
        if (sim->board.now_ps >= end_ps)
            return 0;
    }
    return status;
}
