#include "models/ssd1963/encode.h"

#include "models/base/strings.h"

#define WORD(value) (uint8_t)((value) >> 8), (uint8_t)(value)

struct ssd1963_message ssd1963_encode_pll(struct ssd1963_pll pll) {
    return (struct ssd1963_message){OP_SET_PLL_MN, 3, {pll.m, pll.n, PLL_APPLY_MN}};
}

struct ssd1963_message ssd1963_encode_fpr(uint32_t fpr) {
    return (struct ssd1963_message){OP_SET_LSHIFT_FREQ, 3, {(uint8_t)(fpr >> 16), WORD(fpr)}};
}

struct ssd1963_message ssd1963_encode_lcd_mode(const struct video_timing *timing, int32_t bits) {
    const struct video_polarity *polarity = &timing->polarity;
    const uint8_t flags = (uint8_t)((bits == 24 ? LCD_24_BIT : 0) |
                                    (polarity->sample == EDGE_RISING ? LCD_LATCH_RISING : 0) |
                                    (polarity->hsync == POLARITY_HIGH ? LCD_HSYNC_HIGH : 0) |
                                    (polarity->vsync == POLARITY_HIGH ? LCD_VSYNC_HIGH : 0));
    return (struct ssd1963_message){
        OP_SET_LCD_MODE, 7, {flags, 0, WORD(timing->h.active - 1), WORD(timing->v.active - 1)}};
}

static struct ssd1963_message encode_period(uint8_t opcode, uint8_t size,
                                            const struct video_axis *axis) {
    const int32_t last = video_total(axis) - 1;
    const int32_t data_start = video_sync_to_data(axis);
    return (struct ssd1963_message){
        opcode, size, {WORD(last), WORD(data_start), (uint8_t)(axis->sync - 1)}};
}

struct ssd1963_message ssd1963_encode_hori_period(const struct video_axis *axis) {
    return encode_period(OP_SET_HORI_PERIOD, 8, axis);
}

struct ssd1963_message ssd1963_encode_vert_period(const struct video_axis *axis) {
    return encode_period(OP_SET_VERT_PERIOD, 7, axis);
}

struct ssd1963_statement ssd1963_show(struct ssd1963_message message) {
    struct ssd1963_statement statement = {"cmd"};
    string_append(statement.text, sizeof statement.text, " %02X", message.opcode);
    for (size_t i = 0; i < message.size; i++)
        string_append(statement.text, sizeof statement.text, " %02X", message.bytes[i]);
    return statement;
}
