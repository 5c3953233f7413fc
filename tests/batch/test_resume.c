#include "study/scratch_study.h"
#include "suites.h"

#include <string.h>

static const char STUDY[] = "system: model\nsweep: {k: [1, -1, 2, 3, -2]}";
static const char MODEL[] = "parameters: {k: {value: 1, min: 0}}\nstocks: {n: k}\n"
                            "run: {stop: 1, dt: 1, method: euler}";

// Runs the batch, from the partial output in the scratch files if they are given. Gives how many
// scenarios it did not have to run.
static size_t complete(const ScratchStudy *scratch, bool is_shard, const Text *partial,
                       Text texts[2]) {
    pf_batch *batch = scratch_study_batch(scratch, scratch->log, texts);
    ck_assert(!is_shard || pf_batch_set(batch, PF_SHARDS, 1) == PF_OK);
    ck_assert_int_eq(pf_batch_set(batch, PF_JOBS, 1), PF_OK);
    uint64_t kept[2] = {0};
    const char *paths[2] = {scratch->paths[0], scratch->paths[1]};
    ck_assert(!partial || pf_batch_recall(batch, paths, kept) == PF_OK);
    for (int i = 0; partial && i < 2; i++)
        text_append_bytes(&texts[i], partial[i].bytes, kept[i]);
    size_t resumed = pf_batch_count(batch, PF_SCENARIOS_DONE);
    ck_assert_int_eq(pf_batch_run(batch), PF_OK);
    ck_assert_uint_eq(pf_batch_count(batch, PF_SCENARIOS_FAILED), 2);
    pf_batch_free(batch);
    return resumed;
}

static size_t resume_cut(const ScratchStudy *scratch, bool is_shard, const Text whole[2], int cut,
                         size_t length) {
    Text texts[2] = {0};
    for (int i = 0; i < 2; i++)
        scratch_study_write(scratch->paths[i], whole[i].bytes, i == cut ? length : whole[i].length);
    size_t resumed = complete(scratch, is_shard, whole, texts);
    for (int i = 0; i < 2; i++) {
        ck_assert_str_eq(text_string(&texts[i]), text_string(&whole[i]));
        text_free(&texts[i]);
    }
    return resumed;
}

static void check_every_cut(bool is_shard) {
    ScratchStudy scratch = scratch_study_open(STUDY, MODEL);
    Text whole[2] = {0};
    complete(&scratch, is_shard, NULL, whole);
    for (int cut = 0; cut < 2; cut++) {
        size_t resumed = 0;
        for (size_t length = 0; length <= whole[cut].length; length++)
            resumed = resume_cut(&scratch, is_shard, whole, cut, length);
        ck_assert_uint_eq(resumed, is_shard ? 5 : 3); // only a checksum vouches for the last rows
    }
    text_free(&whole[0]);
    text_free(&whole[1]);
    scratch_study_close(&scratch);
}

START_TEST(plain_files_may_be_cut_at_any_byte) {
    check_every_cut(false);
}
END_TEST

START_TEST(a_shards_files_may_be_cut_at_any_byte) {
    check_every_cut(true);
}
END_TEST

// A crash of the machine can leave a block of zeros in a file.
START_TEST(nothing_after_a_hole_is_kept) {
    ScratchStudy scratch = scratch_study_open(STUDY, MODEL);
    Text whole[2] = {0};
    complete(&scratch, false, NULL, whole);
    char *hole = strstr(whole[0].bytes, "3,2,2,ok") + 4;
    *hole = '\0';
    scratch_study_write(scratch.paths[0], whole[0].bytes, whole[0].length);
    scratch_study_write(scratch.paths[1], whole[1].bytes, whole[1].length);
    *hole = '2';
    Text texts[2] = {0};
    ck_assert_uint_eq(complete(&scratch, false, whole, texts), 2);
    for (int i = 0; i < 2; i++) {
        ck_assert_str_eq(texts[i].bytes, whole[i].bytes);
        text_free(&texts[i]);
        text_free(&whole[i]);
    }
    scratch_study_close(&scratch);
}
END_TEST

Suite *batch_resume_suite(void) {
    TCase *tests = tcase_create("resume");
    tcase_add_test(tests, plain_files_may_be_cut_at_any_byte);
    tcase_add_test(tests, a_shards_files_may_be_cut_at_any_byte);
    tcase_add_test(tests, nothing_after_a_hole_is_kept);
    Suite *suite = suite_create("batch/resume");
    suite_add_tcase(suite, tests);
    return suite;
}
