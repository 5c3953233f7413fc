#include "api/log.h"
#include "exchange/xmile/xmile.h"
#include "patchflow.h"

pf_status pf_write_imported(const char *path, pf_log *log, pf_writer *write, void *context) {
    Text yaml = {0};
    pf_status status = xmile_import_file(path, &yaml, log);
    if (status == PF_OK && !write(context, text_string(&yaml), yaml.length))
        status = PF_STOPPED;
    text_free(&yaml);
    return api_finish(status, log);
}
