#include "draw/plot/study/panel_means.h"

#include "draw/plot/grouping.h"

#include <math.h>

// region[*].foxes for region[Heath].foxes.
static void append_pattern(Text *pattern, const char *name) {
    for (int depth = 0; *name; name++) {
        if (*name == '[' && depth++ == 0)
            text_append(pattern, "[*]");
        if (depth == 0)
            text_append_char(pattern, *name);
        depth -= *name == ']' && depth > 0;
    }
}

static int place(Partition *patterns, const char *name, Arena *arena) {
    Text pattern = {0};
    append_pattern(&pattern, name);
    int known = map_get(&patterns->index, text_string(&pattern));
    int panel = known != NONE ? known : partition_add(patterns, text_string(&pattern), arena);
    arena->failed |= pattern.failed;
    text_free(&pattern);
    return panel;
}

bool panel_means_init(PanelMeans *means, Chart *chart, HeadingList names,
                      const char *const *units) {
    Arena *arena = &chart->arena;
    Partition patterns = {0};
    int sizes[MAX_PANELS + 1] = {0}, firsts[MAX_PANELS + 1] = {0};
    int *panels = NEW_ARRAY(arena, int, names.count);
    for (int i = 0; i < names.count && !arena->failed; i++) {
        panels[i] = names.count <= MAX_PANELS ? i : place(&patterns, names.items[i], arena);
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
