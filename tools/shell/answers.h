/* What reads, I2C reads and SPI transfers return, printed in hex. */
#ifndef TOOLS_SHELL_ANSWERS_H
#define TOOLS_SHELL_ANSWERS_H

#include "sim/board/board.h"
#include "sim/input/trace/words.h"

/* All zero is empty, and deaf. */
struct answers {
    bool listening;
    struct origin origin; /* of the statement that they answer */
    struct values values;
    bool refused;
    uint32_t spi_bits, spi_bit_count;
};

void answers_hear(struct answers *answers, const struct board_event *event, struct origin origin);

/* Prints those that are waiting. */
void answers_print(struct answers *answers);

#endif
