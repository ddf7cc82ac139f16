#include "sim/report/trace/writer.h"

#include "sim/report/png.h"
#include "sim/report/preamble.h"
#include "sim/report/spelling.h"
#include "sim/support/output.h"

#include <inttypes.h>
#include <stdlib.h>

enum { COMMENT_COLUMN = 36 };

/* ---- Lines and time ---- */

void trace_end_line(FILE *out, int length, const char *comment) {
    if (comment)
        fprintf(out, "%*s# %s", MAX(COMMENT_COLUMN - length, 2), "", comment);
    fputc('\n', out);
}

void trace_begin_answers(struct trace_writer *writer) {
    if (writer->answers_recorded || writer->rig->decoded_pins == 0)
        return;
    writer->answers_recorded = true;
    fputs("answers recorded\n", writer->out);
}

/* A measured wait is rounded up, which keeps it both legal and readable. */
static picos round_wait(picos wait_ps) {
    const picos step_ps = wait_ps < MICROSECONDS(100) ? NANOSECONDS(100) : MICROSECONDS(1);
    return (wait_ps + step_ps - 1) / step_ps * step_ps;
}

void trace_reach(struct trace_writer *writer, picos time_ps, picos slack_ps) {
    const bool measured = writer->rig->decoded_pins != 0;
    if (measured && time_ps - writer->busy_ps > PIN_SLACK)
        writer->reached_ps = MIN(writer->reached_ps, writer->busy_ps);
    writer->busy_ps = MAX(writer->busy_ps, time_ps);
    const picos behind_ps = time_ps - writer->reached_ps;
    if (behind_ps > slack_ps) {
        trace_flush_parallel(writer);
        fprintf(writer->out, "wait %s\n",
                show_exact_time(measured ? round_wait(behind_ps) : behind_ps).text);
    }
    if (behind_ps > slack_ps || (measured && behind_ps < 0))
        writer->reached_ps = time_ps;
}

/* For a statement that takes no time. Inside a transfer it is moved to before that transfer. */
static FILE *begin_line(struct trace_writer *writer, picos time_ps) {
    const bool in_transfer = writer->i2c.count > 0 || writer->spi.bits > 0;
    if (!in_transfer || trace_is_measured(writer, PIN_BIT(PIN_SCL) | PIN_BIT(PIN_SPI_CLK)))
        trace_reach(writer, time_ps, 0);
    trace_flush_parallel(writer);
    return writer->out;
}

/* ---- Pins ---- */

static void put_pin(struct trace_writer *writer, enum pin pin, enum level level, picos time_ps) {
    static const char level_names[] = "01z";
    fprintf(begin_line(writer, time_ps), "pin %s %c\n", pin_names[pin], level_names[level]);
}

static void put_int(struct trace_writer *writer, enum level level, picos time_ps) {
    if (level != writer->written_int)
        put_pin(writer, PIN_TP_INT, level, time_ps);
    writer->written_int = level;
}

/*
 * The host drives TP_INT to choose a GT911's address: through the reset, and then low until it lets
 * go. Everything else on that wire is taken for the chip's doing, which the model will do again.
 */
static void follow_captured_int(struct trace_writer *writer, picos time_ps) {
    if (writer->rig->module.touch_kind != TOUCH_GT911)
        return;
    if (writer->touch_in_reset)
        put_int(writer, writer->wire_int, time_ps);
    else if (writer->written_int != LEVEL_FLOATING && writer->wire_int != writer->written_int)
        put_int(writer, writer->wire_int == LEVEL_LOW ? LEVEL_LOW : LEVEL_FLOATING, time_ps);
}

static void hear_pin(struct trace_writer *writer, const struct board_event *event) {
    const bool int_is_captured = trace_is_measured(writer, PIN_BIT(PIN_TP_INT));
    if (event->pin.pin == PIN_TP_INT && int_is_captured)
        writer->wire_int = event->pin.level;
    else
        put_pin(writer, event->pin.pin, event->pin.level, event->time_ps);
    if (event->pin.pin == PIN_TP_RST)
        writer->touch_in_reset = event->pin.level == LEVEL_LOW;
    if (int_is_captured)
        follow_captured_int(writer, event->time_ps);
}

/* ---- Fingers ---- */

/* A capture's touch is only known once the host reads it, so it goes before the wait for that. */
static FILE *begin_touch_line(struct trace_writer *writer, picos time_ps) {
    const bool reported = trace_is_measured(writer, PIN_BIT(PIN_SCL) | PIN_BIT(PIN_SPI_CLK)) &&
                          (writer->i2c.count > 0 || writer->spi.bits > 0);
    return begin_line(writer, reported ? writer->reached_ps : time_ps);
}

static void hear_touch(struct trace_writer *writer, const struct board_event *event) {
    fprintf(begin_touch_line(writer, event->time_ps), "%s\n", spell_touch(&event->touch).text);
}

/* ---- A bare panel ---- */

static void hear_rgb(struct trace_writer *writer, const struct board_event *event) {
    fprintf(begin_line(writer, event->time_ps), "%s\n",
            event->rgb ? spell_rgb(event->rgb, &writer->rig->module.panel).text : "rgb off");
}

/* Named by its content, so that traces which share a folder cannot spoil each other's images. */
static bool save_image(const struct rig *rig, const struct image *image, struct path *path,
                       struct error *error) {
    uint64_t hash = (uint64_t)image->width;
    for (size_t i = 0; i < image_area(image); i++) {
        hash ^= image->pixels[i];
        hash = random_next(&hash);
    }
    char name[32];
    snprintf(name, sizeof name, "image-%016" PRIx64 ".png", hash);
    return path_under(path, rig_out_folder(rig), name, error) &&
           image_save(image, path->text, error);
}

/* A trace without a name may end up anywhere, so it gets the image's full path. */
static bool name_image(const struct trace_writer *writer, const char *file, struct path *name,
                       struct error *error) {
    if (*writer->path.text)
        return path_from(name, writer->path.text, file, error);
    return realpath(file, name->text) || fail_system(error, file, "find");
}

static bool hear_image(struct trace_writer *writer, const struct board_event *event) {
    struct path file, name;
    if (!save_image(writer->rig, event->image, &file, &writer->error) ||
        !name_image(writer, file.text, &name, &writer->error))
        return false;
    if (!preamble_can_name(name.text))
        return fail_at(&writer->error, file.text, 0, "a trace cannot spell this file's name");
    fprintf(begin_line(writer, event->time_ps), "image \"%s\"\n", name.text);
    return true;
}

/* ---- Listening ---- */

static void flush(struct trace_writer *writer, picos time_ps) {
    trace_flush_serial(writer);
    trace_reach(writer, time_ps, writer->rig->decoded_pins ? PIN_SLACK : 0);
    trace_flush_parallel(writer);
}

static void put_preamble(const struct trace_writer *writer) {
    preamble_write(writer->out, writer->rig, &trace_preamble);
}

static void hear(void *context, const struct board_event *event) {
    struct trace_writer *writer = context;
    if (writer->ended || writer->failed)
        return;
    switch (event->kind) {
    case EVENT_POWER_ON:
        put_preamble(writer);
        break;
    case EVENT_PIN:
        hear_pin(writer, event);
        break;
    case EVENT_OUTPUT:
        break;
    case EVENT_WRITE:
        trace_hear_write(writer, event);
        break;
    case EVENT_READ:
        trace_hear_read(writer, event);
        break;
    case EVENT_I2C_ADDRESS:
    case EVENT_I2C_WRITE:
    case EVENT_I2C_READ:
    case EVENT_I2C_STOP:
        trace_hear_i2c(writer, event);
        break;
    case EVENT_SPI_SELECT:
    case EVENT_SPI_BIT:
        trace_hear_spi(writer, event);
        break;
    case EVENT_RGB:
        hear_rgb(writer, event);
        break;
    case EVENT_IMAGE:
        writer->failed = !hear_image(writer, event);
        break;
    case EVENT_TOUCH:
        hear_touch(writer, event);
        break;
    case EVENT_GESTURE:
        fprintf(begin_touch_line(writer, event->time_ps), "gesture %s\n",
                gesture_names[event->gesture]);
        break;
    case EVENT_END:
        flush(writer, event->time_ps);
        writer->ended = true;
        break;
    }
}

struct trace_writer *trace_writer_open(struct rig *rig, FILE *out, const char *path,
                                       struct error *error) {
    struct trace_writer *writer = allocate(sizeof *writer, error);
    if (!writer)
        return NULL;
    if (path && !output_is_standard(path) && !path_format(&writer->path, error, "%s", path)) {
        free(writer);
        return NULL;
    }
    writer->observer = (struct board_observer){hear, writer};
    writer->rig = rig;
    writer->out = out;
    writer->wire_int = writer->written_int = LEVEL_FLOATING;
    board_attach(rig->board, &writer->observer);
    if (board_module(rig->board))
        put_preamble(writer);
    return writer;
}

bool trace_writer_flush(struct trace_writer *writer, struct error *error) {
    if (writer->failed) {
        *error = writer->error;
        return false;
    }
    if (!writer->ended)
        flush(writer, board_now(writer->rig->board));
    return true;
}

bool trace_writer_close(struct trace_writer *writer, struct error *error) {
    if (!writer)
        return true;
    const bool done = trace_writer_flush(writer, error);
    board_detach(writer->rig->board, &writer->observer);
    free(writer);
    return done;
}
