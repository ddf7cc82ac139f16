#include "sim/input/capture/i2c_rows.h"

#include "sim/board/board.h"
#include "sim/support/parse.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char *cell(const struct i2c_rows *rows, const char *heading) {
    return row_cell(&rows->cells, table_column(&rows->table, heading));
}

static bool fail_radix(const char *text, struct error *error) {
    return fail(error,
                "\"%.40s\" is not a byte; if the table shows ASCII, set the analyser's display "
                "radix to hexadecimal and export it again",
                text);
}

static bool read_byte(const char *text, uint8_t *byte, struct error *error) {
    uint64_t value;
    if (!cell_number(text, 10, &value) || value > UINT8_MAX)
        return fail_radix(text, error);
    *byte = (uint8_t)value;
    return true;
}

/* In ASCII the address 0x38 is the one digit 8. */
static bool read_address(const char *text, uint8_t *address, struct error *error) {
    return strlen(text) == 1 && *text != '0' ? fail_radix(text, error)
                                             : read_byte(text, address, error);
}

static bool read_acknowledge(const char *text, int32_t *acknowledged, struct error *error) {
    bool yes = strcasecmp(text, "ACK") == 0 || strcasecmp(text, "true") == 0;
    bool no = strcasecmp(text, "NAK") == 0 || strcasecmp(text, "NACK") == 0 ||
              strcasecmp(text, "false") == 0;
    *acknowledged = yes ? 1 : no ? 0 : UNSEEN;
    return yes || no || starts_with(text, "Missing") ||
           fail(error, "expected ACK or NAK, not \"%.40s\"", text);
}

/* Whether the row is from the first analyser that showed an address. */
static bool is_ours(struct i2c_rows *rows, const char *label, bool address) {
    if (address && !*rows->analyser)
        snprintf(rows->analyser, sizeof rows->analyser, "=%s", label);
    return *rows->analyser && strncmp(rows->analyser + 1, label, sizeof rows->analyser - 2) == 0;
}

/* 2.588029,0,0x48,0x00,Write,ACK */
static bool read_export(struct i2c_rows *rows, struct i2c_row *row, struct error *error) {
    const char *data = cell(rows, "Data"), *direction = cell(rows, "Read/Write");
    const char *answer = cell(rows, table_column(&rows->table, "ACK") >= 0 ? "ACK" : "ACK/NAK");
    row->kind = *data ? I2C_ROW_BOTH : I2C_ROW_ADDRESS;
    row->read = strcasecmp(direction, "Read") == 0;
    cell_number(cell(rows, "Packet ID"), 10, &row->packet);
    if (!row->read && strcasecmp(direction, "Write") != 0)
        return fail(error, "expected Read or Write, not \"%.40s\"", direction);
    return read_address(cell(rows, "Address"), &row->address, error) &&
           (!*data || read_byte(data, &row->byte, error)) &&
           read_acknowledge(answer, &row->acknowledged, error);
}

/* "I2C","address",0.894397083,8.68333333e-05,true,0x3C,false, */
static bool read_frame(struct i2c_rows *rows, struct i2c_row *row, struct error *error) {
    const char *type = cell(rows, "type"), *answer = cell(rows, "ack");
    bool address = strcasecmp(type, "address") == 0;
    if (!is_ours(rows, cell(rows, "name"), address))
        return true;
    if (!address && strcasecmp(type, "data") != 0) {
        row->kind = strcasecmp(type, "stop") == 0 ? I2C_ROW_STOP : I2C_ROW_NONE;
        return true;
    }
    row->kind = address ? I2C_ROW_ADDRESS : I2C_ROW_DATA;
    const char *direction = cell(rows, "read");
    row->read = strcasecmp(direction, "true") == 0;
    if (address && !row->read && strcasecmp(direction, "false") != 0)
        return fail(error, "expected true or false under \"read\", not \"%.40s\"", direction);
    return (!*answer || read_acknowledge(answer, &row->acknowledged, error)) &&
           (address ? read_address(cell(rows, "address"), &row->address, error)
                    : read_byte(cell(rows, "data"), &row->byte, error));
}

/* 0.5, I2C, Setup Write to [0xBA] + ACK */
static bool read_result_text(struct i2c_rows *rows, struct i2c_row *row, struct error *error) {
    char text[96];
    snprintf(text, sizeof text, "%s", cell(rows, "Decoded Protocol Result"));
    bool address = starts_with(text, "Setup ") && strchr(text, '[');
    if (!is_ours(rows, cell(rows, "Analyzer Name"), address))
        return true;
    char *plus = strrchr(text, '+');
    if (!plus)
        return fail(error, "\"%.40s\" does not end in + ACK or + NAK", text);
    *plus = '\0';
    if (!read_acknowledge(trim(plus + 1), &row->acknowledged, error))
        return false;
    row->kind = address ? I2C_ROW_ADDRESS : I2C_ROW_DATA;
    row->read = starts_with(text, "Setup Read");
    if (!address)
        return read_byte(trim(text), &row->byte, error);
    char *number = text + strcspn(text, "[");
    number[strcspn(number, "]")] = '\0';
    return read_address(number + (*number == '['), &row->address, error);
}

/* The table of some other protocol. */
static bool read_nothing(struct i2c_rows *rows, struct i2c_row *row, struct error *error) {
    (void)rows, (void)row, (void)error;
    return true;
}

static const struct i2c_layout layouts[] = {
    {"Read/Write", read_export},
    {"start_time", read_frame, .has_stops = true},
    {"Decoded Protocol Result", read_result_text},
    {"Packet ID", read_nothing},
    {"Value", read_nothing},
    {"Id", read_nothing},
};

const struct i2c_layout *i2c_layout_of(const struct table *table) {
    for (const struct i2c_layout *layout = layouts; layout < layouts + COUNT_OF(layouts);
         layout++) {
        /* A channel of pin levels may be called Read/Write or ID too. */
        int32_t column = table_column(table, layout->heading);
        if (column != NO_COLUMN &&
            (layout->read == read_export ? table_column(table, "Address") != NO_COLUMN
                                         : layout->read != read_nothing || column <= 1))
            return layout;
    }
    return NULL;
}

enum read_result i2c_next_row(struct i2c_rows *rows, struct i2c_row *row, struct error *error) {
    struct source *source = rows->source;
    char *line;
    size_t length;
    enum read_result result;
    while ((result = source_line(source, &line, &length, error)) == READ_OK) {
        if (!table_split(&rows->table, line, source->line, &rows->cells))
            continue;
        *row = (struct i2c_row){.line = source->line, .acknowledged = UNSEEN};
        bool read = rows->layout->read(rows, row, error);
        if (read && row->kind == I2C_ROW_NONE)
            continue;
        struct stamp stamp;
        if (!read || !cell_time(row_cell(&rows->cells, rows->table.time_column), &stamp, error) ||
            !timebase_advance(&rows->timebase, stamp, error)) {
            if (line + length == source->end)
                fail(error, "the file ends inside its last row: it is cut short");
            fail_within(error, source->name, source->line);
            return READ_ERROR;
        }
        row->time_ps = rows->timebase.latest_ps;
        break;
    }
    return result;
}
