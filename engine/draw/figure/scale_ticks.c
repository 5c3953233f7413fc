#include "draw/figure/scale.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double SLACK = 1e-9; // lets a tick at the very end count despite rounding

enum { TICK_DIGITS = 13 };

// With a true minus sign.
static void write_signed(char text[TICK_TEXT_SIZE], const char *number, const char *suffix) {
    bool is_negative = *number == '-';
    (void)snprintf(text, TICK_TEXT_SIZE, "%s%s%s", is_negative ? "−" : "", number + is_negative,
                   suffix);
}

static void write_power(Tick *tick, double value) {
    double power = floor(log10(fabs(value)) + SLACK);
    NumberText factor = number_text_digits(value / pow(10, power), TICK_DIGITS);
    bool is_one = strcmp(factor.text, "1") == 0;
    write_signed(tick->text, is_one ? "" : factor.text, is_one ? "10" : "×10");
    write_signed(tick->exponent, number_text(power).text, "");
}

static void write_value(Tick *tick, double value, bool as_power) {
    NumberText plain = number_text_digits(value, TICK_DIGITS);
    if (value != 0 && (as_power || strchr(plain.text, 'e')))
        write_power(tick, value);
    else
        write_signed(tick->text, plain.text, "");
}

// NULL if it would lie off the scale.
static Tick *add(Ticks *ticks, double share) {
    if (ticks->count == MAX_TICKS || !(share >= -SLACK && share <= 1 + SLACK))
        return NULL;
    ticks->items[ticks->count] = (Tick){.share = share};
    return &ticks->items[ticks->count++];
}

// The least of 1, 2 and 5 times a power of ten that is no smaller: the "nice numbers" of
// Heckbert (1990, Graphics Gems).
static double round_step(double least) {
    double power = pow(10, floor(log10(least))), factor = least / power - SLACK;
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 5 ? 5 : 10);
}

// A step that would leave one tick alone, which gives no scale, yields to the next smaller.
static double choose_step(double low, double high, int most) {
    double step = round_step((high - low) / most);
    while (floor(high / step + SLACK) - ceil(low / step - SLACK) < 1)
        step = round_step(0.4 * step);
    return step;
}

static void add_even(const Scale *scale, int most, Ticks *ticks) {
    double step = choose_step(scale->low, scale->high, most);
    step = scale->is_whole || scale->names ? fmax(step, 1) : step;
    double size = fmax(fabs(scale->low), fabs(scale->high));
    bool as_power = (size >= 1e7 && step >= size / 1000) || size < 1e-3;
    double first = ceil(scale->low / step - SLACK);
    for (int i = 0; i < MAX_TICKS && (first + i) * step <= scale->high + SLACK * step; i++) {
        double value = (first + i) * step, share = scale_share(scale, value);
        Tick *tick = add(ticks, share);
        if (tick && scale->names)
            write_signed(tick->text, scale->names[lround(value)], "");
        else if (tick)
            write_value(tick, value, as_power);
    }
}

static void add_decades(const Scale *scale, int most, Ticks *ticks) {
    static const double FACTORS[] = {1, 2, 5}, FEWER_FACTORS[] = {1, 3};
    double low = log10(scale->low), high = log10(scale->high), room = most / (high - low);
    int stride = (int)lround(fmax(1, choose_step(low, high, most)));
    int factor_count = room >= 2.5 ? 3 : high - low < 2 ? 2 : 1;
    const double *factors = factor_count == 2 ? FEWER_FACTORS : FACTORS;
    bool as_power = low < -3.5 || high > 4.9;
    for (int power = stride * (int)floor(low / stride); power <= high + SLACK; power += stride)
        for (int i = 0; i < factor_count; i++) {
            double value = factors[i] * pow(10, power);
            Tick *tick = add(ticks, scale_share(scale, value));
            if (tick)
                write_value(tick, value, as_power);
        }
}

void scale_ticks(const Scale *scale, int most, Ticks *ticks) {
    most = most < 1 ? 1 : most > MAX_TICKS / 2 ? MAX_TICKS / 2 : most;
    if (scale->calendar.shows_dates && scale_date_ticks(scale, most, ticks))
        return;
    ticks->count = 0;
    if (scale->is_log && scale->high / scale->low >= 10)
        add_decades(scale, most, ticks);
    else
        add_even(scale, most, ticks);
}
