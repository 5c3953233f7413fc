#include "assemble/term/evaluate.h"

#include "assemble/lookup/lookups.h"
#include "assemble/setting.h"
#include "model/table/values.h"

#include <math.h>

enum { CHAIN_NAMES_SHOWN = 20 };

// A reference whose value waits for what is being evaluated.
typedef struct Dependent {
    const Reference *reference;
    const struct Dependent *outer;
} Dependent;

// Gives the outermost.
static const Reference *append_chain(const Dependent *dependent, Text *chain, int *count) {
    const Reference *outermost =
        dependent->outer ? append_chain(dependent->outer, chain, count) : dependent->reference;
    if ((*count)++ < CHAIN_NAMES_SHOWN) {
        quantity_name(&dependent->reference->builder->quantity, NONE, chain);
        text_append(chain, *count < CHAIN_NAMES_SHOWN ? " -> " : " -> ... -> ");
    }
    return outermost;
}

static void note_chain(Assembler *assembler, const char *last) {
    if (!assembler->dependent)
        return;
    Text chain = {0};
    Location at = append_chain(assembler->dependent, &chain, &(int){0})->at;
    log_note(assembler->log, at, "a constant is needed here, and the chain is %s%s",
             text_string(&chain), last);
    text_free(&chain);
}

static bool report_too_early(Assembler *assembler, Location at, const char *what) {
    if (!assembler_error(assembler, at, "'%s' has no value yet when the model is put together",
                         what))
        return false;
    note_chain(assembler, what);
    log_help(assembler->log, "tables, filters, indices and run settings may read only "
                             "parameters and cells; to test a stock, use if(...) in the rate");
    return false;
}

static bool report_set_by_event(Assembler *assembler, const Reference *reference) {
    const char *name = assembler_name(assembler, reference->builder, NONE);
    if (!assembler_error(assembler, reference->at,
                         "'%s' must be constant here, but an event sets it", name))
        return false;
    note_chain(assembler, name);
    log_help(assembler->log, "tables, filters, indices and run settings are fixed before the run: "
                             "give them a parameter of their own");
    return false;
}

static bool evaluate_element(Assembler *assembler, QuantityBuilder *builder, int element) {
    AttributeSetting *setting = setting_for(assembler, builder, ATTRIBUTE_VALUE, element);
    if (!setting) {
        setting_report_unset(assembler, builder, element);
        return false;
    }
    Place place;
    place_set(&place, builder->quantity.domain, element);
    Term *term = setting_term(assembler, builder, setting);
    return term && evaluate_number(assembler, term, &place, &builder->known[element]);
}

static bool member_value(Assembler *assembler, QuantityBuilder *builder, int element,
                         double *number) {
    if (!builder->known) {
        builder->quantity.shapes = true;
        builder->element_progress =
            NEW_ARRAY(assembler->arena, unsigned char, element_count(builder));
        builder->known = NEW_ARRAY(assembler->arena, double, element_count(builder));
    }
    if (assembler_gave_up(assembler))
        return false;
    unsigned char *progress = &builder->element_progress[element];
    Word name = builder->quantity.member->name;
    if (*progress == UNDER_WAY)
        assembler_error(assembler, name.at, "'%s' depends on itself", name.text);
    if (*progress == PENDING) {
        *progress = UNDER_WAY;
        BuildState failed = assembler->quiet ? PENDING : FAILED;
        *progress = (unsigned char)(evaluate_element(assembler, builder, element) ? READY : failed);
    }
    *number = builder->known[element];
    return *progress == READY;
}

static bool evaluate_reference(Assembler *assembler, const Reference *reference, const Place *place,
                               double *number) {
    const Member *member = reference->builder->quantity.member;
    if (member->kind != MEMBER_PARAMETER && member->kind != MEMBER_VARIABLE)
        return report_too_early(assembler, reference->at, member->name.text);
    if (reference->builder->quantity.is_set_by_event)
        return report_set_by_event(assembler, reference);
    int element = locate_element(assembler, reference, reference->selectors.count, place);
    Dependent dependent = {reference, assembler->dependent};
    assembler->dependent = &dependent;
    bool is_known = element != NONE && member_value(assembler, reference->builder, element, number);
    assembler->dependent = dependent.outer;
    return is_known;
}

static bool check_bare_name(Assembler *assembler, const Term *term, Cell row) {
    if (!term->is_bare || table_find_row(row.table, (Cell){NAN, term->text, NULL, 0}) != NONE)
        return true;
    if (assembler_error(assembler, term->at, "there is no row or parameter '%s'", term->text))
        locate_suggest_row(assembler, row.table, term->text);
    return false;
}

static bool compare_text(Assembler *assembler, Term *term, const Place *place, double *number) {
    Cell a, b;
    if (!evaluate_cell(assembler, term->args[0], place, &a) ||
        !evaluate_cell(assembler, term->args[1], place, &b) ||
        !check_bare_name(assembler, term->args[0], b) ||
        !check_bare_name(assembler, term->args[1], a))
        return false;
    unmatched_note(assembler, term, place, (Cell[]){a, b});
    *number = cell_equals(a, b) == (term->op == OP_EQUAL);
    return true;
}

static bool evaluate_operation(Assembler *assembler, Term *term, const Place *place,
                               double *number) {
    if (term_compares_text(term))
        return compare_text(assembler, term, place, number);
    double a, b = 0;
    if (!evaluate_number(assembler, term->args[0], place, &a))
        return false;
    if (term->op == OP_IF && !isnan(a))
        return evaluate_number(assembler, term->args[a != 0 ? 1 : 2], place, number);
    bool is_decided =
        (term->op == OP_AND && a == 0) || (term->op == OP_OR && islessgreater(a, 0.0));
    if (op_arity(term->op) == 2 && !is_decided &&
        !evaluate_number(assembler, term->args[1], place, &b))
        return false;
    *number = op_apply(term->op, a, b, 0);
    return true;
}

static bool evaluate_lookup(Assembler *assembler, Term *term, const Place *place, double *number) {
    double x, member;
    if (!evaluate_number(assembler, term->args[0], place, &x) ||
        !evaluate_number(assembler, term->args[1], place, &member))
        return false;
    *number = lookup_member_value(assembler->system->lookups.items[term->index], x, member);
    return true;
}

static bool refuse_text(Assembler *assembler, const Term *term) {
    if (assembler_error(assembler, term->at, "the text \"%s\" is not a number", term->text))
        log_help(assembler->log, "text can only be compared with == and !=, or be an index");
    return false;
}

// The column is NONE for the name of a row.
static bool find_cell(Assembler *assembler, Term *term, const Place *place, TableCell *cell) {
    if (term->kind == TERM_TABLE_CELL)
        return locate_table_cell(assembler, term, place, cell);
    int depth = term->range->domain.depth;
    *cell = (TableCell){place->levels[depth].table, place->levels[depth].row,
                        term->kind == TERM_CELL
                            ? locate_column(assembler, term, place->levels[depth].table)
                            : NONE};
    return term->kind == TERM_ROW || cell->column != NONE;
}

static bool cell_as_number(Assembler *assembler, Term *term, const Place *place, double *number) {
    TableCell cell;
    if (!find_cell(assembler, term, place, &cell))
        return false;
    if (cell.row == NONE) {
        *number = 0;
        return true;
    }
    *number = table_time(cell.table, cell.row, cell.column, &assembler->system->run.calendar,
                         term->at, assembler->quiet ? NULL : assembler->log);
    if (*number < 0 && cell.column != NONE)
        table_warn_of_code(cell.table, cell.row, cell.column, assembler->log);
    if (assembler->system->run.calendar.has_dates && cell.column != NONE)
        table_warn_of_mixture(cell.table, cell.column, assembler->log);
    return !isnan(*number);
}

static bool compute(Assembler *assembler, Term *term, const Place *place, double *number) {
    switch (term->kind) {
    case TERM_NUMBER: *number = term->number; return true;
    case TERM_INPUT:
        assembler->system->inputs.items[term->index].shapes = true;
        *number = assembler->system->inputs.items[term->index].value;
        return true;
    case TERM_TEXT: return refuse_text(assembler, term);
    case TERM_ROW:
    case TERM_TABLE_CELL:
    case TERM_CELL: return cell_as_number(assembler, term, place, number);
    case TERM_MEMBER: return (*number = lookups_member(assembler, term->reference, place)) != NONE;
    case TERM_REFERENCE: return evaluate_reference(assembler, term->reference, place, number);
    case TERM_OP: return evaluate_operation(assembler, term, place, number);
    case TERM_LOOKUP: return evaluate_lookup(assembler, term, place, number);
    case TERM_AGGREGATE: return evaluate_aggregate(assembler, term, place, number);
    case TERM_CONSTANT:
    case TERM_POSITIVE: return evaluate_number(assembler, term->args[0], place, number);
    case TERM_START:
    case TERM_DT:
    case TERM_TIME: return report_too_early(assembler, term->at, "time");
    case TERM_INITIALIZING: return report_too_early(assembler, term->at, "initializing");
    case TERM_DELAY: break;
    }
    return report_too_early(assembler, term->at, "delay");
}

bool evaluate_number(Assembler *assembler, Term *term, const Place *place, double *number) {
    if (!assembler_enter(assembler, term->at))
        return false;
    bool is_known = compute(assembler, term, place, number);
    assembler_leave(assembler);
    return is_known;
}

bool evaluate_truth(Assembler *assembler, Term *term, const Place *place, bool *truth) {
    double number = NAN;
    if (!evaluate_number(assembler, term, place, &number))
        return false;
    if (isnan(number))
        assembler_error(assembler, term->at, "this condition is neither true nor false: it is NaN");
    *truth = number != 0;
    return !isnan(number);
}

static bool evaluate_in_row(Assembler *assembler, Term *term, const Place *place, Cell *value) {
    const Table *table = place->levels[term->range->domain.depth].table;
    int row = place->levels[term->range->domain.depth].row;
    int column = term->kind == TERM_CELL ? locate_column(assembler, term, table) : NONE;
    if (term->kind == TERM_CELL && column == NONE)
        return false;
    *value = column == NONE ? table_row(table, row) : table_cell(table, row, column);
    return true;
}

static bool evaluate_in_table(Assembler *assembler, Term *term, const Place *place, Cell *value) {
    TableCell cell;
    if (!locate_table_cell(assembler, term, place, &cell))
        return false;
    *value = cell.row == NONE ? (Cell){.number = 0} : table_cell(cell.table, cell.row, cell.column);
    return true;
}

bool evaluate_cell(Assembler *assembler, Term *term, const Place *place, Cell *value) {
    if (term->kind == TERM_TABLE_CELL)
        return evaluate_in_table(assembler, term, place, value);
    if (term->kind == TERM_ROW || term->kind == TERM_CELL)
        return evaluate_in_row(assembler, term, place, value);
    bool truth;
    if (term->kind == TERM_OP && term->op == OP_IF)
        return evaluate_truth(assembler, term->args[0], place, &truth) &&
               evaluate_cell(assembler, term->args[truth ? 1 : 2], place, value);
    *value = (Cell){.number = NAN, .text = term->text};
    return term->kind == TERM_TEXT || evaluate_number(assembler, term, place, &value->number);
}
