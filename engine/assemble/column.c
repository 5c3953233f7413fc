#include "assemble/column.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

static bool has_stride(const int *slots, int count, int stride) {
    for (int i = 1; i < count; i++)
        if (slots[i] != slots[i - 1] + stride)
            return false;
    return true;
}

Column column_simplify(Column column, int count) {
    if (!column.slots)
        return column;
    if (has_stride(column.slots, count, 0))
        return column_same(column.slots[0]);
    return has_stride(column.slots, count, 1) ? column_run(column.slots[0]) : column;
}

Column column_pack(const int *slots, int count, Arena *arena) {
    Column column = count ? column_simplify((Column){.slots = slots}, count) : column_same(NONE);
    if (!column.slots)
        return column;
    column.slots = arena_copy(arena, slots, (size_t)count, sizeof *slots);
    return column.slots ? column : column_same(NONE);
}

static unsigned unite_flags(const unsigned char *flags, int count) {
    uint64_t all = 0, word;
    int i = 0;
    for (; i + (int)sizeof word <= count; i += (int)sizeof word)
        all |= *(uint64_t *)memcpy(&word, flags + i, sizeof word);
    for (; i < count; i++)
        all |= flags[i];
    for (int bits = 32; bits >= CHAR_BIT; bits /= 2)
        all |= all >> bits;
    return (unsigned char)all;
}

unsigned column_varies(Column column, int begin, int end, const unsigned char *flags) {
    if (column_is_uniform(column))
        return end > begin ? flags[column.first] : 0;
    if (!column.slots)
        return unite_flags(flags + column.first + begin, end - begin);
    unsigned all = 0;
    for (int row = begin; row < end; row++)
        all |= flags[column.slots[row]];
    return all;
}
