// What a browser, or anything else, sends to `patchflow explore`. No socket is opened.
// Seeds: tests/explore/test_request.c
// Words: engine/explore/request.c
#include "explore/request.h"
#include "fuzz/harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PORT = 8080 };

static void inspect(const RunRequest *request) {
    fuzz_require(request->setting_count <= REQUEST_MAX_SETTINGS &&
                     request->orbit_count <= REQUEST_MAX_ORBITS,
                 "the limits hold");
    for (int i = 0; i < request->setting_count; i++) {
        const SliderSetting *setting = &request->settings[i];
        fuzz_require(*setting->path && isfinite(setting->value), "a setting is whole");
        fuzz_require(!setting->number[strspn(setting->number, "0123456789+-.eE")],
                     "a number is no expression");
    }
}

// The first line is the Host, and the rest, if any, the Origin.
static void try_as_headers(const char *data, size_t size) {
    char *host = strndup(data, size);
    char *origin = host ? strchr(host, '\n') : NULL;
    if (origin)
        *origin++ = '\0';
    (void)request_is_local(host, origin, PORT);
    free(host);
}

void fuzz_one(const char *data, size_t size) {
    RunRequest *request = malloc(sizeof *request);
    if (request && !request_parse(request, data, size))
        inspect(request);
    free(request);
    try_as_headers(data, size);
}
