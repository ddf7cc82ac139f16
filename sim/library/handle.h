/*
 * Behind the public handle. Calls only queue operations and count the time that those will take;
 * the board is asked when its answer is needed, or when the clock reaches the horizon: the first
 * time at which a pin with a handler may change, or somebody else may act on the board. So
 * interrupts come at the same point of the program however the queue is cut.
 */
#ifndef SIM_LIBRARY_HANDLE_H
#define SIM_LIBRARY_HANDLE_H

#include "sim/library/link.h"
#include "sim/tftsim.h"

#define TOUCH_PINS ((uint32_t)PIN_BIT(PIN_TP_INT))
#define ALL_PINS ((uint32_t)PIN_BIT(PLAIN_PINS) - 1)
#define DISPLAY_PINS (ALL_PINS & ~TOUCH_PINS)

struct interrupt {
    tftsim_handler *handler;
    void *context;
    int edges;
};

struct tftsim {
    struct link link;
    uint32_t used;      /* words of the queue */
    uint32_t run_start; /* the first value of the growing run of data, or 0 without one */
    uint32_t run_end;   /* where that run fills the queue or reaches the horizon, or 0 */
    uint32_t bus_mask;
    bool drawing; /* the latest command and its data cannot change a pin */

    struct answer board; /* the latest answer; we keep its clock and steady times current */
    picos pin_time_ps;
    picos clock_read_ps;

    uint32_t foretold, watched; /* PIN_BIT of those ever read, and of those with a handler */
    uint32_t rose, fell;        /* pending */
    struct interrupt interrupts[PLAIN_PINS];
    uint64_t handled;
    bool masked, in_handler;

    bool finished, failed;
    struct error failure;

    struct tftsim_finding finding;
    struct reply_finding finding_text;
    char setting[64];
};

/* ---- Errors. Each returns its status ---- */

int complain(enum tftsim_status status, const struct error *error);

/* `sim` may be NULL. The cause starts with the function's name and a colon. */
int misuse(struct tftsim *sim, const char *format, ...) PRINTF_LIKE(2, 3);

/* TFTSIM_OK, unless the simulation has failed. */
int status_of(struct tftsim *sim);

/* Every call starts with one of these: the first if it only looks, else the second. */
int begin_look(struct tftsim *sim, const char *function);
int begin_act(struct tftsim *sim, const char *function);

int check_position(struct tftsim *sim, const char *function, int x, int y);

/* ---- The queue ---- */

#define ARGUMENTS(...) (const uint32_t[]){__VA_ARGS__}, COUNT_OF(((const uint32_t[]){__VA_ARGS__}))
#define WIDE(value) (uint32_t)(value), (uint32_t)((uint64_t)(value) >> 32)

void queue(struct tftsim *sim, enum operation operation, const uint32_t *arguments, size_t count);
void queue_bytes(struct tftsim *sim, enum operation operation, const uint32_t *arguments,
                 size_t count, const void *bytes, size_t size);

/* Has all that is queued played. Its result and reply are good until the next. Runs no handler. */
bool ask(struct tftsim *sim);

static inline void publish(struct tftsim *sim, uint32_t used) {
    sim->used = used;
    atomic_store_explicit(&sim->link.channel->queued, used, memory_order_release);
}

/* Starts a run of at most `most` data values, to be stored from `used` up to `run_end`. */
void start_run(struct tftsim *sim, size_t most);
void end_run(struct tftsim *sim);

/* ---- The clock and the interrupts ---- */

/* How many write cycles end with the first to reach the horizon. */
size_t writes_to_horizon(const struct tftsim *sim);

/* Says that what was just queued may have changed these pins. */
void disturb(struct tftsim *sim, uint32_t pins);

/* Every call that takes time ends with this: it asks if that is due, and runs the handlers. */
int settle(struct tftsim *sim);

int wait_until(struct tftsim *sim, picos time_ps);

#endif
