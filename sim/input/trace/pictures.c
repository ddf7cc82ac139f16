/* The statements that drive a bare panel, and the one that saves the screen. */
#include "sim/input/trace/player.h"

#include "sim/report/png.h"
#include "sim/support/path.h"

#include <inttypes.h>

enum rgb_key { KEY_PCLK, KEY_H, KEY_V, KEY_SIZE, KEY_HSYNC, KEY_VSYNC, KEY_DE, KEY_SAMPLE };

static const char *const rgb_keys[] = {"pclk", "h", "v", "size", "hsync", "vsync", "de", "sample"};

static bool require_bare_panel(const struct player *player, struct error *error) {
    const struct module *module = &player->rig->module;
    return module->controller == CONTROLLER_NONE ||
           fail(error,
                "the glass of %s is driven by its controller; choose a bare panel, such as kwh43, "
                "or add --set controller=none",
                module->name);
}

static bool read_axis(struct words *words, struct video_axis *axis, struct error *error) {
    int64_t sync = 0, back_porch = 0, front_porch = 0;
    if (!words_integer(words, "the sync width", 0, VIDEO_COUNT_LIMIT, &sync, error) ||
        !words_integer(words, "the back porch", -sync, VIDEO_COUNT_LIMIT, &back_porch, error) ||
        !words_integer(words, "the front porch", 0, VIDEO_COUNT_LIMIT, &front_porch, error))
        return false;
    *axis =
        (struct video_axis){axis->active, (int32_t)sync, (int32_t)back_porch, (int32_t)front_porch};
    return true;
}

static bool read_rgb_value(struct words *words, enum rgb_key key, struct video_timing *timing,
                           struct error *error) {
    if (key == KEY_H || key == KEY_V)
        return read_axis(words, key == KEY_H ? &timing->h : &timing->v, error);
    const char *word = words_quantity(words, "the value", error);
    if (!word)
        return false;
    if (key == KEY_PCLK)
        return parse_hz(word, &timing->pclk_hz, error);
    if (key == KEY_SIZE) {
        int32_t size[2] = {0};
        const bool done = parse_size(word, "size", 1, IMAGE_SIDE_LIMIT, size, error);
        timing->h.active = size[0];
        timing->v.active = size[1];
        return done;
    }

    size_t index = 0;
    const char *const *names = key == KEY_SAMPLE ? clock_edge_names : polarity_names;
    if (!parse_choice(word, rgb_keys[key], names, COUNT_OF(polarity_names), &index, error))
        return false;
    struct video_polarity *polarity = &timing->polarity;
    if (key == KEY_HSYNC)
        polarity->hsync = (enum polarity)index;
    else if (key == KEY_VSYNC)
        polarity->vsync = (enum polarity)index;
    else if (key == KEY_DE)
        polarity->de = (enum polarity)index;
    else
        polarity->sample = (enum clock_edge)index;
    return true;
}

static bool read_rgb(struct words *words, struct video_timing *timing, struct error *error) {
    bool given[COUNT_OF(rgb_keys)] = {false};
    while (words_left(words)) {
        size_t key = 0;
        if (!parse_choice(words_next(words), "key", rgb_keys, COUNT_OF(rgb_keys), &key, error))
            return false;
        if (given[key])
            return fail(error, "%s is given twice", rgb_keys[key]);
        if (!words_take(words, "="))
            return fail(error, "\"=\" is missing after %s", rgb_keys[key]);
        if (!read_rgb_value(words, (enum rgb_key)key, timing, error))
            return false;
        given[key] = true;
    }
    for (size_t key = KEY_PCLK; key <= KEY_V; key++) {
        if (!given[key])
            return fail(error, "%s is missing", rgb_keys[key]);
    }
    return true;
}

bool play_rgb(struct player *player, struct error *error) {
    const struct panel_spec *panel = &player->rig->module.panel;
    struct video_timing timing = {.h.active = panel->width, .v.active = panel->height};
    const bool off = words_take(&player->words, "off");
    if ((!off && !read_rgb(&player->words, &timing, error)) || !require_bare_panel(player, error) ||
        !player_begin(player, error))
        return false;
    board_drive_rgb(player->rig->board, off ? NULL : &timing);
    return true;
}

static bool check_size(const struct player *player, const struct image *image, const char *name,
                       struct error *error) {
    const struct panel_spec *panel = &player->rig->module.panel;
    struct board *board = player->rig->board;
    struct video_timing timing = {0};
    if ((image->width == panel->width && image->height == panel->height) ||
        (board_module(board) && board_timing(board, &timing) && image->width == timing.h.active &&
         image->height == timing.v.active))
        return true;
    return fail(error,
                "%s is %" PRId32 " x %" PRId32 " pixels, but the panel is %" PRId32 " x %" PRId32,
                name, image->width, image->height, panel->width, panel->height);
}

bool play_image(struct player *player, struct error *error) {
    const char *name = words_name(&player->words, "the file's name", error);
    struct path path;
    struct image image = {0};
    if (!name || !path_beside(&path, player->origin.file, name, error) ||
        !require_bare_panel(player, error))
        return false;
    if (!image_load(&image, path.text, error))
        return fail_unplaced(error);
    const bool done = check_size(player, &image, path.text, error) &&
                      player_charge(player, WORK_PICTURE_PIXELS, image_area(&image), error) &&
                      player_begin(player, error);
    if (done) {
        board_keep_name(player->rig->board, path.text); /* so that no output replaces it */
        board_send_image(player->rig->board, &image);
    }
    image_free(&image);
    return done;
}

bool play_screenshot(struct player *player, struct error *error) {
    const char *name = words_name(&player->words, "the file's name", error);
    struct path path;
    if (!name || !words_end(&player->words, error) ||
        !path_under(&path, rig_out_folder(player->rig), name, error))
        return fail_unplaced(error);
    if (!image_may_replace(path.text))
        return fail(error, "%s exists and is not a PNG file, so a screenshot may not replace it",
                    path.text);
    if (!rig_start(player->rig, error))
        return false;
    const struct image *screen = board_screen(player->rig->board);
    return player_charge(player, WORK_PICTURE_PIXELS, image_area(screen), error) &&
           (image_save(screen, path.text, error) || fail_unplaced(error));
}
