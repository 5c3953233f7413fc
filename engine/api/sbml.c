#include "exchange/sbml/sbml.h"
#include "api/log.h"
#include "api/model.h"
#include "patchflow.h"

pf_status pf_write_sbml(const pf_model *model, pf_log *log, pf_writer *write, void *context) {
    Out out = out_open(write, context);
    sbml_write(&out, model->kernel, log);
    return api_finish(out_close(&out), log);
}
