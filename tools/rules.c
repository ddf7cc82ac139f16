/* tftsim rules */
#include "sim/report/text.h"
#include "sim/support/parse.h"
#include "tools/cli.h"

#include <string.h>

enum { PAGE_WIDTH = 88 };

/* Prints `label` and `text` as one paragraph, unless the text is empty. */
static void print_paragraph(const char *label, const char *text) {
    if (!*text)
        return;
    size_t column = (size_t)printf("\n%s", label) - 1;
    for (size_t length = 0; *text; text += length + strspn(text + length, " ")) {
        length = strcspn(text, " ");
        const bool wrap = column > 0 && column + 1 + length > PAGE_WIDTH;
        printf("%s%.*s", wrap ? "\n" : column > 0 ? " " : "", (int)length, text);
        column = length + (wrap || column == 0 ? 0 : column + 1);
    }
    putchar('\n');
}

static void explain(const struct rule_info *rule) {
    printf("%s%s%s: %s\n", text_style(stdout, STYLE_BOLD), rule->name,
           text_style(stdout, STYLE_PLAIN), rule->summary);
    print_paragraph("", rule->explanation);
    print_paragraph("Fix:", rule->fix);
    print_paragraph("At worst:", severity_name(rule->worst));
    print_paragraph("Source:", rule->source);
}

static void print_cell(const char *text) {
    for (; *text; text++)
        printf(strchr("|<*", *text) ? "\\%c" : "%c", *text);
}

static void print_page(void) {
    puts("# Rules\n\n"
         "[Findings](findings.md) says what the severities mean. `tftsim rules RULE` adds the "
         "source and\n"
         "the usual fix. This page is the output of `tftsim rules --markdown`.\n\n"
         "| Rule | At worst | Meaning |\n|---|---|---|");
    for (const struct rule_info *rule = rules; rule < rules + RULE_COUNT; rule++) {
        printf("| `%s` | %s | **", rule->name, severity_name(rule->worst));
        print_cell(rule->summary);
        fputs("**<br>", stdout);
        print_cell(rule->explanation);
        puts(" |");
    }
}

enum exit_status command_rules(int argc, char **argv) {
    bool markdown = false;
    const struct cli_option options[] = {
        {"markdown", NULL, "as the manual's page", .flag = &markdown}};
    struct cli cli = {"rules [RULE]", "Lists the rules with their worst severity, or explains one.",
                      options, COUNT_OF(options), .max_operands = 1};
    if (!cli_parse(&cli, argc, argv))
        return cli.status;

    struct error error;
    enum rule rule = 0;
    if (cli.operand_count > 0) {
        if (!parse_rule(cli.operands[0], &rule, &error))
            return cli_trouble(&error);
        explain(&rules[rule]);
    } else if (markdown) {
        print_page();
    } else {
        for (; rule < RULE_COUNT; rule++)
            printf("%-27s %-8s %s\n", rules[rule].name, severity_name(rules[rule].worst),
                   rules[rule].summary);
    }
    return EXIT_PASSED;
}
