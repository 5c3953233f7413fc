// Loads a converted model, as `patchflow check` would, before anyone is given it.
#ifndef EXCHANGE_COMMON_LOAD_CHECK_H
#define EXCHANGE_COMMON_LOAD_CHECK_H

#include "base/log.h"
#include "base/text.h"
#include "patchflow.h"

// `name` is that of the file that was converted.
pf_status load_check(const char *name, const Text *yaml, Log *log);

#endif
