// Works out a scenario from its number, so that none need be stored.
#include "base/portable.h"
#include "study/study.h"

#include <float.h>
#include <math.h>

int scenario_number(const Study *study, int scenario) {
    return 1 + (study->replicates ? scenario / study->replicates : scenario);
}

int scenario_replicate(const Study *study, int scenario) {
    return study->replicates ? 1 + scenario % study->replicates : 0;
}

int scenario_level(const Study *study, int scenario, int axis) {
    for (int later = study->axes.count - 1; later > axis; later--)
        scenario /= study->axes.items[later].level_count;
    return scenario % study->axes.items[axis].level_count;
}

// A value is run as it is printed, so that --set repeats a scenario from its row.
static double rounded(double value, int digits) {
    (void)number_parse(number_text_digits(value, digits).text, &value);
    return value;
}

// Takes away the noise of arithmetic: 0.3, not 0.300000000000001.
static double tidied(double value, double noise) {
    if (fabs(value) <= noise)
        return 0;
    double shorter = rounded(value, NUMBER_RESULT_DIGITS - 2);
    return fabs(shorter - value) <= noise ? shorter : rounded(value, NUMBER_EXACT_DIGITS);
}

static double range_value(const Axis *axis, int level) {
    double from = axis->range.from, to = axis->range.to;
    if (level == 0 || level == axis->level_count - 1)
        return level == 0 ? from : to;
    double share = (double)level / (axis->level_count - 1);
    if (!axis->range.is_log)
        return tidied(from * (1 - share) + to * share,
                      2 * DBL_EPSILON * fmax(fabs(from), fabs(to)));
    double first = portable_log(from), last = portable_log(to);
    double value = portable_exp(first * (1 - share) + last * share);
    return tidied(value, 4 * DBL_EPSILON * (1 + fabs(first) + fabs(last)) * value);
}

Choice scenario_swept(const Axis *axis, int level) {
    if (axis->kind == AXIS_LIST)
        return axis->list[level];
    return (Choice){axis->first_factor, range_value(axis, level), {.at = axis->at}};
}

static int choose_named(const NamedScenario *named, Choice *choices) {
    for (int i = 0; i < named->choices.count; i++)
        choices[i] = named->choices.items[i];
    return named->choices.count;
}

static int choose_row(const Axis *axis, int row, Choice *choices) {
    int count = 0;
    for (int i = 0; i < axis->factor_count; i++) {
        Word cell = csv_cell(axis->table.csv, row, axis->table.columns[i]);
        double number = axis->table.numbers[(size_t)row * axis->factor_count + i];
        if (!isnan(number) || !csv_is_missing(cell.text))
            choices[count++] = (Choice){axis->first_factor + i, number, cell};
    }
    return count;
}

static int choose_point(const Study *study, const Axis *axis, int level, Choice *choices) {
    int count = axis->factor_count, per_point = study->is_crossed ? count + 2 : 1;
    int point = level / per_point, role = level % per_point;
    for (int i = 0; i < count; i++) {
        bool is_second = role == 1 || role == i + 2;
        double p = sample_coordinate(&axis->sample.points, point, is_second ? count + i : i);
        double value = distribution_quantile(&axis->sample.distributions[i], p);
        int factor = axis->first_factor + i;
        choices[i] = (Choice){factor,
                              rounded(value, NUMBER_EXACT_DIGITS),
                              {.at = study->factors.items[factor].path.at}};
    }
    return count;
}

static int choose(const Study *study, const Axis *axis, int level, Choice *choices) {
    switch (axis->kind) {
    case AXIS_NAMED: return choose_named(&axis->named[level], choices);
    case AXIS_TABLE: return choose_row(axis, level, choices);
    case AXIS_SAMPLE: return choose_point(study, axis, level, choices);
    case AXIS_REPLICATES: return 0;
    default: *choices = scenario_swept(axis, level); return 1;
    }
}

int scenario_choices(const Study *study, int scenario, Choice *choices) {
    int count = 0, stride = study->scenario_count;
    for (int i = 0; i < study->axes.count; i++) {
        const Axis *axis = &study->axes.items[i];
        stride /= axis->level_count;
        count += choose(study, axis, scenario / stride % axis->level_count, choices + count);
    }
    return count;
}

void scenario_name(const Study *study, int scenario, Text *name) {
    const char *joint = "";
    for (int i = 0; i < study->axes.count; i++) {
        const Axis *axis = &study->axes.items[i];
        bool is_named_row = axis->kind == AXIS_TABLE && axis->table.name_column != NONE;
        if (axis->kind != AXIS_NAMED && !is_named_row)
            continue;
        int level = scenario_level(study, scenario, i);
        text_append(name, joint);
        text_append(name, is_named_row
                              ? csv_cell(axis->table.csv, level, axis->table.name_column).text
                              : axis->named[level].name);
        joint = " / ";
    }
}
