#include "sim/timing/tokens.h"

#include "models/base/array.h"
#include "sim/support/parse.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define REMARK_START "tftsim:"

/* Of one #if. */
enum branch {
    BRANCH_UNKNOWN, /* kept, as are those that follow */
    BRANCH_TAKEN,
    BRANCH_PASSED_OVER,
    BRANCH_AFTER_TAKEN,
};

struct lexer {
    struct tokens *tokens;
    struct error *error;
    const char *at;
    uint32_t line;
    bool line_start, in_define;
    enum branch branches[FRAGMENT_CONDITION_DEPTH_LIMIT];
    size_t depth;
};

static bool is_name_byte(char byte) { return isalnum((uint8_t)byte) || byte == '_'; }
static const char *skip_blanks(const char *at) { return at + strspn(at, " \t\f\v"); }

static bool starts_with_word(const char *text, const char *word) {
    return starts_with(text, word) && !is_name_byte(text[strlen(word)]);
}

static bool is_hidden(const struct lexer *lexer) {
    for (size_t i = 0; i < lexer->depth; i++) {
        if (lexer->branches[i] >= BRANCH_PASSED_OVER)
            return true;
    }
    return false;
}

/* Steps over the token, and keeps it unless a condition hides it. */
static bool take(struct lexer *lexer, enum token_kind kind, size_t length, bool defined) {
    struct tokens *tokens = lexer->tokens;
    const struct token token = {lexer->at, (int32_t)length, lexer->line, kind, defined};
    lexer->at += length;
    if (is_hidden(lexer))
        return true;
    struct token *items =
        array_grow(tokens->items, &tokens->capacity, tokens->count + 1, sizeof *items);
    if (!items)
        return fail_memory(lexer->error);
    tokens->items = items;
    tokens->items[tokens->count++] = token;
    return true;
}

static size_t name_length(const char *text) {
    size_t length = 0;
    while (is_name_byte(text[length]))
        length++;
    return length;
}

static size_t number_length(const char *text) {
    const bool hex = strncasecmp(text, "0x", 2) == 0;
    size_t length = 1;
    for (;; length++) {
        const char byte = text[length];
        const bool exponent_sign =
            !hex && (byte == '+' || byte == '-') && tolower((uint8_t)text[length - 1]) == 'e';
        const bool separator = byte == '\'' && isdigit((uint8_t)text[length + 1]);
        if (!is_name_byte(byte) && byte != '.' && !exponent_sign && !separator)
            return length;
    }
}

static size_t mark_length(const char *text) {
    if (text[0] == text[1] && strchr("<>=&|", text[0]))
        return 2;
    size_t length = 1;
    while (((uint8_t)text[length] & 0xC0) == 0x80) /* the rest of a UTF-8 character */
        length++;
    return length;
}

static bool take_token(struct lexer *lexer) {
    const char *at = lexer->at;
    lexer->line_start = false;
    if (isdigit((uint8_t)*at))
        return take(lexer, TOKEN_NUMBER, number_length(at), false);
    if (is_name_byte(*at))
        return take(lexer, TOKEN_NAME, name_length(at), false);
    if (*at != '"')
        return take(lexer, TOKEN_MARK, mark_length(at), false);
    const size_t inside = strcspn(at + 1, "\"\n");
    return take(lexer, TOKEN_STRING, 1 + inside + (at[1 + inside] == '"'), false);
}

static bool skip_comment(struct lexer *lexer) {
    const bool block = lexer->at[1] == '*';
    const char *body = skip_blanks(lexer->at + 2);
    const char *end = body;
    uint32_t lines = 0;
    for (; *end && (block ? end[0] != '*' || end[1] != '/' : *end != '\n'); end++)
        lines += *end == '\n';
    if (block && !*end)
        return fail_at(lexer->error, lexer->tokens->file, lexer->line, "this comment never ends");

    if (starts_with(body, REMARK_START) && !is_hidden(lexer)) {
        body += strlen(REMARK_START);
        lexer->tokens->remark = (struct token){body, (int32_t)(end - body), lexer->line};
    }
    lexer->line += lines;
    lexer->at = block ? end + 2 : end;
    return true;
}

static enum branch judge_condition(const char *text) {
    text = skip_blanks(text);
    if (*text != '0' && *text != '1')
        return BRANCH_UNKNOWN;
    const char next = *skip_blanks(text + 1);
    if (next != '\0' && next != '\n' && next != '/')
        return BRANCH_UNKNOWN;
    return *text == '1' ? BRANCH_TAKEN : BRANCH_PASSED_OVER;
}

static bool follow_condition(struct lexer *lexer, const char *word) {
    const char *rest = word + name_length(word);
    const bool plain_if = starts_with_word(word, "if"), plain_else = starts_with_word(word, "else");
    if (plain_if || starts_with_word(word, "ifdef") || starts_with_word(word, "ifndef")) {
        if (lexer->depth == FRAGMENT_CONDITION_DEPTH_LIMIT)
            return fail_at(lexer->error, lexer->tokens->file, lexer->line,
                           "#if is nested more than %d deep", FRAGMENT_CONDITION_DEPTH_LIMIT);
        lexer->branches[lexer->depth++] = plain_if ? judge_condition(rest) : BRANCH_UNKNOWN;
    } else if (lexer->depth > 0 && starts_with_word(word, "endif")) {
        lexer->depth--;
    } else if (lexer->depth > 0 && (plain_else || starts_with_word(word, "elif"))) {
        enum branch *branch = &lexer->branches[lexer->depth - 1];
        if (*branch == BRANCH_TAKEN || *branch == BRANCH_AFTER_TAKEN)
            *branch = BRANCH_AFTER_TAKEN;
        else
            *branch = plain_else ? BRANCH_TAKEN : judge_condition(rest);
    }
    return true;
}

/* A directive, a comment of X's, or a device tree's #address-cells. */
static bool take_hash_line(struct lexer *lexer) {
    const char *word = skip_blanks(lexer->at + 1);
    if (starts_with_word(word, "define")) {
        lexer->at = skip_blanks(word + name_length(word));
        lexer->line_start = false;
        lexer->in_define = true;
        return take(lexer, TOKEN_NAME, name_length(lexer->at), true);
    }
    lexer->at += strcspn(lexer->at, "\n");
    return follow_condition(lexer, word);
}

static bool take_line_end(struct lexer *lexer) {
    if (lexer->in_define && !take(lexer, TOKEN_END, 0, false))
        return false;
    lexer->at++;
    lexer->line++;
    lexer->line_start = true;
    lexer->in_define = false;
    return true;
}

static bool step(struct lexer *lexer) {
    const char *at = lexer->at;
    if (*at == '\n')
        return take_line_end(lexer);
    if (*at == '\\' && *skip_blanks(at + 1) == '\n') {
        lexer->at = skip_blanks(at + 1) + 1;
        lexer->line++;
        return true;
    }
    if (*at == '/' && (at[1] == '*' || at[1] == '/'))
        return skip_comment(lexer);
    if (*at == '#' && lexer->line_start)
        return take_hash_line(lexer);
    if (*at == '#' && isspace((uint8_t)at[1])) { /* a comment after a modeline */
        lexer->at += strcspn(at, "\n");
        return true;
    }
    return take_token(lexer);
}

bool tokens_read(struct tokens *tokens, struct source *source, struct error *error) {
    *tokens = (struct tokens){.file = source->name};
    tokens->text = source_text(source, FRAGMENT_SIZE_LIMIT, error);
    if (!tokens->text)
        return false;
    struct lexer lexer = {tokens, error, tokens->text, .line = 1, .line_start = true};
    while (*(lexer.at = skip_blanks(lexer.at))) {
        if (!step(&lexer))
            return false;
    }
    lexer.depth = 0; /* a fragment may well stop before its #endif */
    return take(&lexer, TOKEN_END, 0, false);
}

void tokens_free(struct tokens *tokens) {
    free(tokens->text);
    free(tokens->items);
    *tokens = (struct tokens){0};
}

bool token_same(struct token a, struct token b) {
    return a.length == b.length && strncasecmp(a.text, b.text, (size_t)a.length) == 0;
}

bool token_is(const struct token *token, const char *text) {
    return token_same(*token, (struct token){text, (int32_t)strlen(text)});
}

const struct token *token_after(const struct token *token, const char *word) {
    if (token->kind != TOKEN_NAME || !starts_with_word(token->text, word))
        return NULL;
    const char *end = token->text + strlen(word);
    while (token->kind != TOKEN_END && token->text < end)
        token++;
    return token;
}
