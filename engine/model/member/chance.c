// Random inputs, and the keys by which flows and stocks say how individuals move.
#include "model/choice.h"
#include "model/member/member.h"
#include "model/node.h"

#include <strings.h>

bool member_read_continuous(Loader *loader, const Entry *entry) {
    static const char *const TRUTH[] = {"true", "false", NULL};
    Word word = member_word(loader, entry, "continuous");
    bool is_true = word.text && strcasecmp(word.text, "true") == 0;
    if (word.text && !is_true && strcasecmp(word.text, "false") != 0)
        (void)choice_parse(word, TRUTH, "continuous", loader->log);
    return is_true;
}

bool member_read_rates(Loader *loader, const Entry *entry, Member *member) {
    member->with = member_path(loader, entry, "with", "flow");
    member->back = member_expr(loader, entry, "back");
    member->amount = member_expr(loader, entry, "amount");
    member->value = member->with ? member->with : member_expr(loader, entry, "rate");
    const Field *own = entry_field(entry, entry_field(entry, "rate") ? "rate" : "back");
    if (!member->with || !own)
        return true;
    log_error(loader->log, own->key.at, "a flow cannot have both 'with' and '%s'", own->key.text);
    log_help(loader->log,
             "it occurs whenever the other flow does; 'amount' says how much it moves each time");
    return false;
}

// NULL after an error.
static const Field *find_distribution(Loader *loader, const Entry *entry) {
    const Field *found = NULL;
    for (const char *const *name = DISTRIBUTION_NAMES; *name; name++) {
        const Field *field = entry_field(entry, *name);
        if (field && found) {
            log_error(loader->log, field->key.at, "a random input cannot have both '%s' and '%s'",
                      found->key.text, *name);
            log_help(loader->log, "keep one of them");
            return NULL;
        }
        found = field ? field : found;
    }
    if (!found)
        member_report_lack(loader, entry, "a distribution",
                           "write normal: [0, 1]; the others are uniform, loguniform, lognormal, "
                           "triangular, beta and gamma");
    return found;
}

static bool read_numbers(Loader *loader, const Field *field, RandomSpec *random) {
    const char *name = field->key.text;
    random->distribution = (DistributionKind)choice_find(name, DISTRIBUTION_NAMES);
    int count = distribution_number_count(random->distribution);
    if (field->value->kind != YAML_LIST || field->value->count != count) {
        log_error(loader->log, field->value->at, "'%s' needs a list of %d numbers", name, count);
        log_help(loader->log, "write %s: %s", name, distribution_form(random->distribution));
        return false;
    }
    for (int i = 0; i < count; i++)
        random->numbers[i] = node_expr(field->value->items[i], name, loader->arena, loader->log);
    return true;
}

bool member_read_random(Loader *loader, const Entry *entry, Member *member) {
    RandomSpec *random = NEW(loader->arena, RandomSpec);
    const Field *distribution = find_distribution(loader, entry);
    if (!random || !distribution || !read_numbers(loader, distribution, random))
        return false;
    member->random = random;
    random->every = member_expr(loader, entry, "every");
    random->autocorrelation = member_expr(loader, entry, "autocorrelation");
    random->range = member_expr(loader, entry, "range");
    if (random->autocorrelation && !random->every)
        member_report_lack(loader, entry, "'every' for its 'autocorrelation'",
                           "without 'every' it is drawn only once");
    return true;
}
