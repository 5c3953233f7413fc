// Checks that some files are all the shards of one batch, each once and as it was written.
#include "batch/merge.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_LISTED = 20, REASON_SIZE = 128 };

// ---- Each file

static bool refuse_unreadable(const char *path, int error, Log *log) {
    char reason[REASON_SIZE] = "";
    (void)strerror_r(error, reason, sizeof reason);
    log_error(log, (Location){0}, "cannot read '%s': %s", path, reason);
    return false;
}

static bool check_label(ShardReader *reader, Shard *shard, Log *log) {
    LabelState state =
        shard_reader_next(reader) ? shard_read_label(reader->line, &shard->label) : LABEL_ABSENT;
    if (state == LABEL_NEWER) {
        log_error(log, (Location){0}, "'%s' is a shard from a later version of patchflow",
                  shard->path);
        log_help(log, "merge it with that version");
    } else if (state == LABEL_ABSENT) {
        log_error(log, (Location){0}, "'%s' is not a shard", shard->path);
        log_help(log, "give the files that 'batch --shard K/N' wrote, and not copies that a "
                      "spreadsheet has saved");
    }
    return state == LABEL_SOUND;
}

static bool check_contents(ShardReader *reader, const Shard *shard, Log *log) {
    while (!reader->is_last && shard_reader_next(reader))
        continue;
    bool has_end = reader->is_last, is_intact = reader->is_intact;
    while (is_intact && shard_reader_next(reader))
        is_intact = reader->length == 0;
    if (ferror(reader->file))
        return refuse_unreadable(shard->path, errno, log);
    if (is_intact)
        return true;
    log_error(log, (Location){0}, "'%s' %s", shard->path,
              has_end ? "has changed since it was written" : "is cut short");
    log_help(log, "run it again with --shard %d/%d%s", shard->label.index, shard->label.count,
             has_end ? "" : " --resume");
    return false;
}

static bool check_file(Shard *shard, Log *log) {
    struct stat status;
    if (stat(shard->path, &status) == 0 && !S_ISREG(status.st_mode)) {
        log_error(log, (Location){0}, "'%s' is not a plain file", shard->path);
        log_help(log, "name the shards' files, as in shards/*.csv; each is read twice");
        return false;
    }
    ShardReader reader;
    bool is_sound = shard_reader_open(&reader, shard->path)
                        ? check_label(&reader, shard, log) && check_contents(&reader, shard, log)
                        : refuse_unreadable(shard->path, errno, log);
    shard_reader_close(&reader);
    return is_sound;
}

// ---- The set

static bool check_same_batch(const Shard *shard, const Shard *first, Log *log) {
    const ShardLabel *own = &shard->label, *other = &first->label;
    bool is_same = own->version == other->version ? own->fingerprint == other->fingerprint
                                                  : own->fingerprint_v1 == other->fingerprint_v1;
    if (!is_same) {
        log_error(log, (Location){0}, "'%s' came from another study, model or data than '%s'",
                  shard->path, first->path);
        log_help(log, "all shards need the same study, model, data and flags");
    } else if (own->count != other->count) {
        log_error(log, (Location){0}, "'%s' is one of %d shards, but '%s' is one of %d",
                  shard->path, own->count, first->path, other->count);
    } else if (own->sheet != other->sheet) {
        log_error(log, (Location){0}, "one of '%s' and '%s' has results, and one trajectories",
                  first->path, shard->path);
        log_help(log, "merge the results and the trajectories separately");
    }
    return is_same && own->count == other->count && own->sheet == other->sheet;
}

static bool place(const Shard *shard, Shard *ordered, Log *log) {
    Shard *slot = &ordered[shard->label.index - 1];
    if (slot->path) {
        log_error(log, (Location){0}, "shard %d/%d is repeated: it is in '%s' and in '%s'",
                  shard->label.index, shard->label.count, slot->path, shard->path);
        return false;
    }
    *slot = *shard;
    return true;
}

static bool check_none_missing(const Shard *ordered, int count, Log *log) {
    Text list = {0};
    int missing = 0;
    for (int i = 0; i < count; i++)
        if (!ordered[i].path && missing++ < MAX_LISTED)
            text_printf(&list, "%s%d", list.length ? "," : "", i + 1);
    if (missing) {
        log_error(log, (Location){0}, "%d of the %d shards %s missing: %s%s", missing, count,
                  missing == 1 ? "is" : "are", text_string(&list),
                  missing > MAX_LISTED ? ",..." : "");
        log_help(log, "name every shard's file; run any that did not finish again, with --resume");
    }
    text_free(&list);
    return missing == 0;
}

// Releases can cut a study differently if they compile a large model to different sizes.
static bool check_contiguous(const Shard *ordered, int count, Log *log) {
    for (int i = 1; i < count; i++)
        if (ordered[i].label.range.first != ordered[i - 1].label.range.end) {
            log_error(log, (Location){0}, "'%s' does not begin at the scenario after '%s'",
                      ordered[i].path, ordered[i - 1].path);
            log_help(log, "run the shards of the earlier patchflow again, without --resume");
            return false;
        }
    return true;
}

const Shard *merge_check(const char *const *paths, int count, Arena *arena, Log *log) {
    Shard first = {0}, *ordered = NULL;
    bool are_sound = count > 0;
    if (count == 0)
        log_error(log, (Location){0}, "there are no shards to merge");
    for (int i = 0; i < count && !log_is_full(log); i++) {
        Shard shard = {.path = paths[i]};
        if (!check_file(&shard, log)) {
            are_sound = false;
            continue;
        }
        first = ordered ? first : shard;
        if (!ordered && !(ordered = NEW_ARRAY(arena, Shard, shard.label.count)))
            return NULL;
        are_sound &= check_same_batch(&shard, &first, log) && place(&shard, ordered, log);
    }
    are_sound = are_sound && ordered && check_none_missing(ordered, first.label.count, log);
    return are_sound && check_contiguous(ordered, count, log) ? ordered : NULL;
}
