#include "sim/report/json_report.h"

#include "sim/support/output.h"

enum { REPORT_FORMAT = 1 };

/* cJSON gives NULL when memory runs out, and takes NULL for a parent; this remembers the former. */
struct builder {
    bool failed;
};

static cJSON *add(struct builder *builder, cJSON *parent, const char *key, cJSON *item) {
    if (key ? cJSON_AddItemToObjectCS(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    builder->failed = true;
    return NULL;
}

static void add_number(struct builder *builder, cJSON *parent, const char *key, double value) {
    add(builder, parent, key, isnan(value) ? cJSON_CreateNull() : cJSON_CreateNumber(value));
}

static void add_text(struct builder *builder, cJSON *parent, const char *key, const char *text) {
    add(builder, parent, key, cJSON_CreateString(text ? text : ""));
}

static double whole_ns(picos time_ps) { return floor(to_ns(time_ps)); }

/* Whole hertz for a clock; thousandths for what is small. */
static double tidy(double value) {
    return fabs(value) >= 1e5 ? round(value) : round(value * 1e3) / 1e3;
}

static void add_axis(struct builder *builder, cJSON *parent, const char *key,
                     const struct video_axis *axis) {
    cJSON *object = add(builder, parent, key, cJSON_CreateObject());
    add_number(builder, object, "active", axis->active);
    add_number(builder, object, "sync", axis->sync);
    add_number(builder, object, "back_porch", axis->back_porch);
    add_number(builder, object, "front_porch", axis->front_porch);
    add_number(builder, object, "total", video_total(axis));
}

static void add_timing(struct builder *builder, cJSON *root, struct board *board,
                       const struct video_timing *given) {
    struct video_timing timing = {0};
    if (given)
        timing = *given;
    else if (!board_timing(board, &timing))
        timing = (struct video_timing){0};
    cJSON *object = add(builder, root, "timing", cJSON_CreateObject());
    add_number(builder, object, "sysclk_hz", tidy(board_system_clock_hz(board)));
    add_number(builder, object, "pclk_hz", tidy(timing.pclk_hz));
    add_number(builder, object, "refresh_hz", tidy(video_refresh_hz(&timing)));
    add_axis(builder, object, "h", &timing.h);
    add_axis(builder, object, "v", &timing.v);
}

static void add_counts(struct builder *builder, cJSON *root, struct board_counts counts) {
    cJSON *object = add(builder, root, "counts", cJSON_CreateObject());
    add_number(builder, object, "writes", (double)counts.writes);
    add_number(builder, object, "reads", (double)counts.reads);
    add_number(builder, object, "pixels", (double)counts.pixels);
    add_number(builder, object, "frames", (double)counts.frames);
    add_number(builder, object, "i2c_transfers", (double)counts.i2c_transfers);
    add_number(builder, object, "spi_transfers", (double)counts.spi_transfers);
}

static void add_touches(struct builder *builder, cJSON *root, const struct board *board) {
    cJSON *array = add(builder, root, "touches", cJSON_CreateArray());
    size_t count = 0;
    const struct touch_event *touches = board_touches(board, &count);
    for (size_t i = 0; i < count; i++) {
        cJSON *object = add(builder, array, NULL, cJSON_CreateObject());
        add_number(builder, object, "time_ns", whole_ns(touches[i].time_ps));
        add_text(builder, object, "event", touch_phase_names[touches[i].phase]);
        add_number(builder, object, "id", touches[i].id);
        add_number(builder, object, "x", touches[i].x);
        add_number(builder, object, "y", touches[i].y);
    }
}

static void add_finding(struct builder *builder, cJSON *array, const struct finding *finding,
                        bool allowed) {
    cJSON *object = add(builder, array, NULL, cJSON_CreateObject());
    add_text(builder, object, "rule", rules[finding->rule].name);
    add_text(builder, object, "severity", severity_name(finding->severity));
    add(builder, object, "allowed", cJSON_CreateBool(allowed));
    add_number(builder, object, "count", (double)finding->count);
    add_number(builder, object, "time_ns", whole_ns(finding->time_ps));
    add_text(builder, object, "file", finding->origin.file);
    add_number(builder, object, "line", (double)finding->origin.line);
    add_text(builder, object, "message", finding->message);
    add_number(builder, object, "measured", tidy(finding->measured));
    add_number(builder, object, "min", tidy(finding->min));
    add_number(builder, object, "max", tidy(finding->max));
    add_text(builder, object, "unit", unit_name(finding->unit));
    add_text(builder, object, "source", finding->source);
    add_text(builder, object, "fix", finding->fix);
}

cJSON *json_report(const struct rig *rig, const struct video_timing *timing) {
    struct builder builder = {false};
    struct board *board = rig->board;
    cJSON *root = cJSON_CreateObject();
    add_number(&builder, root, "format", REPORT_FORMAT);
    add_text(&builder, root, "module", rig->module.name);
    add(&builder, root, "passed", cJSON_CreateBool(rig_passed(rig)));
    add_number(&builder, root, "time_ns", whole_ns(board_now(board)));
    add_timing(&builder, root, board, timing);
    add_number(&builder, root, "backlight", tidy(board_backlight(board)));
    add_counts(&builder, root, board_counts(board));
    add_touches(&builder, root, board);

    const struct findings *log = board_findings(board);
    cJSON *findings = add(&builder, root, "findings", cJSON_CreateArray());
    for (size_t i = 0; i < log->count; i++)
        add_finding(&builder, findings, &log->items[i], rig->options.allowed[log->items[i].rule]);
    if (!builder.failed)
        return root;
    cJSON_Delete(root);
    return NULL;
}

bool json_report_save(const struct rig *rig, const char *path, struct error *error) {
    cJSON *report = json_report(rig, NULL);
    const bool done = output_json(path, report, error);
    cJSON_Delete(report);
    return done;
}
