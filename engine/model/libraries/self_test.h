// The tests that a component carries.
#ifndef MODEL_LIBRARIES_SELF_TEST_H
#define MODEL_LIBRARIES_SELF_TEST_H

#include "model/loader.h"

typedef struct {
    const char *name; // after that of its inline component, if it is in one
    Location at;
    LIST(const Expr *) expectations;
    const struct Definition *tested;
    const struct Layer *layer;   // that states it
    const struct YamlNode *with; // or NULL
} SelfTest;

typedef LIST(SelfTest) SelfTests;

// Logs what is wrong with the form of a layer's `tests`.
void self_tests_check(const struct Layer *layer, Log *log);
// Loads the component, and gives the tests that its file states; inherited ones are not the heir's.
// None after an error.
SelfTests self_tests_load(Loader *loader, const char *name);
// The component with the test's `with` merged in. NULL if there is nothing to go on with.
const Component *self_test_component(Loader *loader, const SelfTest *test);
// False for YAML that is meant for something else: a study, or another program.
bool self_tests_may_be_in(const char *path, Arena *arena);

#endif
