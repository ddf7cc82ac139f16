#include "sim/input/firmware/operations.h"

#include "models/base/strings.h"
#include "sim/board/settings.h"
#include "sim/report/text.h"

#include <string.h>

static uint64_t wide_argument(const struct call *call, size_t index) {
    return (uint64_t)call->arguments[index + 1] << 32 | call->arguments[index];
}

static enum execution give(struct call *call, int64_t result) {
    call->channel->answer.result = result;
    return EXECUTION_GOES_ON;
}

/* ---- Opening and answering ---- */

static void note_level(struct executor *executor, enum pin pin, bool high) {
    const uint32_t bit = (uint32_t)PIN_BIT(pin);
    if (high == ((executor->levels & bit) != 0))
        return;
    executor->levels ^= bit;
    *(high ? &executor->rose : &executor->fell) |= bit;
}

/* The library cannot stop a transfer to look at a pin, and a whole pulse may fit within one. */
static void hear(void *context, const struct board_event *event) {
    if (event->kind == EVENT_OUTPUT)
        note_level(context, event->pin.pin, event->pin.level == LEVEL_HIGH);
}

static bool apply_settings(struct rig *rig, char *list, struct error *error) {
    for (char *key = next_setting(&list); key; key = next_setting(&list)) {
        char *equals = strchr(key, '=');
        if (!equals)
            return fail(error, "the setting \"%s\" is not of the form KEY=VALUE", key);
        *equals = '\0';
        if (!rig_set(rig, key, equals + 1, error))
            return false;
    }
    return true;
}

static enum execution play_open(struct call *call) {
    struct executor *executor = call->executor;
    const char *module = call->bytes;
    char *settings = call->bytes + MIN(strlen(module) + 1, call->size);
    if ((*module && !rig_choose_module(executor->rig, module, executor->beside, call->error)) ||
        !apply_settings(executor->rig, settings, call->error) ||
        !rig_start(executor->rig, call->error))
        return EXECUTION_FAILED;
    executor->observer = (struct board_observer){.hear = hear, .context = executor};
    board_attach(call->board, &executor->observer);
    executor->opened = true;
    return EXECUTION_GOES_ON;
}

static enum execution play_ask(struct call *call) {
    struct executor *executor = call->executor;
    const uint32_t foretold = call->arguments[0], watched = call->arguments[1];
    if ((foretold | watched) >> PLAIN_PINS)
        return EXECUTION_GARBLED;

    struct answer *answer = &call->channel->answer;
    for (enum pin pin = 0; pin < (enum pin)PLAIN_PINS; pin++) {
        answer->steady_ps[pin] = 0;
        if (foretold & PIN_BIT(pin)) {
            note_level(executor, pin, board_pin(call->board, pin));
            answer->steady_ps[pin] = board_next_change(call->board, pin);
        }
    }
    answer->levels = executor->levels;
    answer->rose = executor->rose & (uint32_t)executor->observer.watched_pins;
    answer->fell = executor->fell & (uint32_t)executor->observer.watched_pins;
    executor->rose = executor->fell = 0;
    executor->observer.watched_pins = watched;

    const struct module *module = board_module(call->board);
    answer->now_ps = board_now(call->board);
    answer->turn_end_ps = MIN(call->until_ps, board_next_tick(call->board));
    answer->write_cycle_ps = board_write_cycle(call->board);
    answer->width = module->panel.width;
    answer->height = module->panel.height;
    answer->bus_width = module->bus_width;
    return EXECUTION_ANSWERED;
}

static enum execution play_finish(struct call *call) {
    executor_finish(call->executor);
    return EXECUTION_GOES_ON;
}

static enum execution play_misuse(struct call *call) {
    /* One finding a function, whose name starts the cause. */
    const uint64_t variant = string_hash(call->bytes, strcspn(call->bytes, ":"));
    finding_say(finding_raise(board_findings(call->board), RULE_FIRMWARE_MISUSE, SEVERITY_WARNING,
                              board_now(call->board), variant),
                "%s", call->bytes);
    return EXECUTION_GOES_ON;
}

/* ---- Whole cycles and transfers ---- */

static enum execution play_command(struct call *call) {
    board_command(call->board, call->arguments[0]);
    return EXECUTION_GOES_ON;
}

enum execution play_writes(struct call *call, const uint32_t *words, uint32_t total, bool fill) {
    uint32_t *done = &call->executor->words_done;
    if (*done >= total)
        return EXECUTION_GOES_ON;
    const picos start_ps = board_now(call->board), cycle_ps = board_write_cycle(call->board);
    const picos due = (call->until_ps - start_ps - 1) / cycle_ps + 1;
    const uint32_t count = (uint32_t)MIN(due, (picos)(total - *done));
    if (fill)
        board_fill(call->board, words, 1, count);
    else
        board_write(call->board, words + *done, count);
    /* A halt stops a write short; the clock tells where. */
    *done += (uint32_t)((board_now(call->board) - start_ps) / cycle_ps);
    return *done >= total ? EXECUTION_GOES_ON : EXECUTION_PAUSED;
}

static enum execution play_fill(struct call *call) {
    return play_writes(call, &call->arguments[0], call->arguments[1], true);
}

static enum execution play_read(struct call *call) {
    return give(call, board_read(call->board, true));
}

static enum execution play_cycle(struct call *call) {
    board_set_cycle(call->board, NANOSECONDS(call->arguments[0]));
    return EXECUTION_GOES_ON;
}

static enum execution play_i2c(struct call *call) {
    const uint32_t address = call->arguments[0], read_size = call->arguments[1];
    if (address > I2C_ADDRESS_MAX || read_size > PAYLOAD_LIMIT)
        return EXECUTION_GARBLED;
    struct i2c_message messages[2];
    size_t count = 0;
    if (call->size > 0 || read_size == 0)
        messages[count++] = (struct i2c_message){false, (uint8_t *)call->bytes, call->size};
    if (read_size > 0)
        messages[count++] = (struct i2c_message){true, call->channel->reply.bytes, read_size};
    return give(call, board_i2c_transfer(call->board, (uint8_t)address, messages, count,
                                         call->arguments[2] != 0));
}

static enum execution play_spi(struct call *call) {
    board_spi_transfer(call->board, (uint8_t *)call->bytes, call->channel->reply.bytes, call->size);
    return EXECUTION_GOES_ON;
}

/* ---- Pins, time and fingers ---- */

static enum execution play_pin(struct call *call) {
    const uint32_t pin = call->arguments[0], level = call->arguments[1];
    if (pin >= PLAIN_PINS || !pin_is_host_driven(pin) || level > LEVEL_FLOATING)
        return EXECUTION_GARBLED;
    board_set_pin(call->board, pin, level);
    return EXECUTION_GOES_ON;
}

static struct bus *lines_of(struct call *call) {
    struct executor *executor = call->executor;
    if (!executor->lines)
        executor->lines = bus_open_live(executor->rig, call->error);
    return executor->lines;
}

static uint64_t named_lines(const struct call *call) {
    return wide_argument(call, 0) & (PIN_BIT(PIN_COUNT) - PIN_BIT(PLAIN_PINS));
}

static enum execution play_drive(struct call *call) {
    if (!lines_of(call))
        return EXECUTION_FAILED;
    bus_drive(call->executor->lines, named_lines(call), wide_argument(call, 2));
    return EXECUTION_GOES_ON;
}

static enum execution play_float(struct call *call) {
    if (!lines_of(call))
        return EXECUTION_FAILED;
    bus_release(call->executor->lines, named_lines(call));
    return EXECUTION_GOES_ON;
}

static enum execution play_sense(struct call *call) {
    if (!lines_of(call))
        return EXECUTION_FAILED;
    return give(call, (int64_t)bus_sense(call->executor->lines));
}

static enum execution play_wait(struct call *call) {
    /* Just past the limit is far enough for the board to say so. */
    const picos end_ps = (picos)MIN(wide_argument(call, 0), (uint64_t)TIME_LIMIT + 1);
    board_wait_until(call->board, MIN(end_ps, call->until_ps));
    return board_now(call->board) >= end_ps ? EXECUTION_GOES_ON : EXECUTION_PAUSED;
}

static enum execution play_touch(struct call *call) {
    const struct panel_spec *panel = &board_module(call->board)->panel;
    const uint32_t finger = call->arguments[0], x = call->arguments[1], y = call->arguments[2];
    if (finger >= FINGER_LIMIT || x >= (uint32_t)panel->width || y >= (uint32_t)panel->height)
        return EXECUTION_GARBLED;
    board_touch(call->board, (int32_t)finger, (int32_t)x, (int32_t)y);
    return EXECUTION_GOES_ON;
}

static enum execution play_release(struct call *call) {
    if (call->arguments[0] >= FINGER_LIMIT)
        return EXECUTION_GARBLED;
    board_release(call->board, (int32_t)call->arguments[0]);
    return EXECUTION_GOES_ON;
}

/* ---- Looking ---- */

static enum execution play_frame(struct call *call) {
    return give(call, board_next_frame(call->board));
}

static enum execution play_screen(struct call *call) {
    const struct image *screen = board_screen(call->board);
    const size_t first = call->arguments[0], count = call->arguments[1];
    if (count > REPLY_BYTES / sizeof *screen->pixels || first > image_area(screen) ||
        count > image_area(screen) - first)
        return EXECUTION_GARBLED;
    memcpy(call->channel->reply.bytes, screen->pixels + first, count * sizeof *screen->pixels);
    return EXECUTION_GOES_ON;
}

static const struct findings *current_findings(struct call *call) {
    board_catch_up(call->board);
    return board_findings(call->board);
}

static enum execution play_count(struct call *call) {
    const struct findings *log = current_findings(call);
    size_t count = 0;
    for (uint32_t severity = call->arguments[0]; severity <= SEVERITY_ERROR; severity++)
        count += findings_count(log, severity);
    return give(call, (int64_t)count);
}

static enum execution play_finding(struct call *call) {
    const struct findings *log = current_findings(call);
    if (call->arguments[0] >= log->count)
        return give(call, false);
    const struct finding *finding = &log->items[call->arguments[0]];
    struct reply_finding *reply = &call->channel->reply.finding;
    reply->time_ps = finding->time_ps;
    reply->count = finding->count;
    reply->severity = finding->severity;
    snprintf(reply->rule, sizeof reply->rule, "%s", rules[finding->rule].name);
    snprintf(reply->message, sizeof reply->message, "%s", finding->message);
    snprintf(reply->source, sizeof reply->source, "%s", finding->source);
    snprintf(reply->fix, sizeof reply->fix, "%s", finding->fix);
    return give(call, true);
}

static enum execution play_report(struct call *call) {
    FILE *out = fmemopen(call->channel->reply.text, REPLY_BYTES, "w");
    if (!out) {
        fail_memory(call->error);
        return EXECUTION_FAILED;
    }
    board_catch_up(call->board);
    text_report(out, call->executor->rig);
    fclose(out);
    return EXECUTION_GOES_ON;
}

static enum execution play_setting(struct call *call) {
    struct error unknown;
    const struct setting *setting = setting_find(call->bytes, &unknown);
    snprintf(call->channel->reply.text, REPLY_BYTES, "%s",
             setting ? setting_show(board_module(call->board), setting).text : unknown.cause);
    return give(call, setting != NULL);
}

const struct operation_info operations[OPERATION_COUNT] = {
    [CALL_OPEN] = {play_open, .has_bytes = true},
    [CALL_ASK] = {play_ask, 2},
    [CALL_COMMAND] = {play_command, 1},
    [CALL_FILL] = {play_fill, 2},
    [CALL_READ] = {play_read},
    [CALL_CYCLE] = {play_cycle, 1},
    [CALL_I2C] = {play_i2c, 3, .has_bytes = true},
    [CALL_SPI] = {play_spi, .has_bytes = true},
    [CALL_PIN] = {play_pin, 2},
    [CALL_DRIVE] = {play_drive, 4},
    [CALL_FLOAT] = {play_float, 2},
    [CALL_SENSE] = {play_sense},
    [CALL_WAIT] = {play_wait, 2},
    [CALL_TOUCH] = {play_touch, 3},
    [CALL_RELEASE] = {play_release, 1},
    [CALL_FINISH] = {play_finish},
    [CALL_FRAME] = {play_frame},
    [CALL_SCREEN] = {play_screen, 2},
    [CALL_COUNT] = {play_count, 1},
    [CALL_FINDING] = {play_finding, 1},
    [CALL_REPORT] = {play_report},
    [CALL_SETTING] = {play_setting, .has_bytes = true},
    [CALL_MISUSE] = {play_misuse, .has_bytes = true},
};
