#include "kernel/aggregate.h"

#include "base/vectorised.h"

#include <math.h>

typedef double Four __attribute__((vector_size(4 * sizeof(double))));

// Four running sums, so that no addition waits for the one before.
INLINED double sum(const double *values, Column members, int begin, int end) {
    Four sums = {0};
    int k = begin;
    for (; k + 4 <= end; k += 4)
        sums += (Four){values[column_at(members, k)], values[column_at(members, k + 1)],
                       values[column_at(members, k + 2)], values[column_at(members, k + 3)]};
    double total = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for (; k < end; k++) {
        total += values[column_at(members, k)];
        NOT_VECTORISED;
    }
    return total;
}

static double aggregate(const Rule *rule, const double *values, int row) {
    Column members = rule->operands[0];
    int begin = rule->offsets[row], end = rule->offsets[row + 1];
    if (rule->kind == RULE_SUM || rule->kind == RULE_MEAN) {
        double total = sum(values, members, begin, end);
        return rule->kind == RULE_SUM ? total : total / (end - begin);
    }
    double extreme = begin < end ? values[column_at(members, begin)] : NAN;
    for (int k = begin + 1; k < end; k++)
        extreme = op_apply(rule->kind == RULE_MIN ? OP_MIN : OP_MAX, extreme,
                           values[column_at(members, k)], 0);
    return extreme;
}

VECTORISED static void sum_runs(double *sums, const double *members, const int *offsets,
                                int count) {
    for (int i = 0; i < count; i++)
        sums[i] = sum(members, column_run(0), offsets[i], offsets[i + 1]);
}

void aggregate_rows(const Rule *rule, double *values, int row, int count) {
    if ((rule->kind == RULE_SUM || rule->kind == RULE_MEAN) && !rule->operands->slots &&
        rule->operands->stride == 1) {
        sum_runs(values + rule->first + row, values + rule->operands->first, rule->offsets + row,
                 count);
        for (int i = row; rule->kind == RULE_MEAN && i < row + count; i++)
            values[rule->first + i] /= rule->offsets[i + 1] - rule->offsets[i];
        return;
    }
    for (int i = row; i < row + count; i++)
        values[rule->first + i] =
            rule->kind == RULE_DATA ? rule->data[i] : aggregate(rule, values, i);
}

// Of several members that tie for a min or max, the first stands for it.
void aggregate_partials(const Rule *rule, int row, const double *values, double *partials) {
    int begin = rule->offsets[row], count = rule->offsets[row + 1] - begin;
    bool is_found = false;
    for (int k = 0; k < count; k++) {
        bool is_extreme = !is_found && values[column_at(rule->operands[0], begin + k)] ==
                                           values[rule->first + row];
        is_found |= is_extreme;
        partials[k] = rule->kind == RULE_SUM    ? 1
                      : rule->kind == RULE_MEAN ? 1.0 / count
                                                : is_extreme;
    }
}
