/* All that an SSD1963 holds. Only this folder changes it, unless a comment says otherwise. */
#ifndef MODELS_SSD1963_STATE_H
#define MODELS_SSD1963_STATE_H

#include "models/base/findings.h"
#include "models/base/pins.h"
#include "models/base/scan.h"
#include "models/ssd1963/encode.h"
#include "models/ssd1963/formats.h"
#include "models/ssd1963/pointer.h"

enum { SSD1963_GPIO_COUNT = 4, SSD1963_PAGE_COUNT = 1 << 16 };

/* What the board connects. */
struct ssd1963_wiring {
    double reference_hz;
    int32_t bus_width;   /* the data lines above these read as 0 */
    int32_t panel_lines; /* 18, 24, or 0 for as many as set_lcd_mode says */
    struct findings *log;
    struct scan_sink sink;
    void (*outputs_changed)(void *context); /* GPIO, PWM duty or scan; the sink's context */
};

/* What the board keeps current. */
struct ssd1963_surroundings {
    picos known_from_ps; /* when a capture began, or -1: the real chip had a past that we lack */
    picos resolution_ps; /* how far off a time may be */
    bool unseen;         /* the picture is hidden, so nothing can be seen to tear */
    bool gpio_high[SSD1963_GPIO_COUNT]; /* as driven from outside */
    int32_t watched_x, watched_y; /* writes to this pixel are counted; a negative x for none */
};

enum ssd1963_cycle { CYCLE_WRITE_WRITE, CYCLE_WRITE_READ, CYCLE_READ_ANY, CYCLE_KIND_COUNT };

/* The parameters of one command. */
struct ssd1963_register {
    uint8_t bytes[SSD1963_PARAMETER_LIMIT];
    bool programmed;      /* since the last reset */
    bool known;           /* we have seen it set or reset */
    struct origin origin; /* of the last command with this opcode */
};

/* The command that data cycles belong to. */
struct ssd1963_transfer {
    bool open; /* false until the first command after a reset */
    uint8_t opcode;
    uint64_t written, read; /* data cycles so far */
    uint8_t answer[SSD1963_PARAMETER_LIMIT];
    struct bit_queue queue; /* pixel data that does not yet make a pixel, or a word */
    struct origin origin;   /* of the last data */
};

struct ssd1963_power {
    bool off, in_reset, deep_sleep;
    picos reset_ps;     /* when RESET# fell */
    int32_t wake_reads; /* in deep sleep */
    bool settling;      /* the last command asks for a pause after it */
    uint8_t settling_opcode;
    picos settling_ps; /* when it came */
    bool ever_on;      /* the display, at any time */
};

struct ssd1963_clock {
    struct ssd1963_pll pll; /* the pair in force */
    uint8_t control;        /* the value of set_pll in force */
    picos started_ps;       /* when the PLL last began to lock */
    bool seen_locked;       /* the real chip has said so since */
    bool reference_judged;  /* at the first command after a reset */
    struct ticks system;
    picos least_ps[CYCLE_KIND_COUNT], typical_ps[CYCLE_KIND_COUNT];
};

enum tear_mode { TEAR_OFF, TEAR_VERTICAL, TEAR_BOTH, TEAR_AT_LINE };

struct ssd1963_tear {
    enum tear_mode mode;
    int32_t line;
};

/* All that a reset clears, apart from the registers. */
struct ssd1963_modes {
    bool awake, partial, scrolling, idle, inverted;
    bool drawn; /* pixels have been sent */
    bool shown; /* the display has been on */
    uint8_t gamma_curve;
    struct ssd1963_tear tear, next_tear; /* in this frame, and from the next */
    bool panel_power_driven;             /* GPIO0, by the two sleep commands */
    uint64_t pwm_start;                  /* on the system clock */
};

/* One write_memory_start, with the write_memory_continue commands after it. */
struct ssd1963_burst {
    struct pointer pointer;
    picos start_ps;
    int32_t start_line;   /* where the beam was then */
    uint64_t first_frame; /* the first to show a pixel that it has changed, or 0 */
    bool torn, dropped;
    uint64_t surplus; /* pixels beyond the window */
    picos surplus_ps; /* of the first of those */
    struct origin surplus_origin;
    size_t overrun; /* 1 + the index in the log of the finding that counts them, or 0 */
};

struct ssd1963_scroll {
    int32_t top, height, bottom, start;
};

/* Which memory row each line shows. It has no padding, so that two can be compared. */
struct ssd1963_layout {
    int32_t height;
    uint32_t address_mode; /* the two bits that move rows */
    int32_t partial_first, partial_last;
    struct ssd1963_scroll scroll;
};

enum { NO_ROW = -1 };

struct ssd1963_view {
    int32_t height; /* these two are taken up when a frame begins */
    struct ssd1963_scroll scroll;
    struct ssd1963_layout layout; /* that the tables were made for */
    bool unjudged;
    int32_t frames_begun; /* with that layout, while it is unjudged */
    int32_t row_of_line[SSD1963_TOTAL_MAX];
    /* The lines that show a row, as a list in their order: 1 + the line, and 0 at the end. */
    uint16_t first_line[SSD1963_PAGE_COUNT], next_line[SSD1963_TOTAL_MAX];
    uint32_t pixels[SSD1963_TOTAL_MAX]; /* the line on its way out */
};

struct ssd1963 {
    struct ssd1963_wiring wiring;
    struct ssd1963_surroundings around;
    picos now_ps;

    struct ssd1963_transfer transfer;
    struct ssd1963_power power;
    struct ssd1963_clock clock;
    struct ssd1963_modes modes;

    uint32_t *memory;    /* 0x00RRGGBB */
    size_t memory_ready; /* pixels from here on have yet to be given their power-on noise */
    struct ssd1963_burst burst;
    struct pointer read_pointer;
    bool drawn_unseen; /* pixels have been sent since the display was last on */
    uint64_t pixels_stored, watched_writes;

    picos scan_start_ps; /* when the display was last switched on, and where */
    struct origin scan_origin;
    struct scan scan; /* runs while the display is on */
    struct ssd1963_view view;
    struct ssd1963_register registers[SSD1963_OPCODE_COUNT];
};

#endif
