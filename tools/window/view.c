#include "tools/window/view.h"

#include "models/base/color.h"
#include "tools/window/font.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    COLOR_DESK = 0x0C0E12,
    COLOR_STRIP = 0x1B1F27,
    COLOR_EDGE = 0x39414F,
    COLOR_TEXT = 0xE6EAF0,
    COLOR_FAINT = 0x8C96A6,
    COLOR_GOOD = 0x6FD38A,
    COLOR_NOTE = 0x6CC2F0,
    COLOR_WARNING = 0xF2C05A,
    COLOR_ERROR = 0xFF7A70,
};

/* In dots of the font. */
enum {
    MARGIN = 5,
    LINE_HEIGHT = FONT_HEIGHT + 3,
    STRIP_HEIGHT = MARGIN + LINE_HEIGHT + FONT_HEIGHT + 3,
    STRIP_WIDTH = 66 * FONT_ADVANCE, /* holds the usual status without shortening it */
    DOT_LIMIT = 2,
};

enum { FINGER_RADIUS = 13 }; /* in screen pixels: 2.6 mm on 4.3 inch glass */

/* ---- Layout ---- */

static int32_t dot_for(int32_t width) { return CLAMP(width / STRIP_WIDTH, 1, DOT_LIMIT); }

struct layout layout_of(struct size window, struct size screen) {
    const int32_t dot = dot_for(window.width);
    const int32_t above = window.height - STRIP_HEIGHT * dot;
    const int32_t scale = MAX(1, MIN(window.width / screen.width, above / screen.height));
    const struct size size = {screen.width * scale, screen.height * scale};
    return (struct layout){
        .picture = {MAX(0, (window.width - size.width) / 2), MAX(0, (above - size.height) / 2),
                    size.width, size.height},
        .strip = {0, above, window.width, STRIP_HEIGHT * dot},
        .scale = scale,
        .dot = dot,
    };
}

struct size layout_window_size(struct size screen, int32_t scale) {
    const int32_t width = MAX(screen.width * scale, STRIP_WIDTH);
    return (struct size){width, screen.height * scale + STRIP_HEIGHT * dot_for(width)};
}

bool layout_locate(const struct layout *layout, struct point point, struct point *pixel) {
    const struct box *box = &layout->picture;
    const struct point inside = {CLAMP(point.x, box->x, box->x + box->width - 1),
                                 CLAMP(point.y, box->y, box->y + box->height - 1)};
    *pixel =
        (struct point){(inside.x - box->x) / layout->scale, (inside.y - box->y) / layout->scale};
    return inside.x == point.x && inside.y == point.y;
}

/* ---- Text ---- */

struct pen {
    struct image *canvas;
    struct point at;
    int32_t dot;
};

static void write_text(struct pen *pen, uint32_t color, const char *text) {
    pen->at.x = paint_text(pen->canvas, pen->at, pen->dot, color, text);
}

/* A framed box, centred on `centre`, and a pen at the start of its first line. */
static struct pen open_card(struct image *canvas, int32_t dot, struct point centre, int32_t width,
                            int32_t lines) {
    const int32_t padding = (MARGIN + 2) * dot;
    const int32_t height = ((lines - 1) * LINE_HEIGHT + FONT_CAPITAL) * dot;
    const struct point text = {MAX(padding, centre.x - width / 2), centre.y - height / 2};
    const struct box card = {text.x - padding, text.y - padding, width + 2 * padding,
                             height + 2 * padding};
    paint_box(canvas, (struct box){card.x - 1, card.y - 1, card.width + 2, card.height + 2},
              COLOR_EDGE, OPAQUE);
    paint_box(canvas, card, COLOR_STRIP, OPAQUE);
    return (struct pen){canvas, text, dot};
}

static struct point centre_of(struct box box) {
    return (struct point){box.x + box.width / 2, box.y + box.height / 2};
}

static void draw_notice(struct image *canvas, int32_t dot, struct point centre, const char *text) {
    if (paint_text_width(dot, text) > canvas->width - 4 * MARGIN * dot)
        dot = 1;
    struct pen pen = open_card(canvas, dot, centre, paint_text_width(dot, text), 1);
    write_text(&pen, COLOR_TEXT, text);
}

static void draw_help(struct image *canvas, const struct layout *layout) {
    static const char *const keys[][2] = {
        {"mouse", "a finger"},
        {"Ctrl + mouse", "two fingers, to pinch"},
        {"Space", "pause or play"},
        {". or Right", "one frame"},
        {"- or Down", "slower"},
        {"+ or Up", "faster"},
        {"0", "real time"},
        {"1 to 9", "scale"},
        {"F", "glass or frame buffer"},
        {"S", "save a screenshot"},
        {"H, ? or F1", "list the keys"},
        {"Q or Esc", "close"},
    };
    enum { KEY_COLUMNS = 14, COLUMNS = KEY_COLUMNS + 21 };
    const int32_t advance = FONT_ADVANCE * layout->dot;

    paint_box(canvas, layout->picture, COLOR_BLACK, OPAQUE / 2);
    struct pen pen = open_card(canvas, layout->dot, centre_of(layout->picture), COLUMNS * advance,
                               COUNT_OF(keys));
    for (size_t i = 0; i < COUNT_OF(keys); i++, pen.at.y += LINE_HEIGHT * pen.dot) {
        paint_text(canvas, pen.at, pen.dot, COLOR_NOTE, keys[i][0]);
        paint_text(canvas, (struct point){pen.at.x + KEY_COLUMNS * advance, pen.at.y}, pen.dot,
                   COLOR_TEXT, keys[i][1]);
    }
}

/* ---- The status strip ---- */

static void write_clock(struct pen *pen, const struct view *view) {
    const int32_t size = FONT_CAPITAL * pen->dot;
    if (view->running) {
        paint_arrow(pen->canvas, pen->at, size, false, COLOR_GOOD);
    } else {
        const int32_t bar = 2 * pen->dot;
        for (int32_t x = pen->at.x; x < pen->at.x + size; x += 2 * bar)
            paint_box(pen->canvas, (struct box){x, pen->at.y, bar, size}, COLOR_WARNING, OPAQUE);
    }
    pen->at.x += 2 * FONT_ADVANCE * pen->dot;

    char text[64];
    snprintf(text, sizeof text, "%" PRId64 ".%06" PRId64 " s  ", view->time_ps / SECONDS(1),
             view->time_ps % SECONDS(1) / MICROSECONDS(1));
    write_text(pen, COLOR_TEXT, text);
    write_text(pen, COLOR_FAINT, view->speed.text);
    if (!view->running)
        write_text(pen, COLOR_WARNING, " paused");
}

static void write_scan(struct pen *pen, const struct view *view) {
    if (view->pclk_hz <= 0) {
        write_text(pen, COLOR_FAINT, "no scan");
        return;
    }
    write_text(pen, COLOR_FAINT, "pclk ");
    write_text(pen, COLOR_TEXT, show_hz(view->pclk_hz).text);
    write_text(pen, COLOR_FAINT, "  frame ");
    write_text(pen, COLOR_TEXT, show_hz(view->refresh_hz).text);
}

static void write_pixel(struct pen *pen, const struct view *view) {
    char text[64];
    const struct image *picture = view->picture;
    const struct point at = view->pointer;

    write_text(pen, view->frame_buffer ? COLOR_WARNING : COLOR_FAINT,
               view->frame_buffer ? "frame buffer" : "glass");
    if (picture && !view->frame_buffer && view->backlight < 1) {
        snprintf(text, sizeof text, " %.0f%% lit", view->backlight * 100);
        write_text(pen, COLOR_WARNING, text);
    }
    if (!picture || !view->pointing || at.x >= picture->width || at.y >= picture->height) {
        write_text(pen, COLOR_FAINT, "  H for keys");
        return;
    }
    snprintf(text, sizeof text, "  %d,%d ", at.x, at.y);
    write_text(pen, COLOR_TEXT, text);

    const uint32_t color = image_row(picture, at.y)[at.x];
    const int32_t size = FONT_CAPITAL * pen->dot;
    paint_box(pen->canvas, (struct box){pen->at.x - 1, pen->at.y - 1, size + 2, size + 2},
              COLOR_FAINT, OPAQUE);
    paint_box(pen->canvas, (struct box){pen->at.x, pen->at.y, size, size}, color, OPAQUE);
    pen->at.x += size + 3 * pen->dot;
    snprintf(text, sizeof text, "#%06" PRIX32, color);
    write_text(pen, COLOR_TEXT, text);
}

static void write_counts(struct pen *pen, const struct view *view, bool brief) {
    static const uint32_t colors[] = {COLOR_NOTE, COLOR_WARNING, COLOR_ERROR};
    const int32_t start = pen->at.x;
    for (int32_t severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--) {
        const size_t count = view->findings[severity];
        const char *name = severity_name((enum severity)severity);
        char text[64];
        if (brief)
            snprintf(text, sizeof text, " %zu%.1s", count, name);
        else
            snprintf(text, sizeof text, "  %zu %s%s", count, name, count == 1 ? "" : "s");
        if (count > 0)
            write_text(pen, colors[severity], text);
    }
    if (pen->at.x == start)
        write_text(pen, COLOR_GOOD, "no findings");
}

static void write_findings(struct pen *pen, const struct view *view) {
    write_counts(pen, view, false);
}
static void write_findings_briefly(struct pen *pen, const struct view *view) {
    write_counts(pen, view, true);
}

typedef void field_writer(struct pen *pen, const struct view *view);

/* Writes a field against the right margin, unless it would run into what the pen has written. */
static bool write_at_right(struct pen pen, const struct view *view, field_writer *field) {
    struct pen rehearsal = {.canvas = &(struct image){0}, .dot = pen.dot};
    field(&rehearsal, view);
    const int32_t left = pen.canvas->width - (MARGIN - 1) * pen.dot - rehearsal.at.x;
    if (left < pen.at.x)
        return false;
    pen.at.x = left;
    field(&pen, view);
    return true;
}

static void draw_strip(struct image *canvas, const struct layout *layout, const struct view *view) {
    const struct box strip = layout->strip;
    const int32_t dot = layout->dot;
    paint_box(canvas, strip, COLOR_STRIP, OPAQUE);
    paint_box(canvas, (struct box){strip.x, strip.y, strip.width, 1}, COLOR_EDGE, OPAQUE);

    struct pen pen = {canvas, {MARGIN * dot, strip.y + MARGIN * dot}, dot};
    write_clock(&pen, view);
    write_at_right(pen, view, write_scan);

    pen.at = (struct point){MARGIN * dot, pen.at.y + LINE_HEIGHT * dot};
    write_pixel(&pen, view);
    if (!write_at_right(pen, view, write_findings))
        write_at_right(pen, view, write_findings_briefly);
}

/* ---- Marks on the picture ---- */

/* Light within dark, to show on any picture. */
static void draw_finger(struct image *canvas, const struct layout *layout, struct point pixel,
                        bool down) {
    const int32_t scale = layout->scale;
    const struct point centre = {layout->picture.x + pixel.x * scale + scale / 2,
                                 layout->picture.y + pixel.y * scale + scale / 2};
    const double radius = FINGER_RADIUS * scale;
    const uint32_t opacity = down ? OPAQUE : OPAQUE / 2;
    if (down)
        paint_ring(canvas, centre, 0, radius, COLOR_WHITE, OPAQUE / 3);
    paint_ring(canvas, centre, radius - scale - 1, radius + 1, COLOR_BLACK, opacity * 2 / 3);
    paint_ring(canvas, centre, radius - scale, radius, COLOR_WHITE, opacity);
}

static void draw_fingers(struct image *canvas, const struct layout *layout,
                         const struct view *view) {
    if (view->pointing && view->pinching) {
        draw_finger(canvas, layout, view->pointer, false);
        draw_finger(canvas, layout, mirrored(view->screen, view->pointer), false);
    }
    for (size_t id = 0; id < FINGER_LIMIT; id++) {
        const struct contact *finger = &view->contacts.finger[id];
        if (finger->down)
            draw_finger(canvas, layout, (struct point){finger->x, finger->y}, true);
    }
}

/* At the edges only: a line across would hide the tear that it is there to explain. */
static void draw_beam(struct image *canvas, const struct layout *layout, int32_t line) {
    const struct box box = layout->picture;
    const int32_t size = 6 * layout->dot + 1;
    const int32_t top = box.y + line * layout->scale - size / 2;
    for (int32_t outline = 2; outline >= 0; outline -= 2) {
        const uint32_t color = outline ? COLOR_BLACK : COLOR_WARNING;
        const int32_t side = size + 2 * outline;
        paint_arrow(canvas, (struct point){box.x, top - outline}, side, false, color);
        paint_arrow(canvas, (struct point){box.x + box.width - side, top - outline}, side, true,
                    color);
    }
}

void view_draw(struct image *canvas, const struct view *view) {
    const struct layout layout =
        layout_of((struct size){canvas->width, canvas->height}, view->screen);
    const struct point centre = centre_of(layout.picture);

    paint_box(canvas, (struct box){0, 0, canvas->width, canvas->height}, COLOR_DESK, OPAQUE);
    if (view->picture)
        paint_picture(canvas, (struct point){layout.picture.x, layout.picture.y}, view->picture,
                      layout.scale, view->frame_buffer ? 1 : view->backlight);
    else
        draw_notice(canvas, layout.dot, centre, "power comes on with the first statement");
    if (view->beam_line != NO_BEAM)
        draw_beam(canvas, &layout, view->beam_line);
    draw_fingers(canvas, &layout, view);
    if (view->help)
        draw_help(canvas, &layout);
    if (view->notice)
        draw_notice(canvas, layout.dot,
                    (struct point){centre.x, layout.strip.y - 3 * LINE_HEIGHT * layout.dot / 2},
                    view->notice);
    draw_strip(canvas, &layout, view);
}
