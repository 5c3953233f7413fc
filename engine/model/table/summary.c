// A spreadsheet's last row often sums up the others, and would count as one more of them.
#include "model/choice.h"
#include "model/table/read.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>

enum { ENOUGH_ROWS = 3 };             // above the last, for one column alone to tell
static const double ROUNDING = 1e-9;  // relative, of a sum
static const double MOST_LUCK = 0.05; // that an ordinary row lies so near the mean

bool table_warn_of_totals(Word label, const char *what, Arena *arena, Log *log) {
    static const char *const LABELS[] = {"total", "totals",  "grand_total", "sum",
                                         "mean",  "average", NULL};
    const char *key = unicode_column_key(label.text, arena);
    if (!key || choice_find(key, LABELS) == NONE)
        return false;
    log_warning(log, label.at, "'%s' counts as a %s like any other", label.text, what);
    log_help(log, "if it sums up the others, delete it; if not, give it another name");
    return true;
}

// The numbers of a column, above its last row.
typedef struct {
    int count, nonzero;
    double sum, low, high;
} Numbers;

static Numbers numbers_above(const Csv *csv, int last, int column) {
    Numbers above = {.low = INFINITY, .high = -INFINITY};
    for (int row = 0; row < last; row++) {
        double number = csv_number(csv, row, column);
        if (isnan(number))
            continue;
        above = (Numbers){above.count + 1, above.nonzero + (number != 0), above.sum + number,
                          fmin(above.low, number), fmax(above.high, number)};
    }
    return above;
}

// What the last digit of a number stands for.
static double last_place(const char *text) {
    const char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
    const char *mark = !point || (comma && comma > point) ? comma : point;
    if (strpbrk(text, "eE"))
        return 0;
    return mark ? pow(10, -(double)strlen(mark + 1)) : 1;
}

// Of the columns that can tell.
typedef struct {
    int columns, sums, means;
    double luck;
} Matches;

static void match_column(Matches *matches, const Csv *csv, int last, int column) {
    double value = csv_number(csv, last, column);
    Numbers above = isnan(value) ? (Numbers){0} : numbers_above(csv, last, column);
    if (above.nonzero < 2)
        return;
    double place = last_place(csv_cell(csv, last, column).text), noise = ROUNDING * fabs(value);
    // Whole numbers add up exactly, but decimals may have been rounded for show.
    double slack = place < 1 ? place / 2 * sqrt(above.count + 1) : 0;
    bool is_sum = fabs(value - above.sum) <= fmin(slack, fabs(value) * MOST_LUCK) + noise;
    bool varies = above.high > above.low;
    matches->columns += is_sum || varies;
    matches->sums += is_sum;
    if (!is_sum && varies && fabs(value - above.sum / above.count) <= place / 2 + noise) {
        matches->means++;
        matches->luck *= fmin(1, place / (above.high - above.low));
    }
}

void table_warn_of_summary(const Csv *csv, int label_column, const char *what, bool may_be_mean,
                           Arena *arena, Log *log) {
    int last = csv_row_count(csv) - 1;
    if (last < 1)
        return;
    Word label = csv_cell(csv, last, label_column);
    if (table_warn_of_totals(label, what, arena, log) ||
        !isnan(csv_number(csv, last, label_column)))
        return;
    Matches matches = {.luck = 1};
    for (int column = 0; column < csv_column_count(csv); column++)
        match_column(&matches, csv, last, column);
    bool is_sum = matches.sums >= (last >= ENOUGH_ROWS ? 1 : 2);
    bool is_mean = may_be_mean && last >= ENOUGH_ROWS && matches.luck <= MOST_LUCK;
    if ((!is_sum && !is_mean) || 2 * (matches.sums + matches.means) < matches.columns)
        return;
    log_warning(log, label.at, "'%s' holds the %s of the rows above, but counts as a %s itself",
                label.text, is_sum ? "sum" : "mean", what);
    log_help(log, "if it sums up the others, delete it; if not, move it up");
}
