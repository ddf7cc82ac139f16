#include "sim/report/result.h"

#include "sim/report/text.h"

#include <stdlib.h>
#include <string.h>

bool result_keep(struct result *result, const struct rig *rig, const char *name,
                 struct error *error) {
    const struct findings *log = board_findings(rig->board);
    result->outcome = rig_passed(rig) ? OUTCOME_PASSED : OUTCOME_FAILED;
    if (name && *name && !(result->name = strdup(name)))
        return fail_memory(error);
    if (log->count > 0 && !(result->findings = calloc(log->count, sizeof *result->findings)))
        return fail_memory(error);

    for (size_t i = 0; i < log->count; i++) {
        const struct finding *finding = &log->items[i];
        struct kept_finding *kept = &result->findings[result->finding_count++];
        *kept = (struct kept_finding){.finding = *finding,
                                      .fails = rig_fails_on(rig, finding),
                                      .allowed = rig->options.allowed[finding->rule]};
        kept->file = finding->origin.file ? strdup(finding->origin.file) : NULL;
        kept->finding.origin.file = kept->file;
        if (finding->origin.file && !kept->file)
            return fail_memory(error);
    }
    return true;
}

void result_break(struct result *result, const struct error *error) {
    result->outcome = OUTCOME_BROKEN;
    free(result->error);
    result->error = malloc(sizeof *result->error);
    if (result->error)
        *result->error = *error;
}

void result_free(struct result *result) {
    for (size_t i = 0; i < result->finding_count; i++)
        free(result->findings[i].file);
    free(result->findings);
    path_list_free(&result->updated);
    free(result->name);
    free(result->error);
    *result = (struct result){0};
}

const struct error *result_error(const struct result *result) {
    static const struct error out_of_memory = {.cause = "out of memory"};
    return result->error ? result->error : &out_of_memory;
}

const char *result_title(const struct result *result) {
    return result->name ? result->name : result->path;
}

void result_explain(FILE *out, const struct result *result) {
    if (result->outcome == OUTCOME_BROKEN)
        text_error(out, result_error(result));
    for (size_t i = 0; i < result->finding_count; i++)
        text_finding(out, &result->findings[i].finding, result->findings[i].allowed);
}

size_t results_count(const struct result *results, size_t count, enum outcome outcome) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += results[i].outcome == outcome;
    return found;
}
