#include "touch.h"

#include "lcd.h"

static void place(struct touches *touches, uint32_t id, int32_t x, int32_t y) {
    if (id < FINGERS)
        touches->finger[id] = (struct finger){true, x, y};
}

/* ---- FT5446 ---- */

enum { FT_ADDRESS = 0x38, FT_STATUS = 0x02, FT_RECORD_SIZE = 6, FT_EVENT_UP = 1 };
enum { FT_RANGE_X = 1280, FT_RANGE_Y = 768 };

static void ft5446_start(void) {
    hal_set_pin(HAL_TOUCH_RESET, HAL_LOW);
    hal_delay_ms(6);
    hal_set_pin(HAL_TOUCH_RESET, HAL_HIGH);
    hal_delay_ms(310);
}

static int32_t ft5446_pixel(const uint8_t *bytes, int32_t range, int32_t pixels) {
    const int32_t units = (bytes[0] & 0x0F) << 8 | bytes[1];
    return (units * pixels + range / 2) / range;
}

static bool ft5446_read(struct touches *touches) {
    uint8_t report[1 + FINGERS * FT_RECORD_SIZE];
    if (!hal_i2c(FT_ADDRESS, &(uint8_t){FT_STATUS}, 1, report, sizeof report))
        return false;
    /* A finger that has just lifted keeps its record for a frame, but is no longer counted. */
    uint32_t left = report[0] & 0x0F;
    for (size_t i = 0; i < FINGERS && left > 0; i++) {
        const uint8_t *record = &report[1 + i * FT_RECORD_SIZE];
        if (record[0] >> 6 == FT_EVENT_UP)
            continue;
        place(touches, record[2] >> 4, ft5446_pixel(&record[0], FT_RANGE_X, LCD_WIDTH),
              ft5446_pixel(&record[2], FT_RANGE_Y, LCD_HEIGHT));
        left--;
    }
    return true;
}

/* ---- GT911 ---- */

enum { GT_ADDRESS = 0x5D, GT_STATUS = 0x814E, GT_RECORDS = 0x814F, GT_RECORD_SIZE = 8 };
enum { GT_READY = 0x80 };

static bool gt911_get(uint16_t first, uint8_t *bytes, size_t size) {
    return hal_i2c(GT_ADDRESS, (uint8_t[]){(uint8_t)(first >> 8), (uint8_t)first}, 2, bytes, size);
}

static void gt911_clear_status(void) {
    hal_i2c(GT_ADDRESS, (uint8_t[]){GT_STATUS >> 8, GT_STATUS & 0xFF, 0}, 3, NULL, 0);
}

/* INT is low as the reset ends, which chooses the address. */
static void gt911_start(void) {
    hal_set_pin(HAL_TOUCH_RESET, HAL_LOW);
    hal_set_pin(HAL_TOUCH_INT, HAL_LOW);
    hal_delay_ms(15);
    hal_set_pin(HAL_TOUCH_RESET, HAL_HIGH);
    hal_delay_ms(61);
    hal_set_pin(HAL_TOUCH_INT, HAL_INPUT);
    hal_delay_ms(200);
}

static bool gt911_read(struct touches *touches) {
    uint8_t status, records[FINGERS * GT_RECORD_SIZE];
    if (!gt911_get(GT_STATUS, &status, 1) || !(status & GT_READY))
        return false;
    const size_t count = status & 0x0F;
    const bool whole =
        count == 0 || (count <= FINGERS && gt911_get(GT_RECORDS, records, count * GT_RECORD_SIZE));
    gt911_clear_status();
    for (size_t i = 0; whole && i < count; i++) {
        const uint8_t *record = &records[i * GT_RECORD_SIZE];
        place(touches, record[0], record[2] << 8 | record[1], record[4] << 8 | record[3]);
    }
    return whole;
}

/* ---- XPT2046 ---- */

/* Each powers down afterwards, which leaves PENIRQ working. */
enum { XPT_X = 0xD0, XPT_Y = 0x90, XPT_Z1 = 0xB0, XPT_Z2 = 0xC0 };

/* The calibration is the codes at the picture's edges. */
enum { XPT_FULL_SCALE = 4095, XPT_FIRST = 205, XPT_LAST = 3891, XPT_PRESSED = 300 };

/* The chip has no reset, so this only keeps the promise to the backlight. */
static void xpt2046_start(void) { hal_delay_ms(260); }

static int32_t xpt2046_convert(uint8_t control) {
    uint8_t bytes[3] = {control};
    hal_spi(bytes, sizeof bytes);
    return (bytes[1] << 8 | bytes[2]) >> 3;
}

static bool xpt2046_pressed(void) {
    const int32_t z1 = xpt2046_convert(XPT_Z1);
    return z1 + XPT_FULL_SCALE - xpt2046_convert(XPT_Z2) > XPT_PRESSED;
}

static int32_t xpt2046_pixel(uint8_t control, int32_t pixels) {
    const int32_t span = XPT_LAST - XPT_FIRST;
    return ((xpt2046_convert(control) - XPT_FIRST) * pixels + span / 2) / span;
}

/* A position is only good if the pen was down both before and after it was measured. */
static bool xpt2046_read(struct touches *touches) {
    if (!xpt2046_pressed())
        return true;
    const int32_t x = xpt2046_pixel(XPT_X, LCD_WIDTH);
    const int32_t y = xpt2046_pixel(XPT_Y, LCD_HEIGHT);
    if (xpt2046_pressed())
        place(touches, 0, x, y);
    return true;
}

/* ---- Any of them ---- */

enum { POLL_MS = 10, IDLE_MS = 1000 };

static const struct driver {
    const char *name;
    void (*start)(void);
    bool (*read)(struct touches *touches); /* false when there is no report */
    bool polled;                           /* it interrupts for the press alone */
} drivers[] = {
    [CHIP_FT5446] = {"FT5446", ft5446_start, ft5446_read, false},
    [CHIP_GT911] = {"GT911", gt911_start, gt911_read, false},
    [CHIP_XPT2046] = {"XPT2046", xpt2046_start, xpt2046_read, true},
};

static const struct driver *driver;
static volatile bool signalled;
static bool held;

static void on_interrupt(void) { signalled = true; }

void touch_start(enum touch_chip chip) {
    driver = &drivers[chip];
    driver->start();
    hal_on_touch_interrupt(on_interrupt);
    signalled = true; /* for a report from before the handler was there */
}

const char *touch_chip_name(void) { return driver->name; }

struct touches touch_wait(void) {
    struct touches touches = {0};
    do {
        if (driver->polled && held)
            hal_delay_ms(POLL_MS);
        else
            while (!signalled)
                hal_sleep_ms(IDLE_MS);
        signalled = false;
    } while (!driver->read(&touches));
    /* A conversion pulls PENIRQ low as a press does, so its edge says nothing. */
    if (driver->polled)
        signalled = hal_touch_int_is_low();
    held = touches.finger[0].down;
    return touches;
}
