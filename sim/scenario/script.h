/* A scenario's file, checked and in plain form. Its strings point into its JSON document. */
#ifndef SIM_SCENARIO_SCRIPT_H
#define SIM_SCENARIO_SCRIPT_H

#include "models/base/contacts.h"
#include "models/base/pins.h"
#include "models/base/rules.h"
#include "models/base/video.h"
#include "sim/support/json.h"

enum {
    SCENARIO_FORMAT = 1,
    IGNORED_REGION_LIMIT = 256,
    NOT_STATED = -1, /* for a finger, a coordinate or a severity that is left to its default */
};

struct region {
    int32_t x, y, width, height;
};

enum step_kind {
    STEP_TRACE,
    STEP_DO,
    STEP_WAIT,
    STEP_PRESS,
    STEP_MOVE,
    STEP_RELEASE,
    STEP_TAP,
    STEP_SWIPE,
    STEP_PINCH,
    STEP_EXPECT,
    STEP_KIND_COUNT,
};

/* What fingers do. Each kind of step uses the fields that it needs. */
struct stroke {
    int32_t id;
    struct point from, to;    /* `to` is also where a tap lands, and the middle of a pinch */
    int32_t from_gap, to_gap; /* between the fingers of a pinch */
    picos over_ps, hold_ps;
};

enum expectation_kind {
    EXPECT_PIXEL,
    EXPECT_SCREEN,
    EXPECT_PIN,
    EXPECT_FINDING,
    EXPECT_NO_FINDING,
    EXPECTATION_KIND_COUNT,
};

struct expectation {
    enum expectation_kind kind;
    picos within_ps;
    int32_t tolerance; /* of each of red, green and blue */
    bool failed;       /* the player has said so already */
    union {
        struct {
            struct point at;
            uint32_t color;
        } pixel;
        struct {
            const char *golden;
            struct region region;   /* without a width for the whole screen */
            struct region *ignored; /* owned */
            size_t ignored_count;
        } screen;
        struct {
            enum pin pin;
            bool high;
        } pin;
        struct {
            enum rule rule;
            int32_t severity;
        } finding;
    };
};

struct step {
    enum step_kind kind;
    size_t number; /* from 1 */
    uint64_t line;
    union {
        const char *text;
        picos wait_ps;
        struct stroke stroke;
        struct expectation expectation;
    };
};

struct script {
    cJSON *document;
    const char *name;
    const cJSON *module, *settings; /* a string and an object; either may be NULL */
    bool allowed[RULE_COUNT];
    const char **firmware; /* the program and its arguments, then NULL; NULL for none */
    uint64_t firmware_line;
    picos timeout_ps; /* of real time; 0 for the default */
    struct step *steps;
    size_t step_count;
};

/* As a file spells them. */
extern const char *const step_names[STEP_KIND_COUNT];

/* script_free is safe either way. */
bool script_read(struct script *script, struct source *source, struct error *error);
void script_free(struct script *script);

/* Puts "step 3: " before an error's cause, and gives it the step's line unless it has one. */
bool step_blame(const struct step *step, struct error *error);

/* The readers of the parts. Like those of json.h, they leave the value alone for a NULL item. */
bool stroke_read(const cJSON *item, enum step_kind kind, struct stroke *stroke,
                 struct error *error);
bool expectation_read(const cJSON *item, struct expectation *expectation, struct error *error);
bool point_read(const cJSON *item, struct point *point, struct error *error);
bool region_read(const cJSON *item, struct region *region, struct error *error);
bool rule_read(const cJSON *item, enum rule *rule, struct error *error);

/* Which one of `names` is a key of the object, or `count` for none. Two of them are an error. */
bool kind_read(const cJSON *object, const char *const *names, size_t count, size_t *kind,
               struct error *error);

#endif
