// XMILE files. The importer loads the YAML that it makes, so that is tried as well.
// Words: engine/exchange/xmile/**/*.c
#include "fuzz/harness.h"
#include "patchflow.h"

void fuzz_one(const char *data, size_t size) {
    fuzz_write_files("model.xmile", data, size);
    pf_log *log = pf_log_new();
    size_t written = 0;
    if (log)
        fuzz_require_reason(pf_write_imported("model.xmile", log, fuzz_discard, &written), log);
    pf_log_free(log);
}
