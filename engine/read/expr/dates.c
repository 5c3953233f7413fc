// Tells a date from the arithmetic that it looks like: 2022-06-01 is never 2015.
#include "read/date.h"
#include "read/expr/parser.h"

#include <math.h>
#include <string.h>

static bool is_iso(const DateSpelling *date, const char *text) {
    return date->mark == '-' && !date->has_month_name && strspn(text, "0123456789") == 4;
}

static DateLikeness likeness(const DateSpelling *date, const char *text) {
    bool exists = date_valid_orders(date) != 0;
    if (is_iso(date, text) && date->has_day)
        return exists || date->is_padded || date_has_likely_year(date) ? DATE_CERTAIN : DATE_UNLIKE;
    if (!exists || date->mark == ' ')
        return DATE_UNLIKE;
    if (date->has_month_name)
        return date->has_day && !date->has_short_year ? DATE_CERTAIN : DATE_UNLIKE;
    if (date->is_padded)
        return DATE_CERTAIN;
    if (date->has_short_year) // a rate is often written as 1/24/60
        return date->mark == '/' && date->fields[0] != 1 ? DATE_POSSIBLE : DATE_UNLIKE;
    if (!date_has_likely_year(date))
        return DATE_UNLIKE;
    return date->has_day ? DATE_CERTAIN : is_iso(date, text) ? DATE_POSSIBLE : DATE_UNLIKE;
}

// 03-15 or 15/03: a day without its year, since no one pads a number in arithmetic.
static bool is_day_and_month(const char *text) {
    return strspn(text, "0123456789") == 2 && (text[2] == '-' || text[2] == '/') &&
           strspn(text + 3, "0123456789") == 2 && (text[0] == '0' || text[3] == '0');
}

DateLikeness expr_date_likeness(const ExprParser *parser) {
    const char *text = parser->token.start;
    DateSpelling date = date_scan(text);
    const char *end = text + date.length;
    bool goes_on = *end == '.' || *end == 'e' || *end == 'E' || (*end == '/' && date.mark == '/');
    bool is_divisor = parser->previous.op == OP_DIVIDE && date.mark == '/';
    if (date.length == 0)
        return is_day_and_month(text) ? DATE_POSSIBLE : DATE_UNLIKE;
    return goes_on || is_divisor ? DATE_UNLIKE : likeness(&date, text);
}

Expr *expr_read_date(ExprParser *parser, Location at) {
    const char *text = parser->token.start;
    DateSpelling date = date_scan(text);
    Expr expr = {EXPR_DATE, at, expr_copy_text(parser, text, text + date.length),
                 .number = date_value(&date, DATE_YMD)};
    parser->token.end = text + date.length;
    if (!expr.text)
        return NULL;
    if (is_iso(&date, text) && !isnan(expr.number))
        return expr_new(parser, expr, 0);
    if (parser->index_depth > 0)
        return NULL;
    if (is_iso(&date, text))
        log_error(parser->log, at, "there is no such date as '%s'", expr.text);
    else
        log_error(parser->log, at, "'%s' looks like a date, but is not in the ISO form", expr.text);
    log_help(parser->log, "%s", EXPR_DATE_REMEDY);
    return NULL;
}

double expr_date(const Expr *expr) {
    if (expr->kind == EXPR_DATE)
        return expr->number;
    if (expr->kind != EXPR_OPERATOR || expr->op != OP_SUBTRACT || !expr->args[0]->may_start_date ||
        expr->args[1]->kind != EXPR_NUMBER)
        return NAN;
    bool is_iso_month = strlen(expr->args[0]->text) == 4 && strlen(expr->args[1]->text) == 2;
    if (!is_iso_month)
        return NAN;
    return date_from_civil(
        (CivilDate){(int)expr->args[0]->number, (int)expr->args[1]->number, 1, 0});
}
