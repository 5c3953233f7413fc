#include "simulate/lane_group.h"

#include "assemble/lanes.h"
#include "ode/start.h"
#include "steady/steady.h"

// Beyond these, a pack would leave the caches, and one scenario keeps the processor busy enough.
enum { SNUG_STOCKS = 1024, MOST_STOCKS = 4096, MOST_SLOTS = 400000, FEWEST_LANES = 16 };

int trials_pack_size(const Kernel *kernel) {
    int stocks = kernel->system->stock_count, lanes = MAX_PACK_SIZE;
    if (stocks > MOST_STOCKS / FEWEST_LANES || kernel->slot_count > MOST_SLOTS / FEWEST_LANES)
        return 1;
    while (lanes > FEWEST_LANES &&
           (stocks * lanes > SNUG_STOCKS || kernel->slot_count * lanes > MOST_SLOTS))
        lanes /= 2;
    return lanes;
}

static int count_guards(const Kernel *kernel) {
    int count = 0;
    for (int i = 0; i < kernel->switches.count; i++)
        count += kernel->switches.items[i].count;
    return count;
}

static bool starts_quietly(Machine *machine, const Trial *trial, Log *scratch) {
    log_clear(scratch);
    machine->inputs = trial->inputs;
    return start_check(machine, false, scratch) && steady_start(machine, scratch) == PF_OK &&
           !*log_text(scratch);
}

// Gives the stocks of the trials that join, one trial after the other.
static double *enlist(Pack *pack, Machine *machine, Trial *trials, int count, Arena *arena,
                      Log *scratch) {
    int stocks = machine->kernel->system->stock_count;
    double *starts = NEW_ARRAY(arena, double, stocks *count);
    for (int i = 0; starts && i < count; i++) {
        if (!starts_quietly(machine, &trials[i], scratch))
            continue;
        for (int stock = 0; stock < stocks; stock++)
            starts[pack->count * stocks + stock] = machine->values[stock];
        pack->lanes[pack->count++] = &trials[i];
    }
    log_clear(scratch);
    return starts;
}

static bool compile(Pack *pack, const System *system, const double *by_trial, Arena *arena) {
    int lanes = pack->count;
    double *starts = NEW_ARRAY(arena, double, system->stock_count *lanes);
    double *inputs = NEW_ARRAY(arena, double, system->inputs.count *lanes);
    if (arena->failed)
        return false;
    for (int i = 0; i < system->stock_count * lanes; i++)
        starts[i] = by_trial[i % lanes * system->stock_count + i / lanes];
    for (int i = 0; i < system->inputs.count * lanes; i++) {
        const double *chosen = pack->lanes[i % lanes]->inputs;
        inputs[i] = chosen ? chosen[i / lanes] : system->inputs.items[i / lanes].value;
    }
    pack->inputs = inputs;
    const System *wide = system_in_lanes(system, lanes, starts, arena);
    pack->kernel = wide ? kernel_compile(wide, arena) : NULL;
    return pack->kernel != NULL;
}

// CVODE starts afresh at each jump, so lanes gain only if they all jump at the same times.
bool pack_init(Pack *pack, const Kernel *kernel, Trial *trials, int count, Arena *arena,
               Log *scratch) {
    *pack = (Pack){0};
    if (count < 2 || kernel->delays.count > 0 || kernel->share_slot != NONE)
        return false;
    Machine machine = {0};
    const double *starts = machine_init(&machine, kernel, arena)
                               ? enlist(pack, &machine, trials, count, arena, scratch)
                               : NULL;
    machine_free(&machine);
    return starts && pack->count >= 2 && compile(pack, kernel->system, starts, arena) &&
           (kernel->system->run.method == METHOD_EULER ||
            count_guards(pack->kernel) <= count_guards(kernel));
}
