/*
 * Keeps names of files right when text moves from one file to another. `from` is where the text
 * was, or NULL for the working folder, and `to` is where it is going.
 */
#ifndef TOOLS_WINDOW_REBASE_H
#define TOOLS_WINDOW_REBASE_H

#include "sim/support/path.h"

/* Each gives `text` itself when it names no file that exists, and else fills `spare`. */
typedef const char *rebaser(const char *text, const char *from, const char *to, struct path *spare);

rebaser rebase_file;
rebaser rebase_statement; /* a line of a trace */

#endif
