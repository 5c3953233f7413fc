#include "fit/numerics/diagnostics.h"

#include "base/portable.h"
#include "linalg/arrays.h"

#include <math.h>
#include <stdlib.h>

// The halves of the chains, as normal scores less the mean of their half.
typedef struct {
    double *scores;
    int count, length;
    double within, pooled; // variances
} Halves;

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void sort_into(double *sorted, const double *values, int count) {
    array_copy(sorted, values, count);
    qsort(sorted, (size_t)count, sizeof *sorted, compare);
}

static double quantile(const double *sorted, int count, double p) {
    double place = p * (count - 1);
    int below = (int)place;
    return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
}

static int count_below(const double *sorted, int count, double value) {
    int low = 0;
    while (low < count) {
        int middle = low + (count - low) / 2;
        if (sorted[middle] < value)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

// Ties share their mean rank.
static double normal_score(const double *sorted, int count, double value) {
    double rank = (count_below(sorted, count, value) + 1 +
                   count_below(sorted, count, nextafter(value, INFINITY))) /
                  2.0;
    return portable_normal_quantile((rank - 0.375) / (count + 0.25));
}

// Gives R-hat.
static double split(Halves *halves, const double *draws, const double *sorted, int length) {
    int total = halves->count / 2 * length, half = halves->length;
    double sum = 0, squares = 0;
    for (int h = 0; h < halves->count; h++) {
        const double *from = draws + (size_t)(h / 2) * length + (h % 2 ? length - half : 0);
        double *scores = halves->scores + (size_t)h * half, mean = 0;
        for (int k = 0; k < half; k++)
            mean += (scores[k] = normal_score(sorted, total, from[k])) / half;
        for (int k = 0; k < half; k++)
            scores[k] -= mean;
        sum += mean;
        squares += mean * mean;
    }
    halves->within = array_dot(halves->scores, halves->scores, halves->count * half) /
                     (halves->count * (half - 1));
    halves->pooled = halves->within * (half - 1) / half +
                     (squares - sum * sum / halves->count) / (halves->count - 1);
    return sqrt(halves->pooled / halves->within);
}

static double autocorrelation(const Halves *halves, int lag) {
    double covariance = 0;
    for (int h = 0; h < halves->count; h++) {
        const double *scores = halves->scores + (size_t)h * halves->length;
        covariance += array_dot(scores, scores + lag, halves->length - lag) / halves->length;
    }
    return lag == 0 ? 1 : 1 - (halves->within - covariance / halves->count) / halves->pooled;
}

// By the initial monotone sequence of Geyer (1992).
static double effective_size(const Halves *halves) {
    double time = -1, pair = INFINITY, total = (double)halves->count * halves->length;
    for (int lag = 0; lag + 1 < halves->length && pair > 0; lag += 2) {
        pair = fmin(pair, autocorrelation(halves, lag) + autocorrelation(halves, lag + 1));
        time += 2 * fmax(pair, 0);
    }
    return halves->pooled > 0 ? total / fmax(time, 1 / log10(total)) : NAN;
}

bool diagnostics_summarise(const double *draws, int chains, int length, DrawSummary *summary) {
    int total = chains * length;
    double *sorted = calloc(3 * (size_t)total, sizeof *sorted);
    if (!sorted)
        return false;
    double *folded = sorted + total, mean = 0, squares = 0;
    Halves halves = {folded + total, 2 * chains, .length = length / 2};
    for (int k = 0; k < total; k++)
        mean += draws[k] / total;
    for (int k = 0; k < total; k++)
        squares += (draws[k] - mean) * (draws[k] - mean);
    sort_into(sorted, draws, total);
    *summary = (DrawSummary){mean,
                             sqrt(squares / (total - 1)),
                             quantile(sorted, total, 0.025),
                             quantile(sorted, total, 0.5),
                             quantile(sorted, total, 0.975),
                             .rhat = split(&halves, draws, sorted, length)};
    summary->ess = effective_size(&halves);
    for (int k = 0; k < total; k++)
        folded[k] = fabs(draws[k] - summary->median);
    sort_into(sorted, folded, total);
    summary->rhat = fmax(summary->rhat, split(&halves, folded, sorted, length));
    free(sorted);
    return true;
}
