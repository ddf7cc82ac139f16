/* The board's life, its clock and its pins. */
#include "sim/board/parts.h"

#include "sim/support/path.h"

#include <stdlib.h>
#include <string.h>

struct kept_name {
    struct kept_name *next;
    char text[];
};

/* Names repeat soon or not at all, so only the latest are searched. */
enum { NAMES_SEARCHED = 64 };

struct board *board_create(struct error *error) {
    struct board *board = allocate(sizeof *board, error);
    if (!board)
        return NULL;
    board->tick_ps = NEVER;
    board->followed_from_ps = -1;
    for (size_t pin = 0; pin < COUNT_OF(board->driven); pin++)
        board->driven[pin] = LEVEL_FLOATING;
    return board;
}

static void destroy_sides(struct board *board) {
    if (board->display)
        display_destroy(board->display);
    if (board->touch)
        touch_destroy(board->touch);
    board->display = NULL;
    board->touch = NULL;
}

bool board_power_on(struct board *board, const struct module *module, struct error *error) {
    board->module = *module;
    board->display = display_create(board);
    board->touch = touch_create(board);
    if (!board->display || !board->touch) {
        destroy_sides(board);
        return fail_memory(error);
    }
    board->powered_on = true;
    board_announce(board, &(struct board_event){.kind = EVENT_POWER_ON});
    return true;
}

void board_destroy(struct board *board) {
    if (!board)
        return;
    destroy_sides(board);
    findings_free(&board->findings);
    while (board->names) {
        struct kept_name *name = board->names;
        board->names = name->next;
        free(name);
    }
    free(board);
}

const struct module *board_module(const struct board *board) {
    return board->powered_on ? &board->module : NULL;
}

void board_catch_up(struct board *board) {
    if (!board->powered_on)
        return;
    display_catch_up(board);
    touch_catch_up(board);
}

void board_finish(struct board *board) {
    if (!board->powered_on)
        return;
    board_announce(board, &(struct board_event){.kind = EVENT_END, .time_ps = board->now_ps});
    /* The wait for the last frame is ours, so it cannot put the input past the limit. */
    const bool past_time_limit = board->past_time_limit;
    touch_finish(board);
    display_finish(board);
    board->past_time_limit = past_time_limit;
}

void board_follow_capture(struct board *board, picos resolution_ps) {
    if (!board->following)
        board->followed_from_ps = board->now_ps;
    board->following = true;
    board->resolution_ps = resolution_ps;
}

struct findings *board_findings(struct board *board) {
    return &board->findings;
}

struct board_counts board_counts(struct board *board) {
    if (board->powered_on)
        display_catch_up(board);
    return board->counts;
}

const char *board_keep_name(struct board *board, const char *name) {
    struct kept_name *kept = board->names;
    for (size_t i = 0; kept && i < NAMES_SEARCHED; kept = kept->next, i++) {
        if (strcmp(kept->text, name) == 0)
            return kept->text;
    }
    const size_t size = strlen(name) + 1;
    kept = malloc(sizeof *kept + size);
    if (!kept) {
        board->out_of_memory = true;
        return "";
    }
    kept->next = board->names;
    board->names = kept;
    return memcpy(kept->text, name, size);
}

bool board_knows_file(const struct board *board, const char *path) {
    const struct kept_name *kept = board->names;
    while (kept && !path_same_file(kept->text, path))
        kept = kept->next;
    return kept != NULL;
}

void board_attach(struct board *board, struct board_observer *observer) {
    observer->next = board->observers;
    board->observers = observer;
}

void board_detach(struct board *board, const struct board_observer *observer) {
    struct board_observer **link = &board->observers;
    while (*link && *link != observer)
        link = &(*link)->next;
    if (*link)
        *link = observer->next;
}

void board_announce(struct board *board, const struct board_event *event) {
    for (struct board_observer *each = board->observers; each; each = each->next)
        each->hear(each->context, event);
}

picos board_now(const struct board *board) { return board->now_ps; }

static picos within_limit(struct board *board, picos time_ps) {
    board->past_time_limit |= time_ps > TIME_LIMIT;
    return MIN(time_ps, TIME_LIMIT);
}

/* Tells observers of the watched pins that have changed, and returns when one next may. */
static picos tell_outputs(struct board *board) {
    uint64_t watched = 0;
    for (const struct board_observer *each = board->observers; each; each = each->next)
        watched |= each->watched_pins;
    board->told_pins &= watched;

    picos next_ps = NEVER;
    for (enum pin pin = 0; watched >> pin != 0; pin++) {
        const uint64_t bit = PIN_BIT(pin);
        if (!(watched & bit))
            continue;
        const bool high = board_pin(board, pin);
        if (!(board->told_pins & bit) || high != ((board->told_levels & bit) != 0)) {
            board->told_pins |= bit;
            board->told_levels = high ? board->told_levels | bit : board->told_levels & ~bit;
            board_announce(board,
                           &(struct board_event){EVENT_OUTPUT, board->now_ps,
                                                 .pin = {pin, high ? LEVEL_HIGH : LEVEL_LOW}});
        }
        const picos change_ps = board_next_change(board, pin);
        next_ps = MIN(next_ps, MAX(change_ps, board->now_ps + 1));
    }
    return next_ps;
}

picos board_next_pause(struct board *board) {
    const picos change_ps = board->observers ? tell_outputs(board) : NEVER;
    return MIN(change_ps, board->tick_ps);
}

static void move_clock(struct board *board, picos time_ps) {
    board->now_ps = time_ps;
    if (board->observers)
        tell_outputs(board);
    if (time_ps < board->tick_ps)
        return;
    const picos next_ps = board->ticker(board->ticker_context, board);
    if (board->ticker)
        board->tick_ps = MAX(next_ps, time_ps + 1);
}

void board_wait_until(struct board *board, picos time_ps) {
    time_ps = within_limit(board, time_ps);
    while (board->now_ps < time_ps && !board->halted) {
        const picos pause_ps = board_next_pause(board);
        move_clock(board, CLAMP(pause_ps, board->now_ps, time_ps));
    }
}

void board_spend(struct board *board, picos duration_ps) {
    move_clock(board, within_limit(board, board->now_ps + duration_ps));
}

picos board_next_tick(const struct board *board) { return board->tick_ps; }

void board_set_ticker(struct board *board, board_ticker *ticker, void *context) {
    board->ticker = ticker;
    board->ticker_context = context;
    board->tick_ps = ticker ? board->now_ps : NEVER;
}

void board_halt(struct board *board, bool halted) { board->halted = halted; }

bool board_halted(const struct board *board) { return board->halted != 0; }

bool board_check(const struct board *board, struct error *error) {
    if (board->past_time_limit)
        return fail(error, "simulated time is past its limit of 30 days");
    return !(board->out_of_memory || board->findings.out_of_memory) || fail_memory(error);
}

static bool is_touch_pin(enum pin pin) {
    return pin == PIN_TP_RST || pin == PIN_TP_WAKE || pin == PIN_TP_INT;
}

void board_set_pin(struct board *board, enum pin pin, enum level level) {
    if (!pin_is_host_driven(pin) || board->driven[pin] == level)
        return;
    board_announce(board, &(struct board_event){EVENT_PIN, board->now_ps, .pin = {pin, level}});
    board->driven[pin] = level;
    if (!is_touch_pin(pin))
        display_set_pin(board, pin, level);
    if (is_touch_pin(pin) || pin == PIN_VDD)
        touch_set_pin(board, pin, level);
}

bool board_pin(struct board *board, enum pin pin) {
    if (pin_is_bus_line(pin))
        return false;
    return is_touch_pin(pin) ? touch_pin(board, pin) : display_pin(board, pin);
}

picos board_next_change(struct board *board, enum pin pin) {
    if (!pin_is_module_driven(pin))
        return NEVER;
    return is_touch_pin(pin) ? touch_next_change(board) : display_next_change(board, pin);
}

bool board_wait_for_pin(struct board *board, enum pin pin, bool high, picos deadline_ps) {
    while (board_pin(board, pin) != high) {
        if (board->now_ps >= deadline_ps || board->halted || board->past_time_limit)
            return false;
        /* The ticker may move a finger, so look again after each tick. */
        const picos change_ps = board_next_change(board, pin);
        const picos next_ps = MIN(MIN(change_ps, board->tick_ps), deadline_ps);
        board_wait_until(board, MAX(next_ps, board->now_ps + 1));
    }
    return true;
}
