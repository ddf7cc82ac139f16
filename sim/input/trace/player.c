/* Reads a trace's files line by line, and follows its includes. */
#include "sim/input/trace/player.h"

#include "sim/support/path.h"

#include <inttypes.h>
#include <stdlib.h>

/* Between updates of the progress. */
enum { PROGRESS_LINES = 1024 };

bool player_charge(struct player *player, enum trace_work kind, uint64_t amount,
                   struct error *error) {
    static const struct {
        uint64_t limit;
        const char *what;
    } limits[WORK_KIND_COUNT] = {
        [WORK_INCLUDES] = {100000, "includes"},
        [WORK_REPLAYED_BYTES] = {250000000, "bytes of files included over again"},
        [WORK_FILL_CYCLES] = {100000000000, "cycles of \"fill\""},
        [WORK_UNCHECKED_READS] = {100000000, "values read without \"=\""},
        [WORK_PICTURE_PIXELS] = {1000000000, "pixels of screenshots and images"},
    };
    player->tally->work[kind] += amount;
    return player->tally->work[kind] <= limits[kind].limit ||
           fail(error, "more %s than the limit of %" PRIu64, limits[kind].what, limits[kind].limit);
}

static void push_file(struct player *player, struct source *source) {
    player->files[player->depth++] =
        (struct open_file){source, board_keep_name(player->rig->board, source->name)};
}

static bool include_file(struct player *player, const char *path, struct error *error) {
    struct source *source = source_open_named(path, error);
    bool first = false;
    if (!source || !file_set_add(&player->tally->included, path, &first, error) ||
        !player_charge(player, WORK_INCLUDES, 1, error) ||
        !player_charge(player, WORK_REPLAYED_BYTES, first ? 0 : source->size, error)) {
        source_close(source);
        return false;
    }
    push_file(player, source);
    return true;
}

bool play_include(struct player *player, struct error *error) {
    const char *name = words_name(&player->words, "the file's name", error);
    struct path path;
    if (!name || !path_beside(&path, player->origin.file, name, error) ||
        !words_end(&player->words, error))
        return false;
    for (size_t i = 0; i < player->depth; i++) {
        if (path_same_file(path.text, player->files[i].name))
            return fail(error, "the includes form a loop: %s includes itself",
                        player->files[i].name);
    }
    if (player->depth > TRACE_INCLUDE_DEPTH_LIMIT)
        return fail(error, "includes are nested past the limit of %d", TRACE_INCLUDE_DEPTH_LIMIT);
    return include_file(player, path.text, error);
}

/* Puts the next line that has a statement in hand. */
static enum read_result next_line(struct player *player, struct error *error) {
    while (player->depth > 0) {
        const struct open_file *file = &player->files[player->depth - 1];
        char *line = NULL;
        size_t length = 0;
        const enum read_result result = source_line(file->source, &line, &length, error);
        if (result == READ_ERROR)
            return result;
        if (result == READ_END) {
            if (!player->any_statement) {
                fail_at(error, file->name, 0, "the trace is empty: it has no statement");
                return READ_ERROR;
            }
            source_close(player->files[--player->depth].source);
            continue;
        }
        player->input.statement = player->words.at = line;
        if (words_left(&player->words)) {
            player->origin = (struct origin){file->name, file->source->line};
            return READ_OK;
        }
    }
    return READ_END;
}

/* Plays the statement in hand from its start, or from where it stopped. */
static bool play(struct player *player, picos until_ps, struct error *error) {
    struct board *board = player->rig->board;
    board_findings(board)->origin = player->origin;
    player->any_statement = true;
    const bool done = player->resume || play_statement(player, error);
    if (done && player->resume)
        player->resume(player, MAX(until_ps, board_now(board) + 1));
    /* Halting the board drops the rest of a statement. */
    if (board_halted(board))
        player->resume = NULL;
    player->input.midway = player->resume != NULL;
    return (done && board_check(board, error)) ||
           fail_within(error, player->origin.file, player->origin.line);
}

static enum read_result step(struct input *input, picos until_ps, struct error *error) {
    struct player *player = (struct player *)input;
    if (board_halted(player->rig->board))
        return READ_END;
    const enum read_result result = player->resume ? READ_OK : next_line(player, error);
    if (result != READ_OK) {
        input->statement = NULL;
        return result;
    }
    if (player->depth > 0 && player->files[0].source->line % PROGRESS_LINES == 0)
        input->progress = source_progress(player->files[0].source);
    return play(player, until_ps, error) ? READ_OK : READ_ERROR;
}

static void close_player(struct input *input) {
    struct player *player = (struct player *)input;
    while (player->depth > 0)
        source_close(player->files[--player->depth].source);
    file_set_clear(&player->own_tally.included);
    free(player->sent.items);
    free(player->expected.items);
    free(player);
}

static struct player *create(struct rig *rig, struct trace_tally *tally, struct error *error) {
    struct player *player = allocate(sizeof *player, error);
    if (!player)
        return NULL;
    player->input = (struct input){.step = step, .close = close_player};
    player->rig = rig;
    player->tally = tally ? tally : &player->own_tally;
    return player;
}

struct input *trace_open(struct rig *rig, struct source *source, struct error *error) {
    struct player *player = source ? create(rig, NULL, error) : NULL;
    if (!player) {
        source_close(source);
        return NULL;
    }
    push_file(player, source);
    return &player->input;
}

bool trace_play_file(struct rig *rig, const char *path, struct error *error) {
    return input_play(trace_open(rig, source_open_named(path, error), error), error);
}

bool trace_play_init(struct rig *rig, struct error *error) {
    return !rig->options.init || trace_play_file(rig, rig->options.init, error);
}

bool trace_play_part(struct rig *rig, const char *path, struct trace_tally *tally,
                     struct error *error) {
    struct player *player = create(rig, tally, error);
    if (!player)
        return false;
    if (!include_file(player, path, error)) {
        close_player(&player->input);
        return false;
    }
    return input_play(&player->input, error);
}

bool trace_play_line(struct rig *rig, const char *line, struct origin origin,
                     struct trace_tally *tally, struct error *error) {
    struct player *player = create(rig, tally, error);
    if (!player)
        return false;
    player->origin = origin;
    player->words.at = line;
    if (words_left(&player->words) && !play(player, NEVER, error)) {
        close_player(&player->input);
        return false;
    }
    return input_play(&player->input, error);
}
