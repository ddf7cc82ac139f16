/* Takes batches of edges from a reader, puts them on the board's clock and feeds the buses. */
#include "models/ssd1963/opcodes.h"
#include "sim/bus/bus.h"
#include "sim/input/capture/reader.h"

#include <stdlib.h>

/* Whether the display was set up before it was used. */
struct bring_up {
    struct board_observer observer;
    bool watching, seen, written;
    picos first_write_ps;
    struct origin first_write;
};

struct player {
    struct input input;
    struct rig *rig;
    struct source *source;
    const struct format *format;
    struct reader *reader;
    struct pinout pinout;
    struct bus *bus;
    struct bring_up bring_up;

    bool placed; /* the first edge has fixed `shift_ps` */
    picos shift_ps, resolution_ps;
    bool read_all, finished;
    size_t fed; /* of the batch */
    struct batch batch;
};

static bool starts_bring_up(uint32_t opcode) {
    return opcode == OP_SOFT_RESET || opcode == OP_SET_PLL_MN || opcode == OP_SET_PLL ||
           opcode == OP_SET_LCD_MODE;
}

static void hear(void *context, const struct board_event *event) {
    struct player *player = context;
    struct bring_up *bring_up = &player->bring_up;
    if (event->kind == EVENT_PIN && event->pin.pin == PIN_RESET && event->pin.level == LEVEL_LOW)
        bring_up->seen = true;
    if (event->kind != EVENT_WRITE)
        return;
    if (!bring_up->written) {
        bring_up->written = true;
        bring_up->first_write_ps = event->time_ps;
        bring_up->first_write = board_findings(player->rig->board)->origin;
    }
    for (size_t i = 0; !event->write.data && i < event->write.count; i++)
        bring_up->seen |= starts_bring_up(event->write.words[i] & UINT8_MAX);
}

static void watch_for_bring_up(struct player *player) {
    struct board *board = player->rig->board;
    if (player->rig->options.init || board_counts(board).writes > 0 ||
        board_module(board)->controller != CONTROLLER_SSD1963)
        return;
    player->bring_up.observer = (struct board_observer){.hear = hear, .context = player};
    player->bring_up.watching = true;
    board_attach(board, &player->bring_up.observer);
}

static void judge_bring_up(const struct player *player) {
    const struct bring_up *bring_up = &player->bring_up;
    if (!bring_up->written || bring_up->seen)
        return;
    struct finding *finding =
        finding_raise(board_findings(player->rig->board), RULE_CAPTURE_NO_INIT, SEVERITY_NOTE,
                      bring_up->first_write_ps, 0);
    finding_say(finding, "the capture starts after the display's bring-up; without --init the "
                         "SSD1963 is in its power-on state, so the picture is not the board's");
    finding_place(finding, bring_up->first_write);
}

static bool read_batch(struct player *player, struct error *error) {
    struct batch *batch = &player->batch;
    batch->count = player->fed = 0;
    enum read_result result = player->format->read(player->reader, batch, error);
    if (result == READ_ERROR)
        return fail_within(error, player->source->name, 0);
    player->read_all = result == READ_END;
    player->input.progress = player->reader->progress;
    if (batch->count == 0)
        return true;

    if (!player->placed)
        player->shift_ps = capture_shift(player->rig->board, batch->edges[0].time_ps);
    player->placed = true;
    for (size_t i = 0; (player->shift_ps || player->pinout.inverted) && i < batch->count; i++) {
        struct edge *edge = &batch->edges[i];
        edge->time_ps = MIN(edge->time_ps + player->shift_ps, TIME_LIMIT);
        edge->levels ^= player->pinout.inverted & ~(uint64_t)edge->floating;
    }
    picos resolution_ps = sampling_study(&player->reader->sampling, batch->edges, batch->count);
    if (resolution_ps != player->resolution_ps)
        bus_set_resolution(player->bus, resolution_ps);
    player->resolution_ps = resolution_ps;
    return true;
}

/* How many edges come no later than `until_ps`, given that `least` of them do. */
static size_t count_due(const struct batch *batch, size_t least, picos until_ps) {
    for (size_t most = batch->count; least < most;) {
        size_t middle = least + (most - least) / 2;
        if (batch->edges[middle].time_ps <= until_ps)
            least = middle + 1;
        else
            most = middle;
    }
    return least;
}

static enum read_result step(struct input *input, picos until_ps, struct error *error) {
    struct player *player = (struct player *)input;
    struct board *board = player->rig->board;
    const struct batch *batch = &player->batch;
    if (player->finished || board_halted(board))
        return READ_END;
    if (player->fed == batch->count && !player->read_all && !read_batch(player, error))
        return READ_ERROR;

    size_t due = count_due(batch, player->fed, until_ps);
    bus_feed(player->bus, batch->edges + player->fed, due - player->fed);
    player->fed = due;

    picos reached_ps = MIN(player->reader->reached_ps + player->shift_ps, TIME_LIMIT);
    input->next_edge_ps = due < batch->count ? batch->edges[due].time_ps : reached_ps;
    if (due < batch->count || (player->read_all && reached_ps > until_ps)) {
        bus_flush(player->bus, until_ps);
    } else if (player->read_all) {
        bus_finish(player->bus, MAX(reached_ps, board_now(board)));
        judge_bring_up(player);
        player->finished = true;
    }
    if (!board_check(board, error)) {
        fail_within(error, player->source->name, 0);
        return READ_ERROR;
    }
    return player->finished ? READ_END : READ_OK;
}

static void close_player(struct input *input) {
    struct player *player = (struct player *)input;
    if (player->bring_up.watching)
        board_detach(player->rig->board, &player->bring_up.observer);
    bus_close(player->bus);
    reader_close(player->format, player->reader);
    source_close(player->source);
    free(player);
}

/* What the probes show of the board. The user's own settings override these. */
static bool fit_module(struct rig *rig, uint64_t present, struct error *error) {
    if (board_module(rig->board))
        return true;
    if (present & PIN_BIT(PIN_PCLK))
        return rig_set(rig, "controller", "none", error);
    /* Up to 16 lines may only be an analyser's idle inputs, under sigrok's default names. */
    if (present >> (PIN_D0 + MAX(rig->module.bus_width, 16)))
        return rig_set(rig, "bus.width", present >> (PIN_D0 + 18) ? "24" : "18", error);
    return true;
}

static void judge_data_lines(const struct player *player, const char *file) {
    const uint64_t present = player->pinout.present;
    const uint32_t missing = (uint8_t) ~(present >> PIN_D0);
    if (!(present & STROBE_PINS) || !missing)
        return;
    struct board *board = player->rig->board;
    struct finding *finding = finding_raise(board_findings(board), RULE_CAPTURE_DATA_LINES,
                                            SEVERITY_NOTE, board_now(board), 0);
    finding_say(finding,
                "the capture has no D%d, and %d of the 8 lines that carry commands read as 0",
                __builtin_ctz(missing), __builtin_popcount(missing));
    finding_place(finding, (struct origin){file, 0});
}

static bool start(struct player *player, struct error *error) {
    struct rig *rig = player->rig;
    player->reader = reader_open(player->format, player->source, rig, error);
    if (!player->reader || !pinout_choose(&player->pinout, &player->reader->channels, rig, error) ||
        !fit_module(rig, player->pinout.present, error) || !rig_start(rig, error))
        return false;
    player->format->connect(player->reader, &player->pinout);
    watch_for_bring_up(player);
    const char *file = board_keep_name(rig->board, player->source->name);
    judge_data_lines(player, file);
    player->bus = bus_open_capture(rig, file, player->pinout.present, error);
    return player->bus != NULL;
}

struct input *player_open(const struct format *format, struct rig *rig, struct source *source,
                          struct error *error) {
    struct player *player = allocate(sizeof *player, error);
    if (!player) {
        source_close(source);
        return NULL;
    }
    player->input = (struct input){.step = step, .close = close_player};
    player->rig = rig;
    player->source = source;
    player->format = format;
    if (!start(player, error)) {
        fail_within(error, source->name, 0);
        close_player(&player->input);
        return NULL;
    }
    return &player->input;
}
