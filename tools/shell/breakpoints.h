/* Where a loaded file is to stop. */
#ifndef TOOLS_SHELL_BREAKPOINTS_H
#define TOOLS_SHELL_BREAKPOINTS_H

#include "sim/board/board.h"
#include "sim/input/trace/words.h"

enum breakpoint_kind { BREAK_COMMAND, BREAK_RULE, BREAK_TIME, BREAK_PIXEL, BREAK_KIND_COUNT };
extern const char *const breakpoint_kind_names[BREAK_KIND_COUNT];

enum { BREAKPOINT_LIMIT = 64, ANY_RULE = RULE_COUNT };

struct breakpoint {
    int32_t number;
    enum breakpoint_kind kind;
    union {
        uint8_t opcode;
        int32_t rule; /* or ANY_RULE */
        picos time_ps;
        struct {
            int32_t x, y;
        };
    };
    uint64_t seen; /* how often it had happened at the last look */
    uint64_t hits;
    bool hit; /* and not yet reported */
};

/* All zero is none. */
struct breakpoints {
    struct breakpoint items[BREAKPOINT_LIMIT];
    size_t count;
    int32_t last_number;
    uint64_t commands[UINT8_MAX + 1]; /* how often each opcode has been sent */
};

/* Reads "cmd 2C", "rule NAME", "time 5ms" or "pixel X Y", and says what it has set. */
bool breakpoints_add(struct breakpoints *list, struct board *board, struct words *words,
                     struct error *error);

/* Reads a number, or nothing for all. */
bool breakpoints_delete(struct breakpoints *list, struct board *board, struct words *words,
                        struct error *error);
void breakpoints_list(const struct breakpoints *list);

void breakpoints_hear(struct breakpoints *list, struct board *board,
                      const struct board_event *event);

/* Whether any has been hit since the last report. */
bool breakpoints_check(struct breakpoints *list, struct board *board);
void breakpoints_report(struct breakpoints *list, struct board *board);

/* The first time breakpoint after `now_ps`, or NEVER. */
picos breakpoints_next_time(const struct breakpoints *list, picos now_ps);
bool breakpoints_have(const struct breakpoints *list, enum breakpoint_kind kind);

#endif
