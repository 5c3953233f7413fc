#include "report/tidy.h"

#include "report/csv_cell.h"
#include "report/time_cells.h"

#include <string.h>

// Each CSV column of row names has a key: the loop's variable, and a ' for each loop round it that
// has the same one.
typedef struct {
    Out *out;
    const Calendar *calendar;
    LIST(const char *) keys;
    Map columns;        // by key
    const char **cells; // for each column, in the label being built
} Labeller;

// Adds the column if it is new. NONE when memory ran out.
static int find_column(Labeller *labeller, const Domain *loop) {
    Text *key = out_scratch(labeller->out);
    text_append(key, loop->variable);
    for (const Domain *outer = loop->parent; outer->parent; outer = outer->parent)
        if (strcmp(outer->variable, loop->variable) == 0)
            text_append_char(key, '\'');
    int column = map_get(&labeller->columns, text_string(key));
    if (column != NONE || key->failed)
        return column;
    Arena *arena = &labeller->out->arena;
    const char *kept = arena_strdup(arena, text_string(key));
    if (kept && LIST_PUSH(arena, &labeller->keys, kept))
        map_put(&labeller->columns, arena, kept, labeller->keys.count - 1);
    return map_get(&labeller->columns, text_string(key));
}

// Outer loops first.
static void add_columns(Labeller *labeller, const Domain *domain) {
    if (!domain->parent)
        return;
    add_columns(labeller, domain->parent);
    find_column(labeller, domain);
}

static const char *join_cells(Labeller *labeller, const Quantity *quantity) {
    Text *label = out_scratch(labeller->out);
    text_append_char(label, ',');
    quantity_bare_name(quantity, label);
    text_append_char(label, ',');
    for (int i = 0; i < labeller->keys.count; i++) {
        csv_cell_append(label, labeller->cells[i] ? labeller->cells[i] : "");
        text_append_char(label, ',');
        labeller->cells[i] = NULL;
    }
    return arena_strdup(&labeller->out->arena, text_string(label));
}

static const char *make_label(Labeller *labeller, Instance instance) {
    char names[DOMAIN_MAX_DEPTH + 1][NUMBER_TEXT_SIZE];
    int element = instance.element;
    for (const Domain *loop = instance.quantity->domain; loop->parent; loop = loop->parent) {
        int column = find_column(labeller, loop);
        if (column != NONE)
            labeller->cells[column] = domain_row_name(loop, element, names[loop->depth]);
        element = column_at(loop->parents, element);
    }
    return join_cells(labeller, instance.quantity);
}

static bool is_fixed_heading(const Labeller *labeller, const char *word) {
    return (labeller->calendar->shows_dates && strcmp(word, "date") == 0) ||
           strcmp(word, "time") == 0 || strcmp(word, "name") == 0 || strcmp(word, "value") == 0;
}

// A variable keeps its name if it can, and otherwise takes the first free one of s_2, s_3...
static const char *choose_heading(Labeller *labeller, int column) {
    const char *key = labeller->keys.items[column], *heading;
    int length = (int)strcspn(key, "'"), number = 2;
    if (!key[length] && !is_fixed_heading(labeller, key))
        return key;
    Arena *arena = &labeller->out->arena;
    do
        heading = arena_printf(arena, "%.*s_%d", length, key, number++);
    while (heading && map_get(&labeller->columns, heading) != NONE);
    return heading && map_put(&labeller->columns, arena, heading, column) ? heading : "";
}

static void write_header(Labeller *labeller) {
    out_put(labeller->out, time_cells_heading(labeller->calendar));
    out_put(labeller->out, ",name,");
    for (int i = 0; i < labeller->keys.count; i++) {
        out_put(labeller->out, choose_heading(labeller, i));
        out_put(labeller->out, ",");
    }
    out_put(labeller->out, "value\n");
}

const char *const *tidy_begin(Out *out, const System *system) {
    Labeller labeller = {.out = out, .calendar = &system->run.calendar};
    for (int i = 0; i < system->columns.count; i++)
        add_columns(&labeller, system->columns.items[i].quantity->domain);
    labeller.cells = NEW_ARRAY(&out->arena, const char *, labeller.keys.count);
    const char **labels = NEW_ARRAY(&out->arena, const char *, system->columns.count);
    for (int i = 0; i < system->columns.count && out_is_ok(out); i++)
        labels[i] = make_label(&labeller, system->columns.items[i]);
    write_header(&labeller);
    return out_is_ok(out) ? labels : NULL;
}
