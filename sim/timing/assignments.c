/* Reads a timing that is spelt as named values, in any of the dialects. */
#include "models/base/strings.h"
#include "sim/timing/reader.h"

#include <stdio.h>

static const struct dialect *const dialects[] = {&device_tree_dialect, &esp_idf_dialect,
                                                 &ltdc_dialect, &plain_c_dialect};

struct assignments {
    struct fragment_reader *reader;
    const struct dialect *dialect;
    struct span scope;
    struct evaluator evaluator;
    double values[FIELD_COUNT];
};

const struct token *assigned_value(const struct fragment_reader *reader, const struct token *at,
                                   const char *name) {
    const struct token *after = name ? token_after(at, name) : NULL;
    if (!after || !token_is(after, "="))
        return NULL;
    const bool in_longer_name = at > reader->tokens.items && at->text[-1] == '-';
    return in_longer_name ? NULL : after + 1;
}

static const struct token *field_value(const struct fragment_reader *reader, const struct token *at,
                                       const struct field_name *field) {
    const struct token *value = assigned_value(reader, at, field->name);
    return value ? value : assigned_value(reader, at, field->other_name);
}

static const struct token *find_field(const struct fragment_reader *reader,
                                      const struct field_name *field) {
    const struct span all = all_tokens(reader);
    for (const struct token *at = all.first; at < all.end; at++) {
        if (field_value(reader, at, field))
            return at;
    }
    return NULL;
}

/* The dialect with the most counts in the fragment, or NULL. */
static bool choose_dialect(struct fragment_reader *reader, const struct dialect **chosen) {
    const struct dialect *rival = NULL;
    size_t most = 0;
    *chosen = NULL;
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        size_t found = 0;
        for (size_t field = FIELD_H_ACTIVE; field < FIELD_FIRST_FLAG; field++)
            found += find_field(reader, &dialects[i]->fields[field]) != NULL;
        if (found == 0 || found < most)
            continue;
        rival = found == most ? *chosen : NULL;
        *chosen = dialects[i];
        most = found;
    }
    return !rival || READER_FAIL(reader, 0, "this holds both %s and %s values; keep one timing",
                                 rival->name, (*chosen)->name);
}

static const struct token *value_end(const struct dialect *dialect, const struct token *at) {
    for (int32_t depth = 0; at->kind != TOKEN_END; at++) {
        depth += token_is(at, "(") - token_is(at, ")");
        const bool separator = token_is(at, ",") && depth <= 0 && !dialect->cells;
        if (separator || token_is(at, ";") || token_is(at, "}"))
            break;
    }
    return at;
}

bool check_count(double value, struct error *error) {
    if (value != floor(value))
        return fail(error, "%g is not a whole number", value);
    return fabs(value) <= VIDEO_COUNT_LIMIT ||
           fail(error, "%.0f is beyond %d", value, VIDEO_COUNT_LIMIT);
}

static bool check_values(const struct dialect *dialect, enum field field,
                         const struct values *values, struct error *error) {
    const double *items = values->items;
    const bool may_range = dialect->cells && (size_t)field < FIELD_FIRST_FLAG;
    if (values->count != 1 && !(may_range && values->count == 3))
        return fail(error, "it has %zu values, and needs one%s", values->count,
                    may_range ? ", or three for min, typical and max" : "");
    if (values->count == 3 && (items[0] > items[1] || items[1] > items[2]))
        return fail(error, "its values are not in the order min, typical, max");
    for (size_t i = 0; i < values->count; i++) {
        if (field == FIELD_CLOCK && items[i] < 1)
            return fail(error, "%g Hz is no clock", items[i]);
        if (field != FIELD_CLOCK && (size_t)field < FIELD_FIRST_FLAG &&
            !check_count(items[i], error))
            return false;
    }
    return true;
}

static bool work_out(struct assignments *state, enum field field, struct span value,
                     struct values *values, struct error *error) {
    const char *const *symbols = state->dialect->fields[field].symbols;
    for (size_t set = 0; set < 2 && symbols[0]; set++) {
        if (value.end == value.first + 1 && token_is(value.first, symbols[set])) {
            *values = (struct values){{(double)set}, 1};
            return true;
        }
    }
    if (token_is(value.end, ",") && value.end[1].kind == TOKEN_NUMBER)
        return fail(error, "a comma ends a value; leave out commas between thousands, and write "
                           "decimals with a point");
    return evaluate(&state->evaluator, value.first, value.end, values, error) &&
           check_values(state->dialect, field, values, error);
}

/* An error has a line, and its cause is to follow the field's name. */
static bool read_field(struct assignments *state, enum field field, struct error *error) {
    struct fragment *fragment = state->reader->fragment;
    for (const struct token *at = state->scope.first; at < state->scope.end; at++) {
        const struct token *first = field_value(state->reader, at, &state->dialect->fields[field]);
        if (!first)
            continue;
        const struct span value = {first, value_end(state->dialect, first)};
        struct values values = {0};
        if (!work_out(state, field, value, &values, error))
            return fail_within(error, state->reader->file, at->line);

        const double typical = values.items[values.count / 2];
        if (!isnan(state->values[field]) && state->values[field] != typical)
            return fail_at(error, state->reader->file, at->line,
                           "it is %.10g on line %u and %.10g on line %u", state->values[field],
                           (unsigned)fragment->origins[field].line, typical, at->line);
        state->values[field] = typical;
        fragment->origins[field].line = at->line;
        if (values.count == 3) {
            fragment->ranges[field][0] = values.items[0];
            fragment->ranges[field][1] = values.items[2];
        }
    }
    const bool optional = (size_t)field >= FIELD_FIRST_FLAG || !state->dialect->fields[field].name;
    return optional || !isnan(state->values[field]) || fail(error, "it is not given");
}

static const char *option_for(const struct dialect *dialect, enum field field) {
    if (field == FIELD_CLOCK)
        return " (or use --pclk)";
    const bool size = field == FIELD_H_ACTIVE || field == FIELD_V_ACTIVE;
    return size && !dialect->accumulated ? " (or use --size)" : "";
}

/* Names every value that cannot be resolved, so that one more try is enough. */
static bool read_fields(struct assignments *state) {
    struct fragment_reader *reader = state->reader;
    char causes[sizeof reader->error->cause] = "";
    uint64_t line = 0;
    for (enum field field = 0; field < FIELD_COUNT; field++) {
        struct error error = {0};
        const bool overridden = !isnan(reader->overrides->values[field]);
        state->values[field] = overridden && !state->dialect->accumulated ? 0 : NOT_GIVEN;
        if (!isnan(state->values[field]) || read_field(state, field, &error))
            continue;
        string_append(causes, sizeof causes, "%scannot resolve %s: %.200s%s", *causes ? "; " : "",
                      state->dialect->fields[field].name, error.cause,
                      option_for(state->dialect, field));
        line = line ? line : error.line;
    }
    return !*causes || READER_FAIL(reader, line ? line : state->scope.first->line, "%s", causes);
}

/* C clears flags that an initialiser leaves out, but with none here they may be elsewhere. */
static void settle_flags(struct assignments *state) {
    const uint32_t all_flags = (1U << TIMING_ITEM_COUNT) - (1U << TIMING_HSYNC_POLARITY);
    struct timing_host *host = &state->reader->fragment->host;
    bool any = false;
    for (size_t field = FIELD_FIRST_FLAG; field < FIELD_COUNT; field++) {
        any = any || state->reader->fragment->origins[field].line != 0;
        if (state->dialect->flags_default_clear && isnan(state->values[field]))
            state->values[field] = 0;
    }
    if (state->dialect->flags_default_clear && !any)
        host->inferred = all_flags;
    if (state->dialect->edge_inferred)
        host->inferred = 1U << TIMING_CLOCK_EDGE;
}

enum read_result read_assignments(struct fragment_reader *reader) {
    struct assignments state = {reader, .scope = all_tokens(reader),
                                .evaluator = {&reader->tokens}};
    struct fragment *fragment = reader->fragment;
    if (!choose_dialect(reader, &state.dialect))
        return READ_ERROR;
    if (!state.dialect)
        return READ_END;
    fragment->dialect = state.dialect;
    snprintf(fragment->form, sizeof fragment->form, "%s", state.dialect->name);
    if ((state.dialect->cells && !find_timing_node(reader, &state.scope)) || !read_fields(&state))
        return READ_ERROR;
    settle_flags(&state);
    fragment->timing = dialect_decode(state.dialect, state.values);
    return READ_OK;
}
