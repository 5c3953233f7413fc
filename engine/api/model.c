#include "api/model.h"

#include "api/inputs.h"
#include "api/log.h"
#include "api/options.h"
#include "ode/prepare.h"
#include "report/report.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

static pf_status build(pf_model *model, const char *name, const pf_options *options, Log *log) {
    Arena *arena = &model->arena;
    int earlier_errors = log_error_count(log);
    model->request = options_request(options, arena, log);
    InputSpec scanned = {model->request.over.path, model->request.over.from};
    if (scanned.path.text && !LIST_PUSH(arena, &model->request.overrides.inputs, scanned))
        return PF_ERROR_MEMORY;
    model->loader = options_loader(&model->request, arena, log);
    const Component *top = model->loader ? loader_load(model->loader, name) : NULL;
    pf_status status =
        prepare_kernel(top, &model->request.overrides, earlier_errors, arena, log, &model->kernel);
    model->system = model->kernel ? model->kernel->system : NULL;
    return status == PF_OK ? inputs_prepare(model, log) : status;
}

pf_status pf_model_load(const char *name, const pf_options *options, pf_log *log,
                        pf_model **model) {
    *model = calloc(1, sizeof **model);
    pf_status status = *model ? build(*model, name, options, log) : PF_ERROR_MEMORY;
    if (status != PF_OK) {
        pf_model_free(*model);
        *model = NULL;
    }
    return api_finish(status, log);
}

void pf_model_free(pf_model *model) {
    if (model)
        arena_free(&model->arena);
    free(model);
}

size_t pf_model_count(const pf_model *model, pf_count what) {
    return report_count(model->system, what);
}

static size_t hand_over(Text *name, char *buffer, size_t size) {
    size_t length = (size_t)snprintf(buffer, size, "%s", name->failed ? "" : text_string(name));
    text_free(name);
    return length;
}

size_t pf_model_column_name(const pf_model *model, size_t column, char *buffer, size_t size) {
    Text name = {0};
    if (column < pf_model_count(model, PF_COLUMNS)) {
        Instance instance = model->system->columns.items[column];
        quantity_name(instance.quantity, instance.element, &name);
    }
    return hand_over(&name, buffer, size);
}

size_t pf_model_stock_name(const pf_model *model, size_t stock, char *buffer, size_t size) {
    Text name = {0};
    if (stock < pf_model_count(model, PF_STOCKS))
        system_slot_name(model->system, (int)stock, &name);
    return hand_over(&name, buffer, size);
}

size_t pf_model_inputs(const pf_model *model, double *defaults, size_t capacity) {
    size_t count = (size_t)model->request.inputs.count;
    for (size_t i = 0; i < count && i < capacity; i++)
        defaults[i] = model->defaults[i];
    return count;
}

const char *pf_model_file(const pf_model *model, size_t index) {
    return index < INT_MAX ? loader_file(model->loader, (int)index) : NULL;
}

pf_status pf_write_summary(const pf_model *model, pf_format format, pf_log *log, pf_writer *write,
                           void *context) {
    Out out = out_open(write, context);
    report_summary(&out, model->system, format);
    return api_finish(out_close(&out), log);
}

pf_status pf_write_equations(const pf_model *model, pf_log *log, pf_writer *write, void *context) {
    Out out = out_open(write, context);
    report_equations(&out, model->kernel, log);
    return api_finish(out_close(&out), log);
}
