/* Pins, bit-banged bus lines and fingers. */
#include "sim/library/handle.h"

#include "models/base/contacts.h"

#define TOUCH_LINES (PIN_BIT(PIN_SPI_MISO + 1) - PIN_BIT(PIN_SCL))

#define SAME(name) ((int)TFTSIM_##name == (int)PIN_##name)
_Static_assert(SAME(RESET) && SAME(DISP) && SAME(BL_E) && SAME(VDD) && SAME(TP_RST) &&
                   SAME(TP_WAKE) && SAME(TP_INT) && SAME(GPIO0) && SAME(GPIO3) && SAME(TE) &&
                   SAME(PWM) && SAME(CS) && SAME(DC) && SAME(WR) && SAME(RD) && SAME(E) &&
                   SAME(RW) && SAME(SCL) && SAME(SDA) && SAME(SPI_CS) && SAME(SPI_CLK) &&
                   SAME(SPI_MOSI) && SAME(SPI_MISO) && SAME(D0) &&
                   (int)TFTSIM_FLOATING == (int)LEVEL_FLOATING,
               "these numbers are built into users' programs");

static int begin_pin(struct tftsim *sim, const char *function, int pin) {
    const int status = begin_act(sim, function);
    const bool known =
        (pin >= 0 && pin <= TFTSIM_SPI_MISO) || (pin >= TFTSIM_D0 && pin < PIN_COUNT);
    if (status == TFTSIM_OK && !known)
        return misuse(sim, "%s: %d is not a tftsim_pin", function, pin);
    return status;
}

/* A pin is set or read at the start of its time, so what is read is as fresh as it can be. */
static int32_t after_access(struct tftsim *sim, int32_t value) {
    const int status = wait_until(sim, sim->board.now_ps + sim->pin_time_ps);
    return status == TFTSIM_OK ? value : status;
}

static int set_lines(struct tftsim *sim, uint64_t lines, uint64_t levels, bool floating) {
    if (floating)
        queue(sim, CALL_FLOAT, ARGUMENTS(WIDE(lines)));
    else
        queue(sim, CALL_DRIVE, ARGUMENTS(WIDE(lines), WIDE(levels & lines)));
    if (lines & TOUCH_LINES) {
        disturb(sim, TOUCH_PINS);
    } else if (!(lines & DATA_PINS)) {
        disturb(sim, DISPLAY_PINS);
        sim->drawing = false;
    }
    return after_access(sim, TFTSIM_OK);
}

static uint64_t sense_lines(struct tftsim *sim) {
    queue(sim, CALL_SENSE, NULL, 0);
    ask(sim);
    return (uint64_t)sim->board.result;
}

int tftsim_set_pin(struct tftsim *sim, int pin, int level) {
    const int status = begin_pin(sim, __func__, pin);
    if (status != TFTSIM_OK)
        return status;
    if (level < TFTSIM_LOW || level > TFTSIM_FLOATING)
        return misuse(sim, "%s: %d is not a tftsim_level", __func__, level);
    const bool floating = level == TFTSIM_FLOATING;
    if (pin == PIN_TE || pin == PIN_PWM || pin == PIN_SPI_MISO)
        return floating ? after_access(sim, TFTSIM_OK)
                        : misuse(sim, "%s: only the module drives %s", __func__, pin_names[pin]);
    if (pin_is_bus_line((enum pin)pin))
        return set_lines(sim, PIN_BIT(pin), level == TFTSIM_HIGH ? UINT64_MAX : 0, floating);

    queue(sim, CALL_PIN, ARGUMENTS((uint32_t)pin, (uint32_t)level));
    disturb(sim, ALL_PINS);
    return after_access(sim, TFTSIM_OK);
}

int tftsim_get_pin(struct tftsim *sim, int pin) {
    const int status = begin_pin(sim, __func__, pin);
    if (status != TFTSIM_OK)
        return status;
    if (pin_is_bus_line((enum pin)pin))
        return after_access(sim, (sense_lines(sim) & PIN_BIT(pin)) != 0);

    sim->foretold |= (uint32_t)PIN_BIT(pin);
    if (sim->board.now_ps >= sim->board.steady_ps[pin])
        ask(sim);
    return after_access(sim, (sim->board.levels & PIN_BIT(pin)) != 0);
}

int tftsim_set_port(struct tftsim *sim, uint32_t value) {
    const int status = begin_act(sim, __func__);
    return status ? status : set_lines(sim, DATA_PINS, (uint64_t)value << PIN_D0, false);
}

int tftsim_float_port(struct tftsim *sim) {
    const int status = begin_act(sim, __func__);
    return status ? status : set_lines(sim, DATA_PINS, 0, true);
}

int32_t tftsim_get_port(struct tftsim *sim) {
    const int status = begin_act(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    return after_access(sim, (int32_t)(sense_lines(sim) >> PIN_D0 & sim->bus_mask));
}

int tftsim_set_pin_time_ns(struct tftsim *sim, uint32_t time_ns) {
    const int status = begin_act(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    if (time_ns == 0)
        return misuse(sim, "%s: with no time, a loop that polls a pin would never end", __func__);
    sim->pin_time_ps = NANOSECONDS(time_ns);
    return TFTSIM_OK;
}

/* ---- Fingers ---- */

static int begin_finger(struct tftsim *sim, const char *function, int finger) {
    const int status = begin_act(sim, function);
    if (status == TFTSIM_OK && (finger < 0 || finger >= FINGER_LIMIT))
        return misuse(sim, "%s: finger %d is not from 0 to %d", function, finger, FINGER_LIMIT - 1);
    return status;
}

int tftsim_touch(struct tftsim *sim, int finger, int x, int y) {
    int status = begin_finger(sim, __func__, finger);
    if (status == TFTSIM_OK)
        status = check_position(sim, __func__, x, y);
    if (status != TFTSIM_OK)
        return status;
    queue(sim, CALL_TOUCH, ARGUMENTS((uint32_t)finger, (uint32_t)x, (uint32_t)y));
    disturb(sim, TOUCH_PINS);
    return settle(sim);
}

int tftsim_release(struct tftsim *sim, int finger) {
    const int status = begin_finger(sim, __func__, finger);
    if (status != TFTSIM_OK)
        return status;
    queue(sim, CALL_RELEASE, ARGUMENTS((uint32_t)finger));
    disturb(sim, TOUCH_PINS);
    return settle(sim);
}
