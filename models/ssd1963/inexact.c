/* The blocks whose algorithms are unpublished. Their settings are kept, and a note says no more. */
#include "models/ssd1963/blocks.h"

#include <string.h>

static void report(struct ssd1963 *chip, uint8_t opcode, picos time_ps, const char *block,
                   const char *instead) {
    finding_say(raise_about(chip, opcode, RULE_SSD1963_NOT_EXACT, SEVERITY_NOTE, time_ps),
                "%s is on, but how it works is unpublished: %s", block, instead);
}

/* Drivers switch it on with its initial values, which are taken to change nothing. */
void inexact_post_processor(struct ssd1963 *chip) {
    const uint8_t *bytes = chip->registers[OP_SET_POST_PROC].bytes;
    const size_t switch_at = ssd1963_commands[OP_SET_POST_PROC].size - 1U;
    if (bytes[switch_at] & POST_ENABLED &&
        memcmp(bytes, ssd1963_commands[OP_SET_POST_PROC].initial, switch_at) != 0)
        report(chip, OP_SET_POST_PROC, chip->now_ps, "the post-processor",
               "the picture is not exact, as it is drawn without it");
}

void inexact_backlight(struct ssd1963 *chip) {
    const uint8_t pwm = byte_of(chip, OP_SET_PWM_CONF, 2), dbc = byte_of(chip, OP_SET_DBC_CONF, 0);
    if (pwm & PWM_FROM_DBC && dbc & DBC_ENABLED && dbc & DBC_LEVEL)
        report(chip, OP_SET_DBC_CONF, chip->now_ps, "dynamic backlight control",
               "the picture is not exact, as it never dims here");
}

void inexact_generators(struct ssd1963 *chip) {
    if (byte_of(chip, OP_SET_GPIO_CONF, 0) >> GPIO_OWNER_SHIFT)
        report(chip, OP_SET_GPIO_CONF, chip->now_ps, "a signal generator",
               "its GPIO is not exact, as it stays low here");
}

void inexact_dithering(struct ssd1963 *chip, picos time_ps) {
    if ((byte_of(chip, OP_SET_LCD_MODE, 0) & (LCD_DEPTH_ENHANCED | LCD_24_BIT)) ==
        LCD_DEPTH_ENHANCED)
        report(chip, OP_SET_LCD_MODE, time_ps, "dithering or FRC",
               "the picture is not exact, as it keeps the top six bits of each colour");
}
