#include "sim/input/capture/table.h"

#include "sim/support/parse.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LINES_SEARCHED = 64 };

double heading_unit_ps(const char *heading) {
    static const struct {
        const char *letters;
        double unit_ps;
    } headings[] = {
        {"times", 1e12},
        {"timesec", 1e12},
        {"starttime", 1e12},
        {"seconds", 1e12},
        {"timems", 1e9},
        {"milliseconds", 1e9},
        {"timeus", 1e6},
        {"timeµs", 1e6},
        {"time\xB5s", 1e6},
        {"microseconds", 1e6},
        {"timens", 1e3},
        {"nanoseconds", 1e3},
        {"timeps", 1},
        {"picoseconds", 1},
        {"time", UNIT_UNSTATED},
        {"sample", UNIT_SAMPLES},
        {"samples", UNIT_SAMPLES},
    };
    char letters[16] = "";
    for (size_t length = 0; *heading && length < sizeof letters - 1; heading++) {
        if (!strchr(" _[]()", *heading))
            letters[length++] = *heading;
    }
    for (size_t i = 0; i < COUNT_OF(headings); i++) {
        if (strcasecmp(letters, headings[i].letters) == 0)
            return headings[i].unit_ps;
    }
    return NOT_A_TIME;
}

/* Ends the cell at `*at` in place, and steps to the next one or to NULL. */
static char *take_cell(char **at, char separator) {
    char *cell = *at + strspn(*at, " "), *from = cell, *to = cell;
    bool quoted = *from == '"';
    for (from += quoted; *from && (quoted || *from != separator); from++) {
        if (quoted && *from == '"' && from[1] != '"')
            quoted = false;
        else
            *to++ = *(from += quoted && *from == '"');
    }
    *at = *from ? from + 1 : NULL;
    *to = '\0';
    return trim(cell);
}

static void split(char *line, char separator, struct row *row) {
    row->count = 0;
    for (int32_t column = 0; line && column < COLUMN_LIMIT; column++) {
        row->cells[column] = take_cell(&line, separator);
        if (*row->cells[column])
            row->count = column + 1;
    }
}

/* sigrok's comments and asides, a trace's comments, and the fence round pasted text. */
static bool is_comment(const char *line) {
    line += strspn(line, " \t\"");
    return *line == ';' || *line == '#' || *line == '`' || strncmp(line, "META ", 5) == 0;
}

bool table_split(const struct table *table, char *line, uint64_t line_number, struct row *row) {
    /* Among the rows, #N/A is a spreadsheet's error and a semicolon may end an empty cell. */
    bool is_cell = *line == '#' || *line == table->separator;
    if (line_number < table->first_line || (is_comment(line) && !is_cell) ||
        (line_number == table->first_line && !strpbrk(line, "0123456789")))
        return false;
    split(line, table->separator, row);
    return row->count > 0;
}

const char *row_cell(const struct row *row, int32_t column) {
    /* Padded like the cells of a line, since a number is scanned by the word. */
    static const char missing[SOURCE_PADDING];
    return column >= 0 && column < row->count ? row->cells[column] : missing;
}

int32_t table_column(const struct table *table, const char *heading) {
    for (int32_t column = 0; column < table->headings.count; column++) {
        if (strcasecmp(table->headings.cells[column], heading) == 0)
            return column;
    }
    return NO_COLUMN;
}

bool cell_time(const char *cell, struct stamp *stamp, struct error *error) {
    const char *end = stamp_read(cell, stamp);
    return (end && !*end) || fail(error,
                                  "\"%.40s\" is not a time: expected a plain number or an "
                                  "ISO 8601 date",
                                  cell);
}

bool cell_level(const char *cell, enum level *level) {
    *level = *cell == '0' ? LEVEL_LOW : *cell == '1' ? LEVEL_HIGH : LEVEL_FLOATING;
    if (*level == LEVEL_FLOATING)
        return strcasecmp(cell, "X") == 0 || strcasecmp(cell, "Z") == 0;
    const char *rest = cell + 1;
    if (*rest == '.' || *rest == ',')
        rest += 1 + strspn(rest + 1, "0");
    return !*rest;
}

bool cell_number(const char *cell, int32_t radix, uint64_t *value) {
    int32_t prefix = *cell == '0' ? tolower((unsigned char)cell[1]) : 0;
    if (prefix == 'x' || (prefix == 'b' && radix != 16)) {
        radix = prefix == 'x' ? 16 : 2;
        cell += 2;
    }
    bool any = false;
    for (*value = 0; *cell; cell++) {
        uint8_t digit = hex_digits[(uint8_t)*cell];
        if (*cell == ' ')
            continue;
        if (digit >= radix || *value > UINT64_MAX / (uint64_t)radix)
            return false;
        *value = *value * (uint64_t)radix + digit;
        any = true;
    }
    return any;
}

/* ---- Finding the table ---- */

/* A line of the source, which is not to be changed while it is only being looked at. */
struct line {
    const char *text;
    size_t length;
    uint64_t number;
};

static void split_copy(struct table *table, struct line line) {
    size_t length = MIN(line.length, HEADING_LIMIT);
    memcpy(table->text, line.text, length);
    memset(table->text + length, 0, SOURCE_PADDING);
    split(table->text, table->separator, &table->headings);
}

/* `vague` allows a heading that could as well be a word of a title. */
static bool read_headings(struct table *table, struct line line, bool vague) {
    split_copy(table, line);
    table->columns = table->headings.count;
    table->first_line = line.number + 1;
    for (table->time_column = 0; table->time_column < table->columns; table->time_column++) {
        double unit_ps = heading_unit_ps(table->headings.cells[table->time_column]);
        if (unit_ps > 0 || (unit_ps != NOT_A_TIME && vague))
            return table->columns > 1;
    }
    table->time_column = NO_COLUMN;
    return false;
}

/* How many cells, if the line holds levels and at most one number besides; else 0. */
static int32_t count_levels(struct table *table, struct line line) {
    split_copy(table, line);
    const struct row *row = &table->headings;
    int32_t numbers = 0;
    for (int32_t column = 0; column < row->count; column++) {
        enum level level;
        struct stamp stamp;
        if (cell_level(row->cells[column], &level))
            continue;
        const char *end = stamp_read(row->cells[column], &stamp);
        if (!end || *end || ++numbers > 1)
            return 0;
    }
    return row->count > 1 ? row->count : 0;
}

/* Logic 1 can put all the channels in one number, under a heading such as Data[Hex]. */
static bool heads_packed_levels(struct table *table, struct line line) {
    return read_headings(table, line, true) && table->columns == 2 &&
           strncasecmp(row_cell(&table->headings, 1), "Data[", strlen("Data[")) == 0;
}

/* Whether the table starts in the last three lines that were not blank or comments. */
static bool starts_here(struct table *table, const struct line lines[3]) {
    if (read_headings(table, lines[2], false) || heads_packed_levels(table, lines[2]))
        return true;
    int32_t columns = lines[1].text ? count_levels(table, lines[1]) : 0;
    if (columns == 0 || count_levels(table, lines[2]) != columns)
        return false;
    if (lines[0].text) {
        read_headings(table, lines[0], true);
        return table->columns == columns;
    }
    *table = (struct table){table->separator, lines[1].number, .columns = columns,
                            .time_column = NO_COLUMN};
    return true;
}

bool table_find(struct table *table, const struct source *source) {
    struct line lines[3] = {0};
    const char *at = source->at;
    for (uint64_t number = 1; number <= LINES_SEARCHED && *at; number++) {
        struct line line = {at, strcspn(at, "\r\n"), number};
        const char *start = at + strspn(at, " \t,");
        at += line.length;
        if (*start == '{' || (*start == '[' && !lines[2].text))
            return false;
        bool blank = start == at;
        at += (*at != '\0') + (at[0] == '\r' && at[1] == '\n');
        if (blank || is_comment(line.text))
            continue;
        memmove(lines, lines + 1, 2 * sizeof *lines);
        lines[2] = line;
        for (const char *separator = "\t;,"; *separator; separator++) {
            table->separator = *separator;
            if (starts_here(table, lines))
                return true;
        }
    }
    return false;
}
