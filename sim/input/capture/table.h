/* Rows and cells, as analysers write them and as spreadsheets save them again. */
#ifndef SIM_INPUT_CAPTURE_TABLE_H
#define SIM_INPUT_CAPTURE_TABLE_H

#include "models/base/pins.h"
#include "sim/input/capture/timebase.h"
#include "sim/support/source.h"

enum {
    COLUMN_LIMIT = 1024,
    HEADING_LIMIT = 64 << 10, /* bytes in the row of headings */
    NO_COLUMN = -1,
};

/* Unquoted and trimmed, and without the empty cells at the end. */
struct row {
    char *cells[COLUMN_LIMIT];
    int32_t count;
};

struct table {
    char separator;
    uint64_t first_line; /* the first after the titles, comments and headings */
    struct row headings; /* empty where the file has none */
    int32_t columns;
    int32_t time_column;
    char text[HEADING_LIMIT + SOURCE_PADDING]; /* of the headings */
};

/* What a heading says of the unit of time, when it is not a number of picoseconds. */
enum { NOT_A_TIME = 0, UNIT_UNSTATED = -1, UNIT_SAMPLES = -2 };

double heading_unit_ps(const char *heading);

/*
 * Looks in the bytes in hand for a heading that names a time, or for rows of pin levels. No trace
 * and no JSON has either.
 */
bool table_find(struct table *table, const struct source *source);

/* Headings match in any letter case. */
int32_t table_column(const struct table *table, const char *heading);

/* Splits a line in place. False for what is not data: a blank row, a comment or a row of units. */
bool table_split(const struct table *table, char *line, uint64_t line_number, struct row *row);

/* "" for a column that the row does not reach. */
const char *row_cell(const struct row *row, int32_t column);

/* An error has no place. */
bool cell_time(const char *cell, struct stamp *stamp, struct error *error);

/* A cell that holds a level. X stands for no data, and is LEVEL_FLOATING. */
bool cell_level(const char *cell, enum level *level);

/* 0x2A, 0b 0010 1010, or digits in `radix`. */
bool cell_number(const char *cell, int32_t radix, uint64_t *value);

#endif
