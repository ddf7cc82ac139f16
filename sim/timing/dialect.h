/* How host software spells a timing as named values. Reading, writing and fixes share the table. */
#ifndef SIM_TIMING_DIALECT_H
#define SIM_TIMING_DIALECT_H

#include "models/rgb_panel/check.h"

/* The clock, then four counts an axis, then the polarities in the order of enum timing_item. */
enum field {
    FIELD_CLOCK,
    FIELD_H_ACTIVE,
    FIELD_H_SYNC,
    FIELD_H_BACK,
    FIELD_H_FRONT,
    FIELD_V_ACTIVE,
    FIELD_V_SYNC,
    FIELD_V_BACK,
    FIELD_V_FRONT,
    FIELD_HSYNC_FLAG,
    FIELD_VSYNC_FLAG,
    FIELD_DE_FLAG,
    FIELD_EDGE_FLAG,
    FIELD_COUNT,
};

enum { FIELD_FIRST_FLAG = FIELD_HSYNC_FLAG };

struct field_name {
    const char *name; /* NULL where the dialect has no such field */
    const char *other_name;
    bool inverted;          /* a flag that is set for active low, or for sampling on the fall */
    const char *symbols[2]; /* a flag's named values, clear and set */
};

struct dialect {
    const char *name;
    struct field_name fields[FIELD_COUNT];
    bool cells;       /* values stand in <>, and may be triples of min, typical and max */
    bool accumulated; /* each count is the last position of its part, from the start of sync */
    bool flags_default_clear;
    bool edge_inferred; /* the meaning of the edge flag is not from the maker's own manual */
};

extern const struct dialect device_tree_dialect, esp_idf_dialect, ltdc_dialect, plain_c_dialect;

/* The item that a field sets, and the field that does most to set an item. */
enum timing_item field_item(enum field field);
enum field item_field(enum timing_item item);

/* A flag is 0 or 1. What the timing does not state is NOT_GIVEN, and the other way round. */
void dialect_encode(const struct dialect *dialect, const struct video_timing *timing,
                    double values[FIELD_COUNT]);

/* The counts must be whole and small. */
struct video_timing dialect_decode(const struct dialect *dialect, const double values[FIELD_COUNT]);

struct assignment {
    char text[80];
};

/* "hback-porch = <36>", "HSPolarity = LTDC_HSPOLARITY_AL" */
struct assignment dialect_spell(const struct dialect *dialect, enum field field, double value);

#endif
