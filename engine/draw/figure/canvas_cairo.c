#include "draw/figure/canvas.h"

#ifdef HAVE_CAIRO

#include "base/external/plugin.h"
#include "draw/figure/cairo_calls.h"

#include <math.h>

static const double PNG_SCALE = 2.5;  // 240 dots an inch
static const double PDF_SCALE = 0.75; // points in a pixel

typedef struct {
    Canvas canvas;
    CairoCalls call;
    PangoCalls pango;
    cairo_surface_t *surface;
    cairo_t *context;
    Out *out;
    Log *log;
    bool is_pdf, has_pango, has_warned;
} Cairo;

enum { ROOM = 256 }; // in MiB: for cairo, Pango, their threads and the fonts

static pf_status load_cairo(CairoCalls *call, Log *log) {
#define CAIRO_ROW(name) {"cairo_" #name, &call->name},
    const PluginFunction functions[] = {CAIRO_CALLS(CAIRO_ROW)};
    if (!plugin_has_room(ROOM))
        return PF_ERROR_MEMORY;
    if (plugin_load("libcairo.so.2", functions, COUNT_OF(functions)))
        return PF_OK;
    log_error(log, (Location){0}, "PNG and PDF need the cairo library, which is not installed");
    log_help(log, "install it (libcairo2 on Debian and Ubuntu), or write an SVG");
    return PF_ERROR_INPUT;
}

static bool load_pango(PangoCalls *pango) {
    const PluginFunction functions[] = {
        {"pango_cairo_create_layout", &pango->create_layout},
        {"pango_cairo_show_layout", &pango->show_layout},
        {"pango_font_description_from_string", &pango->font_from_string},
        {"pango_font_description_set_absolute_size", &pango->font_set_size},
        {"pango_font_description_free", &pango->font_free},
        {"pango_layout_set_font_description", &pango->set_font},
        {"pango_layout_set_text", &pango->set_text},
        {"pango_layout_get_size", &pango->get_size},
        {"pango_layout_get_baseline", &pango->get_baseline},
        {"pango_layout_get_unknown_glyphs_count", &pango->count_unknown},
        {"g_object_unref", &pango->unref},
    };
    return plugin_load("libpangocairo-1.0.so.0", functions, COUNT_OF(functions));
}

static void set_colour(const Cairo *cairo, Colour colour) {
    cairo->call.set_source_rgb(cairo->context, colour_channel(colour, 0), colour_channel(colour, 1),
                               colour_channel(colour, 2));
}

static void draw_path(Canvas *canvas, const Xy *points, int count, Pen pen) {
    static const double DASHES[] = {4, 5};
    const Cairo *cairo = (Cairo *)canvas;
    const CairoCalls *call = &cairo->call;
    for (int i = 0; i < count; i++) {
        bool is_down = i > 0 && !isnan(points[i - 1].x);
        if (!isnan(points[i].x))
            (is_down ? call->line_to : call->move_to)(cairo->context, points[i].x, points[i].y);
    }
    set_colour(cairo, pen.colour);
    call->set_line_width(cairo->context, pen.width);
    call->set_dash(cairo->context, DASHES, pen.is_dashed ? COUNT_OF(DASHES) : 0, 0);
    (pen.width > 0 ? call->stroke : call->fill)(cairo->context);
}

// These two give the width of the text, and show it at `at` unless that is NULL.
static double set_with_cairo(const Cairo *cairo, Font font, const char *text, const Xy *at) {
    const CairoCalls *call = &cairo->call;
    cairo_text_extents_t extents = {0};
    call->select_font_face(cairo->context, "Helvetica", CAIRO_FONT_SLANT_NORMAL,
                           font.is_bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    call->set_font_size(cairo->context, font.size);
    call->text_extents(cairo->context, text, &extents);
    if (at) {
        call->move_to(cairo->context, at->x, at->y);
        call->show_text(cairo->context, text);
    }
    return extents.x_advance;
}

static void warn_of_missing_font(Cairo *cairo, const char *text) {
    cairo->has_warned = true;
    log_warning(cairo->log, (Location){0}, "no installed font has all the characters of '%s'",
                text);
    log_help(cairo->log, "install one (fonts-noto covers most scripts), or write an SVG");
}

// Pango rounds each letter's place to a whole unit, so the text is set large and scaled down.
static double set_with_pango(Cairo *cairo, Font font, const char *text, const Xy *at) {
    const double enlarged = 16, units = enlarged * PANGO_UNITS;
    const PangoCalls *pango = &cairo->pango;
    cairo->call.save(cairo->context);
    cairo->call.scale(cairo->context, 1 / enlarged, 1 / enlarged);
    void *layout = pango->create_layout(cairo->context);
    void *face = pango->font_from_string(font.is_bold ? "Helvetica,Arial,sans-serif Bold"
                                                      : "Helvetica,Arial,sans-serif");
    int width = 0;
    pango->font_set_size(face, font.size * units);
    pango->set_font(layout, face);
    pango->set_text(layout, text, -1);
    pango->get_size(layout, &width, NULL);
    if (at) {
        cairo->call.move_to(cairo->context, enlarged * at->x,
                            enlarged * (at->y - pango->get_baseline(layout) / units));
        pango->show_layout(cairo->context, layout);
    }
    if (!cairo->has_warned && pango->count_unknown(layout) > 0)
        warn_of_missing_font(cairo, text);
    pango->font_free(face);
    pango->unref(layout);
    cairo->call.restore(cairo->context);
    return width / units;
}

static double set_text(Cairo *cairo, Font font, const char *text, const Xy *at) {
    if (!*text)
        return 0;
    return cairo->has_pango ? set_with_pango(cairo, font, text, at)
                            : set_with_cairo(cairo, font, text, at);
}

static void draw_text(Canvas *canvas, Xy at, Font font, const char *text, const char *exponent) {
    Cairo *cairo = (Cairo *)canvas;
    Font raised = font;
    raised.size *= EXPONENT_SIZE;
    cairo->call.save(cairo->context);
    cairo->call.translate(cairo->context, at.x, at.y);
    cairo->call.rotate(cairo->context, font.reads_upwards ? -M_PI / 2 : 0);
    set_colour(cairo, font.colour);
    double width = set_text(cairo, font, text, NULL);
    double start = -(width + set_text(cairo, raised, exponent, NULL)) * (double)font.anchor /
                   (double)ANCHOR_END;
    set_text(cairo, font, text, &(Xy){start, 0});
    set_text(cairo, raised, exponent, &(Xy){start + width, -EXPONENT_RISE * font.size});
    cairo->call.restore(cairo->context);
}

static void draw_tiles(Canvas *canvas, Tiles tiles) {
    const Cairo *cairo = (Cairo *)canvas;
    const CairoCalls *call = &cairo->call;
    call->save(cairo->context);
    call->translate(cairo->context, tiles.rect.x, tiles.rect.y);
    call->scale(cairo->context, tiles.rect.width / tiles.columns, tiles.rect.height / tiles.rows);
    call->set_antialias(cairo->context, CAIRO_ANTIALIAS_NONE);
    for (int i = 0; i < tiles.count; i++)
        call->rectangle(cairo->context, tiles.strips[i].column, tiles.strips[i].row,
                        tiles.strips[i].length, 1);
    set_colour(cairo, tiles.colour);
    call->fill(cairo->context);
    call->restore(cairo->context);
}

static cairo_status_t take_bytes(void *context, const unsigned char *bytes, unsigned length) {
    Out *out = context;
    text_append_bytes(&out->text, (const char *)bytes, length);
    out_flush(out);
    return out_is_ok(out) ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

static void finish(Canvas *canvas) {
    Cairo *cairo = (Cairo *)canvas;
    const CairoCalls *call = &cairo->call;
    cairo_status_t status = call->status(cairo->context);
    call->destroy(cairo->context);
    if (status == CAIRO_STATUS_SUCCESS && !cairo->is_pdf)
        status = call->surface_write_to_png_stream(cairo->surface, take_bytes, cairo->out);
    call->surface_finish(cairo->surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = call->surface_status(cairo->surface);
    call->surface_destroy(cairo->surface);
    if (status == CAIRO_STATUS_SUCCESS || !out_is_ok(cairo->out))
        return;
    log_error(cairo->log, (Location){0}, "cairo could not draw the picture: %s",
              call->status_to_string(status));
    out_fail(cairo->out, PF_ERROR_INPUT);
}

static void begin(Cairo *cairo, Xy size) {
    const CairoCalls *call = &cairo->call;
    double scale = cairo->is_pdf ? PDF_SCALE : PNG_SCALE;
    Xy page = {scale * size.x, scale * size.y};
    cairo->surface =
        cairo->is_pdf ? call->pdf_surface_create_for_stream(take_bytes, cairo->out, page.x, page.y)
                      : call->image_surface_create(CAIRO_FORMAT_RGB24, (int)page.x, (int)page.y);
    cairo->context = call->create(cairo->surface);
    call->scale(cairo->context, scale, scale);
    call->set_line_cap(cairo->context, CAIRO_LINE_CAP_ROUND);
    call->set_line_join(cairo->context, CAIRO_LINE_JOIN_ROUND);
    set_colour(cairo, COLOUR_PAPER);
    call->paint(cairo->context);
}

Canvas *canvas_open_cairo(Out *out, Xy size, bool is_pdf, Log *log) {
    Cairo *cairo = NEW(&out->arena, Cairo);
    if (!cairo)
        return NULL;
    *cairo = (Cairo){
        {draw_path, draw_text, draw_tiles, finish}, .out = out, .log = log, .is_pdf = is_pdf};
    pf_status status = load_cairo(&cairo->call, log);
    if (status != PF_OK) {
        out_fail(out, status);
        return NULL;
    }
    cairo->has_pango = load_pango(&cairo->pango);
    begin(cairo, size);
    return &cairo->canvas;
}

pf_status canvas_check_cairo(Log *log) {
    return load_cairo(&(CairoCalls){0}, log);
}

#else

Canvas *canvas_open_cairo(Out *out, Xy size, bool is_pdf, Log *log) {
    (void)size;
    (void)is_pdf;
    out_fail(out, canvas_check_cairo(log));
    return NULL;
}

pf_status canvas_check_cairo(Log *log) {
    log_error(log, (Location){0}, "PNG and PDF need cairo, and patchflow was built without it");
    log_help(log, "install it (libcairo2-dev on Debian and Ubuntu) and run make, or write an SVG");
    return PF_ERROR_INPUT;
}

#endif
