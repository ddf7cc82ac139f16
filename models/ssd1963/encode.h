/* A panel's timing as the SSD1963 commands that produce it (datasheet sections 9.33 to 9.37). */
#ifndef MODELS_SSD1963_ENCODE_H
#define MODELS_SSD1963_ENCODE_H

#include "models/base/video.h"
#include "models/ssd1963/clocks.h"
#include "models/ssd1963/opcodes.h"

/* What the timing registers can count. */
enum { SSD1963_TOTAL_MAX = 2048, SSD1963_SYNC_MAX = 128 };

/* The frame buffer: 1215 KiB at three bytes a pixel. */
enum { SSD1963_MEMORY_PIXELS = 864 * 480 };

struct ssd1963_message {
    uint8_t opcode;
    uint8_t size;
    uint8_t bytes[SSD1963_PARAMETER_LIMIT];
};

struct ssd1963_message ssd1963_encode_pll(struct ssd1963_pll pll);
struct ssd1963_message ssd1963_encode_fpr(uint32_t fpr);

/* For a parallel panel of 18 or 24 `bits`. What is unknown becomes active low and falling edge. */
struct ssd1963_message ssd1963_encode_lcd_mode(const struct video_timing *timing, int32_t bits);

/* The sync pulse starts at count 0. The axis must be within what the registers can count. */
struct ssd1963_message ssd1963_encode_hori_period(const struct video_axis *axis);
struct ssd1963_message ssd1963_encode_vert_period(const struct video_axis *axis);

struct ssd1963_statement {
    char text[40];
};

/* As a trace spells it: "cmd E6 01 70 A3". */
struct ssd1963_statement ssd1963_show(struct ssd1963_message message);

#endif
