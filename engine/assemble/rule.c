#include "assemble/rule.h"

int rule_operand_count(const Rule *rule) {
    return rule_is_aggregate(rule) ? 1 : rule->formula.operand_count;
}

int rule_operand_row(const Rule *rule, int row) {
    return rule_is_aggregate(rule) ? rule->offsets[row] : row;
}

unsigned rule_reads(const Rule *rule, const unsigned char *flags) {
    unsigned all = 0;
    for (int j = 0; j < rule_operand_count(rule); j++)
        all |= column_varies(rule->operands[j], rule_operand_row(rule, 0),
                             rule_operand_row(rule, rule->count), flags);
    return all;
}

const char *rule_aggregate_name(RuleKind kind) {
    static const char *const NAMES[] = {"sum", "mean", "min", "max"};
    return NAMES[kind - RULE_SUM];
}

// The next row whose slot has another owner. A rule's slots are a run, so a run can be bisected.
static int skip_owner(Column column, int row, int end, const int *owners) {
    int owner = owners[column_at(column, row++)];
    if (column.slots) {
        while (row < end && owners[column.slots[row]] == owner)
            row++;
        return row;
    }
    while (owner != NONE && row < end && owners[column_at(column, row)] == owner) {
        int middle = row + (end - row) / 2;
        if (owners[column_at(column, middle)] == owner)
            row = middle + 1;
        else
            end = middle;
    }
    return row;
}

bool rule_list_inputs(const Rule *rule, const int *owners, int *seen, int stamp, IntList *inputs,
                      Arena *arena) {
    int begin = rule_operand_row(rule, 0), end = rule_operand_row(rule, rule->count);
    for (int j = 0; j < rule_operand_count(rule); j++) {
        Column operand = rule->operands[j];
        int last = column_is_uniform(operand) && end > begin ? begin + 1 : end;
        for (int row = begin; row < last; row = skip_owner(operand, row, last, owners)) {
            int owner = owners[column_at(operand, row)];
            if (owner == NONE || seen[owner] == stamp)
                continue;
            seen[owner] = stamp;
            if (!LIST_PUSH(arena, inputs, owner))
                return false;
        }
    }
    return true;
}
