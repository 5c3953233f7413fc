// How an observation scatters about the model's value.
#ifndef FIT_ERROR_MODEL_H
#define FIT_ERROR_MODEL_H

#include <stdbool.h>

typedef enum {
    ERROR_NORMAL,
    ERROR_LOGNORMAL, // the model is the median, and the spread the sd of the logarithm
    ERROR_POISSON,
    ERROR_NEGATIVE_BINOMIAL, // the variance is model + model^2 / spread
    ERROR_BINOMIAL,          // the model is the chance, and the spread the number of trials
} ErrorModel;

extern const char *const ERROR_MODEL_NAMES[]; // ends with NULL

static inline bool error_model_has_sd(ErrorModel error) {
    return error == ERROR_NORMAL || error == ERROR_LOGNORMAL;
}

// "sd", "size", "trials" or NULL.
const char *error_model_spread_key(ErrorModel error);

// Index 0 is for the model and 1 for the spread. In all five the information has no cross term.
typedef struct {
    double log_density; // with its constants; not finite where the datum is impossible
    double score[2];
    double information[2]; // Fisher's; for a `size`, the square of the score stands in
} ErrorTerms;

ErrorTerms error_model_terms(ErrorModel error, double datum, double model, double spread);
// Fisher's information on the size of a negative binomial, or NaN if its sum would be too long.
double error_model_size_information(double mean, double size);
// The datum less the model, on the scale of the error: Pearson's residual.
double error_model_residual(ErrorModel error, double datum, double model, double spread);
// The least value that the share `p` of the data do not exceed.
double error_model_quantile(ErrorModel error, double model, double spread, double p);

#endif
