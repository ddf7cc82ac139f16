/* Any bytes as a scenario, played and reported. It starts no program and never updates. */
#include "sim/scenario/scenario.h"
#include "sim/report/html.h"
#include "sim/scenario/script.h"
#include "tests/fuzz/fuzz.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>

enum { STEP_BUDGET = 40, WRITE_BUDGET = 1000000, OPEN_FOLDERS = 8 };

#define TIME_BUDGET SECONDS(2)

static bool names_a_folder(const char *text) { return text && strpbrk(text, "/\\"); }

/* Whether it would start a program, or read a file outside its own empty folder. */
static bool reaches_out(const struct script *script) {
    if (script->firmware || names_a_folder(cJSON_GetStringValue(script->module)))
        return true;
    for (const struct step *step = script->steps; step < script->steps + script->step_count;
         step++) {
        if ((step->kind == STEP_TRACE || step->kind == STEP_DO) && names_a_folder(step->text))
            return true;
        if (step->kind == STEP_EXPECT && step->expectation.kind == EXPECT_SCREEN &&
            names_a_folder(step->expectation.screen.golden))
            return true;
    }
    return false;
}

static bool is_playable(const uint8_t *data, size_t size) {
    struct error error;
    struct source *source = source_from_memory("fuzz.json", data, size, &error);
    if (!source)
        return false;
    struct script script;
    const bool playable = script_read(&script, source, &error) && !reaches_out(&script) &&
                          script.step_count <= STEP_BUDGET;
    script_free(&script);
    source_close(source);
    return playable;
}

/* Ticks come often, so that a fill of short cycles runs out of budget as a long wait does. */
static picos spend_budget(void *context, struct board *board) {
    (void)context;
    if (board_now(board) >= TIME_BUDGET || board_counts(board).writes > WRITE_BUDGET)
        board_halt(board, true);
    return board_now(board) + MILLISECONDS(1);
}

static void play(const uint8_t *data, size_t size, const char *folder) {
    struct error error;
    struct path file, page;
    struct evidence evidence = {0};
    struct rig rig;
    if (!path_format(&file, &error, "%s/fuzz.json", folder) ||
        !path_format(&page, &error, "%s/fuzz.html", folder) ||
        !rig_open(&rig, &(struct rig_options){.out = folder}, &error))
        abort();
    rig.evidence = &evidence;
    board_set_ticker(rig.board, spend_budget, NULL);
    struct scenario *scenario =
        scenario_play(&rig, source_from_memory(file.text, data, size, &error), NULL, &error);
    if (scenario) {
        board_finish(rig.board);
        scenario_finish(scenario);
        html_save(&rig, "fuzz", page.text, &error);
    }
    scenario_free(scenario);
    evidence_free(&evidence);
    rig_close(&rig);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!is_playable(data, size))
        return 0;
    char folder[] = "/tmp/tftsim-fuzz-XXXXXX";
    if (!mkdtemp(folder))
        abort();
    play(data, size, folder);
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    return 0;
}
