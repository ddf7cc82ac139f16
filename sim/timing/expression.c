#include "sim/timing/expression.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Far above any clock, and far below where a double stops counting exactly. */
#define VALUE_MAX 1e15

enum { SHIFT_MAX = 48 };

struct number {
    double value;
    bool whole; /* of an integer type, so that division truncates */
};

struct parser {
    struct evaluator *evaluator;
    struct error *error;
    const struct token *list[EXPRESSION_TOKEN_LIMIT + 1]; /* ended by a TOKEN_END */
    size_t count, at, depth;
};

/* ---- Macros, expanded as text so that "#define A 4+4" makes A*2 twelve, as it does in C ---- */

static bool same_body(const struct token *a, const struct token *b) {
    for (; a->kind != TOKEN_END && b->kind != TOKEN_END; a++, b++) {
        if (!token_same(*a, *b))
            return false;
    }
    return a->kind == b->kind;
}

/* Gives the name in the #define, or NULL. */
static bool find_macro(struct parser *parser, const struct token *name, bool any_case,
                       const struct token **macro) {
    const struct tokens *tokens = parser->evaluator->tokens;
    *macro = NULL;
    for (const struct token *at = tokens->items; at < tokens->items + tokens->count; at++) {
        if (!at->defined || !token_same(*at, *name) ||
            (!any_case && memcmp(at->text, name->text, (size_t)name->length) != 0))
            continue;
        if (*macro && !same_body(at, *macro))
            return fail(parser->error, "%.*s is defined differently on lines %u and %u",
                        TOKEN_TEXT(name), (*macro)->line, at->line);
        *macro = at;
    }
    if (*macro && (*macro)->text[name->length] == '(')
        return fail(parser->error, "%.*s is a macro with parameters, which are not followed",
                    TOKEN_TEXT(name));
    return true;
}

static bool expand(struct parser *parser, const struct token *at, const struct token *end,
                   size_t depth) {
    for (; at != end && at->kind != TOKEN_END; at++) {
        const struct token *macro = NULL;
        if (at->kind == TOKEN_NAME) {
            if (++parser->evaluator->macros_used > EXPRESSION_MACRO_LIMIT)
                return fail(parser->error, "the fragment's values use more than %d names",
                            EXPRESSION_MACRO_LIMIT);
            if (!find_macro(parser, at, false, &macro) ||
                (!macro && !find_macro(parser, at, true, &macro)))
                return false;
        }
        if (macro && depth == EXPRESSION_DEPTH_LIMIT)
            return fail(parser->error, "%.*s is defined by itself, or more than %d macros deep",
                        TOKEN_TEXT(at), EXPRESSION_DEPTH_LIMIT);
        if (macro && !expand(parser, macro + 1, NULL, depth + 1))
            return false;
        if (!macro && parser->count == EXPRESSION_TOKEN_LIMIT)
            return fail(parser->error, "it is longer than %d tokens", EXPRESSION_TOKEN_LIMIT);
        if (!macro)
            parser->list[parser->count++] = at;
    }
    return true;
}

/* ---- Numbers ---- */

static double hz_scale(const struct token *unit) {
    return token_is(unit, "MHz") ? 1e6 : token_is(unit, "kHz") ? 1e3 : token_is(unit, "Hz") ? 1 : 0;
}

static bool read_number(const struct token *token, bool octal, struct number *number,
                        struct error *error) {
    char text[64] = "";
    size_t length = 0;
    for (int32_t i = 0; i < token->length && length < sizeof text - 1; i++) {
        if (token->text[i] != '\'')
            text[length++] = token->text[i];
    }
    char *end;
    const bool hex = strncasecmp(text, "0x", 2) == 0;
    number->whole = hex || !strpbrk(text, ".eE");
    number->value =
        number->whole ? (double)strtoull(text, &end, hex || octal ? 0 : 10) : strtod(text, &end);

    const double scale = hz_scale(&(struct token){end, (int32_t)strlen(end)});
    const bool plain = end[strspn(end, number->whole ? "uUlL" : "fFlL")] == '\0';
    if ((!plain && scale == 0) || length == sizeof text - 1)
        return fail(error, "\"%.*s\" is not a number", TOKEN_TEXT(token));
    number->value *= plain ? 1 : scale;
    return number->value <= VALUE_MAX || fail(error, "%.*s is too large", TOKEN_TEXT(token));
}

bool evaluate_number(const struct token *token, bool octal, double *value, struct error *error) {
    struct number number;
    const bool read = read_number(token, octal, &number, error);
    *value = number.value;
    return read;
}

/* ---- Expressions ---- */

static const struct token *peek(const struct parser *parser) { return parser->list[parser->at]; }

static bool accept(struct parser *parser, const char *text) {
    const bool found = token_is(peek(parser), text);
    parser->at += found;
    return found;
}

static bool fail_unexpected(const struct parser *parser) {
    const struct token *token = peek(parser);
    if (token->kind == TOKEN_END)
        return fail(parser->error, "the value is incomplete");
    if (token->kind == TOKEN_NAME)
        return fail(parser->error, "%.*s is not defined here", TOKEN_TEXT(token));
    return fail(parser->error, "\"%.*s\" is not expected there", TOKEN_TEXT(token));
}

static bool is_type(const struct token *token) {
    static const char *const types[] = {"int",      "unsigned", "signed",  "long",     "short",
                                        "float",    "double",   "size_t",  "u8",       "u16",
                                        "u32",      "u64",      "uint8_t", "uint16_t", "uint32_t",
                                        "uint64_t", "int8_t",   "int16_t", "int32_t",  "int64_t"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (token_is(token, types[i]))
            return true;
    }
    return false;
}

static bool parse_binary(struct parser *parser, int32_t least_rank, struct number *number);
static bool parse_operand(struct parser *parser, struct number *number);

/* After the opening bracket. */
static bool parse_cast(struct parser *parser, struct number *number) {
    bool whole = true;
    for (; is_type(peek(parser)); parser->at++)
        whole = whole && !token_is(peek(parser), "float") && !token_is(peek(parser), "double");
    if (!accept(parser, ")"))
        return fail_unexpected(parser);
    if (!parse_operand(parser, number))
        return false;
    *number = (struct number){whole ? trunc(number->value) : number->value, whole};
    return true;
}

static bool parse_literal(struct parser *parser, struct number *number) {
    const struct token *token = peek(parser);
    if (accept(parser, "true") || accept(parser, "false")) {
        *number = (struct number){token_is(token, "true"), true};
        return true;
    }
    if (token->kind != TOKEN_NUMBER)
        return fail_unexpected(parser);
    if (!read_number(token, true, number, parser->error))
        return false;
    const double scale = hz_scale(parser->list[++parser->at]);
    if (scale > 0) {
        number->value *= scale;
        parser->at++;
    }
    return number->value <= VALUE_MAX || fail(parser->error, "the value is too large");
}

static bool parse_prefixed(struct parser *parser, struct number *number) {
    const struct token *prefix = peek(parser);
    if (accept(parser, "(")) {
        if (is_type(peek(parser)))
            return parse_cast(parser, number);
        return parse_binary(parser, 0, number) && (accept(parser, ")") || fail_unexpected(parser));
    }
    if (!accept(parser, "-") && !accept(parser, "+") && !accept(parser, "!"))
        return parse_literal(parser, number);
    if (!parse_operand(parser, number))
        return false;
    if (token_is(prefix, "!"))
        *number = (struct number){number->value == 0, true};
    else if (token_is(prefix, "-"))
        number->value = 0 - number->value;
    return true;
}

static bool parse_operand(struct parser *parser, struct number *number) {
    if (++parser->depth > EXPRESSION_DEPTH_LIMIT)
        return fail(parser->error, "it is nested more than %d deep", EXPRESSION_DEPTH_LIMIT);
    const bool parsed = parse_prefixed(parser, number);
    parser->depth--;
    return parsed;
}

/* How tightly an operator binds, or -1 for any other token. */
static int32_t rank_of(const struct token *token) {
    static const struct {
        const char *text;
        int32_t rank;
    } operators[] = {{"|", 0}, {"&", 1}, {"<<", 2}, {">>", 2}, {"+", 3},
                     {"-", 3}, {"*", 4}, {"/", 4},  {"%", 4}};
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        if (token_is(token, operators[i].text))
            return operators[i].rank;
    }
    return -1;
}

static double calculate(char sign, double a, double b, bool whole) {
    switch (sign) {
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return whole ? trunc(a / b) : a / b;
    case '%':
        return fmod(a, b);
    case '<':
        return ldexp(a, (int)b);
    case '>':
        return floor(ldexp(a, -(int)b));
    case '&':
        return (double)((int64_t)a & (int64_t)b);
    default:
        return (double)((int64_t)a | (int64_t)b);
    }
}

static bool apply(const struct token *sign, struct number *left, struct number right,
                  struct error *error) {
    left->whole = left->whole && right.whole;
    if (strchr("/%", *sign->text) && right.value == 0)
        return fail(error, "it divides by zero");
    if (strchr("%<>&|", *sign->text) && !left->whole)
        return fail(error, "%.*s needs whole numbers", TOKEN_TEXT(sign));
    if (strchr("<>", *sign->text) && (right.value < 0 || right.value > SHIFT_MAX))
        return fail(error, "it shifts by %.0f", right.value);
    left->value = calculate(*sign->text, left->value, right.value, left->whole);
    return fabs(left->value) <= VALUE_MAX || fail(error, "the value is too large");
}

static bool parse_binary(struct parser *parser, int32_t least_rank, struct number *number) {
    if (!parse_operand(parser, number))
        return false;
    while (rank_of(peek(parser)) >= least_rank) {
        const struct token *sign = parser->list[parser->at++];
        struct number right = {0};
        if (!parse_binary(parser, rank_of(sign) + 1, &right) ||
            !apply(sign, number, right, parser->error))
            return false;
    }
    return true;
}

/* The marks round and between a device tree's cells. */
static void skip_cell_marks(struct parser *parser) {
    while (accept(parser, "<") || accept(parser, ">") || accept(parser, ",")) {
    }
}

bool evaluate(struct evaluator *evaluator, const struct token *first, const struct token *end,
              struct values *values, struct error *error) {
    struct parser parser = {.evaluator = evaluator, .error = error};
    if (!expand(&parser, first, end, 0))
        return false;
    parser.list[parser.count] = &evaluator->tokens->items[evaluator->tokens->count - 1];

    *values = (struct values){0};
    skip_cell_marks(&parser);
    do {
        struct number number = {0};
        if (!parse_binary(&parser, 0, &number))
            return false;
        if (values->count == EXPRESSION_VALUE_LIMIT)
            return fail(error, "it has more than %d values", EXPRESSION_VALUE_LIMIT);
        values->items[values->count++] = number.value;
        skip_cell_marks(&parser);
    } while (parser.at < parser.count);
    return true;
}
