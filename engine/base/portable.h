// Functions that give the same bits on every machine, which those of the C library do not. They use
// only what IEEE 754 rounds exactly.
#ifndef BASE_PORTABLE_H
#define BASE_PORTABLE_H

double portable_exp(double x);
// `x` is positive and finite.
double portable_log(double x);
// The value that a standard normal variable stays below with probability `p`, for 0 < p < 1.
double portable_normal_quantile(double p);

#endif
