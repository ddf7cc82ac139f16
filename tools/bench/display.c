/* The SSD1963 and its glass: start-up, an idle hour, and writes beside memset and memcpy. */
#include "models/base/lanes.h"
#include "models/ssd1963/encode.h"
#include "sim/board/board.h"
#include "tools/bench/measure.h"

#include <string.h>

enum { WIDTH = 480, HEIGHT = 272, PIXELS = WIDTH * HEIGHT, SCREENS = 8, ROUNDS = 100 };
enum { SPRITE_SIDE = 32, SPRITE_FRAMES = 600 };

struct bench {
    struct module module;
    struct board *board;
    size_t turns;
    _Alignas(LANES * sizeof(uint32_t)) uint32_t words[PIXELS + LANES];
    uint32_t plain[PIXELS];
};

/* Two pictures by turns, so that every burst changes the screen. */
static const uint32_t *picture(const struct bench *bench, size_t turn) {
    return bench->words + turn % 2 * LANES;
}

static void send(struct board *board, struct ssd1963_message message) {
    board_command(board, message.opcode);
    for (size_t i = 0; i < message.size; i++)
        board_write(board, &(uint32_t){message.bytes[i]}, 1);
}

static void open_window(struct board *board, int32_t width, int32_t height) {
    const uint32_t right = (uint32_t)width - 1, bottom = (uint32_t)height - 1;
    board_command(board, OP_SET_COLUMN_ADDRESS);
    board_write(board, (const uint32_t[]){0, 0, right >> 8, right}, 4);
    board_command(board, OP_SET_PAGE_ADDRESS);
    board_write(board, (const uint32_t[]){0, 0, bottom >> 8, bottom}, 4);
    board_command(board, OP_WRITE_MEMORY_START);
}

static struct board *bring_up(const struct module *module) {
    static const struct video_timing timing = {.h = {WIDTH, 4, 36, 5}, .v = {HEIGHT, 2, 6, 8}};
    struct error error;
    struct board *board = board_create(&error);
    measure_require(board && board_power_on(board, module, &error), &error);
    send(board, ssd1963_encode_pll((struct ssd1963_pll){29, 2}));
    send(board, (struct ssd1963_message){OP_SET_PLL, 1, {PLL_RUNS}});
    board_wait_until(board, MILLISECONDS(1));
    send(board, (struct ssd1963_message){OP_SET_PLL, 1, {PLL_RUNS | PLL_IS_SYSTEM_CLOCK}});
    send(board, ssd1963_encode_fpr(ssd1963_nearest_fpr(100e6, 9e6)));
    send(board, ssd1963_encode_lcd_mode(&timing, 24));
    send(board, ssd1963_encode_hori_period(&timing.h));
    send(board, ssd1963_encode_vert_period(&timing.v));
    send(board, (struct ssd1963_message){OP_SET_PIXEL_DATA_INTERFACE, 1, {FORMAT_16_BIT_565}});
    board_command(board, OP_SET_DISPLAY_ON);
    return board;
}

static void start_up(void *context) { board_destroy(bring_up(&((struct bench *)context)->module)); }

static void idle_hour(void *context) {
    struct board *board = bring_up(&((struct bench *)context)->module);
    board_wait_until(board, SECONDS(3600));
    board_finish(board);
    board_screen(board);
    board_destroy(board);
}

static void fills(void *context) {
    struct bench *bench = context;
    for (uint32_t color = 0; color < SCREENS; color++) {
        open_window(bench->board, WIDTH, HEIGHT);
        board_fill(bench->board, &color, 1, PIXELS);
    }
}

static void bursts(void *context) {
    struct bench *bench = context;
    for (size_t i = 0; i < SCREENS; i++) {
        open_window(bench->board, WIDTH, HEIGHT);
        board_write(bench->board, picture(bench, i), PIXELS);
    }
}

static void single_words(void *context) {
    struct bench *bench = context;
    const uint32_t *words = picture(bench, bench->turns++);
    open_window(bench->board, WIDTH, HEIGHT);
    for (size_t at = 0; at < PIXELS; at++)
        board_write(bench->board, &words[at], 1);
}

static void sprite(void *context) {
    struct bench *bench = context;
    for (size_t i = 0; i < SPRITE_FRAMES; i++) {
        open_window(bench->board, SPRITE_SIDE, SPRITE_SIDE);
        board_write(bench->board, picture(bench, i), (size_t)SPRITE_SIDE * SPRITE_SIDE);
        board_wait_until(bench->board, board_next_frame(bench->board));
    }
}

/* Through volatile pointers, so that the compiler keeps every call. */
static void memsets(void *context) {
    struct bench *bench = context;
    void *(*volatile set)(void *, int, size_t) = memset;
    for (int i = 0; i < SCREENS; i++)
        set(bench->plain, i, sizeof bench->plain);
}

static void memcpys(void *context) {
    struct bench *bench = context;
    void *(*volatile copy)(void *, const void *, size_t) = memcpy;
    for (size_t i = 0; i < SCREENS; i++)
        copy(bench->plain, picture(bench, i), sizeof bench->plain);
}

static double pixels_per_ns(void (*work)(void *context), struct bench *bench) {
    return (double)SCREENS * PIXELS / measure_best(ROUNDS, work, bench) / 1e9;
}

int main(void) {
    struct error error;
    static struct bench storage;
    struct bench *bench = &storage;
    measure_require(module_load(&bench->module, "rvt43", NULL, &error), &error);
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(bench->words); i++)
        bench->words[i] = (uint16_t)random_next(&seed);

    measure_print("new board, brought up", "%.3f ms", measure_best(ROUNDS, start_up, bench) * 1e3);
    measure_print("idle hour, on a new board", "%.2f ms (target 10)",
                  measure_best(ROUNDS, idle_hour, bench) * 1e3);

    bench->board = bring_up(&bench->module);
    const double fill = pixels_per_ns(fills, bench), set = pixels_per_ns(memsets, bench);
    measure_print("fill, display on", "%.2f Gpixel/s; memset %.2f: %.2f of its rate (target 0.25)",
                  fill, set, fill / set);
    const double burst = pixels_per_ns(bursts, bench), copy = pixels_per_ns(memcpys, bench);
    measure_print("RGB565 burst, display on", "%.2f Gpixel/s; memcpy %.2f: %.1f times as long",
                  burst, copy, copy / burst);
    measure_print("one board call a pixel", "%.0f Mpixel/s",
                  PIXELS / measure_best(ROUNDS, single_words, bench) / 1e6);

    send(bench->board, (struct ssd1963_message){OP_SET_ADDRESS_MODE, 1, {ADDRESS_PAGES_FIRST}});
    measure_print("fill, column by column", "%.2f Gpixel/s", pixels_per_ns(fills, bench));
    measure_print("burst, column by column", "%.2f Gpixel/s", pixels_per_ns(bursts, bench));
    send(bench->board, (struct ssd1963_message){OP_SET_ADDRESS_MODE, 1, {0}});

    const picos before_ps = board_now(bench->board);
    const double seconds = measure_best(ROUNDS, sprite, bench);
    measure_print("32 x 32 redrawn each frame", "%.0f times real time",
                  to_seconds(board_now(bench->board) - before_ps) / ROUNDS / seconds);
    board_destroy(bench->board);
    return 0;
}
