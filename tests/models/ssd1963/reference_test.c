/*
 * The run-based pixel path and the lazy scan-out against a model that shares no code with them: it
 * takes one word and one pixel clock at a time, and copies every line of every frame.
 */
#include "tests/models/ssd1963/checks.h"

#include <string.h>

enum { WIDTH = 24, HEIGHT = 12, PAGES = 3 * HEIGHT, H_TOTAL = 31, V_TOTAL = 17, HPS = 5, VPS = 3 };
enum { SEEDS = 300, STEPS = 60, WORD_LIMIT = 900, BURST_LIMIT = STEPS + 2 };

struct naive {
    uint32_t fpr, format, mode;
    bool on, inverted, idle, partial;
    int32_t window[4], area[2], top, bottom, next_start, start; /* a start of -1: no scrolling */
    uint32_t memory[PAGES][WIDTH], live[HEIGHT][WIDTH], whole[HEIGHT][WIDTH];
    uint32_t words[3], phase;
    int32_t written;
    picos now_ps, on_ps;
    uint64_t clocks, frames, pixels;
    /* For each burst: the rows whose change is yet to be shown, and the frames that did so. */
    int32_t burst;
    bool unshown[BURST_LIMIT][PAGES], torn[BURST_LIMIT];
    uint64_t shown_in[BURST_LIMIT];
};

/* ---- The naive model ---- */

static int32_t naive_row(const struct naive *n, int32_t line) {
    int32_t y = n->mode & 0x01 ? HEIGHT - 1 - line : line;
    const int32_t *area = n->area;
    if (n->partial &&
        (area[0] <= area[1] ? y < area[0] || y > area[1] : y < area[0] && y > area[1]))
        return -1;
    const int32_t end = HEIGHT - n->bottom;
    if (n->start < 0 || y < n->top || y >= end)
        return y;
    y += n->start - n->top;
    return n->start < end && y >= end ? y - (end - n->top) : y;
}

static void naive_line(struct naive *n, int32_t line) {
    const int32_t row = naive_row(n, line);
    for (int32_t x = 0; x < WIDTH; x++) {
        const uint32_t color = row < 0 ? 0 : n->memory[row][n->mode & 0x02 ? WIDTH - 1 - x : x];
        uint32_t channels[3] = {color >> 16, color >> 8 & 0xFF, color & 0xFF};
        for (size_t i = 0; i < 3; i++) {
            channels[i] = n->idle ? channels[i] / 128 * 255 : channels[i];
            channels[i] = n->inverted ? 255 - channels[i] : channels[i];
        }
        const size_t red = n->mode & 0x08 ? 2 : 0;
        n->live[line][x] = channels[red] << 16 | channels[1] << 8 | channels[2 - red];
    }
    for (int32_t burst = 0; row >= 0 && burst <= n->burst; burst++) {
        if (!n->unshown[burst][row])
            continue;
        n->torn[burst] |= n->shown_in[burst] && n->shown_in[burst] != n->frames + 1;
        n->shown_in[burst] = n->frames + 1;
        n->unshown[burst][row] = false;
    }
}

/* The system clock is the 10 MHz crystal. */
static void naive_wait(struct naive *n, picos length_ps) {
    n->now_ps += length_ps;
    const uint64_t due = (uint64_t)(n->now_ps - n->on_ps) * (n->fpr + 1) / (100000ULL << 20);
    for (; n->on && n->clocks <= due; n->clocks++) {
        const int32_t x = (int32_t)(n->clocks % H_TOTAL),
                      y = (int32_t)(n->clocks / H_TOTAL % V_TOTAL);
        if (x == 0 && y == 0)
            n->start = n->next_start;
        if (x == HPS && y >= VPS && y < VPS + HEIGHT)
            naive_line(n, y - VPS);
        if (x == 0 && y == VPS + HEIGHT) {
            memcpy(n->whole, n->live, sizeof n->whole);
            n->frames++;
        }
    }
}

static void naive_pixel(struct naive *n, uint32_t red, uint32_t green, uint32_t blue) {
    const int32_t columns = n->window[1] - n->window[0] + 1,
                  pages = n->window[3] - n->window[2] + 1;
    const int32_t at = n->written++;
    const int32_t across = n->mode & 0x20 ? at / pages : at % columns;
    const int32_t down = n->mode & 0x20 ? at % pages : at / columns;
    const int32_t x = n->mode & 0x40 ? n->window[1] - across : n->window[0] + across;
    const int32_t y = n->mode & 0x80 ? n->window[3] - down : n->window[2] + down;
    if (at >= columns * pages || x >= WIDTH)
        return;
    const uint32_t color = (red & 0xFF) << 16 | (green & 0xFF) << 8 | (blue & 0xFF);
    n->unshown[n->burst][y] |= n->on && n->memory[y][x] != color;
    n->memory[y][x] = color;
    n->pixels++;
}

static uint32_t from_5(uint32_t bits) { return (bits & 31) << 3 | (bits & 31) >> 2; }
static uint32_t from_6(uint32_t bits) { return (bits & 63) << 2 | (bits & 63) >> 4; }

static void naive_word(struct naive *n, uint32_t word) {
    static const uint32_t cycles[] = {3, 2, 3, 1, 1, 1, 2};
    n->words[n->phase++] = word;
    const uint32_t a = n->words[0], b = n->words[1], c = n->words[2];
    if (n->format == 2 && n->phase == 2)
        naive_pixel(n, a >> 8, a, b >> 8);
    if (n->phase < cycles[n->format])
        return;
    n->phase = 0;
    const uint32_t channels[][3] = {
        {a, b, c},
        {a >> 4, (a & 15) << 4 | (b >> 8 & 15), b},
        {b, c >> 8, c},
        {from_5(a >> 11), from_6(a >> 5), from_5(a)},
        {from_6(a >> 12), from_6(a >> 6), from_6(a)},
        {a >> 16, a >> 8, a},
        {from_6(a >> 3), from_6((a & 7) << 3 | (b >> 6 & 7)), from_6(b)},
    };
    naive_pixel(n, channels[n->format][0], channels[n->format][1], channels[n->format][2]);
}

/* ---- Driving both ---- */

struct pair {
    struct board *board;
    struct naive naive;
    uint64_t seed;
};

static int32_t pick(struct pair *pair, int32_t count) {
    return (int32_t)(random_next(&pair->seed) % (uint64_t)count);
}

/* Commands take no time here, so that the naive model need not know when each byte lands. */
static void send(struct pair *pair, const uint32_t *bytes, size_t count) {
    board_write_run(pair->board, &(struct write_run){false, bytes, 1, 1, 0});
    board_write_run(pair->board, &(struct write_run){true, bytes + 1, count - 1, 1, 0});
}

#define SEND(pair, ...)                                                                            \
    send(pair, (const uint32_t[]){__VA_ARGS__},                                                    \
         sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))

static void write_words(struct pair *pair, const uint32_t *words, size_t count, uint64_t repeat,
                        picos cycle_ps) {
    board_write_run(pair->board, &(struct write_run){true, words, count, repeat, cycle_ps});
    for (uint64_t i = 0; i < count * repeat; i++) {
        naive_wait(&pair->naive, cycle_ps);
        naive_word(&pair->naive, words[i % count]);
    }
}

static void begin_burst(struct pair *pair) {
    struct naive *n = &pair->naive;
    SEND(pair, 0xF0, n->format);
    SEND(pair, 0x36, n->mode);
    SEND(pair, 0x2A, 0, n->window[0], 0, n->window[1]);
    SEND(pair, 0x2B, 0, n->window[2], 0, n->window[3]);
    SEND(pair, 0x2C);
    n->written = 0;
    n->phase = 0;
    n->burst++;
}

static void random_burst(struct pair *pair) {
    struct naive *n = &pair->naive;
    n->format = (uint32_t)pick(pair, 7);
    n->mode = (n->mode & 0x1F) | (pick(pair, 2) ? (uint32_t)pick(pair, 8) << 5 : 0);
    n->window[0] = pick(pair, 2) * pick(pair, WIDTH);
    n->window[1] = n->window[0] + pick(pair, WIDTH + 4 - n->window[0]);
    n->window[2] = pick(pair, 2) * pick(pair, PAGES);
    n->window[3] = n->window[2] + pick(pair, PAGES - n->window[2]);
    begin_burst(pair);

    /* Few colours, so that many writes change nothing. */
    const bool plain = pick(pair, 2);
    for (int32_t runs = 1 + pick(pair, 4); runs > 0; runs--) {
        uint32_t words[WORD_LIMIT];
        const int32_t count = 1 + pick(pair, (int32_t[]){3, 150, WORD_LIMIT}[pick(pair, 3)]);
        for (int32_t i = 0; i < count; i++)
            words[i] = plain ? -(uint32_t)!pick(pair, 40) : (uint32_t)random_next(&pair->seed);
        const picos cycle_ps = (picos[]){0, 31007, 100000, 1234567}[pick(pair, 4)];
        write_words(pair, words, (size_t)count, 1 + (uint64_t)pick(pair, WORD_LIMIT / count),
                    cycle_ps);
        if (pick(pair, 4) == 0) {
            SEND(pair, 0x3C);
            n->phase = 0;
        }
    }
}

static void set_display(struct pair *pair, bool on) {
    struct naive *n = &pair->naive;
    SEND(pair, on ? 0x29 : 0x28);
    if (on == n->on)
        return;
    n->on = on;
    n->on_ps = n->now_ps;
    n->clocks = 0;
    for (int32_t i = 0; i < WIDTH * HEIGHT; i++)
        n->live[i / WIDTH][i % WIDTH] = n->whole[i / WIDTH][i % WIDTH] = WHITE;
    naive_wait(n, 0);
}

static void random_mode(struct pair *pair) {
    struct naive *n = &pair->naive;
    switch (pick(pair, 7)) {
    case 0:
        SEND(pair, (n->inverted = !n->inverted) ? 0x21 : 0x20);
        break;
    case 1:
        n->idle = pick(pair, 4) == 0;
        SEND(pair, n->idle ? 0x39 : 0x38);
        break;
    case 2:
        n->mode = (uint32_t)pick(pair, 16);
        SEND(pair, 0x36, n->mode);
        break;
    case 3:
        n->next_start = pick(pair, 2 * HEIGHT);
        SEND(pair, 0x37, 0, n->next_start);
        break;
    case 4:
        n->area[0] = pick(pair, HEIGHT);
        n->area[1] = pick(pair, HEIGHT);
        n->partial = true;
        SEND(pair, 0x30, 0, n->area[0], 0, n->area[1]);
        SEND(pair, 0x12);
        break;
    case 5:
        n->partial = false;
        n->next_start = -1;
        SEND(pair, 0x13);
        break;
    default:
        set_display(pair, pick(pair, 3) > 0);
    }
}

static void bring_up(struct pair *pair) {
    struct error error;
    struct module module;
    cr_assert(module_load(&module, "ssd1963-800x480", NULL, &error));
    module.panel.width = WIDTH;
    module.panel.height = HEIGHT;
    module.bus_width = 24;
    pair->board = board_create(&error);
    cr_assert(board_power_on(pair->board, &module, &error));

    struct naive *n = &pair->naive;
    *n = (struct naive){.format = 5, .window = {0, WIDTH - 1, 0, PAGES - 1}, .next_start = -1};
    n->fpr = 0x20000 + (uint32_t)pick(pair, 0x60000);
    n->top = pick(pair, 4);
    n->bottom = pick(pair, 4);
    SEND(pair, 0xE6, n->fpr >> 16, n->fpr >> 8, n->fpr);
    SEND(pair, 0xB0, 0x20, 0, 0, WIDTH - 1, 0, HEIGHT - 1, 0);
    SEND(pair, 0xB4, 0, H_TOTAL - 1, 0, HPS, 0, 0, 0, 0);
    SEND(pair, 0xB6, 0, V_TOTAL - 1, 0, VPS, 0, 0, 0);
    SEND(pair, 0x33, 0, n->top, 0, HEIGHT - n->top - n->bottom, 0, n->bottom);
    begin_burst(pair);
    write_words(pair, &(uint32_t){0}, 1, (uint64_t)WIDTH * PAGES, 0);
    set_display(pair, true);
}

static void wait_both(struct pair *pair, picos length_ps) {
    naive_wait(&pair->naive, length_ps);
    board_wait_until(pair->board, pair->naive.now_ps);
}

static void compare(struct pair *pair, int seed, int step) {
    const struct naive *n = &pair->naive;
    const struct board_counts counts = board_counts(pair->board);
    const bool same[] = {
        memcmp(board_frame_buffer(pair->board)->pixels, n->memory, sizeof n->whole) == 0,
        memcmp(board_glass(pair->board)->pixels, n->live, sizeof n->live) == 0,
        memcmp(board_screen(pair->board)->pixels, n->whole, sizeof n->whole) == 0,
        counts.frames == n->frames, counts.pixels == n->pixels};
    for (size_t i = 0; i < COUNT_OF(same); i++) {
        if (!same[i])
            cr_assert_fail("seed %d, step %d: comparison %zu differs", seed, step, i);
    }
}

/* Cuts the runs at odd places, which must change nothing. */
static picos tick_often(void *context, struct board *board) {
    (void)context;
    return board_now(board) + NANOSECONDS(7919);
}

/* Returns how many bursts tore, by the naive model's count. */
static uint64_t run_pair(struct pair *pair, int seed, bool change_modes) {
    pair->seed = (uint64_t)seed;
    bring_up(pair);
    if (seed % 3 == 0)
        board_set_ticker(pair->board, tick_often, NULL);
    for (int step = 0; step < STEPS; step++) {
        const int32_t kind = pick(pair, 4);
        if (kind == 0)
            wait_both(pair, pick(pair, 1000000) * (picos)(pick(pair, 8) ? 211 : 2003));
        else if (kind == 1 && change_modes)
            random_mode(pair);
        else
            random_burst(pair);
        if (pick(pair, 3) == 0)
            compare(pair, seed, step);
    }
    wait_both(pair, MILLISECONDS(1));
    compare(pair, seed, STEPS);
    uint64_t torn = 0;
    for (size_t burst = 0; burst < BURST_LIMIT; burst++)
        torn += pair->naive.torn[burst];
    return torn;
}

Test(ssd1963_reference, the_pictures_agree) {
    struct pair pair;
    for (int seed = 0; seed < SEEDS; seed++) {
        run_pair(&pair, seed, true);
        board_destroy(pair.board);
    }
}

Test(ssd1963_reference, the_tears_agree) {
    struct pair pair;
    uint64_t all_torn = 0;
    for (int seed = SEEDS; seed < 2 * SEEDS; seed++) {
        const uint64_t torn = run_pair(&pair, seed, false);
        const struct finding *tear =
            findings_worst(board_findings(pair.board), RULE_SSD1963_TEARING);
        cr_assert_eq(tear ? tear->count : 0, torn, "seed %d", seed);
        all_torn += torn;
        board_destroy(pair.board);
    }
    cr_assert_gt(all_torn, SEEDS);
}
