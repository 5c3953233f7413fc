#include "cli/help.h"

#include "cli/job.h"
#include "cli/usage_error.h"

#include <string.h>

enum { NAME_WIDTH = 18 };

static const char MODEL_NOTE[] =
    "MODEL is a YAML file, or the name of a bundled system: see 'patchflow library'.\n";

// `second` may be NULL.
static void write_name(Output *output, const char *first, const char *second, int width) {
    output_printf(output, "%s %-*s", first, width - (int)strlen(first), second ? second : "");
}

static void write_flag(Output *output, const Flag *flag) {
    if (flag->letter)
        output_printf(output, "  -%c, --", flag->letter);
    else
        output_printf(output, "      --");
    write_name(output, flag->name, flag->value, NAME_WIDTH - (int)strlen("--"));
    output_printf(output, "%s\n", flag->help);
}

static void write_command(Output *output, const Command *command) {
    output_printf(output, "%s.\n\nUsage: patchflow %s %s [FLAG...]\n\n%s", command->summary,
                  command->name, command->operands, command->details);
    if (strcmp(command->operands, "MODEL") == 0)
        output_printf(output, "\n%s", MODEL_NOTE);
    output_printf(output, "\nExamples:\n%s\nFlags:\n", command->examples);
    const Flag *flag;
    for (int i = 0; (flag = command_flag(command, i)); i++)
        write_flag(output, flag);
}

static void write_overview(Output *output) {
    output_printf(output, "patchflow simulates stock-and-flow models built from YAML components.\n"
                          "\nUsage: patchflow COMMAND [ARGUMENT] [FLAG...]\n\nCommands:\n");
    for (int i = 0; COMMANDS[i]; i++) {
        output_printf(output, "  ");
        write_name(output, COMMANDS[i]->name, COMMANDS[i]->operands, NAME_WIDTH);
        output_printf(output, "%s\n", COMMANDS[i]->summary);
    }
    output_printf(output, "\n%s\nExamples:\n", MODEL_NOTE);
    for (int i = 0; COMMANDS[i]; i++)
        output_write(output, COMMANDS[i]->examples, strcspn(COMMANDS[i]->examples, "\n") + 1);
    output_printf(output, "\nFlags of every command:\n");
    for (const Flag *flag = COMMON_FLAGS; flag->name; flag++)
        write_flag(output, flag);
    output_printf(output,
                  "\nExit status:\n"
                  "  0  Done, perhaps with warnings\n"
                  "  1  The model or a setting is wrong, or a file cannot be read or written\n"
                  "  2  The command line is wrong\n"
                  "  3  The numerics failed: no steady state, a negative stock, NaN, blow-up\n"
                  "  4  A batch finished, and some of its scenarios failed\n");
}

// `--help` added to a whole command line must not replace the file that its -o names.
static pf_status open_output(Job *job) {
    if (job->arguments.command == &HELP_COMMAND)
        return job_open(job);
    return output_open(&job->output, NULL) ? PF_OK : PF_STOPPED;
}

Status help_show(Job *job, const Command *command) {
    pf_status status = open_output(job);
    if (status == PF_OK && command)
        write_command(&job->output, command);
    else if (status == PF_OK)
        write_overview(&job->output);
    return job_finish(job, status);
}

Status help_show_version(Job *job) {
    pf_status status = open_output(job);
    if (status == PF_OK)
        output_printf(&job->output, "patchflow %s\n", pf_version());
    return job_finish(job, status);
}

static Status perform(Job *job) {
    const char *name = job->arguments.operands[0];
    const Command *command = name ? command_find(name) : NULL;
    return name && !command ? usage_error_unknown_command(name) : help_show(job, command);
}

const Command HELP_COMMAND = {
    .name = "help",
    .operands = "[COMMAND]",
    .summary = "Explain a command, with its flags and examples",
    .details = "Without a COMMAND, it lists them all.\n",
    .examples = "  patchflow help run\n",
    .perform = perform,
};
