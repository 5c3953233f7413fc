// The patchflow program: a client of patchflow.h like any other.
#include "cli/heap.h"
#include "cli/help.h"
#include "cli/job.h"
#include "cli/output/ending.h"
#include "cli/usage_error.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

// A closed pipe and a limit on file size then fail a write, as a full disk does.
static void survive_failed_writes(void) {
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
}

// If standard error is closed, the result would take its number and have the warnings mixed in.
static void occupy_standard_descriptors(void) {
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            (void)open("/dev/null", O_RDONLY);
}

static Status dispatch(Job *job) {
    const Arguments *arguments = &job->arguments;
    const Command *command = arguments->command;
    if (arguments_flag(arguments, "help"))
        return help_show(job, command);
    if (arguments_flag(arguments, "version"))
        return help_show_version(job);
    if (!command)
        return usage_error_missing_command();
    if (arguments->operand_count == 0 && *command->operands != '[')
        return usage_error_missing_operand(command);
    return ending_check_outputs(arguments) ? command->perform(job) : STATUS_USAGE;
}

int main(int count, char **words) {
    heap_prepare();
    survive_failed_writes();
    occupy_standard_descriptors();
    return job_main(count, words, dispatch);
}
