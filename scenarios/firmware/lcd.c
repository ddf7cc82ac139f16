#include "lcd.h"

enum opcode {
    SOFT_RESET = 0x01,
    SET_DISPLAY_ON = 0x29,
    SET_COLUMN_ADDRESS = 0x2A,
    SET_PAGE_ADDRESS = 0x2B,
    WRITE_MEMORY_START = 0x2C,
    SET_LCD_MODE = 0xB0,
    SET_HORI_PERIOD = 0xB4,
    SET_VERT_PERIOD = 0xB6,
    SET_PLL = 0xE0,
    SET_PLL_MN = 0xE2,
    SET_LSHIFT_FREQ = 0xE6,
    SET_PIXEL_DATA_INTERFACE = 0xF0,
};

enum { PLL_ENABLE = 0x01, PLL_USE = 0x02, PLL_MN_APPLY = 0x04 };
enum { PANEL_24_BITS = 0x20, LATCH_ON_RISING_EDGE = 0x04, PIXELS_565 = 0x03 };

/* 10 MHz x 30 / 3 is a system clock of 100 MHz, and 94372 / 2^20 of that is 9 MHz. */
enum { PLL_M = 30, PLL_N = 3, PIXEL_CLOCK_FRACTION = 94372 };

/* 58 frames a second, within the limits of both Riverdi's and Orient Display's glass. */
enum { H_TOTAL = 531, H_START = 43, H_SYNC = 4, V_TOTAL = 292, V_START = 12, V_SYNC = 4 };

/* Three clocks of the crystal, and five of the PLL. */
enum { SLOW_CYCLE_NS = 300, FAST_CYCLE_NS = 50 };

/* Parameters are bytes, one a cycle, the high one first. */
#define BYTES2(value) (uint8_t)((value) >> 8), (uint8_t)(value)
#define BYTES3(value) (uint8_t)((value) >> 16), BYTES2(value)
#define SEND(opcode, ...)                                                                          \
    send(opcode, (const uint16_t[]){__VA_ARGS__}, sizeof((uint16_t[]){__VA_ARGS__}))

static void send(uint8_t opcode, const uint16_t *parameters, size_t size) {
    hal_lcd_command(opcode);
    hal_lcd_data(parameters, size / sizeof *parameters);
}

static void start_clocks(void) {
    hal_lcd_cycle_ns(SLOW_CYCLE_NS);
    SEND(SET_PLL_MN, PLL_M - 1, PLL_N - 1, PLL_MN_APPLY);
    SEND(SET_PLL, PLL_ENABLE);
    hal_delay_ms(1);
    SEND(SET_PLL, PLL_ENABLE | PLL_USE);
    hal_lcd_command(SOFT_RESET);
    hal_delay_ms(6);
    hal_lcd_cycle_ns(FAST_CYCLE_NS);
    SEND(SET_LSHIFT_FREQ, BYTES3(PIXEL_CLOCK_FRACTION - 1));
}

void lcd_start(const struct fitted *fitted) {
    hal_set_pin(HAL_BACKLIGHT, HAL_LOW);
    hal_set_pin(HAL_DISP, HAL_LOW);
    hal_set_pin(HAL_LCD_RESET, HAL_LOW);
    hal_delay_ms(1);
    hal_set_pin(HAL_LCD_RESET, HAL_HIGH);
    hal_delay_ms(10);
    start_clocks();

    const uint8_t panel =
        PANEL_24_BITS | (fitted->samples_on_rising_edge ? LATCH_ON_RISING_EDGE : 0);
    SEND(SET_LCD_MODE, panel, 0, BYTES2(LCD_WIDTH - 1), BYTES2(LCD_HEIGHT - 1), 0);
    SEND(SET_HORI_PERIOD, BYTES2(H_TOTAL - 1), BYTES2(H_START), H_SYNC - 1, BYTES2(0), 0);
    SEND(SET_VERT_PERIOD, BYTES2(V_TOTAL - 1), BYTES2(V_START), V_SYNC - 1, BYTES2(0));
    SEND(SET_PIXEL_DATA_INTERFACE, PIXELS_565);
    hal_lcd_command(SET_DISPLAY_ON);
    hal_set_pin(HAL_DISP, HAL_HIGH);
}

void lcd_light(void) { hal_set_pin(HAL_BACKLIGHT, HAL_HIGH); }

void lcd_draw(int32_t x, int32_t y, int32_t width, int32_t height, const uint16_t *pixels) {
    SEND(SET_COLUMN_ADDRESS, BYTES2(x), BYTES2(x + width - 1));
    SEND(SET_PAGE_ADDRESS, BYTES2(y), BYTES2(y + height - 1));
    hal_lcd_command(WRITE_MEMORY_START);
    hal_lcd_data(pixels, (size_t)width * (size_t)height);
}
