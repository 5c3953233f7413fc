// Commands with heavy dependencies live in helper programs, so that this one starts quickly and
// builds without them.
#ifndef CLI_HANDOVER_H
#define CLI_HANDOVER_H

#include "cli/arguments.h"

// Replaces the process by a helper, with the same arguments. It is looked for beside this program
// and in ../libexec/patchflow. Returns only if that fails, having said to install `packages`.
Status handover_exec(const Arguments *arguments, const char *helper, const char *packages);

#endif
