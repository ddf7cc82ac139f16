/* The table of statements, and those for set-up, time, pins and fingers. */
#include "sim/board/settings.h"
#include "sim/input/trace/player.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { KEY_SIZE = 64 };

static bool play_module(struct player *player, struct error *error) {
    const char *name = words_name(&player->words, "the module's name", error);
    return name && words_end(&player->words, error) &&
           rig_choose_module(player->rig, name, player->origin.file, error);
}

/* Reads one KEY=VALUE, and returns the value. */
static const char *read_pair(struct words *words, char key[KEY_SIZE], struct error *error) {
    if (!words_require(words, "KEY=VALUE", error))
        return NULL;
    snprintf(key, KEY_SIZE, "%.*s", KEY_SIZE - 1, words->text);
    if (words_take(words, "="))
        return words_quantity(words, "the value", error);
    fail(error, "\"=\" and a value are missing after \"%s\"", key);
    return NULL;
}

/* The line is tried on a copy first, so that one with an error sets nothing. */
static bool play_set(struct player *player, struct error *error) {
    struct words *words = &player->words;
    const char *const start = words->at;
    struct module trial = player->rig->module;
    char key[KEY_SIZE];
    do {
        const char *value = read_pair(words, key, error);
        if (!value || !setting_apply(&trial, key, value, error))
            return false;
    } while (words_left(words));
    for (words->at = start; words_left(words);) {
        const char *value = read_pair(words, key, error);
        if (!rig_set(player->rig, key, value, error))
            return false;
    }
    return true;
}

static void resume_wait(struct player *player, picos until_ps) {
    board_wait_until(player->rig->board, MIN(player->wait.end_ps, until_ps));
    if (player->wait.end_ps <= until_ps)
        player->resume = NULL;
}

static bool play_at(struct player *player, struct error *error) {
    if (!words_time(&player->words, "the time", &player->wait.end_ps, error) ||
        !player_begin(player, error))
        return false;
    player->resume = resume_wait;
    return true;
}

static bool play_wait(struct player *player, struct error *error) {
    if (!play_at(player, error))
        return false;
    player->wait.end_ps += board_now(player->rig->board);
    return true;
}

static bool play_cycle(struct player *player, struct error *error) {
    picos cycle_ps = 0;
    if (!words_take(&player->words, "default")) {
        if (!words_time(&player->words, "the time", &cycle_ps, error))
            return false;
        if (cycle_ps == 0)
            return fail(error, "a cycle must be longer than 0");
    }
    if (!words_end(&player->words, error))
        return false;
    board_set_cycle(player->rig->board, cycle_ps);
    return true;
}

/* A pin, and one of the first `level_count` levels. */
static bool read_pin_level(struct words *words, enum pin *pin, enum level *level,
                           size_t level_count, struct error *error) {
    static const char *const levels[] = {"0", "1", "z"};
    size_t index = 0;
    if (!words_require(words, "the pin", error) || !parse_pin(words->text, pin, error))
        return false;
    if (pin_is_bus_line(*pin))
        return fail(error,
                    "%s is a bus line: a trace gives whole cycles, with cmd, data, i2c or spi",
                    pin_names[*pin]);
    if (!words_require(words, "the level", error) ||
        !parse_choice(words->text, "level", levels, level_count, &index, error))
        return false;
    *level = (enum level)index;
    return true;
}

static bool play_pin(struct player *player, struct error *error) {
    enum pin pin = PIN_RESET;
    enum level level = LEVEL_LOW;
    if (!read_pin_level(&player->words, &pin, &level, LEVEL_FLOATING + 1, error))
        return false;
    if (!pin_is_host_driven(pin))
        return fail(error, "%s is the module's output; wait for it with \"until\"", pin_names[pin]);
    if (!player_begin(player, error))
        return false;
    board_set_pin(player->rig->board, pin, level);
    return true;
}

static void resume_until(struct player *player, picos until_ps) {
    struct board *board = player->rig->board;
    const enum pin pin = player->wait.pin;
    const bool high = player->wait.high;
    const bool reached = board_wait_for_pin(board, pin, high, MIN(player->wait.end_ps, until_ps));
    if (!reached && board_now(board) < player->wait.end_ps)
        return;
    player->resume = NULL;
    if (reached)
        return;
    struct finding *finding = finding_unmet(
        board_findings(board), board_now(board), "%s did not go %s within %s", pin_names[pin],
        high ? "high" : "low", show_time(player->wait.end_ps - player->wait.start_ps).text);
    if (pin == PIN_TE && high)
        finding_fix(finding, "TE needs set_tear_on (\"cmd 35 00\"), the display on, and a time-out "
                             "of a frame or more");
}

static bool play_until(struct player *player, struct error *error) {
    enum pin pin = PIN_TE;
    enum level level = LEVEL_LOW;
    picos timeout_ps = 0;
    if (!read_pin_level(&player->words, &pin, &level, LEVEL_HIGH + 1, error) ||
        !words_time(&player->words, "the time-out", &timeout_ps, error))
        return false;
    if (!pin_is_module_driven(pin))
        return fail(error, "%s is the host's output, so waiting cannot change it", pin_names[pin]);
    if (!player_begin(player, error))
        return false;

    player->wait.start_ps = board_now(player->rig->board);
    player->wait.end_ps = player->wait.start_ps + timeout_ps;
    player->wait.pin = pin;
    player->wait.high = level == LEVEL_HIGH;
    player->resume = resume_until;
    return true;
}

static bool read_finger(struct player *player, bool down, int32_t *id, struct error *error) {
    int64_t value = 0;
    if (!words_integer(&player->words, "the finger", 0, FINGER_LIMIT - 1, &value, error))
        return false;
    *id = (int32_t)value;
    struct board *board = player->rig->board;
    const bool is_down = board_module(board) && board_contacts(board)->finger[*id].down;
    return is_down == down ||
           fail(error, "finger %" PRId32 " is %s", *id,
                is_down ? "down already; move or release it" : "not down; press it first");
}

static bool place_finger(struct player *player, bool down, struct error *error) {
    const struct panel_spec *panel = &player->rig->module.panel;
    int32_t id = 0;
    int64_t x = 0, y = 0;
    if (!read_finger(player, down, &id, error) ||
        !words_integer(&player->words, "x", 0, panel->width - 1, &x, error) ||
        !words_integer(&player->words, "y", 0, panel->height - 1, &y, error) ||
        !player_begin(player, error))
        return false;
    board_touch(player->rig->board, id, (int32_t)x, (int32_t)y);
    return true;
}

static bool play_press(struct player *player, struct error *error) {
    return place_finger(player, false, error);
}

static bool play_move(struct player *player, struct error *error) {
    return place_finger(player, true, error);
}

static bool play_release(struct player *player, struct error *error) {
    int32_t id = 0;
    if (!read_finger(player, true, &id, error) || !player_begin(player, error))
        return false;
    board_release(player->rig->board, id);
    return true;
}

static bool play_gesture(struct player *player, struct error *error) {
    const char *word = words_require(&player->words, "the gesture", error);
    size_t gesture = 0;
    if (!word || !parse_choice(word, "gesture", gesture_names, GESTURE_COUNT, &gesture, error) ||
        !player_begin(player, error))
        return false;
    board_gesture(player->rig->board, (enum gesture)gesture);
    return true;
}

/* The commonest first, as the search is linear. */
static const struct {
    struct statement_help help;
    statement *play;
} statements[] = {
    {{"data", "data VALUE...", "data cycles"}, play_data},
    {{"cmd", "cmd OPCODE [VALUE]...", "a command cycle, then data cycles"}, play_cmd},
    {{"fill", "fill COUNT VALUE...", "these data cycles, COUNT times"}, play_fill},
    {{"read", "read COUNT [cmd] [= VALUE...]", "read cycles; xx matches anything"}, play_read},
    {{"wait", "wait TIME", "let time pass"}, play_wait},
    {{"at", "at TIME", "wait until this time after power-on"}, play_at},
    {{"until", "until PIN 0|1 TIME", "wait for a level, and fail after the time-out"}, play_until},
    {{"cycle", "cycle TIME|default", "the length of each parallel bus cycle from here on"},
     play_cycle},
    {{"pin", "pin PIN 0|1|z", "drive a pin, or let it go"}, play_pin},
    {{"i2c", "i2c ADDRESS [w BYTE...|r COUNT]... [= BYTE...|nack]", "one transfer, START to STOP"},
     play_i2c},
    {{"spi", "spi BYTE... [= BYTE...]", "one chip-select period"}, play_spi},
    {{"rgb", "rgb pclk=RATE h=SYNC,BACK,FRONT v=SYNC,BACK,FRONT",
      "drive a bare panel; \"rgb off\" stops"},
     play_rgb},
    {{"image", "image FILE", "the pixels that a bare panel is sent"}, play_image},
    {{"press", "press FINGER X Y", "put a finger on a screen pixel"}, play_press},
    {{"move", "move FINGER X Y", "move a finger that is down"}, play_move},
    {{"release", "release FINGER", "lift a finger"}, play_release},
    {{"gesture", "gesture NAME", "name the movement under way, for the touch chip to report"},
     play_gesture},
    {{"screenshot", "screenshot FILE", "save the last whole frame under --out"}, play_screenshot},
    {{"answers", "answers checked|recorded", "whether this file's \"= ...\" are compared"},
     play_answers},
    {{"include", "include FILE", "play another trace"}, play_include},
    {{"module", "module NAME|FILE", "choose the module, before all traffic"}, play_module},
    {{"set", "set KEY=VALUE", "change a setting, before all traffic"}, play_set},
};

const struct statement_help *trace_statement_at(size_t index) {
    return index < COUNT_OF(statements) ? &statements[index].help : NULL;
}

bool play_statement(struct player *player, struct error *error) {
    const char *keyword = words_next(&player->words);
    const char *keywords[COUNT_OF(statements)];
    player->sent.count = player->expected.count = 0;
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        keywords[i] = statements[i].help.keyword;
        if (strcasecmp(keyword, keywords[i]) != 0)
            continue;
        if (statements[i].play(player, error))
            return true;
        if (!error->file[0] &&
            (strstr(error->cause, " missing") || strstr(error->cause, "unexpected \"")))
            fail(error, "%s; the form is: %s", error->cause, statements[i].help.form);
        return false;
    }
    if (keyword[0] == ';' || strncmp(keyword, "//", 2) == 0)
        return fail(error, "a comment in a trace begins with #");
    return fail_unknown(error, "statement", keyword, keywords, COUNT_OF(keywords));
}
