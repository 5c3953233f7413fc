// What the page may ask. These functions look at nothing but their arguments.
#ifndef EXPLORE_REQUEST_H
#define EXPLORE_REQUEST_H

#include <stdbool.h>
#include <stddef.h>

enum {
    REQUEST_MAX_BYTES = 65536,
    REQUEST_MAX_SETTINGS = 1000,
    REQUEST_MAX_ORBITS = 24,
};

typedef struct {
    const char *path;
    const char *number; // as written: a finite decimal, and so no expression
    double value;
} SliderSetting;

// The body of POST /run has one of these on each line:
//
//   set NUMBER PATH        move a slider
//   plane COLUMN COLUMN    the axes of the phase plane, counted from 0
//   orbit X Y              another run, from this point of the plane
//   box LEFT RIGHT BOTTOM TOP    the part of the plane that the direction field is wanted for
typedef struct {
    char text[REQUEST_MAX_BYTES + 1]; // what the settings point into
    SliderSetting settings[REQUEST_MAX_SETTINGS];
    int setting_count;
    bool has_plane, has_box;
    size_t plane[2];
    double box[4];
    double orbits[REQUEST_MAX_ORBITS][2];
    int orbit_count;
} RunRequest;

// Takes any bytes. Gives NULL, or what is wrong with them.
const char *request_parse(RunRequest *request, const char *bytes, size_t length);

// Whether the headers are those of our own page, or of a program that is no browser. Either may be
// NULL. Another site's page has its own Origin, or with DNS rebinding its own Host.
bool request_is_local(const char *host, const char *origin, unsigned port);

#endif
