#include "model/table/places.h"

#include "model/table/form.h"
#include "model/table/read.h"

#include <float.h>
#include <math.h>

static const double EARTH_RADIUS = 6371.0088; // in km: the IUGG's mean radius
static const double RADIANS = M_PI / 180;

// Darwin Core has the long ones.
static const char *const LONGITUDES[] = {"lon", "long", "longitude", "lng", "decimallongitude",
                                         NULL};
static const char *const LATITUDES[] = {"lat", "latitude", "decimallatitude", NULL};

static int match_any(const Table *table, const char *const *names) {
    int column = NONE;
    for (; *names && column == NONE; names++)
        column = table_match_column(table, *names);
    return column;
}

bool places_set_plane(Table *table, Word x, Word y, Log *log) {
    int columns[] = {table_require_column(table, x, log), table_require_column(table, y, log)};
    if (columns[0] == NONE || columns[1] == NONE)
        return false;
    if (columns[0] == match_any(table, LONGITUDES) || columns[0] == match_any(table, LATITUDES)) {
        log_warning(log, x.at, "'coordinates' are on a plane, so distances will be in degrees");
        log_help(log, "leave it out, and longitudes and latitudes give great circles in km");
    }
    return (table->plane = arena_copy(table->arena, columns, 2, sizeof *columns)) != NULL;
}

Coordinates places_coordinates(const Table *table) {
    if (table->plane)
        return (Coordinates){table->plane[0], table->plane[1], false};
    Coordinates found = {table_match_column(table, "x"), table_match_column(table, "y"), false};
    if (found.x == NONE || found.y == NONE)
        found = (Coordinates){match_any(table, LONGITUDES), match_any(table, LATITUDES), true};
    return found.x == NONE || found.y == NONE ? (Coordinates){NONE, NONE, false} : found;
}

static bool check_angle(const Table *table, int row, int column, int most, Log *log) {
    double degrees = table_cell(table, row, column).number;
    if (fabs(degrees) <= most)
        return true;
    log_error(log, table_cell_location(table, row, column),
              "'%s' is %s, but must be from -%d to %d", table_column_name(table, column),
              number_text(degrees).text, most, most);
    log_help(log, "give decimal degrees, and see that longitude and latitude are not swapped");
    return false;
}

static bool read_point(const Table *table, int row, Coordinates columns, SpacePoint *point,
                       Location at, Log *log) {
    double x, y;
    bool has_x = table_read_number(table, row, columns.x, &x, at, log);
    if (!table_read_number(table, row, columns.y, &y, at, log) || !has_x)
        return false;
    *point = (SpacePoint){{x, y, 0}};
    if (!columns.is_spherical)
        return true;
    double from_axis = EARTH_RADIUS * cos(y * RADIANS), longitude = remainder(x, 360) * RADIANS;
    *point = (SpacePoint){
        {from_axis * cos(longitude), from_axis * sin(longitude), EARTH_RADIUS * sin(y * RADIANS)}};
    return check_angle(table, row, columns.x, 360, log) &&
           check_angle(table, row, columns.y, 90, log);
}

bool places_read(Places *places, const Table *table, Word user, Arena *arena, Log *log) {
    Coordinates columns = places_coordinates(table);
    if (table->row_count > 0 && columns.x == NONE) {
        log_error(log, user.at,
                  "'%s' needs a table with the columns 'x' and 'y', or 'lon' and 'lat'", user.text);
        table_help_columns(table, log);
        log_help(log, "a table from a file can name two others, as in coordinates: [east, north]");
        return false;
    }
    SpacePoint *points = NEW_ARRAY(arena, SpacePoint, table->row_count);
    bool ok = points != NULL;
    for (int row = 0; points && row < table->row_count && (ok || !log_is_full(log)); row++)
        ok &= read_point(table, row, columns, &points[row], user.at, log);
    *places = (Places){points, columns.is_spherical};
    return ok;
}

// Half the angle between two radii is that whose tangent is their difference over their sum, which
// stays accurate for neighbours and for antipodes (Kahan 2006, "How futile are mindless assessments
// of roundoff in floating-point computation?", section 12).
double places_distance(const Places *places, int a, int b) {
    const double *p = places->points[a].axes, *q = places->points[b].axes;
    double chord = hypot(hypot(p[0] - q[0], p[1] - q[1]), p[2] - q[2]);
    if (!places->is_spherical)
        return chord;
    return 2 * EARTH_RADIUS * atan2(chord, hypot(hypot(p[0] + q[0], p[1] + q[1]), p[2] + q[2]));
}

double places_chord(const Places *places, double distance) {
    const double rounding = 4 * DBL_EPSILON;
    if (!places->is_spherical)
        return distance * (1 + rounding);
    double half_angle = fmin(distance / EARTH_RADIUS, M_PI) / 2;
    return 2 * EARTH_RADIUS * (sin(half_angle) + rounding);
}
