// The functions of cairo and Pango, which are loaded when a PNG or a PDF is asked for.
#ifndef DRAW_FIGURE_CAIRO_CALLS_H
#define DRAW_FIGURE_CAIRO_CALLS_H

#include <cairo-pdf.h>

// clang-format off
#define CAIRO_CALLS(X)                                                                             \
    X(create) X(destroy) X(status) X(status_to_string) X(save) X(restore)                          \
    X(translate) X(scale) X(rotate) X(move_to) X(line_to) X(rectangle) X(stroke) X(fill) X(paint)  \
    X(set_source_rgb) X(set_line_width) X(set_line_cap) X(set_line_join) X(set_dash)               \
    X(set_antialias) X(select_font_face) X(set_font_size) X(text_extents) X(show_text)             \
    X(image_surface_create) X(pdf_surface_create_for_stream) X(surface_write_to_png_stream)        \
    X(surface_finish) X(surface_status) X(surface_destroy)
// clang-format on

// NOLINTNEXTLINE(bugprone-macro-parentheses): the name is being declared
#define CAIRO_POINTER(name) __typeof__(cairo_##name) *name;

typedef struct {
    CAIRO_CALLS(CAIRO_POINTER)
} CairoCalls;

enum { PANGO_UNITS = 1024 }; // in a pixel

// Pango joins letters, orders right-to-left scripts and finds a font for each character, none of
// which cairo does. These few functions are declared here so that building does not need it.
typedef struct {
    void *(*create_layout)(cairo_t *cairo);
    void (*show_layout)(cairo_t *cairo, void *layout);
    void *(*font_from_string)(const char *description);
    void (*font_set_size)(void *font, double size);
    void (*font_free)(void *font);
    void (*set_font)(void *layout, const void *font);
    void (*set_text)(void *layout, const char *text, int length);
    void (*get_size)(void *layout, int *width, int *height);
    int (*get_baseline)(void *layout);
    int (*count_unknown)(void *layout);
    void (*unref)(void *object);
} PangoCalls;

#endif
