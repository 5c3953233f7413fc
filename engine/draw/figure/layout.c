#include "draw/figure/layout.h"

#include "draw/figure/axis.h"
#include "draw/figure/paint.h"
#include "draw/figure/text_metrics.h"

#include <math.h>

enum {
    TITLE_ROOM = 20,
    SMALLEST_TITLE = 9, // a title shrinks to this size before it is shortened
    GAP = 14,
    BAR_WIDTH = 12,
    TALLEST_BAR = 240,
    TALLEST_PANEL = 500,
    FITTING_PASSES = 3, // of choosing ticks and making room for their labels
};

static const Font TITLE_FONT = {.size = 12, .colour = COLOUR_INK, .anchor = ANCHOR_MIDDLE};
static const Pen FRAME_PEN = {.colour = COLOUR_FRAME, .width = 0.8};

static Rect rect_of(const Layout *layout, int index) {
    Rect rect = layout->first;
    int row = index / layout->columns;
    rect.x += index % layout->columns * layout->pitch.x;
    rect.y += row * layout->pitch.y;
    return rect;
}

static const Scale *scale_of(const Figure *figure, int index) {
    return index < figure->panel_count ? figure->panels[index].shading.scale : NULL;
}

// The colour bar that a run of panels shares stands to the right of them all.
static Rect bar_of(const Layout *layout, int last) {
    int first = last;
    while (first > 0 && scale_of(layout->figure, first - 1) == scale_of(layout->figure, last))
        first--;
    Rect start = rect_of(layout, first), end = rect_of(layout, last);
    double right = rect_of(layout, end.y > start.y ? layout->columns - 1 : last).x + end.width;
    double span = end.y + end.height - start.y, height = fmin(span, TALLEST_BAR);
    return (Rect){right + GAP, start.y + (span - height) / 2, BAR_WIDTH, height};
}

static bool ends_bar(const Figure *figure, int index) {
    return scale_of(figure, index) && scale_of(figure, index) != scale_of(figure, index + 1);
}

static bool shares_y(const Figure *figure) {
    const Scale *first = &figure->panels[0].y;
    for (int i = 1; i < figure->panel_count; i++)
        if (figure->panels[i].y.low != first->low || figure->panels[i].y.high != first->high)
            return false;
    return true;
}

// The room that labels take around the panels.
typedef struct {
    double left;
    double before, after;  // how far the labels of the x axis stick out
    double bar, inner_bar; // after the last column, and after the others
} Margins;

// Margins only grow, so that the fitting settles.
static void widen(Margins *margins, Layout *layout) {
    const Figure *figure = layout->figure;
    PlotAxis axis;
    axis_init(&axis, SIDE_BOTTOM, layout->first, &figure->x);
    margins->before = fmax(margins->before, axis_overhang(&axis, 0));
    margins->after = fmax(margins->after, axis_overhang(&axis, 1));
    for (int i = 0; i < figure->panel_count; i++) {
        axis_init(&axis, SIDE_LEFT, layout->first, &figure->panels[i].y);
        margins->left = fmax(margins->left, axis_label_width(&axis) + TICK_ROOM);
        if (!ends_bar(figure, i))
            continue;
        axis_init(&axis, SIDE_RIGHT, bar_of(layout, i), scale_of(figure, i));
        layout->bar_labels = fmax(layout->bar_labels, axis_label_width(&axis));
        margins->bar = GAP + BAR_WIDTH + TICK_ROOM + layout->bar_labels +
                       (figure->panels[i].shading.title ? TITLE_ROOM : 0);
        if (i + 1 < figure->panel_count && (i + 1) % layout->columns)
            margins->inner_bar = margins->bar;
    }
}

static double natural_height(const Layout *layout, double width) {
    if (layout->figure->aspect > 0)
        return width * layout->figure->aspect;
    if (layout->columns == 1)
        return layout->rows == 1 ? 340 : layout->rows == 2 ? 190 : 140;
    return fmax(0.58 * width, 95);
}

static void fit(Layout *layout, Margins margins, double top) {
    const Figure *figure = layout->figure;
    double left =
        FIGURE_MARGIN + (figure->y_title ? TITLE_ROOM : 0) + fmax(margins.left, margins.before);
    double right = fmax(margins.bar, margins.after - FIGURE_MARGIN / 2.0);
    double gap = fmax(margins.inner_bar + GAP + (layout->shares_y ? 0 : margins.left),
                      margins.before + margins.after + TICK_ROOM);
    double room = FIGURE_WIDTH - FIGURE_MARGIN - left - right - (layout->columns - 1) * gap;
    double width = fmax(room / layout->columns, 40), height = natural_height(layout, width);
    width *= fmin(1, TALLEST_PANEL / height);
    height = fmin(height, TALLEST_PANEL);
    double title = figure->panels[0].title ? TITLE_ROOM : 0;
    layout->first = (Rect){left, top + title, width, height};
    layout->pitch = (Xy){width + gap, height + title + GAP};
    layout->y_title_x = FIGURE_MARGIN + TITLE_FONT.size * 0.8;
    layout->right = left + layout->columns * layout->pitch.x - gap + right;
}

Layout layout_arrange(const Figure *figure, double top) {
    int count = figure->panel_count;
    int columns = figure->columns ? figure->columns
                  : count <= 3    ? 1
                  : count <= 8    ? 2
                  : count <= 15   ? 3
                                  : 4;
    Layout layout = {figure, columns, (count + columns - 1) / columns,
                     .shares_y = shares_y(figure)};
    // Ticks depend on a panel's size, and its size on their labels.
    Margins margins = {0};
    fit(&layout, margins, top);
    for (int i = 0; i < FITTING_PASSES; i++) {
        widen(&margins, &layout);
        fit(&layout, margins, top);
    }
    layout.bottom = rect_of(&layout, count - 1).y + layout.first.height + TICK_ROOM +
                    TICK_LABEL_HEIGHT + (figure->x_title ? TITLE_ROOM : 0);
    return layout;
}

static void paint_title(const Viewport *viewport, const char *title, Xy at, double room,
                        bool upwards) {
    if (!title)
        return;
    Font font = TITLE_FONT;
    font.reads_upwards = upwards;
    while (font.size > SMALLEST_TITLE && text_metrics_width(title, font) > room)
        font.size--;
    viewport->canvas->text(viewport->canvas, at, font,
                           text_metrics_fit(title, font, room, viewport->arena), "");
}

static void paint_bar(const Layout *layout, const Viewport *viewport, int index) {
    const Shading *shading = &layout->figure->panels[index].shading;
    Rect bar = bar_of(layout, index);
    PlotAxis axis;
    axis_init(&axis, SIDE_RIGHT, bar, shading->scale);
    paint_colour_bar(viewport->canvas, bar);
    axis_paint_ticks(&axis, viewport->canvas, true);
    Xy at = {bar.x + BAR_WIDTH + TICK_ROOM + layout->bar_labels + TITLE_ROOM - 4,
             bar.y + bar.height / 2};
    paint_title(viewport, shading->title, at, bar.height + TITLE_ROOM, true);
}

static void paint_panel(const Layout *layout, const Viewport *viewport, int index) {
    const Panel *panel = &layout->figure->panels[index];
    Canvas *canvas = viewport->canvas;
    Rect rect = viewport->rect;
    PlotAxis x, y;
    axis_init(&x, SIDE_BOTTOM, rect, viewport->x);
    axis_init(&y, SIDE_LEFT, rect, viewport->y);
    axis_paint_grid(&x, canvas);
    axis_paint_grid(&y, canvas);
    paint_shading(viewport, &panel->shading);
    paint_rect(canvas, rect, FRAME_PEN);
    axis_paint_ticks(&x, canvas, index + layout->columns >= layout->figure->panel_count);
    axis_paint_ticks(&y, canvas, !layout->shares_y || index % layout->columns == 0);
    for (int i = 0; i < panel->marks.count; i++)
        paint_mark(viewport, &panel->marks.items[i]);
    paint_title(viewport, panel->title, (Xy){rect.x + rect.width / 2, rect.y - 7},
                rect.width + GAP / 2.0, false);
    if (ends_bar(layout->figure, index))
        paint_bar(layout, viewport, index);
}

void layout_paint(const Layout *layout, Canvas *canvas, Arena *arena) {
    const Figure *figure = layout->figure;
    Viewport viewport = {.canvas = canvas, .arena = arena, .x = &figure->x};
    for (int i = 0; i < figure->panel_count; i++) {
        viewport.rect = rect_of(layout, i);
        viewport.y = &figure->panels[i].y;
        paint_panel(layout, &viewport, i);
    }
    Rect first = layout->first;
    double width = (layout->columns - 1) * layout->pitch.x + first.width;
    double height = (layout->rows - 1) * layout->pitch.y + first.height;
    paint_title(&viewport, figure->x_title, (Xy){first.x + width / 2, layout->bottom - 3}, width,
                false);
    paint_title(&viewport, figure->y_title, (Xy){layout->y_title_x, first.y + height / 2},
                height + TITLE_ROOM, true);
}
