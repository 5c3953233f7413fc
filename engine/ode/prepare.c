#include "ode/prepare.h"

#include "ode/start.h"

static pf_status check_start(const Kernel *kernel, bool has_errors, Log *log) {
    Arena arena = {0};
    Evaluator evaluator = {0};
    pf_status status = PF_ERROR_MEMORY;
    if (evaluator_init(&evaluator, kernel, &arena))
        status = start_check(&evaluator, has_errors, log) && !has_errors ? PF_OK : PF_ERROR_INPUT;
    evaluator_free(&evaluator);
    arena_free(&arena);
    return status;
}

// The passes go on after errors while they have something to work on, to find them all in one go.
pf_status prepare_kernel(const Component *top, const Overrides *overrides, int earlier_errors,
                         Arena *arena, Log *log, const Kernel **kernel) {
    const System *system = top && !arena->failed ? assemble(top, overrides, arena, log) : NULL;
    *kernel = system && !arena->failed ? kernel_compile(system, arena) : NULL;
    bool has_errors = log_error_count(log) > earlier_errors;
    if (arena->failed || !*kernel)
        return has_errors && !arena->failed ? PF_ERROR_INPUT : PF_ERROR_MEMORY;
    return check_start(*kernel, has_errors, log);
}
