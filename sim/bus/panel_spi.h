/*
 * The 3-wire SPI of a panel's driver chip, such as the SC7283. Its registers are not published, so
 * only its timing is checked. Bits are latched as SCL rises, and a first bit of 1 asks for a read.
 */
#ifndef SIM_BUS_PANEL_SPI_H
#define SIM_BUS_PANEL_SPI_H

#include "sim/bus/meter.h"

#define PANEL_SPI_PINS (PIN_BIT(PIN_PANEL_CS) | PIN_BIT(PIN_PANEL_SCL) | PIN_BIT(PIN_PANEL_SDA))

struct panel_spi_bus {
    struct meter meter;
    uint64_t levels;
    picos select_ps, data_ps; /* when each last changed */
    picos rise_ps, fall_ps;   /* within this transfer */
    uint64_t bits;            /* latched in this transfer */
    bool read;
};

void panel_spi_init(struct panel_spi_bus *bus, const struct probe *probe);
void panel_spi_start(struct panel_spi_bus *bus, const struct edge *edge);
void panel_spi_edge(struct panel_spi_bus *bus, const struct edge *edge);

#endif
