#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Both directions try plain double arithmetic first, and ask the C library only where that cannot
// be shown to be exact. The library never sees or supplies a decimal mark, so no locale matters.

enum {
    MAX_EXACT_POWER = 22,
    MAX_DIGITS = 17,
    DECIDING_DIGITS = 768, // no boundary between two doubles has more significant digits
    HUGE_EXPONENT = 1000000000,
};

static const double POWERS_OF_TEN[MAX_EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

// Rounds once for each MAX_EXACT_POWER of the power, or part of it.
static double times_power_of_ten(double value, int power) {
    for (; power > MAX_EXACT_POWER; power -= MAX_EXACT_POWER)
        value *= POWERS_OF_TEN[MAX_EXACT_POWER];
    for (; power < -MAX_EXACT_POWER; power += MAX_EXACT_POWER)
        value /= POWERS_OF_TEN[MAX_EXACT_POWER];
    return power < 0 ? value / POWERS_OF_TEN[-power] : value * POWERS_OF_TEN[power];
}

// ---- Reading

static size_t count_digits(const char *text) {
    size_t count = 0;
    while (is_digit(text[count]))
        count++;
    return count;
}

static size_t scan_exponent(const char *text, long long *exponent) {
    *exponent = 0;
    if (*text != 'e' && *text != 'E')
        return 0;
    size_t start = text[1] == '+' || text[1] == '-' ? 2 : 1, end = start;
    for (; is_digit(text[end]); end++)
        if (*exponent < HUGE_EXPONENT)
            *exponent = 10 * *exponent + (text[end] - '0');
    if (text[1] == '-')
        *exponent = -*exponent;
    return end > start ? end : 0;
}

// The two conversions take the digits as a whole number, passing over the point, times 10^power.
static double convert_slowly(const char *digits, size_t length, long long power) {
    char buffer[DECIDING_DIGITS + NUMBER_TEXT_SIZE];
    size_t count = 0;
    bool has_more = false;
    for (size_t i = 0; i < length; i++) {
        if (digits[i] == '.' || (digits[i] == '0' && count == 0))
            continue;
        if (count < DECIDING_DIGITS) {
            buffer[count++] = digits[i];
        } else {
            has_more |= digits[i] != '0';
            power++;
        }
    }
    (void)snprintf(buffer + count, sizeof buffer - count, "%de%lld", has_more, power - 1);
    return strtod(buffer, NULL);
}

// One operation on two exact doubles is correctly rounded.
static double convert(const char *digits, size_t length, long long power) {
    const uint64_t largest_exact = (uint64_t)1 << DBL_MANT_DIG;
    uint64_t whole = 0;
    for (size_t i = 0; i < length && whole <= largest_exact; i++)
        if (digits[i] != '.')
            whole = 10 * whole + (uint64_t)(digits[i] - '0');
    if (FLT_EVAL_METHOD == 0 && whole <= largest_exact && llabs(power) <= MAX_EXACT_POWER)
        return times_power_of_ten((double)whole, (int)power);
    return convert_slowly(digits, length, power);
}

size_t number_scan(const char *text, double *value) {
    size_t whole = count_digits(text);
    bool has_point = text[whole] == '.';
    size_t fraction = has_point ? count_digits(text + whole + 1) : 0;
    if (whole + fraction == 0)
        return 0;
    size_t length = whole + has_point + fraction;
    long long exponent;
    size_t exponent_length = scan_exponent(text + length, &exponent);
    *value = convert(text, length, exponent - (long long)fraction);
    return length + exponent_length;
}

bool number_parse(const char *text, double *value) {
    const char *digits = text + (*text == '+' || *text == '-');
    double magnitude = 0;
    size_t length = number_scan(digits, &magnitude);
    if (length == 0 || digits[length] != '\0' || isinf(magnitude))
        return false;
    *value = *text == '-' ? -magnitude : magnitude;
    return true;
}

// ---- Writing

// A positive number, rounded.
typedef struct {
    uint64_t digits;
    int exponent; // of the first digit
} Rounded;

static Rounded round_slowly(double value, int count) {
    char text[2 * NUMBER_TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%.*e", count - 1, value);
    const char *exponent = strrchr(text, 'e');
    Rounded rounded = {0, (int)strtol(exponent + 1, NULL, 10)};
    for (const char *c = text; c < exponent; c++)
        if (is_digit(*c))
            rounded.digits = 10 * rounded.digits + (uint64_t)(*c - '0');
    return rounded;
}

// floor(log10(value)), or one less.
static int estimate_exponent(double value) {
    const double log10_of_2 = 0.30102999566398120;
    const int bias = 400; // makes the cast round down
    int binary;
    (void)frexp(value, &binary);
    return (int)((binary - 1) * log10_of_2 + bias) - bias;
}

// Scales the value to `count` digits before the point. `doubt` is twice the most that this can be
// out by, so a fraction further than that from a half rounds as the exact one would.
static Rounded round_to_digits(double value, int count) {
    double limit = POWERS_OF_TEN[count];
    int exponent = estimate_exponent(value);
    int roundings = 1 + (abs(count - 1 - exponent) + 1) / MAX_EXACT_POWER;
    double doubt = limit * DBL_EPSILON * roundings;
    double scaled = times_power_of_ten(value, count - 1 - exponent);
    if (scaled >= limit)
        scaled = times_power_of_ten(value, count - 1 - ++exponent);
    int64_t digits = (int64_t)scaled;
    double excess = scaled - (double)digits - 0.5;
    int power = count - 1 - exponent;
    // After one multiplication, fma gives exactly what was rounded away.
    if (fabs(excess) <= doubt && count <= DBL_DIG && power >= 0 && power <= MAX_EXACT_POWER) {
        excess += fma(value, POWERS_OF_TEN[power], -scaled);
        doubt = 0;
    }
    if (fabs(excess) <= doubt)
        return round_slowly(value, count);
    digits += excess > 0;
    if (digits == (int64_t)limit)
        return (Rounded){(uint64_t)digits / 10, exponent + 1};
    return (Rounded){(uint64_t)digits, exponent};
}

// Writes exactly `count` digits, two at a time to halve the chain of divisions.
static char *write_digits(char *out, uint64_t digits, int count) {
    int left = count;
    for (; left >= 2; left -= 2, digits /= 100) {
        unsigned pair = (unsigned)(digits % 100);
        out[left - 2] = (char)('0' + pair / 10);
        out[left - 1] = (char)('0' + pair % 10);
    }
    if (left)
        out[0] = (char)('0' + digits);
    return out + count;
}

// Puts the point after `whole` digits, or zeros before them if that is not positive.
static char *write_decimal(char *out, uint64_t digits, int count, int whole) {
    char *end;
    if (whole > 0) {
        end = write_digits(out + 1, digits, count);
        memmove(out, out + 1, (size_t)whole);
        out[whole] = '.';
    } else {
        out[0] = '0';
        out[1] = '.';
        end = write_digits(out + 2, digits, count - whole);
    }
    while (end[-1] == '0')
        end--;
    return end[-1] == '.' ? end - 1 : end;
}

static char *write_magnitude(char *out, double value, int count) {
    Rounded rounded = round_to_digits(value, count);
    if (rounded.exponent >= -4 && rounded.exponent < count)
        return write_decimal(out, rounded.digits, count, rounded.exponent + 1);
    out = write_decimal(out, rounded.digits, count, 1);
    *out++ = 'e';
    *out++ = rounded.exponent < 0 ? '-' : '+';
    int size = abs(rounded.exponent);
    return write_digits(out, (uint64_t)size, size < 100 ? 2 : 3);
}

size_t number_format(char buffer[NUMBER_TEXT_SIZE], double value, int digits) {
    char *out = buffer;
    if (value < 0)
        *out++ = '-';
    if (value == 0)
        *out++ = '0';
    else if (!isfinite(value))
        out = stpcpy(out, isnan(value) ? "nan" : "inf");
    else if (digits > MAX_DIGITS)
        out = write_magnitude(out, fabs(value), MAX_DIGITS);
    else
        out = write_magnitude(out, fabs(value), digits < 1 ? 1 : digits);
    *out = '\0';
    return (size_t)(out - buffer);
}

NumberText number_text_digits(double value, int digits) {
    NumberText result = {{0}};
    number_format(result.text, value, digits);
    return result;
}

NumberText number_text(double value) {
    return number_text_digits(value, NUMBER_MESSAGE_DIGITS);
}
