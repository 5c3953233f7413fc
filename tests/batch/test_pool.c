// `make threads` runs these under ThreadSanitizer.
#include "study/scratch_study.h"
#include "suites.h"

#include <pthread.h>
#include <string.h>

// Uses a table's indices, a steady start, a lookup, a delay and an event. `least` shapes it, so
// most of its scenarios are assembled while others run.
static const char MODEL[] =
    "parameters: {k: {value: 1, min: 0}, least: 0}\n"
    "tables:\n"
    "  sites: [{name: a, area: 1}, {name: b, area: 2}, {name: c, area: 3}]\n"
    "  roads: [{from: a, to: b, km: 1}, {from: b, to: c, km: 2}]\n"
    "lookups: {rain: [[0, 1], [1, 2]]}\n"
    "stocks: {n: {for: s in sites, initial: 1, steady: true}}\n"
    "flows:\n"
    "  gain: {for: s in sites, to: 'n[s]', rate: s.area * rain(time)}\n"
    "  loss: {for: s in sites, from: 'n[s]', rate: 'k * n[s]'}\n"
    "  moves: {for: 'r in roads if r.km > least', from: 'n[r.from]', to: 'n[r.to]',\n"
    "          rate: '0.1 * delay(n[r.from], 0.2)'}\n"
    "events: {cull: {at: 0.5, set: {'n[a]': 1}}}\n"
    "run: {stop: 1, every: 0.5, rtol: 1e-5}\n";
static const char STUDY[] = "system: model\n"
                            "sweep: {least: {from: 0, to: 1.9, count: 48}, k: [1, -1, 2]}\n"
                            "metrics: {peak: {max: 'n[c]'}}\n";

typedef struct {
    const ScratchStudy *scratch;
    int jobs;
    Text texts[2];
    pf_status status;
    size_t failed;
    pf_log *log;
    pf_batch *batch;
} Attempt;

static void prepare(Attempt *attempt) {
    attempt->log = pf_log_new();
    attempt->batch = scratch_study_batch(attempt->scratch, attempt->log, attempt->texts);
    ck_assert_int_eq(pf_batch_set(attempt->batch, PF_JOBS, attempt->jobs), PF_OK);
}

static void *run(void *context) {
    Attempt *attempt = context;
    attempt->status = pf_batch_run(attempt->batch);
    attempt->failed = pf_batch_count(attempt->batch, PF_SCENARIOS_FAILED);
    return NULL;
}

static void discard(Attempt *attempt) {
    pf_batch_free(attempt->batch);
    pf_log_free(attempt->log);
    text_free(&attempt->texts[0]);
    text_free(&attempt->texts[1]);
}

START_TEST(batches_of_one_study_run_at_once_to_the_same_bytes) {
    ScratchStudy scratch = scratch_study_open(STUDY, MODEL);
    Attempt attempts[] = {{&scratch, .jobs = 1}, {&scratch, .jobs = 3}, {&scratch, .jobs = 8}};
    pthread_t threads[3];
    for (int i = 0; i < 3; i++) {
        prepare(&attempts[i]);
        ck_assert_int_eq(pthread_create(&threads[i], NULL, run, &attempts[i]), 0);
    }
    for (int i = 0; i < 3; i++) {
        pthread_join(threads[i], NULL);
        ck_assert(attempts[i].status == PF_OK && attempts[i].failed == 48);
        for (int sheet = 0; sheet < 2; sheet++)
            ck_assert(strcmp(attempts[i].texts[sheet].bytes, attempts[0].texts[sheet].bytes) == 0);
    }
    for (int i = 0; i < 3; i++)
        discard(&attempts[i]);
    scratch_study_close(&scratch);
}
END_TEST

static bool stop_at_once(void *context, double done) {
    (void)context;
    return done < 0;
}

static bool refuse_rows(void *context, const char *text, size_t length) {
    (void)context;
    return length > 0 && text[0] == 's'; // the header
}

// With a billion scenarios, these end only if the threads stop, and keep just a few packs ahead.
START_TEST(a_callback_stops_every_thread) {
    ScratchStudy scratch = scratch_study_open(
        "system: model\nsample: {count: 1e9, parameters: {k: {uniform: [1, 2]}}}", MODEL);
    for (int by_writer = 0; by_writer < 2; by_writer++) {
        Attempt attempt = {&scratch, .jobs = 3};
        prepare(&attempt);
        if (by_writer)
            pf_batch_output(attempt.batch, PF_RESULTS, refuse_rows, NULL);
        else
            pf_batch_watch(attempt.batch, stop_at_once, NULL);
        run(&attempt);
        ck_assert_int_eq(attempt.status, PF_STOPPED);
        ck_assert_int_eq(pf_batch_run(attempt.batch), PF_ERROR_INPUT);
        discard(&attempt);
    }
    scratch_study_close(&scratch);
}
END_TEST

Suite *batch_pool_suite(void) {
    TCase *tests = tcase_create("pool");
    tcase_add_test(tests, batches_of_one_study_run_at_once_to_the_same_bytes);
    tcase_add_test(tests, a_callback_stops_every_thread);
    Suite *suite = suite_create("batch/pool");
    suite_add_tcase(suite, tests);
    return suite;
}
