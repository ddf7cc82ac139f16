/* Each finger's way from going down to coming up, drawn over the screen and listed. */
#include "sim/report/html_parts.h"

#include <stdlib.h>

enum {
    PATH_LIMIT = 200, /* more would only hide the screen */
    FINGER_COLORS = 5,
    MARK_RADIUS = 9,
};

/* Every finger's events, in the order of time. */
struct touches {
    const struct touch_event *events, *end;
};

static struct touches touches_of(const struct board *board) {
    size_t count = 0;
    const struct touch_event *events = board_touches(board, &count);
    return (struct touches){events, count ? events + count : events};
}

/* The same finger's next event, or NULL once it has come up or the log has ended. */
static const struct touch_event *follow(const struct touches *log, const struct touch_event *at) {
    for (const struct touch_event *next = at + 1; at->phase != TOUCH_UP && next < log->end;
         next++) {
        if (next->id == at->id)
            return next->phase == TOUCH_DOWN ? NULL : next;
    }
    return NULL;
}

static const struct touch_event *last_of(const struct touches *log, const struct touch_event *at) {
    for (const struct touch_event *next = at; next; next = follow(log, next))
        at = next;
    return at;
}

typedef void path_writer(FILE *out, const struct touches *log, const struct touch_event *down,
                         size_t number);

/* Gives the number of touches, which may be more than were written. */
static size_t put_each(FILE *out, const struct touches *log, path_writer *put) {
    size_t count = 0;
    for (const struct touch_event *event = log->events; event < log->end; event++) {
        if (event->phase == TOUCH_DOWN && ++count <= PATH_LIMIT)
            put(out, log, event, count);
    }
    return count;
}

static void put_line(FILE *out, const struct touches *log, const struct touch_event *down,
                     size_t number) {
    (void)number;
    fprintf(out, "<g class=\"finger%d\"><polyline points=\"", abs(down->id) % FINGER_COLORS);
    for (const struct touch_event *at = down; at; at = follow(log, at))
        fprintf(out, "%d,%d ", at->x, at->y);
    const struct touch_event *last = last_of(log, down);
    fprintf(out, "\"/><circle cx=\"%d\" cy=\"%d\" r=\"%d\"/></g>\n", last->x, last->y,
            MARK_RADIUS / 2);
}

static void put_mark(FILE *out, const struct touches *log, const struct touch_event *down,
                     size_t number) {
    (void)log;
    fprintf(out,
            "<g class=\"finger%d\" transform=\"translate(%d %d)\"><circle r=\"%d\"/>"
            "<text>%zu</text></g>\n",
            abs(down->id) % FINGER_COLORS, down->x, down->y, MARK_RADIUS, number);
}

void html_touch_paths(FILE *out, const struct board *board) {
    const struct touches log = touches_of(board);
    const struct panel_spec *panel = &board_module(board)->panel;
    if (log.events == log.end)
        return;
    fprintf(out,
            "<svg class=\"touches\" viewBox=\"0 0 %d %d\" role=\"img\" "
            "aria-label=\"touch paths\">\n",
            panel->width, panel->height);
    put_each(out, &log, put_line);
    put_each(out, &log, put_mark);
    fputs("</svg>", out);
}

static void put_row(FILE *out, const struct touches *log, const struct touch_event *down,
                    size_t number) {
    const struct touch_event *last = last_of(log, down);
    fprintf(out,
            "<tr><td><span class=\"mark finger%d\">%zu</span></td><td>%d</td><td>%s</td>"
            "<td>%d, %d</td><td>%d, %d</td><td>%s</td></tr>\n",
            abs(down->id) % FINGER_COLORS, number, down->id, show_time(down->time_ps).text, down->x,
            down->y, last->x, last->y,
            last->phase == TOUCH_UP ? show_time(last->time_ps - down->time_ps).text : "to the end");
}

void html_touch_table(FILE *out, const struct board *board) {
    const struct touches log = touches_of(board);
    if (log.events == log.end)
        return;
    fputs("<h2>Touches</h2>\n<div class=\"scroll\"><table>\n<tr><th>Touch</th><th>Finger</th>"
          "<th>Down at</th><th>From</th><th>To</th><th>Lasting</th></tr>\n",
          out);
    const size_t count = put_each(out, &log, put_row);
    fputs("</table></div>\n", out);
    if (count > PATH_LIMIT)
        fprintf(out, "<p class=\"quiet\">The first %d of %zu.</p>\n", PATH_LIMIT, count);
}
