#include "models/ssd1963/opcodes.h"
#include "sim/input/trace.h"
#include "sim/support/parse.h"
#include "sim/timing/reader.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

struct timing_overrides timing_no_overrides(void) {
    struct timing_overrides overrides;
    for (size_t field = 0; field < FIELD_COUNT; field++)
        overrides.values[field] = NOT_GIVEN;
    return overrides;
}

/* ---- Traffic ---- */

/* The first word that is not in a '#' comment. The source has zeros after the bytes in hand. */
static const char *first_word(const struct source *source) {
    const char *at = source->at;
    for (;;) {
        at += strspn(at, "\r\n,");
        const size_t skipped = *at == '#' ? strcspn(at, "\r\n") : space_length(at);
        if (skipped == 0)
            return at;
        at += skipped;
    }
}

static bool is_trace(const struct source *source) {
    const char *word = first_word(source);
    if (word == source->end) /* a long preamble: a trace's comments, or a header's macros */
        return !source->exhausted && !strstr(source->at, "#define");
    for (size_t i = 0; trace_statement_at(i); i++) {
        const char *keyword = trace_statement_at(i)->keyword;
        const size_t length = strlen(keyword);
        if (strncasecmp(word, keyword, length) == 0 &&
            (space_length(word + length) || strchr(",\r\n", word[length])))
            return true;
    }
    return false;
}

static bool play_traffic(struct fragment_reader *reader, struct source *source, const char *form) {
    snprintf(reader->fragment->form, sizeof reader->fragment->form, "%s", form);
    reader->fragment->played = true;
    return input_play(input_open(reader->rig, source, reader->error), reader->error) &&
           rig_start(reader->rig, reader->error);
}

/* Switching the display on has the board judge the registers, which gives findings their lines. */
static bool take_board_timing(struct fragment_reader *reader) {
    struct board *board = reader->rig->board;
    struct fragment *fragment = reader->fragment;
    fragment->host.ssd1963 = reader->rig->module.controller == CONTROLLER_SSD1963;
    if (fragment->host.ssd1963 && board_counts(board).writes == 0)
        return READER_FAIL(reader, 0, "this sets no timing: it never writes to the SSD1963");
    if (fragment->host.ssd1963 && board_next_frame(board) == NEVER)
        board_command(board, OP_SET_DISPLAY_ON);
    board_finish(board);
    return board_check(board, reader->error) &&
           (board_timing(board, &fragment->timing) ||
            READER_FAIL(reader, 0, "this sets no timing: it never drives the RGB bus"));
}

/* ---- Text ---- */

/* The solver leaves "tftsim: pclk=9MHz" or "tftsim: crystal=10MHz" where a format has no room. */
static bool read_remark(struct fragment_reader *reader, double *pclk_hz) {
    const struct token *remark = &reader->tokens.remark;
    char text[128];
    snprintf(text, sizeof text, "%.*s", remark->length, remark->text ? remark->text : "");
    char *value = strchr(text, '=');
    if (!value)
        return true;
    *value++ = '\0';
    const char *key = trim(text);
    bool read = true;
    if (strcasecmp(key, "pclk") == 0)
        read = parse_hz(trim(value), pclk_hz, reader->error);
    else if (strcasecmp(key, "crystal") == 0)
        read = rig_set(reader->rig, "crystal", trim(value), reader->error);
    return read || fail_within(reader->error, reader->file, remark->line);
}

static bool read_tokens(struct fragment_reader *reader) {
    static enum read_result (*const forms[])(struct fragment_reader *) = {
        read_command_table, read_assignments, read_modeline};
    struct fragment *fragment = reader->fragment;
    double remarked_hz = NOT_GIVEN;
    if (!read_remark(reader, &remarked_hz))
        return false;
    enum read_result result = READ_END;
    for (size_t i = 0; i < COUNT_OF(forms) && result == READ_END; i++)
        result = forms[i](reader);
    if (result == READ_END)
        return READER_FAIL(reader, 0,
                           "no timing found: expected a trace, a device-tree timing node, an "
                           "ESP-IDF initialiser with field names, LTDC assignments or a modeline");
    if (isnan(fragment->timing.pclk_hz) && !isnan(remarked_hz)) {
        fragment->timing.pclk_hz = remarked_hz;
        fragment->origins[FIELD_CLOCK].line = reader->tokens.remark.line;
    }
    return result == READ_OK;
}

static bool read_source(struct fragment_reader *reader, struct source *source) {
    reader->file = board_keep_name(reader->rig->board, source->name);
    for (size_t field = 0; field < FIELD_COUNT; field++)
        reader->fragment->origins[field].file = reader->file;
    if (is_trace(source))
        return play_traffic(reader, source, "trace");
    if (capture_detect(source))
        return play_traffic(reader, source, "capture");

    const bool read = tokens_read(&reader->tokens, source, reader->error) && read_tokens(reader);
    tokens_free(&reader->tokens);
    source_close(source);
    return read;
}

/* ---- Every form ---- */

static void apply_overrides(struct fragment *fragment, const struct timing_overrides *overrides) {
    double values[FIELD_COUNT];
    dialect_encode(&plain_c_dialect, &fragment->timing, values);
    for (enum field field = 0; field < FIELD_COUNT; field++) {
        if (isnan(overrides->values[field]))
            continue;
        values[field] = overrides->values[field];
        fragment->origins[field] = (struct origin){0};
        fragment->host.inferred &= ~(1U << field_item(field));
        if (field == FIELD_CLOCK)
            fragment->timing.pclk_error_hz = 0;
    }
    const double pclk_error_hz = fragment->timing.pclk_error_hz;
    fragment->timing = dialect_decode(&plain_c_dialect, values);
    fragment->timing.pclk_error_hz = pclk_error_hz;
}

/* A timing may break every limit and still be judged, but it has to be a timing. */
static bool check_sense(const struct fragment_reader *reader) {
    const struct fragment *fragment = reader->fragment;
    static const struct {
        enum timing_item item;
        double least;
    } floors[] = {{TIMING_PCLK, 1},    {TIMING_H_ACTIVE, 1}, {TIMING_H_SYNC, 0},
                  {TIMING_H_TOTAL, 1}, {TIMING_V_ACTIVE, 1}, {TIMING_V_SYNC, 0},
                  {TIMING_V_TOTAL, 1}};
    for (size_t i = 0; i < COUNT_OF(floors); i++) {
        const enum timing_item item = floors[i].item;
        const double value = timing_value(&fragment->timing, item);
        const struct origin origin = fragment->origins[item_field(item)];
        if (value < floors[i].least)
            return fail_at(reader->error, origin.file ? origin.file : "", origin.line,
                           "the %s comes to %s, which no timing can have", timing_items[item].name,
                           timing_show(value, item).text);
    }
    return true;
}

bool fragment_read(struct fragment *fragment, struct rig *rig, struct source *source,
                   const struct timing_overrides *overrides, struct error *error) {
    const struct panel_spec *panel = &rig->module.panel;
    *fragment = (struct fragment){
        .timing = {.pclk_hz = NOT_GIVEN, .h.active = panel->width, .v.active = panel->height}};
    for (size_t field = 0; field < FIELD_COUNT; field++)
        fragment->ranges[field][0] = fragment->ranges[field][1] = NOT_GIVEN;

    struct fragment_reader reader = {fragment, rig, overrides, .error = error};
    if ((source && !read_source(&reader, source)) || !rig_start(rig, error) ||
        (fragment->played && !take_board_timing(&reader)))
        return false;
    apply_overrides(fragment, overrides);
    return check_sense(&reader);
}
