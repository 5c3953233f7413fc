#include "cli/output/batch_outputs.h"

#include "cli/say.h"

#include <string.h>
#include <unistd.h>

static bool has_flag(const BatchJob *work, const char *name) {
    return arguments_flag(&work->job->arguments, name);
}

static bool is_claimed(const BatchFile *file) {
    return file->stamp_file;
}

// ---- Resuming

static bool refuse_foreign(const BatchFile *file) {
    say_error("cannot resume '%s': it was begun with another study, model, data file or flags, "
              "or by a later patchflow",
              file->name);
    say_help("go back to those, or leave out --resume to start again");
    return false;
}

// What has no checkpoint may have been finished: a shard says for itself which batch it is from.
static const char *source_of(const BatchFile *file, bool is_shard) {
    if (!is_claimed(file))
        return NULL;
    return file->checkpoint == CHECKPOINT_NONE && is_shard ? file->target : file->partial;
}

static bool begin_all(BatchOutputs *outputs, const char *const *sources, const uint64_t *kept) {
    for (int i = 0; i < OUTPUT_COUNT; i++)
        if (is_claimed(&outputs->files[i]) &&
            !batch_file_begin(&outputs->files[i], sources[i], kept[i]))
            return false;
    return true;
}

static bool start_afresh(BatchOutputs *outputs) {
    const BatchFile *results = &outputs->files[PF_RESULTS];
    if (results->checkpoint == CHECKPOINT_OWN)
        say_note("starting again; --resume would have continued '%s'", results->partial);
    return begin_all(outputs, (const char *[OUTPUT_COUNT]){0}, (uint64_t[OUTPUT_COUNT]){0});
}

// A plain CSV cannot say where it came from, so the only proof is to get the same rows again.
static bool check_by_running(BatchOutputs *outputs) {
    BatchFile *results = &outputs->files[PF_RESULTS];
    say_note(
        "'%s' was not left by an interrupted batch, so its scenarios are run again and compared",
        results->name);
    return start_afresh(outputs) && batch_file_expect_target(results);
}

static bool resume(BatchOutputs *outputs, const BatchJob *work) {
    const BatchFile *results = &outputs->files[PF_RESULTS];
    const char *sources[OUTPUT_COUNT];
    uint64_t kept[OUTPUT_COUNT];
    for (int i = 0; i < OUTPUT_COUNT; i++) {
        if (outputs->files[i].checkpoint == CHECKPOINT_FOREIGN)
            return refuse_foreign(&outputs->files[i]);
        sources[i] = source_of(&outputs->files[i], has_flag(work, "shard"));
    }
    if (results->checkpoint == CHECKPOINT_NONE && !has_flag(work, "shard") &&
        access(results->target, F_OK) == 0)
        return check_by_running(outputs);
    if (pf_batch_recall(work->batch, sources, kept) != PF_OK)
        return false;
    size_t done = pf_batch_count(work->batch, PF_SCENARIOS_DONE);
    if (done > 0)
        say_note("resuming after %zu of %zu scenarios", done,
                 pf_batch_count(work->batch, PF_SCENARIOS));
    return begin_all(outputs, sources, kept);
}

// ---- Opening

static bool write_stream(void *context, const char *text, size_t length) {
    return output_write(context, text, length);
}

static bool write_job(void *context, const char *text, size_t length) {
    Job *job = context;
    bool is_written = job_write(job, text, length);
    output_flush(&job->output);
    return is_written;
}

// Names that differ may yet be one file, which is known once both are claimed.
static bool are_one(const BatchOutputs *outputs) {
    const BatchFile *files = outputs->files;
    return is_claimed(&files[0]) && is_claimed(&files[1]) &&
           output_would_replace(files[0].stamp_path, files[1].stamp_path);
}

static Status refuse_one_place(void) {
    say_error("the results and the trajectories cannot go to the same place");
    say_help("give -o and --trajectories a file each");
    return STATUS_USAGE;
}

static Status check_names(BatchOutputs *outputs, const BatchJob *work) {
    const char *results = outputs->names[PF_RESULTS], *paths = outputs->names[PF_TRAJECTORIES];
    outputs->are_all_files = output_is_file(results) && (!paths || output_is_file(paths));
    if (has_flag(work, "resume") && !outputs->are_all_files) {
        say_error("'--resume' continues files, and cannot continue what goes to a stream");
        say_help("give -o FILE, as the interrupted batch had it");
        return STATUS_USAGE;
    }
    bool uses_standard_output = output_is_standard(results) || has_flag(work, "summary");
    if (paths &&
        (output_is_standard(paths) ? uses_standard_output : results && strcmp(paths, results) == 0))
        return refuse_one_place();
    for (int i = 0; i < OUTPUT_COUNT; i++)
        if (batch_job_would_replace_input(work, outputs->names[i]))
            return STATUS_INPUT;
    return STATUS_DONE;
}

static bool open_streams(BatchOutputs *outputs, const BatchJob *work) {
    Job *job = work->job;
    const char *results = outputs->names[PF_RESULTS], *paths = outputs->names[PF_TRAJECTORIES];
    if (results || !has_flag(work, "summary"))
        pf_batch_output(work->batch, PF_RESULTS, write_job, job);
    if (paths)
        pf_batch_output(work->batch, PF_TRAJECTORIES, write_stream, &outputs->stream);
    return output_open(&job->output, results) && (!paths || output_open(&outputs->stream, paths));
}

static Status open_files(BatchOutputs *outputs, const BatchJob *work) {
    for (int i = 0; i < OUTPUT_COUNT; i++)
        if (outputs->names[i])
            pf_batch_output(work->batch, (pf_sheet)i, batch_file_write, &outputs->files[i]);
    for (int i = 0; i < OUTPUT_COUNT; i++)
        if (outputs->names[i] &&
            !batch_file_claim(&outputs->files[i], outputs->names[i], work->batch))
            return STATUS_INPUT;
    if (are_one(outputs))
        return refuse_one_place();
    bool is_open = has_flag(work, "resume") ? resume(outputs, work) : start_afresh(outputs);
    return is_open ? STATUS_DONE : STATUS_INPUT;
}

Status batch_outputs_open(BatchOutputs *outputs, const BatchJob *work) {
    outputs->names[PF_RESULTS] = arguments_flag(&work->job->arguments, "output");
    outputs->names[PF_TRAJECTORIES] = arguments_flag(&work->job->arguments, "trajectories");
    Status status = check_names(outputs, work);
    if (status != STATUS_DONE)
        return status;
    if (outputs->are_all_files)
        return open_files(outputs, work);
    return open_streams(outputs, work) ? STATUS_DONE : STATUS_INPUT;
}

// ---- Closing

// Neither file is replaced until both are safe.
static bool publish_files(BatchOutputs *outputs) {
    bool is_whole = true;
    for (int i = 0; i < OUTPUT_COUNT; i++)
        is_whole = is_whole && (!outputs->names[i] || batch_file_finish(&outputs->files[i]));
    for (int i = 0; i < OUTPUT_COUNT; i++)
        is_whole = is_whole && (!outputs->names[i] || batch_file_publish(&outputs->files[i]));
    return is_whole;
}

bool batch_outputs_close(BatchOutputs *outputs, const BatchJob *work, bool is_whole) {
    if (!outputs->are_all_files) {
        output_flush(&work->job->output);
        is_whole &= !work->job->output.error;
        return output_close(&outputs->stream, is_whole ? OUTPUT_WHOLE : OUTPUT_USELESS) && is_whole;
    }
    is_whole = is_whole && publish_files(outputs);
    BatchFile *results = &outputs->files[PF_RESULTS];
    bool has_begun = results->rows, is_useless = results->differs;
    batch_file_close(&outputs->files[PF_TRAJECTORIES], is_useless);
    if (batch_file_close(results, is_useless) && has_begun)
        say_note("the rows so far are in '%s'; add --resume to the same command to go on",
                 results->partial);
    return is_whole;
}
