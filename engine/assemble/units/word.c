// Which words are the same unit.
#include "assemble/units/unit.h"

#include <string.h>

// Spellings are separated by spaces. Those of three letters or more may be capitalised or plural.
static const struct {
    const char *spellings;
    UnitScale scale;
} STANDARD[] = {
    {"s sec second", {MEASURE_TIME, 1, 1.0 / 86400}},
    {"min minute", {MEASURE_TIME, 1, 1.0 / 1440}},
    {"h hr hrs hour", {MEASURE_TIME, 1, 1.0 / 24}},
    {"d day", {MEASURE_TIME, 1, 1}},
    {"wk wks week", {MEASURE_TIME, 1, 7}},
    {"mo month", {MEASURE_TIME, 1, 365.25 / 12}},
    {"y yr yrs year annum", {MEASURE_TIME, 1, 365.25}},
    {"decade", {MEASURE_TIME, 1, 3652.5}},
    {"century", {MEASURE_TIME, 1, 36525}},
    {"ug µg μg microgram", {MEASURE_MASS, 1, 1e-6}},
    {"mg milligram", {MEASURE_MASS, 1, 1e-3}},
    {"g gram", {MEASURE_MASS, 1, 1}},
    {"kg kilogram", {MEASURE_MASS, 1, 1e3}},
    {"t Mg tonne", {MEASURE_MASS, 1, 1e6}},
    {"mm millimetre millimeter", {MEASURE_LENGTH, 1, 1e-3}},
    {"cm centimetre centimeter", {MEASURE_LENGTH, 1, 1e-2}},
    {"m metre meter", {MEASURE_LENGTH, 1, 1}},
    {"km kilometre kilometer", {MEASURE_LENGTH, 1, 1e3}},
    {"ha hectare", {MEASURE_LENGTH, 2, 1e4}},
    {"ml mL millilitre milliliter", {MEASURE_LENGTH, 3, 1e-6}},
    {"l L litre liter", {MEASURE_LENGTH, 3, 1e-3}},
    {"umol µmol μmol", {MEASURE_AMOUNT, 1, 1e-6}},
    {"mmol", {MEASURE_AMOUNT, 1, 1e-3}},
    {"mol", {MEASURE_AMOUNT, 1, 1}},
};

static const char NO_DIMENSION[] = "dimensionless dmnl unitless fraction proportion none";

// Spellings of one word that no rule gives.
static const char *const IRREGULAR[] = {
    "person people", "child children",   "man men",   "woman women",    "mouse mice",
    "louse lice",    "goose geese",      "ox oxen",   "fungus fungi",   "bacterium bacteria",
    "cactus cacti",  "nauplius nauplii", "foot feet", "individual ind", "% percent",
};

enum { SHORTEST_INFLECTED = 3, STEM_SIZE = 64 };

typedef struct {
    char text[STEM_SIZE];
} Stem;

// What an English singular and its plural share: fox(es), hare(s), fly and flies, wolf and wolves.
static Stem stem_of(const char *word, size_t length) {
    Stem stem = {0};
    length = length < STEM_SIZE ? length : STEM_SIZE - 1;
    memcpy(stem.text, word, length);
    if (length < SHORTEST_INFLECTED)
        return stem;
    if (word[0] >= 'A' && word[0] <= 'Z' &&
        strspn(word + 1, "abcdefghijklmnopqrstuvwxyz") >= length - 1)
        stem.text[0] = (char)(word[0] - 'A' + 'a');
    while (length > 1 && strchr("se", stem.text[length - 1]))
        stem.text[--length] = '\0';
    char *last = &stem.text[length - 1];
    *last = (char)(*last == 'y' ? 'i' : *last == 'v' ? 'f' : *last);
    if (length < STEM_SIZE - 1)
        last[1] = '~'; // so that no stem is taken for a short symbol
    return stem;
}

static bool is_among(const char *spellings, const Stem *stem) {
    for (size_t length; *spellings; spellings += length + (spellings[length] == ' ')) {
        length = strcspn(spellings, " ");
        if (strcmp(stem_of(spellings, length).text, stem->text) == 0)
            return true;
    }
    return false;
}

static int find_standard(const Stem *stem) {
    for (int i = 0; i < COUNT_OF(STANDARD); i++)
        if (is_among(STANDARD[i].spellings, stem))
            return i;
    return NONE;
}

bool unit_word_is_standard(const char *word, size_t length) {
    Stem stem = stem_of(word, length);
    return find_standard(&stem) != NONE;
}

Unit unit_of_word(UnitSystem *units, const char *word, size_t length) {
    Stem stem = stem_of(word, length);
    if (is_among(NO_DIMENSION, &stem))
        return (Unit){0};
    int standard = find_standard(&stem);
    const char *key = standard == NONE ? stem.text : STANDARD[standard].spellings;
    for (int i = 0; i < COUNT_OF(IRREGULAR); i++)
        key = is_among(IRREGULAR[i], &stem) ? IRREGULAR[i] : key;
    int known = map_get(&units->words, key);
    if (known != NONE)
        return unit_of_symbol(known);
    Unit unit = unit_new(
        units, (UnitSymbol){SYMBOL_WORD, arena_strndup(units->arena, word, length),
                            .scale = standard == NONE ? (UnitScale){0} : STANDARD[standard].scale});
    const char *kept = arena_strdup(units->arena, key);
    if (kept && unit.count > 0)
        (void)map_put(&units->words, units->arena, kept, unit.factors[0].symbol);
    return unit;
}
