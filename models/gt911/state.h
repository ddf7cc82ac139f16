/* Inside a GT911: what its own files share. */
#ifndef MODELS_GT911_STATE_H
#define MODELS_GT911_STATE_H

#include "models/gt911/gt911.h"

enum gt911_register {
    GT_FIRMWARE_ALIVE = 0x41E4,
    GT_COMMAND = 0x8040,
    GT_ESD_CHECK = 0x8041,
    GT_GUARD = 0x8046,

    GT_CONFIG = 0x8047,
    GT_VERSION = GT_CONFIG,
    GT_X_MAX = 0x8048,
    GT_Y_MAX = 0x804A,
    GT_TOUCH_NUMBER = 0x804C,
    GT_SWITCH_1 = 0x804D,
    GT_SWITCH_2 = 0x804E,
    GT_LARGE_TOUCH = 0x8051,
    GT_GREEN_DELAY = 0x8055,
    GT_REFRESH = 0x8056,
    GT_X_THRESHOLD = 0x8057,
    GT_Y_THRESHOLD = 0x8058,
    GT_ELECTRODES = 0x8062,
    GT_GESTURE_CONTROL = 0x8074,
    GT_GESTURES_1 = 0x8075,
    GT_GESTURES_2 = 0x8076,
    GT_GESTURE_REFRESH = 0x8077,
    GT_SENSE_MAP = 0x80B7,
    GT_DRIVE_MAP = 0x80D5,
    GT_CHECKSUM = 0x80FF,
    GT_FRESH = 0x8100,

    GT_PRODUCT_ID = 0x8140,
    GT_FIRMWARE = 0x8144,
    GT_RESOLUTION = 0x8146,
    GT_VENDOR_ID = 0x814A,
    GT_GESTURE = 0x814B, /* to GT_GESTURE_END, in gesture mode only */
    GT_STATUS = 0x814E,
    GT_RECORDS = 0x814F,
    GT_GESTURE_END = 0x816D,
    GT_RECORDS_END = 0x8177,
    GT_GESTURE_TRACE = 0x9420,
};

enum { GT_TABLE_SIZE = GT_FRESH - GT_CONFIG, GT_RECORD_SIZE = 8, GT_POINT_SIZE = 4 };

/* Where a record has what. */
enum { GT_RECORD_ID = 0, GT_RECORD_X = 1, GT_RECORD_Y = 3, GT_RECORD_AREA = 5 };

enum { GT_READY = 0x80, GT_LARGE = 0x40, GT_COUNT_BITS = 0x0F };

enum gt911_mode { GT_NORMAL, GT_GREEN, GT_SLEEP, GT_GESTURE_MODE };

/* What is known of a byte of the table. Only a capture leaves any unknown. */
enum { GT_EDITED = 1, GT_SHOWN_UNKNOWN = 2, GT_ACTIVE_UNKNOWN = 4 };

struct gt911_config {
    uint8_t shown[GT_TABLE_SIZE];    /* what the host reads back */
    uint8_t active[GT_TABLE_SIZE];   /* in force, and kept through reset and power loss */
    uint8_t accepted[GT_TABLE_SIZE]; /* in force from the next scan, if `pending` */
    uint8_t flags[GT_TABLE_SIZE];
    bool pending;
    uint8_t fresh;
    bool unannounced; /* edited since the fresh flag was last written */
    struct origin edit_origin;
};

/* The choice of an address, and the host's use of INT since. */
struct gt911_start {
    picos at_ps;
    bool by_reset;     /* not by power-on alone */
    enum level level;  /* of INT then */
    bool holding;      /* the host has not yet let go of INT */
    bool synced;       /* it has driven INT low */
    bool tried_other;  /* it has called the other address */
    picos released_ps; /* when it let go */
    picos scanning_ps; /* the first scan after reset or waking */
    picos driven_ps;   /* since when it has driven INT, or NEVER once that has been judged */
    struct origin driven_origin;
};

/* What the host has done about the report in the buffer. */
struct gt911_handshake {
    picos posted_ps;
    picos read_ps; /* when it first read it, or NEVER */
    struct origin read_origin;
    int32_t edges; /* of a real chip's INT since the last clear */
    picos first_edge_ps;
    bool blamed;
    picos touched_ps; /* since when the fingers have had news after the last clear, or NEVER */
    bool reads_status;
    uint8_t status; /* as last read */
};

struct gt911_gesture {
    uint8_t data[GT_GESTURE_END - GT_GESTURE];
    uint8_t trace[2 * GT_POINT_SIZE];
    enum gesture named, made; /* for the touch under way, and for the next scan */
    struct contact from, to;
    picos tapped_ps; /* when the last touch that was no gesture began */
    picos pressed_ps;
};

struct gt911 {
    const struct touch_world *world;
    struct gt911_settings settings;
    uint64_t random;

    uint8_t address;  /* 0 where a capture has not shown it */
    bool confirmed;   /* a real chip at this address was sent a GT911's register address */
    bool addressed;   /* over I2C, at any time */
    uint16_t pointer; /* survives STOP */
    enum { GT_POINTER_UNSET, GT_POINTER_HALF, GT_POINTER_NEW, GT_POINTER_USED } pointer_state;
    uint8_t pointer_high;
    bool reading;
    uint64_t message_bytes;

    enum gt911_mode mode;
    picos slept_ps;
    picos woken_ps; /* when the pulse that last woke it began */
    bool paused;    /* by a command for raw data */
    picos paused_ps;
    uint8_t command, esd_check, guard;
    bool feeding; /* the next scan consumes the command */

    uint8_t data[GT_RECORDS_END - GT_PRODUCT_ID];
    struct tracks tracks; /* as last reported */
    int32_t reports_owed; /* with no finger in them */
    bool waking;          /* those come first, even if a finger is down */
    int32_t pulses_owed;
    picos next_scan_ps, busy_ps, pulse_end_ps;
    uint64_t fresh; /* in a capture, a bit for each byte of the records read since the status */

    struct gt911_config config;
    struct gt911_start start;
    struct gt911_handshake handshake;
    struct gt911_gesture gesture;
};

/* A byte of the identity and touch data, and of the table in force, by its address. */
#define GT_DATA(chip, address) ((chip)->data[(address)-GT_PRODUCT_ID])
#define GT_ACTIVE(chip, address) ((chip)->config.active[(address)-GT_CONFIG])

static inline int32_t gt911_get16(const uint8_t *bytes) { return bytes[0] | bytes[1] << 8; }

static inline void gt911_put16(uint8_t *bytes, int32_t value) {
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static inline void gt911_put_point(uint8_t *bytes, int32_t x, int32_t y) {
    gt911_put16(bytes, x);
    gt911_put16(bytes + 2, y);
}

static inline bool gt911_running(const struct gt911 *chip) {
    return chip->world->supply.level == LEVEL_HIGH && chip->world->reset.level == LEVEL_HIGH;
}

static inline bool gt911_awake(const struct gt911 *chip) {
    return chip->mode == GT_NORMAL || chip->mode == GT_GREEN;
}

static inline bool gt911_blank(const struct gt911 *chip) {
    return chip->settings.strict_start && !chip->start.synced;
}

/* start.c */
void gt911_restart(struct gt911 *chip, bool by_reset);
void gt911_start_pin_changed(struct gt911 *chip, struct touch_line before);
void gt911_check_reset(const struct gt911 *chip, picos low_since_ps);
void gt911_check_contention(struct gt911 *chip);
void gt911_check_access(const struct gt911 *chip);
void gt911_check_config_time(const struct gt911 *chip);

/* commands.c */
void gt911_command(struct gt911 *chip, uint8_t command);
void gt911_wake_pin_changed(const struct gt911 *chip, struct touch_line before);
void gt911_wake_if_due(struct gt911 *chip);
void gt911_check_pause(const struct gt911 *chip);

/* config.c */
void gt911_config_create(struct gt911 *chip, int32_t width, int32_t height);
void gt911_config_reload(struct gt911 *chip);
void gt911_config_store(struct gt911 *chip, uint16_t address, uint8_t value);
void gt911_config_learn(struct gt911 *chip, uint16_t address, uint8_t value);
void gt911_config_apply(struct gt911 *chip);
void gt911_check_lost_table(const struct gt911 *chip);
void gt911_check_edits(struct gt911 *chip);
void gt911_check_resolution(const struct gt911 *chip, const uint8_t *table, enum severity severity);

/* scan.c */
picos gt911_period(const struct gt911 *chip);
struct spot gt911_locate(const struct gt911 *chip, int32_t x, int32_t y);
void gt911_hurry(struct gt911 *chip);
void gt911_scan_until_now(struct gt911 *chip);
bool gt911_interrupt(const void *context);
picos gt911_next_change(const void *context);

/* handshake.c */
uint8_t gt911_status(const struct gt911 *chip);
void gt911_drop_report(struct gt911 *chip);
void gt911_store_status(struct gt911 *chip, uint8_t value);
void gt911_count_edge(struct gt911 *chip);
void gt911_check_status_read(struct gt911 *chip, uint8_t status);
void gt911_check_record_read(struct gt911 *chip, uint16_t address);
void gt911_check_uncleared(struct gt911 *chip, bool at_end);

/* gesture.c */
void gt911_gesture_fingers(struct gt911 *chip, const struct contacts *before);
void gt911_gesture_named(void *context, enum gesture gesture);
void gt911_gesture_post(struct gt911 *chip);

/* registers.c */
void gt911_store(struct gt911 *chip, uint16_t address, uint8_t value);
uint8_t gt911_fetch(const struct gt911 *chip, uint16_t address);
void gt911_describe(const void *context, const struct register_sink *sink);

/* follow.c */
void gt911_follow(void *context);
void gt911_learn(struct gt911 *chip, uint16_t address, uint8_t value);
void gt911_decode(struct gt911 *chip);

#endif
