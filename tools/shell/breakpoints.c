#include "tools/shell/breakpoints.h"

#include "sim/report/text.h"

#include <inttypes.h>

const char *const breakpoint_kind_names[BREAK_KIND_COUNT] = {"cmd", "rule", "time", "pixel"};

/* ---- Watching ---- */

static uint64_t count_findings(struct board *board, int32_t rule) {
    const struct findings *log = board_findings(board);
    uint64_t count = 0;
    board_catch_up(board);
    for (size_t i = 0; i < log->count; i++)
        if (rule == ANY_RULE || log->items[i].rule == (enum rule)rule)
            count += log->items[i].count;
    return count;
}

/* How often the thing that it waits for has happened since power-on. */
static uint64_t occurrences(const struct breakpoints *list, const struct breakpoint *point,
                            struct board *board) {
    if (!board_module(board))
        return 0;
    switch (point->kind) {
    case BREAK_COMMAND:
        return list->commands[point->opcode];
    case BREAK_RULE:
        return count_findings(board, point->rule);
    case BREAK_TIME:
        return board_now(board) >= point->time_ps;
    default:
        return board_watched_writes(board);
    }
}

static const struct breakpoint *first_of(const struct breakpoints *list,
                                         enum breakpoint_kind kind) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].kind == kind)
            return &list->items[i];
    return NULL;
}

bool breakpoints_have(const struct breakpoints *list, enum breakpoint_kind kind) {
    return first_of(list, kind) != NULL;
}

/* Takes what has happened so far as seen. */
static void arm(struct breakpoints *list, struct board *board) {
    const struct breakpoint *pixel = first_of(list, BREAK_PIXEL);
    if (board_module(board))
        board_watch_pixel(board, pixel ? pixel->x : -1, pixel ? pixel->y : -1);
    for (size_t i = 0; i < list->count; i++)
        list->items[i].seen = occurrences(list, &list->items[i], board);
}

void breakpoints_hear(struct breakpoints *list, struct board *board,
                      const struct board_event *event) {
    if (event->kind == EVENT_POWER_ON) {
        arm(list, board);
    } else if (event->kind == EVENT_WRITE && !event->write.data) {
        for (size_t i = 0; i < event->write.count; i++)
            list->commands[event->write.words[i] & UINT8_MAX]++;
    }
}

bool breakpoints_check(struct breakpoints *list, struct board *board) {
    bool any = false;
    for (struct breakpoint *each = list->items; each < list->items + list->count; each++) {
        const uint64_t count = occurrences(list, each, board);
        each->hit |= count > each->seen;
        each->seen = count;
        any |= each->hit;
    }
    return any;
}

picos breakpoints_next_time(const struct breakpoints *list, picos now_ps) {
    picos next_ps = NEVER;
    for (const struct breakpoint *each = list->items; each < list->items + list->count; each++)
        if (each->kind == BREAK_TIME && each->time_ps > now_ps)
            next_ps = MIN(next_ps, each->time_ps);
    return next_ps;
}

/* ---- Telling ---- */

static void describe(const struct breakpoint *point) {
    printf("%sbreakpoint %" PRId32 "%s: %s ", text_style(stdout, STYLE_BOLD), point->number,
           text_style(stdout, STYLE_PLAIN), breakpoint_kind_names[point->kind]);
    if (point->kind == BREAK_COMMAND) {
        const char *name = board_command_name(point->opcode);
        printf("%02X (%s)", point->opcode, name ? name : "not an SSD1963 command");
    } else if (point->kind == BREAK_RULE) {
        fputs(point->rule == ANY_RULE ? "any" : rules[point->rule].name, stdout);
    } else if (point->kind == BREAK_TIME) {
        fputs(show_exact_time(point->time_ps).text, stdout);
    } else {
        printf("%" PRId32 " %" PRId32, point->x, point->y);
    }
}

void breakpoints_report(struct breakpoints *list, struct board *board) {
    for (struct breakpoint *each = list->items; each < list->items + list->count; each++) {
        if (!each->hit)
            continue;
        each->hit = false;
        each->hits++;
        describe(each);
        printf(", hit at %s", show_time(board_now(board)).text);
        const struct image *memory = each->kind == BREAK_PIXEL ? board_frame_buffer(board) : NULL;
        if (memory && each->x < memory->width && each->y < memory->height)
            printf(", is now #%06" PRIX32, image_row(memory, each->y)[each->x]);
        putchar('\n');
    }
}

void breakpoints_list(const struct breakpoints *list) {
    if (list->count == 0)
        puts("no breakpoints");
    for (const struct breakpoint *each = list->items; each < list->items + list->count; each++) {
        describe(each);
        printf(", %" PRIu64 " hit%s\n", each->hits, each->hits == 1 ? "" : "s");
    }
}

/* ---- Setting ---- */

static bool read_rule(struct words *words, int32_t *rule, struct error *error) {
    enum rule named = RULE_EXPECT_FAILED;
    const bool any = words_take(words, "any");
    if (!any &&
        !(words_require(words, "the rule", error) && parse_rule(words->text, &named, error)))
        return false;
    *rule = any ? ANY_RULE : (int32_t)named;
    return true;
}

/* Until power-on the module may still change, and with it the size of the screen. */
static bool read_pixel(struct words *words, const struct module *module, struct breakpoint *point,
                       struct error *error) {
    int64_t x = 0, y = 0;
    if (!words_integer(words, "x", 0, (module ? module->panel.width : IMAGE_SIDE_LIMIT) - 1, &x,
                       error) ||
        !words_integer(words, "y", 0, (module ? module->panel.height : IMAGE_SIDE_LIMIT) - 1, &y,
                       error))
        return false;
    point->x = (int32_t)x;
    point->y = (int32_t)y;
    return true;
}

static bool read_breakpoint(struct words *words, struct board *board, struct breakpoint *point,
                            struct error *error) {
    size_t kind = 0;
    uint32_t opcode = 0;
    if (!parse_choice(words_next(words), "kind of breakpoint", breakpoint_kind_names,
                      BREAK_KIND_COUNT, &kind, error))
        return false;
    point->kind = (enum breakpoint_kind)kind;
    switch (point->kind) {
    case BREAK_COMMAND:
        if (!words_opcode(words, &opcode, error))
            return false;
        point->opcode = (uint8_t)opcode;
        return opcode <= UINT8_MAX || fail(error, "an opcode is one byte");
    case BREAK_RULE:
        return read_rule(words, &point->rule, error);
    case BREAK_TIME:
        return words_time(words, "the time", &point->time_ps, error);
    default:
        return read_pixel(words, board_module(board), point, error);
    }
}

bool breakpoints_add(struct breakpoints *list, struct board *board, struct words *words,
                     struct error *error) {
    struct breakpoint point = {.number = list->last_number + 1};
    if (!read_breakpoint(words, board, &point, error) || !words_end(words, error))
        return false;
    const struct breakpoint *pixel = first_of(list, BREAK_PIXEL);
    if (point.kind == BREAK_PIXEL && pixel)
        return fail(error, "one pixel can be watched at a time; type \"delete %" PRId32 "\" first",
                    pixel->number);
    if (list->count == BREAKPOINT_LIMIT)
        return fail(error, "more breakpoints than the limit of %d", BREAKPOINT_LIMIT);

    list->items[list->count++] = point;
    list->last_number = point.number;
    arm(list, board);
    describe(&point);
    const bool passed = point.kind == BREAK_TIME && point.time_ps <= board_now(board);
    puts(passed ? ", which has passed; \"restart\" goes back to power-on" : "");
    return true;
}

bool breakpoints_delete(struct breakpoints *list, struct board *board, struct words *words,
                        struct error *error) {
    int64_t number = 0;
    const bool all = !words_left(words) || words_take(words, "all");
    if (!(all || words_integer(words, "the breakpoint's number", 1, INT32_MAX, &number, error)) ||
        !words_end(words, error))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < list->count && !all; i++)
        if (list->items[i].number != number)
            list->items[kept++] = list->items[i];
    if (!all && kept == list->count)
        return fail(error, "there is no breakpoint %" PRId64, number);
    list->count = kept;
    arm(list, board);
    return true;
}
