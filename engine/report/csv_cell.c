#include "report/csv_cell.h"

#include "base/number.h"

#include <string.h>

static bool looks_like_formula(const char *cell) {
    double number;
    return *cell && strchr("=+-@\t\r", *cell) && !number_parse(cell, &number);
}

void csv_cell_append(Text *line, const char *cell) {
    // Some spreadsheets split lines at semicolons or tabs, and would find a formula after one.
    const char *quote = strpbrk(cell, ",\"\r\n;\t") ? "\"" : "";
    text_append(line, quote);
    if (looks_like_formula(cell))
        text_append_char(line, '\'');
    for (const char *inner; (inner = strchr(cell, '"')); cell = inner + 1) {
        text_append_bytes(line, cell, (size_t)(inner - cell));
        text_append(line, "\"\"");
    }
    text_append(line, cell);
    text_append(line, quote);
}
