/* The rows of the tables in which Saleae's software exports decoded I2C, in one common form. */
#ifndef SIM_INPUT_CAPTURE_I2C_ROWS_H
#define SIM_INPUT_CAPTURE_I2C_ROWS_H

#include "sim/input/capture/table.h"

enum i2c_row_kind {
    I2C_ROW_NONE,    /* another analyser's, or of no use */
    I2C_ROW_ADDRESS, /* an address byte, alone */
    I2C_ROW_DATA,    /* a byte of the message under way */
    I2C_ROW_BOTH,    /* a byte with its address, which may or may not begin a message */
    I2C_ROW_STOP,
};

struct i2c_row {
    enum i2c_row_kind kind;
    picos time_ps;
    uint64_t line;
    uint64_t packet;
    uint8_t address; /* as written, with 7 bits or 8 */
    uint8_t byte;
    bool read;
    int32_t acknowledged; /* 1, 0 or UNSEEN */
};

struct i2c_rows;

struct i2c_layout {
    const char *heading; /* that only this layout has */
    bool (*read)(struct i2c_rows *rows, struct i2c_row *row, struct error *error);
    bool has_stops; /* such a table also has 7-bit addresses */
};

struct i2c_rows {
    struct source *source;
    struct table table;
    struct row cells;
    const struct i2c_layout *layout;
    struct timebase timebase;
    char analyser[64]; /* the label of the first I2C analyser, where several share the table */
};

/* NULL for a table that no protocol analyser wrote. */
const struct i2c_layout *i2c_layout_of(const struct table *table);

/* The next row that is about I2C. */
enum read_result i2c_next_row(struct i2c_rows *rows, struct i2c_row *row, struct error *error);

#endif
