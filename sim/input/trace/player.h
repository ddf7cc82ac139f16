/* Inside the trace reader: what its files share. */
#ifndef SIM_INPUT_TRACE_PLAYER_H
#define SIM_INPUT_TRACE_PLAYER_H

#include "sim/input/trace.h"
#include "sim/input/trace/words.h"

struct open_file {
    struct source *source;
    const char *name;      /* kept by the board */
    bool answers_recorded; /* they are a real chip's, which the models need not repeat */
};

struct player {
    struct input input;
    struct rig *rig;
    struct open_file files[TRACE_INCLUDE_DEPTH_LIMIT + 1];
    size_t depth;
    struct trace_tally *tally, own_tally;
    bool any_statement;

    /* The statement in hand */
    struct origin origin;
    struct words words;
    struct values sent, expected;

    /* What is left of it, for a step that has to stop short */
    void (*resume)(struct player *player, picos until_ps); /* clears itself at the end */
    uint64_t repeats_left;                                 /* of `sent` */
    struct {
        picos start_ps, end_ps;
        enum pin pin;
        bool high;
    } wait;
};

/* Reads its operands from `words`, and does nothing unless all of them are right. */
typedef bool statement(struct player *player, struct error *error);

/* Plays the line in `words`. */
statement play_statement;

statement play_include;
statement play_answers, play_cmd, play_data, play_fill, play_read, play_i2c, play_spi;
statement play_rgb, play_image, play_screenshot;

/* Adds to the run's tally, and fails past the limit. */
bool player_charge(struct player *player, enum trace_work kind, uint64_t amount,
                   struct error *error);

/* Checks that the line is used up, and then powers the board on if it is not yet. */
static inline bool player_begin(struct player *player, struct error *error) {
    return words_end(&player->words, error) && rig_start(player->rig, error);
}

#endif
