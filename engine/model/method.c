#include "model/method.h"

#include "base/map.h"
#include "model/choice.h"

#define NAME(constant, name, traits) #name,
#define TRAITS(constant, name, traits) traits,

static const char *const NAMES[] = {METHOD_TABLE(NAME) NULL};
static const unsigned ALL_TRAITS[] = {METHOD_TABLE(TRAITS)};

const char *method_name(Method method) {
    return NAMES[method];
}

bool method_is(Method method, unsigned trait) {
    return ALL_TRAITS[method] & trait;
}

bool method_parse(Word word, Method *method, Log *log) {
    int choice = choice_parse(word, NAMES, "method", log);
    if (choice != NONE)
        *method = (Method)choice;
    return choice != NONE;
}
