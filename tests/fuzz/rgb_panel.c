/* Random timings, images and pins into a bare panel. */
#include "tests/fuzz/display_board.h"

/* Mostly small, now and then up to the limit. */
static int32_t choose_count(struct choices *choices) {
    const uint32_t count = choose(choices, 1);
    return (int32_t)(count == UINT8_MAX ? choose(choices, 2) : count);
}

static struct video_axis choose_axis(struct choices *choices) {
    struct video_axis axis = {.active = choose_count(choices)};
    axis.sync = choose_count(choices);
    axis.back_porch = choose_count(choices) - axis.sync;
    axis.front_porch = choose_count(choices) - 2;
    return axis;
}

static void drive(struct choices *choices, struct board *board) {
    struct video_timing timing = {.pclk_hz = 1 + choose(choices, 1)};
    timing.pclk_hz = ldexp(timing.pclk_hz, (int)(choose(choices, 1) % 64) - 20);
    timing.h = choose_axis(choices);
    timing.v = choose_axis(choices);
    timing.polarity.hsync = timing.polarity.de = (enum polarity)(choose(choices, 1) % 3);
    board_drive_rgb(board, &timing);
}

static void send_image(struct choices *choices, struct board *board) {
    const int32_t width = 1 + (int32_t)choose(choices, 1),
                  height = 1 + (int32_t)choose(choices, 1) / 2;
    struct image image;
    require(image_create(&image, width, height));
    image.pixels[image_area(&image) - 1] = choose(choices, 3);
    board_send_image(board, &image);
    image_free(&image);
}

static void step(struct choices *choices, struct board *board) {
    switch (choose(choices, 1) % 8) {
    case 0:
        drive(choices, board);
        break;
    case 1:
        board_drive_rgb(board, NULL);
        break;
    case 2:
        send_image(choices, board);
        break;
    case 3:
        choose_pin(choices, board);
        break;
    case 4:
        look_at(board);
        break;
    case 5:
        board_follow_capture(board, NANOSECONDS(choose(choices, 1)));
        break;
    case 6:
        board_command(board, choose(choices, 1));
        require(board_read(board, true) == 0);
        break;
    default:
        choose_wait(choices, board);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct choices choices = {data, size};
    struct board *board = choose_board(&choices, CONTROLLER_NONE);
    for (int32_t steps = 0; steps < STEP_LIMIT && choices.left > 0; steps++)
        step(&choices, board);
    finish_board(board);
    return 0;
}
