/* What Tab offers. */
#ifndef TOOLS_SHELL_COMPLETE_H
#define TOOLS_SHELL_COMPLETE_H

/* For readline's rl_attempted_completion_function. */
char **complete(const char *text, int start, int end);

#endif
