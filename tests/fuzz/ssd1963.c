/* Random traffic into an SSD1963 and its glass. */
#include "tests/fuzz/display_board.h"

#include <string.h>

enum { WORD_LIMIT = 16 };

static void send_command(struct choices *choices, struct board *board) {
    board_command(board, choose(choices, 1));
    for (uint32_t count = choose(choices, 1) % 11; count > 0; count--)
        board_write(board, &(uint32_t){choose(choices, 1)}, 1);
}

static void send_run(struct choices *choices, struct board *board) {
    uint32_t words[WORD_LIMIT];
    const size_t count = 1 + choose(choices, 1) % WORD_LIMIT;
    const uint64_t repeat = (uint64_t)choose(choices, 1) << choose(choices, 1) % 20;
    for (size_t i = 0; i < count; i++)
        words[i] = choose(choices, 2) * 0x10001;
    board_fill(board, words, count, repeat);
}

/* A pin keeps its level until the time that the board promises. */
static void follow_pin(struct board *board, enum pin pin) {
    const bool level = board_pin(board, pin);
    const picos now_ps = board_now(board), change_ps = board_next_change(board, pin);
    require(change_ps > now_ps);
    board_wait_until(board, MIN(change_ps - 1, now_ps + SECONDS(100)));
    require(board_pin(board, pin) == level);
}

static void check_row(void *context, const struct register_row *row) {
    (void)context;
    require(strlen(row->name) > 0 && strlen(row->meaning) > 0);
}

static void step(struct choices *choices, struct board *board) {
    switch (choose(choices, 1) % 16) {
    case 0:
    case 1:
        send_run(choices, board);
        break;
    case 2:
        for (uint32_t count = choose(choices, 1) % 12; count > 0; count--)
            require(board_read(board, count != 11) >> board_module(board)->bus_width == 0);
        break;
    case 3:
        choose_wait(choices, board);
        break;
    case 4:
        choose_pin(choices, board);
        break;
    case 5:
        follow_pin(board, choose(choices, 1) % 2 ? PIN_TE : PIN_PWM);
        break;
    case 6:
        board_set_cycle(board, (picos)choose(choices, 1) * 4999);
        break;
    case 7:
        look_at(board);
        board_describe_controller(board, &(struct register_sink){check_row, NULL});
        break;
    case 8:
        board_follow_capture(board, NANOSECONDS(choose(choices, 1)));
        break;
    default:
        send_command(choices, board);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct choices choices = {data, size};
    struct board *board = choose_board(&choices, CONTROLLER_SSD1963);
    for (int32_t steps = 0; steps < STEP_LIMIT && choices.left > 0; steps++)
        step(&choices, board);
    finish_board(board);
    return 0;
}
