#include "cli/output/output.h"

#include "cli/say.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool output_is_standard(const char *name) {
    return !name || strcmp(name, "-") == 0;
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_open_as(int descriptor, const struct stat *file) {
    struct stat opened;
    return fstat(descriptor, &opened) == 0 && same_file(&opened, file);
}

static void record(Output *output, bool succeeded) {
    if (!succeeded && !output->error)
        output->error = errno ? errno : EIO;
}

bool output_refuse(const char *name, int error) {
    if (!name && error == EPIPE) // the reader, such as head, has all that it wants
        return false;
    if (name)
        say_error("cannot write '%s': %s", name, strerror(error));
    else
        say_error("cannot write to standard output: %s", strerror(error));
    if (error == ENOENT)
        say_help("its folder does not exist");
    return false;
}

bool output_is_file(const char *name) {
    struct stat file;
    return !output_is_standard(name) &&
           (stat(name, &file) != 0 ||
            (S_ISREG(file.st_mode) && file.st_nlink > 0 && !is_open_as(STDOUT_FILENO, &file) &&
             !is_open_as(STDERR_FILENO, &file)));
}

static int open_descriptor(Output *output) {
    struct stat file;
    if (!output->name)
        return dup(STDOUT_FILENO);
    if (output_is_file(output->name))
        return atomic_file_open(&output->file, output->name);
    // With `-o /dev/stdout >> all.csv` the shell has opened the file, and decides where text goes.
    for (int standard = STDOUT_FILENO; standard <= STDERR_FILENO; standard++)
        if (stat(output->name, &file) == 0 && !S_ISCHR(file.st_mode) && is_open_as(standard, &file))
            return dup(standard);
    return open(output->name, O_WRONLY | O_NOCTTY | O_CLOEXEC);
}

bool output_open(Output *output, const char *name) {
    output->name = output_is_standard(name) ? NULL : name;
    int descriptor = open_descriptor(output);
    output->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (output->stream) {
        output->is_terminal = isatty(descriptor);
        return true;
    }
    // fdopen calls a descriptor that is not open for writing an invalid argument.
    output->error = descriptor >= 0 && errno == EINVAL ? EBADF : errno;
    if (descriptor >= 0)
        close(descriptor);
    atomic_file_close(&output->file);
    return output_refuse(output->name, output->error);
}

bool output_write(Output *output, const char *text, size_t length) {
    // After a line's flush has failed, fwrite may still claim to have taken it.
    record(output, fwrite(text, 1, length, output->stream) == length && !ferror(output->stream));
    return !output->error;
}

void output_printf(Output *output, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record(output, vfprintf(output->stream, format, arguments) >= 0);
    va_end(arguments);
}

void output_flush(Output *output) {
    if (output->stream)
        record(output, fflush(output->stream) == 0);
}

static void keep_partial(Output *output) {
    struct stat file;
    bool existed = stat(output->file.target, &file) == 0;
    record(output, atomic_file_publish_partial(&output->file));
    if (output->error)
        return;
    if (existed)
        say_note("'%s' is unchanged; the rows up to the failure are in '%s'", output->name,
                 output->file.target);
    else
        say_note("the rows up to the failure are in '%s'", output->file.target);
}

bool output_close(Output *output, OutputWorth worth) {
    if (!output->stream)
        return true;
    // After a crash, a file that was renamed before it reached the disk may be empty.
    if (output->file.temporary[0] && worth != OUTPUT_USELESS)
        record(output, fflush(output->stream) == 0 &&
                           (fsync(fileno(output->stream)) == 0 || errno == EINVAL));
    record(output, fclose(output->stream) == 0);
    output->stream = NULL;
    bool has_file = output->file.temporary[0] && !output->error;
    if (has_file && worth == OUTPUT_WHOLE)
        record(output, atomic_file_publish(&output->file));
    else if (has_file && worth == OUTPUT_PARTIAL)
        keep_partial(output);
    atomic_file_close(&output->file);
    return !output->error || output_refuse(output->name, output->error);
}

bool output_would_replace(const char *name, const char *path) {
    struct stat target, file;
    return !output_is_standard(name) && stat(name, &target) == 0 && S_ISREG(target.st_mode) &&
           stat(path, &file) == 0 && same_file(&target, &file);
}
