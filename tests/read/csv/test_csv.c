#include "base/text.h"
#include "read/csv/csv.h"
#include "read/fixture.h"
#include "suites.h"

#include <string.h>

static const Csv *parse(const char *text) {
    return csv_read(reading_source(text), reading_arena(), reading_log());
}

// Cells are joined by | and rows by /.
static void expect_table(const Csv *csv, const char *expected) {
    ck_assert_msg(csv, "%s", log_text(reading_log()));
    Text out = {0};
    for (int row = -1; row < csv_row_count(csv); row++)
        for (int column = 0; column < csv_column_count(csv); column++)
            text_printf(&out, "%s%s",
                        column    ? "|"
                        : row < 0 ? ""
                                  : "/",
                        (row < 0 ? csv_header(csv, column) : csv_cell(csv, row, column)).text);
    ck_assert_str_eq(text_string(&out), expected);
    text_free(&out);
}

static const char *const SAME[] = {
    "site,a,b\nx,1,2\ny,3,4\n",
    "site;a;b\r\nx;1;2\r\ny;3;4\r\n;;\r\n",
    "site\ta\tb\rx\t1\t2\ry\t3\t4",
    "site,a,b\r\r\nx,1,2\r\r\ny,3,4\r\r\n",
    "sep=|\nsite|a|b\nx|1|2\ny|3|4",
    "\"site\", \"a\" ,\" b\"\n\"x\",\"1\",2\ny,3,\"4\"",
    " site ,\ta,\u00A0b\u00A0\n\n  \nx , 1, 2\n,,\ny,3,4",
    "site,a,b,,\nx,1,2,,\ny,3,4,,",
    "site,a,b\nx,1,2,\ny,3,4,",
    "site,a,b,\nx,1,2\ny,3,4",
    ",,,,\n,Title,,,\n,site,a,,b\n,x,1,,2\n,y,3,,4",
    "Site survey 2024,,\n,,\nsite,a,b\nx,1,2\ny,3,4",
    "Survey\n2024\nsite,a,b\nx,1,2\ny,3,4",
    "Survey, spring\nsite,a,b\nx,1,2\ny,3,4",
    "Survey, spring, 2024\nby A, B\nsite;a;b\nx;1;2\ny;3;4",
    "\"Big\" survey\nsite,a,b\nx,1,2\ny,3,4",
    "Author,Ann\nYear,2024\n\nsite,a,b\nx,1,2\ny,3,4",
    "# one, two, three\n# four\nsite,a,b\nx,1,2\ny,3,4",
    ",Counts,\nsite,a,b\nx,1,2\ny,3,4",
};

START_TEST(reads_the_same_table_however_saved) {
    expect_table(parse(SAME[_i]), "site|a|b/x|1|2/y|3|4");
    reading_expect_silence();
}
END_TEST

static const struct {
    const char *text, *table;
} GOOD[] = {
    {"a,b", "a|b"},
    {"a,n\n1,\"x, \"\"y\"\",\nz\"\n2,5\" net", "a|n/1|x, \"y\",\nz/2|5\" net"},
    {"site;area, ha\nx;0,5", "site|area, ha/x|0,5"},
    {"a;b\n0,1;0,2\n0,3;0,4", "a|b/0,1|0,2/0,3|0,4"},
    {"site,notes\nx,a;b\ny,c;d", "site|notes/x|a;b/y|c;d"},
    {"site;notes\nx;plot 1, north\ny;plot 2, south", "site|notes/x|plot 1, north/y|plot 2, south"},
    {"a\tb\tc\n1\t\t3", "a|b|c/1||3"},
    {"Corridors\nfrom,to\nx,y", "from|to/x|y"},
    {"site,a\nx,oops\ny,1", "site|a/x|oops/y|1"},
    {"site,a,\nx,1,wet\ny,2,dry", "site|a|/x|1|wet/y|2|dry"},
    {"name,kind\na,b\n\nc,d\ne,1", "name|kind/a|b/c|d/e|1"},
    {"name,,\na,,\nb,wet,\nc,,", "name|/a|/b|wet/c|"},
    // One column
    {"name\nOak\nSmith, John\n12", "name/Oak/Smith, John/12"},
    {"name\nOak\n;;\n", "name/Oak"},
    {"rain\n0,5\n1,25\n3", "rain/0,5/1,25/3"},
    {"Site survey\nname\na\nb", "name/a/b"},
    {"Site name\n\nNorth\nSouth", "Site name/North/South"},
    // R
    {"\"\",\"a\"\n\"1\",5", "|a/1|5"},
    {"\"a\"\n\"1\",5\n\"2\",6", "|a/1|5/2|6"},
    {"\"name\",\"a\"\n\"1\",\"x\",5", "|name|a/1|x|5"},
    {"\"from\",\"to\"\n\"r\",\"x\",\"y\"", "|from|to/r|x|y"},
    {"\"a\" \"b\"\n\"x y\" 1 2\n\"z\" 3 4", "|a|b/x y|1|2/z|3|4"},
    {"# a, 1\nk,v\n# \"b, 2\nx,1\n#3,2\n# 4,3\n## end", "k|v/x|1/#3|2/# 4|3"},
    {"k;v\n# one, two, three\n# four, five, six\n1;2\n# 3;4\n#end", "k|v/1|2"},
    {"# made by hand\n# k,v\n1,2\n3,4", "# k|v/1|2/3|4"},
    {"#,v\n1,2\n#N/A,4", "#|v/1|2/#N/A|4"},
    {"k,v,w\n,nests,ha\nx,1,2", "k|v|w/x|1|2"},
    {"year,v\nyr,mm/day\n1,2", "year|v/1|2"},
    {"k,v\nunits,(1/yr)\nx,2", "k|v/x|2"},
    {"k,v\nx,m\ny,2", "k|v/x|m/y|2"},
    {"k,v\n,12 ha\ny,2", "k|v/|12 ha/y|2"},
    {"k,v\nnone,none\n1,2", "k|v/none|none/1|2"},
    {"name\ta\n1\tx\t2\n2\ty\t3", "|name|a/1|x|2/2|y|3"},
    // Numbers as labels
    {"Diet\n,1,2\n1,0,5\n2,3,0", "|1|2/1|0|5/2|3|0"},
    {"from,1,2\n1,0,5\n2,3,0", "from|1|2/1|0|5/2|3|0"},
    {"Counts, by year\nsite,2020,2021\nx,1,2", "site|2020|2021/x|1|2"},
};

START_TEST(reads) {
    expect_table(parse(GOOD[_i].text), GOOD[_i].table);
    reading_expect_silence();
}
END_TEST

static const struct {
    const char *text, *place, *words, *table;
} DOUBTFUL[] = {
    {"a\tb\nx\t1\t2", "f:1:1:", "one cell more than the header", "|a|b/x|1|2"},
    {"k,v\n#x,1\ny,2", "f:2:1:", "if this is a comment", "k|v/#x|1/y|2"},
    {"a,b,c\n1,2\n3,4,5", "f:2:4:", "2 cells, but the header has 3", "a|b|c/1|2|/3|4|5"},
    {"a,b,c\nx,0,5,\ny,1,", "f:2:7:", "4 cells, but the header has 3", "a|b|c/x|0|5/y|1|"},
    {"a,n\n1,\"\n2,\"\n3,x", "f:2:3:", "stray quote", "a|n/1|2,/3|x"},
    {"Survey, 2024\nsite,a\nx,1", "f:2:1:", "taken for the header", "site|a/x|1"},
    {"Rain by month\nmm\n1\n2", "f:2:1:", "taken for the header", "mm/1/2"},
    {"site,\na,\nb,wet\nc,", "f:3:1:", "taken for the header", "b|wet/c|"},
};

START_TEST(warns) {
    expect_table(parse(DOUBTFUL[_i].text), DOUBTFUL[_i].table);
    reading_expect_warning(DOUBTFUL[_i].place, DOUBTFUL[_i].words);
}
END_TEST

static const struct {
    const char *text, *place, *words;
} BAD[] = {
    {"", "f:1:1:", "empty"},
    {"\n,,\n", "f:1:1:", "empty"},
    {"North,0.1,10\nSouth,0.2,3", "f:1:1:", "no header"},
    {"Title\n1,2,0.5\n2,3,0.1", "f:2:1:", "no header"},
    {"1\n2\n3", "f:1:1:", "no header"},
    {"site,a\nx,1\ny,0,5\nz,2", "f:3:5:", "with a point"},
    {"site,a\nx,0,5", "f:2:5:", "with a point"},
    {"name;a\nx;0,5;wet", "f:2:7:", "name the extra column"},
    {"a,n\n1,\"x\n2,y", "f:2:3:", "never closed"},
    {"a,n\n1,\"x\n2,\"y\"", "f:3:4:", "f:2:3: note"},
    {"a,n\n1,\"x \\\"y\\\"\"", "f:2:8:", "twice"},
};

START_TEST(refuses) {
    ck_assert_ptr_null(parse(BAD[_i].text));
    reading_expect_error(BAD[_i].place, BAD[_i].words);
}
END_TEST

START_TEST(locates_cells) {
    const char *text = "Title\n\"é\", b\n\"x\ny\", \"12\"";
    const Csv *csv = parse(text);
    ck_assert_int_eq(csv_header(csv, 1).at.offset, strcspn(text, "b"));
    ck_assert_int_eq(csv_cell(csv, 0, 1).at.offset, strcspn(text, "1"));
}
END_TEST

START_TEST(reads_a_million_rows) {
    const Csv *csv = parse(reading_repeat("a;b\n", "x;0,5\n", 999999, "y;1,234"));
    reading_expect_silence();
    ck_assert_int_eq(csv_row_count(csv), 1000000);
    ck_assert_double_eq(csv_number(csv, 999999, 1), 1.234);
    ck_assert_int_eq(location_line(csv_cell(csv, 999999, 1).at), 1000001);
}
END_TEST

Suite *read_csv_csv_suite(void) {
    TCase *tests = reading_case();
    tcase_add_loop_test(tests, reads_the_same_table_however_saved, 0, COUNT_OF(SAME));
    tcase_add_loop_test(tests, reads, 0, COUNT_OF(GOOD));
    tcase_add_loop_test(tests, warns, 0, COUNT_OF(DOUBTFUL));
    tcase_add_loop_test(tests, refuses, 0, COUNT_OF(BAD));
    tcase_add_test(tests, locates_cells);
    tcase_add_test(tests, reads_a_million_rows);
    Suite *suite = suite_create("read/csv/csv");
    suite_add_tcase(suite, tests);
    return suite;
}
