#include "steady/group.h"

#include "steady/shape.h"

typedef struct {
    const Evaluator *evaluator;
    const bool *chosen;
    bool is_whole;
    Shapes shapes;
    bool *is_needed;      // for each slot: some flow that counts varies with it
    int *joined, *pooled; // disjoint sets of slots, and of stocks
    int *group_of;        // for each stock that leads a set
    GroupMember *members; // for each stock
    Groups *groups;
    Arena *arena;
} Finder;

// A set is a tree. Each entry says how far back its parent is, so zeroed entries are all apart, and
// the leader of a set is its lowest member.
static int leader(int *sets, int item) {
    while (sets[item]) {
        sets[item] += sets[item - sets[item]];
        item -= sets[item];
    }
    return item;
}

static void join(int *sets, int a, int b) {
    a = leader(sets, a);
    b = leader(sets, b);
    if (a > b)
        sets[a] = a - b;
    else
        sets[b] = b - a;
}

static bool is_chosen(const Finder *finder, int stock) {
    return !finder->chosen || finder->chosen[stock];
}

static bool is_prevented(const Finder *finder, int stock) {
    const Kernel *kernel = finder->evaluator->kernel;
    return kernel->share_slot != NONE && kernel->system->negative[stock] == NEGATIVE_PREVENT;
}

// True if the stock's flows have to be computed.
static bool counts(const Finder *finder, int stock) {
    return stock != NONE && (is_chosen(finder, stock) || (is_prevented(finder, stock) &&
                                                          finder->evaluator->values[stock] == 0));
}

static void seed_stock(Finder *finder, int stock) {
    finder->members[stock] = (GroupMember){.stock = stock, .vanishes = true};
    if (is_chosen(finder, stock))
        finder->shapes.of_slot[stock] = shape_of_stock(stock);
    if (counts(finder, stock) && is_prevented(finder, stock)) {
        int share = finder->evaluator->kernel->share_slot + stock;
        finder->shapes.of_slot[share].degree = SHAPE_CURVED;
        join(finder->joined, stock, share);
    }
}

static bool is_switched_off(const Finder *finder, int slot) {
    return !finder->shapes.of_slot[slot].degree && finder->evaluator->values[slot] == 0;
}

static void join_end(Finder *finder, int flow, int stock) {
    if (!counts(finder, stock))
        return;
    Shape shape = finder->shapes.of_slot[flow];
    GroupMember *member = &finder->members[stock];
    member->vanishes &= shape_has_factor(shape, stock);
    if (shape.degree > member->degree)
        member->degree = shape.degree;
    finder->is_needed[flow] = true;
    join(finder->joined, flow, stock);
}

static void join_ends(Finder *finder, const Rule *rule, int row) {
    int from = column_at(rule->from, row), to = column_at(rule->to, row);
    if ((from == NONE && to == NONE) || is_switched_off(finder, rule->first + row))
        return;
    join_end(finder, rule->first + row, from);
    join_end(finder, rule->first + row, to);
    if (from != NONE && to != NONE && is_chosen(finder, from) && is_chosen(finder, to))
        join(finder->pooled, from, to);
}

static bool join_row(Finder *finder, const KernelRule *step, int row) {
    int slot = step->rule.first + row;
    join_ends(finder, &step->rule, row);
    if (!finder->is_needed[slot])
        return true;
    if (!shape_list_inputs(&finder->shapes, step, row))
        return false;
    for (int i = 0; i < finder->shapes.inputs.count; i++) {
        finder->is_needed[finder->shapes.inputs.items[i]] = true;
        join(finder->joined, slot, finder->shapes.inputs.items[i]);
    }
    return true;
}

// Gives NULL for a set that has no chosen stock.
static Group *group_of_slot(Finder *finder, int slot) {
    int index = finder->group_of[leader(finder->joined, slot)];
    return index == NONE ? NULL : &finder->groups->items[index];
}

static bool add_member(Finder *finder, int stock) {
    if (!group_of_slot(finder, stock)) {
        if (!LIST_PUSH(finder->arena, finder->groups, (Group){0}))
            return false;
        finder->group_of[leader(finder->joined, stock)] = finder->groups->count - 1;
    }
    Group *group = group_of_slot(finder, stock);
    int first = leader(finder->pooled, stock);
    GroupMember *member = &finder->members[stock];
    member->pool = first == stock ? group->members.count : finder->members[first].pool;
    return LIST_PUSH(finder->arena, &group->members, *member);
}

static bool add_stocks(Finder *finder, int stock_count) {
    for (int stock = 0; stock < stock_count; stock++)
        if (is_chosen(finder, stock) && !add_member(finder, stock))
            return false;
    for (int stock = 0; stock < stock_count; stock++) {
        Group *group = group_of_slot(finder, stock);
        if (group && !is_chosen(finder, stock) && !LIST_PUSH(finder->arena, &group->empties, stock))
            return false;
    }
    return true;
}

static bool add_row(Finder *finder, const KernelRule *step, int row) {
    int slot = step->rule.first + row;
    Group *group = finder->is_needed[slot] ? group_of_slot(finder, slot) : NULL;
    if (!group)
        return true;
    RowRange *last = group->rows.count ? &group->rows.items[group->rows.count - 1] : NULL;
    if (last && last->step == step && last->row + last->count == row) {
        last->count++;
        return true;
    }
    return LIST_PUSH(finder->arena, &group->rows, ((RowRange){step, row, 1}));
}

// Goes backwards, so that a row is visited after all those that read it.
static bool visit_rows(Finder *finder, bool visit(Finder *, const KernelRule *, int)) {
    const Kernel *kernel = finder->evaluator->kernel;
    for (int i = kernel->steps.count - 1; i >= 0; i--) {
        const KernelRule *step = &kernel->steps.items[i];
        for (int row = 0; step->role != ROLE_INITIAL && row < step->rule.count; row++)
            if (!visit(finder, step, row))
                return false;
    }
    return true;
}

static bool visit_all(Finder *finder) {
    int stock_count = finder->evaluator->kernel->system->stock_count;
    for (int stock = 0; stock < stock_count; stock++) {
        finder->group_of[stock] = NONE;
        seed_stock(finder, stock);
        if (finder->is_whole)
            join(finder->joined, 0, stock);
    }
    shape_propagate(&finder->shapes);
    return visit_rows(finder, join_row) && add_stocks(finder, stock_count) &&
           visit_rows(finder, add_row);
}

static bool find(Groups *groups, const Evaluator *evaluator, const bool *chosen, bool is_whole,
                 Arena *arena) {
    int slot_count = evaluator->kernel->slot_count;
    int stock_count = evaluator->kernel->system->stock_count;
    Arena scratch = {0};
    Finder finder = {.evaluator = evaluator,
                     .chosen = chosen,
                     .is_whole = is_whole,
                     .is_needed = NEW_ARRAY(&scratch, bool, slot_count),
                     .joined = NEW_ARRAY(&scratch, int, slot_count),
                     .pooled = NEW_ARRAY(&scratch, int, stock_count),
                     .group_of = NEW_ARRAY(&scratch, int, stock_count),
                     .members = NEW_ARRAY(&scratch, GroupMember, stock_count),
                     .groups = groups,
                     .arena = arena};
    *groups = (Groups){0};
    bool is_found = shape_init(&finder.shapes, evaluator, &scratch) && visit_all(&finder);
    arena_free(&scratch);
    return is_found;
}

bool group_split(Groups *groups, const Evaluator *evaluator, const bool *chosen, Arena *arena) {
    return find(groups, evaluator, chosen, false, arena);
}

bool group_whole(Group *group, const Evaluator *evaluator, Arena *arena) {
    Groups groups;
    if (!find(&groups, evaluator, NULL, true, arena))
        return false;
    *group = groups.items[0];
    return true;
}

bool group_is_linear(const Group *group) {
    for (int i = 0; i < group->members.count; i++)
        if (group->members.items[i].degree > (group->members.items[i].vanishes ? 2 : 1))
            return false;
    return true;
}
