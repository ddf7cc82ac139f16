/* The module's touch controller: choosing it, keeping it up with the clock, and its pins. */
#include "sim/board/touch.h"

#include <stdlib.h>

static void create_chip(struct touch *touch, const struct module *module) {
    const struct touch_settings *settings = &module->touch;
    switch (module->touch_kind) {
    case TOUCH_FT5446:
    case TOUCH_FT5206:
        touch->ops = module->touch_kind == TOUCH_FT5206 ? &ft5206_chip : &ft5446_chip;
        touch->chip = ft5446_create(touch->ops, &touch->world, &settings->ft5446, settings->range);
        break;
    case TOUCH_GT911:
        touch->ops = &gt911_chip;
        touch->chip = gt911_create(&touch->world, &settings->gt911, settings->range);
        break;
    case TOUCH_XPT2046:
        touch->ops = &xpt2046_chip;
        touch->chip = xpt2046_create(&touch->world, &settings->xpt2046);
        break;
    case TOUCH_NONE:
        break;
    }
}

struct touch *touch_create(struct board *board) {
    struct touch *touch = calloc(1, sizeof *touch);
    if (!touch)
        return NULL;
    const struct touch_settings *settings = &board->module.touch;
    const struct touch_line pulled_up = {LEVEL_HIGH, board->now_ps};
    touch->world = (struct touch_world){
        .now_ps = board->now_ps,
        .findings = &board->findings,
        .width = board->module.panel.width,
        .height = board->module.panel.height,
        .mounting = {settings->mirror_x, settings->mirror_y, settings->swap},
        .supply = pulled_up,
        .reset = pulled_up,
        .wake = pulled_up,
        .interrupt = {LEVEL_FLOATING, board->now_ps},
        .report = fingers_set,
        .context = board,
    };
    touch->i2c.last_address = -1;
    touch->i2c.answered_ps = NEVER;
    create_chip(touch, &board->module);
    if (touch->ops && !touch->chip) {
        free(touch);
        return NULL;
    }
    return touch;
}

void touch_destroy(struct touch *touch) {
    if (!touch)
        return;
    free(touch->chip);
    free(touch->log);
    free(touch);
}

static void begin_capture(struct touch *touch) {
    struct touch_world *world = &touch->world;
    world->supply.since_ps = world->reset.since_ps = world->wake.since_ps = LONG_AGO;
    world->interrupt = (struct touch_line){LEVEL_FLOATING, LONG_AGO};
    if (touch->ops)
        touch->ops->follow(touch->chip);
}

void touch_catch_up(struct board *board) {
    struct touch *touch = board->touch;
    struct touch_world *world = &touch->world;
    const bool capture_begins = board->following && !world->following;
    world->now_ps = board->now_ps;
    world->following = board->following;
    world->resolution_ps = board->resolution_ps;
    if (capture_begins)
        begin_capture(touch);
    if (touch->ops)
        touch->ops->catch_up(touch->chip);
}

void touch_set_pin(struct board *board, enum pin pin, enum level level) {
    touch_catch_up(board);
    struct touch *touch = board->touch;
    struct touch_world *world = &touch->world;
    struct touch_line *line = pin == PIN_VDD       ? &world->supply
                              : pin == PIN_TP_RST  ? &world->reset
                              : pin == PIN_TP_WAKE ? &world->wake
                                                   : &world->interrupt;
    if (level == LEVEL_FLOATING && pin != PIN_TP_INT)
        level = LEVEL_HIGH;
    const struct touch_line before = *line;
    if (level == before.level)
        return;

    /* A capture's first levels are a state that began at some unknown time. */
    const bool first = world->following && world->now_ps == board->followed_from_ps &&
                       (level == LEVEL_LOW || before.level == LEVEL_FLOATING);
    *line = (struct touch_line){level, first ? LONG_AGO : world->now_ps};
    if (level == LEVEL_LOW && (pin == PIN_VDD || pin == PIN_TP_RST))
        i2c_end_message(board);
    if (touch->ops)
        touch->ops->pin_changed(touch->chip, pin, before);
}

/* The host's drive wins over the chip's, and a line that nobody drives is pulled up. */
bool touch_pin(struct board *board, enum pin pin) {
    if (board->driven[pin] != LEVEL_FLOATING)
        return board->driven[pin] == LEVEL_HIGH;
    const struct touch *touch = board->touch;
    if (pin != PIN_TP_INT || !touch->ops)
        return true;
    touch_catch_up(board);
    return touch->ops->interrupt(touch->chip);
}

picos touch_next_change(struct board *board) {
    const struct touch *touch = board->touch;
    if (board->driven[PIN_TP_INT] != LEVEL_FLOATING || !touch->ops)
        return NEVER;
    touch_catch_up(board);
    return touch->ops->next_change(touch->chip);
}

void touch_finish(struct board *board) {
    const struct touch *touch = board->touch;
    touch_catch_up(board);
    i2c_end_message(board);
    refusals_finish(board);
    if (touch->ops)
        touch->ops->finish(touch->chip);
}

bool board_describe_touch(struct board *board, const struct register_sink *sink) {
    const struct touch *touch = board->touch;
    if (!touch->ops)
        return false;
    touch_catch_up(board);
    touch->ops->describe(touch->chip, sink);
    return true;
}
