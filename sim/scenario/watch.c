#include "sim/scenario/watch.h"

#include "models/base/strings.h"

/* Between two looks at something that does not say when it changes. */
#define LOOK_INTERVAL MILLISECONDS(1)

/* A scan that takes longer than this for a frame is as good as stopped. */
#define SLOWEST_FRAME SECONDS(2)

/* Looks thin out to this fraction of the time waited, so that "within" a day costs little. */
enum { LOOKS_PER_WAIT = 1000 };

static bool watch_until(struct scenario *scenario, struct watch *watch, picos deadline_ps,
                        struct error *error) {
    struct board *board = scenario->rig->board;
    const picos start_ps = board_now(board);
    for (;;) {
        const picos now_ps = board_now(board);
        watch->held = watch->holds(board, watch->subject);
        if (watch->held || now_ps >= deadline_ps || scenario_stopped(scenario))
            return true;

        picos look_ps = watch->next_change ? watch->next_change(board, watch->subject) : NEVER;
        if (look_ps == NEVER)
            look_ps = now_ps + LOOK_INTERVAL;
        look_ps = MAX(look_ps, now_ps + 1 + (now_ps - start_ps) / LOOKS_PER_WAIT);
        if (!scenario_wait_until(scenario, MIN(look_ps, deadline_ps), error))
            return false;
    }
}

bool watch_for(struct scenario *scenario, struct watch *watch, picos within_ps,
               struct error *error) {
    return watch_until(scenario, watch, board_now(scenario->rig->board) + within_ps, error);
}

static picos next_frame(struct board *board, const void *subject) {
    (void)subject;
    const picos end_ps = board_next_frame(board);
    return end_ps > board_now(board) + SLOWEST_FRAME ? NEVER : end_ps;
}

/* The frame under way began before the last step ended, so it takes the one after it too. */
static bool scan_whole_frame(struct scenario *scenario, struct error *error) {
    for (int32_t frame = 0; frame < 2; frame++) {
        const picos end_ps = next_frame(scenario->rig->board, NULL);
        if (end_ps != NEVER && !scenario_wait_until(scenario, end_ps, error))
            return false;
    }
    return true;
}

bool watch_glass(struct scenario *scenario, struct watch *watch, picos within_ps,
                 struct error *error) {
    const picos start_ps = board_now(scenario->rig->board);
    watch->next_change = next_frame;
    const bool done = (scenario->looked_ps == start_ps || scan_whole_frame(scenario, error)) &&
                      watch_until(scenario, watch, start_ps + within_ps, error);
    scenario->looked_ps = board_now(scenario->rig->board);
    return done;
}

struct finding *watch_failed(struct scenario *scenario, struct step *step, const char *format,
                             ...) {
    struct board *board = scenario->rig->board;
    struct findings *log = board_findings(board);
    char message[sizeof log->items->message];
    FORMAT_INTO(message, format);

    const picos within_ps = step->expectation.within_ps;
    struct finding *finding =
        within_ps ? finding_unmet(log, board_now(board), "step %zu: after %s, %s", step->number,
                                  show_time(within_ps).text, message)
                  : finding_unmet(log, board_now(board), "step %zu: %s", step->number, message);
    finding_place(finding, (struct origin){scenario->file, step->line});
    step->expectation.failed = true;
    return finding;
}
