#include "draw/diagram/graph.h"

// Beyond the first, regions that are alike show only their stocks. Beyond the second, parts close.
enum { DETAILED_SYMBOLS = 50, READABLE_SYMBOLS = 150 };

typedef struct {
    Diagram *diagram;
    const System *system;
    Arena *arena;
    Map symbol_of; // by the address of a quantity
    Map has_arrow;
    int *rule_symbols; // for each rule, the symbol that shows what it defines or serves, or NONE
} Builder;

// ---- Symbols

static int find_symbol(const Builder *builder, const Quantity *quantity) {
    return map_get_bytes(&builder->symbol_of, &quantity, sizeof quantity);
}

// A parameter that changes carries a link, as a variable does.
static MemberKind drawn_kind(const System *system, const Quantity *quantity) {
    for (int i = 0; quantity->kind == MEMBER_PARAMETER && i < quantity->domain->count; i++)
        if (system->varies[column_at(quantity->slots, i)] & VARIES_IN_RUN)
            return MEMBER_VARIABLE;
    return quantity->member->kind;
}

static bool is_drawn(const Symbol *symbol) {
    MemberKind kind = symbol->kind;
    if (symbol->quantity->domain->count == 0 || symbol->quantity->whole)
        return false;
    if (symbol->twin != NONE)
        return kind == MEMBER_STOCK || symbol->stocks > 0;
    return kind == MEMBER_STOCK || kind == MEMBER_FLOW || kind == MEMBER_VARIABLE ||
           kind == MEMBER_PART || kind == MEMBER_EVENT;
}

static void list_symbols(Builder *builder) {
    Symbol *symbols = builder->diagram->symbols;
    for (int i = 0; i < builder->diagram->symbol_count; i++) {
        const Quantity *const *quantity = &builder->system->quantities.items[i];
        int part = find_symbol(builder, (*quantity)->part);
        symbols[i] = (Symbol){*quantity,
                              drawn_kind(builder->system, *quantity),
                              part,
                              part == NONE ? 0 : symbols[part].level + 1,
                              .shown_as = NONE,
                              .from = NONE,
                              .to = NONE,
                              .twin = NONE};
        map_put_bytes(&builder->symbol_of, builder->arena, quantity, sizeof *quantity, i);
    }
}

// A part comes before its contents, so going backwards finds it complete.
static void count_contents(Diagram *diagram) {
    for (int i = diagram->symbol_count - 1; i >= 0; i--) {
        const Symbol *symbol = &diagram->symbols[i];
        if (symbol->part == NONE || symbol->quantity->whole)
            continue;
        MemberKind kind = symbol->kind;
        int count = symbol->quantity->domain->count;
        diagram->symbols[symbol->part].stocks += kind == MEMBER_STOCK ? count : symbol->stocks;
        diagram->symbols[symbol->part].flows += kind == MEMBER_FLOW ? count : symbol->flows;
    }
}

static void follow_port(Builder *builder, const Symbol *port) {
    const Quantity *stock =
        system_rule(builder->system, column_at(port->quantity->slots, 0))->quantity;
    Symbol *symbols = builder->diagram->symbols;
    for (int i = port->part; i != NONE && !quantity_is_within(stock, symbols[i].quantity);) {
        symbols[i].reaches_out = true;
        i = symbols[i].part;
    }
}

// Only a region that keeps its flows to itself can do without them.
static void find_twins(Builder *builder) {
    Symbol *symbols = builder->diagram->symbols;
    for (int i = 0; i < builder->diagram->symbol_count; i++)
        if (symbols[i].quantity->kind == MEMBER_PORT && symbols[i].quantity->domain->count > 0)
            follow_port(builder, &symbols[i]);
    Map first = {0}; // by the address of a component
    for (int i = 0; i < builder->diagram->symbol_count; i++) {
        const Component *const *component = &symbols[i].quantity->member->component;
        symbols[i].twin = symbols[i].part == NONE ? NONE : symbols[symbols[i].part].twin;
        if (symbols[i].twin != NONE || !symbols[i].stocks || symbols[i].reaches_out)
            continue;
        symbols[i].twin = map_get_bytes(&first, component, sizeof *component);
        if (symbols[i].twin == NONE)
            map_put_bytes(&first, builder->arena, component, sizeof *component, i);
        else
            symbols[symbols[i].twin].has_twins = true;
    }
}

static int count_symbols(const Diagram *diagram, int at_level[COMPONENT_MAX_DEPTH + 1]) {
    int total = 0;
    for (int level = 0; level <= COMPONENT_MAX_DEPTH; level++)
        at_level[level] = 0;
    for (int i = 0; i < diagram->symbol_count; i++) {
        at_level[diagram->symbols[i].level] += is_drawn(&diagram->symbols[i]);
        total += is_drawn(&diagram->symbols[i]);
    }
    return total;
}

// Gives the depth to which parts can then be opened.
static int make_readable(Builder *builder) {
    int at_level[COMPONENT_MAX_DEPTH + 1];
    if (count_symbols(builder->diagram, at_level) > DETAILED_SYMBOLS)
        find_twins(builder);
    count_symbols(builder->diagram, at_level);
    int depth = 0, total = at_level[0];
    while (depth < COMPONENT_MAX_DEPTH && (total += at_level[depth + 1]) <= READABLE_SYMBOLS)
        depth++;
    return depth;
}

static void choose_shown(Diagram *diagram, int depth) {
    int shown = 0;
    for (int i = 0; i < diagram->symbol_count; i++) {
        Symbol *symbol = &diagram->symbols[i];
        if (!is_drawn(symbol))
            continue;
        if (symbol->level > depth) {
            symbol->shown_as = diagram->symbols[symbol->part].shown_as;
        } else if (shown++ >= DIAGRAM_MAX_SYMBOLS) {
            diagram->omitted_symbols++;
        } else {
            symbol->shown_as = i;
            if (symbol->part != NONE)
                diagram->symbols[symbol->part].is_open = true;
        }
    }
}

static int shown_symbol(const Builder *builder, const Quantity *quantity) {
    int symbol = find_symbol(builder, quantity->whole ? quantity->whole : quantity);
    return symbol == NONE ? NONE : builder->diagram->symbols[symbol].shown_as;
}

// ---- Arrows

static bool has_arrow(const Builder *builder, Arrow arrow) {
    return map_get_bytes(&builder->has_arrow, &arrow, sizeof arrow) != NONE;
}

static void add_arrow(Builder *builder, Arrow arrow) {
    Diagram *diagram = builder->diagram;
    if (has_arrow(builder, arrow))
        return;
    if (diagram->arrows.count == DIAGRAM_MAX_ARROWS) {
        diagram->omits_arrows = true;
        return;
    }
    const Arrow *key = arena_copy(builder->arena, &arrow, 1, sizeof arrow);
    if (key && LIST_PUSH(builder->arena, &diagram->arrows, arrow))
        map_put_bytes(&builder->has_arrow, builder->arena, key, sizeof *key, 0);
}

static bool are_joined(const Builder *builder, ArrowKind kind, int a, int b) {
    return has_arrow(builder, (Arrow){kind, a, b}) || has_arrow(builder, (Arrow){kind, b, a});
}

// A link beside a pipe would say little, since nearly every flow reads the stocks at its ends.
static void connect(Builder *builder, ArrowKind kind, int from, int to) {
    if (from == NONE || to == NONE || from == to)
        return;
    if (kind != ARROW_LINK || (!are_joined(builder, ARROW_PIPE, from, to) &&
                               !are_joined(builder, ARROW_ACTION, from, to)))
        add_arrow(builder, (Arrow){kind, from, to});
}

typedef enum { INTO, OUT_OF } Direction;

// Connects the symbol with whatever defines the slots, each of which is nearly always the same.
static void connect_column(Builder *builder, ArrowKind kind, Column column, int rows,
                           Direction direction, int symbol) {
    int previous = NONE;
    for (int row = 0; row < rows && !column_is_none(column); row++) {
        int rule = builder->system->owners[column_at(column, row)];
        if (rule == NONE || rule == previous)
            continue;
        int other = builder->rule_symbols[previous = rule];
        connect(builder, kind, direction == INTO ? other : symbol,
                direction == INTO ? symbol : other);
    }
}

static int first_symbol(const Builder *builder, Column stocks) {
    int rule = column_is_none(stocks) ? NONE : builder->system->owners[column_at(stocks, 0)];
    return rule == NONE ? NONE : builder->rule_symbols[rule];
}

static void add_pipes(Builder *builder, const Rule *rule, int flow) {
    Symbol *symbol = &builder->diagram->symbols[flow];
    bool is_valve = symbol->quantity == rule->quantity || symbol->quantity == rule->quantity->whole;
    if (is_valve) {
        symbol->from = first_symbol(builder, rule->from);
        symbol->to = first_symbol(builder, rule->to);
    }
    if (is_valve && column_is_none(rule->from))
        add_arrow(builder, (Arrow){ARROW_PIPE, NONE, flow});
    connect_column(builder, ARROW_PIPE, rule->from, rule->count, INTO, flow);
    connect_column(builder, ARROW_PIPE, rule->to, rule->count, OUT_OF, flow);
    if (is_valve && column_is_none(rule->to))
        add_arrow(builder, (Arrow){ARROW_PIPE, flow, NONE});
}

static void add_event(Builder *builder, const Event *event) {
    int symbol = shown_symbol(builder, event->quantity), rows = event->quantity->domain->count;
    for (int i = 0; i < event->actions.count; i++) {
        connect_column(builder, ARROW_ACTION, event->actions.items[i].from, rows, INTO, symbol);
        connect_column(builder, ARROW_ACTION, event->actions.items[i].to, rows, OUT_OF, symbol);
    }
    for (int i = 0; i < event->actions.count; i++)
        connect_column(builder, ARROW_LINK, event->actions.items[i].value, rows, INTO, symbol);
    connect_column(builder, ARROW_LINK, event->when, rows, INTO, symbol);
}

static void add_links(Builder *builder, const Rule *rule, int reader) {
    int first = rule_operand_row(rule, 0), rows = rule_operand_row(rule, rule->count) - first;
    for (int i = 0; i < rule_operand_count(rule); i++)
        connect_column(builder, ARROW_LINK, column_from(rule->operands[i], first), rows, INTO,
                       reader);
}

// The most important come first, since a limit may stop them. A stock's rule is only its start.
static void add_arrows(Builder *builder) {
    const System *system = builder->system;
    const Rule *rules = system->rules.items;
    int *symbols = builder->rule_symbols;
    for (int i = 0; i < system->rules.count; i++)
        symbols[i] = shown_symbol(builder, rules[i].quantity);
    for (int i = 0; i < system->rules.count; i++)
        if (symbols[i] != NONE && rule_defines(&rules[i], MEMBER_FLOW))
            add_pipes(builder, &rules[i], symbols[i]);
    for (int i = 0; i < system->events.count; i++)
        add_event(builder, &system->events.items[i]);
    for (int i = 0; i < system->rules.count; i++)
        if (symbols[i] != NONE && rules[i].quantity->kind != MEMBER_STOCK)
            add_links(builder, &rules[i], symbols[i]);
}

bool diagram_build(Diagram *diagram, const System *system, int depth, Arena *arena) {
    *diagram = (Diagram){.symbols = NEW_ARRAY(arena, Symbol, system->quantities.count),
                         .symbol_count = system->quantities.count};
    Builder builder = {diagram, system, arena,
                       .rule_symbols = NEW_ARRAY(arena, int, system->rules.count)};
    if (!diagram->symbols || !builder.rule_symbols)
        return false;
    list_symbols(&builder);
    count_contents(diagram);
    choose_shown(diagram, depth < 0 ? make_readable(&builder) : depth);
    add_arrows(&builder);
    return !arena->failed;
}
