/* Finds the timing node that Linux would use. */
#include "sim/timing/reader.h"

#include <stdio.h>
#include <string.h>

enum { NODE_LIMIT = 256, NODE_DEPTH_LIMIT = 64 };

/* `first` is the opening brace, or the fragment's first token for properties outside any. */
struct node {
    struct span span;
    const struct token *parent; /* its `first`, or NULL */
};

struct nodes {
    struct node items[NODE_LIMIT];
    size_t count;
};

/* Other nodes have a clock-frequency too, but only a timing has these. */
static bool is_timing_property(const struct fragment_reader *reader, const struct token *at) {
    for (size_t field = FIELD_H_ACTIVE; field < FIELD_FIRST_FLAG; field++) {
        if (assigned_value(reader, at, device_tree_dialect.fields[field].name))
            return true;
    }
    return false;
}

static bool add_node(struct fragment_reader *reader, struct nodes *nodes, struct node node) {
    if (nodes->count == NODE_LIMIT)
        return READER_FAIL(reader, node.span.first->line, "there are more than %d timings",
                           NODE_LIMIT);
    nodes->items[nodes->count++] = node;
    return true;
}

/* A pasted fragment may lack braces at either end. */
static bool list_nodes(struct fragment_reader *reader, struct nodes *nodes) {
    const struct span all = all_tokens(reader);
    struct {
        const struct token *first;
        bool timing;
    } open[NODE_DEPTH_LIMIT + 1] = {{all.first}};
    size_t depth = 0;
    for (const struct token *at = all.first;; at += at < all.end) {
        if (token_is(at, "{")) {
            if (depth == NODE_DEPTH_LIMIT)
                return READER_FAIL(reader, at->line, "nodes are nested more than %d deep",
                                   NODE_DEPTH_LIMIT);
            open[++depth].first = at;
            open[depth].timing = false;
        } else if (at == all.end || token_is(at, "}")) {
            const struct node node = {{open[depth].first, at},
                                      depth ? open[depth - 1].first : NULL};
            if (open[depth].timing && !add_node(reader, nodes, node))
                return false;
            if (depth == 0 && at == all.end)
                return true;
            open[depth].timing = false;
            open[depth].first = at;
            depth -= depth > 0;
        } else if (is_timing_property(reader, at)) {
            open[depth].timing = true;
        }
    }
}

/* The tokens with no space between them that end just before `end`, as one. */
static struct token word_before(const struct fragment_reader *reader, const struct token *end) {
    const struct token *first = end;
    while (first > reader->tokens.items && first[-1].kind != TOKEN_END &&
           !strchr(";{}:/&", *first[-1].text) &&
           (first == end || first[-1].text + first[-1].length == first->text))
        first--;
    const char *stop = first == end ? first->text : end[-1].text + end[-1].length;
    return (struct token){first->text, (int32_t)(stop - first->text), first->line};
}

/* By its name, or by one of the labels before that. */
static bool node_is_called(const struct fragment_reader *reader, const struct node *node,
                           struct token name) {
    const struct token *at = node->span.first;
    if (token_same(word_before(reader, at), name))
        return true;
    while (at > reader->tokens.items && !strchr(";{}", *(--at)->text)) {
        if (token_is(at, ":") && token_same(word_before(reader, at), name))
            return true;
    }
    return false;
}

/* The label in <&label>, or the last name in <&{/a/path}>. False without a native-mode. */
static bool find_native_mode(const struct fragment_reader *reader, struct token *name) {
    const struct span all = all_tokens(reader);
    for (const struct token *at = all.first; at < all.end; at++) {
        const struct token *end = assigned_value(reader, at, "native-mode");
        while (end && end->kind != TOKEN_END && !strchr(">};", *end->text))
            end++;
        if (end) {
            *name = word_before(reader, end);
            return true;
        }
    }
    return false;
}

/* Without a native-mode, Linux takes the first. */
static const struct node *choose_node(struct fragment_reader *reader, const struct nodes *nodes) {
    const struct node *first = &nodes->items[0];
    for (const struct node *node = first + 1; node < first + nodes->count; node++) {
        if (node->parent != first->parent) {
            READER_FAIL(reader, node->span.first->line,
                        "this timing and the one on line %u belong to different nodes; keep one",
                        first->span.first->line);
            return NULL;
        }
    }
    struct token name;
    if (!find_native_mode(reader, &name))
        return first;
    for (const struct node *node = first; node < first + nodes->count; node++) {
        if (node_is_called(reader, node, name))
            return node;
    }
    READER_FAIL(reader, name.line, "cannot resolve native-mode: no timing here is called %.*s",
                TOKEN_TEXT(&name));
    return NULL;
}

bool find_timing_node(struct fragment_reader *reader, struct span *span) {
    struct nodes nodes = {0};
    const struct node *node = list_nodes(reader, &nodes) ? choose_node(reader, &nodes) : NULL;
    if (!node)
        return false;
    for (const struct token *at = node->span.first; at < node->span.end; at++) {
        if (token_is(at, "interlaced") || token_is(at, "doublescan") || token_is(at, "doubleclk"))
            return READER_FAIL(reader, at->line, "these panels have no %.*s mode", TOKEN_TEXT(at));
    }
    if (nodes.count > 1) {
        const struct token name = word_before(reader, node->span.first);
        snprintf(reader->fragment->form, sizeof reader->fragment->form,
                 "device tree, %.*s of %zu timings", TOKEN_TEXT(&name), nodes.count);
    }
    *span = node->span;
    return true;
}
