// What the sections of the page share.
#ifndef DRAW_PAGE_HTML_H
#define DRAW_PAGE_HTML_H

#include "draw/page/page.h"
#include "simulate/run.h"

enum {
    HTML_DIGITS = 7, // as many as the default tolerance is good for
    HTML_NAME_CHARACTERS = 200,
};

typedef struct {
    Out *out;
    const PageTopic *topic;
    const System *system;
    Log *log;   // the caller's
    Log *aside; // for messages that only explain a section; empty when each begins
    Run *run;   // that has reached its end with a ledger, or NULL
} Html;

// The start of a page, up to its title.
extern const char HTML_HEAD[];

// Users' text, cut with an ellipsis after `most` characters.
void html_text(Html *html, const char *text, int most);
// A sentence of our own about what a section shows or lacks.
void html_note(Html *html, const char *format, ...) __attribute__((format(printf, 2, 3)));
// Quotes the log, if it has anything.
void html_messages(Html *html, Log *log);

// The headings are separated by |, and one that begins with > is that of numbers.
void html_open_table(Html *html, const char *headings);
void html_close_table(Html *html);
// A row is a <tr> and then cells, all of whose end tags HTML lets us leave out. Any text may be
// NULL.
void html_name_cell(Html *html, const char *name);
void html_instance_cell(Html *html, Instance instance);
void html_text_cell(Html *html, const char *text);
void html_number_cell(Html *html, double value, int digits);

void page_equations(Html *html);
void page_parameters(Html *html);
void page_ledger(Html *html);
void page_equilibria(Html *html);
void page_sources(Html *html);

#endif
