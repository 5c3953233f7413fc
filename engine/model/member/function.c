// A function: the names of its arguments, and its value.
#include "model/member/member.h"
#include "model/node.h"

#include <string.h>

enum { MAX_ARGUMENTS = 100 };

static bool add_argument(Loader *loader, const YamlNode *node, Member *member) {
    Word name = node_word(node, "of", loader->log);
    if (!name.text || !node_check_name(name, loader->log))
        return false;
    for (int i = 0; i < member->arguments.count; i++)
        if (strcmp(member->arguments.items[i].text, name.text) == 0) {
            log_error(loader->log, name.at, "the argument '%s' is given twice", name.text);
            log_help(loader->log, "give each a name of its own");
            return false;
        }
    return LIST_PUSH(loader->arena, &member->arguments, name);
}

static bool read_arguments(Loader *loader, const YamlNode *node, Member *member) {
    if (node->kind != YAML_LIST)
        return add_argument(loader, node, member);
    if (node->count > MAX_ARGUMENTS) {
        log_error(loader->log, node->at,
                  "the function has more than %d arguments, which is the limit", MAX_ARGUMENTS);
        return false;
    }
    bool ok = true;
    for (int i = 0; i < node->count; i++)
        ok &= add_argument(loader, node->items[i], member);
    return ok;
}

bool member_read_function(Loader *loader, const Entry *entry, Member *member) {
    const Field *of = entry_field(entry, "of");
    member->value = member_expr(loader, entry, "value");
    if (!of || !member->value)
        member_report_lack(loader, entry, of ? "a 'value'" : "'of'",
                           "write {of: [x, half], value: x / (half + x)}");
    return of && read_arguments(loader, of->value, member) && member->value;
}
