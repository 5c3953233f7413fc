// Usage: repeat MODEL [OPTION VALUE]..., in a problem's folder (see workloads.py)
// Solves a model again and again through the C API, as a fit does. The option "input" names the
// next of a scenario's parameters.
#include "patchflow.h"
#include "problem.h"

#include <string.h>

static void solve(const Problem *problem, void *run) {
    size_t count = (size_t)problem->times.count - 1;
    for (int i = 0; i < problem->parameters.rows; i++)
        require(pf_run_reset(run, problem_parameters(problem, i), 0) == PF_OK &&
                    pf_run_at(run, problem->times.items + 1, count, problem_row(problem, i, 1)) ==
                        PF_OK,
                "solve");
}

int main(int count, char **arguments) {
    require(count % 2 == 0, "usage: repeat MODEL [OPTION VALUE]...");
    static Problem problem;
    problem = problem_read();
    pf_log *log = pf_log_new();
    pf_options *options = pf_options_new();
    require(log && options, "memory");
    for (char **pair = arguments + 2; *pair; pair += 2)
        require((strcmp(pair[0], "input") == 0
                     ? pf_options_add_input(options, pair[1], log)
                     : pf_options_add(options, pair[0], pair[1], log)) == PF_OK,
                pair[1]);
    pf_model *model;
    pf_run *run;
    require(pf_model_load(arguments[1], options, log, &model) == PF_OK, arguments[1]);
    require(pf_model_count(model, PF_COLUMNS) == (size_t)problem.columns.count, "columns");
    require(pf_run_new(model, log, &run) == PF_OK, "run");
    problem_run(&problem, solve, run);
    pf_run_free(run);
    pf_model_free(model);
    pf_options_free(options);
    pf_log_free(log);
    return 0;
}
