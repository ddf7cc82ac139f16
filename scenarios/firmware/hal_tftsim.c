/* The glue: the one file that knows that the module is simulated. */
#include "hal.h"

#include <stdlib.h>
#include <string.h>
#include <tftsim.h>

static struct tftsim *sim;
static void (*touch_handler)(void);

static void require(bool holds, const char *cause) {
    if (holds)
        return;
    fprintf(stderr, "sketch: %s\n", cause);
    exit(EXIT_FAILURE);
}

static bool has_touch(const char *chip) { return strcmp(tftsim_setting(sim, "touch"), chip) == 0; }

struct fitted hal_start(void) {
    /* The module is the user's or the scenario's choice. A bare panel gets our own controller. */
    sim = tftsim_open(NULL, "controller=ssd1963 crystal=10MHz bus.width=16");
    require(sim != NULL, tftsim_error());
    require(tftsim_width(sim) == 480 && tftsim_height(sim) == 272 && !has_touch("none"),
            "the module must be 480 x 272 and have touch");
    if (has_touch("gt911"))
        return (struct fitted){CHIP_GT911, .samples_on_rising_edge = true};
    return (struct fitted){.touch = has_touch("xpt2046") ? CHIP_XPT2046 : CHIP_FT5446};
}

void hal_set_pin(enum hal_pin pin, enum hal_level level) {
    static const int pins[] = {[HAL_LCD_RESET] = TFTSIM_RESET,
                               [HAL_DISP] = TFTSIM_DISP,
                               [HAL_BACKLIGHT] = TFTSIM_BL_E,
                               [HAL_TOUCH_RESET] = TFTSIM_TP_RST,
                               [HAL_TOUCH_INT] = TFTSIM_TP_INT};
    tftsim_set_pin(sim, pins[pin], level == HAL_INPUT ? TFTSIM_FLOATING : level == HAL_HIGH);
}

void hal_delay_ms(uint32_t time_ms) { tftsim_delay_ms(sim, time_ms); }

void hal_lcd_cycle_ns(uint32_t cycle_ns) { tftsim_set_cycle_ns(sim, cycle_ns); }
void hal_lcd_command(uint8_t opcode) { tftsim_command(sim, opcode); }
void hal_lcd_data(const uint16_t *values, size_t count) { tftsim_burst16(sim, values, count); }

bool hal_i2c(uint8_t address, const uint8_t *sent, size_t sent_size, uint8_t *received,
             size_t received_size) {
    return tftsim_i2c(sim, address, sent, sent_size, received, received_size) == TFTSIM_OK;
}

void hal_spi(uint8_t *bytes, size_t size) { tftsim_spi(sim, bytes, bytes, size); }

bool hal_touch_int_is_low(void) { return tftsim_get_pin(sim, TFTSIM_TP_INT) == 0; }

static void on_edge(struct tftsim *from, int pin, int level, void *context) {
    (void)from, (void)pin, (void)level, (void)context;
    touch_handler();
}

void hal_on_touch_interrupt(void (*handler)(void)) {
    touch_handler = handler;
    tftsim_on_edge(sim, TFTSIM_TP_INT, TFTSIM_FALLING, on_edge, NULL);
}

void hal_sleep_ms(uint32_t time_ms) {
    const int woken = tftsim_wait_for_interrupt(sim, (uint64_t)time_ms * 1000);
    /* Started directly, with nobody to touch it, it soon sleeps past the end of simulated time. */
    require(woken >= 0, "the simulation is over; try \"tftsim run --firmware sketch --window\"");
}
