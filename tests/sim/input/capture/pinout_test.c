#include "sim/input/capture/names.h"
#include "tests/sim/input/capture/reading.h"

#include <stdio.h>
#include <stdlib.h>

/* "name:8" adds a vector, and "a.b" a scope. */
static void add_channel(struct channels *channels, char *name) {
    char *colon = strrchr(name, ':'), *dot = strrchr(name, '.');
    uint32_t width = 1;
    if (colon && !strchr(colon, ']')) {
        width = (uint32_t)strtoul(colon + 1, NULL, 10);
        *colon = '\0';
    }
    const char *scope = dot ? text_of("%.*s", (int)(dot + 1 - name), name) : "";
    struct error error;
    cr_assert(channels_add(channels, scope, name + strlen(scope), width, (uint32_t)channels->count,
                           &error));
}

static const char *spell(const struct pinout *pinout, const struct channels *channels) {
    const char *text = "";
    for (int32_t pin = 0; pin < PIN_COUNT; pin++) {
        if (!(pinout->present & PIN_BIT(pin)))
            continue;
        const struct channel *channel = &channels->items[pinout->taps[pin].signal];
        text = text_of("%s%s%s=%s%s%s", text, *text ? " " : "", pin_names[pin],
                       pinout->inverted & PIN_BIT(pin) ? "!" : "", channel->path,
                       channel->width > 1 ? text_of("/%u", pinout->taps[pin].bit) : "");
    }
    return text;
}

/* "DC=rs WR=!w D0=d/0" with each vector's bit, or the error. */
static const char *pinout_of(const char *names, const struct rig_options *options) {
    struct channels channels = {0};
    char copy[1024], *rest;
    snprintf(copy, sizeof copy, "%s", names);
    for (char *name = strtok_r(copy, ",", &rest); name; name = strtok_r(NULL, ",", &rest))
        add_channel(&channels, name);
    struct pinout pinout;
    struct error error;
    bool chosen = pinout_choose(&pinout, &channels, new_rig(options), &error);
    const char *text =
        chosen && channels.items ? spell(&pinout, &channels) : text_of("%s", error.cause);
    channels_free(&channels);
    return text;
}

static void expect_pinout(const char *names, const struct rig_options *options, const char *pins) {
    const char *found = pinout_of(names, options);
    cr_expect_str_eq(found, pins, "%s gave %s", names, found);
}

Test(channel_names, usual_names) {
    static const struct {
        int32_t role;
        const char *names[12];
    } cases[] = {
        {PIN_WR,
         {"nWR", "LCD_WR", "WRX", "/WR", "WR#", "wr_n", "~WR", "FSMC_NWE", "lcdWr", "o_tft_wr_n",
          "WR (PB5)"}},
        {PIN_RD, {"nRD", "RDX", "FMC_NOE", "LCD RD"}},
        {PIN_DC,
         {"RS", "D/C", "A0", "D/C#", "DCX", "D/CX", "LCD_CD", "C/D", "FSMC_A16", "lcd_d_c"}},
        {PIN_CS, {"nCS", "CSX", "CSB", "cs_n", "FSMC_NE1", "\\top/lcd_cs"}},
        {PIN_RW, {"R/W", "R/W#", "RnW"}},
        {PIN_RESET, {"RST", "nRESET", "RESX", "LCD_RST", "rstn"}},
        {PIN_SCL, {"TP_SCL", "I2C1_SCL", "CTP SCL", "i2c_clk"}},
        {PIN_TP_INT, {"INT", "CTP_INT", "T_IRQ", "PENIRQ", "nINT"}},
        {PIN_TP_RST, {"CTP_RST", "touch_reset_n"}},
        {PIN_SPI_CS, {"T_CS", "NSS", "SSEL", "spi_cs_n"}},
        {PIN_SPI_CLK, {"SCK", "SCLK", "T_CLK"}},
        {PIN_SPI_MOSI, {"MOSI", "T_DIN", "COPI"}},
        {PIN_SPI_MISO, {"MISO", "T_DO", "DOUT"}},
        {PIN_PCLK, {"DOTCLK", "LCD_CLK", "LTDC_CLK"}},
        {PIN_BL_E, {"BL", "LCD_BL", "backlight"}},
        {PIN_DISP, {"DISP ON", "LCD_DISP"}},
        {PIN_D0, {"D0", "DB15", "data", "LCD_D7", "lcd_data_3"}},
        {ROLE_R0, {"R", "R7", "red", "LTDC_R3"}},
    };
    struct meaning meaning;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (const char *const *name = cases[i].names; *name; name++)
            cr_expect(name_meaning(*name, &meaning) && meaning.role == cases[i].role, "%s", *name);
    }
    static const char *const others[] = {"",   "Channel 3", "wr_count", "D24",
                                         "A1", "LED",       "7",        "spi_data"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        cr_expect_not(name_meaning(others[i], &meaning), "%s", others[i]);
}

Test(channel_names, our_own_names_map_themselves) {
    for (int32_t pin = 0; pin < PIN_COUNT; pin++) {
        struct meaning meaning;
        cr_assert(name_meaning(pin_names[pin], &meaning), "%s", pin_names[pin]);
        cr_expect_eq(meaning.role + MAX(meaning.number, 0), pin, "%s", pin_names[pin]);
    }
}

Test(channel_names, neighbours_settle_vague_names) {
    expect_pinout("CS,WR,RS,DB0,SCK,MOSI", NULL,
                  "CS=CS DC=RS WR=WR SPI_CLK=SCK SPI_MOSI=MOSI D0=DB0");
    expect_pinout("CS,DCLK,DIN,DOUT", NULL, "SPI_CS=CS SPI_CLK=DCLK SPI_MOSI=DIN SPI_MISO=DOUT");
    expect_pinout("CLK,SCK,MOSI", NULL, "SPI_CLK=SCK SPI_MOSI=MOSI");
    expect_pinout("SCK,SDA,RST,INT", NULL, "TP_RST=RST TP_INT=INT SCL=SCK SDA=SDA");
    expect_pinout("CLK,HS,VS", NULL, "PCLK=CLK HSYNC=HS VSYNC=VS");
    expect_pinout("A0,RS,WR,D0", NULL, "DC=RS WR=WR D0=D0");
    expect_pinout("E,R/W,RS,D4", NULL, "DC=RS E=E RW=R/W D4=D4");
    expect_pinout("R/W,RS,D0", NULL, "DC=RS WR=R/W D0=D0");
    expect_pinout("WR,RD,RS,D0", SET("bus.mode=6800"), "DC=RS E=RD RW=WR D0=D0");
    expect_pinout("CS,R/W,RS,D0", SET("bus.mode=6800"), "CS=CS DC=RS RW=R/W D0=D0");
    expect_pinout("CS,SCL,SDA", &(struct rig_options){.module = "afy43-gt911"},
                  "PANEL_CS=CS PANEL_SCL=SCL PANEL_SDA=SDA");
    expect_pinout("CS,TP_SCL,TP_SDA", &(struct rig_options){.module = "afy43-gt911"},
                  "SCL=TP_SCL SDA=TP_SDA");
}

Test(channel_names, the_bus_option_restricts_and_settles) {
    expect_pinout("WR,DC,D0,SCL,SDA", &(struct rig_options){.bus = "i2c"}, "SCL=SCL SDA=SDA");
    expect_pinout("CS,SCL,SDA", &(struct rig_options){.bus = "SPI"},
                  "SPI_CS=CS SPI_CLK=SCL SPI_MOSI=SDA");
    expect_pinout("E,RW,DC,D0", &(struct rig_options){.bus = "8080"}, "DC=DC WR=RW RD=E D0=D0");
    expect_contains(pinout_of("SCL,SDA", &(struct rig_options){.bus = "rgb"}), "PCLK=");
    expect_contains(pinout_of("SCL,SDA", &(struct rig_options){.bus = "uart"}), "uart");
}

Test(channel_names, a_design_s_own_signals_are_left_alone) {
    expect_pinout("tb.clk,tb.rst,tb.en,tb.data:2,tb.dut.lcd_wr,tb.lcd_wr,tb.lcd_rs,tb.lcd_d:2",
                  NULL, "DC=tb.lcd_rs WR=tb.lcd_wr D0=tb.lcd_d/0 D1=tb.lcd_d/1");
    expect_pinout("tb.SCK,tb.MOSI,tb.ram.wr,tb.ram.data:8", NULL,
                  "SPI_CLK=tb.SCK SPI_MOSI=tb.MOSI");
    expect_contains(pinout_of("a.scl,b.scl,a.sda", NULL), "both a.scl and b.scl");
    expect_pinout("a.scl,b.scl,a.sda", MAP("SCL=b.scl"), "SCL=b.scl SDA=a.sda");
}

Test(channel_names, narrow_colours_take_the_top_bits) {
    expect_pinout("PCLK,DE,r:2,G7,B0,B1", NULL,
                  "PCLK=PCLK DE=DE D6=B0 D7=B1 D15=G7 D22=r/0 D23=r/1");
    const char *pins = pinout_of("PCLK,DE,data:16", NULL);
    expect_contains(pins, "DE=DE D3=data/0 ");
    expect_contains(pins, "D7=data/4 D10=data/5 ");
    expect_contains(pins, "D15=data/10 D19=data/11 ");
    expect_contains(pinout_of("PCLK,DE,data:18", NULL), "D7=data/5 D10=data/6 ");
    expect_contains(pinout_of("PCLK,DE,data:24", NULL), "D0=data/0 ");
    expect_pinout("PCLK,DE,x:2", MAP("G=x"), "PCLK=PCLK DE=DE D14=x/0 D15=x/1");
}

Test(channel_map, every_form) {
    const char *numbered = "Channel_0,Channel_1,Channel_2,Channel_3";
    const char *expected = "DC=Channel_3 WR=Channel_2 D0=Channel_0 D1=Channel_1";
    static const char *const maps[] = {
        "nWR=Channel 2, rs = channel_3,D0-1=Channel 0-1",
        "WR=2,DC=3,D=0-1",
        "WR=2,DC=3,DB1-DB0=1..0",
        "WR=2,DC=3,D[1:0]=Channel 0-Channel 1",
        "WR=2,DC=3,D0=0,D1=1,",
    };
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        expect_pinout(numbered, MAP(maps[i]), expected);
    expect_pinout("WR,DC,top.x[5:4]:2", MAP("D=x"), "DC=DC WR=WR D0=top.x/0 D1=top.x/1");
    expect_pinout("WR,DC,x:8", MAP("D0-1=x[7:6]"), "DC=DC WR=WR D0=x/6 D1=x/7");
    expect_pinout("WR,DC,x:8", MAP("D0=x[3]"), "DC=DC WR=WR D0=x/3");
    expect_pinout("WR,DC,x[1],x[0]", MAP("D=x"), "DC=DC WR=WR D0=x D1=x");
    expect_pinout("a,!b,INT", MAP("SCL=!a,SDA=!b,INT=none"), "SCL=!a SDA=!b");
}

Test(channel_map, an_analyser_s_d_names_are_not_also_data) {
    const char *names = "D0,D1,D2,D3,D4,D5";
    expect_pinout(names, MAP("SCL=D0,SDA=D1"), "SCL=D0 SDA=D1");
    expect_pinout(names, MAP("WR=D2,DC=D3"), "DC=D3 WR=D2 D0=D0 D1=D1");
    expect_pinout(names, MAP("WR=D0,DC=D1,D0-1=D2-3"), "DC=D1 WR=D0 D0=D2 D1=D3");
    expect_contains(pinout_of(names, MAP("WR=D0,DC=D1")), "D0-7=");
}

Test(channel_map, errors_list_the_channels_and_the_option) {
    const char *none = pinout_of("Channel 0,Channel 1,x:8", NULL);
    expect_contains(none, "Channel 0, Channel 1, x[7:0]");
    expect_contains(none, "--map 'WR=");
    expect_contains(pinout_of("SCL,other", NULL), "--map 'SDA=CHANNEL'");
    expect_contains(pinout_of("SCL,SDA,WR,D0,other", NULL), "--map 'DC=CHANNEL'");
    expect_contains(pinout_of("a,b", MAP("SCL=c")), "channels are a, b");
    expect_contains(pinout_of("a,b", MAP("SCLL=a")), "SCL");
    expect_contains(pinout_of("a,b", MAP("SCL")), "PIN=CHANNEL");
    expect_contains(pinout_of("a,x:8", MAP("WR=x")), "pairs 1 pin with 8 channels");
    expect_contains(pinout_of("a,x:8", MAP("D20-27=x")), "only D0-23");
}

Test(pinout, a_whole_bus_in_one_vector_may_start_at_any_index) {
    const char *pins = pinout_of("WR,DC,d[8:1]:8", NULL);
    expect_contains(pins, "D0=d/0 D1=d/1");
    cr_expect_null(strstr(pins, "D8"));
    expect_contains(pinout_of("WR,DC,d[7:4]:4", NULL), "WR=WR D4=d/0");
}
