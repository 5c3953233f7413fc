// Reads a graphical function.
#include "base/number.h"
#include "exchange/xmile/model.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>

typedef LIST(double) Numbers;

static bool read_numbers(Importer *importer, const Tag *tag, const char *owner, Numbers *numbers) {
    const char *separator = xml_attribute(tag, "sep"), *text = tag->text.text;
    if (!separator || !*separator)
        separator = ",";
    if (!xmile_spend(importer, strlen(text), tag->at))
        return false;
    while (*(text = unicode_skip_spaces(text))) {
        size_t length = strcspn(text, separator);
        const char *word =
            xmile_prose(importer->arena, arena_strndup(importer->arena, text, length));
        double number;
        if (!number_parse(word, &number)) {
            log_error(importer->log, tag->at, "the <%s> of '%s' has '%.40s', which is not a number",
                      tag->name, owner, word);
            log_help(importer->log, "separate the numbers with '%s'", separator);
            return false;
        }
        if (!LIST_PUSH(importer->arena, numbers, number))
            return false;
        text += length + (text[length] != '\0');
    }
    return true;
}

static bool spread_evenly(Importer *importer, const Tag *scale, int count, Numbers *x) {
    double low, high;
    if (!number_parse(xmile_prose(importer->arena, xml_attribute(scale, "min")), &low) ||
        !number_parse(xmile_prose(importer->arena, xml_attribute(scale, "max")), &high) ||
        !isfinite((high - low) * count))
        return true; // no x at all is reported as any other wrong number of them
    for (int i = 0; i < count; i++)
        if (!LIST_PUSH(importer->arena, x, i ? low + (high - low) * i / (count - 1) : low))
            return false;
    return true;
}

static bool check_points(Importer *importer, const Tag *tag, const char *owner, const Numbers *x,
                         const Numbers *y) {
    if (y->count == 0 || x->count != y->count) {
        log_error(importer->log, tag->at, "the graphical function '%s' has %d x and %d y values",
                  owner, x->count, y->count);
        log_help(importer->log, "it needs <ypts>, and as many <xpts> or an <xscale>");
        return false;
    }
    for (int i = 1; i < x->count; i++) {
        if (x->items[i] < x->items[i - 1]) {
            log_error(importer->log, tag->at, "the x values of '%s' fall from %s to %s", owner,
                      number_text(x->items[i - 1]).text, number_text(x->items[i]).text);
            log_help(importer->log, "sort the points by x, lowest first");
            return false;
        }
    }
    return true;
}

static bool read_type(Importer *importer, const Tag *tag, const char *owner, XmileCurve *curve) {
    const char *type = xmile_key(importer->arena, xml_attribute(tag, "type"));
    const char *discrete = xmile_key(importer->arena, xml_attribute(tag, "discrete"));
    curve->is_discrete = strcmp(type, "discrete") == 0 || strcmp(discrete, "true") == 0;
    curve->extrapolates = strcmp(type, "extrapolate") == 0;
    if (curve->is_discrete || curve->extrapolates || !*type || strcmp(type, "continuous") == 0)
        return true;
    log_error(importer->log, tag->at, "the graphical function '%s' has the unknown type '%s'",
              owner, type);
    log_help(importer->log, "the types are continuous, extrapolate and discrete");
    return false;
}

XmileCurve *xmile_read_curve(Importer *importer, const Tag *tag, const char *owner) {
    const Tag *xpts = xml_child(tag, "xpts"), *ypts = xml_child(tag, "ypts");
    Numbers x = {0}, y = {0};
    if ((ypts && !read_numbers(importer, ypts, owner, &y)) ||
        (xpts && !read_numbers(importer, xpts, owner, &x)) ||
        (x.count == 0 && !spread_evenly(importer, xml_child(tag, "xscale"), y.count, &x)))
        return NULL;
    XmileCurve curve = {x.items, y.items, .count = y.count};
    if (!check_points(importer, tag, owner, &x, &y) || !read_type(importer, tag, owner, &curve))
        return NULL;
    return arena_copy(importer->arena, &curve, 1, sizeof curve);
}
