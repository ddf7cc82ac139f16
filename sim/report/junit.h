/* JUnit XML, in the form that GitHub Actions' reporters, GitLab and Jenkins all read. */
#ifndef SIM_REPORT_JUNIT_H
#define SIM_REPORT_JUNIT_H

#include "sim/report/result.h"

bool junit_save(const struct result *results, size_t count, const char *path, struct error *error);

#endif
