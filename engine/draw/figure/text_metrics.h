// How much room text takes. An SVG's font is the viewer's choice, so widths are estimated, for a
// font as wide as DejaVu Sans.
#ifndef DRAW_FIGURE_TEXT_METRICS_H
#define DRAW_FIGURE_TEXT_METRICS_H

#include "draw/figure/canvas.h"

double text_metrics_width(const char *text, Font font);
// The text on one line, safe to show, and with "…" for its middle if it is too wide. "" when memory
// ran out.
const char *text_metrics_fit(const char *text, Font font, double width, Arena *arena);
// The length in bytes of the first line when the text is wrapped. Above 0 unless it is empty.
size_t text_metrics_line_length(const char *text, Font font, double width);

#endif
