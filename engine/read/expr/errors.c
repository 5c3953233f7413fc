#include "read/expr/parser.h"
#include "read/unicode.h"

#include <string.h>

enum { MAX_SHOWN = 40 }; // the bytes of a token that a message repeats

static const char PLAIN_NUMBERS[] =
    "write a number with a decimal point and no grouping, as in 0.5, 1000 and 1e6";
static const char USE_IF[] = "write if(condition, value if true, value if false)";
static const char USE_QUOTES[] = "write text in straight quotes: \"North Ridge\"";

// What people bring from other languages, spreadsheets and typeset formulas. Longer ones first.
static const struct {
    const char *sign, *remedy;
} FOREIGN[] = {
    {"&&", "write 'and'"},
    {"&", "write 'and'"},
    {"AND", "write 'a and b', in lower case"},
    {"||", "write 'or'"},
    {"|", "write 'or', or abs(x) for an absolute value"},
    {"OR", "write 'a or b', in lower case"},
    {"!", "write 'not'"},
    {"<>", "write '!='"},
    {"~=", "write '!='"},
    {"=<", "write '<='"},
    {"=>", "write '>='"},
    {"=", "write '==' to compare; a value is given by 'name: expression', with no '='"},
    {"%", "write mod(a, b) for a remainder, and 0.05 for 5%"},
    {"mod", "write mod(a, b)"},
    {"//", "write floor(a / b) to divide and round down; a comment starts with ' #'"},
    {"#", "a comment goes outside the quotes or the block of text, after a space"},
    {";", "separate arguments with ','"},
    {"?", USE_IF},
    {"if", USE_IF},
    {"then", USE_IF},
    {"else", USE_IF},
    {"for", "a loop is the only argument of sum, mean, min or max: sum(n[s] for s in sites)"},
    {"{", "group with ( and )"},
    {"[", "group with ( and ); an index follows a name"},
    {"\u00D7", "write '*'"},
    {"\u00B7", "write '*'"},
    {"\u22C5", "write '*'"},
    {"\u2217", "write '*'"},
    {"\u00F7", "write '/'"},
    {"\u2013", "write '-'"},
    {"\u2014", "write '-'"},
    {"\u2264", "write '<='"},
    {"\u2265", "write '>='"},
    {"\u2260", "write '!='"},
    {"\u00B2", "write '^2'"},
    {"\u00B3", "write '^3'"},
    {"\u221A", "write sqrt(x)"},
    {"\u2018", USE_QUOTES},
    {"\u201C", USE_QUOTES},
    {"\u201E", USE_QUOTES},
};

static bool is_quiet(const ExprParser *parser) {
    return parser->index_depth > 0;
}

static Location locate(const ExprParser *parser, const char *where) {
    return align_locate(&parser->alignment, where);
}

static int shown_length(Token token) {
    int length = token_length(token) < MAX_SHOWN ? token_length(token) : MAX_SHOWN;
    return unicode_cut_length(token.start, length);
}

void *expr_fail(ExprParser *parser, const char *where, const char *message, const char *remedy) {
    if (!is_quiet(parser)) {
        log_error(parser->log, locate(parser, where), "%s", message);
        log_help(parser->log, "%s", remedy);
    }
    return NULL;
}

void *expr_fail_limit(ExprParser *parser, Location at, const char *what, int limit) {
    log_error(parser->log, at, "the expression is past the limit of %d %s", limit, what);
    log_help(parser->log, "give parts of it names of their own under 'variables'");
    parser->is_abandoned = true;
    return NULL;
}

// The fault may show only at the second half of a sign such as <>.
static const char *find_sign(const ExprParser *parser, const char *sign) {
    Token token = parser->token, previous = parser->previous;
    size_t length = strlen(sign);
    if (token.kind == TOKEN_NAME)
        return token_is(token, sign) ? token.start : NULL;
    if (previous.kind == TOKEN_OPERATOR && previous.end == token.start &&
        length > (size_t)token_length(previous) && strncmp(previous.start, sign, length) == 0)
        return previous.start;
    return token.kind == TOKEN_SIGN && strncmp(token.start, sign, length) == 0 ? token.start : NULL;
}

// Each report_... logs an error and returns true if the fault is of its kind.
static bool report_foreign_sign(ExprParser *parser) {
    for (int i = 0; i < COUNT_OF(FOREIGN); i++) {
        const char *where = find_sign(parser, FOREIGN[i].sign);
        if (where) {
            log_error(parser->log, locate(parser, where), "'%s' cannot be used here",
                      FOREIGN[i].sign);
            log_help(parser->log, "%s", FOREIGN[i].remedy);
            return true;
        }
    }
    return false;
}

static bool report_open_quote(ExprParser *parser) {
    bool is_quote = token_is(parser->token, "\"") || token_is(parser->token, "'");
    if (is_quote)
        expr_fail(parser, parser->token.start, "this quote is never closed",
                  "end the text with the same kind of quote");
    return is_quote;
}

// 0,5  1_000  1'000  1 000  1.000.000
static bool report_broken_number(ExprParser *parser) {
    Token token = parser->token;
    bool is_joined = token.start == parser->previous.end && token.kind != TOKEN_END &&
                     strchr(",_'.", token.start[0]) && unicode_is_digit(token.start[1]);
    bool is_group = token.kind == TOKEN_NUMBER && token_length(token) == 3;
    if (parser->previous.kind != TOKEN_NUMBER || !(is_joined || is_group))
        return false;
    log_error(parser->log, locate(parser, token.start), "a number cannot hold %s",
              !is_joined            ? "a space"
              : *token.start == ',' ? "a comma"
              : *token.start == '.' ? "a second point"
                                    : "a mark between its digits");
    log_help(parser->log, "%s", PLAIN_NUMBERS);
    return true;
}

static bool report_missing_operator(ExprParser *parser) {
    Token token = parser->token, previous = parser->previous;
    if (token.kind == TOKEN_END || (token.kind == TOKEN_SIGN && !token_is(token, "(")))
        return false;
    log_error(parser->log, locate(parser, token.start), "an operator is missing before '%.*s'",
              shown_length(token), token.start);
    if (token_is(previous, "if") || token_is(previous, "IF"))
        log_help(parser->log, "%s", USE_IF);
    else if (*token.start == '.' && token.start == previous.end)
        log_help(parser->log, "a name cannot start with a digit; to multiply, write '*'");
    else if (token_is(previous, "NOT"))
        log_help(parser->log, "write 'not', in lower case");
    else
        log_help(parser->log, "to multiply, write '%.*s * %.*s'%s", shown_length(previous),
                 previous.start, shown_length(token), token.start,
                 previous.kind == TOKEN_NAME && token.kind == TOKEN_NAME
                     ? "; a name has '_' for a space, and a text goes in quotes"
                     : "");
    return true;
}

static void report_expected(ExprParser *parser, const char *expected) {
    Token token = parser->token;
    Location at = locate(parser, token.start);
    size_t length;
    int c = unicode_decode(token.start, &length);
    if (token.kind == TOKEN_END && parser->previous.kind == TOKEN_END)
        log_error(parser->log, at, "expected %s, but there is nothing here", expected);
    else if (token.kind == TOKEN_END)
        log_error(parser->log, at, "expected %s after '%.*s'", expected,
                  shown_length(parser->previous), parser->previous.start);
    else if (token.kind == TOKEN_SIGN && (c < ' ' || c > '~'))
        log_error(parser->log, at, "expected %s, not the character U+%04X", expected, (unsigned)c);
    else
        log_error(parser->log, at, "expected %s, not '%.*s'", expected, shown_length(token),
                  token.start);
    log_help(parser->log, "look for something left out here, or for a sign too many");
}

void *expr_fail_expected(ExprParser *parser, const char *expected) {
    if (!is_quiet(parser) && !report_foreign_sign(parser) && !report_open_quote(parser))
        report_expected(parser, expected);
    return NULL;
}

void *expr_fail_after_operand(ExprParser *parser, const char *open) {
    if (is_quiet(parser) || report_broken_number(parser) || report_foreign_sign(parser) ||
        report_missing_operator(parser))
        return NULL;
    if (open && parser->token.kind == TOKEN_END)
        return expr_fail(parser, open, "this '(' is never closed", "add the ')' that closes it");
    if (token_is(parser->token, ")"))
        return expr_fail(parser, parser->token.start, "this ')' closes nothing",
                         "delete it, or add the '(' that it closes");
    return expr_fail_expected(parser, open ? "an operator or ')'" : "an operator");
}

bool expr_check_comma(ExprParser *parser, const char **doubtful) {
    const char *comma = parser->token.start;
    if (parser->previous.kind != TOKEN_NUMBER || parser->previous.end != comma ||
        !unicode_is_digit(comma[1]))
        return true;
    *doubtful = comma;
    if (comma[1] == '0' && unicode_is_digit(comma[2]))
        return expr_fail(parser, comma, "a number cannot hold a comma", PLAIN_NUMBERS);
    return true;
}

// Any other function would be given too many arguments, which is an error of its own.
void expr_warn_of_comma(ExprParser *parser, const Expr *call, const char *comma) {
    Op op = op_find_function(call->path.steps[0].name.text);
    if ((op != OP_MIN && op != OP_MAX) || call->arg_count <= op_arity(op))
        return;
    log_warning(parser->log, locate(parser, comma), "this comma separates two arguments");
    log_help(parser->log, "if it is a decimal comma, write a point; if not, put a space after it");
}

bool expr_check_loops(ExprParser *parser, Loops loops) {
    for (int i = 0; i < loops.count; i++) {
        Word variable = loops.items[i].variable;
        bool is_time = strcmp(variable.text, "time") == 0, is_repeated = false;
        for (int k = 0; k < i; k++)
            is_repeated |= strcmp(loops.items[k].variable.text, variable.text) == 0;
        if (!is_time && !is_repeated)
            continue;
        log_error(parser->log, variable.at, "'%s' %s", variable.text,
                  is_time ? "is reserved" : "is the variable of two loops");
        log_help(parser->log, "give this loop's variable another name");
        parser->is_abandoned = true;
        return false;
    }
    return true;
}
