#include "models/base/rules.h"

#include <strings.h>

const struct rule_info rules[RULE_COUNT] = {
#define RULE(id, ...) [RULE_##id] = {__VA_ARGS__},
#include "models/base/rules/all.def"
#undef RULE
};

const char *severity_name(enum severity severity) {
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

bool rule_find(const char *name, enum rule *rule) {
    for (enum rule each = 0; each < RULE_COUNT; each++) {
        if (strcasecmp(name, rules[each].name) == 0) {
            *rule = each;
            return true;
        }
    }
    return false;
}
