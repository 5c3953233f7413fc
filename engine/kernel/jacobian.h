// The exact derivatives of the rates, as a sparse matrix.
//
// A value that lies between stocks and flows, such as a variable or a sum over all regions, is not
// multiplied out, which could fill the matrix. It is a link: an unknown with a row and a column of
// its own. With x the change of the stocks and z that of the links,
//
//     change of the rates = A x + B z        z = C x + D z        matrix = | A B |
//                                                                          | C D |
//
// and D is strictly lower triangular, so the Jacobian proper is A + B (I - D)^-1 C.
#ifndef KERNEL_JACOBIAN_H
#define KERNEL_JACOBIAN_H

#include "kernel/evaluator.h"
#include "linalg/sparse.h"

// Which rates, by which stocks.
typedef struct {
    const Program *program; // its blocks that the rates need
    const int *stocks;      // or NULL for the first `stock_count`
    int stock_count;
    // 0, or the number of flows if their totals are integrated too, as rates after the stocks.
    int quadrature_count;
    // NULL if the flux limiter's shares count as constants. Otherwise for each stock, the
    // derivative of its share by itself.
    const double *share_slopes;
    int *unknown_of_slot; // scratch for each slot: all NONE, and left so
} JacobianScope;

typedef struct {
    Sparse matrix;
    int rate_count;   // stocks and quadratures; the links follow
    const int *slots; // of each unknown
    const Program *program;
    struct Share *shares; // how each partial derivative adds to the matrix
    int share_count;
    const double *share_slopes;
    double *partials;
} Jacobian;

// False when memory ran out.
bool jacobian_init(Jacobian *jacobian, const Kernel *kernel, JacobianScope scope, Arena *arena);
// At the values that the evaluator last computed. A derivative that is not finite counts as 0.
void jacobian_update(Jacobian *jacobian, Evaluator *evaluator);
// Sets `product` (rate_count long) to the Jacobian proper times the start of `vector`, whose other
// entries, up to matrix.size, are overwritten.
void jacobian_multiply(const Jacobian *jacobian, double *vector, double *product);

#endif
