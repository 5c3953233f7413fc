// The values of `method`.
#ifndef MODEL_METHOD_H
#define MODEL_METHOD_H

#include "base/log.h"

// Code outside stepper/ asks for these, and never which method it is.
enum {
    TRAIT_ADAPTIVE = 1,   // chooses its own steps, to meet `rtol`
    TRAIT_IMPLICIT = 2,   // may solve equations with the Jacobian, and so suits stiff models
    TRAIT_DISCRETE = 4,   // takes steps of `dt`; modes change and events fire only between them
    TRAIT_STOCHASTIC = 8, // moves whole individuals, by chance
};

// A row for each method. The one called `name` is carried out by `name_stepper`, in stepper/.
#define METHOD_TABLE(ROW)                                                                          \
    ROW(METHOD_AUTO, auto, TRAIT_ADAPTIVE | TRAIT_IMPLICIT)                                        \
    ROW(METHOD_DOP853, dop853, TRAIT_ADAPTIVE)                                                     \
    ROW(METHOD_ADAMS, adams, TRAIT_ADAPTIVE)                                                       \
    ROW(METHOD_BDF, bdf, TRAIT_ADAPTIVE | TRAIT_IMPLICIT)                                          \
    ROW(METHOD_EULER, euler, TRAIT_DISCRETE)                                                       \
    ROW(METHOD_GILLESPIE, gillespie, TRAIT_STOCHASTIC)                                             \
    ROW(METHOD_LEAP, leap, TRAIT_DISCRETE | TRAIT_STOCHASTIC)

#define METHOD_CONSTANT(constant, name, traits) constant,
typedef enum { METHOD_TABLE(METHOD_CONSTANT) METHOD_COUNT, METHOD_DEFAULT = 0 } Method;

const char *method_name(Method method);
bool method_is(Method method, unsigned trait);
// Logs an error and returns false for an unknown word.
bool method_parse(Word word, Method *method, Log *log);

#endif
