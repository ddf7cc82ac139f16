#include "sim/support/json.h"
#include "tests/support/harness.h"

#include <string.h>

static struct error error;

static cJSON *read_json(const char *text) {
    struct source *source = source_from_memory("in.json", text, strlen(text), &error);
    cJSON *root = json_read(source, &error);
    source_close(source);
    return root;
}

Test(json, every_item_knows_its_line) {
    cJSON *root =
        read_json("\n{\"a\": \"x\\\"{[,\",\n \"b\":\n [1,\r\n\r\n {}, [],\n {\"c\": null}]}");
    const cJSON *b = cJSON_GetObjectItem(root, "B");
    cr_assert_eq(json_line(root), 2);
    cr_assert_eq(json_line(b), 3);
    cr_assert_eq(json_line(cJSON_GetArrayItem(b, 0)), 4);
    cr_assert_eq(json_line(cJSON_GetArrayItem(b, 2)), 6);
    cr_assert_eq(json_line(cJSON_GetArrayItem(b, 3)->child), 7);
    cJSON_Delete(root);
}

Test(json, a_syntax_error_has_its_line_and_cause) {
    static const struct {
        const char *text, *cause;
        uint64_t line;
    } cases[] = {
        {"{\"a\": 1,\n}", "nothing follows the last comma", 1},
        {"[1,\n2,\n]", "nothing follows the last comma", 2},
        {"{\"a\": 1\n\"b\": 2}", "a comma or a colon is missing", 2},
        {"{\n// why\n\"a\": 1}", "no comments", 2},
        {"{\n'a': 1}", "double quotes", 2},
        {"{\"a\":\n“x”}", "double quotes", 2},
        {"{\"a\": [\n1\n", "ends too soon", 2},
        {"{\n\"a\": \"x}\n", "no closing quote", 2},
        {"{\"a\": \"c:\\dir\"}", "backslash", 1},
        {"{\"a\":\nTrue}", "unexpected True", 2},
        {"{}\n}", "unexpected }", 2},
        {"{\"a\": \"x\\u0000\"}", "u0000", 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_null(read_json(cases[i].text), "%s", cases[i].text);
        expect_contains(error.cause, cases[i].cause);
        cr_assert_eq(error.line, cases[i].line, "%s", cases[i].text);
        cr_assert_str_eq(error.file, "in.json");
    }
}

Test(json, nesting_has_a_limit) {
    const char *text = "";
    for (int depth = 0; depth < JSON_DEPTH_LIMIT; depth++)
        text = text_of("[%s]", text);
    cJSON *root = read_json(text);
    cr_assert_not_null(root);
    cJSON_Delete(root);
    cr_assert_null(read_json(text_of("[%s]", text)));
    expect_contains(error.cause, "limit of 64");
}

Test(json, an_object_has_known_keys_once_each) {
    static const char *const keys[] = {"width", "height"};
    cJSON *root = read_json(
        "[{\"Width\": 1, \"comment\": 2},\n{\"widht\": 1},\n{\"width\": 1, \"WIDTH\": 2}]");
    cr_assert(json_object(cJSON_GetArrayItem(root, 0), keys, 2, &error));
    cr_assert_not(json_object(cJSON_GetArrayItem(root, 1), keys, 2, &error));
    cr_assert_eq(error.line, 2);
    expect_contains(error.cause, "did you mean \"width\"");
    cr_assert_not(json_object(cJSON_GetArrayItem(root, 2), keys, 2, &error));
    expect_contains(error.cause, "twice");
    cJSON_Delete(root);
}
