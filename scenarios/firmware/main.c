/* Sketch: pick an ink from a list and a size on a slider, and draw with up to five fingers. */
#include "drawing.h"
#include "font.h"
#include "lcd.h"
#include "touch.h"
#include "view.h"

#include <stdlib.h>

/* A finger that strays further than this on the list is scrolling it, not choosing. */
enum { TAP_SLACK = 6 };

/* A finger belongs to the part that it came down on until it lifts. */
static struct grip {
    enum part part;
    struct finger first, latest;
    int32_t first_scroll;
    bool dragged;
    struct pen pen;
} grips[FINGERS];

static struct state state = {.width = 6};
static struct rect stale[PART_COUNT];
static uint16_t gesture;

static void spoil(enum part part) { stale[part] = parts[part]; }
static void spoil_paper(struct rect area) {
    stale[PART_PAPER] = rect_around(stale[PART_PAPER], area);
}

static void change(int32_t *value, int32_t wanted, enum part part) {
    if (*value != wanted)
        spoil(part);
    *value = wanted;
}

static void show_pressed(enum part part, bool pressed) {
    if (state.pressed[part] != pressed)
        spoil(part);
    state.pressed[part] = pressed;
}

/* ---- The parts ---- */

enum phase { PRESS, HOLD, LIFT };

static void use_list(struct grip *grip, enum phase phase) {
    if (phase == PRESS)
        grip->first_scroll = state.scroll;
    const int32_t moved = grip->latest.y - grip->first.y;
    grip->dragged |= abs(moved) > TAP_SLACK;
    if (grip->dragged) {
        change(&state.scroll, within(grip->first_scroll - moved, 0, scroll_limit()), PART_LIST);
    } else if (phase == LIFT) {
        const int32_t y = grip->first.y - parts[PART_LIST].y - LIST_PADDING + state.scroll;
        change(&state.ink, within(y / ROW_HEIGHT, 0, INK_COUNT - 1), PART_LIST);
        spoil(PART_SLIDER);
        spoil(PART_CLEAR);
    }
}

static void use_paper(struct grip *grip, enum phase phase) {
    const struct rect room = rect_inset(parts[PART_PAPER], WIDTH_MAX / 2 + 1);
    const int32_t x = within(grip->latest.x, room.x, room.x + room.width - 1);
    const int32_t y = within(grip->latest.y, room.y, room.y + room.height - 1);
    if (drawing_is_empty())
        spoil(PART_PAPER);
    if (phase == PRESS) {
        grip->pen = (struct pen){.radius = (int16_t)(state.width * FINE / 2),
                                 .color = finger_color(&state, (int32_t)(grip - grips)),
                                 .gesture = gesture};
        spoil_paper(pen_down(&grip->pen, x, y));
    } else {
        spoil_paper(phase == HOLD ? pen_move(&grip->pen, x, y) : pen_up(&grip->pen));
    }
}

static void use_slider(struct grip *grip, enum phase phase) {
    const int32_t along = within(grip->latest.x - TRACK_LEFT, 0, TRACK_LENGTH);
    const int32_t steps = (along * (WIDTH_MAX - WIDTH_MIN) + TRACK_LENGTH / 2) / TRACK_LENGTH;
    change(&state.width, WIDTH_MIN + steps, PART_SLIDER);
    show_pressed(PART_SLIDER, phase != LIFT);
}

/* A button acts when the finger lifts, unless it has slid off. */
static void use_button(struct grip *grip, enum phase phase) {
    const bool on_it = rect_holds(parts[grip->part], grip->latest.x, grip->latest.y);
    show_pressed(grip->part, on_it && phase != LIFT);
    if (!on_it || phase != LIFT)
        return;
    spoil_paper(grip->part == PART_UNDO ? drawing_undo() : drawing_clear());
    if (drawing_is_empty())
        spoil(PART_PAPER);
}

static void (*const users[PART_COUNT])(struct grip *grip, enum phase phase) = {
    [PART_LIST] = use_list,   [PART_PAPER] = use_paper,  [PART_SLIDER] = use_slider,
    [PART_UNDO] = use_button, [PART_CLEAR] = use_button,
};

/* ---- Fingers in, pixels out ---- */

static enum part part_at(struct finger finger) {
    for (enum part part = PART_STATUS; part < PART_COUNT; part++)
        if (rect_holds(parts[part], finger.x, finger.y))
            return part;
    return PART_NONE;
}

static void follow(int32_t id, struct finger finger) {
    struct grip *grip = &grips[id];
    const uint32_t bit = 1U << id;
    if (!finger.down && !(state.fingers & bit))
        return;
    const enum phase phase = !finger.down ? LIFT : state.fingers & bit ? HOLD : PRESS;
    if (state.fingers == 0)
        gesture++;
    if (phase == PRESS)
        *grip = (struct grip){.part = part_at(finger), .first = finger};
    if (phase != LIFT)
        grip->latest = finger;
    if (phase != HOLD) {
        state.fingers ^= bit;
        spoil(PART_STATUS);
    }
    if (users[grip->part])
        users[grip->part](grip, phase);
}

static void scene(const struct band *band) { view_paint(band, &state); }

static void repaint(void) {
    for (enum part part = 0; part < PART_COUNT; part++) {
        paint_area(stale[part], scene);
        stale[part] = (struct rect){0, 0, 0, 0};
    }
}

int main(void) {
    const struct fitted fitted = hal_start();
    lcd_start(&fitted);
    touch_start(fitted.touch);
    font_start();
    state.chip = touch_chip_name();
    paint_area((struct rect){0, 0, LCD_WIDTH, LCD_HEIGHT}, scene);
    lcd_light();

    for (;;) {
        const struct touches touches = touch_wait();
        for (int32_t id = 0; id < FINGERS; id++) {
            follow(id, touches.finger[id]);
            repaint();
        }
    }
}
