#include "tools/window/recording.h"

#include "models/base/strings.h"
#include "sim/support/json.h"
#include "sim/support/output.h"
#include "sim/support/parse.h"
#include "tools/window/rebase.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct recording {
    struct rig *rig;
    struct window_options options;
    cJSON *base; /* the scenario being played, or NULL */

    /*
     * Beside firmware, steps keep their times. A trace is one step, so the fingers follow it; as it
     * cannot react to them, the screen comes out the same.
     */
    bool live;
    bool input_over, overflowed, out_of_memory;
    picos last_ps; /* of the latest step; NEVER before the first that follows a trace */
    cJSON *fingers;
    size_t step_count;
};

/* ---- Opening ---- */

static bool has_statements(const cJSON *scenario) {
    const cJSON *step = NULL;
    cJSON_ArrayForEach(step, cJSON_GetObjectItem(scenario, "steps")) {
        if (cJSON_HasObjectItem(step, "trace") || cJSON_HasObjectItem(step, "do"))
            return true;
    }
    return false;
}

static bool study_source(struct recording *recording, struct source *source, struct error *error) {
    if (capture_detect(source))
        return fail(error, "--record writes a scenario, which cannot play a capture; make a trace "
                           "of it with \"tftsim decode\"");
    if (!json_detect(source))
        return true;
    recording->base = json_read(source, error);
    recording->live = cJSON_HasObjectItem(recording->base, "firmware");
    if (recording->live && (has_statements(recording->base) || recording->rig->options.init))
        return fail(error, "--record cannot place the mouse among statements that run beside "
                           "firmware; give it the firmware itself");
    return recording->base != NULL;
}

static bool study_input(struct recording *recording, struct error *error) {
    const char *input = recording->options.input;
    struct stat status;
    if (strcmp(input, "-") == 0 || (stat(input, &status) == 0 && !S_ISREG(status.st_mode)))
        return fail(error, "--record needs an input that is a file, for the scenario to name");
    struct source *source = source_open(input, error);
    const bool done = source && study_source(recording, source, error);
    source_close(source);
    return done || fail_within(error, input, 0);
}

static bool can_write(const char *path, struct error *error) {
    struct output output = {0};
    const bool opened = output_open(&output, path, error);
    output_discard(&output);
    return opened;
}

struct recording *recording_open(struct rig *rig, const struct window_options *options,
                                 struct error *error) {
    struct recording *recording = allocate(sizeof *recording, error);
    if (!recording)
        return NULL;
    *recording =
        (struct recording){.rig = rig, .options = *options, .live = options->firmware != NULL};
    recording->fingers = cJSON_CreateArray();
    const bool plays_file = !options->firmware && !options->interrupt;
    if ((plays_file && !study_input(recording, error)) || !can_write(options->record, error)) {
        recording_free(recording);
        return NULL;
    }
    recording->last_ps = recording->live ? 0 : NEVER;
    return recording;
}

void recording_free(struct recording *recording) {
    if (!recording)
        return;
    cJSON_Delete(recording->base);
    cJSON_Delete(recording->fingers);
    free(recording);
}

/* ---- Listening ---- */

static void add_step(struct recording *recording, const char *format, ...) PRINTF_LIKE(2, 3);
static void add_step(struct recording *recording, const char *format, ...) {
    char text[96];
    FORMAT_INTO(text, format);
    recording->out_of_memory |= !cJSON_AddItemToArray(recording->fingers, cJSON_CreateRaw(text));
    recording->step_count++;
}

static void wait_until(struct recording *recording, picos time_ps) {
    if (time_ps > recording->last_ps)
        add_step(recording, "{\"wait\": \"%s\"}",
                 show_exact_time(time_ps - recording->last_ps).text);
    recording->last_ps = time_ps;
}

void recording_begin(struct recording *recording, picos time_ps) {
    if (recording->live)
        recording->last_ps = time_ps;
}

static void add_touch(struct recording *recording, const struct touch_event *touch) {
    if (touch->phase == TOUCH_UP)
        add_step(recording, "{\"release\": {\"id\": %d}}", touch->id);
    else
        add_step(recording, "{\"%s\": {\"id\": %d, \"x\": %d, \"y\": %d}}",
                 touch->phase == TOUCH_DOWN ? "press" : "move", touch->id, touch->x, touch->y);
}

void recording_hear(struct recording *recording, const struct board_event *event, bool by_user) {
    /* The shell's trace has the fingers in it. A live scenario's steps are replaced with these. */
    const bool wanted =
        (by_user && !recording->options.interrupt) || (recording->live && recording->base);
    if (recording->overflowed || (recording->live && recording->input_over))
        return;
    recording->input_over |= event->kind == EVENT_END;
    if (event->kind == EVENT_END && recording->live) {
        wait_until(recording, event->time_ps);
    } else if (wanted && (event->kind == EVENT_TOUCH || event->kind == EVENT_GESTURE)) {
        wait_until(recording, event->time_ps);
        if (event->kind == EVENT_TOUCH)
            add_touch(recording, &event->touch);
        else
            add_step(recording, "{\"do\": \"gesture %s\"}", gesture_names[event->gesture]);
        recording->overflowed = recording->step_count >= RECORDING_STEP_LIMIT;
    }
}

/* ---- Saving ---- */

/* Replaces or adds a member. */
static void put(struct recording *recording, cJSON *object, const char *key, cJSON *value) {
    cJSON_DeleteItemFromObject(object, key);
    if (!cJSON_AddItemToObject(object, key, value)) {
        cJSON_Delete(value);
        recording->out_of_memory = true;
    }
}

/* A string that holds `text` as the saved file must spell it. */
static cJSON *moved(const struct recording *recording, rebaser *rebase, const char *text,
                    const char *from) {
    struct path spare;
    return cJSON_CreateString(rebase(text, from, recording->options.record, &spare));
}

/* The same, in place, for a member of the scenario being played. It may be absent. */
static void move_member(struct recording *recording, rebaser *rebase, cJSON *object,
                        const char *key) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    if (text)
        put(recording, object, key, moved(recording, rebase, text, recording->options.input));
}

static void put_module(struct recording *recording, cJSON *scenario) {
    const struct rig *rig = recording->rig;
    const char *file = rig->module_file.text;
    put(recording, scenario, "module",
        *file ? moved(recording, rebase_file, file, NULL) : cJSON_CreateString(rig->module.name));

    if (rig->options.set_count > 0 && !cJSON_HasObjectItem(scenario, "set"))
        put(recording, scenario, "set", cJSON_CreateObject());
    for (size_t i = 0; i < rig->options.set_count; i++) {
        const char *pair = rig->options.sets[i];
        const size_t length = strcspn(pair, "=");
        char key[64];
        snprintf(key, sizeof key, "%.*s", (int)length, pair);
        put(recording, cJSON_GetObjectItem(scenario, "set"), trim(key),
            cJSON_CreateString(pair + length + 1));
    }

    const char *allowed[RULE_COUNT];
    int count = 0;
    for (size_t rule = 0; rule < RULE_COUNT; rule++)
        if (rig->options.allowed[rule])
            allowed[count++] = rules[rule].name;
    if (count > 0)
        put(recording, scenario, "allow", cJSON_CreateStringArray(allowed, count));
}

/* Firmware runs in its scenario's folder, so arguments that name files move with the program. */
static void put_firmware(struct recording *recording, cJSON *scenario) {
    const cJSON *given = cJSON_GetObjectItem(scenario, "firmware");
    cJSON *words = cJSON_CreateArray();
    for (char *const *word = recording->options.firmware; word && *word; word++)
        cJSON_AddItemToArray(words, moved(recording, rebase_file, *word, NULL));
    for (const cJSON *word = json_first(given); word && cJSON_IsString(word);
         word = json_next(given, word))
        cJSON_AddItemToArray(
            words, moved(recording, rebase_file, word->valuestring, recording->options.input));
    put(recording, scenario, "firmware", words);
}

static void add_trace(struct recording *recording, cJSON *steps, const char *path) {
    cJSON *step = cJSON_CreateObject();
    put(recording, step, "trace", moved(recording, rebase_file, path, NULL));
    cJSON_AddItemToArray(steps, step);
}

static void move_steps(cJSON *to, cJSON *from) {
    while (cJSON_IsArray(from) && from->child)
        cJSON_AddItemToArray(to, cJSON_DetachItemFromArray(from, 0));
}

static void put_steps(struct recording *recording, cJSON *scenario) {
    cJSON *steps = cJSON_CreateArray();
    if (!steps) {
        recording->out_of_memory = true;
        return;
    }
    if (recording->rig->options.init)
        add_trace(recording, steps, recording->rig->options.init);
    if (!recording->live && recording->base) {
        cJSON *own = cJSON_GetObjectItem(scenario, "steps"), *step = NULL;
        cJSON_ArrayForEach(step, own) {
            move_member(recording, rebase_file, step, "trace");
            move_member(recording, rebase_statement, step, "do");
            move_member(recording, rebase_file, cJSON_GetObjectItem(step, "expect"), "screen");
        }
        move_steps(steps, own);
    } else if (!recording->live) {
        add_trace(recording, steps, recording->options.input);
    }
    /* A scenario must have a step. */
    if (!steps->child && recording->step_count == 0)
        add_step(recording, "{\"wait\": \"0s\"}");
    move_steps(steps, recording->fingers);
    put(recording, scenario, "steps", steps);
}

/* As cJSON indents it, but on one line. Tabs and line ends within strings have been escaped. */
static bool print_value(FILE *out, const char *before, const cJSON *value, const char *after) {
    char *text = cJSON_Print(value);
    if (!text)
        return false;
    fputs(before, out);
    for (const char *at = text; *at; at++) {
        if (*at != '\n' && *at != '\t')
            fputc(*at, out);
        else if (at[-1] == ':' || at[-1] == ',')
            fputc(' ', out);
    }
    fputs(after, out);
    cJSON_free(text);
    return true;
}

/* One step a line, for the user to edit. The steps are the last member. */
static bool print_scenario(FILE *out, const cJSON *scenario) {
    bool printed = true;
    const cJSON *member = scenario->child;
    fputs("{\n", out);
    for (; member->next; member = member->next) {
        fprintf(out, "  \"%s\": ", member->string);
        printed &= print_value(out, "", member, ",\n");
    }
    fputs("  \"steps\": [\n", out);
    for (const cJSON *step = member->child; step; step = step->next)
        printed &= print_value(out, "    ", step, step->next ? ",\n" : "\n");
    fputs("  ]\n}\n", out);
    return printed;
}

bool recording_save(struct recording *recording, struct error *error) {
    struct board *board = recording->rig->board;
    const char *path = recording->options.record;
    /* A run that failed untouched has nothing to put in the place of an earlier recording. */
    const bool failed = !recording->input_over && !recording->options.interrupt;
    if (!board_module(board) || (failed && recording->step_count == 0))
        return true;
    if (board_knows_file(board, path))
        return fail_at(error, path, 0,
                       "the run has read this file, so --record may not replace it");
    cJSON *scenario = recording->base ? recording->base : cJSON_CreateObject();
    put_module(recording, scenario);
    if (recording->live)
        put_firmware(recording, scenario);
    put_steps(recording, scenario);
    recording->base = scenario;

    struct output output = {0};
    const bool done = output_open(&output, path, error) &&
                      ((!recording->out_of_memory && print_scenario(output.stream, scenario)) ||
                       fail_memory(error)) &&
                      output_commit(&output, error);
    output_discard(&output);
    return done &&
           (!recording->overflowed ||
            fail_at(error, path, 0, "only the first %d steps were recorded", RECORDING_STEP_LIMIT));
}
