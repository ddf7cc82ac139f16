/* Prints a solution. Each format reads back through fragment_read. */
#include "sim/report/preamble.h"
#include "sim/support/escape.h"
#include "sim/timing/bring_up.h"
#include "sim/timing/dialect.h"

enum { COMMENT_COLUMN = 32, C_COMMENT_COLUMN = 68 };

/* Line comments, since a module's name could hold the end of a block comment. */
static void put_summary(FILE *out, const char *comment, const struct solution *solution,
                        const struct module *module) {
    const struct video_timing *timing = &solution->timing;
    const struct video_axis *h = &timing->h, *v = &timing->v;
    fprintf(out, "%s ", comment);
    put_text(out, module->name);
    fprintf(out, ": %d x %d at %.2f Hz, pixel clock %s\n", h->active, v->active,
            video_refresh_hz(timing), show_hz(timing->pclk_hz).text);
    fprintf(out, "%s Sync, back porch, front porch: %d, %d, %d clocks and %d, %d, %d lines\n",
            comment, h->sync, h->back_porch, h->front_porch, v->sync, v->back_porch,
            v->front_porch);
}

/* ---- A bring-up ---- */

static void write_trace(FILE *out, const struct solution *solution, const struct rig *rig) {
    struct bring_up plan;
    bring_up_plan(&plan, solution, &rig->module);
    put_summary(out, "#", solution, &rig->module);
    preamble_write(out, rig, &trace_preamble);
    fputc('\n', out);
    for (const struct bring_up_step *step = plan.steps; step < plan.steps + plan.count; step++) {
        const struct ssd1963_statement command = ssd1963_show(step->message);
        const char *text = *step->statement ? step->statement : command.text;
        if (*step->why)
            fprintf(out, "%-*s # %s\n", COMMENT_COLUMN, text, step->why);
        else
            fprintf(out, "%s\n", text);
        if (step->wait_ps)
            fprintf(out, "wait %s\n", show_exact_time(step->wait_ps).text);
    }
}

static void put_table_row(FILE *out, const struct bring_up_step *step) {
    if (*step->statement) {
        fprintf(out, "    // here: %s", step->statement);
        if (step->wait_ps)
            fprintf(out, ", wait %s", show_time(step->wait_ps).text);
        fprintf(out, *step->why ? " (%s)\n" : "%s\n", step->why);
        return;
    }
    const struct ssd1963_message *message = &step->message;
    int width = fprintf(out, "    {0x%02X, %u, {%s", message->opcode, message->size,
                        message->size ? "" : "0");
    for (size_t i = 0; i < message->size; i++)
        width += fprintf(out, "%s0x%02X", i ? ", " : "", message->bytes[i]);
    const picos wait_us = MIN(step->wait_ps / MICROSECONDS(1), UINT32_MAX);
    width += fprintf(out, "}, %u},", (unsigned)wait_us);
    fprintf(out, "%*s // %s\n", MAX(C_COMMENT_COLUMN - width, 0), "", step->why);
}

static void write_command_table(FILE *out, const struct solution *solution,
                                const struct module *module) {
    struct bring_up plan;
    bring_up_plan(&plan, solution, module);
    fprintf(out,
            "// tftsim: crystal=%s\n"
            "#include <stdint.h>\n\n"
            "// Send each command and its parameters, then wait. Do the other steps where marked.\n"
            "static const struct {\n"
            "    uint8_t command, count, parameters[8];\n"
            "    uint32_t wait_us;\n"
            "} ssd1963_init[] = {\n",
            show_exact(module->crystal_hz, UNIT_HZ).text);
    for (size_t i = 0; i < plan.count; i++)
        put_table_row(out, &plan.steps[i]);
    fputs("};\n", out);
}

/* ---- Named values ---- */

/* One line for each field from `first` to `last` that the dialect has and the timing states. */
static void put_fields(FILE *out, const struct dialect *dialect, const struct video_timing *timing,
                       enum field first, enum field last, const char *before, const char *after) {
    double values[FIELD_COUNT];
    dialect_encode(dialect, timing, values);
    for (enum field field = first; field <= last; field++) {
        if (dialect->fields[field].name && !isnan(values[field]))
            fprintf(out, "%s%s%s\n", before, dialect_spell(dialect, field, values[field]).text,
                    after);
    }
}

/* Code has to choose where the datasheet is silent. These are the SSD1963's power-on choices. */
static struct video_timing with_usual_polarities(const struct video_timing *timing) {
    static const struct video_polarity usual = {POLARITY_LOW, POLARITY_LOW, POLARITY_HIGH,
                                                EDGE_FALLING};
    struct video_timing whole = *timing;
    whole.polarity = polarity_or(timing->polarity, usual);
    return whole;
}

static void write_c(FILE *out, const struct solution *solution, const struct rig *rig) {
    put_summary(out, "//", solution, &rig->module);
    if (rig->module.controller == CONTROLLER_SSD1963) {
        write_command_table(out, solution, &rig->module);
        return;
    }
    const struct video_timing timing = with_usual_polarities(&solution->timing);
    fputs("#include <stdint.h>\n\n"
          "// A back porch starts where the sync pulse ends.\n"
          "static const struct {\n"
          "    uint32_t pclk_hz;\n"
          "    uint16_t h_active, h_sync, h_back_porch, h_front_porch;\n"
          "    uint16_t v_active, v_sync, v_back_porch, v_front_porch;\n"
          "    uint8_t hsync_active_high, vsync_active_high, de_active_high, "
          "sample_on_rising_edge;\n"
          "} panel_timing = {\n",
          out);
    put_fields(out, &plain_c_dialect, &timing, FIELD_CLOCK, FIELD_EDGE_FLAG, "    .", ",");
    fputs("};\n", out);
}

static void write_dts(FILE *out, const struct solution *solution, const struct rig *rig) {
    put_summary(out, "//", solution, &rig->module);
    fputs("panel-timing {\n", out);
    put_fields(out, &device_tree_dialect, &solution->timing, FIELD_CLOCK, FIELD_EDGE_FLAG, "\t",
               ";");
    fputs("};\n", out);
}

static void write_ltdc(FILE *out, const struct solution *solution, const struct rig *rig) {
    /* As CubeMX orders them. */
    static const enum field order[] = {FIELD_HSYNC_FLAG, FIELD_VSYNC_FLAG, FIELD_DE_FLAG,
                                       FIELD_EDGE_FLAG,  FIELD_H_SYNC,     FIELD_V_SYNC,
                                       FIELD_H_BACK,     FIELD_V_BACK,     FIELD_H_ACTIVE,
                                       FIELD_V_ACTIVE,   FIELD_H_FRONT,    FIELD_V_FRONT};
    const struct video_timing timing = with_usual_polarities(&solution->timing);
    put_summary(out, "//", solution, &rig->module);
    fprintf(out, "// The LTDC's clock is set in the RCC. Make it:\n// tftsim: pclk=%s\n",
            show_exact(timing.pclk_hz, UNIT_HZ).text);
    for (size_t i = 0; i < COUNT_OF(order); i++)
        put_fields(out, &ltdc_dialect, &timing, order[i], order[i], "hltdc.Init.", ";");
}

static void write_esp_idf(FILE *out, const struct solution *solution, const struct rig *rig) {
    /* As the struct declares them, which C++ insists on. */
    static const enum field order[] = {FIELD_CLOCK,  FIELD_H_ACTIVE, FIELD_V_ACTIVE,
                                       FIELD_H_SYNC, FIELD_H_BACK,   FIELD_H_FRONT,
                                       FIELD_V_SYNC, FIELD_V_BACK,   FIELD_V_FRONT};
    const struct video_timing timing = with_usual_polarities(&solution->timing);
    put_summary(out, "//", solution, &rig->module);
    fputs("const esp_lcd_rgb_timing_t timing = {\n", out);
    for (size_t i = 0; i < COUNT_OF(order); i++)
        put_fields(out, &esp_idf_dialect, &timing, order[i], order[i], "    .", ",");
    fputs("    .flags = {\n", out);
    put_fields(out, &esp_idf_dialect, &timing, FIELD_HSYNC_FLAG, FIELD_EDGE_FLAG, "        .", ",");
    fputs("    },\n};\n", out);
}

/* ---- A modeline ---- */

static void put_marks(FILE *out, const struct video_axis *axis) {
    const int32_t sync_start = axis->active + axis->front_porch;
    fprintf(out, " %d %d %d %d", axis->active, sync_start, sync_start + axis->sync,
            video_total(axis));
}

static void write_modeline(FILE *out, const struct solution *solution, const struct rig *rig) {
    const struct video_timing *timing = &solution->timing;
    put_summary(out, "#", solution, &rig->module);
    fprintf(out, "Modeline \"%dx%d_%.2f\" %.3f", timing->h.active, timing->v.active,
            video_refresh_hz(timing), timing->pclk_hz / 1e6);
    put_marks(out, &timing->h);
    put_marks(out, &timing->v);
    if (timing->polarity.hsync)
        fprintf(out, " %chsync", timing->polarity.hsync == POLARITY_HIGH ? '+' : '-');
    if (timing->polarity.vsync)
        fprintf(out, " %cvsync", timing->polarity.vsync == POLARITY_HIGH ? '+' : '-');
    fputc('\n', out);
}

void solution_write(FILE *out, const struct solution *solution, const struct rig *rig) {
    static void (*const writers[])(FILE *, const struct solution *, const struct rig *) = {
        [SOLUTION_TRACE] = write_trace,     [SOLUTION_C] = write_c,
        [SOLUTION_DTS] = write_dts,         [SOLUTION_LTDC] = write_ltdc,
        [SOLUTION_ESP_IDF] = write_esp_idf, [SOLUTION_MODELINE] = write_modeline,
    };
    writers[solution->format](out, solution, rig);
}
