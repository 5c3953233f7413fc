// Converts an XMILE file, as Stella, iThink and Vensim save it, to a model in YAML.
#ifndef EXCHANGE_XMILE_XMILE_H
#define EXCHANGE_XMILE_XMILE_H

#include "base/log.h"
#include "base/text.h"
#include "patchflow.h"

// Each appends to `yaml` a model that has been seen to load. After a failure the text is useless.
pf_status xmile_import_file(const char *path, Text *yaml, Log *log);
// Opens no file. `name` is for messages.
pf_status xmile_import_bytes(const char *name, const void *bytes, size_t size, Text *yaml,
                             Log *log);

#endif
