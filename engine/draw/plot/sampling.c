#include "draw/plot/sampling.h"

#include "simulate/run.h"

#include <math.h>

// Nothing that is compiled depends on the rows or the columns, so shallow copies will do.
pf_status sampling_run(AnalysisContext analysis, Sampling sampling) {
    System system = *analysis.kernel->system;
    Kernel kernel = *analysis.kernel;
    kernel.system = &system;
    system.run.every = sampling.every;
    system.run.period = sampling.period;
    if (sampling.columns) {
        system.columns.items = sampling.columns;
        system.columns.count = sampling.column_count;
    }
    Run *run = run_new(&kernel, analysis.log);
    if (!run)
        return PF_ERROR_MEMORY;
    run_set_inputs(run, analysis.inputs);
    run_watch(run, analysis.progress, analysis.context);
    pf_status status = run_next(run);
    while (status == PF_OK && sampling.take(sampling.context, run_time(run), run_row(run)))
        status = run_next(run);
    run_free(run);
    return status == PF_DONE ? PF_OK : status;
}

double sampling_spacing(const RunSettings *run, double rows) {
    double span = run->stop - run->start;
    if (method_is(run->method, TRAIT_DISCRETE))
        return run->dt;
    return span > 0 ? run->every / ceil(rows * run->every / span) : run->every;
}
