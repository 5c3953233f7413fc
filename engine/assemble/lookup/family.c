// Cuts one long file into a series for each element, by `where`. The rows are grouped once, so the
// cost is that of the file and the elements, and not their product.
#include "assemble/lookup/lookups.h"
#include "assemble/term/evaluate.h"
#include "read/unicode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ERRORS_SHOWN = 10, CELLS_OFFERED = 10000 };

// The rows whose cells are alike in all the columns of `where`.
typedef struct {
    IntList rows;
    const DataSeries *series; // of all of them, once it is read
    bool is_used;
} RowGroup;

typedef struct {
    Assembler *assembler;
    QuantityBuilder *builder;
    const SeriesSpec *spec;
    Arena scratch;
    Term **terms; // for each condition; NULL where it is plain text
    Cell *wanted; // for each condition, of the element at hand
    LIST(RowGroup) groups;
    Map groups_by_key;
    LIST(const DataSeries *) distinct;
} FamilyBuilder;

// ---- Groups of rows

// The first row that has such a cell in the column, or NONE.
static int first_like(const FamilyBuilder *family, int condition, Cell cell) {
    RowSet rows;
    bool is_found = table_rows_like(family->spec->table,
                                    family->spec->where.items[condition].column, cell, &rows);
    return is_found && rows.count > 0 ? rows.rows[0] : NONE;
}

// The group that has the wanted cells. NULL if there is none and `may_add` is false.
static RowGroup *find_group(FamilyBuilder *family, bool may_add) {
    int count = family->spec->where.count, *key = assembler_scratch(family->assembler, count);
    if (!key)
        return NULL;
    for (int i = 0; i < count; i++)
        key[i] = first_like(family, i, family->wanted[i]);
    size_t size = (size_t)count * sizeof *key;
    int index = map_get_bytes(&family->groups_by_key, key, size);
    if (index == NONE && may_add) {
        const int *kept = arena_copy(&family->scratch, key, size, 1);
        if (kept && LIST_PUSH(&family->scratch, &family->groups, (RowGroup){0}) &&
            map_put_bytes(&family->groups_by_key, &family->scratch, kept, size,
                          family->groups.count - 1))
            index = family->groups.count - 1;
    }
    return index == NONE ? NULL : &family->groups.items[index];
}

static Cell cell_for(const FamilyBuilder *family, int row, int condition) {
    return table_cell(family->spec->table, row, family->spec->where.items[condition].column);
}

static bool group_rows(FamilyBuilder *family) {
    const SeriesSpec *spec = family->spec;
    int count = spec->table ? table_row_count(spec->table) : 0;
    for (int row = 0; row < count; row++) {
        for (int i = 0; i < spec->where.count; i++)
            family->wanted[i] = cell_for(family, row, i);
        RowGroup *group = find_group(family, true);
        if (!group || !LIST_PUSH(&family->scratch, &group->rows, row))
            return false;
    }
    return true;
}

// ---- What an element asks for

static Cell as_text(Word word) {
    double number;
    return (Cell){number_parse(word.text, &number) ? number : NAN, .text = word.text};
}

// As with an index, what reads no loop's row is first looked for as it is written. NULL for text.
static Term *resolve_condition(FamilyBuilder *family, int condition) {
    Assembler *assembler = family->assembler;
    Word value = family->spec->where.items[condition].value;
    Log *silent = log_new();
    assembler->arena->failed |= !silent;
    const Expr *expr = silent ? expr_parse(value, assembler->arena, silent) : NULL;
    log_free(silent);
    assembler->quiet++;
    Term *term = expr ? resolve_expr(assembler, expr, builder_context(family->builder)) : NULL;
    assembler->quiet--;
    bool is_written = first_like(family, condition, as_text(value)) != NONE;
    return term && (term->rows_used || !is_written) ? term : NULL;
}

static bool find_wanted(FamilyBuilder *family, int element) {
    Place place;
    place_set(&place, family->builder->quantity.domain, element);
    for (int i = 0; i < family->spec->where.count; i++) {
        family->wanted[i] = as_text(family->spec->where.items[i].value);
        if (family->terms[i] &&
            !evaluate_cell(family->assembler, family->terms[i], &place, &family->wanted[i]))
            return false;
    }
    return true;
}

static void suggest_cell(const FamilyBuilder *family, int condition) {
    char buffer[NUMBER_TEXT_SIZE];
    Suggestion close = {.word = cell_text(family->wanted[condition], buffer)};
    for (int row = 0; row < table_row_count(family->spec->table) && row < CELLS_OFFERED; row++)
        suggest_offer(&close, cell_for(family, row, condition).text);
    if (!suggest_help(&close, family->assembler->log))
        log_help(family->assembler->log,
                 "cells match exactly, letter case included; a filter in 'for' leaves a row out");
}

static void report_no_rows(const FamilyBuilder *family, int element) {
    const SeriesSpec *spec = family->spec;
    Text cells = {0};
    int absent = 0;
    for (int i = 0; i < spec->where.count; i++) {
        char buffer[NUMBER_TEXT_SIZE];
        text_printf(&cells, "%s%s '%s'", i ? " and " : "",
                    table_column_name(spec->table, spec->where.items[i].column),
                    cell_text(family->wanted[i], buffer));
        absent = first_like(family, i, family->wanted[i]) == NONE ? i : absent;
    }
    if (assembler_error(family->assembler, spec->where.items[absent].value.at,
                        "the lookup '%s' has no points: no row of its file has %s",
                        assembler_name(family->assembler, family->builder, element),
                        text_string(&cells)))
        suggest_cell(family, absent);
    text_free(&cells);
}

// ---- The series

static const DataSeries *read_rows(FamilyBuilder *family, const RowSet *rows) {
    Assembler *assembler = family->assembler;
    const DataSeries *series = series_read(family->spec, rows, &assembler->system->run.calendar,
                                           assembler->arena, assembler->log);
    return series && LIST_PUSH(&family->scratch, &family->distinct, series) ? series : NULL;
}

// A group may mix cells that are alike but not equal, such as 010 and 10.
static bool is_wanted(const FamilyBuilder *family, int row) {
    for (int i = 0; i < family->spec->where.count; i++)
        if (!cell_equals(cell_for(family, row, i), family->wanted[i]))
            return false;
    return true;
}

static bool is_uniform(const FamilyBuilder *family, const RowGroup *group) {
    for (int k = 1; k < group->rows.count; k++)
        for (int i = 0; i < family->spec->where.count; i++)
            if (strcmp(cell_for(family, group->rows.items[k], i).text,
                       cell_for(family, group->rows.items[0], i).text) != 0)
                return false;
    return true;
}

static const DataSeries *series_for(FamilyBuilder *family, int element) {
    if (family->spec->where.count == 0)
        return family->distinct.count ? family->distinct.items[0] : read_rows(family, NULL);
    if (!find_wanted(family, element))
        return NULL;
    RowGroup *group = find_group(family, false);
    if (group && group->series && is_wanted(family, group->rows.items[0]))
        return group->series;
    int *rows = group ? assembler_scratch(family->assembler, group->rows.count) : NULL, count = 0;
    for (int k = 0; rows && k < group->rows.count; k++)
        if (is_wanted(family, group->rows.items[k]))
            rows[count++] = group->rows.items[k];
    if (count == 0) {
        report_no_rows(family, element);
        return NULL;
    }
    const DataSeries *series = read_rows(family, &(RowSet){rows, count});
    group->is_used = true;
    group->series = is_uniform(family, group) ? series : NULL;
    return series;
}

static bool read_all(FamilyBuilder *family, const DataSeries **series) {
    int conditions = family->spec->where.count, errors = 0;
    family->terms = NEW_ARRAY(&family->scratch, Term *, conditions);
    family->wanted = NEW_ARRAY(&family->scratch, Cell, conditions);
    if (family->scratch.failed || (conditions > 0 && !group_rows(family)))
        return false;
    for (int i = 0; i < conditions; i++)
        family->terms[i] = resolve_condition(family, i);
    for (int i = 0; i < element_count(family->builder) && errors < ERRORS_SHOWN; i++)
        errors += !(series[i] = series_for(family, i));
    return errors == 0;
}

// ---- Rows that are left out by a slip

// The cells of `where` in the row, with each word bare of its capitals, accents and punctuation.
static const char *loose_key(FamilyBuilder *family, int row) {
    Text key = {0};
    for (int i = 0; i < family->spec->where.count; i++) {
        const char *text = cell_for(family, row, i).text;
        const char *bare = unicode_bare_word(text, &family->scratch);
        text_printf(&key, "%s\n", bare && unicode_name_length(bare) ? bare : text);
    }
    return text_keep(&key, &family->scratch);
}

// `like` is a row that is taken, and nearly has the cells of this one; or NONE.
static bool warn_if_slip(const FamilyBuilder *family, int row, int like) {
    const SeriesSpec *spec = family->spec;
    Log *log = family->assembler->log;
    for (int i = 0; i < spec->where.count; i++) {
        const char *text = cell_for(family, row, i).text;
        if (like == NONE ? *text : strcmp(text, cell_for(family, like, i).text) == 0)
            continue;
        int column = spec->where.items[i].column;
        log_warning(log, table_cell_location(spec->table, row, column),
                    "the lookup '%s' leaves out the rows that have '%s' in the column '%s'",
                    family->builder->quantity.member->name.text, text,
                    table_column_name(spec->table, column));
        if (like == NONE)
            log_help(log, "an empty cell does not repeat the one above it, so fill it in");
        else
            log_help(log, "if they belong with '%s', spell them so, capitals too",
                     cell_for(family, like, i).text);
        return true;
    }
    return false;
}

static void warn_of_slips(FamilyBuilder *family) {
    Map taken = {0};
    const RowGroup *first = family->groups.items;
    for (int i = 0; i < family->groups.count; i++) {
        const char *key = first[i].is_used ? loose_key(family, first[i].rows.items[0]) : NULL;
        if (key)
            map_put(&taken, &family->scratch, key, first[i].rows.items[0]);
    }
    for (int i = 0, told = 0; i < family->groups.count && told < ERRORS_SHOWN; i++) {
        int row = first[i].rows.items[0];
        const char *key = first[i].is_used ? NULL : loose_key(family, row);
        told += key && warn_if_slip(family, row, map_get(&taken, key));
    }
}

// ---- The family

static bool has_points_of(const Lookup *a, const Lookup *b) {
    return a->count == b->count && memcmp(a->x, b->x, (size_t)a->count * sizeof *a->x) == 0;
}

static int compare_numbers(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

// Gives the family every x of its members, once.
static bool merge_points(FamilyBuilder *family, Lookup *whole) {
    LIST(double) x = {0};
    for (int i = 0; i < family->distinct.count; i++) {
        const Lookup *own = &family->distinct.items[i]->lookup;
        whole->has_jumping_member |= lookup_jumps(own);
        bool is_repeat = i > 0 && has_points_of(own, &family->distinct.items[i - 1]->lookup);
        for (int k = 0; !is_repeat && k < own->count; k++)
            (void)LIST_PUSH(&family->scratch, &x, own->x[k]);
    }
    if (x.count == 0 && !LIST_PUSH(&family->scratch, &x, 0))
        return false;
    qsort(x.items, (size_t)x.count, sizeof *x.items, compare_numbers);
    for (int k = 0; k < x.count; k++)
        if (k == 0 || x.items[k] > x.items[whole->count - 1])
            x.items[whole->count++] = x.items[k];
    whole->x = arena_copy(family->assembler->arena, x.items, (size_t)whole->count, sizeof *x.items);
    return whole->x && !family->scratch.failed;
}

static bool check_period(const FamilyBuilder *family, const Lookup *whole, int element) {
    const Lookup *own = &whole->members[element];
    if (own->x[0] == whole->x[0] && own->x[own->count - 1] == whole->x[whole->count - 1])
        return true;
    if (assembler_error(family->assembler, family->spec->repeat_at,
                        "'%s' does not have the period of the others",
                        assembler_name(family->assembler, family->builder, element)))
        log_help(family->assembler->log, "give each series the same first and last x");
    return false;
}

static const Lookup *unite(FamilyBuilder *family, const DataSeries *const *series) {
    int count = element_count(family->builder);
    Lookup *whole = NEW(family->assembler->arena, Lookup);
    Lookup *members = NEW_ARRAY(family->assembler->arena, Lookup, count);
    if (!whole || !members || !merge_points(family, whole))
        return NULL;
    whole->members = members;
    whole->member_count = count;
    whole->repeats = family->spec->repeats && count > 0;
    for (int i = 0; i < count; i++) {
        bool is_repeat = i > 0 && series[i] == series[i - 1];
        members[i] = is_repeat ? members[i - 1] : series[i]->lookup;
        if (!is_repeat && has_points_of(&members[i], whole))
            members[i].x = whole->x;
        if (whole->repeats && !check_period(family, whole, i))
            return NULL;
    }
    return whole;
}

int lookups_add_family(Assembler *assembler, QuantityBuilder *builder) {
    FamilyBuilder family = {assembler, builder, .spec = builder->quantity.member->lookup};
    const DataSeries **series =
        NEW_ARRAY(assembler->arena, const DataSeries *, element_count(builder));
    const Lookup *whole = series && read_all(&family, series) ? unite(&family, series) : NULL;
    if (whole)
        warn_of_slips(&family);
    arena_free_scratch(&family.scratch, assembler->arena);
    return lookups_add(assembler, whole, (LookupSource){&builder->quantity, NULL},
                       (LookupUse){builder, series, .series_count = element_count(builder)});
}
