#include "assemble/quantity.h"

int domain_ancestor(const Domain *domain, int element, const Domain *ancestor) {
    for (; domain != ancestor; domain = domain->parent)
        element = column_at(domain->parents, element);
    return element;
}

int domain_first_under(const Domain *domain, const Domain *ancestor, int element) {
    if (domain == ancestor)
        return element;
    return domain->children[domain_first_under(domain->parent, ancestor, element)];
}

int domain_child(const Domain *domain, int parent, int row) {
    int low = domain->children[parent], high = domain->children[parent + 1];
    if (row < high - low && column_at(domain->rows, low + row) == row)
        return low + row; // no earlier row was filtered out
    while (low < high) {
        int middle = low + (high - low) / 2, found = column_at(domain->rows, middle);
        if (found == row)
            return middle;
        if (found < row)
            low = middle + 1;
        else
            high = middle;
    }
    return NONE;
}

const char *domain_row_name(const Domain *domain, int element, char buffer[NUMBER_TEXT_SIZE]) {
    const Table *table = domain->tables[column_at(domain->parents, element)];
    return table_row_name(table, column_at(domain->rows, element), buffer);
}

static int outer_element(const Domain *domain, int element, const Domain *outer) {
    return element == NONE ? NONE : domain_ancestor(domain, element, outer);
}

static void append_indices(const Domain *domain, int element, int outer_depth,
                           const Domain *starred, Text *name) {
    if (domain->depth == outer_depth)
        return;
    append_indices(domain->parent, outer_element(domain, element, domain->parent), outer_depth,
                   starred, name);
    char buffer[NUMBER_TEXT_SIZE];
    text_append_char(name, '[');
    text_append(name, element == NONE || domain == starred
                          ? "*"
                          : domain_row_name(domain, element, buffer));
    text_append_char(name, ']');
}

const char *quantity_starred_name(const Quantity *quantity, int element, const Domain *starred,
                                  Text *name) {
    const Quantity *part = quantity->part;
    if (part) {
        quantity_starred_name(part, outer_element(quantity->domain, element, part->domain), starred,
                              name);
        text_append_char(name, '.');
    }
    text_append(name, quantity->member->name.text);
    append_indices(quantity->domain, element, part ? part->domain->depth : 0, starred, name);
    return text_string(name);
}

const char *quantity_name(const Quantity *quantity, int element, Text *name) {
    return quantity_starred_name(quantity, element, NULL, name);
}

void quantity_bare_name(const Quantity *quantity, Text *name) {
    if (quantity->part) {
        quantity_bare_name(quantity->part, name);
        text_append_char(name, '.');
    }
    text_append(name, quantity->member->name.text);
}

bool quantity_is_within(const Quantity *quantity, const Quantity *part) {
    while (quantity && quantity != part)
        quantity = quantity->part;
    return quantity != NULL;
}
