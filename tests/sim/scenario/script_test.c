#include "tests/sim/scenario/helpers.h"

struct mistake {
    const char *text, *cause;
};

static void expect_refused(const char *text, uint64_t line, const char *cause) {
    struct error error;
    cr_assert_not(try_scenario(scratch_rig(), text, false, &error), "%s was accepted", text);
    cr_expect_str_eq(error.file, scratch_path("s.json"), "%s: in %s", text, error.file);
    cr_expect_eq(error.line, line, "%s: on line %d", text, (int)error.line);
    expect_contains(error.cause, cause);
}

Test(scenario_script, a_bad_step_is_named_with_its_line_and_number) {
    static const struct mistake mistakes[] = {
        {"{'swype': {}}", "unknown step \"swype\"; did you mean \"swipe\"?"},
        {"{'tap': {'x': 1, 'y': 1, 'hodl': '1s'}}", "unknown key \"hodl\"; did you mean \"hold\""},
        {"{'expect': {'pixel': [1, 1], 'colour': 'black'}}", "unknown key \"colour\"; did you"},
        {"{'expect': {'finding': 'panel.pckl'}}", "unknown rule \"panel.pckl\"; did you mean"},
        {"{'expect': {'pin': 'TP_IN', 'level': 1}}", "unknown pin \"TP_IN\"; did you mean"},
        {"'wait'", "a step is an object"},
        {"{}", "a step is an object"},
        {"{'wait': '1ms', 'do': 'cmd 00'}", "\"do\" and \"wait\" each need a step of their own"},
        {"{'do': 'cmd 00\\ncmd 00'}", "\"do\" takes one line"},
        {"{'trace': ''}", "\"trace\" is empty"},
        {"{'tap': {'x': 1}}", "\"y\" is missing"},
        {"{'tap': {'x': 1.5, 'y': 1}}", "\"x\" must be a whole number"},
        {"{'press': {'id': 10, 'x': 1, 'y': 1}}", "\"id\" must be a whole number from 0 to 9"},
        {"{'move': {}}", "\"move\" needs"},
        {"{'swipe': {'from': [1], 'to': [2, 2]}}", "a point is written [x, y]"},
        {"{'expect': {}}", "\"expect\" needs"},
        {"{'expect': {'pixel': [1, 1]}}", "\"color\" is missing"},
        {"{'expect': {'pin': 'TE', 'level': 1, 'tolerance': 1}}", "\"tolerance\" does not go with"},
        {"{'expect': {'pin': 'WR', 'level': 1}}", "WR is a bus line"},
        {"{'expect': {'screen': 'main.c'}}", "a golden image's name must end in .png"},
        {"{'expect': {'screen': 'a.png', 'region': [0, 0, 0, 1]}}", "a region's width"},
        {"{'expect': {'screen': 'a.png', 'ignore': [0, 0, 1, 1]}}", "\"ignore\" is a list of"},
        /* These only show when the step is played */
        {"{'tap': {'x': 480, 'y': 0}}", "480, 0 is off the screen"},
        {"{'pinch': {'at': [10, 10], 'from': 2, 'to': 22}}", "-1, 10 is off the screen"},
        {"{'expect': {'pixel': [0, 272], 'color': 'black'}}", "0, 272 is off the screen"},
        {"{'expect': {'screen': 'a.png', 'region': [1, 0, 480, 1]}}", "the region [1, 0, 480, 1]"},
        {"{'expect': {'screen': 'a.png', 'ignore': [[0, 0, 480, 272]]}}", "\"ignore\" leaves no"},
        {"{'release': {'id': 1}}", "finger 1 is not down"},
        {"{'wait': '2592000s'}", "simulated time is past its limit"},
        {"{'do': 'cdm 00'}", "unknown statement \"cdm\""},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        expect_refused(text_of("{'steps': [\n{'wait': '1ms'},\n%s]}", mistakes[i].text), 3,
                       text_of("step 2: %s", mistakes[i].cause));
}

Test(scenario_script, a_bad_heading_is_named_with_its_line) {
    static const struct mistake mistakes[] = {
        {"'modlue': 'rvt43'", "did you mean \"module\"?"},
        {"'module': 'rvt34'", "did you mean \"rvt43\"?"},
        {"'module': 'absent.json'", "absent.json"},
        {"'set': {'bus.widht': 8}", "did you mean \"bus.width\"?"},
        {"'set': ['bus.width=8']", "\"set\" must be an object"},
        {"'allow': ['panel.pckl']", "did you mean \"panel.pclk\"?"},
        {"'format': 2, 'novelty': 1", "has format 2, and needs a later tftsim"},
        {"'firmware': []", "must name a program"},
        {"'firmware': ['./absent']", "absent"},
        {"'timeout': '1s'", "is for a scenario with \"firmware\""},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        expect_refused(text_of("{\n%s,\n'steps': [{'wait': '1ms'}]}", mistakes[i].text), 2,
                       mistakes[i].cause);
}

Test(scenario_script, a_scenario_needs_steps) {
    expect_refused("[]", 1, "a scenario is an object");
    expect_refused("{'name': 'a'}", 1, "\"steps\" is missing");
    expect_refused("{'steps': [{'comment': 'later'}]}", 1, "has no step in it");
}

Test(scenario_script, nothing_is_played_before_the_whole_file_is_checked) {
    struct error error;
    cr_expect_not(try_scenario(
        scratch_rig(), "{'steps': [{'expect': {'screen': 'a.png'}}, {'wiat': 0}]}", true, &error));
    cr_expect_not(exists("a.png"));
}

Test(scenario_script, an_absent_trace_is_blamed_on_its_step_and_a_bad_one_on_itself) {
    expect_refused("{'steps': [\n{'trace': 'absent.trace'}]}", 2, "absent.trace: cannot open");
    const char *trace = scratch_file("bad.trace", "wait 1ms\n\ncmd GG\n");
    struct error error;
    cr_assert_not(
        try_scenario(scratch_rig(), "{'steps': [{'trace': 'bad.trace'}]}", false, &error));
    cr_expect_str_eq(error.file, trace);
    cr_expect_eq(error.line, 3);
}

Test(scenario_script, it_may_be_typed_in_any_of_the_ordinary_ways) {
    struct rig *rig =
        play_json("\xEF\xBB\xBF{'Format': 1, 'NAME': 'caf\xE9', 'Comment': 'a',\r\n"
                  "\t'Allow': 'PANEL.PCLK', 'Steps': [{'WAIT': '10 MS'},\r\n\r\n"
                  "{'comment': 'b'}, {'Wait': '10\xC2\xB5s'}, {'Press': {'X': 1, 'Y': 2}}]}",
                  false);
    size_t count = 0;
    const struct touch_event *touches = board_touches(rig->board, &count);
    cr_assert_eq(count, 1);
    cr_expect_eq(touches[0].time_ps, MICROSECONDS(10010));
    cr_expect(rig->options.allowed[RULE_PANEL_PCLK]);
}

Test(scenario_script, the_user_overrides_the_scenario_and_the_scenario_its_traces) {
    scratch_file("a.trace", "module rvt35-ft5206\nset bus.width=16\nwait 1ms\n");
    cr_expect_str_eq(play_json("{'steps': [{'trace': 'a.trace'}]}", false)->module.name,
                     "rvt35-ft5206");

    const char *text =
        "{'module': 'rvt43', 'set': {'bus.width': 8}, 'steps': [{'trace': 'a.trace'}]}";
    const struct rig *rig = play_json(text, false);
    cr_expect_str_eq(rig->module.name, "rvt43");
    cr_expect_eq(rig->module.bus_width, 8);

    struct rig *overridden = new_rig(&(struct rig_options){.module = "rvt43-resistive"});
    struct error error;
    cr_assert(try_scenario(overridden, text, false, &error));
    cr_expect_str_eq(overridden->module.name, "rvt43-resistive");
}
