// The passes that read a fit file. Each logs what is wrong and carries on.
#ifndef FIT_READER_H
#define FIT_READER_H

#include "fit/problem.h"
#include "study/reader.h"

// ---- reader_observe.c

// Adds the observations, and their variables to the component.
void fit_read_observations(FitProblem *problem, StudyReader *reader, const YamlNode *node,
                           Component *top);

// ---- reader_estimate.c

// Adds the estimates, with what the file leaves out taken from the model as it stands, and gives
// the overrides their inputs. `values` has the start of each of the system's slots.
void fit_read_estimates(FitProblem *problem, StudyReader *reader, const YamlNode *node,
                        const System *system, const double *values);

// ---- data.c

// Once the kernel is made: gathers and checks the data, and plans the runs that predict them.
void fit_gather_data(FitProblem *problem, Arena *arena, Log *log);

#endif
