#include "sim/report/junit.h"

#include "sim/support/escape.h"
#include "sim/support/memory_file.h"
#include "sim/support/output.h"

#include <stdlib.h>

static void put_attribute(FILE *out, const char *name, const char *value) {
    fprintf(out, " %s=\"", name);
    put_markup(out, value);
    fputc('"', out);
}

/* Ends an opening tag, and fills its element with what a terminal would show. */
static bool put_explanation(FILE *out, const char *element, const struct result *result,
                            struct error *error) {
    struct memory_file text;
    if (!memory_file_open(&text, error))
        return false;
    result_explain(text.stream, result);
    if (!memory_file_close(&text, true, error))
        return false;
    fputc('>', out);
    put_markup(out, text.bytes);
    fprintf(out, "</%s>\n", element);
    free(text.bytes);
    return true;
}

static const struct finding *first_failure(const struct result *result) {
    for (size_t i = 0; i < result->finding_count; i++) {
        if (result->findings[i].fails)
            return &result->findings[i].finding;
    }
    return NULL;
}

static bool put_verdict(FILE *out, const struct result *result, struct error *error) {
    const struct finding *failure = first_failure(result);
    const bool broken = result->outcome == OUTCOME_BROKEN;
    if (!broken && result->finding_count == 0)
        return true;
    const char *element = broken ? "error" : failure ? "failure" : "system-out";
    fprintf(out, "      <%s", element);
    if (broken || failure) {
        put_attribute(out, "type", broken ? "scenario" : rules[failure->rule].name);
        put_attribute(out, "message", broken ? result_error(result)->cause : failure->message);
    }
    return put_explanation(out, element, result, error);
}

/* GitLab keeps one test for each class and name, so the class is the path, which is unique. */
static bool put_case(FILE *out, const struct result *result, struct error *error) {
    fputs("    <testcase", out);
    put_attribute(out, "name", result_title(result));
    put_attribute(out, "classname", result->path);
    put_attribute(out, "file", result->path);
    fprintf(out, " time=\"%.3f\">\n", result->seconds);
    const bool whole = put_verdict(out, result, error);
    fputs("    </testcase>\n", out);
    return whole;
}

static void put_totals(FILE *out, const char *opening, const struct result *results, size_t count) {
    double seconds = 0;
    for (size_t i = 0; i < count; i++)
        seconds += results[i].seconds;
    fprintf(out,
            "%s name=\"tftsim\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\">\n",
            opening, count, results_count(results, count, OUTCOME_FAILED),
            results_count(results, count, OUTCOME_BROKEN), seconds);
}

bool junit_save(const struct result *results, size_t count, const char *path, struct error *error) {
    struct output output;
    if (!output_open(&output, path, error))
        return false;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", output.stream);
    put_totals(output.stream, "<testsuites", results, count);
    put_totals(output.stream, "  <testsuite skipped=\"0\"", results, count);
    for (size_t i = 0; i < count; i++) {
        if (!put_case(output.stream, &results[i], error)) {
            output_discard(&output);
            return false;
        }
    }
    fputs("  </testsuite>\n</testsuites>\n", output.stream);
    return output_commit(&output, error);
}
