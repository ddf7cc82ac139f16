/*
 * The rule table, which feeds the checks, `tftsim rules` and the manual. A row of rules/ is
 *
 *     RULE(ID, name, worst severity, source, summary, explanation, fix)
 *
 * The source and the fix are what a finding carries unless its check gives more exact ones.
 */
#ifndef MODELS_BASE_RULES_H
#define MODELS_BASE_RULES_H

#include "models/base/common.h"

enum severity { SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR };

enum rule {
#define RULE(id, ...) RULE_##id,
#include "models/base/rules/all.def"
#undef RULE
    RULE_COUNT
};

struct rule_info {
    const char *name;
    enum severity worst;
    const char *source;
    const char *summary; /* one line, lower case, no full stop */
    const char *explanation;
    const char *fix;
};

extern const struct rule_info rules[RULE_COUNT];

const char *severity_name(enum severity severity);

/* Looks a name up in any letter case. */
bool rule_find(const char *name, enum rule *rule);

#endif
