#include "cli/output/batch_file.h"

#include "cli/output/output.h"
#include "cli/say.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666, PERMISSIONS = 0777, BLOCK_SIZE = 16384, STAMP_SIZE = 64 };
static const char STAMP_START[] = "patchflow resume v";

static bool refuse(const BatchFile *file) {
    return output_refuse(file->name, errno);
}

// ---- Claiming

static bool join(char *path, const char *start, const char *ending) {
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s%s", start, ending) < PATH_MAX;
}

static bool find_paths(BatchFile *file) {
    bool exists = realpath(file->name, file->target);
    if (exists && access(file->target, W_OK) != 0) // a rename would not ask
        return false;
    return (exists || join(file->target, file->name, "")) &&
           join(file->partial, file->target, ".partial") &&
           join(file->stamp_path, file->target, ".resume");
}

// Unlike fopen, this creates a file without emptying one that is there.
static FILE *open_unchanged(const char *path) {
    int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, NEW_FILE_MODE);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "r+");
    if (!stream && descriptor >= 0)
        close(descriptor);
    return stream;
}

// Some network file systems have no locks, and must do without.
static bool lock(const BatchFile *file) {
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(fileno(file->stamp_file), F_SETLK, &whole) == 0 ||
        (errno != EACCES && errno != EAGAIN))
        return true;
    say_error("another batch is writing '%s'", file->name);
    say_help("wait for it to end, or give this one another name");
    return false;
}

static bool refuse_taken_name(const BatchFile *file, const char *path) {
    say_error("writing '%s' needs the name '%s', which some other file has", file->name, path);
    say_help("move that file away, or give the output another name");
    return false;
}

static bool is_own(const char *stamp, const pf_batch *batch) {
    const char *version = stamp + strlen(STAMP_START);
    return (strncmp(version, "1 ", 2) == 0 || strncmp(version, "2 ", 2) == 0) &&
           pf_batch_matches(batch, strtoull(version + 2, NULL, 16));
}

static bool find_checkpoint(BatchFile *file, const pf_batch *batch) {
    char stamp[STAMP_SIZE] = "";
    struct stat partial;
    size_t length = fread(stamp, 1, sizeof stamp - 1, file->stamp_file);
    bool has_rows = stat(file->partial, &partial) == 0 && partial.st_size > 0;
    if (strncmp(stamp, STAMP_START, length < strlen(STAMP_START) ? length : strlen(STAMP_START)))
        return refuse_taken_name(file, file->stamp_path);
    if (has_rows && length == 0) {
        unlink(file->stamp_path);
        return refuse_taken_name(file, file->partial);
    }
    if (has_rows)
        file->checkpoint = is_own(stamp, batch) ? CHECKPOINT_OWN : CHECKPOINT_FOREIGN;
    return true;
}

bool batch_file_claim(BatchFile *file, const char *name, const pf_batch *batch) {
    file->name = name;
    file->fingerprint = pf_batch_fingerprint(batch);
    if (!find_paths(file) || !(file->stamp_file = open_unchanged(file->stamp_path)))
        return refuse(file);
    if (lock(file) && find_checkpoint(file, batch))
        return true;
    (void)fclose(file->stamp_file);
    file->stamp_file = NULL;
    return false;
}

// ---- Writing

static bool cut(FILE *stream, uint64_t size) {
    return ftruncate(fileno(stream), (off_t)size) == 0 && fseek(stream, 0, SEEK_END) == 0;
}

static bool copy_start(const char *source, uint64_t size, FILE *to) {
    char block[BLOCK_SIZE];
    FILE *from = size ? fopen(source, "re") : NULL;
    for (size_t length = 1; from && size > 0 && length > 0; size -= length) {
        length = fread(block, 1, size < sizeof block ? (size_t)size : sizeof block, from);
        length = fwrite(block, 1, length, to);
    }
    if (from)
        (void)fclose(from);
    return size == 0;
}

// It is written over the old one, since rows without a stamp could not be resumed.
static bool write_stamp(BatchFile *file) {
    FILE *stream = file->stamp_file;
    rewind(stream);
    int size = fprintf(stream, "%s2 %016" PRIx64 "\n", STAMP_START, file->fingerprint);
    return size > 0 && fflush(stream) == 0 && cut(stream, size);
}

// Rows are never left under the stamp of another batch, however early this one is killed.
bool batch_file_begin(BatchFile *file, const char *source, uint64_t kept) {
    struct stat former;
    if (!(file->rows = open_unchanged(file->partial)))
        return refuse(file);
    (void)setvbuf(file->rows, NULL, _IONBF, 0);
    if (stat(file->target, &former) == 0) {
        (void)!fchown(fileno(file->rows), former.st_uid, former.st_gid);
        (void)fchmod(fileno(file->rows), former.st_mode & PERMISSIONS);
    }
    bool is_in_place = source == file->partial;
    return (cut(file->rows, is_in_place ? kept : 0) && write_stamp(file) &&
            (is_in_place || copy_start(source, kept, file->rows))) ||
           refuse(file);
}

bool batch_file_expect_target(BatchFile *file) {
    return (file->expected = fopen(file->target, "re")) || refuse(file);
}

static bool agrees(FILE *expected, const char *text, size_t length) {
    int byte = 0;
    for (size_t i = 0; i < length && (byte = getc(expected)) != EOF; i++)
        if (byte != (unsigned char)text[i])
            return false;
    return true;
}

bool batch_file_write(void *context, const char *text, size_t length) {
    BatchFile *file = context;
    if (file->expected && !agrees(file->expected, text, length))
        file->differs = true;
    else if (fwrite(text, 1, length, file->rows) != length)
        file->error = errno ? errno : EIO;
    return !file->differs && !file->error;
}

// ---- Ending

bool batch_file_finish(BatchFile *file) {
    file->differs |= file->expected && getc(file->expected) != EOF;
    if (fsync(fileno(file->rows)) != 0 && errno != EINVAL)
        file->error = errno;
    return !file->differs && !file->error;
}

bool batch_file_publish(BatchFile *file) {
    file->error = rename(file->partial, file->target) == 0 ? 0 : errno;
    return !file->error;
}

static void report(const BatchFile *file) {
    if (file->error)
        output_refuse(file->name, file->error);
    if (!file->differs)
        return;
    say_error("cannot resume '%s': it came from another study, model, data file or flags",
              file->name);
    say_help("leave out --resume to replace it");
}

bool batch_file_close(BatchFile *file, bool is_useless) {
    if (!file->stamp_file)
        return false;
    report(file);
    struct stat partial;
    bool has_rows = stat(file->partial, &partial) == 0 && partial.st_size > 0;
    if (!has_rows || (is_useless && file->rows)) {
        unlink(file->partial);
        unlink(file->stamp_path);
        has_rows = false;
    }
    FILE *streams[] = {file->rows, file->expected, file->stamp_file};
    for (size_t i = 0; i < sizeof streams / sizeof *streams; i++)
        if (streams[i])
            (void)fclose(streams[i]);
    return has_rows;
}
