// Writes a diagram in the DOT language.
#include "draw/diagram/diagram.h"
#include "draw/diagram/label.h"

static const char STYLE[] =
    "  graph [rankdir=LR, newrank=true, nodesep=0.16, ranksep=0.6, pad=0.15, mclimit=2,\n"
    "         nslimit=20, fontname=\"Helvetica\", fontsize=10, fontcolor=\"#1f2933\"]\n"
    "  node [fontname=\"Helvetica\", fontsize=10, fontcolor=\"#1f2933\", shape=plain]\n"
    "  edge [color=\"#52606d\", penwidth=2, arrowsize=0.7]\n";
static const char CLOUD[] = "label=\"\u2601\uFE0E\", fontsize=24, fontcolor=\"#9aa5b1\"";
static const char GHOST[] = "shape=box, style=dashed, color=\"#0b5c94\", margin=\"0.1,0.05\"";
static const char CLUSTER[] = "labeljust=l, style=\"rounded,filled\", color=\"#9aa5b1\", "
                              "fillcolor=\"#f5f7fa\", fontsize=14, margin=10";
static const char *const ARROW_STYLES[] = {
    [ARROW_PIPE] = "class=pipe",
    [ARROW_ACTION] = "class=action, color=\"#b34f00\", penwidth=1.4, style=dashed",
    [ARROW_LINK] = "class=link, color=\"#c2548f\", penwidth=0.8, arrowhead=vee, arrowsize=0.6",
};

// ---- Nodes and clusters

// A flow among the instances of one stock ends at a ghost of that stock.
static bool ends_at_ghost(const Symbol *flow, int stock) {
    return stock != NONE && flow->from == stock && flow->to == stock;
}

// Clouds and ghosts belong in the cluster of their flow.
static void write_loose_end(Dot *dot, int flow, Arrow pipe) {
    const Symbol *symbols = dot->diagram.symbols;
    if (pipe.from == NONE || pipe.to == NONE) {
        text_printf(dot_line(dot), "end%d [class=cloud, %s, tooltip=%s]\n", flow, CLOUD,
                    pipe.from == NONE ? "source" : "sink");
    } else if (ends_at_ghost(&symbols[flow], pipe.to)) {
        text_printf(dot_line(dot), "end%d [class=ghost, %s, label=<", flow, GHOST);
        dot_path(dot, &symbols[pipe.to]);
        dot_aside(dot, symbols[pipe.to].quantity->domain->count > 1 ? "another" : "the same");
        out_put(dot->out, ">]\n");
    }
}

static void write_loose_ends(Dot *dot, int flow) {
    for (int i = 0; i < dot->diagram.arrows.count; i++) {
        Arrow arrow = dot->diagram.arrows.items[i];
        if (arrow.kind == ARROW_PIPE && (arrow.from == flow || arrow.to == flow))
            write_loose_end(dot, flow, arrow);
    }
}

static int write_symbols(Dot *dot, int first, int level);

// `like` is the region that shows the flows which this one leaves out, or NONE.
static void open_cluster(Dot *dot, const char *prefix, int index, int like) {
    const Symbol *part = &dot->diagram.symbols[index];
    text_printf(dot_line(dot), "subgraph cluster_%s%d {\n", prefix, index);
    dot->nesting++;
    text_printf(dot_line(dot), "graph [%s, label=<", CLUSTER);
    bool is_inset = part->has_twins && like == NONE;
    out_put(dot->out, is_inset ? "Inside " : "");
    dot_name(dot, part);
    dot_component(dot, part);
    if (like != NONE && like != index) {
        Text *note = out_scratch(dot->out);
        text_append(note, "flows as in ");
        quantity_bare_name(dot->diagram.symbols[like].quantity, note);
        dot_aside(dot, text_string(note));
    }
    out_put(dot->out, ">, ");
    dot_tooltip(dot, part->quantity);
    out_put(dot->out, "]\n");
}

static void close_block(Dot *dot) {
    dot->nesting--;
    text_append(dot_line(dot), "}\n");
}

// The region's own stocks, in one column.
static void write_column(Dot *dot, const char *prefix, int region) {
    const Symbol *symbols = dot->diagram.symbols;
    text_append(dot_line(dot), "{ rank=same\n");
    dot->nesting++;
    for (int i = region + 1; i < dot->diagram.symbol_count && symbols[i].part >= region; i++)
        if (symbols[i].part == region && symbols[i].shown_as == i &&
            symbols[i].quantity->kind == MEMBER_STOCK)
            dot_node(dot, prefix, i);
    close_block(dot);
}

// A region that has twins is drawn twice: like them with stocks only, and apart in full.
static int write_region(Dot *dot, int index) {
    const Symbol *region = &dot->diagram.symbols[index];
    if (region->has_twins) {
        open_cluster(dot, "outer", index, index);
        write_column(dot, "outer", index);
        close_block(dot);
    }
    open_cluster(dot, "n", index, region->twin);
    if (region->twin != NONE)
        write_column(dot, "n", index);
    int next = write_symbols(dot, index + 1, region->level + 1);
    close_block(dot);
    return next;
}

// Writes the contents of one part, and gives the index of the symbol after them.
static int write_symbols(Dot *dot, int first, int level) {
    const Symbol *symbols = dot->diagram.symbols;
    int i = first;
    while (i < dot->diagram.symbol_count && symbols[i].level >= level) {
        if (symbols[i].is_open && symbols[i].stocks) {
            i = write_region(dot, i);
            continue;
        }
        bool is_in_column = symbols[i].twin != NONE && !symbols[i].stocks;
        if (symbols[i].shown_as == i && !symbols[i].is_open && !is_in_column) {
            dot_node(dot, "n", i);
            write_loose_ends(dot, i);
        }
        i++;
    }
    return i;
}

// ---- Arrows

static bool is_kind(const Dot *dot, int symbol, MemberKind kind) {
    return symbol != NONE && dot->diagram.symbols[symbol].kind == kind;
}

// The name of the node at which an arrow from `source` reaches the symbol, but for its number.
static const char *node_prefix(const Dot *dot, int symbol, int source) {
    const Symbol *symbols = dot->diagram.symbols;
    int part = symbols[symbol].part;
    bool is_outer = is_kind(dot, symbol, MEMBER_STOCK) && part != NONE && symbols[part].has_twins &&
                    !quantity_is_within(symbols[source].quantity, symbols[part].quantity);
    return is_outer ? "outer" : "n";
}

static bool is_in_cluster(const Dot *dot, int index) {
    const Symbol *symbol = &dot->diagram.symbols[index], *effect;
    while ((effect = dot_effect_around(dot, symbol)))
        symbol = effect;
    return symbol->part != NONE;
}

// Stocks stand from left to right as declared, so a flow to an earlier one is drawn mirrored.
static void write_pipe(Dot *dot, Arrow pipe, Text *line) {
    bool is_inlet = is_kind(dot, pipe.to, MEMBER_FLOW);
    int valve = is_inlet ? pipe.to : pipe.from, other = is_inlet ? pipe.from : pipe.to;
    const Symbol *flow = &dot->diagram.symbols[valve];
    bool is_mirrored = flow->to != NONE && flow->to < flow->from;
    bool is_loose = other == NONE || (!is_inlet && ends_at_ghost(flow, other));
    const char *prefix = is_loose ? "end" : node_prefix(dot, other, valve);
    if (is_inlet != is_mirrored)
        text_printf(line, "%s%d -> n%d:w:w", prefix, is_loose ? valve : other, valve);
    else
        text_printf(line, "n%d:e:e -> %s%d", valve, prefix, is_loose ? valve : other);
    text_printf(line, " [class=pipe, weight=%d, %sclip=false, dir=%s]\n", is_loose ? 20 : 4,
                is_inlet != is_mirrored ? "head" : "tail",
                is_inlet      ? "none"
                : is_mirrored ? "back"
                              : "forward");
}

// A link to a valve has no say in the columns, which keeps each stock between its flows. It
// stops at the edge of the node where Graphviz would take it to the valve through some name.
static void write_arrow(Dot *dot, Arrow arrow) {
    Text *line = dot_line(dot);
    bool is_to_valve = is_kind(dot, arrow.to, MEMBER_FLOW);
    if (arrow.kind == ARROW_PIPE && (is_to_valve || is_kind(dot, arrow.from, MEMBER_FLOW))) {
        write_pipe(dot, arrow, line);
        return;
    }
    bool touches_valve =
        is_to_valve && is_kind(dot, arrow.from, MEMBER_STOCK) && !is_in_cluster(dot, arrow.to);
    text_printf(line, "%s%d -> %s%d%s [%s%s]\n", node_prefix(dot, arrow.from, arrow.to), arrow.from,
                node_prefix(dot, arrow.to, arrow.from), arrow.to, touches_valve ? ":v" : "",
                ARROW_STYLES[arrow.kind], is_to_valve ? ", constraint=false" : "");
}

// ---- The whole

static void write_omissions(Dot *dot, Log *log) {
    const Diagram *diagram = &dot->diagram;
    Text *note = out_scratch(dot->out);
    if (diagram->omitted_symbols)
        text_printf(note, "shows only the first %d of its %d symbols", DIAGRAM_MAX_SYMBOLS,
                    DIAGRAM_MAX_SYMBOLS + diagram->omitted_symbols);
    else if (diagram->omits_arrows)
        text_printf(note, "shows only the first %d of its arrows", DIAGRAM_MAX_ARROWS);
    else
        return;
    text_printf(&dot->out->text, "  label=\"This diagram %s.\"\n", text_string(note));
    log_warning(log, (Location){0}, "the diagram %s, which is the limit", text_string(note));
    log_help(log, "what is written with 'for' is drawn once, and parts can be drawn closed");
}

void diagram_write_dot(Out *out, const System *system, int depth, Log *log) {
    Dot dot = {.out = out, .system = system};
    if (!diagram_build(&dot.diagram, system, depth, &out->arena))
        return;
    text_printf(&out->text, "digraph model {\n%s", STYLE);
    write_symbols(&dot, 0, 0);
    for (int i = 0; i < dot.diagram.arrows.count; i++)
        write_arrow(&dot, dot.diagram.arrows.items[i]);
    write_omissions(&dot, log);
    out_put(out, "}\n");
    if (dot.piece.failed)
        out_fail(out, PF_ERROR_MEMORY);
    text_free(&dot.piece);
}
