/* SPI in mode 0 or 3, a clock edge at a time. It is judged where the module has an XPT2046. */
#ifndef SIM_BUS_SPI_H
#define SIM_BUS_SPI_H

#include "sim/bus/meter.h"

#define SPI_PINS                                                                                   \
    (PIN_BIT(PIN_SPI_CS) | PIN_BIT(PIN_SPI_CLK) | PIN_BIT(PIN_SPI_MOSI) | PIN_BIT(PIN_SPI_MISO))

struct spi_bus {
    const struct probe *probe;
    struct meter meter;
    uint64_t levels;
    bool announced;                        /* the board has been told of a low CS */
    picos select_ps, deselect_ps, data_ps; /* when each last happened */
    picos rise_ps, fall_ps;                /* within this selection */
    int32_t clocks;          /* since a conversion's start bit; 0 between conversions */
    struct interval opening; /* the shortest period before its mode is known */
    bool has_dc;
    bool eight_bits; /* the last conversion's mode */
    bool miso;       /* the model's, on a live bus */
};

void spi_init(struct spi_bus *bus, const struct probe *probe);
void spi_start(struct spi_bus *bus, const struct edge *edge);
void spi_edge(struct spi_bus *bus, const struct edge *edge);

#endif
