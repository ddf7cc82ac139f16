#include "sim/input/capture/names.h"

#include "sim/input/capture/channels.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 48 };

/* Every list here has a space on each side of each word. */
static const struct {
    enum owner owner;
    const char *words;
} owners[] = {
    {OF_DISPLAY, " LCD TFT LCM DISPLAY DISP SSD1963 SSD FSMC FMC I80 I8080 8080 6800 DBI EBI PMP "
                 "LTDC RGB DPI VGA "},
    {OF_TOUCH, " TP CTP RTP TOUCH TS TSC T FT5446 FT5206 FT5X06 FT GT911 GT XPT2046 XPT ADS7846 "},
    {OF_SPI, " SPI SPI0 SPI1 SPI2 SPI3 "},
    {OF_I2C, " I2C IIC TWI I2C0 I2C1 I2C2 I2C3 "},
    {OF_PANEL, " PANEL SC7283 "},
};

/* Words that give a direction or a polarity, and say nothing of which pin it is. */
static const char *const padding = " N L I O IO IN OUT PIN PAD BUS PORT BAR ";

struct alias {
    const char *words;
    int32_t role;
    uint32_t owners; /* the name must mention one of these, if any */
    bool doubtful;
};

/* The first match wins. */
static const struct alias aliases[] = {
    {" RESET RST RES RESX REST ", PIN_TP_RST, OF_TOUCH},
    {" CS SS CE SEL ", PIN_SPI_CS, OF_TOUCH | OF_SPI},
    {" CLK SCL ", PIN_SPI_CLK, OF_SPI},
    {" CLK DCLK ", PIN_SPI_CLK, OF_TOUCH},
    {" CLK SCK CLOCK ", PIN_SCL, OF_I2C},
    {" DATA DAT ", PIN_SDA, OF_I2C},
    {" DO ", PIN_SPI_MISO, OF_TOUCH | OF_SPI},
    {" DI ", PIN_SPI_MOSI, OF_TOUCH | OF_SPI},
    {" CS ", PIN_PANEL_CS, OF_PANEL},
    {" SCL SCK ", PIN_PANEL_SCL, OF_PANEL},
    {" SDA SDI ", PIN_PANEL_SDA, OF_PANEL},
    {" CLK CLOCK CK ", PIN_PCLK, OF_DISPLAY | OF_PANEL},
    {" LED LIGHT ", PIN_BL_E, OF_DISPLAY | OF_PANEL},
    {" ON ", PIN_DISP, OF_DISPLAY | OF_PANEL},
    {" A16 A17 A18 A19 A20 A21 A22 A23 ", PIN_DC, OF_DISPLAY, true},
    {" NE1 NE2 NE3 NE4 ", PIN_CS, OF_DISPLAY},

    {" RESET RST RES RESX REST ", PIN_RESET},
    {" DISP DISPON DISPEN STBY ", PIN_DISP},
    {" BLE BL BLEN BLON BLK BACKLIGHT ", PIN_BL_E},
    {" VDD VCC ", PIN_VDD},
    {" WAKE WAKEUP ", PIN_TP_WAKE},
    {" INT IRQ PENIRQ PEN ", PIN_TP_INT},
    {" GPIO0 ", PIN_GPIO0},
    {" GPIO1 ", PIN_GPIO1},
    {" GPIO2 ", PIN_GPIO2},
    {" GPIO3 ", PIN_GPIO3},
    {" TE TEAR ", PIN_TE},
    {" PWM ", PIN_PWM},
    {" CS CHIPSELECT ", PIN_CS},
    {" DC RS CD DNC DCX ", PIN_DC},
    {" A0 ", PIN_DC, OF_ANYONE, true},
    {" WR ", PIN_WR},
    {" WE WRITE ", PIN_WR, OF_ANYONE, true},
    {" RD ", PIN_RD},
    {" OE READ ", PIN_RD, OF_ANYONE, true},
    {" E ", PIN_E},
    {" EN ENABLE ", PIN_E, OF_ANYONE, true},
    {" RW RNW ", PIN_RW},
    {" SCL ", PIN_SCL},
    {" SDA ", PIN_SDA},
    {" SS SSEL ", PIN_SPI_CS},
    {" SCK SCLK ", PIN_SPI_CLK},
    {" MOSI COPI PICO SDI DIN ", PIN_SPI_MOSI},
    {" MISO CIPO POCI SDO DOUT ", PIN_SPI_MISO},
    {" PCLK DOTCLK PIXCLK PIXELCLK PIXELCLOCK LSHIFT ", PIN_PCLK},
    {" DCLK ", ROLE_CLOCK},
    {" CLK CLOCK ", ROLE_CLOCK, OF_ANYONE, true},
    {" HSYNC HS HSYN LLINE ", PIN_HSYNC},
    {" VSYNC VS VSYN LFRAME ", PIN_VSYNC},
    {" DE DEN LDEN DATAEN DATAENABLE ", PIN_DE},
};

static const struct {
    const char *words;
    int32_t role, lines;
} groups[] = {
    {" D DB DATA DAT DQ ", PIN_D0, 24},
    {" R RED ", ROLE_R0, 8},
    {" G GREEN GRN ", ROLE_G0, 8},
    {" B BLUE BLU ", ROLE_B0, 8},
};

static bool listed(const char *words, const char *word, size_t length) {
    char spaced[NAME_SIZE + 2] = " ";
    memcpy(spaced + 1, word, length);
    spaced[length + 1] = ' ';
    return length > 0 && strstr(words, spaced);
}

static uint32_t owner_named(const char *word, size_t length) {
    for (size_t i = 0; i < COUNT_OF(owners); i++) {
        if (listed(owners[i].words, word, length))
            return owners[i].owner;
    }
    return OF_ANYONE;
}

/* Such as PB12: people note the microcontroller's pin beside the signal. */
static bool is_port_pin(const char *word, size_t length) {
    return length >= 3 && length <= 4 && word[0] == 'P' && word[1] >= 'A' && word[1] <= 'K' &&
           isdigit((unsigned char)word[2]);
}

static bool find_alias(const char *word, size_t length, uint32_t owner, struct meaning *meaning) {
    for (const struct alias *alias = aliases; alias < aliases + COUNT_OF(aliases); alias++) {
        if ((!alias->owners || (alias->owners & owner)) && listed(alias->words, word, length)) {
            *meaning = (struct meaning){alias->role, 1, UNNUMBERED, owner, alias->doubtful};
            return true;
        }
    }
    return false;
}

static bool find_group(const char *stem, uint32_t owner, struct meaning *meaning) {
    const char *number = closing_number(stem);
    if (strlen(number) > 2 || (owner & (OF_TOUCH | OF_SPI | OF_I2C)))
        return false;
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        if (listed(groups[i].words, stem, (size_t)(number - stem))) {
            int32_t line = *number ? (int32_t)strtol(number, NULL, 10) : UNNUMBERED;
            *meaning = (struct meaning){groups[i].role, groups[i].lines, line, owner, false};
            return line < groups[i].lines;
        }
    }
    return false;
}

/* An active-low pin may carry an N in front, or an N, B or X behind. */
static bool find_stem(const char *stem, uint32_t owner, struct meaning *meaning) {
    size_t length = strlen(stem);
    if (find_alias(stem, length, owner, meaning) || find_group(stem, owner, meaning))
        return true;
    return length > 2 &&
           ((stem[0] == 'N' && find_alias(stem + 1, length - 1, owner, meaning)) ||
            (strchr("NBX", stem[length - 1]) && find_alias(stem, length - 1, owner, meaning)));
}

/* Joins the words that are left when the owners and the padding are out: "lcd_d/c_n" gives DC. */
static uint32_t make_stem(const char *capitals, char *stem) {
    static const char *const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    uint32_t owner = OF_ANYONE;
    for (const char *word = capitals; *(word += strcspn(word, letters));) {
        size_t length = strspn(word, letters);
        owner |= owner_named(word, length);
        if (!owner_named(word, length) && !listed(padding, word, length) &&
            !is_port_pin(word, length))
            strncat(stem, word, length);
        word += length;
    }
    return owner;
}

bool name_meaning(const char *name, struct meaning *meaning) {
    /* Synthesis tools flatten the hierarchy into the name. */
    const char *path_end = strrchr(name, '/');
    if (path_end && path_end - name > 2 && strlen(path_end) > 3)
        name = path_end + 1;
    if (strrchr(name, '.'))
        name = strrchr(name, '.') + 1;

    char capitals[NAME_SIZE] = "", stem[NAME_SIZE] = "";
    if (strlen(name) >= NAME_SIZE)
        return false;
    for (size_t i = 0; name[i]; i++)
        capitals[i] = (char)toupper((unsigned char)name[i]);
    uint32_t owner = make_stem(capitals, stem);
    /* DISP is both a device and a pin. */
    if (find_stem(!*stem && strstr(capitals, "DISP") ? "DISP" : stem, owner, meaning))
        return true;
    /* The owner may be joined on, as in LCDWR. */
    for (size_t length = 2; length < strlen(stem); length++) {
        uint32_t joined = owner_named(stem, length);
        if (joined && find_stem(stem + length, owner | joined, meaning))
            return true;
    }
    return false;
}
