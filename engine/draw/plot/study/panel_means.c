#include "draw/plot/study/panel_means.h"

#include "draw/plot/grouping.h"

#include <math.h>

// region[*].foxes for region[Heath].foxes.
static const char *pattern_of(const char *name, Arena *arena) {
    Text pattern = {0};
    for (int depth = 0; *name; name++) {
        if (*name == '[' && depth++ == 0)
            text_append(&pattern, "[*]");
        if (depth == 0)
            text_append_char(&pattern, *name);
        depth -= *name == ']' && depth > 0;
    }
    return text_keep(&pattern, arena);
}

bool panel_means_init(PanelMeans *means, Chart *chart, HeadingList names,
                      const char *const *units) {
    Arena *arena = &chart->arena;
    Partition patterns = {0};
    int sizes[MAX_PANELS + 1] = {0}, firsts[MAX_PANELS + 1] = {0};
    int *panels = NEW_ARRAY(arena, int, names.count);
    for (int i = 0; i < names.count && !arena->failed; i++) {
        const char *pattern = pattern_of(names.items[i], arena);
        panels[i] = names.count <= MAX_PANELS ? i : map_get(&patterns.index, pattern);
        if (panels[i] == NONE)
            panels[i] = partition_add(&patterns, pattern, arena);
        if (sizes[panels[i]]++ == 0)
            firsts[panels[i]] = i;
    }
    *means = (PanelMeans){.panels = panels, .name_count = names.count};
    for (int i = 0; i < MAX_PANELS && sizes[i] > 0 && !arena->failed; i++) {
        const char *title = sizes[i] == 1 ? names.items[firsts[i]]
                                          : arena_printf(arena, "mean of %s", patterns.names[i]);
        means->units[i] = units ? units[firsts[i]] : NULL;
        means->titles[means->count++] = title ? title : "";
    }
    if (sizes[MAX_PANELS] > 0)
        figure_add_note(&chart->figure, "There is no room for the rest: choose with --select.");
    return !arena->failed;
}

void panel_means_apply(const PanelMeans *means, const double *values,
                       double means_by_panel[MAX_PANELS]) {
    double sums[MAX_PANELS + 1] = {0};
    int counts[MAX_PANELS + 1] = {0};
    for (int i = 0; i < means->name_count; i++)
        if (!isnan(values[i])) {
            sums[means->panels[i]] += values[i];
            counts[means->panels[i]]++;
        }
    for (int i = 0; i < means->count; i++)
        means_by_panel[i] = counts[i] ? sums[i] / counts[i] : NAN;
}
