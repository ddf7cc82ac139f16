/* The two halves of `tftsim timing`. argv[0] is the half's own name. */
#ifndef TOOLS_TIMING_H
#define TOOLS_TIMING_H

#include "tools/cli.h"

enum exit_status command_timing_check(int argc, char **argv);
enum exit_status command_timing_solve(int argc, char **argv);

#endif
