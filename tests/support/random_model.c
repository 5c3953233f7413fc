#include "support/random_model.h"

#include <stdio.h>
#include <stdlib.h>

// What an expression may read where it stands.
enum {
    TOP = 1,     // it is in the top component
    CELL = 2,    // it is in the component `cell`
    SITE = 4,    // inside a loop `s in sites`
    KIND = 8,    // `k in kinds`
    LINK = 16,   // `c in links`
    MOVING = 32, // time and the stocks
    EARLY = 64,  // the variables that read no others
    LATE = 128,  // all variables
};

// In the text # stands for an expression, which may also read `adds`, and ? for a number.
typedef struct {
    const char *text;
    unsigned needs, adds;
} Form;

static const Form LEAVES[] = {
    {"?", 0, 0},
    {"p", TOP, 0},
    {"time", MOVING, 0},
    {"x", TOP | MOVING, 0},
    {"y", TOP | MOVING, 0},
    {"n[s0]", TOP | MOVING, 0},
    {"solo.own", TOP | MOVING, 0},
    {"mean(n[*])", TOP | MOVING, 0},
    {"max(patch[*].own)", TOP | MOVING, 0},
    {"min(m[*][*])", TOP | MOVING, 0},
    {"early", TOP | EARLY, 0},
    {"late", TOP | LATE, 0},
    {"s.size", SITE, 0},
    {"q[s]", SITE | EARLY, 0},
    {"n[s]", SITE | MOVING, 0},
    {"n[s.next]", SITE | MOVING, 0},
    {"patch[s].own", SITE | MOVING, 0},
    {"sum(m[s][*])", SITE | MOVING, 0},
    {"local[s]", SITE | LATE, 0},
    {"patch[s].leak", SITE | LATE, 0},
    {"k.size", KIND, 0},
    {"m[s][k]", SITE | KIND | MOVING, 0},
    {"c.size", LINK, 0},
    {"n[c.from]", LINK | MOVING, 0},
    {"patch[c.to].own", LINK | MOVING, 0},
    {"q[c.to]", LINK | EARLY, 0},
    {"r", CELL, 0},
    {"host", CELL | MOVING, 0},
    {"own", CELL | MOVING, 0},
    {"inner", CELL | EARLY, 0},
};

// Each keeps its function's argument away from poles and from the ends of its domain.
static const Form BRANCHES[] = {
    {"(# + #)", 0, 0},
    {"(# - #)", 0, 0},
    {"(# * #)", 0, 0},
    {"(? * # * #)", 0, 0},
    {"(# / (2 + cos(#)))", 0, 0},
    {"ratio(#, 2 + sin(#))", 0, 0},
    {"ratio(#, # > ?)", 0, 0},
    {"((2 + sin(#)) ^ tanh(#))", 0, 0},
    {"(atan(#) ^ 2)", 0, 0},
    {"(atan(#) ^ 3)", 0, 0},
    {"(-#)", 0, 0},
    {"(# * (# < #))", 0, 0},
    {"(# + (# <= ?))", 0, 0},
    {"if(# > #, #, #)", 0, 0},
    {"if(# >= ? and # < ?, #, #)", 0, 0},
    {"if(floor(#) == 1 or not # < ?, #, #)", 0, 0},
    {"if(ceil(#) != 1, #, #)", 0, 0},
    {"if(round(#), #, #)", 0, 0},
    {"if(atan(#) < 2, #, sqrt(-1 - abs(#)))", 0, 0},
    {"min(#, #)", 0, 0},
    {"max(#, #)", 0, 0},
    {"abs(# - ?)", 0, 0},
    {"mod(#, 2 + sin(#))", 0, 0},
    {"mod(#, -?)", 0, 0},
    {"exp(sin(#))", 0, 0},
    {"log(2 + sin(#))", 0, 0},
    {"log10(2 + cos(#))", 0, 0},
    {"expm1(sin(#))", 0, 0},
    {"log1p(2 + cos(#))", 0, 0},
    {"sqrt(1 + # ^ 2)", 0, 0},
    {"tan(sin(#))", 0, 0},
    {"asin(0.9 * sin(#))", 0, 0},
    {"acos(0.9 * cos(#))", 0, 0},
    {"sinh(atan(#))", 0, 0},
    {"cosh(atan(#))", 0, 0},
    {"ramp(#)", TOP, 0},
    {"stairs(#)", TOP, 0},
    {"wave(#)", TOP, 0},
    {"mean(# for s in sites)", TOP, SITE},
    {"min(# for s in sites if s.size > 0.9)", TOP, SITE},
    {"max(# for k in kinds)", TOP, KIND},
    {"sum(# for k in kinds)", TOP, KIND},
    {"sum(# for c in links if c.to == s)", SITE, LINK},
};

// The model, but for its two long tables.
static const Form LINES[] = {
    {"  kinds: [{name: a, size: ?}, {name: b, size: ?}, {name: c, size: ?}]\n"
     "lookups:\n"
     "  ramp: {points: [[-1.01, ?], [0.31, ?], [1.21, ?], [2.51, ?]]}\n"
     "  stairs: {points: [[0.21, ?], [0.91, ?], [1.61, ?]], between: step}\n"
     "  wave: {points: [[0.013, ?], [0.41, ?], [1.1, ?]], repeat: true}\n"
     "parameters: {p: ?}\n"
     "run: {start: 0.25, stop: 1}\n",
     0, 0},
    {"components:\n"
     "  cell:\n"
     "    ports: [host]\n"
     "    parameters: {r: ?}\n"
     "    stocks: {own: '2 + sin(#)'}\n",
     0, CELL},
    {"    variables: {inner: 'sin(#)'}\n", 0, CELL | MOVING},
    {"    flows:\n"
     "      leak: {from: own, to: host, rate: 'atan(#)'}\n"
     "      gain: {to: own, rate: r * own * host}\n",
     0, CELL | MOVING | EARLY},
    {"stocks:\n  x: '2 + sin(#)'\n  y: {initial: x * ?, negative: allow}\n", 0, TOP},
    {"  n: {for: s in sites, initial: '2 + sin(#)'}\n", 0, TOP | SITE},
    {"  m: {for: 's in sites, k in kinds', initial: '2 + sin(#)'}\n", 0, TOP | SITE | KIND},
    {"parts:\n"
     "  solo: {use: cell, host: x, r: 'sin(#)'}\n"
     "  twin: {use: cell, host: 'n[s0]', own.initial: ?}\n",
     0, TOP},
    {"  patch: {use: cell, for: s in sites, host: 'n[s.next]', r: 'sin(#)'}\n", 0, TOP | SITE},
    {"variables:\n  early: 'sin(#)'\n", 0, TOP | MOVING},
    {"  q: {for: s in sites, value: 'sin(#)'}\n", 0, TOP | MOVING | SITE},
    {"  late: 'sin(#)'\n  idle: '#'\n", 0, TOP | MOVING | EARLY},
    {"  local: {for: s in sites, value: 'sin(#)'}\n", 0, TOP | MOVING | EARLY | SITE},
    {"flows:\n"
     "  trickle: {to: x, rate: p}\n"
     "  swap: {from: x, to: y, rate: '#'}\n"
     "  drain: {from: y, rate: '#'}\n",
     0, TOP | MOVING | EARLY | LATE},
    {"  birth: {for: s in sites, to: 'n[s]', rate: '#'}\n"
     "  pool: {for: s in sites if s.size > 0.8, from: 'n[s]', to: x, rate: '#'}\n",
     0, TOP | MOVING | EARLY | LATE | SITE},
    {"  shift: {for: 's in sites, k in kinds', from: 'm[s][k]', to: 'n[s]', rate: '#'}\n", 0,
     TOP | MOVING | EARLY | LATE | SITE | KIND},
    {"  travel: {for: c in links, from: 'n[c.from]', to: 'patch[c.to].own', rate: '#'}\n", 0,
     TOP | MOVING | EARLY | LATE | LINK},
};

enum { DEPTH = 3 };

typedef struct {
    Dice dice;
    Text text;
} Writer;

// A loop is not opened twice, and the loop over all sites only outside the others.
static bool fits(const Form *form, unsigned scope) {
    unsigned clashes = form->adds & SITE ? SITE | KIND | LINK : form->adds;
    return (form->needs & scope) == form->needs && !(clashes & scope);
}

static const Form *choose(Writer *writer, unsigned scope, int depth) {
    bool is_leaf = depth == 0 || dice_below(&writer->dice, 6) == 0;
    const Form *forms = is_leaf ? LEAVES : BRANCHES, *form;
    do
        form = &forms[dice_below(&writer->dice, is_leaf ? COUNT_OF(LEAVES) : COUNT_OF(BRANCHES))];
    while (!fits(form, scope));
    return form;
}

static void write_form(Writer *writer, const Form *form, unsigned scope, int depth) {
    scope |= form->adds;
    for (const char *c = form->text; *c; c++) {
        if (*c == '#')
            write_form(writer, choose(writer, scope, depth), scope, depth - 1);
        else if (*c == '?')
            text_printf(&writer->text, "%de-6", 500000 + dice_below(&writer->dice, 1000000));
        else
            text_append_char(&writer->text, *c);
    }
}

static void write_tables(Writer *writer, int sites) {
    static const Form ROW_END = {", size: ?}\n", 0, 0};
    text_append(&writer->text, "tables:\n  sites:\n  - {name: s0, next: s0, size: 1.3}\n");
    for (int i = 1; i < sites; i++) {
        text_printf(&writer->text, "  - {name: s%d, next: s%d", i,
                    dice_below(&writer->dice, sites));
        write_form(writer, &ROW_END, 0, 0);
    }
    text_append(&writer->text, "  links:\n");
    for (int i = 0; i < 2 * sites; i++) {
        int from = dice_below(&writer->dice, sites), to = dice_below(&writer->dice, sites);
        text_printf(&writer->text, "  - {from: s%d, to: s%d", from, to);
        write_form(writer, &ROW_END, 0, 0);
    }
}

Built random_model(int seed) {
    Writer writer = {.dice = {(uint64_t)seed}};
    write_tables(&writer, dice_below(&writer.dice, 9) + (seed % 4 ? 1 : BLOCK_ROWS + 1));
    for (int i = 0; i < COUNT_OF(LINES); i++)
        write_form(&writer, &LINES[i], 0, DEPTH);
    if (getenv("SHOW_MODELS"))
        (void)fprintf(stderr, "# seed %d\n%s", seed, text_string(&writer.text));
    Built built = built_from(text_string(&writer.text));
    text_free(&writer.text);
    return built;
}
