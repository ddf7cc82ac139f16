#include "tools/shell/answers.h"

#include "sim/report/spelling.h"
#include "tools/shell/shell.h"

#include <inttypes.h>
#include <stdio.h>

enum { VALUES_PER_LINE = 16 };

void answers_print(struct answers *answers) {
    const struct values *values = &answers->values;
    const int digits = spell_width(values->items, values->count);
    for (size_t i = 1; i <= values->count; i++) {
        const bool line_ends = i % VALUES_PER_LINE == 0 || i == values->count;
        printf("%0*" PRIX32 "%c", digits, values->items[i - 1], line_ends ? '\n' : ' ');
        if (line_ends && shell_interrupted)
            break;
    }
    if (answers->refused)
        puts("nack");
    answers->values.count = 0;
    answers->refused = false;
}

static void add(struct answers *answers, uint32_t value) {
    struct error ignored;
    if (!values_reserve(&answers->values, 1, &ignored))
        answers_print(answers);
    if (answers->values.count < answers->values.capacity)
        answers->values.items[answers->values.count++] = value;
}

void answers_hear(struct answers *answers, const struct board_event *event, struct origin origin) {
    if (!answers->listening)
        return;
    if (origin.file != answers->origin.file || origin.line != answers->origin.line)
        answers_print(answers);
    answers->origin = origin;

    switch (event->kind) {
    case EVENT_READ:
        add(answers, event->read.value);
        break;
    case EVENT_I2C_READ:
        add(answers, event->i2c.value);
        break;
    case EVENT_I2C_ADDRESS:
    case EVENT_I2C_WRITE:
        answers->refused |= !event->i2c.acknowledged;
        break;
    case EVENT_SPI_SELECT:
        answers->spi_bit_count = 0;
        break;
    case EVENT_SPI_BIT:
        answers->spi_bits = answers->spi_bits << 1 | event->spi.miso;
        if (++answers->spi_bit_count % 8 == 0)
            add(answers, answers->spi_bits & UINT8_MAX);
        break;
    default:
        break;
    }
}
