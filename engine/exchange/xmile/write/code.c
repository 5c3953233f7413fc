#include "exchange/xmile/write/code.h"

#include <string.h>

enum { MAX_ARGUMENTS = 9, LONGEST_REPEATED = 40 }; // of a form; bytes of an argument

static const struct {
    const char *word;
    Precedence precedence;
} OPERATORS[] = {
    {"or", PREC_OR},         {"and", PREC_AND},       {"not", PREC_NOT},
    {"<", PREC_COMPARISON},  {"<=", PREC_COMPARISON}, {">", PREC_COMPARISON},
    {">=", PREC_COMPARISON}, {"==", PREC_COMPARISON}, {"!=", PREC_COMPARISON},
    {"+", PREC_SUM},         {"-", PREC_SUM},         {"*", PREC_PRODUCT},
    {"/", PREC_PRODUCT},     {"^", PREC_POWER},
};

Context xmile_context(Importer *importer, Variable *variable) {
    Context context = {importer, importer->arena, variable, xmile_home(importer, variable),
                       .slice = NONE};
    for (int i = 0; i < variable->rank; i++)
        context.rows[context.row_count++] = xmile_loop_over(&context, variable->dimensions[i]);
    return context;
}

Code xmile_verbatim(const char *text) {
    return (Code){text, PREC_VERBATIM};
}

Code xmile_decimal(Context *context, double value) {
    return (Code){xmile_decimal_text(context->arena, value),
                  value < 0 ? PREC_PRODUCT : PREC_VERBATIM};
}

// ---- Forms, in which an operator with two operands has a space on each side

static Precedence precedence_of_word(const char *word) {
    size_t length = strcspn(word, " ");
    for (int i = 0; i < COUNT_OF(OPERATORS); i++)
        if (strlen(OPERATORS[i].word) == length && strncmp(word, OPERATORS[i].word, length) == 0)
            return OPERATORS[i].precedence;
    return PREC_NONE;
}

static Precedence precedence_of_form(const char *form) {
    Precedence loosest = *form == '-' ? PREC_PRODUCT : PREC_ATOM;
    int depth = 0;
    for (const char *c = form; *c; c++) {
        depth += (*c == '(') - (*c == ')');
        Precedence precedence =
            depth == 0 && (c == form || c[-1] == ' ') ? precedence_of_word(c) : PREC_NONE;
        if (precedence != PREC_NONE && precedence < loosest)
            loosest = precedence;
    }
    return loosest;
}

// What an argument must be, to go without brackets at that $.
static Precedence precedence_needed(const char *form, const char *slot) {
    const char *word = slot > form && slot[-1] == ' ' ? slot - 1 : slot;
    while (word < slot && word > form && word[-1] != ' ')
        word--;
    Precedence before = word < slot ? precedence_of_word(word) : PREC_NONE;
    Precedence after = slot[2] == ' ' ? precedence_of_word(slot + 3) : PREC_NONE;
    if (before == PREC_NOT || before == PREC_POWER || after == PREC_POWER)
        return PREC_ATOM;
    if (slot > form && slot[-1] == '-')
        before = PREC_SUM;
    before += before != PREC_NONE;
    after += after == PREC_COMPARISON;
    return before > after ? before : after;
}

static Code clock_name(Context *context, char letter) {
    Clock clock = letter == 'S' ? CLOCK_START : letter == 'E' ? CLOCK_STOP : CLOCK_STEP;
    context->home->reads_clock[clock] = xmile_root(context->importer)->reads_clock[clock] = true;
    return xmile_verbatim(context->importer->clock[clock].name);
}

static Code argument_at(Context *context, const char *slot, const Code *args, Code *shared) {
    if (slot[1] > '9')
        return clock_name(context, slot[1]);
    int i = slot[1] - '1';
    if (!shared[i].text)
        shared[i] = strstr(slot + 2, (char[]){'$', slot[1], '\0'}) ? xmile_share(context, args[i])
                                                                   : args[i];
    return shared[i];
}

Code xmile_compose(Context *context, const char *form, const Code *args) {
    Code shared[MAX_ARGUMENTS] = {0};
    Text text = {0};
    for (const char *c = form; *c; c++) {
        if (*c != '$') {
            text_append_char(&text, *c);
            continue;
        }
        Code arg = argument_at(context, c, args, shared);
        text_printf(&text, arg.precedence < precedence_needed(form, c) ? "(%s)" : "%s", arg.text);
        c++;
    }
    if (!xmile_spend(context->importer, text.length, context->variable->at))
        text_truncate(&text, 0);
    return (Code){text_keep(&text, context->arena), precedence_of_form(form)};
}

// ---- Entries that the file does not have

const char *xmile_helper_name(Importer *importer, const char *stem, const char *role) {
    return xmile_claim_numbered(&importer->names, importer->arena,
                                xmile_format(importer->arena, "%s_%s", stem, role));
}

YamlItem *xmile_entry(Context *context, YamlSection section, const char *name) {
    YamlItem *entry = yaml_writer_map(&context->home->yaml.of[section], name);
    yaml_writer_text(entry, "for", xmile_loops(context, context->rows, context->row_count).text);
    return entry;
}

Code xmile_instance(Context *context, const char *name) {
    for (int i = 0; i < context->row_count; i++)
        if (context->rows[i].loop)
            name = xmile_format(context->arena, "%s[%s]", name, context->rows[i].loop);
    return xmile_verbatim(name);
}

Code xmile_share(Context *context, Code code) {
    if (code.precedence == PREC_VERBATIM || strlen(code.text) <= LONGEST_REPEATED)
        return code;
    const char *name = xmile_helper_name(context->importer, context->variable->name, "term");
    yaml_writer_text(xmile_entry(context, YAML_VARIABLES, name), "value", code.text);
    return xmile_instance(context, name);
}

Code xmile_helper_stock(Context *context, const char *role, Code initial) {
    const char *name = xmile_helper_name(context->importer, context->variable->name, role);
    YamlItem *entry = xmile_entry(context, YAML_STOCKS, name);
    yaml_writer_text(entry, "initial", initial.text);
    yaml_writer_text(entry, "negative", "allow");
    context->importer->has_own_stocks = true;
    return xmile_instance(context, name);
}

const char *xmile_path(Importer *importer, const Module *from, const Module *owner,
                       const char *name) {
    for (; owner != from && owner->holder; owner = owner->holder->module)
        name = xmile_format(importer->arena, "%s.%s", owner->holder->name, name);
    return name;
}

const char *xmile_doc_with_unit(Importer *importer, const Variable *variable) {
    if (!*variable->unit)
        return variable->doc;
    return *variable->doc ? xmile_format(importer->arena, "%s (%s)", variable->doc, variable->unit)
                          : xmile_format(importer->arena, "In %s", variable->unit);
}
