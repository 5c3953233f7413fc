// The inverses of the regularised incomplete gamma and beta functions, which are the quantiles of
// those distributions. Like portable.h, and unlike a library's, they give the same bits everywhere.
//
// In u = log x for the gamma, and u = logit x for the beta, the density is log-concave, and so is
// each tail (Prékopa 1973). Newton's method on the log of a tail therefore always converges.
#ifndef BASE_SAMPLING_INCOMPLETE_H
#define BASE_SAMPLING_INCOMPLETE_H

// Between these shapes, a result is right to a millionth of a standard deviation or better.
#define INCOMPLETE_LEAST_SHAPE 1e-6
#define INCOMPLETE_MOST_SHAPE 1e8

// For 0 < p < 1.
double incomplete_gamma_inverse(double shape, double p);
double incomplete_beta_inverse(double a, double b, double p);

#endif
