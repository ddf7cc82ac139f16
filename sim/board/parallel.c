/* Parallel bus cycles: their time, their speed, and where a long run is cut. */
#include "sim/board/parts.h"

void board_set_cycle(struct board *board, picos cycle_ps) { board->cycle_ps = cycle_ps; }

picos board_cycle(const struct board *board) { return board->cycle_ps; }

picos board_write_cycle(const struct board *board) {
    return board->cycle_ps ? board->cycle_ps : DEFAULT_WRITE_CYCLE;
}

void board_judge_cycle(struct board *board, enum cycle_pair pair, picos length_ps, picos time_ps) {
    display_judge_cycles(board, pair, length_ps, time_ps, 1);
}

/* Judges the time since the last strobe, if the host has stated the length of both cycles. */
static void judge_first_strobe(struct board *board, bool read) {
    if (board->cycle_ps && board->strobe.judged) {
        const enum cycle_pair pair = cycle_pair_of(board->strobe.read, read);
        board_judge_cycle(board, pair, board->now_ps - board->strobe.start_ps, board->now_ps);
    }
    board->strobe.start_ps = board->now_ps;
    board->strobe.judged = board->cycle_ps != 0;
    board->strobe.read = read;
}

static void write_piece(struct board *board, const struct write_run *run, bool judged) {
    const uint64_t cycles = run->count * run->repeat;
    const picos duration_ps = (picos)cycles * run->cycle_ps;
    if (judged) {
        judge_first_strobe(board, false);
        if (board->cycle_ps && cycles > 1)
            display_judge_cycles(board, WRITE_THEN_WRITE, run->cycle_ps,
                                 board->now_ps + run->cycle_ps, cycles - 1);
        board->strobe.start_ps += duration_ps - run->cycle_ps;
    }
    if (board->observers)
        board_announce(board, &(struct board_event){EVENT_WRITE, board->now_ps, .write = *run});
    board->counts.writes += cycles;
    display_write(board, run);
    board_spend(board, duration_ps);
}

/* How many cycles it takes to reach the clock's next pause; at least one. */
static uint64_t cycles_to_pause(struct board *board, picos cycle_ps) {
    const picos pause_ps = board_next_pause(board);
    if (pause_ps > TIME_LIMIT || cycle_ps == 0)
        return UINT64_MAX;
    return (uint64_t)MAX((pause_ps - board->now_ps + cycle_ps - 1) / cycle_ps, 1);
}

static bool fits_time_limit(const struct board *board, const struct write_run *run) {
    uint64_t cycles = 0;
    picos duration_ps = 0;
    return !__builtin_mul_overflow(run->count, run->repeat, &cycles) &&
           !__builtin_mul_overflow(cycles, run->cycle_ps, &duration_ps) &&
           duration_ps <= TIME_LIMIT - board->now_ps;
}

static void write_in_pieces(struct board *board, const struct write_run *run, bool judged) {
    const size_t count = run->count;
    size_t offset = 0;
    for (uint64_t left = count ? run->repeat : 0; left > 0 && !board->halted;) {
        const uint64_t room = cycles_to_pause(board, run->cycle_ps);
        struct write_run piece = *run;
        if (offset == 0 && room >= count) {
            piece.repeat = left == 1 ? 1 : MIN(left, room / count);
            left -= piece.repeat;
        } else {
            piece.words += offset;
            piece.count = (size_t)MIN(count - offset, room);
            piece.repeat = 1;
            offset = (offset + piece.count) % count;
            left -= offset == 0;
        }
        write_piece(board, &piece, judged);
    }
}

static void write_run(struct board *board, const struct write_run *run, bool judged) {
    if (!fits_time_limit(board, run))
        board->past_time_limit = true;
    else if (run->count == 1 && run->repeat == 1 && !board->halted && !board->observers)
        write_piece(board, run, judged); /* nothing can cut it, and drivers send millions */
    else
        write_in_pieces(board, run, judged);
}

void board_write_run(struct board *board, const struct write_run *run) {
    write_run(board, run, false);
}

static void write_cycles(struct board *board, bool data, const uint32_t *words, size_t count,
                         uint64_t repeat) {
    const picos cycle_ps = board_write_cycle(board);
    write_run(board, &(struct write_run){data, words, count, repeat, cycle_ps}, true);
}

void board_command(struct board *board, uint32_t opcode) {
    write_cycles(board, false, &opcode, 1, 1);
}

void board_write(struct board *board, const uint32_t *words, size_t count) {
    write_cycles(board, true, words, count, 1);
}

void board_fill(struct board *board, const uint32_t *words, size_t count, uint64_t repeat) {
    write_cycles(board, true, words, count, repeat);
}

/* The clock is at the end of the cycle. */
static uint32_t answer(struct board *board, bool data, int32_t seen, picos cycle_ps) {
    const uint32_t value = display_read(board, data, seen);
    board->counts.reads++;
    board_announce(board, &(struct board_event){EVENT_READ, board->now_ps - cycle_ps, cycle_ps,
                                                .read = {data, value}});
    return value;
}

uint32_t board_read_now(struct board *board, bool data, int32_t seen) {
    return answer(board, data, seen, 0);
}

uint32_t board_read(struct board *board, bool data) {
    const picos cycle_ps = board->cycle_ps ? board->cycle_ps : DEFAULT_READ_CYCLE;
    if (cycle_ps > TIME_LIMIT - board->now_ps) {
        board->past_time_limit = true;
        return 0;
    }
    judge_first_strobe(board, true);
    /* The ticker has its turn after the answer, so that observers hear events in order of time. */
    board->now_ps += cycle_ps;
    const uint32_t value = answer(board, data, UNSEEN, cycle_ps);
    board_spend(board, 0);
    return value;
}
