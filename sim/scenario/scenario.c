/* Sets a scenario's rig up and plays its steps in turn. */
#include "sim/input/firmware.h"
#include "sim/input/trace.h"
#include "sim/scenario/player.h"
#include "sim/support/path.h"

#include <stdlib.h>
#include <string.h>

bool scenario_stopped(const struct scenario *scenario) {
    return scenario->firmware_ended || board_halted(scenario->rig->board);
}

bool scenario_wait_until(struct scenario *scenario, picos time_ps, struct error *error) {
    struct board *board = scenario->rig->board;
    if (!scenario->firmware) {
        board_wait_until(board, time_ps);
        return board_check(board, error);
    }
    while (board_now(board) < time_ps && !scenario_stopped(scenario)) {
        const enum read_result result =
            scenario->firmware->step(scenario->firmware, time_ps, error);
        if (result == READ_ERROR || !board_check(board, error))
            return false;
        scenario->firmware_ended = result == READ_END;
    }
    return true;
}

bool check_on_screen(const struct scenario *scenario, struct point point, struct error *error) {
    const struct panel_spec *panel = &board_module(scenario->rig->board)->panel;
    if (point.x >= 0 && point.x < panel->width && point.y >= 0 && point.y < panel->height)
        return true;
    return fail(error, "%d, %d is off the screen, which goes from 0, 0 to %d, %d", point.x, point.y,
                panel->width - 1, panel->height - 1);
}

/* A file that cannot be opened has no line to show, so the line that names it takes the blame. */
static bool blame_line(const struct scenario *scenario, uint64_t line, struct error *error) {
    if (error->line == 0 && strcmp(error->file, scenario->file) != 0)
        fail_unplaced(error);
    fail_within(error, scenario->file, line);
    error->line = error->line ? error->line : line;
    return false;
}

static bool apply_setting(void *rig, const char *key, const char *value, struct error *error) {
    return rig_set(rig, key, value, error);
}

static bool prepare_rig(struct scenario *scenario, struct error *error) {
    const struct script *script = &scenario->script;
    struct rig *rig = scenario->rig;
    for (size_t rule = 0; rule < RULE_COUNT; rule++)
        rig->options.allowed[rule] |= script->allowed[rule];

    if (script->module &&
        !rig_choose_module(rig, script->module->valuestring, scenario->file, error))
        return blame_line(scenario, json_line(script->module), error);
    if (!json_each_pair(script->settings, apply_setting, rig, error))
        return fail_within(error, scenario->file, 0);
    rig_keep_settings(rig);
    return trace_play_init(rig, error);
}

static bool start_firmware(struct scenario *scenario, struct error *error) {
    const struct script *script = &scenario->script;
    if (!script->firmware)
        return true;
    const struct firmware_options options = {
        .argv = script->firmware, .beside = scenario->file, .timeout_ps = script->timeout_ps};
    board_findings(scenario->rig->board)->origin =
        (struct origin){scenario->file, script->firmware_line};
    scenario->firmware = firmware_open(scenario->rig, &options, error);
    return scenario->firmware || blame_line(scenario, script->firmware_line, error);
}

static bool play_statements(struct scenario *scenario, const struct step *step,
                            struct error *error) {
    if (step->kind == STEP_DO)
        return trace_play_line(scenario->rig, step->text,
                               (struct origin){scenario->file, step->line}, &scenario->tally,
                               error);
    struct path path;
    return path_beside(&path, scenario->file, step->text, error) &&
           trace_play_part(scenario->rig, path.text, &scenario->tally, error);
}

static uint64_t count_traffic(struct board *board) {
    const struct board_counts counts = board_counts(board);
    return counts.writes + counts.reads + counts.i2c_transfers + counts.spi_transfers;
}

/* Firmware stands still while statements use its buses. One that only waits cannot mean that. */
static bool play_beside_firmware(struct scenario *scenario, const struct step *step,
                                 struct error *error) {
    struct board *board = scenario->rig->board;
    const picos start_ps = board_now(board);
    const uint64_t traffic = count_traffic(board);
    if (!play_statements(scenario, step, error))
        return false;
    return board_now(board) == start_ps || count_traffic(board) != traffic ||
           fail(error,
                "the firmware does not run while \"%s\" waits; use a \"wait\" step, or "
                "\"expect\" with \"within\"",
                step_names[step->kind]);
}

static bool play_step(struct scenario *scenario, struct step *step, struct error *error) {
    struct board *board = scenario->rig->board;
    board_findings(board)->origin = (struct origin){scenario->file, step->line};
    if (step->kind != STEP_EXPECT)
        scenario->looked_ps = -1;

    /* These start the rig themselves, so that a first trace may choose the module. */
    if (step->kind == STEP_TRACE || step->kind == STEP_DO)
        return scenario->firmware ? play_beside_firmware(scenario, step, error)
                                  : play_statements(scenario, step, error);
    if (!rig_start(scenario->rig, error))
        return false;
    if (step->kind == STEP_WAIT)
        return scenario_wait_until(scenario, board_now(board) + step->wait_ps, error);
    if (step->kind == STEP_EXPECT)
        return expectation_play(scenario, step, error);
    return stroke_play(scenario, step, error);
}

static bool play_steps(struct scenario *scenario, struct error *error) {
    while (scenario->played < scenario->script.step_count && !scenario_stopped(scenario)) {
        struct step *step = &scenario->script.steps[scenario->played];
        if (!play_step(scenario, step, error)) {
            blame_line(scenario, step->line, error);
            return strcmp(error->file, scenario->file) == 0 && step_blame(step, error);
        }
        scenario->played += !scenario_stopped(scenario);
    }
    scenario->interrupted = board_halted(scenario->rig->board);
    return rig_start(scenario->rig, error) || fail_within(error, scenario->file, 0);
}

static bool play(struct scenario *scenario, struct error *error) {
    const bool done = prepare_rig(scenario, error) && start_firmware(scenario, error) &&
                      play_steps(scenario, error);
    if (scenario->firmware)
        scenario->firmware->close(scenario->firmware);
    scenario->firmware = NULL;
    file_set_clear(&scenario->tally.included);
    return done;
}

struct scenario *scenario_play(struct rig *rig, struct source *source,
                               const struct scenario_options *options, struct error *error) {
    if (!source)
        return NULL;
    struct scenario *scenario = allocate(sizeof *scenario, error);
    if (!scenario) {
        source_close(source);
        return NULL;
    }
    *scenario = (struct scenario){
        .rig = rig, .looked_ps = -1, .file = board_keep_name(rig->board, source->name)};
    if (options)
        scenario->options = *options;
    const bool read = script_read(&scenario->script, source, error);
    source_close(source);
    if (read && board_check(rig->board, error) && play(scenario, error))
        return scenario;
    scenario_free(scenario);
    return NULL;
}

void scenario_finish(struct scenario *scenario) {
    if (scenario)
        expectations_settle(scenario);
}

const char *scenario_name(const struct scenario *scenario) {
    return scenario ? scenario->script.name : NULL;
}

void scenario_free(struct scenario *scenario) {
    if (scenario)
        script_free(&scenario->script);
    free(scenario);
}
