/*
 * Plays an analyser's table of I2C bytes on the board. Most tables leave out START and STOP, and
 * none says how it spells an address, so both are worked out from the rows.
 */
#include "sim/input/capture/i2c_rows.h"
#include "sim/input/capture/reader.h"

#include <stdlib.h>

enum { ROW_BATCH = 512, REGISTER_BYTES = 2 };

/* Nine clocks at 10 kHz: bytes that are further apart than twice this are never one message. */
#define SLOWEST_BYTE MICROSECONDS(900)

struct i2c_table {
    struct input input;
    struct board *board;
    const char *file;
    struct i2c_rows rows;
    struct i2c_row batch[ROW_BATCH];
    size_t count, played;
    bool read_all;

    picos shift_ps;
    bool eight_bits; /* addresses are written with the direction bit */
    bool numbered;   /* the packet numbers tell the messages apart */
    picos byte_ps;   /* the shortest time that a byte has taken */

    bool open; /* a transfer awaits its STOP */
    struct i2c_row message, previous;
    uint64_t message_bytes;
};

static bool same_target(const struct i2c_row *one, const struct i2c_row *other) {
    return one->address == other->address && one->read == other->read;
}

static bool read_batch(struct i2c_table *table, struct error *error) {
    enum read_result result = READ_OK;
    for (table->count = table->played = 0; table->count < ROW_BATCH; table->count++) {
        struct i2c_row *row = &table->batch[table->count];
        result = i2c_next_row(&table->rows, row, error);
        if (result != READ_OK)
            break;
        if (table->count == 0 || row->kind != I2C_ROW_BOTH || row[-1].kind != I2C_ROW_BOTH)
            continue;
        /* Between two messages there is an address byte as well. */
        picos gap_ps = row->time_ps - row[-1].time_ps;
        if (gap_ps > 0)
            table->byte_ps = MIN(table->byte_ps, same_target(row, row - 1) ? gap_ps : gap_ps / 2);
        table->numbered |= row->packet != row[-1].packet;
    }
    table->read_all = result == READ_END;
    table->input.progress = source_progress(table->rows.source);
    return result != READ_ERROR;
}

static bool has_address(const struct i2c_row *row) {
    return row->kind == I2C_ROW_ADDRESS || row->kind == I2C_ROW_BOTH;
}

/* By what only one spelling can write, or else by which of them finds the module's chip. */
static bool guess_eight_bits(const struct i2c_table *table) {
    bool as_seven = false, as_eight = false, odd_write = false;
    uint8_t written = 0;
    for (const struct i2c_row *row = table->batch; row < table->batch + table->count; row++) {
        struct i2c_limits limits;
        if (!has_address(row))
            continue;
        if (row->address > I2C_ADDRESS_MAX)
            return true;
        odd_write |= !row->read && (row->address & 1);
        as_seven |= board_i2c_limits(table->board, row->address, &limits);
        as_eight |= board_i2c_limits(table->board, row->address >> 1, &limits) ||
                    (row->read && row->address == written + 1);
        written = row->read ? written : row->address;
    }
    return !odd_write && !as_seven && as_eight;
}

static void stop(struct i2c_table *table) {
    if (table->open)
        board_i2c_stop(table->board);
    table->open = false;
}

static bool begins_message(const struct i2c_table *table, const struct i2c_row *row) {
    const struct i2c_row *previous = &table->previous;
    if (row->kind != I2C_ROW_BOTH)
        return row->kind == I2C_ROW_ADDRESS;
    if (previous->kind != I2C_ROW_BOTH || !same_target(row, previous) || !previous->acknowledged)
        return true;
    return table->numbered ? row->packet != previous->packet
                           : row->time_ps - previous->time_ps >= 2 * table->byte_ps;
}

static uint8_t address_of(const struct i2c_table *table, const struct i2c_row *row) {
    return table->eight_bits ? row->address >> 1 : row->address;
}

/* A read straight after the write of a register's number is taken for a repeated START. */
static bool stops_before(const struct i2c_table *table, const struct i2c_row *row) {
    if (table->rows.layout->has_stops || !begins_message(table, row))
        return false;
    return !row->read || table->message.read || table->message_bytes == 0 ||
           table->message_bytes > REGISTER_BYTES ||
           address_of(table, row) != address_of(table, &table->message);
}

static bool play_row(struct i2c_table *table, const struct i2c_row *row, struct error *error) {
    struct board *board = table->board;
    board_findings(board)->origin = (struct origin){table->file, row->line};
    if (begins_message(table, row)) {
        if (address_of(table, row) > I2C_ADDRESS_MAX)
            return fail_at(error, table->file, row->line,
                           "the address 0x%02X has more than 7 bits; if the table writes addresses "
                           "with the direction bit, give --set capture.address-bits=8",
                           row->address);
        board_i2c_address(board, address_of(table, row), row->read,
                          row->kind == I2C_ROW_BOTH ? 1 : row->acknowledged);
        table->open = true;
        table->message = *row;
        table->message_bytes = 0;
    }
    table->previous = *row;
    if (row->kind == I2C_ROW_STOP)
        stop(table);
    if (!table->open || row->kind == I2C_ROW_ADDRESS)
        return true;
    table->message_bytes++;
    if (table->message.read)
        board_i2c_read(board, row->byte);
    else
        board_i2c_write(board, row->byte, row->acknowledged);
    return true;
}

static enum read_result step(struct input *input, picos until_ps, struct error *error) {
    struct i2c_table *table = (struct i2c_table *)input;
    if (board_halted(table->board))
        return READ_END;
    if (table->played == table->count && !table->read_all && !read_batch(table, error))
        return READ_ERROR;
    if (table->played == table->count) {
        if (!table->rows.layout->has_stops)
            stop(table);
        return READ_END;
    }
    const struct i2c_row *row = &table->batch[table->played];
    picos time_ps = row->time_ps + table->shift_ps;
    if (stops_before(table, row))
        stop(table);
    board_wait_until(table->board, MIN(time_ps, until_ps));
    if (!board_check(table->board, error)) {
        fail_within(error, table->file, row->line);
        return READ_ERROR;
    }
    input->next_edge_ps = time_ps;
    if (time_ps > until_ps || board_halted(table->board))
        return READ_OK;
    table->played++;
    return play_row(table, row, error) ? READ_OK : READ_ERROR;
}

static void close_table(struct input *input) {
    struct i2c_table *table = (struct i2c_table *)input;
    source_close(table->rows.source);
    free(table);
}

static bool start(struct i2c_table *table, struct rig *rig, struct error *error) {
    struct i2c_rows *rows = &table->rows;
    const struct module *module = &rig->module;
    table_find(&rows->table, rows->source);
    rows->layout = i2c_layout_of(&rows->table);
    double unit_ps = heading_unit_ps(row_cell(&rows->table.headings, rows->table.time_column));
    timebase_set(&rows->timebase,
                 module->capture_timescale_ps > 0 ? (double)module->capture_timescale_ps : unit_ps);
    if (!read_batch(table, error))
        return false;
    if (table->count == 0)
        return fail(error, "this is a table of decoded results with no I2C in it; other buses need "
                           "their pin levels, so export the raw digital channels as CSV or VCD");
    if (!rig_start(rig, error))
        return false;
    table->board = rig->board;
    table->file = board_keep_name(rig->board, rows->source->name);
    table->shift_ps = capture_shift(rig->board, table->batch[0].time_ps);
    table->eight_bits = module->capture_address_bits
                            ? module->capture_address_bits == 8
                            : !rows->layout->has_stops && guess_eight_bits(table);
    /* A row's time is somewhere in its byte. */
    board_follow_capture(rig->board, table->byte_ps);
    return true;
}

static struct input *play(struct rig *rig, struct source *source, struct error *error) {
    struct i2c_table *table = allocate(sizeof *table, error);
    if (!table) {
        source_close(source);
        return NULL;
    }
    table->input = (struct input){.step = step, .close = close_table};
    table->rows.source = source;
    table->byte_ps = SLOWEST_BYTE;
    if (start(table, rig, error))
        return &table->input;
    fail_within(error, source->name, 0);
    close_table(&table->input);
    return NULL;
}

static bool detect(const struct source *source) {
    struct table table;
    return table_find(&table, source) &&
           heading_unit_ps(row_cell(&table.headings, table.time_column)) > 0 &&
           i2c_layout_of(&table);
}

const struct format i2c_table_format = {.detect = detect, .play = play};
