/*
 * Random traffic into a touch controller, through the board. Each input runs twice: once lazily,
 * and once looking at the chip all through every wait. Both runs must see the same, and TP_INT must
 * stay put until the time that the board gave for its next change.
 */
#ifndef TESTS_FUZZ_TOUCH_TRAFFIC_H
#define TESTS_FUZZ_TOUCH_TRAFFIC_H

#include "sim/board/rig.h"
#include "tests/fuzz/fuzz.h"

enum { TRAFFIC_STEP_LIMIT = 300, TRAFFIC_LOOKS = 40, TRAFFIC_BYTE_LIMIT = 200 };

struct traffic {
    struct board *board;
    struct choices choices;
    bool watching, following;
    bool sound;
    uint64_t digest; /* of all that the host saw */
};

static inline uint32_t traffic_pick(struct traffic *traffic, size_t count) {
    return (uint32_t)(choose(&traffic->choices, count > 256 ? 2 : 1) % count);
}

static inline void traffic_see(struct traffic *traffic, uint64_t value) {
    traffic->digest ^= value;
    traffic->digest = random_next(&traffic->digest);
}

static inline void traffic_wait(struct traffic *traffic) {
    static const picos units_ps[] = {MICROSECONDS(7), MICROSECONDS(300), MILLISECONDS(1),
                                     MILLISECONDS(50), SECONDS(20)};
    struct board *board = traffic->board;
    const picos unit_ps = units_ps[traffic_pick(traffic, COUNT_OF(units_ps))];
    const picos length_ps = unit_ps * traffic_pick(traffic, 256);
    const picos end_ps = board_now(board) + length_ps;
    for (int look = 0; traffic->watching && look < TRAFFIC_LOOKS; look++) {
        const bool level = board_pin(board, PIN_TP_INT);
        const picos change_ps = board_next_change(board, PIN_TP_INT);
        const picos next_ps = MIN(board_now(board) + length_ps / TRAFFIC_LOOKS, end_ps);
        traffic->sound &= change_ps > board_now(board);
        board_wait_until(board, MIN(next_ps, change_ps - 1));
        traffic->sound &= board_pin(board, PIN_TP_INT) == level;
        board_wait_until(board, MIN(next_ps, change_ps));
    }
    board_wait_until(board, end_ps);
}

static inline int32_t traffic_seen(struct traffic *traffic, size_t values) {
    return traffic->following ? (int32_t)traffic_pick(traffic, values) : UNSEEN;
}

/* Aims at the registers that do something, and then writes or reads a few bytes. */
static inline void traffic_i2c(struct traffic *traffic) {
    static const uint16_t gt911[] = {0x8040, 0x8046, 0x8047, 0x804C, 0x8055, 0x8075, 0x80FF,
                                     0x8100, 0x8140, 0x814B, 0x814E, 0x814E, 0x814F, 0x9420};
    static const uint8_t ft5446[] = {0x00, 0x00, 0x01, 0x02, 0x03, 0x3C,
                                     0x86, 0x88, 0xA4, 0xA5, 0xFE};
    struct board *board = traffic->board;
    const bool wide = board_module(board)->touch_kind == TOUCH_GT911;
    const uint8_t address = traffic_pick(traffic, 8) ? (wide ? 0x5D : 0x38) : 0x14;
    const uint32_t target = wide ? gt911[traffic_pick(traffic, COUNT_OF(gt911))]
                                 : ft5446[traffic_pick(traffic, COUNT_OF(ft5446))];
    traffic_see(traffic, board_i2c_address(board, address, false, traffic_seen(traffic, 8)));
    if (wide)
        board_i2c_write(board, (uint8_t)(target >> 8), UNSEEN);
    board_i2c_write(board, (uint8_t)target, UNSEEN);

    const bool read = traffic_pick(traffic, 2);
    if (read)
        board_i2c_address(board, address, true, traffic_seen(traffic, 8));
    const uint32_t most = traffic_pick(traffic, 8) ? (read ? 16 : 2) : TRAFFIC_BYTE_LIMIT;
    for (uint32_t left = 1 + traffic_pick(traffic, most); left > 0; left--) {
        const uint32_t values = read || !traffic_pick(traffic, 2) ? 256 : 9;
        traffic_see(traffic,
                    read ? board_i2c_read(board, traffic_seen(traffic, values))
                         : board_i2c_write(board, (uint8_t)traffic_pick(traffic, values), UNSEEN));
    }
    if (traffic_pick(traffic, 8))
        board_i2c_stop(board);
}

/* A fuzzer would never hit on the checksum, so this reads the table, edits it and sends it back. */
static inline void traffic_gt911_table(struct traffic *traffic) {
    enum { SUMMED = 184 };
    uint8_t bytes[2 + SUMMED + 2] = {0x80, 0x47};
    const struct i2c_message fetch[] = {{false, bytes, 2}, {true, &bytes[2], SUMMED}};
    board_i2c_transfer(traffic->board, 0x5D, fetch, COUNT_OF(fetch), false);
    for (int edit = 0; edit < 4; edit++) {
        const uint32_t at =
            traffic_pick(traffic, 2) ? traffic_pick(traffic, 18) : 45 + traffic_pick(traffic, 4);
        bytes[2 + at] = (uint8_t)traffic_pick(traffic, 256);
    }
    for (size_t at = 0; at < SUMMED; at++)
        bytes[2 + SUMMED] = (uint8_t)(bytes[2 + SUMMED] - bytes[2 + at]);
    bytes[2 + SUMMED + 1] = 1;
    board_i2c_transfer(traffic->board, 0x5D, &(struct i2c_message){false, bytes, sizeof bytes}, 1,
                       false);
}

static inline void traffic_spi(struct traffic *traffic) {
    struct board *board = traffic->board;
    uint32_t bits = traffic_pick(traffic, 256) << 24;
    board_spi_select(board, true);
    for (uint32_t left = traffic_pick(traffic, 32); left > 0; left--, bits <<= 1) {
        traffic_see(traffic, board_spi_clock(board, true, bits >> 31, traffic_seen(traffic, 2)));
        board_spi_clock(board, false, false, UNSEEN);
    }
    board_spi_select(board, traffic_pick(traffic, 2));
}

static inline void traffic_row(void *context, const struct register_row *row) {
    for (size_t at = 0; at < row->size; at++)
        traffic_see(context, row->bytes[at]);
}

static inline void traffic_rare_step(struct traffic *traffic) {
    static const enum pin pins[] = {PIN_TP_RST, PIN_TP_INT, PIN_TP_INT, PIN_TP_WAKE, PIN_VDD};
    struct board *board = traffic->board;
    const uint32_t step = traffic_pick(traffic, 32);
    if (step < 16) {
        const enum pin pin = pins[traffic_pick(traffic, COUNT_OF(pins))];
        board_set_pin(board, pin, (enum level)traffic_pick(traffic, 2));
        traffic_wait(traffic);
        board_set_pin(board, pin, LEVEL_FLOATING);
    } else if (step < 22) {
        board_gesture(board, (enum gesture)traffic_pick(traffic, GESTURE_COUNT));
    } else if (step < 29) {
        traffic_gt911_table(traffic);
    } else if (step < 31) {
        board_describe_touch(board, &(struct register_sink){traffic_row, traffic});
    } else if (traffic_pick(traffic, 2)) {
        traffic->following = true;
        board_follow_capture(board, MICROSECONDS(traffic_pick(traffic, 256)));
        board_catch_up(board);
    }
}

static inline void traffic_step(struct traffic *traffic) {
    struct board *board = traffic->board;
    const struct module *module = board_module(board);
    const uint32_t step = traffic_pick(traffic, 10);
    if (step < 3) {
        traffic_wait(traffic);
    } else if (step < 6) {
        (module->touch_kind == TOUCH_XPT2046 ? traffic_spi : traffic_i2c)(traffic);
    } else if (step == 6) {
        const int32_t id = (int32_t)traffic_pick(traffic, 7);
        const int32_t x = (int32_t)traffic_pick(traffic, (size_t)module->panel.width);
        board_touch(board, id, x, (int32_t)traffic_pick(traffic, (size_t)module->panel.height));
    } else if (step < 9) {
        for (uint32_t ids = traffic_pick(traffic, 256), id = 0; ids; ids >>= 1, id++) {
            if (ids & 1)
                board_release(board, (int32_t)id);
        }
    } else {
        traffic_rare_step(traffic);
    }
    traffic_see(traffic, board_pin(board, PIN_TP_INT));
}

/* The first bytes choose among the settings, of which there are at most 16. */
static inline bool traffic_run(struct traffic *traffic, const char *module,
                               const char *const *sets) {
    struct rig_options options = {.module = module};
    const uint32_t chosen = choose(&traffic->choices, 2);
    for (size_t at = 0; sets[at]; at++) {
        if (chosen >> at & 1)
            options.sets[options.set_count++] = sets[at];
    }
    struct rig rig;
    struct error error;
    traffic->sound = rig_open(&rig, &options, &error);
    /* A display would only cost time. */
    rig.module.controller = CONTROLLER_NONE;
    rig.module.panel.width = 30;
    rig.module.panel.height = 17;
    traffic->sound = traffic->sound && rig_start(&rig, &error);
    traffic->board = rig.board;
    for (int step = 0; traffic->sound && traffic->choices.left && step < TRAFFIC_STEP_LIMIT; step++)
        traffic_step(traffic);
    if (traffic->sound)
        board_finish(rig.board);
    rig_close(&rig);
    return traffic->sound;
}

static inline bool traffic_is_sound(const char *module, const char *const *sets,
                                    const uint8_t *data, size_t size) {
    struct traffic lazy = {.choices = {data, size}};
    struct traffic watched = {.choices = {data, size}, .watching = true};
    return traffic_run(&lazy, module, sets) && traffic_run(&watched, module, sets) &&
           lazy.digest == watched.digest;
}

#define TRAFFIC_MOUNTING "touch.swap=on", "touch.mirror-x=on", "touch.mirror-y=on"

static inline bool ft5446_traffic_is_sound(const uint8_t *data, size_t size) {
    static const char *const sets[] = {"touch=ft5206",         "ft5446.start-up=ff",
                                       "ft5446.start-up=junk", "ft5446.strict-start=on",
                                       "ft5446.spoil-lift=on", "ft5446.int-pulse=5ms",
                                       "ft5446.pedantic=on",   "touch.range=4096x1",
                                       TRAFFIC_MOUNTING,       NULL};
    return traffic_is_sound("rvt43-ft5446", sets, data, size);
}

static inline bool gt911_traffic_is_sound(const uint8_t *data, size_t size) {
    static const char *const sets[] = {"gt911.floating-address=random",
                                       "gt911.strict-start=on",
                                       "gt911.idle-pulses=3",
                                       "gt911.short-pulse=on",
                                       "gt911.status-lag=12ms",
                                       "gt911.release-reports=1",
                                       "touch.range=4096x1",
                                       TRAFFIC_MOUNTING,
                                       NULL};
    return traffic_is_sound("afy43-gt911", sets, data, size);
}

static inline bool xpt2046_traffic_is_sound(const uint8_t *data, size_t size) {
    static const char *const sets[] = {"xpt2046.bounce=10ms",      "xpt2046.glitch-period=3ms",
                                       "xpt2046.settling=1us",     "xpt2046.noise=2048",
                                       "xpt2046.floating-junk=on", "xpt2046.contact=0ohm",
                                       "xpt2046.contact=30000ohm", "xpt2046.margin=0%",
                                       TRAFFIC_MOUNTING,           NULL};
    return traffic_is_sound("kwh43", sets, data, size);
}

#endif
