/* All that the drivers need of a board. Porting this example means writing these functions. */
#ifndef HAL_H
#define HAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum touch_chip { CHIP_FT5446, CHIP_GT911, CHIP_XPT2046 };

/* The module that is fitted; a real board might tell by strap resistors. */
struct fitted {
    enum touch_chip touch;
    bool samples_on_rising_edge; /* of the pixel clock */
};

enum hal_pin { HAL_LCD_RESET, HAL_DISP, HAL_BACKLIGHT, HAL_TOUCH_RESET, HAL_TOUCH_INT };
enum hal_level { HAL_LOW, HAL_HIGH, HAL_INPUT };

struct fitted hal_start(void);
void hal_set_pin(enum hal_pin pin, enum hal_level level);
void hal_delay_ms(uint32_t time_ms);

/* A 16-bit 8080 bus. */
void hal_lcd_cycle_ns(uint32_t cycle_ns);
void hal_lcd_command(uint8_t opcode);
void hal_lcd_data(const uint16_t *values, size_t count);

/* A write, and then a read unless `received_size` is 0. False without an acknowledge. */
bool hal_i2c(uint8_t address, const uint8_t *sent, size_t sent_size, uint8_t *received,
             size_t received_size);

/* Each byte is replaced by the one that came back. */
void hal_spi(uint8_t *bytes, size_t size);

bool hal_touch_int_is_low(void);
void hal_on_touch_interrupt(void (*handler)(void));

/* Sleeps until an interrupt comes, or for this long. */
void hal_sleep_ms(uint32_t time_ms);

#endif
