/* Plays the solver's C table of SSD1963 commands: rows of {command, count, {bytes}, wait_us}. */
#include "models/ssd1963/encode.h"
#include "sim/timing/reader.h"

#include <stdio.h>

struct table {
    struct fragment_reader *reader;
    struct evaluator evaluator;
    const struct token *at;
};

static bool accept(struct table *table, const char *mark) {
    const bool found = token_is(table->at, mark);
    table->at += found;
    return found;
}

static bool expect(struct table *table, const char *mark) {
    return accept(table, mark) || fail(table->reader->error,
                                       "a row is {command, count, {parameters}, wait_us}, so "
                                       "\"%s\" should come before \"%.*s\"",
                                       mark, TOKEN_TEXT(table->at));
}

/* Reads a value and the comma after it. */
static bool read_cell(struct table *table, uint32_t max, uint32_t *cell) {
    struct error *error = table->reader->error;
    const struct token *first = table->at;
    while (table->at->kind != TOKEN_END && !token_is(table->at, ",") && !token_is(table->at, "}"))
        table->at++;
    struct values values;
    if (!evaluate(&table->evaluator, first, table->at, &values, error))
        return false;
    if (values.count != 1 || values.items[0] < 0 || values.items[0] > max)
        return fail(error, "\"%.*s\" should be one number from 0 to %u", TOKEN_TEXT(first), max);
    *cell = (uint32_t)values.items[0];
    accept(table, ",");
    return true;
}

static bool play_row(struct table *table) {
    uint32_t opcode = 0, count = 0, wait_us = 0, parameters[SSD1963_PARAMETER_LIMIT] = {0};
    if (!expect(table, "{") || !read_cell(table, UINT8_MAX, &opcode) ||
        !read_cell(table, SSD1963_PARAMETER_LIMIT, &count) || !expect(table, "{"))
        return false;
    for (size_t i = 0; i < SSD1963_PARAMETER_LIMIT && !token_is(table->at, "}"); i++) {
        if (!read_cell(table, UINT8_MAX, &parameters[i]))
            return false;
    }
    if (!expect(table, "}") || !expect(table, ",") || !read_cell(table, UINT32_MAX, &wait_us) ||
        !expect(table, "}"))
        return false;

    struct board *board = table->reader->rig->board;
    board_command(board, opcode);
    if (count > 0)
        board_write(board, parameters, count);
    board_wait_until(board, board_now(board) + MICROSECONDS(wait_us));
    return board_check(board, table->reader->error);
}

/* The first row of the array that is named ssd1963_init, or NULL. */
static const struct token *find_rows(const struct fragment_reader *reader) {
    const struct span all = all_tokens(reader);
    bool named = false;
    for (const struct token *at = all.first; at < all.end; at++) {
        named = token_is(at, "ssd1963_init") || (named && !token_is(at, ";"));
        if (named && token_is(at, "=") && token_is(at + 1, "{") && token_is(at + 2, "{"))
            return at + 2;
    }
    return NULL;
}

enum read_result read_command_table(struct fragment_reader *reader) {
    struct table table = {reader, {&reader->tokens}, find_rows(reader)};
    if (!table.at)
        return READ_END;
    if (!rig_set(reader->rig, "controller", "ssd1963", reader->error) ||
        !rig_start(reader->rig, reader->error))
        return READ_ERROR;
    do {
        const struct origin origin = {reader->file, table.at->line};
        board_findings(reader->rig->board)->origin = origin;
        if (!play_row(&table)) {
            fail_within(reader->error, origin.file, origin.line);
            return READ_ERROR;
        }
    } while (accept(&table, ",") && !token_is(table.at, "}"));
    snprintf(reader->fragment->form, sizeof reader->fragment->form, "SSD1963 command table");
    reader->fragment->played = true;
    return READ_OK;
}
