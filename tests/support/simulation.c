#include "support/simulation.h"

#include <check.h>

Method simulation_method(int index) {
    int method = 0;
    while (method < METHOD_COUNT && (!method_is((Method)method, TRAIT_ADAPTIVE) || index-- > 0))
        method++;
    return (Method)method;
}

int simulation_method_count(void) {
    int count = 0;
    while (simulation_method(count) != METHOD_COUNT)
        count++;
    return count;
}

Simulation simulation_open(const char *yaml, Method method) {
    Built built = built_with(yaml, &(Overrides){.run.method = method, .has_method = true});
    Run *run = run_new(built.kernel, built.loading->log);
    ck_assert_ptr_nonnull(run);
    return (Simulation){built, run};
}

void simulation_close(Simulation *simulation) {
    run_free(simulation->run);
    built_free(&simulation->built);
}

pf_status simulation_finish(const Simulation *simulation) {
    pf_status status = PF_OK;
    while (status == PF_OK)
        status = run_next(simulation->run);
    return status;
}

double simulation_value(const Simulation *simulation, double time, int column) {
    pf_status status = run_advance_to(simulation->run, time);
    ck_assert_str_eq(log_text(run_log(simulation->run)), "");
    ck_assert_int_eq(status, PF_OK);
    return run_row(simulation->run)[column];
}
