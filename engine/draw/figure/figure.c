#include "draw/figure/figure.h"

#include <string.h>

// A panel shares an axis only if its own would cover this much of it.
static const double LEAST_SHARE = 0.3;

Panel *figure_add_panel(Figure *figure, const char *title) {
    Panel *panel = &figure->panels[figure->panel_count++];
    *panel = (Panel){.title = title, .y = {.low = 0, .high = 1}};
    return panel;
}

void figure_add_mark(Figure *figure, Panel *panel, Mark mark) {
    if (mark.points.count > 0)
        (void)LIST_PUSH(figure->arena, &panel->marks, mark);
}

void figure_add_point(Figure *figure, Mark *mark, double x, double y) {
    (void)LIST_PUSH(figure->arena, &mark->points, ((Xy){x, y}));
}

void figure_add_note(Figure *figure, const char *note) {
    for (int i = 0; note && i < figure->notes.count; i++)
        if (strcmp(figure->notes.items[i], note) == 0)
            return;
    if (note)
        (void)LIST_PUSH(figure->arena, &figure->notes, note);
}

void figure_note_log(Figure *figure, Extent extent) {
    if (extent.has_values && extent.low <= 0)
        figure_add_note(figure, "A logarithmic scale cannot show values of zero or less.");
}

static bool suits_all(const Figure *figure, const Scale *shared) {
    for (int i = 0; i < figure->panel_count; i++) {
        const Scale *own = &figure->panels[i].y;
        if (scale_share(shared, own->high) - scale_share(shared, own->low) < LEAST_SHARE)
            return false;
    }
    return true;
}

void figure_fit(Figure *figure, bool is_log, bool may_share) {
    Extent whole = {0};
    for (int i = 0; i < figure->panel_count; i++) {
        Panel *panel = &figure->panels[i];
        Extent extent = {0};
        for (int j = 0; j < panel->marks.count; j++)
            for (int k = 0; k < panel->marks.items[j].points.count; k++)
                extent_add(&extent, panel->marks.items[j].points.items[k].y);
        panel->y = scale_padded(extent, is_log);
        extent_join(&whole, extent);
    }
    Scale shared = scale_padded(whole, is_log);
    if (may_share && (is_log || suits_all(figure, &shared)))
        for (int i = 0; i < figure->panel_count; i++)
            figure->panels[i].y = shared;
    if (is_log)
        figure_note_log(figure, whole);
}
