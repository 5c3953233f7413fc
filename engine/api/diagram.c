#include "draw/diagram/diagram.h"
#include "api/log.h"
#include "api/model.h"
#include "patchflow.h"

pf_status pf_write_diagram(const pf_model *model, pf_diagram_format format, int depth, pf_log *log,
                           pf_writer *write, void *context) {
    Out out = out_open(write, context);
    if (format == PF_DIAGRAM_DOT)
        diagram_write_dot(&out, model->system, depth, log);
    else if (!diagram_write_svg(&out, model->system, depth, log))
        out_fail(&out, PF_ERROR_INPUT);
    return api_finish(out_close(&out), log);
}
