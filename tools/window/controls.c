/* What the keys, the mouse and a touch screen do. */
#include "sim/report/png.h"
#include "sim/support/path.h"
#include "tools/window/state.h"

#include <unistd.h>

/* Apart from any number that SDL gives a real finger. */
#define POINTER_MOUSE INT64_MIN
#define POINTER_MIRRORED (INT64_MIN + 1)

/* What one frame is taken to last while nothing is scanned. */
#define NOMINAL_FRAME (SECONDS(1) / 60)

/* ---- Keys ---- */

static bool find_unused_name(struct path *path, const char *folder, struct error *error) {
    for (uint32_t number = 1;; number++) {
        char name[32];
        snprintf(name, sizeof name, "screenshot-%u.png", number);
        if (!path_under(path, folder, name, error))
            return false;
        if (access(path->text, F_OK) != 0)
            return true;
    }
}

static void save_screenshot(struct window *window) {
    const struct image *picture = scene_picture(window);
    struct path path;
    struct error error;
    if (!picture)
        scene_notice(window, "there is no picture yet");
    else if (find_unused_name(&path, rig_out_folder(window->rig), &error) &&
             image_save(picture, path.text, &error))
        scene_notice(window, "saved %s", path.text);
    else
        scene_notice(window, "%s: %s", error.file, error.cause);
}

static bool may_move_clock(struct window *window) {
    if (window->clock_held)
        scene_notice(window, "the shell holds the clock: type step, frame or continue");
    return !window->clock_held;
}

static void toggle_pause(struct window *window) {
    if (!may_move_clock(window))
        return;
    window->pace.paused = !window->pace.paused;
    window->rush_ps = 0;
}

static void step_frame(struct window *window) {
    struct board *board = window->rig->board;
    if (!board_module(board) || !may_move_clock(window))
        return;
    const picos whole_ps = board_next_frame(board);
    window->pace.paused = true;
    window->rush_ps = whole_ps == NEVER ? board_now(board) + NOMINAL_FRAME : whole_ps;
}

static void slow_down(struct window *window) { pace_slower(&window->pace); }
static void speed_up(struct window *window) { pace_faster(&window->pace); }
static void keep_real_time(struct window *window) { window->pace.speed = 1; }
static void toggle_picture(struct window *window) { window->view.frame_buffer ^= true; }
static void toggle_help(struct window *window) { window->view.help ^= true; }
static void quit(struct window *window) { window->closed = true; }
static void escape(struct window *window) { (window->view.help ? toggle_help : quit)(window); }

static const struct binding {
    SDL_Keycode keys[4];
    void (*act)(struct window *window);
    bool repeats;
} bindings[] = {
    {{SDLK_SPACE}, toggle_pause},
    {{SDLK_PERIOD, SDLK_RIGHT}, step_frame, true},
    {{SDLK_MINUS, SDLK_KP_MINUS, SDLK_DOWN}, slow_down},
    {{SDLK_PLUS, SDLK_EQUALS, SDLK_KP_PLUS, SDLK_UP}, speed_up},
    {{SDLK_0}, keep_real_time},
    {{SDLK_f}, toggle_picture},
    {{SDLK_s}, save_screenshot},
    {{SDLK_h, SDLK_QUESTION, SDLK_SLASH, SDLK_F1}, toggle_help},
    {{SDLK_q}, quit},
    {{SDLK_ESCAPE}, escape},
};

static void press_key(struct window *window, SDL_Keycode key, bool repeat) {
    if (key >= SDLK_1 && key <= SDLK_9)
        scene_fit(window, key - SDLK_0);
    for (const struct binding *each = bindings; each < bindings + COUNT_OF(bindings); each++)
        for (size_t i = 0; i < COUNT_OF(each->keys) && each->keys[i]; i++)
            if (each->keys[i] == key && (each->repeats || !repeat))
                each->act(window);
}

/* ---- Fingers ---- */

static bool locate(const struct window *window, struct point point, struct point *pixel) {
    const struct image *canvas = &window->desktop.canvas;
    const struct layout layout =
        layout_of((struct size){canvas->width, canvas->height}, window->view.screen);
    return layout_locate(&layout, point, pixel) && board_module(window->rig->board);
}

/* The hand ignores a change that makes no sense, such as the move of a finger that is up. */
static void change_first(struct window *window, enum touch_phase phase) {
    hand_add(&window->hand, (struct hand_change){POINTER_MOUSE, phase, window->view.pointer});
}

static void change_second(struct window *window, enum touch_phase phase) {
    const struct point at = mirrored(window->view.screen, window->view.pointer);
    hand_add(&window->hand, (struct hand_change){POINTER_MIRRORED, phase, at});
}

static void follow_modifier(struct window *window) {
    change_second(window, window->mouse_down && window->view.pinching ? TOUCH_DOWN : TOUCH_UP);
}

static void move_mouse(struct window *window, int32_t x, int32_t y) {
    window->view.pointing = locate(window, (struct point){x, y}, &window->view.pointer);
    change_first(window, TOUCH_MOVE);
    change_second(window, TOUCH_MOVE);
}

static void click(struct window *window, const SDL_MouseButtonEvent *button) {
    if (button->button != SDL_BUTTON_LEFT)
        return;
    move_mouse(window, button->x, button->y);
    window->mouse_down = button->state == SDL_PRESSED && window->view.pointing;
    change_first(window, window->mouse_down ? TOUCH_DOWN : TOUCH_UP);
    follow_modifier(window);
    if (window->mouse_down && window->rig->module.touch_kind == TOUCH_NONE)
        scene_notice(window, "%s has no touch panel", window->rig->module.name);
}

static void touch(struct window *window, const SDL_TouchFingerEvent *finger,
                  enum touch_phase phase) {
    /* A touch pad reports its fingers too, but they are not on the picture. */
    if (window->desktop.sdl.GetTouchDeviceType(finger->touchId) > SDL_TOUCH_DEVICE_DIRECT)
        return;
    const struct image *canvas = &window->desktop.canvas;
    const struct point point = {(int32_t)(finger->x * (float)canvas->width),
                                (int32_t)(finger->y * (float)canvas->height)};
    struct hand_change change = {finger->fingerId, phase};
    if (locate(window, point, &change.at) || phase != TOUCH_DOWN)
        hand_add(&window->hand, change);
}

void controls_handle(struct window *window, const SDL_Event *event) {
    window->stale = true;
    switch (event->type) {
    case SDL_QUIT:
        quit(window);
        break;
    case SDL_WINDOWEVENT:
        window->view.pointing &= event->window.event != SDL_WINDOWEVENT_LEAVE;
        break;
    case SDL_KEYDOWN:
    case SDL_KEYUP:
        window->view.pinching = (event->key.keysym.mod & (KMOD_CTRL | KMOD_SHIFT)) != 0;
        follow_modifier(window);
        if (event->type == SDL_KEYDOWN)
            press_key(window, event->key.keysym.sym, event->key.repeat);
        break;
    case SDL_MOUSEMOTION:
        move_mouse(window, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        click(window, &event->button);
        break;
    case SDL_FINGERDOWN:
        touch(window, &event->tfinger, TOUCH_DOWN);
        break;
    case SDL_FINGERMOTION:
        touch(window, &event->tfinger, TOUCH_MOVE);
        break;
    case SDL_FINGERUP:
        touch(window, &event->tfinger, TOUCH_UP);
        break;
    default:
        break;
    }
}
