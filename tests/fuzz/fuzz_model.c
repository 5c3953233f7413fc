// Model files: loaded, assembled, compiled, and run for a few steps.
// Seeds: components/*.yaml systems/*.yaml tests/e2e/*/test_*.py
// Words: engine/model/**/*.c engine/read/yaml/*.c engine/assemble/term/resolve*.c
// engine/base/operations/op.c
#include "fuzz/harness.h"

void fuzz_one(const char *data, size_t size) {
    fuzz_write_files("model.yaml", data, size);
    fuzz_model("model.yaml");
}
