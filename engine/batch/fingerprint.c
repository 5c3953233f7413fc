#include "batch/fingerprint.h"

#include "base/random.h"
#include "batch/digest.h"
#include "model/definition.h"
#include "model/section.h"

enum { MAX_PACK_SIZE_V1 = 64, ROUND_TRIP_DIGITS = 17 };

static uint64_t add_number(uint64_t digest, double number) {
    return digest_add_string(digest, number_text_digits(number, ROUND_TRIP_DIGITS).text);
}

static bool is_key(const YamlPair *pair, const char *key) {
    return strcmp(pair->key.text, key) == 0;
}

static bool is_in_word(char c) {
    return c && !strchr(" \t\n+-*/^%<>=!&|,()[]", c);
}

// A number counts by its value. Spaces count only between words, in quotes and in an index.
static uint64_t add_expression(uint64_t digest, const char *text) {
    double number;
    if (number_parse(text, &number))
        return add_number(digest, number);
    int depth = 0;
    for (char quote = 0, last = 0; *text; text++) {
        if (!quote && depth == 0 && strchr(" \t\n", *text) &&
            !(is_in_word(last) && is_in_word(text[1])))
            continue;
        if (quote ? *text == quote : *text == '"' || *text == '\'')
            quote = (char)(quote ? 0 : *text);
        depth += quote ? 0 : (*text == '[') - (*text == ']');
        last = *text;
        digest = digest_add(digest, *text == '\n' ? " " : text, 1);
    }
    return digest_add_string(digest, "");
}

// ---- YAML. Each pair of a map is hashed on its own. The hashes are chained by random_bits where
// their order has a meaning, and summed where it has none.

static uint64_t hash_node(const char *key, const YamlNode *node, TextHasher *add_scalar) {
    uint64_t digest = digest_add_string(DIGEST_EMPTY, key);
    if (node->kind == YAML_SCALAR)
        return add_scalar(digest, node->text);
    if (node->kind == YAML_NULL) // `key:` keeps what is inherited, and `key: null` removes it
        return digest_add(digest, "~", *node->text != '\0');
    digest = random_bits(digest, node->kind == YAML_MAP);
    for (int i = 0; i < node->count; i++)
        digest =
            random_bits(digest, node->kind == YAML_MAP ? hash_node(node->pairs[i].key.text,
                                                                   node->pairs[i].value, add_scalar)
                                                       : hash_node("", node->items[i], add_scalar));
    return digest;
}

// An entry's short form hashes as its long one.
static uint64_t hash_entry(const Section *section, const YamlNode *entry) {
    bool is_data = section->kind == MEMBER_TABLE || section->kind == MEMBER_LOOKUP;
    bool is_ordered = section->kind == MEMBER_PART || section->kind == MEMBER_EVENT;
    TextHasher *add_scalar = is_data ? digest_add_string : add_expression;
    const char *short_key = entry->kind == YAML_SCALAR ? section->scalar_key : section->list_key;
    if (entry->kind == YAML_NULL)
        return *entry->text != '\0';
    if (entry->kind != YAML_MAP)
        return hash_node(short_key ? short_key : "", entry, add_scalar);
    uint64_t digest = 0;
    for (const YamlPair *pair = entry->pairs; pair < entry->pairs + entry->count; pair++) {
        uint64_t own = hash_node(pair->key.text, pair->value, add_scalar);
        if (!is_key(pair, "doc"))
            digest = is_ordered ? random_bits(digest, own) : digest + own;
    }
    return digest;
}

// Of a component or a study. Only its own `doc` and its entries' are prose: a member may have that
// name too.
static uint64_t hash_document(const YamlNode *root) {
    uint64_t members = 0, rest = 0;
    for (int i = 0; root->kind == YAML_MAP && i < root->count; i++) {
        const YamlPair *pair = &root->pairs[i];
        const YamlNode *value = pair->value;
        const Section *section = section_find(pair->key.text);
        bool has_formulas = is_key(pair, "run") || is_key(pair, "set") || is_key(pair, "metrics");
        if (value->kind == YAML_MAP && (section || is_key(pair, "components"))) {
            members = digest_add_string(members, pair->key.text);
            for (const YamlPair *entry = value->pairs; entry < value->pairs + value->count; entry++)
                members = random_bits(digest_add_string(members, entry->key.text),
                                      section ? hash_entry(section, entry->value)
                                              : hash_document(entry->value));
        } else if (!is_key(pair, "doc") && !is_key(pair, "tests")) {
            rest +=
                hash_node(pair->key.text, value, has_formulas ? add_expression : digest_add_string);
        }
    }
    return root->kind == YAML_MAP ? random_bits(members, rest)
                                  : hash_node("", root, digest_add_string);
}

// ---- The whole

// A cell's text does not settle its number: 1,234 depends on the file's decimal mark.
static uint64_t add_csv(uint64_t digest, const Csv *csv) {
    digest = add_number(digest, csv_column_count(csv));
    for (int column = 0; column < csv_column_count(csv); column++) {
        digest = digest_add_string(digest, csv_header(csv, column).text);
        for (int row = 0; row < csv_row_count(csv); row++) {
            const char *cell = csv_cell(csv, row, column).text;
            digest = digest_add_string(digest, cell);
            if (strchr(cell, ',') || strchr(cell, '.'))
                digest = add_number(digest, csv_number(csv, row, column));
        }
    }
    return digest;
}

// Contents count and names do not, so the files may lie elsewhere on each machine.
static uint64_t add_file(uint64_t digest, const File *file) {
    if (file->csv)
        return add_csv(digest, file->csv);
    if (file->definition && file->definition->own.count > 0)
        return random_bits(digest, hash_document(file->definition->own.items[0].node));
    return digest_add_string(digest, file->source->text);
}

uint64_t fingerprint_add_overrides(uint64_t digest, const Overrides *overrides,
                                   TextHasher *add_value) {
    const RunSpec *run = &overrides->run;
    const Expr *settings[] = {run->start, run->stop, run->every, run->dt, run->rtol, run->atol};
    for (int i = 0; i < COUNT_OF(settings); i++)
        digest = add_value(digest, settings[i] ? settings[i]->text : "");
    if (run->unit != TIME_UNITLESS)
        digest = digest_add_string(digest, time_unit_name(run->unit));
    if (run->max_steps)
        digest = add_value(digest_add_string(digest, "max-steps"), run->max_steps->text);
    if (run->seed)
        digest = add_value(digest_add_string(digest, "seed"), run->seed->text);
    if (run->replicate)
        digest = add_value(digest_add_string(digest, "replicate"), run->replicate->text);
    if (run->origin)
        digest = add_value(digest, run->origin->text);
    digest = digest_add_string(digest, overrides->has_method ? method_name(run->method) : "");
    digest = add_number(digest, run->select.count);
    for (int i = 0; i < run->select.count; i++)
        digest = digest_add_string(digest, run->select.items[i].text);
    for (int i = 0; i < overrides->assignments.count; i++) {
        digest = digest_add_string(digest, overrides->assignments.items[i].path.text);
        digest = add_value(digest, overrides->assignments.items[i].value.text);
    }
    return digest;
}

uint64_t fingerprint_v2(const Batch *batch) {
    const Study *study = batch->study;
    const Files *files = &study->loader->files;
    uint64_t digest = add_number(hash_document(study->root), (double)batch->step_limit);
    digest = add_number(digest, batch_keeps_rows(batch));
    for (int i = 0; i < files->all.count; i++) {
        const File *file = files->all.items[i];
        if (file->source && !file->bundled && file->source != study->name.at.source)
            digest = add_file(digest, file);
    }
    return fingerprint_add_overrides(digest, &study->overrides, add_expression);
}

uint64_t fingerprint_of_shard(const Batch *batch, uint64_t fingerprint) {
    return random_bits(random_bits(fingerprint, batch->shard_count), batch->shard);
}

bool fingerprint_matches(const Batch *batch, uint64_t stored) {
    bool matches = stored == fingerprint_of_shard(batch, fingerprint_v2(batch));
    for (int size = MAX_PACK_SIZE_V1; !matches && size > 0; size /= 2)
        matches = stored == fingerprint_of_shard(batch, fingerprint_v1(batch, size));
    return matches;
}
