// Dense eigenproblems, by LAPACK (Anderson et al. 1999). It is loaded when it is first needed.
#ifndef LINALG_LAPACK_H
#define LINALG_LAPACK_H

#include "base/arena.h"
#include "base/log.h"
#include "patchflow.h"

typedef struct {
    double re, im;
} Complex;

typedef struct {
    // As lapacke.h declares LAPACKE_dgeevx, which need not be there to build.
    int (*dgeevx)(int layout, char balance, char wants_left, char wants_right, char sense, int size,
                  double *matrix, int stride, double *re, double *im, double *left, int left_stride,
                  double *right, int right_stride, int *low, int *high, double *scales,
                  double *norm, double *value_conditions, double *vector_conditions);
} Lapack;

typedef struct {
    Complex value;
    Complex *vector;
    double sensitivity; // by how much the value magnifies an error in the matrix
} Eigenpair;

typedef struct {
    Eigenpair *pairs;
    int count;
    double norm; // of the matrix, once its rows and columns are balanced
} Eigensystem;

// If it is missing, the error says what to install.
pf_status lapack_load(Lapack *lapack, Log *log);
// Of a finite matrix, stored by rows. A pair's value with the positive imaginary part comes first.
// False if the iteration fails, or memory ran out, which the arena says.
bool lapack_eigensystem(const Lapack *lapack, const double *matrix, int size, Eigensystem *result,
                        Arena *arena);

#endif
