#include "assemble/assembler.h"

Method assembler_method(const Assembler *assembler) {
    const Overrides *overrides = assembler->overrides;
    return overrides->has_method ? overrides->run.method : assembler->system->top->run.method;
}

bool assembler_gave_up(const Assembler *assembler) {
    return assembler->arena->failed || assembler->is_over_limit;
}

bool assembler_error(Assembler *assembler, Location at, const char *format, ...) {
    if (assembler->quiet || assembler_gave_up(assembler))
        return false;
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    log_error(assembler->log, at, "%s", text_string(&message));
    text_free(&message);
    return true;
}

bool assembler_enter(Assembler *assembler, Location at) {
    if (assembler->nesting < MAX_NESTING) {
        assembler->nesting++;
        return true;
    }
    assembler_error(assembler, at,
                    "this is reached through more than %d definitions, each of "
                    "which needs the next",
                    MAX_NESTING);
    return false;
}

void assembler_leave(Assembler *assembler) {
    assembler->nesting--;
}

int *assembler_scratch(Assembler *assembler, int count) {
    IntList *scratch = &assembler->scratch;
    while (scratch->capacity <= count)
        if (!arena_grow(assembler->arena, &scratch->items, &scratch->capacity, sizeof(int)))
            return NULL;
    return scratch->items;
}

int assembler_new_slots(Assembler *assembler, int count, Location at) {
    System *system = assembler->system;
    if (count > MAX_SLOTS - system->slot_count) {
        assembler_error(assembler, at, "the model has more than %d values, which is the limit",
                        MAX_SLOTS);
        assembler->is_over_limit = true;
        return NONE;
    }
    system->slot_count += count;
    return system->slot_count - count;
}

const char *assembler_name(Assembler *assembler, const QuantityBuilder *builder, int element) {
    text_truncate(&assembler->name, 0);
    quantity_name(&builder->quantity, element, &assembler->name);
    assembler->arena->failed |= assembler->name.failed;
    return text_string(&assembler->name);
}

QuantityBuilder *scope_find(const Scope *scope, const char *name) {
    int index = map_get(&scope->component->member_index, name);
    return index == NONE ? NULL : &scope->builders[index];
}
