#include "explore/request.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_NUMBER_LENGTH = 32, MAX_COLUMN = 1000000000, HTTP_PORT = 80 };

// Ends the word at the next space, and moves past it.
static char *take_word(char **line) {
    char *word = *line, *end = word + strcspn(word, " ");
    *line = *end ? end + 1 : end;
    *end = '\0';
    return word;
}

static bool read_number(const char *word, double *value) {
    size_t length = strspn(word, "0123456789.eE+-");
    if (length == 0 || length > MAX_NUMBER_LENGTH || word[length])
        return false;
    char *end;
    *value = strtod(word, &end);
    return !*end && isfinite(*value);
}

// True if the rest of the line is just so many numbers.
static bool read_numbers(char *line, double *values, int count) {
    for (int i = 0; i < count; i++)
        if (!read_number(take_word(&line), &values[i]))
            return false;
    return !*line;
}

static const char *read_setting(RunRequest *request, char *line) {
    if (request->setting_count == REQUEST_MAX_SETTINGS)
        return "there are more than 1000 settings";
    SliderSetting *setting = &request->settings[request->setting_count++];
    setting->number = take_word(&line);
    setting->path = line;
    return read_number(setting->number, &setting->value) && *line
               ? NULL
               : "'set' needs a number and a path";
}

static const char *read_plane(RunRequest *request, char *line) {
    double columns[2];
    if (!read_numbers(line, columns, 2) || columns[0] == columns[1])
        return "'plane' needs two different columns";
    for (int i = 0; i < 2; i++) {
        if (columns[i] < 0 || columns[i] > MAX_COLUMN || columns[i] != floor(columns[i]))
            return "a column is a whole number, counted from 0";
        request->plane[i] = (size_t)columns[i];
    }
    request->has_plane = true;
    return NULL;
}

static const char *read_orbit(RunRequest *request, char *line) {
    if (request->orbit_count == REQUEST_MAX_ORBITS)
        return "there are more than 24 orbits";
    return read_numbers(line, request->orbits[request->orbit_count++], 2)
               ? NULL
               : "'orbit' needs two numbers";
}

static const char *read_box(RunRequest *request, char *line) {
    const double *box = request->box;
    request->has_box = read_numbers(line, request->box, 4) && box[0] < box[1] && box[2] < box[3] &&
                       isfinite(box[1] - box[0]) && isfinite(box[3] - box[2]);
    return request->has_box ? NULL : "'box' needs two rising pairs of numbers";
}

static const char *read_line(RunRequest *request, char *line) {
    const char *keyword = take_word(&line);
    if (strcmp(keyword, "set") == 0)
        return read_setting(request, line);
    if (strcmp(keyword, "plane") == 0)
        return read_plane(request, line);
    if (strcmp(keyword, "orbit") == 0)
        return read_orbit(request, line);
    if (strcmp(keyword, "box") == 0)
        return read_box(request, line);
    return "a line must begin with set, plane, orbit or box";
}

const char *request_parse(RunRequest *request, const char *bytes, size_t length) {
    request->setting_count = request->orbit_count = 0;
    request->has_plane = request->has_box = false;
    if (length > REQUEST_MAX_BYTES)
        return "the request is longer than 65536 bytes";
    if (length == 0)
        return NULL;
    if (memchr(bytes, '\0', length))
        return "the request is not text";
    memcpy(request->text, bytes, length);
    request->text[length] = '\0';
    char *rest;
    for (char *line = strtok_r(request->text, "\r\n", &rest); line;
         line = strtok_r(NULL, "\r\n", &rest)) {
        const char *fault = read_line(request, line);
        if (fault)
            return fault;
    }
    bool needs_plane = request->orbit_count > 0 || request->has_box;
    return needs_plane && !request->has_plane ? "'orbit' and 'box' need a 'plane'" : NULL;
}

static bool names_us(const char *host, const char *name, unsigned port) {
    char expected[sizeof "127.0.0.1:4294967295"];
    (void)snprintf(expected, sizeof expected, "%s:%u", name, port);
    return strcasecmp(host, expected) == 0 || (port == HTTP_PORT && strcasecmp(host, name) == 0);
}

bool request_is_local(const char *host, const char *origin, unsigned port) {
    static const char SCHEME[] = "http://";
    if (!host || !(names_us(host, "127.0.0.1", port) || names_us(host, "localhost", port)))
        return false;
    return !origin || (strncmp(origin, SCHEME, strlen(SCHEME)) == 0 &&
                       strcasecmp(origin + strlen(SCHEME), host) == 0);
}
