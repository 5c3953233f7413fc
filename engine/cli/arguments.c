#include "cli/arguments.h"

#include "cli/say.h"
#include "cli/usage_error.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Arguments *arguments;
    char **next; // the words still to be read; ends with NULL
    pf_log *log;
} Parser;

static bool is_long_flag(const char *word) {
    return strncmp(word, "--", 2) == 0;
}

// Reads `--name` or `--name=value`.
static GivenFlag split_long(const Command *command, const char *word) {
    const char *name = word + 2;
    size_t length = strcspn(name, "=");
    return (GivenFlag){command_find_flag(command, name, length),
                       name[length] ? name + length + 1 : NULL};
}

// Reads `-o`, `-ovalue` or `-o=value`. `-output` has lost a dash, and does not name a file "utput".
static GivenFlag split_short(const Command *command, const char *word) {
    if (command_find_flag(command, word + 1, strcspn(word + 1, "=")))
        return (GivenFlag){0};
    const char *value = word[2] ? word + 2 + (word[2] == '=') : NULL;
    const Flag *flag;
    for (int i = 0; (flag = command_flag(command, i)); i++)
        if (flag->letter == word[1] && (flag->value || !value))
            break;
    return (GivenFlag){flag, value};
}

static Status add_option(Parser *parser, GivenFlag given) {
    pf_status status =
        pf_options_add(parser->arguments->options, given.flag->name, given.value, parser->log);
    say_log(parser->log);
    if (status == PF_OK)
        return STATUS_DONE;
    return status == PF_ERROR_MEMORY ? STATUS_INPUT : STATUS_USAGE;
}

static Status add_flag(Parser *parser, GivenFlag given) {
    Arguments *arguments = parser->arguments;
    arguments->flags[arguments->flag_count++] = given;
    return given.flag->is_option ? add_option(parser, given) : STATUS_DONE;
}

static Status read_flag(Parser *parser, const char *word) {
    const Command *named = parser->arguments->command;
    const Command *command = named ? named : &HELP_COMMAND; // which takes the common flags alone
    GivenFlag given = is_long_flag(word) ? split_long(command, word) : split_short(command, word);
    if (!given.flag)
        return usage_error_unknown_flag(named, word);
    if (!given.flag->value)
        return given.value ? usage_error_unwanted_value(given.flag)
                           : add_flag(parser, (GivenFlag){given.flag, ""});
    if (!given.value && *parser->next && !is_long_flag(*parser->next))
        given.value = *parser->next++;
    if (!given.value || !*given.value)
        return usage_error_missing_value(given.flag, word);
    return add_flag(parser, given);
}

// The first operand is the command.
static Status read_operand(Arguments *arguments, const char *word) {
    if (!arguments->command) {
        arguments->command = command_find(word);
        return arguments->command ? STATUS_DONE : usage_error_unknown_command(word);
    }
    if (arguments->operand_count == 1 && !strstr(arguments->command->operands, "...")) {
        int latest = arguments->flag_count - 1;
        return usage_error_extra_operand(arguments->command, word,
                                         latest < 0 ? NULL : arguments->flags[latest].flag);
    }
    arguments->operands[arguments->operand_count++] = word;
    return STATUS_DONE;
}

static Status read_words(Parser *parser) {
    bool flags_ended = false;
    Status status = STATUS_DONE;
    while (status == STATUS_DONE && *parser->next) {
        const char *word = *parser->next++;
        if (flags_ended || word[0] != '-' || !word[1])
            status = read_operand(parser->arguments, word);
        else if (strcmp(word, "--") == 0)
            flags_ended = true;
        else
            status = read_flag(parser, word);
    }
    return status;
}

Status arguments_parse(Arguments *arguments, int count, char **words, pf_log *log) {
    *arguments = (Arguments){
        .words = words,
        .operands = calloc((size_t)count + 1, sizeof *arguments->operands),
        .flags = calloc((size_t)count + 1, sizeof *arguments->flags),
        .options = pf_options_new(),
    };
    if (!arguments->operands || !arguments->flags || !arguments->options)
        return say_out_of_memory();
    return read_words(&(Parser){arguments, count ? words + 1 : words, log});
}

void arguments_free(Arguments *arguments) {
    free(arguments->operands);
    free(arguments->flags);
    pf_options_free(arguments->options);
}

const char *arguments_flag(const Arguments *arguments, const char *name) {
    for (int i = arguments->flag_count - 1; i >= 0; i--)
        if (strcmp(arguments->flags[i].flag->name, name) == 0)
            return arguments->flags[i].value;
    return NULL;
}

const char *arguments_output_ending(const Arguments *arguments) {
    const char *name = arguments_flag(arguments, "output");
    const char *dot = name ? strrchr(name, '.') : NULL;
    return dot && !strchr(dot, '/') ? dot : "";
}

pf_format arguments_format(const Arguments *arguments) {
    return arguments_flag(arguments, "json") ? PF_JSON : PF_TEXT;
}
