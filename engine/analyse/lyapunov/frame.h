// A trajectory that carries a frame of small disturbances along, and keeps count of their growth.
// They are measured against each stock's typical size, and kept orthonormal.
#ifndef ANALYSE_LYAPUNOV_FRAME_H
#define ANALYSE_LYAPUNOV_FRAME_H

#include "analyse/vector_field.h"
#include "linalg/basis.h"

typedef struct {
    VectorField *field;
    double time;
    // One array holds the stocks, the disturbances, and the logarithm of the growth of each.
    double *values;
    int size;
    Basis disturbances;
    double *logs;
    long steps;
    double *scratch;     // for each stock
    double since, until; // the times that progress is measured between
} Frame;

// At the field's start. False when memory ran out.
bool frame_init(Frame *frame, VectorField *field, int count, Arena *arena);
// The Jacobian last computed, times a disturbance.
void frame_multiply(Frame *frame, const double *disturbance, double *product);
// Counts a step. False if the analysis is to stop.
bool frame_report(Frame *frame);
// Logs why the trajectory cannot go on, with this stock to blame.
pf_status frame_fail(Frame *frame, int stock);
// The same, for a stock that fell too low to be followed.
pf_status frame_lose(const Frame *frame, int stock);
// For a discrete model: takes the steps up to this time.
pf_status frame_iterate(Frame *frame, double time);

#endif
