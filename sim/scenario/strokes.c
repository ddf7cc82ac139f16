/* Moves fingers as a hand would. */
#include "sim/scenario/player.h"

#include <stdlib.h>

/* Finer than any touch chip scans. */
#define MOVE_INTERVAL MILLISECONDS(1)

/* One finger or two, each along a straight line. */
struct motion {
    size_t count;
    struct track {
        int32_t id;
        struct point from, to;
    } tracks[2];
    enum gesture gesture;
};

static const struct contact *finger(const struct scenario *scenario, int32_t id) {
    return &board_contacts(scenario->rig->board)->finger[id];
}

static bool check_finger(const struct scenario *scenario, int32_t id, bool down,
                         struct error *error) {
    return finger(scenario, id)->down == down ||
           fail(error, down ? "finger %d is not down" : "finger %d is down already", id);
}

/* The finger that the step names, or else the first free one from `lowest`. */
static bool choose_finger(const struct scenario *scenario, int32_t stated, int32_t lowest,
                          int32_t *id, struct error *error) {
    *id = stated;
    if (stated != NOT_STATED)
        return check_finger(scenario, stated, false, error);
    for (*id = lowest; *id < FINGER_LIMIT; ++*id) {
        if (!finger(scenario, *id)->down)
            return true;
    }
    return fail(error, "too few of the %d fingers are free", FINGER_LIMIT);
}

static int32_t between(int32_t from, int32_t to, int64_t part, int64_t whole) {
    return from + (int32_t)lround((double)((to - from) * part) / (double)whole);
}

static void place(struct board *board, const struct motion *motion, int64_t part, int64_t whole) {
    for (size_t i = 0; i < motion->count; i++) {
        const struct track *track = &motion->tracks[i];
        const struct contact *now = &board_contacts(board)->finger[track->id];
        const int32_t x = between(track->from.x, track->to.x, part, whole);
        const int32_t y = between(track->from.y, track->to.y, part, whole);
        if (!now->down || now->x != x || now->y != y)
            board_touch(board, track->id, x, y);
    }
}

static int32_t longest_travel(const struct motion *motion) {
    int32_t pixels = 0;
    for (size_t i = 0; i < motion->count; i++) {
        pixels = MAX(pixels, abs(motion->tracks[i].to.x - motion->tracks[i].from.x));
        pixels = MAX(pixels, abs(motion->tracks[i].to.y - motion->tracks[i].from.y));
    }
    return pixels;
}

/* A slow finger moves a pixel at a time, so the work is bounded however long it takes. */
static bool glide(struct scenario *scenario, const struct motion *motion, picos over_ps,
                  struct error *error) {
    struct board *board = scenario->rig->board;
    const picos start_ps = board_now(board);
    const int64_t travel = longest_travel(motion);
    const int64_t moves = MAX(MIN(over_ps / MOVE_INTERVAL, travel), 1);
    for (int64_t move = 1; move <= moves; move++) {
        const picos offset_ps = over_ps / moves * move + over_ps % moves * move / moves;
        if (!scenario_wait_until(scenario, start_ps + offset_ps, error))
            return false;
        if (scenario_stopped(scenario))
            break;
        place(board, motion, move, moves);
        if (move == 1 && motion->gesture != GESTURE_NONE)
            board_gesture(board, motion->gesture);
    }
    return true;
}

static void lift(struct scenario *scenario, int32_t id) {
    board_release(scenario->rig->board, id);
    scenario->hand_ready_ps = board_now(scenario->rig->board) + HAND_LIFT;
}

/* Down, along, at rest, and up again. */
static bool perform(struct scenario *scenario, const struct motion *motion,
                    const struct stroke *stroke, struct error *error) {
    struct board *board = scenario->rig->board;
    for (size_t i = 0; i < motion->count; i++) {
        if (!check_on_screen(scenario, motion->tracks[i].from, error) ||
            !check_on_screen(scenario, motion->tracks[i].to, error))
            return false;
    }
    if (!scenario_wait_until(scenario, scenario->hand_ready_ps, error))
        return false;
    if (scenario_stopped(scenario))
        return true;
    place(board, motion, 0, 1);
    if (!glide(scenario, motion, stroke->over_ps, error) ||
        !scenario_wait_until(scenario, board_now(board) + stroke->hold_ps, error))
        return false;
    for (size_t i = 0; i < motion->count; i++)
        lift(scenario, motion->tracks[i].id);
    return true;
}

static bool press(struct scenario *scenario, const struct stroke *stroke, struct error *error) {
    if (!check_finger(scenario, stroke->id, false, error) ||
        !check_on_screen(scenario, stroke->to, error))
        return false;
    board_touch(scenario->rig->board, stroke->id, stroke->to.x, stroke->to.y);
    return true;
}

static bool move(struct scenario *scenario, const struct stroke *stroke, struct error *error) {
    const struct contact *now = finger(scenario, stroke->id);
    const struct point to = {stroke->to.x == NOT_STATED ? now->x : stroke->to.x,
                             stroke->to.y == NOT_STATED ? now->y : stroke->to.y};
    const struct motion motion = {1, {{stroke->id, {now->x, now->y}, to}}};
    return check_finger(scenario, stroke->id, true, error) &&
           check_on_screen(scenario, to, error) && glide(scenario, &motion, stroke->over_ps, error);
}

static bool release(struct scenario *scenario, const struct stroke *stroke, struct error *error) {
    if (!check_finger(scenario, stroke->id, true, error))
        return false;
    lift(scenario, stroke->id);
    return true;
}

static bool tap(struct scenario *scenario, const struct stroke *stroke, struct error *error) {
    struct motion motion = {1, {{.from = stroke->to, .to = stroke->to}}};
    return choose_finger(scenario, stroke->id, 0, &motion.tracks[0].id, error) &&
           perform(scenario, &motion, stroke, error);
}

static bool swipe(struct scenario *scenario, const struct stroke *stroke, struct error *error) {
    struct motion motion = {
        1,
        {{.from = stroke->from, .to = stroke->to}},
        gesture_of_swipe(stroke->to.x - stroke->from.x, stroke->to.y - stroke->from.y)};
    return choose_finger(scenario, stroke->id, 0, &motion.tracks[0].id, error) &&
           perform(scenario, &motion, stroke, error);
}

static bool pinch(struct scenario *scenario, const struct stroke *stroke, struct error *error) {
    const struct panel_spec *panel = &board_module(scenario->rig->board)->panel;
    const struct point at = stroke->to.x == NOT_STATED
                                ? (struct point){panel->width / 2, panel->height / 2}
                                : stroke->to;
    const int32_t from_x = at.x - stroke->from_gap / 2, to_x = at.x - stroke->to_gap / 2;
    struct motion motion = {
        2,
        {{.from = {from_x, at.y}, .to = {to_x, at.y}},
         {.from = {from_x + stroke->from_gap, at.y}, .to = {to_x + stroke->to_gap, at.y}}}};
    if (stroke->to_gap != stroke->from_gap)
        motion.gesture = stroke->to_gap > stroke->from_gap ? GESTURE_ZOOM_IN : GESTURE_ZOOM_OUT;
    struct track *tracks = motion.tracks;
    return choose_finger(scenario, NOT_STATED, 0, &tracks[0].id, error) &&
           choose_finger(scenario, NOT_STATED, tracks[0].id + 1, &tracks[1].id, error) &&
           perform(scenario, &motion, stroke, error);
}

bool stroke_play(struct scenario *scenario, const struct step *step, struct error *error) {
    static bool (*const players[STEP_KIND_COUNT])(struct scenario *, const struct stroke *,
                                                  struct error *) = {
        [STEP_PRESS] = press, [STEP_MOVE] = move,   [STEP_RELEASE] = release,
        [STEP_TAP] = tap,     [STEP_SWIPE] = swipe, [STEP_PINCH] = pinch,
    };
    return players[step->kind](scenario, &step->stroke, error);
}
