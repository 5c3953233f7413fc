#include "read/yaml/explain.h"

#include "read/unicode.h"
#include "read/yaml/text.h"

#include <string.h>

// Each explain_... logs an error and returns true if the fault is of its kind.
typedef bool Explainer(const YamlFault *fault, Log *log);

static bool mentions(const char *words, const char *phrase) {
    return strstr(words, phrase) != NULL;
}

static const char *text_at(Location at) {
    return at.source->text + at.offset;
}

static char char_before(Location at) {
    return *(at.offset > 0 ? text_at(at) - 1 : "\n");
}

static Location moved(Location at, size_t bytes) {
    return (Location){at.source, at.offset + (int)bytes};
}

static Location line_start(Location at) {
    while (char_before(at) != '\n')
        at.offset--;
    return at;
}

// The first character of the line's content, after any dash of a list.
static Location content_start(Location at) {
    at = line_start(at);
    at = moved(at, strspn(text_at(at), " \t"));
    return strncmp(text_at(at), "- ", 2) == 0 ? moved(at, 1 + strspn(text_at(at) + 1, " ")) : at;
}

// The content of the nearest line above that has any; failing that, of the first line.
static Location previous_content(Location at) {
    for (at = line_start(at); at.offset > 0; at = line_start(at)) {
        at = content_start((Location){at.source, at.offset - 1});
        if (*text_at(at) != '\n' && *text_at(at) != '#')
            break;
    }
    return at;
}

static bool on_same_line(Location a, Location b) {
    return line_start(a).offset == line_start(b).offset;
}

// True if ": " comes earlier in the line.
static bool follows_key(Location at) {
    const char *colon = strstr(text_at(line_start(at)), ": ");
    return colon && colon < text_at(at);
}

static bool report(Log *log, Location at, const char *message, const char *remedy) {
    log_error(log, at, "%s", message);
    log_help(log, "%s", remedy);
    return true;
}

static bool explain_control_character(const YamlFault *fault, Log *log) {
    if (!mentions(fault->problem, "control characters"))
        return false;
    size_t length;
    log_error(log, fault->at, "an invisible control character (U+%04X)",
              (unsigned)unicode_decode(text_at(fault->at), &length));
    log_help(log, "delete it");
    return true;
}

static bool explain_tab(const YamlFault *fault, Log *log) {
    return *text_at(fault->at) == '\t' &&
           report(log, fault->at, "a tab is used for indentation, which YAML does not allow",
                  "indent with spaces, here and in the rest of the file");
}

static bool explain_bad_quoting(const YamlFault *fault, Log *log) {
    if (!mentions(fault->context, "quoted scalar"))
        return false;
    if (mentions(fault->context, "parsing"))
        return report(log, fault->at, "inside double quotes a backslash starts an escape",
                      "use single quotes, or write a path with /");
    return report(log, fault->context_at, "this quote is never closed",
                  "close it; if it belongs to the value, put the whole value in the other kind "
                  "of quotes");
}

static bool explain_text_after_quote(const YamlFault *fault, Log *log) {
    Location end = fault->at;
    while (char_before(end) == ' ')
        end.offset--;
    char quote = char_before(end);
    if ((quote != '"' && quote != '\'') || !mentions(fault->problem, "did not find expected") ||
        strchr("\n]}", *text_at(fault->at)))
        return false;
    if (fault->bracket.source && *text_at(fault->at) == ')')
        return report(log, fault->at, "inside brackets YAML has cut this expression at its commas",
                      "quote the expression, or use block style: one entry a line");
    report(log, fault->at, "the value goes on after its closing quote",
           "a value that starts with a quote ends at the next one: put the whole value in the "
           "other kind of quotes, as in '\"a\" == s.kind'");
    if (fault->bracket.source)
        log_help(log, "if the next entry starts here, put a comma before it");
    return true;
}

static bool explain_special_start(const YamlFault *fault, Log *log) {
    bool is_property = mentions(fault->context, "an alias") ||
                       mentions(fault->context, "an anchor") || mentions(fault->context, "a tag");
    bool is_header = mentions(fault->context, "block scalar") && follows_key(fault->context_at) &&
                     on_same_line(fault->at, fault->context_at);
    bool is_sign = mentions(fault->problem, "cannot start any token") ||
                   (mentions(fault->problem, "entries are not allowed") && follows_key(fault->at));
    if (!is_property && !is_header && !is_sign)
        return false;
    Location at = is_sign ? fault->at : fault->context_at;
    log_error(log, at, "'%c' has a meaning of its own in YAML at the start of a value",
              *text_at(at));
    log_help(log, "put the value in quotes%s",
             *text_at(at) == '-' ? ", or start the list on the next line" : "");
    return true;
}

static bool explain_index_in_brackets(const YamlFault *fault, Log *log) {
    if (!fault->bracket.source || *text_at(fault->at) != '[' ||
        strchr(" \n,:[{", char_before(fault->at)))
        return false;
    log_error(log, fault->at, "inside %s YAML takes this '[' for the start of a list",
              *text_at(fault->bracket) == '{' ? "{...}" : "[...]");
    log_help(log, "quote the expression, as in \"n[i]\", or use block style: one entry a line");
    return true;
}

static bool explain_if_glued(Location at, Log *log) {
    bool is_glued = yaml_glued_key_length(text_at(at)) > 0;
    if (is_glued)
        yaml_report_glued_key((Word){text_at(at), at}, log);
    return is_glued;
}

// "key:value" reads as text that runs on into the next line, so the fault may show only there.
static bool explain_missing_space(const YamlFault *fault, Log *log) {
    if (mentions(fault->problem, "found unexpected ':'"))
        return report(log, fault->at, "a space is missing after this colon",
                      "write 'key: value'; if the colon belongs to the value, quote the value");
    if (mentions(fault->context, "simple key"))
        return explain_if_glued(content_start(fault->context_at), log);
    return mentions(fault->problem, "mapping values are not allowed") &&
           (explain_if_glued(previous_content(fault->at), log) ||
            explain_if_glued(content_start(fault->at), log));
}

static bool explain_second_colon(const YamlFault *fault, Log *log) {
    bool is_in_open_line = !fault->bracket.source || on_same_line(fault->bracket, fault->at);
    if (*text_at(fault->at) != ':' || !follows_key(fault->at) || !is_in_open_line)
        return false;
    return report(log, fault->at, "': ' inside a value is read as the start of another key",
                  fault->bracket.source
                      ? "quote the value, or put a comma before the key if it is one"
                      : "quote the value; if this is a key, give it a line of its own");
}

static bool explain_open_bracket(const YamlFault *fault, Log *log) {
    if (!fault->bracket.source)
        return false;
    char open = *text_at(fault->bracket), close = open == '{' ? '}' : ']';
    if (*text_at(fault->at) == '\0') {
        log_error(log, fault->bracket, "this '%c' is never closed", open);
        log_help(log, "add '%c' after its last entry", close);
        return true;
    }
    log_error(log, fault->at, "expected %s or '%c' before this",
              mentions(fault->problem, "node content") ? "a value" : "','", close);
    log_note(log, fault->bracket, "this '%c' is still open", open);
    log_help(log, "close it, or quote a value that holds any of , : [ ] { }");
    return true;
}

static bool explain_missing_colon(const YamlFault *fault, Log *log) {
    return mentions(fault->context, "simple key") &&
           report(log, fault->context_at, "this line has no ': ' after its key",
                  "write 'key: value'; if the line continues a value, indent it further");
}

static bool explain_key_inside_value(const YamlFault *fault, Log *log) {
    if (!mentions(fault->problem, "mapping values are not allowed"))
        return false;
    log_error(log, fault->at, "YAML reads this line as more of the value above, which has no keys");
    log_note(log, previous_content(fault->at), "the line above is here");
    log_help(log, "check the indentation of this line and the colon of that one; text that holds "
                  "': ' goes in quotes, or after '|'");
    return true;
}

static bool explain_indentation(const YamlFault *fault, Log *log) {
    if (!mentions(fault->context, "parsing a block") && !mentions(fault->problem, "document start"))
        return false;
    if (fault->at.offset > content_start(fault->at).offset)
        return report(log, fault->at, "the value has ended, but the line goes on",
                      "look for a bracket too many; a value that starts with [ { or * but is no "
                      "list, map or alias goes in quotes");
    return report(log, fault->at, "this line does not line up with the entries above it",
                  "indent the keys of a map, or the dashes of a list, by the same number of "
                  "spaces, and do not mix the two");
}

void yaml_explain(const YamlFault *fault, Log *log) {
    static Explainer *const EXPLAINERS[] = {
        explain_control_character, explain_tab,
        explain_bad_quoting,       explain_special_start,
        explain_missing_space,     explain_index_in_brackets,
        explain_text_after_quote,  explain_second_colon,
        explain_open_bracket,      explain_missing_colon,
        explain_key_inside_value,  explain_indentation,
    };
    for (int i = 0; i < COUNT_OF(EXPLAINERS); i++)
        if (EXPLAINERS[i](fault, log))
            return;
    log_error(log, fault->at, "this is not valid YAML: %s", fault->problem);
    log_help(log, "if it is part of a value, put the value in quotes");
}
