/* The parts of the HTML report. */
#ifndef SIM_REPORT_HTML_PARTS_H
#define SIM_REPORT_HTML_PARTS_H

#include "sim/report/html.h"

void html_style(FILE *out);

/* Everything about one finished rig, without a title. */
bool html_run(FILE *out, const struct rig *rig, struct error *error);

/* "FILE:LINE" */
void html_place(FILE *out, const char *file, uint64_t line);

/* An <img> that holds its own PNG. */
bool html_image(FILE *out, const struct image *image, const char *description, struct error *error);

/* An <svg> to lay over the screen, and a table of the same touches. Nothing without a touch. */
void html_touch_paths(FILE *out, const struct board *board);
void html_touch_table(FILE *out, const struct board *board);

void html_waveform(FILE *out, const struct waveform *waveform);

#endif
