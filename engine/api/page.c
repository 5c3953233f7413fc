#include "draw/page/page.h"
#include "api/log.h"
#include "api/model.h"
#include "model/definition.h"
#include "patchflow.h"

pf_status pf_write_report(const pf_model *model, const char *name, pf_log *log, pf_writer *write,
                          void *context) {
    const Request *request = &model->request;
    PageTopic topic = {name,
                       model->kernel,
                       model->loader,
                       &request->overrides,
                       model->loader->folders.items,
                       model->loader->folders.count};
    Out out = out_open(write, context);
    pf_status ending = page_write(&out, &topic, log);
    pf_status status = out_close(&out);
    return api_finish(status == PF_OK ? ending : status, log);
}
