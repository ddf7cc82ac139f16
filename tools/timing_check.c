/* tftsim timing check */
#include "sim/input/trace.h"
#include "sim/report/json_report.h"
#include "sim/report/text.h"
#include "sim/report/timing_svg.h"
#include "sim/report/timing_text.h"
#include "sim/support/escape.h"
#include "sim/support/output.h"
#include "sim/support/parse.h"
#include "sim/timing/fragment.h"
#include "tools/timing.h"

#include <string.h>

struct request {
    const char *file;
    const char *pclk, *h, *v, *size;
    const char *flags[FIELD_COUNT - FIELD_FIRST_FLAG];
    const char *json, *svg;
};

/* ---- The options ---- */

static bool parse_axis(const char *text, const char *option, double *counts, struct error *error) {
    static const char *const parts[] = {"a sync width", "a back porch", "a front porch"};
    const char *at = text;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const size_t length = strcspn(at, ",");
        if ((at[length] == ',') != (i + 1 < COUNT_OF(parts)))
            return fail(error, "--%s takes SYNC,BACK,FRONT, not \"%s\"", option, text);
        char part[64];
        int64_t count = 0;
        snprintf(part, sizeof part, "%.*s", (int)MIN(length, sizeof part), at);
        if (!parse_integer(trim(part), parts[i], i == 0 ? 0 : -VIDEO_COUNT_LIMIT, VIDEO_COUNT_LIMIT,
                           &count, error))
            return false;
        counts[i] = (double)count;
        at += length + 1;
    }
    return true;
}

static bool parse_flags(const struct request *request, double *values, struct error *error) {
    for (size_t field = FIELD_FIRST_FLAG; field < FIELD_COUNT; field++) {
        const char *text = request->flags[field - FIELD_FIRST_FLAG];
        const bool edge = field == FIELD_EDGE_FLAG;
        const char *const *clear_and_set =
            edge ? &clock_edge_names[EDGE_FALLING] : &polarity_names[POLARITY_LOW];
        size_t set = 0;
        if (text && !parse_choice(text, edge ? "edge" : "polarity", clear_and_set, 2, &set, error))
            return false;
        values[field] = text ? (double)set : NOT_GIVEN;
    }
    return true;
}

static bool parse_overrides(const struct request *request, double *values, struct error *error) {
    if (!request->file && !(request->pclk && request->h && request->v))
        return fail(error, "--%s is missing; give a FILE, or all of --pclk, --h and --v",
                    !request->pclk ? "pclk"
                    : !request->h  ? "h"
                                   : "v");
    int32_t size[2] = {0};
    if (request->size) {
        if (!parse_size(request->size, "--size", 1, VIDEO_COUNT_LIMIT, size, error))
            return false;
        values[FIELD_H_ACTIVE] = size[0];
        values[FIELD_V_ACTIVE] = size[1];
    }
    return (!request->pclk || parse_hz(request->pclk, &values[FIELD_CLOCK], error)) &&
           (!request->h || parse_axis(request->h, "h", &values[FIELD_H_SYNC], error)) &&
           (!request->v || parse_axis(request->v, "v", &values[FIELD_V_SYNC], error)) &&
           parse_flags(request, values, error);
}

static bool read_timing(const struct request *request, struct rig *rig, struct fragment *fragment,
                        struct error *error) {
    struct timing_overrides overrides = timing_no_overrides();
    if (!parse_overrides(request, overrides.values, error) || !trace_play_init(rig, error))
        return false;
    struct source *source = request->file ? source_open(request->file, error) : NULL;
    return (source || !request->file) && fragment_read(fragment, rig, source, &overrides, error);
}

/* ---- The reports ---- */

static void print_report(FILE *out, const struct rig *rig, const struct fragment *fragment) {
    fputs(text_style(out, STYLE_BOLD), out);
    put_text(out, rig->module.name);
    fprintf(out, "%s, whose glass follows %s", text_style(out, STYLE_PLAIN),
            rig->module.panel.mode == PANEL_FOLLOWS_DE ? "DE" : "the syncs");
    if (*fragment->form) {
        fputs("; read as: ", out);
        put_text(out, fragment->form);
    }
    fputs("\n\n", out);
    timing_text(out, &rig->module, &fragment->timing, &fragment->host);
    if (isnan(fragment->timing.pclk_hz))
        fputs("There is no clock here. Add --pclk to check it, the line time and the frame rate.\n",
              out);
    fputc('\n', out);

    if (text_findings(out, rig) > 0)
        fputc('\n', out);
    text_verdict(out, rig);
}

static bool add_value(cJSON *object, const char *key, double value, enum timing_item item) {
    if (isnan(value))
        return cJSON_AddNullToObject(object, key);
    if (!timing_item_is_polarity(item))
        return cJSON_AddNumberToObject(object, key, round(value * 1e3) / 1e3);
    const char *const *names = item == TIMING_CLOCK_EDGE ? clock_edge_names : polarity_names;
    return cJSON_AddStringToObject(object, key, names[(size_t)value]);
}

static bool add_figure(cJSON *figures, const struct timing_row *row, enum timing_item item) {
    cJSON *object = cJSON_AddObjectToObject(figures, timing_items[item].key);
    return add_value(object, "value", row->value, item) &&
           add_value(object, "datasheet_value", row->sheet_value, item) &&
           add_value(object, "min", row->min, item) &&
           add_value(object, "typical", row->typical, item) &&
           add_value(object, "max", timing_row_max(row), item) &&
           add_value(object, "margin", row->margin, item) &&
           cJSON_AddStringToObject(object, "unit", unit_name(timing_items[item].unit)) &&
           cJSON_AddStringToObject(object, "verdict", timing_verdict_name(row)) &&
           cJSON_AddBoolToObject(object, "second_hand", row->second_hand);
}

static bool save_json(const char *path, const struct rig *rig, const struct fragment *fragment,
                      struct error *error) {
    struct timing_table table;
    timing_judge(&table, &rig->module.panel, &fragment->timing, &fragment->host);
    cJSON *report = json_report(rig, &fragment->timing);
    cJSON *figures = cJSON_AddObjectToObject(report, "figures");
    bool built = figures != NULL;
    for (enum timing_item item = 0; built && item < TIMING_ITEM_COUNT; item++)
        built = add_figure(figures, &table.rows[item], item);
    const bool saved = built ? output_json(path, report, error) : fail_memory(error);
    cJSON_Delete(report);
    return saved;
}

static bool save_svg(const char *path, const struct rig *rig, const struct fragment *fragment,
                     struct error *error) {
    struct output output;
    if (!output_open(&output, path, error))
        return false;
    timing_svg(output.stream, &rig->module, &fragment->timing, &fragment->host);
    return output_commit(&output, error);
}

static enum exit_status check(const struct request *request, const struct cli *cli) {
    struct error error;
    struct rig rig;
    struct fragment fragment;
    bool done = rig_open(&rig, &cli->rig, &error) &&
                read_timing(request, &rig, &fragment, &error) &&
                cli_spares_inputs(cli, &rig, &error);
    if (done) {
        fragment_check(&fragment, &rig);
        print_report(cli_text_stream(cli), &rig, &fragment);
    }
    done = done && (!request->json || save_json(request->json, &rig, &fragment, &error)) &&
           (!request->svg || save_svg(request->svg, &rig, &fragment, &error));
    const enum exit_status verdict = done && rig_passed(&rig) ? EXIT_PASSED : EXIT_FAILED;
    rig_close(&rig);
    return done ? verdict : cli_trouble(&error);
}

enum exit_status command_timing_check(int argc, char **argv) {
    struct request request = {0};
    const struct cli_option options[] = {
        {"pclk", "RATE", "the pixel clock: 9MHz", &request.pclk},
        {"h", "SYNC,BACK,FRONT", "in clocks; the back porch starts after the pulse", &request.h},
        {"v", "SYNC,BACK,FRONT", "in lines, likewise", &request.v},
        {"size", "WxH", "the active area (the module's)", &request.size},
        {"hsync", "low|high", "HSYNC's active level", &request.flags[0]},
        {"vsync", "low|high", "VSYNC's active level", &request.flags[1]},
        {"de", "low|high", "DE's active level", &request.flags[2]},
        {"sample", "EDGE", "where the panel is to sample: rising or falling", &request.flags[3]},
        {"json", "FILE", "save the report as JSON", &request.json, .output = true},
        {"svg", "FILE", "save a drawing of the frame and the ranges", &request.svg, .output = true},
    };
    struct cli cli = {
        "timing check [FILE] [OPTION]...",
        "Judges a timing against a module's limits. FILE is a trace, a capture, a device-tree\n"
        "node, an ESP-IDF initialiser, STM32 LTDC assignments or a modeline. Options override it.",
        options,
        COUNT_OF(options),
        CLI_MODULE | CLI_VERDICT | CLI_CAPTURE | CLI_OUT,
        .max_operands = 1,
        .rig.fail_on = FAIL_ON_WARNING};
    if (!cli_parse(&cli, argc, argv))
        return cli.status;
    request.file = cli.operand_count > 0 ? cli.operands[0] : NULL;
    return check(&request, &cli);
}
