/* Inside a board: what its own files share. Nothing outside this folder includes it. */
#ifndef SIM_BOARD_PARTS_H
#define SIM_BOARD_PARTS_H

#include "sim/board/board.h"

#include <signal.h>

struct board {
    struct module module;
    bool powered_on;
    struct display *display; /* the controller and the glass */
    struct touch *touch;     /* the touch chip, its bus and the fingers */

    picos now_ps;
    picos tick_ps; /* when the ticker is next due, or NEVER */
    board_ticker *ticker;
    void *ticker_context;
    volatile sig_atomic_t halted;
    bool past_time_limit, out_of_memory;

    bool following;            /* see board_follow_capture */
    picos followed_from_ps;    /* when the capture began; -1 unless following */
    picos resolution_ps;       /* 0 unless following */
    picos cycle_ps;            /* see board_set_cycle */
    enum level driven[PIN_CS]; /* by the host; all floating at first */

    /* The last parallel cycle, for judging the time to the next. */
    struct {
        picos start_ps;
        bool judged, read;
    } strobe;

    struct findings findings;
    struct board_counts counts; /* the sides keep their own fields current */
    struct board_observer *observers;
    uint64_t told_pins, told_levels; /* what they have heard of the pins that they watch */
    struct kept_name *names;
};

void board_announce(struct board *board, const struct board_event *event);

/* Where the clock must next pause: at a tick, or where a watched pin may change. */
picos board_next_pause(struct board *board);

/* Moves the clock past something that the models have already taken, and then ticks if due. */
void board_spend(struct board *board, picos duration_ps);

/*
 * The two sides. A pin call comes after `driven` has changed, and VDD goes to both. Each side
 * defines the calls of board.h that concern it alone.
 */

/* Pins: RESET, DISP, BL_E, VDD, GPIO0-3, TE, PWM. */
struct display *display_create(struct board *board);
void display_destroy(struct display *display);
void display_catch_up(struct board *board);
void display_set_pin(struct board *board, enum pin pin, enum level level);
bool display_pin(struct board *board, enum pin pin);
picos display_next_change(struct board *board, enum pin pin);

/* Takes a run that starts now, leaving the clock to the caller. A run may stop at any word. */
void display_write(struct board *board, const struct write_run *run);
uint32_t display_read(struct board *board, bool data, int32_t seen);

/* Judges `count` cycles that a run is about to make; board_judge_cycle does so for one. */
void display_judge_cycles(struct board *board, enum cycle_pair pair, picos length_ps, picos time_ps,
                          uint64_t count);

/* Waits for the last whole frame, then makes the closing checks. */
void display_finish(struct board *board);

/* Pins: TP_RST, TP_WAKE, TP_INT, VDD. */
struct touch *touch_create(struct board *board);
void touch_destroy(struct touch *touch);
void touch_catch_up(struct board *board);
void touch_set_pin(struct board *board, enum pin pin, enum level level);
bool touch_pin(struct board *board, enum pin pin);
picos touch_next_change(struct board *board);

/* Comes before display_finish, so that the wait for the last frame is not held against the host. */
void touch_finish(struct board *board);

#endif
