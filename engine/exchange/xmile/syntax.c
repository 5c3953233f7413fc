#include "exchange/xmile/syntax.h"

#include "exchange/xmile/name.h"
#include "exchange/xmile/token.h"

#include <math.h>
#include <string.h>

enum { MAX_NESTING = 150, MAX_HEIGHT = 1000, MAX_SHOWN = 40 };

typedef enum {
    BINDS_OR,
    BINDS_AND,
    BINDS_EQUALITY,
    BINDS_ORDER,
    BINDS_SUM,
    BINDS_PRODUCT,
    BINDS_POWER,
} Binds;

static const struct {
    const char *sign;
    Op op;
    Binds binds;
} OPERATORS[] = {
    {"or", OP_OR, BINDS_OR},           {"and", OP_AND, BINDS_AND},
    {"=", OP_EQUAL, BINDS_EQUALITY},   {"<>", OP_NOT_EQUAL, BINDS_EQUALITY},
    {"<", OP_LESS, BINDS_ORDER},       {"<=", OP_LESS_EQUAL, BINDS_ORDER},
    {">", OP_GREATER, BINDS_ORDER},    {">=", OP_GREATER_EQUAL, BINDS_ORDER},
    {"+", OP_ADD, BINDS_SUM},          {"-", OP_SUBTRACT, BINDS_SUM},
    {"*", OP_MULTIPLY, BINDS_PRODUCT}, {"/", OP_DIVIDE, BINDS_PRODUCT},
    {"//", OP_RATIO, BINDS_PRODUCT},   {"mod", OP_MOD, BINDS_PRODUCT},
    {"^", OP_POWER, BINDS_POWER},
};

// Recursive descent with precedence climbing. Each rule gives NULL after an error.
typedef struct {
    Parsing parsing;
    Arena *arena;
    Scanner scanner;
    XmileToken token;
    int nesting;
} Parser;

Syntax *xmile_syntax(Arena *arena, SyntaxKind kind, Location at) {
    return arena_copy(arena, &(Syntax){kind, at, .text = ""}, 1, sizeof(Syntax));
}

static bool adopt(Arena *arena, Syntax *parent, SyntaxList *list, Syntax *child) {
    if (child && parent->height <= child->height)
        parent->height = child->height + 1;
    return child && LIST_PUSH(arena, list, child);
}

Syntax *xmile_operation(Arena *arena, Op op, Syntax *a, Syntax *b) {
    Syntax *node = a ? xmile_syntax(arena, SYNTAX_OPERATOR, a->at) : NULL;
    if (!node || !adopt(arena, node, &node->args, a))
        return NULL;
    node->op = op;
    return op_arity(op) == 1 || adopt(arena, node, &node->args, b) ? node : NULL;
}

static void advance(Parser *parser) {
    parser->token = xmile_scan(&parser->scanner);
}

static bool sees(const Parser *parser, const char *sign) {
    return parser->token.kind == XMILE_SIGN && strcmp(parser->token.sign, sign) == 0;
}

static bool accept(Parser *parser, const char *sign) {
    bool is_there = sees(parser, sign);
    if (is_there)
        advance(parser);
    return is_there;
}

static Syntax *expected(const Parser *parser, const char *what) {
    XmileToken token = parser->token;
    Log *log = parser->parsing.log;
    const char *owner = parser->parsing.owner;
    if (token.kind == XMILE_UNCLOSED)
        log_error(log, token.at, "in '%s', this %s is not closed", owner,
                  *token.start == '{' ? "comment" : "quoted name");
    else if (token.kind == XMILE_END)
        log_error(log, token.at, "the equation of '%s' ends where %s should be", owner, what);
    else
        log_error(log, token.at, "in '%s', expected %s, not '%.*s'", owner, what,
                  token.length < MAX_SHOWN ? (int)token.length : MAX_SHOWN, token.start);
    return NULL;
}

static bool expect(Parser *parser, const char *sign, const char *what) {
    return accept(parser, sign) || expected(parser, what);
}

static Syntax *too_deep(const Parser *parser, int limit, const char *what) {
    log_error(parser->parsing.log, parser->token.at, "the equation of '%s' has more than %d %s",
              parser->parsing.owner, limit, what);
    log_help(parser->parsing.log, "give a part of it a variable of its own");
    return NULL;
}

static const char *token_text(const Parser *parser) {
    return xmile_format(parser->arena, "%.*s", (int)parser->token.length, parser->token.start);
}

static Syntax *expression(Parser *parser, Binds least);

// path: ["."] NAME ("." (NAME | "*"))*
static Syntax *path(Parser *parser) {
    Syntax *node = xmile_syntax(parser->arena, SYNTAX_NAME, parser->token.at);
    if (!node)
        return NULL;
    node->is_from_root = accept(parser, ".");
    do {
        if (node->path.count > 0 && accept(parser, "*")) {
            node->kind = SYNTAX_STAR;
            break;
        }
        if (node->path.count == MAX_NESTING)
            return too_deep(parser, MAX_NESTING, "steps in a name");
        if (parser->token.kind != XMILE_NAME && !sees(parser, "mod"))
            return expected(parser, "a name");
        const char *label = xmile_label(parser->arena, token_text(parser));
        node->text =
            node->path.count ? xmile_format(parser->arena, "%s.%s", node->text, label) : label;
        if (!LIST_PUSH(parser->arena, &node->path, xmile_label_key(parser->arena, label)))
            return NULL;
        advance(parser);
    } while (accept(parser, "."));
    return node;
}

static Syntax *number(Parser *parser) {
    if (parser->token.kind != XMILE_NUMBER || !isfinite(parser->token.number))
        return expected(parser, "a number below 1.8e308");
    Syntax node = {SYNTAX_NUMBER, parser->token.at, token_text(parser),
                   .number = parser->token.number};
    advance(parser);
    return arena_copy(parser->arena, &node, 1, sizeof node);
}

static Syntax *as(SyntaxKind kind, Syntax *node) {
    if (node)
        node->kind = kind;
    return node;
}

// subscript: "*" [":" path] | "@" NUMBER | path "!" | expression [":" expression]
static Syntax *subscript(Parser *parser) {
    Location at = parser->token.at;
    if (accept(parser, "*"))
        return accept(parser, ":") ? as(SYNTAX_STAR, path(parser))
                                   : xmile_syntax(parser->arena, SYNTAX_STAR, at);
    if (accept(parser, "@"))
        return as(SYNTAX_POSITION, number(parser));
    Syntax *first = expression(parser, BINDS_OR);
    if (first && first->kind == SYNTAX_NAME && accept(parser, "!"))
        return as(SYNTAX_STAR, first);
    if (!first || !accept(parser, ":"))
        return first;
    Syntax *last = expression(parser, BINDS_OR);
    return as(SYNTAX_RANGE, xmile_operation(parser->arena, OP_SUBTRACT, first, last));
}

// One or more items with commas between them.
static bool items(Parser *parser, Syntax *node, SyntaxList *list) {
    do {
        Syntax *item = list == &node->subscripts ? subscript(parser) : expression(parser, BINDS_OR);
        if (!adopt(parser->arena, node, list, item))
            return false;
    } while (accept(parser, ","));
    return true;
}

// reference: path ["[" subscripts "]"] ["'" | "(" arguments ")"]
static Syntax *reference(Parser *parser) {
    Syntax *node = path(parser);
    if (!node || node->kind == SYNTAX_STAR)
        return node;
    if (accept(parser, "[") &&
        !(items(parser, node, &node->subscripts) && expect(parser, "]", "']'")))
        return NULL;
    node->is_transposed = accept(parser, "'");
    if (!accept(parser, "("))
        return node;
    node->kind = SYNTAX_CALL;
    bool is_closed =
        accept(parser, ")") || (items(parser, node, &node->args) && expect(parser, ")", "')'"));
    return is_closed ? node : NULL;
}

// conditional: "IF" expression "THEN" expression "ELSE" expression
static Syntax *conditional(Parser *parser) {
    Syntax *condition = expression(parser, BINDS_OR);
    if (!condition || !expect(parser, "then", "THEN"))
        return NULL;
    Syntax *node = xmile_operation(parser->arena, OP_IF, condition, expression(parser, BINDS_OR));
    if (!node || !expect(parser, "else", "ELSE"))
        return NULL;
    return adopt(parser->arena, node, &node->args, expression(parser, BINDS_OR)) ? node : NULL;
}

// operand: NUMBER | reference | conditional | "(" expression ")" | ("+" | "-" | "NOT") power
static Syntax *operand(Parser *parser) {
    if (parser->token.kind == XMILE_NUMBER)
        return number(parser);
    if (parser->token.kind == XMILE_NAME || sees(parser, ".") || sees(parser, "mod"))
        return reference(parser);
    if (accept(parser, "if"))
        return conditional(parser);
    if (accept(parser, "+"))
        return expression(parser, BINDS_POWER);
    if (accept(parser, "-"))
        return xmile_operation(parser->arena, OP_NEGATE, expression(parser, BINDS_POWER), NULL);
    if (accept(parser, "not")) {
        Binds binds = parser->parsing.is_vensim ? BINDS_EQUALITY : BINDS_POWER;
        return xmile_operation(parser->arena, OP_NOT, expression(parser, binds), NULL);
    }
    if (!accept(parser, "("))
        return expected(parser, "a number or a name");
    Syntax *inner = expression(parser, BINDS_OR);
    return inner && expect(parser, ")", "')'") ? inner : NULL;
}

static int accept_operator(Parser *parser, Binds least) {
    for (int i = 0; i < COUNT_OF(OPERATORS); i++)
        if (OPERATORS[i].binds >= least && accept(parser, OPERATORS[i].sign))
            return i;
    return NONE;
}

// expression: operand (OPERATOR operand)*, where only ^ groups to the right
static Syntax *expression(Parser *parser, Binds least) {
    if (parser->nesting == MAX_NESTING)
        return too_deep(parser, MAX_NESTING, "levels of nesting");
    parser->nesting++;
    Syntax *left = operand(parser);
    for (int i; left && (i = accept_operator(parser, least)) != NONE;) {
        Binds binds = OPERATORS[i].binds;
        Syntax *right = expression(parser, binds == BINDS_POWER ? binds : binds + 1);
        left = xmile_operation(parser->arena, OPERATORS[i].op, left, right);
        if (left && left->height > MAX_HEIGHT)
            left = too_deep(parser, MAX_HEIGHT, "operators in a row");
    }
    parser->nesting--;
    return left;
}

// equation: expression (("," | ";") expression)* [";"]
static Syntax *equation(Parser *parser) {
    Syntax *list = xmile_syntax(parser->arena, SYNTAX_LIST, parser->token.at);
    do {
        if (!list || !adopt(parser->arena, list, &list->args, expression(parser, BINDS_OR)))
            return NULL;
    } while (accept(parser, ",") || (accept(parser, ";") && parser->token.kind != XMILE_END));
    if (parser->token.kind != XMILE_END)
        return expected(parser, "an operator");
    return list->args.count == 1 ? list->args.items[0] : list;
}

Syntax *xmile_parse_equation(Word text, Parsing parsing) {
    Parser parser = {parsing, parsing.arena, .scanner = {text.text, text.text, text.at}};
    advance(&parser);
    if (parser.token.kind == XMILE_END)
        return NULL;
    Syntax *tree = equation(&parser);
    return tree ? tree : xmile_syntax(parsing.arena, SYNTAX_BROKEN, text.at);
}
