/*
 * i2c.nack. Drivers probe, so a refusal is first a note that says why. It becomes an error only if
 * the input ends and the module's chip has not answered since.
 */
#include "sim/board/touch.h"

#include <stdio.h>

/* A scan counts upwards, and a slow capture loses some of its calls. */
enum { SCAN_STEP_MAX = 3 };

/* The address of the module's chip that became `address` by one shift too many or too few, or 0. */
static uint8_t meant_address(const struct touch_chip *chip, uint8_t address) {
    for (size_t index = 0; chip && chip->i2c && index < COUNT_OF(chip->i2c->addresses); index++) {
        const uint8_t own = chip->i2c->addresses[index];
        if ((own << 1 & I2C_ADDRESS_MAX) == (address & I2C_ADDRESS_MAX) || own >> 1 == address)
            return own;
    }
    return 0;
}

static void explain_absence(const struct board *board, struct finding *finding, uint8_t address) {
    const struct touch_chip *chip = board->touch->ops;
    if (!chip || !chip->i2c) {
        finding_say(finding, "nothing answers I2C address %02X: the module %s has no chip on I2C",
                    address, board->module.name);
        finding_cite(finding, "%s", board->module.panel.datasheet);
        finding_fix(finding,
                    "choose a module with capacitive touch; \"tftsim modules\" lists them");
        return;
    }
    char other[8] = "";
    if (chip->i2c->addresses[1])
        snprintf(other, sizeof other, " or %02X", chip->i2c->addresses[1]);
    finding_say(finding, "nothing answers I2C address %02X: the module's %s is at %02X%s", address,
                chip->name, chip->i2c->addresses[0], other);
    finding_cite(finding, "%s", chip->datasheet);
    finding_fix(finding, "use address %02X%s, or choose the module that the firmware is for",
                chip->i2c->addresses[0], other);
}

static void explain_state(const struct touch_chip *chip, struct finding *finding,
                          enum refusal reason, uint8_t address) {
    static const struct {
        const char *why, *fix;
    } texts[REFUSAL_COUNT] = {
        [REFUSAL_UNEXPLAINED] = {"the capture does not show why",
                                 "check the chip's supply, TP_RST and the pull-ups"},
        [REFUSAL_STARTING] = {"it is still starting", "wait longer after reset, or try again"},
        [REFUSAL_ASLEEP] = {"the firmware put it to sleep"},
        [REFUSAL_IN_RESET] = {"TP_RST is low, which holds it in reset",
                              "TP_RST is active low: pulse it low, then leave it high"},
        [REFUSAL_UNPOWERED] = {"VDD is off", "switch VDD on first"},
    };
    finding_say(finding, "the %s does not answer at %02X: %s", chip->name, address,
                texts[reason].why);
    finding_fix(finding, "%s", reason == REFUSAL_ASLEEP ? chip->i2c->wake_fix : texts[reason].fix);
}

static void explain(const struct board *board, struct finding *finding, enum refusal reason,
                    uint8_t address) {
    const struct touch_chip *chip = board->touch->ops;
    if (reason == REFUSAL_NO_SUCH_ADDRESS) {
        explain_absence(board, finding, address);
        return;
    }
    finding_cite(finding, "%s", chip->datasheet);
    if (reason == REFUSAL_SHIFTED_ADDRESS) {
        const uint8_t own = meant_address(chip, address);
        finding_say(finding,
                    "nothing answers I2C address %02X, which is the %s's %02X shifted by "
                    "one bit",
                    address, chip->name, own);
        finding_fix(finding,
                    "give the driver %02X if it takes a 7-bit address, and %02X if it "
                    "takes the address byte",
                    own, own << 1);
    } else if (reason == REFUSAL_OTHER_ADDRESS) {
        const uint8_t *own = chip->i2c->addresses;
        const uint8_t chosen = own[address == own[0]];
        finding_say(finding, "the %s does not answer at %02X: it took address %02X at reset",
                    chip->name, address, chosen);
        finding_fix(finding, "use address %02X, or drive TP_INT %s while TP_RST rises", chosen,
                    address == own[0] ? "low" : "high");
    } else {
        explain_state(chip, finding, reason, address);
    }
}

/* Nobody probes a chip that they put to sleep. */
static enum severity first_severity(enum refusal reason) {
    return reason == REFUSAL_ASLEEP ? SEVERITY_WARNING : SEVERITY_NOTE;
}

/* Once the chip is found, a call to another address is for another chip, until a reset moves it. */
static bool means_chip_lost(const struct touch *touch, enum refusal reason) {
    const picos reset_ps = MAX(touch->world.reset.since_ps, touch->world.supply.since_ps);
    return touch->i2c.answered_ps == NEVER || reason > REFUSAL_OTHER_ADDRESS ||
           (reason == REFUSAL_OTHER_ADDRESS && touch->i2c.answered_ps < reset_ps);
}

void refusals_raise(struct board *board, enum refusal reason, uint8_t address) {
    struct i2c_port *port = &board->touch->i2c;
    const bool scanning =
        address > port->last_address && address <= port->last_address + SCAN_STEP_MAX;
    if (reason == REFUSAL_NO_SUCH_ADDRESS && !scanning && meant_address(board->touch->ops, address))
        reason = REFUSAL_SHIFTED_ADDRESS;

    /* A real bus has other chips on it, and may have no touch controller at all. */
    if (board->following && (scanning || reason == REFUSAL_NO_SUCH_ADDRESS))
        return;
    if (means_chip_lost(board->touch, reason))
        port->unsolved = MAX(port->unsolved, reason);

    struct finding *finding = finding_raise(&board->findings, RULE_I2C_NACK, first_severity(reason),
                                            board->now_ps, reason);
    if (finding)
        explain(board, finding, reason, address);
}

void refusals_settle(struct board *board) {
    board->touch->i2c.answered_ps = board->now_ps;
    board->touch->i2c.unsolved = REFUSAL_NONE;
}

/* A real chip that did answer might again, and a shifted address might be another chip's. */
static bool in_doubt(const struct board *board) {
    const struct i2c_port *port = &board->touch->i2c;
    return (port->unsolved == REFUSAL_UNEXPLAINED && port->answered_ps != NEVER) ||
           (port->unsolved == REFUSAL_SHIFTED_ADDRESS && board->following);
}

void refusals_finish(struct board *board) {
    const enum refusal reason = board->touch->i2c.unsolved;
    if (reason != REFUSAL_NONE)
        finding_regrade(&board->findings, RULE_I2C_NACK, reason, first_severity(reason),
                        in_doubt(board) ? SEVERITY_WARNING : SEVERITY_ERROR);
}
