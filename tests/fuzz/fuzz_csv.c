// CSV files, from their bytes to the numbers in their cells.
// Seeds: systems/data/*.csv tests/read/csv/test_*.c
// Words: engine/read/csv/*.c engine/read/source.c
#include "fuzz/harness.h"
#include "read/csv/csv.h"
#include "read/source.h"

#include <math.h>

static void inspect_cell(const Csv *csv, int row, int column, Log *log) {
    const char *text = csv_cell(csv, row, column).text;
    double number = csv_number(csv, row, column);
    fuzz_require(!isinf(number), "a number is finite");
    fuzz_require(!csv_is_missing(text) || isnan(number), "a missing value is never a number");
    if (isnan(number) && !log_is_full(log)) {
        int errors = log_error_count(log);
        csv_explain_number(csv, row, column, log);
        fuzz_require(log_error_count(log) > errors, "what is no number has its error");
    }
}

void fuzz_one(const char *data, size_t size) {
    Arena arena = {0};
    Log *log = log_new();
    const Source *source = source_decode("table.csv", data, size, &arena, log);
    const Csv *csv = source ? csv_read(source, &arena, log) : NULL;
    fuzz_require(csv || log_error_count(log) || arena.failed, "a refusal has its error");
    for (int column = 0; csv && column < csv_column_count(csv); column++) {
        fuzz_require(csv_header(csv, column).text, "every column has a header");
        for (int row = 0; row < csv_row_count(csv); row++)
            inspect_cell(csv, row, column, log);
    }
    (void)log_text(log);
    log_free(log);
    arena_free(&arena);
}
