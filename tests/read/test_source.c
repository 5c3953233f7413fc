#include "read/fixture.h"
#include "read/source.h"
#include "suites.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t size;
    const char *text; // or the start of the error
} GOOD[] =
    {
        {BYTES(""), ""},
        {BYTES("a\r\nb\rc\n\x1A"), "a\nb\nc\n"},
        {BYTES("\xEF\xBB\xBF"), ""},
        {BYTES("\xEF\xBB\xBFx\xC3\xAA"), "xê"},
        {BYTES("For\xEAt \x80\x9C"), "Forêt €œ"},
        {BYTES("Fore\u0302t \u1112\u1161\u11AB"), "Forêt 한"},
        {BYTES("\xFF\xFEx\0\xEA\0\r\0\n\0"), "xê\n"},
        {BYTES("\xFE\xFF\0x\xD8\x3E\xDD\x8A"), "x\U0001F98A"},
        {BYTES("x\0\xEA\0\n\0"), "xê\n"},
        {BYTES("\0x\0\xEA\0\n"), "xê\n"},
        {BYTES("\xFF\xFE\0\0x\0\0\0\x8A\xF9\x01\0"), "x\U0001F98A"},
        {BYTES("\0\0\xFE\xFF\0\0\0x"), "x"},
},
  BAD[] = {
      {BYTES("\xC3\xAA\nx\xEA"), "f:2:2: error: mixed encodings"},
      {BYTES("\xEF\xBB\xBFx\xEA"), "f:1:2: error: mixed encodings"},
      {BYTES("x\r\n\x8F"), "f:2:1: error: unknown encoding"},
      {BYTES("\xFF\xFEx\0y"), "f:1:2: error: the file is UTF-16 up to here"},
      {BYTES("\xFF\xFE\x3E\xD8x\0"), "f:1:1: error: the file is UTF-16 up to here"},
      {BYTES("\0\0\xFE\xFF\0\x11\0\0"), "f:1:1: error: the file is UTF-32 up to here"},
      {BYTES("PK\x03\x04"), "'f' is a spreadsheet (xlsx"},
      {BYTES("\xD0\xCF\x11\xE0\xA1"), "'f' is an encrypted workbook, an old one (xls)"},
      {BYTES("{\\rtf1"), "'f' is a rich text"},
      {BYTES("\x7F\x02\x01\x01\0\0\0"), "'f' is a binary file"},
      {BYTES("a long line of text\nx\0y"), "f:2:2: error: a zero byte"},
};

START_TEST(decodes) {
    const Source *source =
        source_decode("f", GOOD[_i].bytes, GOOD[_i].size, reading_arena(), reading_log());
    reading_expect_silence();
    ck_assert_str_eq(source->text, GOOD[_i].text);
    ck_assert_uint_eq(source->length, strlen(GOOD[_i].text));
}
END_TEST

START_TEST(refuses) {
    ck_assert_ptr_null(
        source_decode("f", BAD[_i].bytes, BAD[_i].size, reading_arena(), reading_log()));
    reading_expect_error(BAD[_i].text, "");
}
END_TEST

START_TEST(warns_of_another_code_page) {
    static const char CYRILLIC[] = "name\nP\xE4\xE4 \xEB\xE8\xF1\xE0";
    ck_assert_ptr_nonnull(source_decode("f", BYTES(CYRILLIC), reading_arena(), reading_log()));
    reading_expect_warning("f:2:5:", "garbled");
}
END_TEST

START_TEST(composes_wherever_the_accents_fall) {
    const char *loose = reading_repeat("", "e\u0323\u0302\u1112\u1161\u11ABxyz", 1000, "");
    const char *composed = reading_repeat("", "\u1EC7한xyz", 1000, "");
    ck_assert(strcmp(reading_source(loose)->text, composed) == 0);
}
END_TEST

START_TEST(decodes_an_argument) {
    const Source *source =
        source_from_argument("--set", "e\u0300=1", reading_arena(), reading_log());
    ck_assert(source->is_argument);
    ck_assert_str_eq(source->name, "--set");
    ck_assert_str_eq(source->text, "è=1");
}
END_TEST

static const Source *read_path(const char *path) {
    return source_read(path, (Location){reading_source("x"), 0}, reading_arena(), reading_log());
}

START_TEST(reads_a_pipe) {
    int ends[2];
    ck_assert(pipe(ends) == 0 && write(ends[1], "a\r\n", 3) == 3 && close(ends[1]) == 0);
    const Source *source = read_path(arena_printf(reading_arena(), "/dev/fd/%d", ends[0]));
    close(ends[0]);
    reading_expect_silence();
    ck_assert_str_eq(source->text, "a\n");
}
END_TEST

START_TEST(refuses_a_missing_file) {
    ck_assert_ptr_null(read_path("no/such.csv"));
    reading_expect_error("f:1:1: error: cannot read 'no/such.csv': there is no such file",
                         "relative");
}
END_TEST

START_TEST(refuses_a_folder) {
    ck_assert_ptr_null(read_path("."));
    reading_expect_error("it is a folder", "inside");
}
END_TEST

START_TEST(refuses_a_huge_file) {
    char path[] = "/tmp/patchflow-XXXXXX";
    int file = mkstemp(path);
    ck_assert(file >= 0 && ftruncate(file, (256 << 20) + 1) == 0 && close(file) == 0);
    const Source *source = read_path(path);
    unlink(path);
    ck_assert_ptr_null(source);
    reading_expect_error("limit of 256 MiB", "");
}
END_TEST

Suite *read_source_suite(void) {
    TCase *tests = reading_case();
    tcase_add_loop_test(tests, decodes, 0, COUNT_OF(GOOD));
    tcase_add_loop_test(tests, refuses, 0, COUNT_OF(BAD));
    tcase_add_test(tests, warns_of_another_code_page);
    tcase_add_test(tests, composes_wherever_the_accents_fall);
    tcase_add_test(tests, decodes_an_argument);
    tcase_add_test(tests, reads_a_pipe);
    tcase_add_test(tests, refuses_a_missing_file);
    tcase_add_test(tests, refuses_a_folder);
    tcase_add_test(tests, refuses_a_huge_file);
    Suite *suite = suite_create("read/source");
    suite_add_tcase(suite, tests);
    return suite;
}
