#include "cli/output/ending.h"

#include "cli/say.h"

#include <string.h>
#include <strings.h>

static const char TEXT_ENDINGS[] = ".csv .tsv .xls .json .xml .sbml .yaml .yml";
static const char OTHER_ENDINGS[] = ".svg .png .pdf .jpg .jpeg .gif .tif .tiff .bmp .webp .eps "
                                    ".html .htm .xlsx .ods .doc .docx .odt .pptx .zip .gz .bz2 .xz "
                                    ".parquet .feather .nc .h5 .rds .rdata .mat .npy .sqlite";

static bool is_listed(const char *endings, const char *ending, size_t length) {
    for (const char *dot = strchr(endings, '.'); dot; dot = strchr(dot + 1, '.'))
        if (strcspn(dot, ", ") == length && strncasecmp(dot, ending, length) == 0)
            return true;
    return false;
}

static bool check(const char *command, const char *name, const char *own) {
    const char *ending = name ? strrchr(name, '.') : NULL;
    size_t length = ending ? strlen(ending) : 0;
    if (!ending || is_listed(own, ending, length))
        return true;
    int first = (int)strcspn(own, ", ");
    bool is_text = is_listed(TEXT_ENDINGS, ending, length);
    if (is_listed(OTHER_ENDINGS, ending, length) ||
        (is_text && is_listed(OTHER_ENDINGS, own, (size_t)first))) {
        say_error("'%s' cannot write a %s file", command, ending);
        say_help("give a name that ends in %s%s", own,
                 is_listed(".svg .png .pdf", ending, length) && !strstr(own, ".png")
                     ? "; 'patchflow plot' draws pictures"
                     : "");
        return false;
    }
    if (is_text)
        say_warning("'%s' will hold what a %.*s file does, whatever its name", name, first, own);
    return true;
}

bool ending_check_outputs(const Arguments *arguments) {
    const Command *command = arguments->command;
    const char *own = command->endings ? command->endings : ".txt";
    // The JSON of a summary or a fit goes to standard output, and not to -o.
    bool is_json = arguments_flag(arguments, "json") && !arguments_flag(arguments, "summary") &&
                   command != &FIT_COMMAND;
    return check(command->name, arguments_flag(arguments, "output"), is_json ? ".json" : own) &&
           check(command->name, arguments_flag(arguments, "trajectories"), ".csv") &&
           check(command->name, arguments_flag(arguments, "posterior"), ".csv");
}
