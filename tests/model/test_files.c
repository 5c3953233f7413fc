#include "suites.h"

#include "model/files.h"
#include "model/loading.h"

START_TEST(each_file_is_read_once_and_listed) {
    Loading *loading = loading_start();
    loading_write(loading, "lib1/leaf.yaml", "tables: {t: ../data.csv}");
    loading_write(loading, "data.csv", "x,y\n1,2\n");
    const Component *model =
        loading_model(loading, "parts: {a: {use: leaf}, b: {use: lib1/../lib1/leaf.yaml}, c: {use: "
                               "disease}}\nlookups: {f: data.csv}");
    ck_assert_ptr_eq(loading_member(model, "a")->component, loading_member(model, "b")->component);
    ck_assert_str_eq(loader_file(loading->loader, 0), "model.yaml");
    ck_assert_str_eq(loader_file(loading->loader, 1), "lib1/leaf.yaml");
    ck_assert_str_eq(loader_file(loading->loader, 2), "lib1/../data.csv");
    ck_assert_ptr_null(loader_file(loading->loader, 3));
    loading_end(loading);
}
END_TEST

START_TEST(a_file_linked_into_two_folders_reads_the_data_of_each) {
    Loading *loading = loading_start();
    loading_write(loading, "a/site.yaml", "tables: {t: data.csv}");
    loading_link(loading, "b/site.yaml", "../a/site.yaml");
    loading_write(loading, "a/data.csv", "name,r\na,1\n");
    loading_write(loading, "b/data.csv", "name,r\nb,2\n");
    const Component *model = loading_model(loading, "parts: {a: {use: a/site}, b: {use: b/site}}");
    const Member *table = loading_member(loading_member(model, "b")->component, "t");
    ck_assert_str_eq(loading_rows(loading, table->table->rows), "b:b,2");
    loading_end(loading);
}
END_TEST

static const struct {
    Folder folder;
    const char *path, *joined, *holder;
} JOINS[] = {
    {{".", false, NULL}, "a.csv", "a.csv", "."},
    {{"lib/", false, NULL}, "./a.csv", "lib/a.csv", "lib"},
    {{"lib", false, NULL}, "/a.csv", "/a.csv", "/"},
    {{"/", false, NULL}, "x/a.csv", "/x/a.csv", "/x"},
    {{"systems", true, NULL}, "data/.././../components//a.yaml", "components/a.yaml", "components"},
};

START_TEST(paths_are_joined) {
    Arena arena = {0};
    ck_assert_str_eq(folder_join(JOINS[_i].folder, JOINS[_i].path, &arena), JOINS[_i].joined);
    ck_assert_str_eq(folder_of(JOINS[_i].folder, JOINS[_i].path, &arena).path, JOINS[_i].holder);
    arena_free(&arena);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"tables: {t: @Data.csv}", "there is no file 'Data.csv'", .remedy = "did you mean 'data.csv'?",
     .data = ""},
    {"tables: {t: @far/sites.csv}", "there is no file 'far/sites.csv'",
     .remedy = "relative to the file that states it"},
    {"tables: {t: @far\\sites.csv}", "there is no file", .remedy = "write '/' between folders"},
    {"tables: {t: @.}", "", .remedy = "folder"},
    {"parts: {a: {use: base}, b: {use: base}}", "this file is a study", .remedy = NULL,
     .base = "@system: x"},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_files_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/files", &tests);
    tcase_add_test(tests, each_file_is_read_once_and_listed);
    tcase_add_test(tests, a_file_linked_into_two_folders_reads_the_data_of_each);
    tcase_add_loop_test(tests, paths_are_joined, 0, COUNT_OF(JOINS));
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
