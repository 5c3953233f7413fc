#include "steady/posed.h"

Posed *posed_from(const char *yaml) {
    Built built = built_from(yaml);
    Arena *arena = built.arena;
    Posed *posed = NEW(arena, Posed);
    Evaluator *evaluator = &posed->evaluator;
    posed->built = built;
    ck_assert(evaluator_init(evaluator, built.kernel, arena));
    evaluator_start(evaluator, NULL);
    evaluator_run(evaluator, &built.kernel->run, (Pass){.needed_by = NEEDED_BY_RATES});
    posed->state = arena_copy(arena, evaluator->values, built.system->stock_count, sizeof(double));
    ck_assert(group_whole(&posed->group, evaluator, arena));
    ck_assert(problem_workspace_init(&posed->workspace, evaluator, arena));
    ck_assert(problem_init(&posed->problem, &posed->workspace, &posed->group, posed->state, arena));
    ck_assert(conservation_find(&posed->laws, &posed->problem, arena));
    ck_assert(newton_init(&posed->newton, &posed->problem, &posed->laws, arena));
    return posed;
}

void posed_free(Posed *posed) {
    Built built = posed->built;
    newton_free(&posed->newton);
    evaluator_free(&posed->evaluator);
    built_free(&built);
}
