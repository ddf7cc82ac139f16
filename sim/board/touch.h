/* Inside the touch side of a board: what its own files share. */
#ifndef SIM_BOARD_TOUCH_H
#define SIM_BOARD_TOUCH_H

#include "models/ft5446/ft5446.h"
#include "models/gt911/gt911.h"
#include "models/xpt2046/xpt2046.h"
#include "sim/board/parts.h"

struct i2c_port {
    bool busy;             /* between START and STOP */
    bool in_message;       /* the module's chip accepted the last address */
    bool reading;          /* in the message under way */
    int32_t last_address;  /* to tell a scan of the bus */
    picos answered_ps;     /* when the chip last did, on either bus, or NEVER */
    enum refusal unsolved; /* the most telling refusal since the chip last answered */
};

struct touch {
    struct touch_world world;
    const struct touch_chip *ops; /* NULL on a module without touch */
    void *chip;

    struct i2c_port i2c;
    bool spi_selected;
    enum spi_mark spi_mark;

    struct touch_event *log;
    size_t log_count, log_capacity;
};

/* Makes the fingers these, and logs and announces what changed. `context` is the board. */
void fingers_set(void *context, const struct contacts *contacts, picos time_ps);

/* Notes that the firmware has found the module's chip, so that earlier refusals were probes. */
void refusals_settle(struct board *board);
void refusals_raise(struct board *board, enum refusal reason, uint8_t address);
void refusals_finish(struct board *board);

/* Closes the message under way, if the module's chip has one. */
void i2c_end_message(struct board *board);

/* A halt lets any real transfer finish, so that the chip is not left in the middle of one. */
static inline bool transfer_is_cut(const struct board *board, size_t bytes_done) {
    enum { UNCUT_BYTES = 1 << 16 };
    return board->halted && bytes_done >= UNCUT_BYTES;
}

#endif
