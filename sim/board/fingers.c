/* The fingers on the glass, and the log of what they did. */
#include "models/base/array.h"
#include "sim/board/touch.h"

static void log_event(struct board *board, const struct touch_event *event) {
    struct touch *touch = board->touch;
    if (touch->log_count == TOUCH_LOG_LIMIT)
        return;
    struct touch_event *log =
        array_grow(touch->log, &touch->log_capacity, touch->log_count + 1, sizeof *log);
    if (!log) {
        board->out_of_memory = true;
        return;
    }
    touch->log = log;
    touch->log[touch->log_count++] = *event;
}

/* False when it changes nothing. A finger leaves from where it last was. */
static bool change_finger(struct contact *finger, struct contact to, struct touch_event *event) {
    if (to.down == finger->down && (!to.down || (to.x == finger->x && to.y == finger->y)))
        return false;
    event->phase = !to.down ? TOUCH_UP : finger->down ? TOUCH_MOVE : TOUCH_DOWN;
    *finger = to.down ? to : (struct contact){false, finger->x, finger->y};
    event->x = finger->x;
    event->y = finger->y;
    return true;
}

static void tell(struct board *board, const struct touch_event *event) {
    log_event(board, event);
    board_announce(board, &(struct board_event){EVENT_TOUCH, board->now_ps, .touch = *event});
}

void fingers_set(void *context, const struct contacts *contacts, picos time_ps) {
    struct board *board = context;
    for (int32_t id = 0; id < FINGER_LIMIT; id++) {
        struct touch_event event = {.time_ps = time_ps, .id = id};
        if (change_finger(&board->touch->world.contacts.finger[id], contacts->finger[id], &event))
            tell(board, &event);
    }
}

static void move_finger(struct board *board, int32_t id, struct contact to) {
    if (id < 0 || id >= FINGER_LIMIT)
        return;
    touch_catch_up(board);
    struct touch *touch = board->touch;
    const struct contacts before = touch->world.contacts;
    struct touch_event event = {.time_ps = board->now_ps, .id = id};
    if (!change_finger(&touch->world.contacts.finger[id], to, &event))
        return;
    if (touch->ops)
        touch->ops->fingers_changed(touch->chip, &before);
    tell(board, &event);
}

void board_touch(struct board *board, int32_t id, int32_t x, int32_t y) {
    const struct touch_world *world = &board->touch->world;
    move_finger(
        board, id,
        (struct contact){true, CLAMP(x, 0, world->width - 1), CLAMP(y, 0, world->height - 1)});
}

void board_release(struct board *board, int32_t id) { move_finger(board, id, (struct contact){0}); }

void board_gesture(struct board *board, enum gesture gesture) {
    const struct touch *touch = board->touch;
    touch_catch_up(board);
    if (touch->ops && touch->ops->gesture)
        touch->ops->gesture(touch->chip, gesture);
    board_announce(board, &(struct board_event){EVENT_GESTURE, board->now_ps, .gesture = gesture});
}

const struct contacts *board_contacts(const struct board *board) {
    return &board->touch->world.contacts;
}

const struct touch_event *board_touches(const struct board *board, size_t *count) {
    *count = board->touch ? board->touch->log_count : 0;
    return board->touch ? board->touch->log : NULL;
}
