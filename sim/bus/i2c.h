/* I2C. All traffic is decoded; only that for the module's own chips is judged. */
#ifndef SIM_BUS_I2C_H
#define SIM_BUS_I2C_H

#include "sim/bus/meter.h"

#define I2C_PINS (PIN_BIT(PIN_SCL) | PIN_BIT(PIN_SDA))

enum i2c_phase { I2C_IDLE, I2C_ADDRESSING, I2C_WRITING, I2C_READING };

/* A START has three intervals, and each bit of the address five at most. */
enum { I2C_EARLY_INTERVALS = 48 };

struct i2c_bus {
    const struct probe *probe;
    struct meter meter;
    double clock_max_hz; /* of the chip addressed */

    bool scl, sda;
    enum i2c_phase phase;
    int32_t bits; /* rising clock edges in this byte; the ninth is the acknowledge */
    uint8_t byte;
    picos rise_ps, fall_ps, data_ps, start_ps, stop_ps; /* when each last happened */

    /* Whose table applies is not known until the address is whole. */
    struct {
        size_t gauge;
        struct interval interval;
    } early[I2C_EARLY_INTERVALS];
    size_t early_count;
    bool addressed;

    /* On a live bus */
    bool acknowledged; /* the last byte was */
    uint8_t answer;
    bool chip_pulls_sda;
};

void i2c_init(struct i2c_bus *bus, const struct probe *probe);
void i2c_start(struct i2c_bus *bus, const struct edge *edge);
void i2c_edge(struct i2c_bus *bus, const struct edge *edge);

#endif
