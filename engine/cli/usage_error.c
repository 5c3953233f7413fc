#include "cli/usage_error.h"

#include "cli/say.h"
#include "cli/spelling.h"

#include <string.h>

static Status show_usage(const Command *command) {
    say_help("the usage is 'patchflow %s %s [FLAG...]'; 'patchflow help %s' has examples",
             command->name, command->operands, command->name);
    return STATUS_USAGE;
}

Status usage_error_missing_command(void) {
    say_error("no command was given");
    say_help("try 'patchflow run lotka_volterra'; 'patchflow help' lists the commands");
    return STATUS_USAGE;
}

Status usage_error_unknown_command(const char *word) {
    Spelling spelling = {.word = word, .length = strlen(word)};
    for (int i = 0; COMMANDS[i]; i++)
        spelling_offer(&spelling, COMMANDS[i]->name);
    spelling_offer(&spelling, "--version");
    say_error("unknown command '%s'", word);
    if (spelling.best)
        say_help("did you mean '%s'?", spelling.best);
    else if (strpbrk(word, "./_"))
        say_help("to simulate a model, use 'patchflow run %s'", word);
    else
        say_help("'patchflow help' lists the commands");
    return STATUS_USAGE;
}

static const Command *first_to_take(const char *name, size_t length) {
    for (int i = 0; COMMANDS[i]; i++)
        if (command_find_flag(COMMANDS[i], name, length))
            return COMMANDS[i];
    return NULL;
}

static Status misplaced_flag(const Command *command, const Command *owner, const Flag *flag) {
    if (command) {
        say_error("'%s' does not take '--%s'", command->name, flag->name);
        say_help("'%s' takes it; 'patchflow help %s' lists the flags of '%s'", owner->name,
                 command->name, command->name);
    } else {
        say_error("'--%s' comes before the command", flag->name);
        say_help("name the command first, as in 'patchflow %s %s --%s ...'", owner->name,
                 owner->operands, flag->name);
    }
    return STATUS_USAGE;
}

static void suggest_flag(const Command *command, const char *name, size_t length) {
    Spelling spelling = {.word = name, .length = length};
    const Flag *flag;
    for (int i = 0; (flag = command_flag(command ? command : &HELP_COMMAND, i)); i++)
        spelling_offer(&spelling, flag->name);
    if (spelling.best)
        say_help("did you mean '--%s'?", spelling.best);
    else if (command)
        say_help("'patchflow help %s' lists the flags", command->name);
    else
        say_help("'patchflow help' lists the commands");
}

Status usage_error_unknown_flag(const Command *command, const char *word) {
    const char *name = word + strspn(word, "-");
    size_t length = strcspn(name, "=");
    const Command *owner = name == word + 2 ? first_to_take(name, length) : NULL;
    if (owner)
        return misplaced_flag(command, owner, command_find_flag(owner, name, length));
    say_error("unknown flag '%.*s'", (int)strcspn(word, "="), word);
    suggest_flag(command, name, length);
    return STATUS_USAGE;
}

Status usage_error_missing_value(const Flag *flag, const char *word) {
    int length = (int)strcspn(word, "=");
    say_error("'%.*s' needs a value", length, word);
    say_help("write '%.*s %s'", length, word, flag->value);
    return STATUS_USAGE;
}

Status usage_error_unwanted_value(const Flag *flag) {
    say_error("'--%s' takes no value", flag->name);
    say_help("write '--%s' alone, or leave it out", flag->name);
    return STATUS_USAGE;
}

Status usage_error_missing_operand(const Command *command) {
    say_error("'%s' needs a %s", command->name, command->operands);
    return show_usage(command);
}

Status usage_error_extra_operand(const Command *command, const char *word, const Flag *latest) {
    say_error("'%s' is one argument too many for '%s'", word, command->name);
    if (strchr(word, '=') && command_find_flag(command, "set", strlen("set")))
        say_help("each setting needs its own flag: --set '%s'", word);
    else if (latest && strcmp(latest->name, "select") == 0)
        say_help("each pattern needs its own --select, and quotes if it has a '*'");
    else
        return show_usage(command);
    return STATUS_USAGE;
}
