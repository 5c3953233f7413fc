// Stacks the parts of a figure: the heading, the legend, the panels and the notes.
#include "base/map.h"
#include "draw/figure/layout.h"
#include "draw/figure/paint.h"
#include "draw/figure/text_metrics.h"

#include <math.h>

enum { KEY_WIDTH = 20, KEY_GAP = 6, ENTRY_GAP = 16, NARROWEST = 480, MOST_LINES = 3 };

static const double LEADING = 1.45; // from line to line, in sizes of the font
static const Font TITLE_FONT = {.size = 15, .colour = COLOUR_INK, .is_bold = true};
static const Font SUBTITLE_FONT = {.size = 12, .colour = COLOUR_MUTED};
static const Font LEGEND_FONT = {.size = 12, .colour = COLOUR_INK};
static const Font NOTE_FONT = {.size = 11, .colour = COLOUR_MUTED};

// A figure is stacked twice: first without a canvas, to find its size.
typedef struct {
    Canvas *canvas;
    Arena *arena;
    double width; // between the margins
    double y;     // how far down it has come
} Stack;

static void put_text(const Stack *stack, double x, Font font, const char *text) {
    if (stack->canvas)
        stack->canvas->text(stack->canvas, (Xy){FIGURE_MARGIN + x, stack->y + font.size}, font,
                            text, "");
}

static void put_paragraph(Stack *stack, const char *text, Font font) {
    for (int line = 1; text && *text && line <= MOST_LINES; line++) {
        size_t length = text_metrics_line_length(text, font, stack->width);
        const char *part = line < MOST_LINES ? arena_strndup(stack->arena, text, length) : text;
        put_text(stack, 0, font,
                 text_metrics_fit(part ? part : "", font, stack->width, stack->arena));
        stack->y += LEADING * font.size;
        text += length + (text[length] == ' ');
    }
}

// Gives where the next entry starts.
static double put_entry(Stack *stack, double x, const Mark *mark) {
    double lead = KEY_WIDTH + KEY_GAP;
    const char *label =
        text_metrics_fit(mark->label, LEGEND_FONT, stack->width - lead, stack->arena);
    double width = lead + text_metrics_width(label, LEGEND_FONT);
    if (x > 0 && x + width > stack->width) {
        stack->y += LEADING * LEGEND_FONT.size;
        x = 0;
    }
    if (stack->canvas)
        paint_key(stack->canvas, (Rect){FIGURE_MARGIN + x, stack->y + 3, KEY_WIDTH, 10}, mark,
                  stack->arena);
    put_text(stack, x + lead, LEGEND_FONT, label);
    return x + width + ENTRY_GAP;
}

static void put_legend(Stack *stack, const Figure *figure) {
    Map shown = {0};
    double x = 0;
    for (int i = 0; i < figure->panel_count; i++)
        for (int j = 0; j < figure->panels[i].marks.count; j++) {
            const Mark *mark = &figure->panels[i].marks.items[j];
            if (mark->label && map_get(&shown, mark->label) == NONE &&
                map_put(&shown, stack->arena, mark->label, 0))
                x = put_entry(stack, x, mark);
        }
    stack->y += x > 0 ? LEADING * LEGEND_FONT.size + 4 : 0;
}

static void put_figure(Stack *stack, const Figure *figure) {
    stack->y = FIGURE_MARGIN - 4;
    put_paragraph(stack, figure->title, TITLE_FONT);
    put_paragraph(stack, figure->subtitle, SUBTITLE_FONT);
    stack->y += 4;
    put_legend(stack, figure);
    Layout layout = layout_arrange(figure, stack->y + 4);
    if (stack->canvas)
        layout_paint(&layout, stack->canvas, stack->arena);
    stack->y = layout.bottom + (figure->notes.count ? 6 : 0);
    for (int i = 0; i < figure->notes.count; i++)
        put_paragraph(stack, figure->notes.items[i], NOTE_FONT);
    stack->y += FIGURE_MARGIN - 4;
}

void figure_write(Out *out, const Figure *figure, pf_picture format, Log *log) {
    Arena arena = {0};
    double right = fmax(layout_arrange(figure, 0).right, NARROWEST);
    Stack stack = {.arena = &arena, .width = round(right) - FIGURE_MARGIN};
    put_figure(&stack, figure);
    Xy size = {stack.width + 2 * FIGURE_MARGIN, ceil(stack.y)};
    const char *title = figure->title && *figure->title ? figure->title : "plot";
    if (!arena.failed && !figure->arena->failed)
        stack.canvas = format == PF_SVG ? canvas_open_svg(out, size, title)
                                        : canvas_open_cairo(out, size, format == PF_PDF, log);
    if (stack.canvas) {
        put_figure(&stack, figure);
        stack.canvas->close(stack.canvas);
    }
    if (arena.failed || figure->arena->failed)
        out_fail(out, PF_ERROR_MEMORY);
    arena_free(&arena);
}
