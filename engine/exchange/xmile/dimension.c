// The dimensions of arrays, and their elements.
#include "base/number.h"
#include "exchange/xmile/model.h"

#include <math.h>
#include <string.h>

const Dimension *xmile_find_dimension(const Importer *importer, const char *key) {
    int index = map_get(&importer->dimension_index, key);
    return index == NONE ? NULL : importer->dimensions.items[index];
}

// 0 unless the text is a whole number from 1 to `most`.
static int count_in(const char *text, int most) {
    double number;
    bool is_count =
        number_parse(text, &number) && number >= 1 && number <= most && number == floor(number);
    return is_count ? (int)number : 0;
}

int xmile_find_element(const Dimension *dimension, const char *key) {
    int element = map_get(&dimension->by_key, key);
    return element != NONE ? element : count_in(key, dimension->size) - 1;
}

const char *xmile_element_name(Importer *importer, const Dimension *dimension, int element) {
    return dimension->is_numbered ? xmile_format(importer->arena, "%d", element + 1)
                                  : dimension->elements.items[element];
}

int xmile_same_element(Importer *importer, const Dimension *from, int element,
                       const Dimension *to) {
    if (from == to || (from->is_numbered && to->is_numbered))
        return element < to->size ? element : NONE;
    if (from->is_numbered)
        return NONE;
    return map_get(&to->by_key, xmile_label_key(importer->arena, from->elements.items[element]));
}

bool xmile_is_subrange(Importer *importer, const Dimension *part, const Dimension *whole) {
    if (part == whole || part->is_numbered || whole->is_numbered)
        return part->is_numbered == whole->is_numbered && part->size <= whole->size;
    for (int i = 0; i < part->size; i++)
        if (!xmile_spend(importer, sizeof(Map), importer->document->at) ||
            xmile_same_element(importer, part, i, whole) == NONE)
            return false;
    return true;
}

int xmile_element_at(const Variable *array, int place, int axis) {
    for (int i = array->rank - 1; i > axis; i--)
        place /= array->dimensions[i]->size;
    return place % array->dimensions[axis]->size;
}

// An element that is in several dimensions has one spelling, so that its rows match.
static const char *spelling(Importer *importer, const char *label, const char *key) {
    int owner = map_get(&importer->element_owner, key);
    if (owner != NONE) {
        const Dimension *first = importer->dimensions.items[owner];
        return first->elements.items[map_get(&first->by_key, key)];
    }
    (void)map_put(&importer->element_owner, importer->arena, key, importer->dimensions.count - 1);
    return label;
}

static void add_element(Importer *importer, Dimension *dimension, const Tag *tag) {
    Arena *arena = importer->arena;
    const char *label = xmile_label(arena, xml_attribute(tag, "name"));
    const char *key = xmile_label_key(arena, label);
    if (!*key || strchr(label, '"') || map_get(&dimension->by_key, key) != NONE) {
        log_error(importer->log, tag->at, "'%s' cannot name an element of '%s'", label,
                  dimension->label);
        log_help(importer->log, "each element needs a name of its own, with no \" in it");
        return;
    }
    if (LIST_PUSH(arena, &dimension->elements, spelling(importer, label, key)))
        (void)map_put(&dimension->by_key, arena, key, dimension->size++);
}

static void read_dimension(Importer *importer, const Tag *tag) {
    Arena *arena = importer->arena;
    Dimension *dimension = NEW(arena, Dimension);
    if (!dimension || !LIST_PUSH(arena, &importer->dimensions, dimension))
        return;
    dimension->label = xmile_label(arena, xml_attribute(tag, "name"));
    const char *key = xmile_label_key(arena, dimension->label);
    if (xmile_find_dimension(importer, key))
        log_error(importer->log, tag->at, "the dimension '%s' is defined twice", dimension->label);
    (void)map_put(&importer->dimension_index, arena, key, importer->dimensions.count - 1);
    for (const Tag *elem = xml_child(tag, "elem"); elem && !arena->failed; elem = xml_sibling(elem))
        add_element(importer, dimension, elem);
    if (dimension->size > 0)
        return;
    dimension->is_numbered = true;
    dimension->size = count_in(xmile_prose(arena, xml_attribute(tag, "size")), XMILE_MAX_ELEMENTS);
    if (dimension->size == 0) {
        log_error(importer->log, tag->at,
                  "the dimension '%s' needs elements, or a size from 1 to %d", dimension->label,
                  XMILE_MAX_ELEMENTS);
        dimension->size = 1;
    }
}

void xmile_read_dimensions(Importer *importer) {
    const Tag *tag = xml_child(xml_child(importer->document, "dimensions"), "dim");
    for (; tag && !xmile_gave_up(importer); tag = xml_sibling(tag))
        read_dimension(importer, tag);
}

bool xmile_read_shape(Importer *importer, Variable *variable) {
    const Tag *tag = xml_child(xml_child(variable->tag, "dimensions"), "dim");
    for (; tag; tag = xml_sibling(tag)) {
        const char *label = xmile_label(importer->arena, xml_attribute(tag, "name"));
        const Dimension *dimension =
            xmile_find_dimension(importer, xmile_label_key(importer->arena, label));
        if (!dimension) {
            log_error(importer->log, tag->at, "'%s' has the dimension '%s', which is not defined",
                      variable->label, label);
            return false;
        }
        if (variable->rank == XMILE_MAX_DIMENSIONS ||
            dimension->size > XMILE_MAX_ELEMENTS / variable->size) {
            log_error(importer->log, tag->at,
                      "'%s' passes the limit of %d dimensions or %d elements", variable->label,
                      XMILE_MAX_DIMENSIONS, XMILE_MAX_ELEMENTS);
            return false;
        }
        variable->dimensions[variable->rank++] = dimension;
        variable->size *= dimension->size;
    }
    return xmile_spend(importer, (size_t)variable->size * sizeof(Clause), variable->at);
}
