#include "sim/report/vcd/writer.h"

#include "sim/board/pace.h"
#include "sim/report/preamble.h"

#include <stdlib.h>

/* Before the host has driven them. DISP and BL_E are only judged once it has, so they float. */
#define HIGH_AT_FIRST                                                                              \
    (PIN_BIT(PIN_RESET) | PIN_BIT(PIN_VDD) | PIN_BIT(PIN_TP_RST) | PIN_BIT(PIN_TP_WAKE) |          \
     PIN_BIT(PIN_CS) | PIN_BIT(PIN_WR) | PIN_BIT(PIN_RD) | PIN_BIT(PIN_SCL) | PIN_BIT(PIN_SDA) |   \
     PIN_BIT(PIN_SPI_CS))
#define FLOATING_AT_FIRST                                                                          \
    (PIN_BIT(PIN_DISP) | PIN_BIT(PIN_BL_E) | PIN_BIT(PIN_TP_INT) | PIN_BIT(PIN_GPIO0) |            \
     PIN_BIT(PIN_GPIO1) | PIN_BIT(PIN_GPIO2) | PIN_BIT(PIN_GPIO3))

picos vcd_claim(struct vcd_writer *writer, picos time_ps, picos earliest_ps) {
    earliest_ps = MAX(earliest_ps, writer->pen_ps);
    writer->delay_ps = MAX(writer->delay_ps, earliest_ps - time_ps);
    return time_ps + writer->delay_ps;
}

void vcd_draw(struct vcd_writer *writer, picos time_ps, uint64_t pins, uint64_t levels) {
    writer->pen_ps = CLAMP(time_ps, writer->pen_ps, TIME_LIMIT);
    vcd_advance_rgb(writer, writer->pen_ps);
    vcd_dump_levels(&writer->dump, writer->pen_ps, pins, levels);
}

/* A GT911 in reset reads TP_INT for its address, so there it matters that nothing drives it. */
static bool int_floats(const struct vcd_writer *writer) {
    return writer->rig->module.touch_kind == TOUCH_GT911 && !writer->host_drives_int &&
           !((writer->dump.levels | writer->dump.floating) & PIN_BIT(PIN_TP_RST));
}

/* Each change gets a tick of its own, which keeps their order and the shortest pulse. */
static void hear_pin(struct vcd_writer *writer, const struct board_event *event) {
    static const char values[] = "01z";
    const enum pin pin = event->pin.pin;
    const bool first_value = writer->pen_ps == 0 && !(writer->dump.used & PIN_BIT(pin));
    picos time_ps = vcd_claim(writer, event->time_ps, first_value ? 0 : writer->pen_ps + VCD_TICK);
    if (pin == PIN_DISP)
        time_ps = vcd_claim(writer, event->time_ps, vcd_next_launch(writer, time_ps));
    vcd_draw(writer, time_ps, 0, 0);
    writer->dump.used |= PIN_BIT(pin);
    /* Once the host lets go of a watched pin, it is the module's level that shows. */
    if (event->pin.level != LEVEL_FLOATING || !(writer->observer.watched_pins & PIN_BIT(pin)))
        vcd_dump_pin(&writer->dump, time_ps, pin, values[event->pin.level]);
    if (pin == PIN_TP_INT)
        writer->host_drives_int = event->pin.level != LEVEL_FLOATING;
    if (int_floats(writer)) {
        writer->dump.used |= PIN_BIT(PIN_TP_INT);
        vcd_dump_pin(&writer->dump, time_ps, PIN_TP_INT, 'z');
    }
}

/* The module's own pins delay nothing. */
static void hear_output(struct vcd_writer *writer, const struct board_event *event) {
    uint64_t *watched = &writer->observer.watched_pins;
    if (!(*watched & PIN_BIT(event->pin.pin)) ||
        (event->pin.pin == PIN_TP_INT && int_floats(writer)))
        return;
    vcd_draw(writer, event->time_ps + writer->delay_ps, 0, 0);
    vcd_dump_pin(&writer->dump, writer->pen_ps, event->pin.pin,
                 event->pin.level == LEVEL_HIGH ? '1' : '0');
    if (++writer->outputs < VCD_OUTPUT_LIMIT)
        return;
    for (enum pin pin = 0; pin < PIN_CS; pin++) {
        if (*watched & writer->dump.used & PIN_BIT(pin))
            vcd_dump_pin(&writer->dump, writer->pen_ps, pin, 'x');
    }
    *watched = 0;
}

static void watch_outputs(struct vcd_writer *writer) {
    const struct module *module = &writer->rig->module;
    writer->observer.watched_pins = (module->touch_kind != TOUCH_NONE ? PIN_BIT(PIN_TP_INT) : 0) |
                                    (module->controller != CONTROLLER_NONE ? PIN_BIT(PIN_TE) : 0);
}

static bool draw_event(struct vcd_writer *writer, const struct board_event *event) {
    switch (event->kind) {
    case EVENT_POWER_ON:
        watch_outputs(writer);
        break;
    case EVENT_PIN:
        hear_pin(writer, event);
        break;
    case EVENT_OUTPUT:
        hear_output(writer, event);
        break;
    case EVENT_WRITE:
        vcd_hear_write(writer, event);
        break;
    case EVENT_READ:
        vcd_hear_read(writer, event);
        break;
    case EVENT_I2C_ADDRESS:
    case EVENT_I2C_WRITE:
    case EVENT_I2C_READ:
    case EVENT_I2C_STOP:
        vcd_hear_i2c(writer, event);
        break;
    case EVENT_SPI_SELECT:
    case EVENT_SPI_BIT:
        vcd_hear_spi(writer, event);
        break;
    case EVENT_RGB:
        return vcd_hear_rgb(writer, event);
    case EVENT_IMAGE:
        return vcd_hear_image(writer, event);
    case EVENT_TOUCH:
    case EVENT_GESTURE:
        break; /* no pin shows a finger; a replay finds it in the chip's answers */
    case EVENT_END:
        writer->ended = true;
        writer->end_ps = event->time_ps;
        break;
    }
    return true;
}

static uint64_t cycles_of(const struct board_event *event) {
    switch (event->kind) {
    case EVENT_WRITE:
        return event->write.count * event->write.repeat;
    case EVENT_I2C_ADDRESS:
    case EVENT_I2C_WRITE:
    case EVENT_I2C_READ:
        return I2C_BYTE_CLOCKS;
    default:
        return event->kind == EVENT_READ || event->kind == EVENT_SPI_BIT;
    }
}

static bool count_cycles(struct vcd_writer *writer, uint64_t cycles) {
    if (cycles > VCD_CYCLE_LIMIT - writer->cycles)
        return fail(&writer->error, "the run has more bus cycles than a VCD's limit of %d",
                    VCD_CYCLE_LIMIT);
    writer->cycles += cycles;
    return true;
}

static void hear(void *context, const struct board_event *event) {
    struct vcd_writer *writer = context;
    if (writer->ended || writer->failed)
        return;
    if (!count_cycles(writer, cycles_of(event)) || !draw_event(writer, event)) {
        const struct origin origin = board_findings(writer->rig->board)->origin;
        writer->failed = true;
        if (origin.file)
            fail_within(&writer->error, origin.file, origin.line);
    }
    if (writer->ended || writer->failed)
        writer->observer.watched_pins = 0;
}

struct vcd_writer *vcd_writer_open(struct rig *rig, FILE *out, struct error *error) {
    struct vcd_writer *writer = allocate(sizeof *writer, error);
    if (!writer)
        return NULL;
    *writer = (struct vcd_writer){{hear, writer}, rig, out};
    if (!vcd_dump_open(&writer->dump, HIGH_AT_FIRST, FLOATING_AT_FIRST, error)) {
        free(writer);
        return NULL;
    }
    board_attach(rig->board, &writer->observer);
    if (board_module(rig->board))
        watch_outputs(writer);
    return writer;
}

/* Pins cannot show that a refusal was expected, so the header says it where none was a fault. */
static bool only_probed(const struct vcd_writer *writer) {
    const struct finding *worst = findings_worst(board_findings(writer->rig->board), RULE_I2C_NACK);
    return writer->i2c.probed && (!worst || worst->severity == SEVERITY_NOTE);
}

static bool write_file(struct vcd_writer *writer) {
    const picos board_end_ps = writer->ended ? writer->end_ps : board_now(writer->rig->board);
    const picos end_ps = vcd_finish_rgb(writer, vcd_claim(writer, board_end_ps, 0));
    const bool has_rgb = writer->dump.used & PIN_BIT(PIN_PCLK);
    if (writer->failed)
        return false;
    if (writer->dump.used == 0)
        writer->dump.used = PIN_BIT(PIN_RESET); /* a file without a signal opens nowhere */

    fputs("$version tftsim " VERSION_TEXT " $end\n", writer->out);
    preamble_write(writer->out, writer->rig,
                   &(struct preamble_style){"$comment tftsim ", "$comment ", " $end", ""});
    if (only_probed(writer))
        fputs("$comment tftsim set i2c.expect-nack=on $end\n", writer->out);
    return vcd_dump_copy(&writer->dump, writer->out, end_ps, has_rgb, &writer->error);
}

bool vcd_writer_close(struct vcd_writer *writer, struct error *error) {
    if (!writer)
        return true;
    board_detach(writer->rig->board, &writer->observer);
    const bool done = !writer->failed && write_file(writer);
    if (!done)
        *error = writer->error;
    fclose(writer->dump.changes);
    image_free(&writer->rgb.image);
    image_free(&writer->rgb.drawn_image);
    free(writer);
    return done;
}
