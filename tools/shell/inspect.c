/* The commands that only look. Like a statement, those that need the chips power them on. */
#include "sim/report/text.h"
#include "sim/report/timing_text.h"
#include "sim/support/escape.h"
#include "tools/shell/shell.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { BYTES_PER_ROW = 8 };

/* ---- status ---- */

static void show_pins(struct board *board) {
    printf("  %-11s", "pins");
    for (enum pin pin = 0; !pin_is_bus_line(pin); pin++)
        printf("%s %s=%d", pin == PIN_GPIO0 ? "\n             " : "", pin_names[pin],
               board_pin(board, pin));
    putchar('\n');
}

static void show_fingers(const struct board *board) {
    for (size_t id = 0; id < FINGER_LIMIT; id++) {
        const struct contact *finger = &board_contacts(board)->finger[id];
        if (finger->down)
            printf("  finger %-4zu %" PRId32 ", %" PRId32 "\n", id, finger->x, finger->y);
    }
}

bool run_status(struct shell *shell, struct words *words, struct error *error) {
    struct board *board = shell->rig.board;
    if (!words_end(words, error))
        return false;
    if (!board_module(board)) {
        put_text(stdout, shell->rig.module.name);
        puts(", not yet powered on");
        return true;
    }
    text_summary(stdout, &shell->rig);
    printf("  %-11s %s\n", "time", show_exact_time(board_now(board)).text);
    show_pins(board);
    show_fingers(board);
    return true;
}

/* ---- registers ---- */

struct listing {
    const char *filter; /* an address or part of a name; empty for all */
    size_t rows;
};

static bool matches(const struct register_row *row, const char *filter) {
    const size_t length = strlen(filter);
    uint32_t wanted = 0, address = 0;
    struct error ignored;
    if (parse_hex(filter, "", UINT16_MAX, &wanted, &ignored))
        return parse_hex(row->address, "", UINT16_MAX, &address, &ignored) && address == wanted;
    for (const char *at = row->name; *at; at++)
        if (strncasecmp(at, filter, length) == 0)
            return true;
    return length == 0;
}

static void show_register(void *context, const struct register_row *row) {
    struct listing *listing = context;
    if (!matches(row, listing->filter))
        return;
    listing->rows++;
    for (size_t first = 0; first == 0 || first < row->size; first += BYTES_PER_ROW) {
        const size_t count = MIN(row->size - first, BYTES_PER_ROW);
        printf("%-4s %s%-24s%s", first ? "" : row->address, text_style(stdout, STYLE_BOLD),
               first ? "" : row->name, text_style(stdout, STYLE_PLAIN));
        for (size_t i = 0; i < count; i++)
            printf(" %02X", row->bytes[first + i]);
        if (first == 0 && row->meaning && *row->meaning)
            printf("%*s  %s", (int)(BYTES_PER_ROW - count) * 3, "", row->meaning);
        putchar('\n');
    }
}

bool run_registers(struct shell *shell, struct words *words, struct error *error) {
    const bool only_touch = words_take(words, "touch");
    const bool only_display = !only_touch && words_take(words, "display");
    char filter[64];
    snprintf(filter, sizeof filter, "%.63s", words_next(words));
    if (!words_end(words, error) || !rig_start(&shell->rig, error))
        return false;

    struct listing listing = {filter};
    const struct register_sink sink = {show_register, &listing};
    const bool controller = !only_touch && board_describe_controller(shell->rig.board, &sink);
    const bool touch = !only_display && board_describe_touch(shell->rig.board, &sink);
    if (!controller && !touch)
        return fail(error, "%s has no %s", shell->rig.module.name,
                    only_touch     ? "touch chip"
                    : only_display ? "display controller"
                                   : "chip with registers");
    return listing.rows > 0 ||
           fail(error, "no register has \"%s\" as its address or in its name", filter);
}

/* ---- The rest ---- */

bool run_timing(struct shell *shell, struct words *words, struct error *error) {
    struct video_timing timing;
    if (!words_end(words, error) || !rig_start(&shell->rig, error))
        return false;
    if (board_timing(shell->rig.board, &timing))
        timing_text(stdout, &shell->rig.module, &timing, NULL);
    else
        puts("the glass has been given no timing yet");
    return true;
}

bool run_findings(struct shell *shell, struct words *words, struct error *error) {
    if (!words_end(words, error))
        return false;
    text_findings(stdout, &shell->rig);
    text_verdict(stdout, &shell->rig);
    return true;
}

static void show_color(const char *name, const struct image *image, int64_t x, int64_t y) {
    if (image && x < image->width && y < image->height)
        printf("%-13s #%06" PRIX32 "\n", name, image_row(image, (int32_t)y)[x]);
}

bool run_pixel(struct shell *shell, struct words *words, struct error *error) {
    const struct panel_spec *panel = &shell->rig.module.panel;
    struct board *board = shell->rig.board;
    int64_t x = 0, y = 0;
    if (!words_integer(words, "x", 0, panel->width - 1, &x, error) ||
        !words_integer(words, "y", 0, panel->height - 1, &y, error) || !words_end(words, error) ||
        !rig_start(&shell->rig, error))
        return false;
    show_color("glass", board_glass(board), x, y);
    show_color("frame buffer", board_frame_buffer(board), x, y);
    return true;
}
