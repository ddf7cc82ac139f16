/* I2C and SPI, at the module's clock rates. */
#include "sim/report/vcd/writer.h"

#include "sim/board/pace.h"

/* ---- I2C ---- */

/*
 * In hundredths of a clock period. At 400 kHz these keep to fast mode, whose clock must be low for
 * longer than half a period, and fit a START into the one period that the board gives it.
 */
enum { DATA_DELAY = 10, CLOCK_LOW = 52, CONDITION = 24 };

static picos share(const struct vcd_i2c *i2c, int32_t hundredths) {
    return MAX(i2c->period_ps * hundredths / 100, VCD_TICK);
}

static void draw_after(struct vcd_writer *writer, picos delay_ps, enum pin pin, bool high) {
    vcd_draw_pin(writer, writer->pen_ps + delay_ps, pin, high);
}

/* Leaves the pen at the rising edge. */
static void draw_low_phase(struct vcd_writer *writer, bool sda) {
    const struct vcd_i2c *i2c = &writer->i2c;
    draw_after(writer, 0, PIN_SCL, false);
    draw_after(writer, share(i2c, DATA_DELAY), PIN_SDA, sda);
    draw_after(writer, share(i2c, CLOCK_LOW - DATA_DELAY), PIN_SCL, true);
}

static void draw_bit(struct vcd_writer *writer, bool sda) {
    const picos start_ps = writer->pen_ps;
    draw_low_phase(writer, sda);
    vcd_draw_pin(writer, MAX(start_ps + writer->i2c.period_ps, writer->pen_ps + VCD_TICK), PIN_SCL,
                 false);
}

static void draw_byte(struct vcd_writer *writer, uint8_t byte) {
    for (int32_t bit = 7; bit >= 0; bit--)
        draw_bit(writer, byte >> bit & 1);
}

static picos condition_time(const struct vcd_i2c *i2c, picos limit_ps) {
    return MAX(share(i2c, CONDITION), limit_ps);
}

static void draw_start(struct vcd_writer *writer) {
    const struct vcd_i2c *i2c = &writer->i2c;
    picos setup_ps = MAX(share(i2c, CLOCK_LOW + CONDITION), i2c->limits.bus_free_ps);
    if (i2c->busy) {
        draw_low_phase(writer, true);
        setup_ps = condition_time(i2c, i2c->limits.start_setup_ps);
    }
    draw_after(writer, setup_ps, PIN_SDA, false);
    draw_after(writer, condition_time(i2c, i2c->limits.start_hold_ps), PIN_SCL, false);
}

static void draw_stop(struct vcd_writer *writer) {
    const struct vcd_i2c *i2c = &writer->i2c;
    draw_low_phase(writer, false);
    draw_after(writer, condition_time(i2c, i2c->limits.stop_setup_ps), PIN_SDA, true);
}

void vcd_hear_i2c(struct vcd_writer *writer, const struct board_event *event) {
    struct vcd_i2c *i2c = &writer->i2c;
    i2c->period_ps = clock_period(writer->rig->module.i2c_hz);
    if (i2c->answer_open)
        draw_bit(writer, event->kind != EVENT_I2C_READ);
    i2c->answer_open = event->kind == EVENT_I2C_READ;
    vcd_draw(writer, vcd_claim(writer, event->time_ps, 0), 0, 0);

    if (event->kind == EVENT_I2C_STOP) {
        if (i2c->busy)
            draw_stop(writer);
        i2c->busy = false;
        return;
    }
    uint8_t byte = event->i2c.value;
    if (event->kind == EVENT_I2C_ADDRESS) {
        if (!board_i2c_limits(writer->rig->board, byte, &i2c->limits))
            i2c->limits = (struct i2c_limits){0};
        draw_start(writer);
        i2c->busy = true;
        i2c->probed |= event->i2c.refusal_expected && !event->i2c.acknowledged;
        byte = (uint8_t)(byte << 1 | event->i2c.read);
    }
    draw_byte(writer, byte);
    if (!i2c->answer_open)
        draw_bit(writer, !event->i2c.acknowledged);
}

/* ---- SPI, in mode 0 ---- */

void vcd_hear_spi(struct vcd_writer *writer, const struct board_event *event) {
    const picos half_ps = MAX(clock_period(writer->rig->module.spi_hz) / 2, VCD_TICK);
    if (event->kind == EVENT_SPI_SELECT) {
        /* Chip select keeps half a period from whatever came before it. */
        vcd_draw_pin(writer, vcd_claim(writer, event->time_ps, writer->pen_ps + half_ps),
                     PIN_SPI_CS, !event->spi.selected);
        return;
    }
    vcd_draw(writer, vcd_claim(writer, event->time_ps, 0),
             PIN_BIT(PIN_SPI_MOSI) | PIN_BIT(PIN_SPI_MISO),
             (event->spi.mosi ? PIN_BIT(PIN_SPI_MOSI) : 0) |
                 (event->spi.miso ? PIN_BIT(PIN_SPI_MISO) : 0));
    draw_after(writer, half_ps, PIN_SPI_CLK, true);
    draw_after(writer, half_ps, PIN_SPI_CLK, false);
}
