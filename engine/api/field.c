#include "api/log.h"
#include "api/model.h"
#include "draw/plot/direction_field.h"
#include "draw/plot/sampling.h"
#include "patchflow.h"

enum { ARROWS_ALONG = 17 };

double pf_model_fine_spacing(const pf_model *model, double rows) {
    return sampling_spacing(&model->system->run, rows);
}

static void give(XyList points, int stride, pf_field_line line, pf_segment *take, void *context) {
    for (int i = 0; i + 1 < points.count; i += stride) {
        Xy from = points.items[i], to = points.items[i + 1];
        take(context, line, (const double[]){from.x, from.y, to.x, to.y});
    }
}

static void trace_field(const Kernel *kernel, const int stocks[2], const double box[4],
                        pf_segment *take, void *context, Arena *arena) {
    Scale x = {.low = box[0], .high = box[1]}, y = {.low = box[2], .high = box[3]};
    DirectionField field;
    if (direction_field_init(&field, kernel, NULL, stocks, arena)) {
        give(direction_field_arrows(&field, &x, &y, ARROWS_ALONG, ARROWS_ALONG), 2, PF_FIELD_ARROW,
             take, context);
        give(direction_field_nullcline(&field, &x, &y, 0), 3, PF_FIELD_X_RESTS, take, context);
        give(direction_field_nullcline(&field, &x, &y, 1), 3, PF_FIELD_Y_RESTS, take, context);
    }
    direction_field_free(&field);
}

pf_status pf_model_field(const pf_model *model, const size_t columns[2], const double box[4],
                         pf_log *log, pf_segment *take, void *context) {
    int stocks[2];
    for (int axis = 0; axis < 2; axis++) {
        if (!pf_model_column_is_stock(model, columns[axis]))
            return PF_OK;
        Instance stock = model->system->columns.items[columns[axis]];
        stocks[axis] = column_at(stock.quantity->slots, stock.element);
    }
    Arena arena = {0};
    if (stocks[0] != stocks[1] && direction_field_is_closed(model->kernel, stocks, &arena))
        trace_field(model->kernel, stocks, box, take, context, &arena);
    pf_status status = arena.failed ? PF_ERROR_MEMORY : PF_OK;
    arena_free(&arena);
    return api_finish(status, log);
}
