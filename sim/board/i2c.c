/* The I2C bus to the touch controller. */
#include "sim/board/pace.h"
#include "sim/board/touch.h"

enum { PULLED_UP = 0xFF };

#define FAST_MODE_HZ 400e3

/* The FT5x06 table pairs a 400 kHz clock with 100 kHz times, which every fast master breaks. */
static const struct i2c_limits focaltech_limits = {
    FAST_MODE_HZ,
    .start_setup_ps = NANOSECONDS(600),
    .start_hold_ps = NANOSECONDS(600),
    .stop_setup_ps = NANOSECONDS(600),
    .bus_free_ps = NANOSECONDS(1300),
    .data_setup_ps = NANOSECONDS(100),
    .source = "FT5446U datasheet section 2.5",
};

static const struct i2c_limits focaltech_pedantic_limits = {
    FAST_MODE_HZ,
    .start_setup_ps = NANOSECONDS(4700),
    .start_hold_ps = NANOSECONDS(4000),
    .stop_setup_ps = NANOSECONDS(4000),
    .bus_free_ps = NANOSECONDS(4700),
    .data_setup_ps = NANOSECONDS(250),
    .source = "FT5x06 datasheet section 2.5.1",
};

static const struct i2c_limits gt911_limits = {
    FAST_MODE_HZ,
    .low_ps = NANOSECONDS(1300),
    .high_ps = NANOSECONDS(600),
    .start_setup_ps = NANOSECONDS(600),
    .start_hold_ps = NANOSECONDS(600),
    .stop_setup_ps = NANOSECONDS(600),
    .data_setup_ps = NANOSECONDS(100),
    .source = "GT911 datasheet section 6.1",
};

static bool can_have(const struct touch_chip *chip, uint8_t address) {
    return chip && chip->i2c && address != 0 &&
           (address == chip->i2c->addresses[0] || address == chip->i2c->addresses[1]);
}

static bool is_chip_address(const struct board *board, uint8_t address) {
    return can_have(board->touch->ops, address);
}

bool board_i2c_limits(const struct board *board, uint8_t address, struct i2c_limits *limits) {
    if (!is_chip_address(board, address))
        return false;
    *limits = board->module.touch_kind == TOUCH_GT911 ? gt911_limits
              : board->module.touch.ft5446.pedantic   ? focaltech_pedantic_limits
                                                      : focaltech_limits;
    return true;
}

const char *board_register_name(uint8_t address, const uint8_t *bytes, size_t size) {
    if (size >= 1 && can_have(&ft5446_chip, address))
        return ft5446_register_name(bytes[0]);
    if (size >= 2 && can_have(&gt911_chip, address))
        return gt911_register_name((uint16_t)(bytes[0] << 8 | bytes[1]));
    return NULL;
}

/* Announces a step that begins now, and lets its time pass. */
static void take_step(struct board *board, struct board_event event, picos duration_ps) {
    event.time_ps = board->now_ps;
    event.duration_ps = duration_ps;
    board_announce(board, &event);
    if (duration_ps > 0)
        board_wait_until(board, event.time_ps + duration_ps);
}

void i2c_end_message(struct board *board) {
    struct touch *touch = board->touch;
    if (!touch->i2c.in_message)
        return;
    touch->i2c.in_message = false;
    touch_catch_up(board);
    touch->ops->i2c->end(touch->chip);
}

static bool call(struct board *board, uint8_t address, bool read, int32_t seen,
                 bool refusal_expected, picos period_ps) {
    struct touch *touch = board->touch;
    struct i2c_port *port = &touch->i2c;
    i2c_end_message(board);
    touch_catch_up(board);
    board->counts.i2c_transfers += !port->busy;
    port->busy = true;
    port->reading = read;
    refusal_expected |= board->module.touch.expect_nack;

    const enum refusal reason = is_chip_address(board, address)
                                    ? touch->ops->i2c->begin(touch->chip, address, read, seen)
                                    : REFUSAL_NO_SUCH_ADDRESS;
    port->in_message = reason == REFUSAL_NONE;
    const bool acknowledged = seen == UNSEEN ? port->in_message : seen != 0;
    if (port->in_message)
        refusals_settle(board);
    else if (!acknowledged && !refusal_expected)
        refusals_raise(board, reason, address);
    port->last_address = address;

    take_step(board,
              (struct board_event){EVENT_I2C_ADDRESS,
                                   .i2c = {address, read, acknowledged, refusal_expected}},
              I2C_ADDRESS_CLOCKS * period_ps);
    return acknowledged;
}

static bool write_byte(struct board *board, uint8_t byte, int32_t seen, picos period_ps) {
    const struct touch *touch = board->touch;
    const bool listening = touch->i2c.in_message && !touch->i2c.reading;
    const bool acknowledged = seen == UNSEEN ? listening : seen != 0;
    if (listening && acknowledged) {
        touch_catch_up(board);
        touch->ops->i2c->write(touch->chip, byte);
    } else if (listening) {
        refusals_raise(board, REFUSAL_UNEXPLAINED, (uint8_t)touch->i2c.last_address);
    }
    take_step(board, (struct board_event){EVENT_I2C_WRITE, .i2c = {byte, false, acknowledged}},
              I2C_BYTE_CLOCKS * period_ps);
    return acknowledged;
}

static uint8_t read_byte(struct board *board, int32_t seen, picos period_ps) {
    const struct touch *touch = board->touch;
    uint8_t byte = seen == UNSEEN ? PULLED_UP : (uint8_t)seen;
    if (touch->i2c.in_message && touch->i2c.reading) {
        touch_catch_up(board);
        byte = touch->ops->i2c->read(touch->chip, seen);
    }
    take_step(board, (struct board_event){EVENT_I2C_READ, .i2c = {byte, true, true}},
              I2C_BYTE_CLOCKS * period_ps);
    return byte;
}

static void stop(struct board *board, picos period_ps) {
    i2c_end_message(board);
    board->touch->i2c.busy = false;
    take_step(board, (struct board_event){EVENT_I2C_STOP}, I2C_STOP_CLOCKS * period_ps);
}

bool board_i2c_address(struct board *board, uint8_t address, bool read, int32_t seen) {
    return call(board, address, read, seen, false, 0);
}

bool board_i2c_write(struct board *board, uint8_t byte, int32_t seen) {
    return write_byte(board, byte, seen, 0);
}

uint8_t board_i2c_read(struct board *board, int32_t seen) { return read_byte(board, seen, 0); }

void board_i2c_stop(struct board *board) { stop(board, 0); }

static void check_clock(struct board *board, uint8_t address) {
    const double clock_hz = board->module.i2c_hz;
    struct i2c_limits limits;
    if (!board_i2c_limits(board, address, &limits) || clock_hz <= limits.clock_max_hz)
        return;
    struct finding *finding =
        finding_raise(&board->findings, RULE_I2C_CLOCK, SEVERITY_ERROR, board->now_ps, 0);
    if (!finding)
        return;
    finding_say(finding, "I2C clock %s is above the %s's %s", show_hz(clock_hz).text,
                board->touch->ops->name, show_hz(limits.clock_max_hz).text);
    finding_measure(finding, clock_hz, NOT_GIVEN, limits.clock_max_hz, UNIT_HZ);
    finding_cite(finding, "%s", limits.source);
}

bool board_i2c_transfer(struct board *board, uint8_t address, const struct i2c_message *messages,
                        size_t count, bool refusal_expected) {
    static const struct i2c_message address_only = {0};
    const picos period_ps = clock_period(board->module.i2c_hz);
    check_clock(board, address);

    bool accepted = true;
    for (size_t index = 0; accepted && index < MAX(count, 1); index++) {
        const struct i2c_message *message = count > 0 ? &messages[index] : &address_only;
        accepted = call(board, address, message->read, UNSEEN, refusal_expected, period_ps);
        for (size_t at = 0; accepted && at < message->size && !transfer_is_cut(board, at); at++) {
            if (message->read)
                message->bytes[at] = read_byte(board, UNSEEN, period_ps);
            else
                accepted = write_byte(board, message->bytes[at], UNSEEN, period_ps);
        }
    }
    stop(board, period_ps);
    return accepted;
}
