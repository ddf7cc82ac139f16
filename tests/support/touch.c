#include "tests/support/touch.h"

#include <stdlib.h>
#include <string.h>

enum { BYTE_LIMIT = 256 };

const struct findings *met_findings(struct rig *rig) {
    const struct findings *log = findings_of(rig);
    const struct finding *unmet = findings_worst(log, RULE_EXPECT_FAILED);
    cr_assert_null(unmet, "line %d: %s", unmet ? (int)unmet->origin.line : 0,
                   unmet ? unmet->message : "");
    return log;
}

void expect_silent(const struct findings *log) {
    cr_assert_eq(log->count, 0, "expected nothing, got %s", log->count ? log->items->message : "");
}

const char *gt911_edit(const char *edits) {
    enum { FIRST = 0x8047, SUMMED = 184 };
    uint8_t table[SUMMED] = {0x41, 0xE0, 0x01, 0x10, 0x01, 0x05, 0x05, 0x00,
                             0x01, 0x18, 0x28, 0x0F, 0x50, 0x3C, 0x03, 0x05};
    for (char *end = NULL; *edits; edits = end) {
        const unsigned long address = strtoul(edits, &end, 16);
        table[address - FIRST] = (uint8_t)strtoul(end + 1, &end, 16);
    }
    const char *line = "i2c 5D w 80 47";
    uint8_t sum = 0;
    for (size_t at = 0; at < SUMMED; at++) {
        line = text_of("%s %02X", line, table[at]);
        sum += table[at];
    }
    return text_of("%s %02X 01\nwait 11ms\n" GT_CLEAR, line, (uint8_t)-sum);
}

struct rig *running(const char *trace) {
    struct rig *rig = new_rig(NULL);
    play_on(rig, "%s", trace);
    met_findings(rig);
    return rig;
}

picos time_to_int(struct rig *rig, bool high) {
    const picos from_ps = board_now(rig->board);
    cr_assert(board_wait_for_pin(rig->board, PIN_TP_INT, high, from_ps + SECONDS(1)));
    return board_now(rig->board) - from_ps;
}

static void add_row(void *context, const struct register_row *row) {
    const char **text = context;
    *text = text_of("%s%s %s", *text, row->address, row->name);
    for (size_t at = 0; at < row->size; at++)
        *text = text_of("%s %02X", *text, row->bytes[at]);
    *text = text_of("%s: %s\n", *text, row->meaning);
}

const char *touch_registers(struct rig *rig) {
    const char *text = "";
    cr_assert(board_describe_touch(rig->board, &(struct register_sink){add_row, &text}));
    return text;
}

struct rig *capturing(const char *trace, picos resolution_ps) {
    struct rig *rig = running(trace);
    board_follow_capture(rig->board, resolution_ps);
    board_catch_up(rig->board);
    return rig;
}

void pass_time(struct rig *rig, picos duration_ps) {
    board_wait_until(rig->board, board_now(rig->board) + duration_ps);
}

static size_t bytes_of(const char *text, uint8_t *bytes) {
    size_t count = 0;
    for (char *end = NULL; *text && count < BYTE_LIMIT; text = end)
        bytes[count++] = (uint8_t)strtoul(text, &end, 16);
    return count;
}

void real_i2c(struct rig *rig, uint8_t address, const char *written, const char *answered) {
    uint8_t bytes[BYTE_LIMIT];
    for (int read = 0; read < 2; read++) {
        const size_t count = bytes_of(read ? answered : written, bytes);
        if (count > 0)
            cr_assert(board_i2c_address(rig->board, address, read, true));
        for (size_t at = 0; at < count; at++) {
            pass_time(rig, MICROSECONDS(25));
            if (read)
                cr_assert_eq(board_i2c_read(rig->board, bytes[at]), bytes[at]);
            else
                cr_assert(board_i2c_write(rig->board, bytes[at], true));
        }
    }
    board_i2c_stop(rig->board);
}

void real_refusal(struct rig *rig, uint8_t address) {
    cr_assert_not(board_i2c_address(rig->board, address, false, false));
    pass_time(rig, MICROSECONDS(25));
    board_i2c_stop(rig->board);
}

void real_spi(struct rig *rig, const char *sent, const char *answered) {
    uint8_t mosi[BYTE_LIMIT], miso[BYTE_LIMIT] = {0};
    const size_t count = bytes_of(sent, mosi);
    cr_assert_eq(bytes_of(answered, miso), count);
    board_spi_select(rig->board, true);
    for (size_t bit = 0; bit < 8 * count; bit++) {
        const int shift = 7 - (int)(bit % 8);
        board_spi_clock(rig->board, true, mosi[bit / 8] >> shift & 1, miso[bit / 8] >> shift & 1);
        pass_time(rig, MICROSECONDS(1));
        board_spi_clock(rig->board, false, false, UNSEEN);
    }
    board_spi_select(rig->board, false);
}

const struct findings *finished(struct rig *rig) {
    board_finish(rig->board);
    return met_findings(rig);
}

void expect_touches(struct rig *rig, const char *expected) {
    board_catch_up(rig->board);
    size_t count = 0;
    const struct touch_event *events = board_touches(rig->board, &count);
    const char *text = "";
    for (size_t at = 0; at < count; at++)
        text = text_of("%s%s%s %d %d,%d", text, at ? "; " : "", touch_phase_names[events[at].phase],
                       events[at].id, events[at].x, events[at].y);
    cr_assert(strcmp(text, expected) == 0, "expected \"%s\", got \"%s\"", expected, text);
}
