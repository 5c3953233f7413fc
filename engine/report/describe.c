#include "report/describe.h"

#include "report/prose.h"

// A list of phrases that is being appended to a text.
typedef struct {
    Text *text;
    const char *separator;
    int count;
} Phrases;

static Text *next_phrase(Phrases *phrases) {
    text_append(phrases->text, phrases->count++ ? phrases->separator : "");
    return phrases->text;
}

// Adds nothing for an expression that was left out.
static void add_phrase(Phrases *phrases, const char *lead, const Expr *expr) {
    if (expr)
        text_printf(next_phrase(phrases), "%s%s", lead, expr->text);
}

static void append_path(Text *text, Path path) {
    for (int i = 0; i < path.count; i++) {
        text_printf(text, "%s%s", i ? "." : "", path.steps[i].name.text);
        for (int j = 0; j < path.steps[i].index_count; j++)
            text_printf(text, "[%s]", path.steps[i].indices[j].text.text);
    }
}

static void append_loops(Text *text, Loops loops) {
    for (int i = 0; i < loops.count; i++) {
        text_printf(text, "%s%s in ", i ? ", " : "for ", loops.items[i].variable.text);
        append_path(text, loops.items[i].table);
        if (loops.items[i].filter)
            text_printf(text, " if %s", loops.items[i].filter->text);
    }
}

static void append_rows(Text *text, const Table *table) {
    int rows = table_row_count(table), columns = table_column_count(table);
    text_printf(text, "%d row%s", rows, prose_plural(rows));
    for (int i = 0; i < columns; i++)
        text_printf(text, "%s%s", i ? ", " : " of ", table_column_name(table, i));
}

static void append_table(Text *text, const TableSpec *table) {
    Phrases words = {text, " ", 0};
    switch (table->kind) {
    case TABLE_OPEN: break;
    case TABLE_FIXED: append_rows(text, table->rows); break;
    case TABLE_RANGE:
        add_phrase(&words, "range from ", table->sizes[0]);
        add_phrase(&words, "to ", table->sizes[1]);
        break;
    case TABLE_GRID:
        add_phrase(&words, "grid of ", table->sizes[0]);
        add_phrase(&words, "by ", table->sizes[1]);
        break;
    case TABLE_NEIGHBOURS: add_phrase(&words, "neighbours in ", table->of); break;
    case TABLE_MATRIX:
        text_append(text, "matrix");
        words = (Phrases){text, " ", 1};
        add_phrase(&words, "of rows ", table->of);
        add_phrase(&words, "by columns ", table->columns);
        break;
    case TABLE_WITHIN:
        add_phrase(&words, "pairs of ", table->of);
        add_phrase(&words, "within ", table->sizes[0]);
        break;
    }
}

void describe_lookup(Text *text, const Lookup *lookup) {
    text_printf(text, "%d point%s from x = %s to %s, %s%s", lookup->count,
                prose_plural(lookup->count),
                number_text_digits(lookup->x[0], NUMBER_EXACT_DIGITS).text,
                number_text_digits(lookup->x[lookup->count - 1], NUMBER_EXACT_DIGITS).text,
                lookup->is_step  ? "step"
                : lookup->slopes ? "smooth"
                                 : "linear",
                lookup->repeats ? ", repeating" : "");
}

void describe_calendar(Text *text, const Calendar *calendar) {
    text_printf(text, "in %ss", time_unit_name(calendar->unit));
    if (calendar->has_dates && calendar->unit != TIME_YEAR)
        text_printf(text, " since %s", date_text(calendar->origin, false).text);
}

static void append_series(Text *text, const SeriesSpec *spec) {
    if (spec->fixed) {
        describe_lookup(text, &spec->fixed->lookup);
        return;
    }
    if (spec->points)
        text_printf(text, "%d dated point%s", spec->points->count,
                    prose_plural(spec->points->count));
    else
        text_printf(text, "the column %s of %d row%s", table_column_name(spec->table, spec->y),
                    table_row_count(spec->table), prose_plural(table_row_count(spec->table)));
    for (int i = 0; i < spec->where.count; i++)
        text_printf(text, " %s %s is %s", i ? "and" : "where",
                    table_column_name(spec->table, spec->where.items[i].column),
                    spec->where.items[i].value.text);
}

static void append_trigger(Text *text, const EventSpec *event) {
    Phrases phrases = {text, ", ", 0};
    add_phrase(&phrases, "when ", event->when);
    add_phrase(&phrases, "by chance at the rate ", event->rate);
    add_phrase(&phrases, "every ", event->every);
    for (int i = 0; i < event->at.count; i++)
        add_phrase(&phrases, i ? "" : event->every ? "first at " : "at ", event->at.items[i]);
    add_phrase(&phrases, "until ", event->until);
}

void describe_random(Text *text, const RandomSpec *random) {
    text_printf(text, "%s(", DISTRIBUTION_NAMES[random->distribution]);
    Phrases phrases = {text, ", ", 0};
    for (int i = 0; i < DISTRIBUTION_MAX_NUMBERS; i++)
        add_phrase(&phrases, "", random->numbers[i]);
    text_append(text, random->every ? ")" : "), drawn once");
    add_phrase(&phrases, "drawn every ", random->every);
    add_phrase(&phrases, "autocorrelation ", random->autocorrelation);
    add_phrase(&phrases, "range ", random->range);
}

static void append_action(Text *text, ActionSpec action) {
    if (action.from)
        text_printf(text, "move %s from %s to %s", action.value->text, action.from->text,
                    action.to->text);
    else
        text_printf(text, "set %s = %s", action.to->text, action.value->text);
}

void describe_name(Text *text, const Member *member) {
    text_append(text, member->name.text);
    for (int i = 0; i < member->loops.count; i++)
        text_printf(text, "[%s]", member->loops.items[i].variable.text);
    for (int i = 0; i < member->arguments.count; i++)
        text_printf(text, "%s%s%s", i ? ", " : "(", member->arguments.items[i].text,
                    i + 1 == member->arguments.count ? ")" : "");
}

void describe_definition(Text *text, const Member *member) {
    if (member_is_open(member))
        text_append(text, member->kind == MEMBER_PORT ? "" : "required");
    else if (member->kind == MEMBER_TABLE)
        append_table(text, member->table);
    else if (member->kind == MEMBER_LOOKUP)
        append_series(text, member->lookup);
    else if (member->kind == MEMBER_EVENT)
        append_trigger(text, member->event);
    else if (member->random)
        describe_random(text, member->random);
    else if (member->with)
        text_printf(text, "with %s", member->with->text);
    else if (member->kind == MEMBER_PART)
        text_printf(text, "use %s", member->component->name.text);
    else if (member->value)
        text_printf(text, "%s %s", member->kind == MEMBER_STOCK ? "starts at" : "=",
                    member->value->text);
}

static void add_bounds(Phrases *details, const Member *member) {
    if (member->min && member->max) {
        text_printf(next_phrase(details), "from %s to %s", member->min->text, member->max->text);
        return;
    }
    add_phrase(details, "at least ", member->min);
    add_phrase(details, "at most ", member->max);
}

static void add_ends(Phrases *details, const Member *flow) {
    Phrases words = {next_phrase(details), " ", 0};
    add_phrase(&words, "from ", flow->from);
    add_phrase(&words, "to ", flow->to);
    for (int i = 0; i < flow->branches.count; i++)
        text_printf(i ? words.text : next_phrase(&words), "%s%s (%s)", i ? ", " : "to ",
                    flow->branches.items[i].to->text, flow->branches.items[i].share->text);
}

static void add_assignments(Phrases *details, const Member *part) {
    for (int i = 0; i < part->assignments.count; i++)
        text_printf(next_phrase(details), "%s: %s", part->assignments.items[i].path.text,
                    part->assignments.items[i].value.text);
}

void describe_details(Text *text, const Member *member) {
    Phrases details = {text, "; ", 0};
    if (member->loops.count)
        append_loops(next_phrase(&details), member->loops);
    add_bounds(&details, member);
    if (member->unit)
        text_printf(next_phrase(&details), "unit: %s", member->unit);
    add_phrase(&details, "steady: ", member->steady);
    if (member->negative != NEGATIVE_ERROR)
        text_printf(next_phrase(&details), "negative: %s", negative_name(member->negative));
    if (member->kind == MEMBER_FLOW)
        add_ends(&details, member);
    add_phrase(&details, "back: ", member->back);
    add_phrase(&details, "amount: ", member->amount);
    if (member->is_continuous)
        text_append(next_phrase(&details), "continuous");
    add_phrase(&details, "wrap: ", member->table ? member->table->wrap : NULL);
    add_phrase(&details, "diagonal: ", member->table ? member->table->diagonal : NULL);
    add_assignments(&details, member);
    for (int i = 0; i < member->exceptions.count; i++)
        add_phrase(&details, "except ", member->exceptions.items[i]);
    if (member->event && member->event->together == TOGETHER_TRUE)
        text_append(next_phrase(&details), "rows together");
    for (int i = 0; member->event && i < member->event->actions.count; i++)
        append_action(next_phrase(&details), member->event->actions.items[i]);
}
