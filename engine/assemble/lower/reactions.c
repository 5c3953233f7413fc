// For a stochastic method: finds the flows that move in jumps, and joins them into reactions.
#include "assemble/lower/lower.h"

enum { READ_DEPTH = 4 }; // how many definitions lie between a rate and its reactants, at most

// What is known of one element of one flow. Flows are numbered from 0 here.
typedef struct {
    Transfer transfer;
    int rate, back;  // slots, or NONE
    int leader;      // the flow with the rate, which may be itself
    int next;        // of those that go with the same leader, from the leader on; or NONE
    int next_branch; // a split flow is stood for by its first branch, which leads the others
    bool is_counted, is_later_branch;
} FlowRow;

typedef struct {
    Assembler *assembler;
    System *system;
    FlowRow *flows;
    int *first_branches; // by slot: for the whole of a split flow, the slot that stands for it
    int slot_count;      // of those
    int *owners;         // by slot: 1 + the rule that sets it, or 0
    Arena scratch;
} Joiner;

// NULL only after an error.
static FlowRow *flow_at(const Joiner *joiner, int slot) {
    const System *system = joiner->system;
    if (slot >= system->stock_count + system->flow_count)
        slot = slot < joiner->slot_count ? joiner->first_branches[slot] : NONE;
    return slot < system->stock_count ? NULL : &joiner->flows[slot - system->stock_count];
}

static void count_stocks(Assembler *assembler) {
    System *system = assembler->system;
    unsigned char *counting = NEW_ARRAY(assembler->arena, unsigned char, system->stock_count);
    unsigned char *negative =
        arena_copy(assembler->arena, system->negative, (size_t)system->stock_count, 1);
    for (int i = 0; counting && negative && i < system->quantities.count; i++) {
        const Quantity *quantity = system->quantities.items[i];
        if (quantity->kind != MEMBER_STOCK || quantity->member->is_continuous ||
            column_is_none(quantity->slots))
            continue;
        for (int element = 0; element < quantity->domain->count; element++) {
            int stock = column_at(quantity->slots, element);
            bool prevents = negative[stock] == NEGATIVE_PREVENT;
            counting[stock] = prevents ? COUNTING_LIMITED : COUNTING_WHOLE;
            negative[stock] = prevents ? NEGATIVE_ERROR : negative[stock];
        }
    }
    system->chance.counting = counting;
    system->negative = negative;
}

static void find_ends(const Joiner *joiner) {
    const System *system = joiner->system;
    for (int i = 0; i < system->flow_count; i++)
        joiner->flows[i] =
            (FlowRow){.transfer = {system->stock_count + i, NONE, NONE, NONE, NONE, .branches = 1},
                      .rate = system->stock_count + i,
                      .back = NONE,
                      .leader = i,
                      .next = NONE,
                      .next_branch = NONE};
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        for (int row = 0; rule_defines(rule, MEMBER_FLOW) && row < rule->count; row++) {
            FlowRow *flow = flow_at(joiner, rule->first + row);
            int from = column_at(rule->from, row), to = column_at(rule->to, row);
            flow->transfer.from = from < system->stock_count ? from : NONE;
            flow->transfer.to = to < system->stock_count ? to : NONE;
            flow->is_counted = flow->transfer.is_whole =
                system_is_counted(system, from) || system_is_counted(system, to);
        }
    }
}

static void join_branches(const Joiner *joiner, const SplitFlow *split, int element) {
    const FlowBranch *branches = split->branches.items;
    int count = split->branches.count, first_slot = column_at(branches[0].flow->slots, element);
    FlowRow *first = flow_at(joiner, first_slot);
    joiner->first_branches[column_at(split->whole->slots, element)] = first_slot;
    first->rate = column_at(split->rate, element);
    for (int i = count - 1, next = NONE; i >= 0; i--) {
        FlowRow *flow = flow_at(joiner, column_at(branches[i].flow->slots, element));
        flow->transfer.share = column_at(branches[i].share, element);
        flow->transfer.branches = count - i;
        flow->leader = first->leader;
        flow->next_branch = next;
        flow->is_later_branch = i > 0;
        next = (int)(flow - joiner->flows);
        first->is_counted = first->transfer.is_whole |= flow->transfer.is_whole;
    }
}

static void lower_keys(const Joiner *joiner, QuantityBuilder *builder) {
    Assembler *assembler = joiner->assembler;
    const Member *member = builder->quantity.member;
    Column rate = lower_expression(assembler, builder, member->with ? NULL : member->value);
    Column back = lower_expression(assembler, builder, member->back);
    Column amount = lower_expression(assembler, builder, member->amount);
    Column leader = lower_column(
        whole_span(assembler, builder),
        term_reference(assembler, member->with ? resolve_leader(assembler, builder) : NULL));
    for (int element = 0; element < element_count(builder); element++) {
        FlowRow *flow = flow_at(joiner, column_at(builder->quantity.slots, element));
        const FlowRow *led_by = flow_at(joiner, column_at(leader, element));
        if (!flow)
            return;
        flow->rate = column_at(rate, element);
        flow->back = column_at(back, element);
        flow->transfer.amount = column_at(amount, element);
        flow->leader = led_by ? (int)(led_by - joiner->flows) : flow->leader;
    }
}

// Follows `with` to its end, halving the path. A cycle, which is an error of its own, ends too.
static int find_leader(FlowRow *flows, int flow) {
    while (flows[flow].leader != flow)
        flow = flows[flow].leader = flows[flows[flow].leader].leader;
    return flow;
}

// Whatever goes with a jump is a jump too.
static void gather_followers(const Joiner *joiner) {
    FlowRow *flows = joiner->flows;
    for (int i = joiner->system->flow_count - 1; i >= 0; i--) {
        FlowRow *flow = &flows[i], *leader = &flows[find_leader(flows, i)];
        if (flow->is_later_branch)
            continue;
        flow->is_counted |= leader->is_counted;
        joiner->system->chance.has_smooth_flows |= !flow->is_counted;
        for (int k = flow->next_branch; k != NONE; k = flows[k].next_branch)
            flows[k].is_counted = flow->is_counted;
        if (flow != leader && flow->is_counted) {
            flow->next = leader->next;
            leader->next = i;
        }
    }
}

// ---- Reactions

static int limiting_end(const System *system, int stock) {
    return stock != NONE && system->negative[stock] != NEGATIVE_ALLOW ? stock : NONE;
}

static void add_transfers(const Joiner *joiner, int flow) {
    for (; flow != NONE; flow = joiner->flows[flow].next_branch)
        (void)LIST_PUSH(joiner->assembler->arena, &joiner->system->chance.network.transfers,
                        joiner->flows[flow].transfer);
}

static bool reads(const Joiner *joiner, int slot, int stock, int depth) {
    if (slot < joiner->system->stock_count || depth == 0 || joiner->owners[slot] == 0)
        return slot != NONE && slot == stock;
    const Rule *rule = &joiner->system->rules.items[joiner->owners[slot] - 1];
    for (int j = 0; rule->kind == RULE_FORMULA && j < rule->formula.operand_count; j++)
        if (reads(joiner, column_at(rule->operands[j], slot - rule->first), stock, depth - 1))
            return true;
    return false;
}

static void mark_reactants(const Joiner *joiner, const FlowRow *leader, int first) {
    ReactionNetwork *network = &joiner->system->chance.network;
    for (int i = first; leader->next != NONE && i < network->transfers.count; i++) {
        Transfer *transfer = &network->transfers.items[i];
        transfer->is_reactant = reads(joiner, leader->rate, transfer->from, READ_DEPTH) ||
                                reads(joiner, leader->rate, transfer->to, READ_DEPTH) ||
                                reads(joiner, leader->back, transfer->to, READ_DEPTH);
        network->has_reactants |= transfer->is_reactant;
    }
}

static void add_reactions(const Joiner *joiner, const FlowRow *leader) {
    ReactionNetwork *network = &joiner->system->chance.network;
    Arena *arena = joiner->assembler->arena;
    Reaction forth = {leader->rate, NONE, NONE, network->transfers.count,
                      .is_led = leader->is_counted};
    if (forth.is_led) {
        add_transfers(joiner, leader->leader);
        forth.giver = limiting_end(joiner->system, leader->transfer.from);
        forth.receiver =
            leader->next_branch == NONE ? limiting_end(joiner->system, leader->transfer.to) : NONE;
        forth.is_plain = leader->next == NONE && leader->next_branch == NONE &&
                         leader->transfer.amount == NONE && forth.giver == leader->transfer.from &&
                         forth.receiver == leader->transfer.to;
    }
    for (int i = leader->next; i != NONE; i = joiner->flows[i].next)
        add_transfers(joiner, i);
    forth.count = network->transfers.count - forth.first;
    mark_reactants(joiner, leader, forth.first);
    Reaction back = {leader->back, forth.receiver, forth.giver,  forth.first,
                     forth.count,  true,           forth.is_led, forth.is_plain};
    if (forth.count > 0)
        (void)LIST_PUSH(arena, &network->reactions, forth);
    if (forth.count > 0 && back.rate != NONE)
        (void)LIST_PUSH(arena, &network->reactions, back);
}

static int sorting_key(const Reaction *reaction) {
    return 1 + (reaction->giver != NONE ? reaction->giver : reaction->receiver);
}

// A counting sort, so that what one jump affects lies close together in memory.
static void sort_reactions(Joiner *joiner) {
    ReactionNetwork *network = &joiner->system->chance.network;
    int count = network->reactions.count, keys = joiner->system->stock_count + 1;
    int *starts = NEW_ARRAY(&joiner->scratch, int, keys + 1);
    const Reaction *unsorted =
        arena_copy(&joiner->scratch, network->reactions.items, (size_t)count, sizeof(Reaction));
    if (joiner->scratch.failed)
        return;
    for (int i = 0; i < count; i++)
        starts[sorting_key(&unsorted[i]) + 1]++;
    for (int key = 0; key < keys; key++)
        starts[key + 1] += starts[key];
    for (int i = 0; i < count; i++)
        network->reactions.items[starts[sorting_key(&unsorted[i])]++] = unsorted[i];
}

// ---- Rules

static Rule rows_from(Rule rule, int row, Arena *arena) {
    Column *operands = NEW_ARRAY(arena, Column, rule.formula.operand_count);
    for (int j = 0; operands && j < rule.formula.operand_count; j++)
        operands[j] = column_from(rule.operands[j], row);
    rule.operands = operands;
    rule.from = column_from(rule.from, row);
    rule.to = column_from(rule.to, row);
    rule.first += row;
    rule.element += row;
    rule.count -= row;
    return rule;
}

// A rule with rows of both kinds is cut where they change, and its rest comes round again.
static void mark_rules(const Joiner *joiner) {
    System *system = joiner->system;
    Arena *arena = joiner->assembler->arena;
    for (int i = 0; i < system->rules.count && !arena->failed; i++) {
        Rule *rule = &system->rules.items[i];
        if (!rule_defines(rule, MEMBER_FLOW))
            continue;
        const FlowRow *flows = flow_at(joiner, rule->first);
        rule->is_counted = flows->is_counted;
        int end = 1;
        while (end < rule->count && flows[end].is_counted == rule->is_counted)
            end++;
        if (end == rule->count)
            continue;
        Rule rest = rows_from(*rule, end, arena);
        rule->count = end;
        (void)LIST_PUSH(arena, &system->rules, rest);
    }
}

// True for a flow, such as a fixed quota, whose formula goes on when its counted source is empty.
static bool ignores_source(const Joiner *joiner, const Rule *rule) {
    if (!rule_defines(rule, MEMBER_FLOW) || rule->kind != RULE_FORMULA ||
        rule->quantity->member->back)
        return false;
    bool ignores = false;
    for (int row = 0; row < rule->count; row++) {
        int from = column_at(rule->from, row);
        if (!system_is_counted(joiner->system, from) || limiting_end(joiner->system, from) == NONE)
            return false;
        ignores |= !reads(joiner, rule->first + row, from, 1);
    }
    return ignores;
}

// It moves nothing out of an empty stock, so columns, metrics and other rates must read 0 too.
// The value v becomes min(v, v min(source, 1)), which leaves a negative one as it is.
static void stop_at_empty(Rule *rule, Arena *arena) {
    FormulaBuilder formula = {.arena = arena};
    for (int i = 0; i < rule->formula.count; i++)
        (void)LIST_PUSH(arena, &formula.nodes, rule->formula.nodes[i]);
    for (int j = 0; j < rule->formula.operand_count; j++)
        (void)LIST_PUSH(arena, &formula.operands, rule->operands[j]);
    int value = rule->formula.count - 1;
    int source = formula_operand(&formula, NODE_OPERAND, rule->from);
    int has_any = formula_op(&formula, OP_MIN, source, formula_number(&formula, 1), 0);
    formula_op(&formula, OP_MIN, value, formula_op(&formula, OP_MULTIPLY, value, has_any, 0), 0);
    rule->formula = formula_finish(&formula);
    rule->operands = formula.operands.items;
}

static bool find_owners(Joiner *joiner) {
    const System *system = joiner->system;
    joiner->owners = NEW_ARRAY(&joiner->scratch, int, system->slot_count);
    for (int i = 0; joiner->owners && i < system->rules.count; i++)
        for (int row = 0; row < system->rules.items[i].count; row++)
            joiner->owners[system->rules.items[i].first + row] = i + 1;
    return joiner->owners != NULL;
}

static void join(Joiner *joiner) {
    Assembler *assembler = joiner->assembler;
    find_ends(joiner);
    for (int i = 0; i < joiner->system->split_flows.count; i++) {
        const SplitFlow *split = &joiner->system->split_flows.items[i];
        for (int element = 0; element < split->whole->domain->count; element++)
            join_branches(joiner, split, element);
    }
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        if (!builder->is_broken && member_has_flow_keys(builder->quantity.member))
            lower_keys(joiner, builder);
    }
    gather_followers(joiner);
    if (assembler_gave_up(assembler) || !find_owners(joiner))
        return;
    for (int i = 0; i < joiner->system->flow_count; i++)
        if (joiner->flows[i].leader == i && joiner->flows[i].rate != NONE)
            add_reactions(joiner, &joiner->flows[i]);
    sort_reactions(joiner);
    for (int i = 0; i < joiner->system->rules.count && !assembler->arena->failed; i++)
        if (ignores_source(joiner, &joiner->system->rules.items[i]))
            stop_at_empty(&joiner->system->rules.items[i], assembler->arena);
    mark_rules(joiner);
}

void lower_reactions(Assembler *assembler) {
    System *system = assembler->system;
    if (!method_is(system->run.method, TRAIT_STOCHASTIC))
        return;
    count_stocks(assembler);
    Joiner joiner = {.assembler = assembler, .system = system, .slot_count = system->slot_count};
    joiner.first_branches = NEW_ARRAY(&joiner.scratch, int, system->slot_count);
    joiner.flows = NEW_ARRAY(&joiner.scratch, FlowRow, system->flow_count);
    for (int slot = 0; joiner.first_branches && slot < system->slot_count; slot++)
        joiner.first_branches[slot] = NONE;
    if (!joiner.scratch.failed && !assembler_gave_up(assembler))
        join(&joiner);
    arena_free_scratch(&joiner.scratch, assembler->arena);
}
