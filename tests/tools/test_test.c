#include "tests/sim/scenario/helpers.h"

#define PASSING "{'steps': [{'wait': '1ms'}]}"
#define FAILING "{'name': 'a <b> & \\u001b', 'steps': [{'expect': {'pin': 'TP_INT', 'level': 0}}]}"
#define COMPARING "{'steps': [{'expect': {'screen': 'golden/a.png'}}]}"

/* tftsim test, from within the scratch folder. */
#define RUN_TESTS(...) (enter_scratch(), TFTSIM("test", __VA_ARGS__))

static void enter_scratch(void) { cr_assert_eq(chdir(scratch_path("")), 0); }

static void expect_ran(struct ran ran, int status, const char *out) {
    cr_expect_eq(ran.status, status, "exit %d: %s%s", ran.status, ran.out, ran.err);
    cr_expect_str_eq(ran.out, out, "%s", ran.out);
}

static void expect_trouble(struct ran ran, const char *cause) {
    cr_expect_eq(ran.status, 2);
    expect_contains(ran.err, cause);
}

Test(test_command, finds_each_scenario_once_and_nothing_else) {
    json_file("s/b.json", PASSING);
    json_file("s/deep/er/a.JSON", PASSING);
    json_file("s/.hidden/a.json", FAILING);
    json_file("s/out/a.json", FAILING);
    json_file("s/a.txt", FAILING);
    json_file("s/package.json", "{'name': 'a', 'module': 'index.js', 'files': [{'a': 1}]}");
    json_file("s/compile_commands.json", "[{'file': 'a.c'}]");
    scratch_file("s/module.json", TFTSIM("modules", "rvt43").out);
    TFTSIM("run", scratch_path("s/b.json"), "--json", scratch_path("s/report.json"));
    cr_assert(exists("s/report.json"));
    cr_assert_eq(symlink("..", scratch_path("s/deep/loop")), 0);
    cr_assert_eq(symlink("b.json", scratch_path("s/c.json")), 0);
    expect_ran(RUN_TESTS("s/", "s/b.json", "s/module.json", "--out", "s/out"), 0,
               "PASS  s/b.json\nPASS  s/deep/er/a.JSON\n2 passed, 0 failed\n");
}

Test(test_command, a_broken_scenario_is_reported_and_the_rest_go_on) {
    static const char *const broken[] = {
        "{'stesp': [{'wait': '1ms'}]}", "{'module': 'rvt43'}", "[{'wait': '1ms'}]", "{'name': ", "",
        "{'steps': [{'wiat': '1ms'}]}"};
    for (size_t i = 0; i < COUNT_OF(broken); i++)
        json_file(text_of("s/%zu.json", i), broken[i]);
    cr_assert_eq(symlink("nowhere", scratch_path("s/link.json")), 0);
    json_file("s/z.json", PASSING);
    const struct ran ran = RUN_TESTS("s");
    cr_expect_eq(ran.status, 2);
    expect_contains(ran.out, "ERROR s/0.json\ns/0.json:1: error: unknown key \"stesp\"");
    expect_contains(ran.out, "PASS  s/z.json\n1 passed, 7 failed\n");
}

Test(test_command, a_failure_shows_its_finding) {
    json_file("a.json", FAILING);
    const struct ran ran = RUN_TESTS("a.json");
    cr_expect_eq(ran.status, 1);
    expect_contains(ran.out, "FAIL  a.json  a <b> & \\x1B\na.json:1: error: step 1: TP_INT is 1");
    expect_contains(ran.out, "\n0 passed, 1 failed\n");
}

Test(test_command, the_output_is_the_same_with_any_number_of_jobs) {
    for (int32_t i = 0; i < 24; i++)
        json_file(text_of("s/%02d.json", i), i % 5 == 0 ? COMPARING : i % 3 ? PASSING : FAILING);
    expect_ran(RUN_TESTS("s", "--jobs", "8"), 1, RUN_TESTS("s", "--jobs", "1").out);
}

Test(test_command, shards_deal_the_suite_out) {
    json_file("s/a.json", PASSING);
    json_file("s/b.json", PASSING);
    json_file("s/c.json", PASSING);
    expect_ran(RUN_TESTS("s", "--shard", "1/2"), 0,
               "PASS  s/a.json\nPASS  s/c.json\n2 passed, 0 failed\n");
    expect_ran(RUN_TESTS("s", "--shard", "2/2"), 0, "PASS  s/b.json\n1 passed, 0 failed\n");
    expect_ran(RUN_TESTS("s", "--shard", "4/4"), 0, "0 passed, 0 failed\n");
    static const char *const bad[] = {"0/2", "3/2", "1/0", "1", "a/b", "1/2/3"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        expect_trouble(RUN_TESTS("s", "--shard", bad[i]), "--shard");
}

Test(test_command, it_never_passes_without_doing_its_job) {
    json_file("empty/other.json", "{}");
    json_file("s/a.json", PASSING);
    expect_trouble(RUN_TESTS("empty"), "no scenario found in empty");
    expect_trouble(RUN_TESTS("s", "absent"), "absent");
    expect_trouble(RUN_TESTS("s", "--jobs", "0"), "--jobs");
    expect_trouble(RUN_TESTS("s", "--module", "rvt34"), "rvt34");
    expect_trouble(RUN_TESTS("s", "--junit", "/dev/full"), "/dev/full");
    expect_trouble(RUN_TESTS("s", "--html", "/dev/full"), "/dev/full");
    expect_trouble(RUN_TESTS("s", "--junit", "s/a.json"), "would overwrite");
}

Test(test_command, scenarios_of_one_name_keep_their_images_apart) {
    json_file("s/a/menu.json", COMPARING);
    json_file("s/b/menu.json", COMPARING);
    cr_expect_eq(RUN_TESTS("s/a", "./s/a/../b").status, 1);
    cr_expect(exists("tftsim-out/s/a/menu/step-1-actual.png"));
    cr_expect(exists("tftsim-out/s/a/__/b/menu/step-1-actual.png"));
}

Test(test_command, update_says_what_it_wrote) {
    json_file("s/a.json", COMPARING);
    expect_ran(RUN_TESTS("s", "--update"), 0,
               "PASS  s/a.json\n      wrote s/golden/a.png\n1 passed, 0 failed\n");
    expect_ran(RUN_TESTS("s", "--update"), 0, "PASS  s/a.json\n1 passed, 0 failed\n");
}

Test(test_command, a_warning_is_shown_with_a_failure_and_kept_in_junit_otherwise) {
    json_file(
        "a.json",
        "{'steps': [{'do': 'i2c 38 w 02 r 1'}, {'expect': {'finding': 'ft5446.not-ready'}}]}");
    expect_ran(RUN_TESTS("a.json", "--junit", "a.xml"), 0, "PASS  a.json\n1 passed, 0 failed\n");
    expect_contains(file_contents("a.xml", NULL), "<system-out>a.json:1: warning: ");
    json_file("a.json", "{'steps': [{'do': 'i2c 38 w 02 r 1 = 05'}]}");
    expect_contains(RUN_TESTS("a.json").out, "[ft5446.not-ready]");
}

static void write_mixed_suite(void) {
    json_file("s/a.json", PASSING);
    json_file("s/b.json", FAILING);
    json_file("s/c.json", "{'steps': 1}");
}

Test(test_command, junit_tells_failures_from_errors) {
    write_mixed_suite();
    const struct ran ran = RUN_TESTS("s", "--junit", "-");
    expect_contains(ran.err, "1 passed, 2 failed");
    cr_expect_eq(strncmp(ran.out, "<?xml", 5), 0);
    expect_contains(ran.out, "<testsuites name=\"tftsim\" tests=\"3\" failures=\"1\" errors=\"1\"");
    expect_contains(ran.out, "<testcase name=\"a &lt;b&gt; &amp; \\x1B\" classname=\"s/b.json\"");
    expect_contains(ran.out,
                    "<failure type=\"expect.failed\" message=\"step 1: TP_INT is 1, not 0\">"
                    "s/b.json:1: error:");
    expect_contains(ran.out, "<error type=\"scenario\" message=\"&quot;steps&quot; must be a list");
    const char *const parse[] = {"/usr/bin/env", "xmllint", "--noout", "-", NULL};
    cr_expect_eq(run_argv(ran.out, parse).status, 0);
}

Test(test_command, the_page_has_every_scenario_with_the_failures_first) {
    write_mixed_suite();
    const char *page = RUN_TESTS("s", "--html", "-").out;
    expect_contains(page, "1 passed, 2 failed</h1>");
    const char *broken = strstr(page, "must be a list"), *failed = strstr(page, "TP_INT is 1"),
               *passed = strstr(page, "s/a.json");
    cr_assert(broken && failed && passed);
    cr_expect(broken < failed && failed < passed);
    expect_contains(passed, "data:image/png");
    expect_contains(page, "<b>a &lt;b&gt; &amp; \\x1B</b>");
}

Test(test_command, the_out_folder_is_made_for_a_report_inside_it) {
    json_file("a.json", PASSING);
    cr_expect_eq(RUN_TESTS("a.json", "--junit", "tftsim-out/junit.xml").status, 0);
    cr_expect(exists("tftsim-out/junit.xml"));
    expect_trouble(RUN_TESTS("a.json", "--junit", "tftsim-output/junit.xml"), "cannot write");
}

Test(test_command, a_report_spares_a_scenario_that_was_taken_for_its_name) {
    const char *first = json_file("a.json", PASSING), *before = file_contents(first, NULL);
    json_file("b.json", PASSING);
    expect_trouble(RUN_TESTS("--html", "a.json", "b.json"),
                   "a.json: error: this looks like an input");
    cr_expect_str_eq(file_contents(first, NULL), before);
}

Test(test_command, a_trace_is_said_not_to_be_a_scenario) {
    scratch_file("a.trace", "# a trace\nwait 1ms");
    expect_contains(RUN_TESTS("a.trace").out, "a.trace:1: error: a scenario is JSON");
}

Test(test_command, the_steps_of_a_scenario_share_the_limit_on_repeated_includes) {
    /* A comment is the quickest text to play. */
    scratch_file("big.trace", text_of("wait 1ms #%*s", 12500000 - 10, ""));
    const char *steps = "{'trace': 'big.trace'}";
    for (int32_t repeats = 0; repeats < 21; repeats++)
        steps = text_of("%s, {'trace': 'big.trace'}", steps);
    json_file("a.json", text_of("{'steps': [%s]}", steps));
    expect_contains(RUN_TESTS("a.json").out, "step 22: more bytes of files included over again");
}
