// Brings the looser ways to write a day to the plain ones that `date_scan` reads.
#ifndef READ_DATE_TIDY_H
#define READ_DATE_TIDY_H

enum { TIDY_DATE_SIZE = 64 };

typedef struct {
    char text[TIDY_DATE_SIZE];
} TidyDate;

// Drops the day of the week, the endings of 1st and 2nd, the stops of "Jan. 5" and "5. 1. 2020" and
// spare spaces, and parts the fields of 05JAN2020. Empty if the text is too long for a date.
TidyDate date_tidy(const char *text);

#endif
