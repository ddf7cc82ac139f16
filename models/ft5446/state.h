/* Inside an FT5446: what its own files share. */
#ifndef MODELS_FT5446_STATE_H
#define MODELS_FT5446_STATE_H

#include "models/ft5446/ft5446.h"

enum ft5446_register {
    FT_DEVICE_MODE = 0x00,
    FT_GESTURE = 0x01,
    FT_COUNT = 0x02,
    FT_SLOTS = 0x03,
    FT_FRAME_END = 0x3F,
    FT_SETTINGS = 0x80,
    FT_AUTO_MONITOR = 0x86,
    FT_MONITOR_DELAY = 0x87,
    FT_ACTIVE_RATE = 0x88,
    FT_MONITOR_PERIOD = 0x89,
    FT_CHIP_ID_LOW = 0x9F,
    FT_LIBRARY_HIGH = 0xA1,
    FT_LIBRARY_LOW = 0xA2,
    FT_CHIP_ID = 0xA3,
    FT_INT_MODE = 0xA4,
    FT_POWER_MODE = 0xA5,
    FT_FIRMWARE_ID = 0xA6,
    FT_STATE = 0xA7,
    FT_VENDOR_ID = 0xA8,
    FT_ERROR = 0xA9,
    FT_RELEASE_CODE = 0xAF,
    FT_SETTINGS_END = 0xB0,
};

/* Bits 6:4 of FT_DEVICE_MODE */
enum { FT_MODE_BITS = 0x70, FT_OPERATING = 0x00, FT_SYSTEM_INFORMATION = 0x10, FT_FACTORY = 0x40 };

enum { FT_ACTIVE = 0, FT_MONITOR = 1, FT_HIBERNATE = 3 };
enum { FT_INT_POLLING = 0 };
enum { FT_EVENT_DOWN, FT_EVENT_UP, FT_EVENT_CONTACT, FT_EVENT_NONE };

/* The map has room for the ten points of larger chips. A slot's last two bytes carry nothing. */
enum { FT_SLOT_COUNT = 10, FT_SLOT_SIZE = 6, FT_SLOT_USED = 4 };

struct ft5446_part {
    int32_t range[2];
    picos reset_min_ps, start_up_ps;
    picos power_off_min_ps; /* 0 where none is given */
    bool reset_needs_power; /* a reset pulse counts only from power-on */
    bool has_wake_pin;      /* without one, INT wakes it */
    uint8_t defaults[FT_SETTINGS_END];
};

struct ft5446_slot {
    int32_t event, id, x, y;
};

/* A real chip's frame, pieced together from however the host reads it. */
struct ft5446_decoder {
    uint64_t fresh;   /* a bit for each byte read since it was last decoded */
    uint32_t awaited; /* a bit for each slot that has not been read since the count was */
    struct ft5446_slot slots[FT_SLOT_COUNT];
};

/* How the host has used the chip so far. */
struct ft5446_habits {
    bool addressed;
    bool read_count, read_slots;
    bool id_read_last;     /* and no touch data ever */
    bool touch_unread;     /* no touch data was read since the last touch began */
    bool touched_in_reset; /* during the present reset */
    bool count_is_junk;    /* as last read */
    struct origin id_origin, slots_origin, reset_origin;
};

struct ft5446 {
    const struct touch_chip *kind;
    const struct ft5446_part *part;
    const struct touch_world *world;
    struct ft5446_settings settings;
    int32_t range[2];

    uint8_t registers[FT_SETTINGS_END]; /* the frame, a gap that stays zero, and the settings */
    uint8_t latched[FT_FRAME_END];      /* the frame as it was when this read began */
    uint8_t pointer;                    /* the address last written */
    bool pointer_known;                 /* false at the start of a capture */
    uint8_t cursor;
    bool reading;
    uint64_t message_bytes;

    picos started_ps; /* the last reset, power-on or wake */
    const char *started_by;
    bool starting; /* the pulse that ends initialisation is still to come */
    bool woken;    /* by the WAKE pulse under way */
    picos next_scan_ps, period_ps, idle_since_ps, pulse_end_ps;
    struct tracks tracks;
    uint8_t gesture;

    uint8_t factory[256];
    picos factory_done_ps, row_chosen_ps;

    struct ft5446_decoder decoder;
    struct ft5446_habits habits;
};

static inline uint8_t ft5446_mode(const struct ft5446 *chip) {
    return chip->registers[FT_DEVICE_MODE] & FT_MODE_BITS;
}

static inline bool ft5446_hibernating(const struct ft5446 *chip) {
    return chip->registers[FT_POWER_MODE] == FT_HIBERNATE;
}

/* parts.c */
extern const struct ft5446_part ft5446_part, ft5206_part;
uint8_t ft5446_gesture_code(const struct ft5446 *chip, enum gesture gesture);

/* scan.c */
void ft5446_clear_frame(struct ft5446 *chip);
void ft5446_resume(struct ft5446 *chip);
void ft5446_scan_until_now(struct ft5446 *chip);
bool ft5446_interrupt(const void *context);
picos ft5446_next_change(const void *context);
struct ft5446_slot ft5446_unpack_slot(const uint8_t *frame, size_t index);

/* registers.c */
void ft5446_load_defaults(struct ft5446 *chip);
void ft5446_store(struct ft5446 *chip, uint8_t address, uint8_t value);
uint8_t ft5446_fetch(const struct ft5446 *chip, uint8_t address);
void ft5446_describe(const void *context, const struct register_sink *sink);

/* factory.c */
void ft5446_factory_reset(struct ft5446 *chip);
void ft5446_factory_catch_up(struct ft5446 *chip);
void ft5446_factory_store(struct ft5446 *chip, uint8_t address, uint8_t value);
uint8_t ft5446_factory_fetch(const struct ft5446 *chip, uint8_t address);

/* follow.c */
void ft5446_forget_frame(struct ft5446 *chip);
void ft5446_learn(struct ft5446 *chip, uint8_t address, uint8_t value);
void ft5446_decode(struct ft5446 *chip);

/* checks.c */
void ft5446_check_pulse(const struct ft5446 *chip, enum pin pin, picos since_ps);
void ft5446_check_read(struct ft5446 *chip, uint8_t address, uint8_t value);
void ft5446_check_message(const struct ft5446 *chip);
void ft5446_check_new_touch(struct ft5446 *chip);
void ft5446_check_end(void *context);

#endif
