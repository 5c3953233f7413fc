// Expressions, paths and loops.
// Seeds: tests/read/expr/test_expr.c tests/model/member/test_*.c
// Words: engine/read/expr/*.c engine/base/operations/op.c
#include "fuzz/harness.h"
#include "read/expr/expr.h"
#include "read/source.h"

// Later passes recurse over the tree and point into the source without checking either.
static void inspect(const Expr *expr, const Source *source, int depth) {
    fuzz_require(depth <= EXPR_MAX_DEPTH, "no tree is deeper than the limit");
    fuzz_require(expr->at.offset >= 0 && (size_t)expr->at.offset <= source->length,
                 "a location lies in its source");
    for (int i = 0; i < expr->arg_count; i++)
        inspect(expr->args[i], source, depth + 1);
}

static void parse(const Source *source, Arena *arena, Log *log) {
    Word written = {source->text, {source, 0}};
    const Expr *expr = expr_parse(written, arena, log);
    fuzz_require(expr->kind != EXPR_INVALID || log_error_count(log) || arena->failed,
                 "an invalid expression has its error");
    inspect(expr, source, 1);
    Path path;
    Loops loops;
    (void)expr_parse_path(written, &path, arena, log);
    (void)expr_parse_loops(written, &loops, arena, log);
}

void fuzz_one(const char *data, size_t size) {
    Arena arena = {0};
    Log *log = log_new();
    const Source *source = source_decode("expression", data, size, &arena, log);
    if (source)
        parse(source, &arena, log);
    (void)log_text(log);
    log_free(log);
    arena_free(&arena);
}
