# Reads what help.sh prints. The script that is run with this one writes its result in its END.
#
# Commands are numbered from 1 to command_count, and 0 is the overview. Each has a name, operands,
# summary, details and examples, and flags from 1 to flag_count[c]. Each flag has a flag_name, and
# a letter, value, help and choices, which may be empty.

# The words that a help text such as "Solve by auto, adams, bdf or euler" ends with.
function listed_words(text) {
    if (!match(text, /([a-z0-9]+, )+[a-z0-9]+ or [a-z0-9]+$/))
        return ""
    text = substr(text, RSTART)
    gsub(/,| or/, "", text)
    return text
}

# "  -o, --output FILE   Write to FILE", in which the letter and the value may be missing.
function read_flag(line,    f) {
    f = ++flag_count[c]
    letter[c, f] = line ~ /^  -/ ? substr(line, 4, 1) : ""
    sub(/^[^-]*(-., )?--/, "", line)
    match(line, /^[^ ]+/)
    flag_name[c, f] = substr(line, 1, RLENGTH)
    line = substr(line, RLENGTH + 1)
    if (match(line, /^ [^ ]+/)) {
        value[c, f] = substr(line, 2, RLENGTH - 1)
        line = substr(line, RLENGTH + 1)
    }
    sub(/^ +/, "", line)
    help[c, f] = line
    choices[c, f] = value[c, f] == "NAME" ? listed_words(line) : ""
}

# What to offer for the operands of a command, besides files.
function operand_words(c) {
    if (operands[c] ~ /COMMAND/)
        return command_names
    if (operands[c] ~ /NAME/)
        return components " " systems
    return operands[c] ~ /MODEL|STUDY|FIT/ ? systems : ""
}

# "files", "folders" or "", for a flag's value or a command's operands.
function paths_for(placeholder) {
    return placeholder ~ /DIR/ ? "folders" : placeholder ~ /FILE|MODEL|STUDY|FIT/ ? "files" : ""
}

function replace(text, old, new,    done, at) {
    while ((at = index(text, old))) {
        done = done substr(text, 1, at - 1) new
        text = substr(text, at + length(old))
    }
    return done text
}

BEGIN { c = 0; section = "summary" }

$1 == "@systems" { systems = substr($0, length($1) + 2); next }
$1 == "@components" { components = substr($0, length($1) + 2); next }
$1 == "@command" {
    name[command_count = ++c] = $2
    command_names = command_names (c > 1 ? " " : "") $2
    section = "summary"
    next
}

section == "summary" { summary[c] = $0; sub(/\.$/, "", summary[c]); section = ""; next }
/^Usage: / {
    operands[c] = $0
    gsub(/^Usage: patchflow [^ ]+ *| *\[FLAG\.\.\.\]$/, "", operands[c])
    section = c ? "details" : ""
    next
}
/^Examples:$/ { section = "examples"; next }
/^Flags.*:$/ { section = "flags"; next }
/^Exit status:$/ { section = "statuses"; next }

section == "details" { details[c] = details[c] $0 "\n" }
section == "examples" && NF { examples[c] = examples[c] substr($0, 3) "\n" }
section == "flags" && /^ +-/ { read_flag($0) }
section == "statuses" && NF { statuses[++status_count] = $0 }
