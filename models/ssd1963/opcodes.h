/* The SSD1963's opcodes and register bits, named as in its datasheet (sections 8 and 9). */
#ifndef MODELS_SSD1963_OPCODES_H
#define MODELS_SSD1963_OPCODES_H

enum ssd1963_opcode {
    OP_NOP = 0x00,
    OP_SOFT_RESET = 0x01,
    OP_GET_POWER_MODE = 0x0A,
    OP_GET_ADDRESS_MODE = 0x0B,
    OP_GET_DISPLAY_MODE = 0x0D,
    OP_GET_TEAR_EFFECT_STATUS = 0x0E,
    OP_ENTER_SLEEP_MODE = 0x10,
    OP_EXIT_SLEEP_MODE = 0x11,
    OP_ENTER_PARTIAL_MODE = 0x12,
    OP_ENTER_NORMAL_MODE = 0x13,
    OP_EXIT_INVERT_MODE = 0x20,
    OP_ENTER_INVERT_MODE = 0x21,
    OP_SET_GAMMA_CURVE = 0x26,
    OP_SET_DISPLAY_OFF = 0x28,
    OP_SET_DISPLAY_ON = 0x29,
    OP_SET_COLUMN_ADDRESS = 0x2A,
    OP_SET_PAGE_ADDRESS = 0x2B,
    OP_WRITE_MEMORY_START = 0x2C,
    OP_READ_MEMORY_START = 0x2E,
    OP_SET_PARTIAL_AREA = 0x30,
    OP_SET_SCROLL_AREA = 0x33,
    OP_SET_TEAR_OFF = 0x34,
    OP_SET_TEAR_ON = 0x35,
    OP_SET_ADDRESS_MODE = 0x36,
    OP_SET_SCROLL_START = 0x37,
    OP_EXIT_IDLE_MODE = 0x38,
    OP_ENTER_IDLE_MODE = 0x39,
    OP_SET_PIXEL_FORMAT = 0x3A, /* withdrawn in revision 1.0 */
    OP_WRITE_MEMORY_CONTINUE = 0x3C,
    OP_READ_MEMORY_CONTINUE = 0x3E,
    OP_SET_TEAR_SCANLINE = 0x44,
    OP_GET_SCANLINE = 0x45,
    OP_READ_DDB = 0xA1,
    OP_SET_LCD_MODE = 0xB0,
    OP_GET_LCD_MODE = 0xB1,
    OP_SET_HORI_PERIOD = 0xB4,
    OP_GET_HORI_PERIOD = 0xB5,
    OP_SET_VERT_PERIOD = 0xB6,
    OP_GET_VERT_PERIOD = 0xB7,
    OP_SET_GPIO_CONF = 0xB8,
    OP_GET_GPIO_CONF = 0xB9,
    OP_SET_GPIO_VALUE = 0xBA,
    OP_GET_GPIO_STATUS = 0xBB,
    OP_SET_POST_PROC = 0xBC,
    OP_GET_POST_PROC = 0xBD,
    OP_SET_PWM_CONF = 0xBE,
    OP_GET_PWM_CONF = 0xBF,
    OP_SET_LCD_GEN0 = 0xC0,
    OP_GET_LCD_GEN0 = 0xC1,
    OP_SET_LCD_GEN1 = 0xC2,
    OP_GET_LCD_GEN1 = 0xC3,
    OP_SET_LCD_GEN2 = 0xC4,
    OP_GET_LCD_GEN2 = 0xC5,
    OP_SET_LCD_GEN3 = 0xC6,
    OP_GET_LCD_GEN3 = 0xC7,
    OP_SET_GPIO0_ROP = 0xC8,
    OP_GET_GPIO0_ROP = 0xC9,
    OP_SET_GPIO1_ROP = 0xCA,
    OP_GET_GPIO1_ROP = 0xCB,
    OP_SET_GPIO2_ROP = 0xCC,
    OP_GET_GPIO2_ROP = 0xCD,
    OP_SET_GPIO3_ROP = 0xCE,
    OP_GET_GPIO3_ROP = 0xCF,
    OP_SET_DBC_CONF = 0xD0,
    OP_GET_DBC_CONF = 0xD1,
    OP_SET_DBC_TH = 0xD4,
    OP_GET_DBC_TH = 0xD5,
    OP_SET_PLL = 0xE0,
    OP_SET_PLL_MN = 0xE2,
    OP_GET_PLL_MN = 0xE3,
    OP_GET_PLL_STATUS = 0xE4,
    OP_SET_DEEP_SLEEP = 0xE5,
    OP_SET_LSHIFT_FREQ = 0xE6,
    OP_GET_LSHIFT_FREQ = 0xE7,
    OP_SET_PIXEL_DATA_INTERFACE = 0xF0,
    OP_GET_PIXEL_DATA_INTERFACE = 0xF1,
};

enum { SSD1963_OPCODE_COUNT = 256, SSD1963_PARAMETER_LIMIT = 9 };

/* set_pixel_data_interface */
enum ssd1963_format {
    FORMAT_8_BIT,
    FORMAT_12_BIT,
    FORMAT_16_BIT_PACKED,
    FORMAT_16_BIT_565,
    FORMAT_18_BIT,
    FORMAT_24_BIT,
    FORMAT_9_BIT,
    FORMAT_RESERVED,
};

/* set_pll, and the third byte of set_pll_mn */
enum { PLL_RUNS = 1 << 0, PLL_IS_SYSTEM_CLOCK = 1 << 1, PLL_APPLY_MN = 1 << 2 };

/* set_lcd_mode, first byte */
enum {
    LCD_VSYNC_HIGH = 1 << 0,
    LCD_HSYNC_HIGH = 1 << 1,
    LCD_LATCH_RISING = 1 << 2,
    LCD_DEPTH_ENHANCED = 1 << 4,
    LCD_24_BIT = 1 << 5,
};

/* set_lcd_mode, second byte */
enum { LCD_SERIAL = 1 << 6 };

/* set_address_mode */
enum {
    ADDRESS_FLIP_VERTICAL = 1 << 0,
    ADDRESS_FLIP_HORIZONTAL = 1 << 1,
    ADDRESS_BGR = 1 << 3,
    ADDRESS_FROM_BOTTOM = 1 << 4,
    ADDRESS_PAGES_FIRST = 1 << 5,
    ADDRESS_COLUMNS_DOWN = 1 << 6,
    ADDRESS_PAGES_DOWN = 1 << 7,
};

/* set_tear_on */
enum { TEAR_HORIZONTAL_TOO = 1 << 0 };

/* set_gpio_conf: each pin's owner and direction, then in the second byte GPIO0's role */
enum { GPIO_OWNER_SHIFT = 4, GPIO0_ORDINARY = 1 << 0 };

/* set_post_proc, fourth byte */
enum { POST_ENABLED = 1 << 0 };

/* set_pwm_conf, third byte */
enum { PWM_ENABLED = 1 << 0, PWM_FROM_DBC = 1 << 3 };

/* set_dbc_conf */
enum { DBC_ENABLED = 1 << 0, DBC_LEVEL = 3 << 2, DBC_MANUAL_OFF = 1 << 6 };

/* get_pll_status */
enum { PLL_LOCKED = 1 << 2 };

#endif
