/*
 * Inside the VCD writer. Events are drawn one after another, in order of time. Where a legal
 * waveform needs more time than the run gave it, all that follows is delayed by as much, so no
 * wait becomes shorter.
 */
#ifndef SIM_REPORT_VCD_WRITER_PARTS_H
#define SIM_REPORT_VCD_WRITER_PARTS_H

#include "sim/report/vcd_writer.h"

#define VCD_TICK NANOSECONDS(1)

enum {
    VCD_CYCLE_LIMIT = 20000000,     /* bus cycles and serial clocks: a file of about 1 GB */
    VCD_OUTPUT_LIMIT = 100000,      /* changes of TE and TP_INT; then they show as unknown */
    VCD_FRAME_LIMIT = 8,            /* of an RGB bus, besides the first and the last */
    VCD_FRAME_CLOCK_LIMIT = 1 << 21 /* in one of those */
};

/* The pins as text. The changes wait in a temporary file until it is known which pins moved. */
struct vcd_dump {
    FILE *changes;
    uint64_t levels, unknown, floating; /* of each pin; the last two are written as x and z */
    uint64_t first_levels, first_unknown, first_floating;
    uint64_t used; /* the pins to declare: at least all that changed after time 0 */
    int64_t tick;  /* the last time that was written */
};

bool vcd_dump_open(struct vcd_dump *dump, uint64_t levels, uint64_t floating, struct error *error);

/* A value is '0', '1', 'x' or 'z'. Times must not go back. */
void vcd_dump_pin(struct vcd_dump *dump, picos time_ps, enum pin pin, char value);
void vcd_dump_levels(struct vcd_dump *dump, picos time_ps, uint64_t pins, uint64_t levels);

/* Writes the variables, their first values and the changes. */
bool vcd_dump_copy(struct vcd_dump *dump, FILE *out, picos end_ps, bool rgb_names,
                   struct error *error);

struct vcd_parallel {
    picos start_ps, end_ps; /* of the last strobe */
    picos judged_ps;        /* the length of its cycle, if that was judged */
    bool read;
    bool begun;
};

struct vcd_i2c {
    bool busy;
    bool probed;      /* an address was refused, as the host expected */
    bool answer_open; /* a byte was read, and only the next step shows whether it was the last */
    picos period_ps;
    struct i2c_limits limits;
};

/* The signals of a bare panel, and the one frame of them that is being drawn. */
struct vcd_rgb {
    bool on, stale; /* stale: they have changed since a frame was last begun */
    struct video_timing timing, drawn_timing;
    struct image image, drawn_image;
    bool drawing;
    bool needs_hold; /* the panel samples on the very edge that the host launches from */
    picos began_ps, origin_ps;
    int64_t step, steps;
    int32_t frames;
};

struct vcd_writer {
    struct board_observer observer;
    struct rig *rig;
    FILE *out;
    bool ended, failed;
    struct error error;

    struct vcd_dump dump;
    picos pen_ps;   /* in the file: nothing more can be drawn before this */
    picos delay_ps; /* of the file against the board's clock */
    picos end_ps;
    uint64_t cycles, outputs;
    bool host_drives_int;
    struct vcd_parallel parallel;
    struct vcd_i2c i2c;
    struct vcd_rgb rgb;
};

/* A board's time in the file, which is delayed if that would be before `earliest_ps` or the pen. */
picos vcd_claim(struct vcd_writer *writer, picos time_ps, picos earliest_ps);

/* Moves the pen on to a time in the file, and sets pins there. */
void vcd_draw(struct vcd_writer *writer, picos time_ps, uint64_t pins, uint64_t levels);

static inline void vcd_draw_pin(struct vcd_writer *writer, picos time_ps, enum pin pin, bool high) {
    vcd_draw(writer, time_ps, PIN_BIT(pin), high ? PIN_BIT(pin) : 0);
}

/* Those that return false have filled the writer's error. */
void vcd_hear_write(struct vcd_writer *writer, const struct board_event *event);
void vcd_hear_read(struct vcd_writer *writer, const struct board_event *event);
void vcd_hear_i2c(struct vcd_writer *writer, const struct board_event *event);
void vcd_hear_spi(struct vcd_writer *writer, const struct board_event *event);
bool vcd_hear_rgb(struct vcd_writer *writer, const struct board_event *event);
bool vcd_hear_image(struct vcd_writer *writer, const struct board_event *event);

/* Draws the RGB signals up to a time in the file. */
void vcd_advance_rgb(struct vcd_writer *writer, picos time_ps);

/* The next time in the file at which a panel's input may change. */
picos vcd_next_launch(struct vcd_writer *writer, picos time_ps);

/* Draws what a replay needs to end on the same picture, and returns when that is over. */
picos vcd_finish_rgb(struct vcd_writer *writer, picos end_ps);

#endif
