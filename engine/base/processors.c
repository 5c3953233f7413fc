#include "base/processors.h"

#include "base/number.h"

#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

static long allowed_processors(void) {
#ifdef CPU_COUNT
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) == 0)
        return CPU_COUNT(&set);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

// A container's limit on Linux reads "QUOTA PERIOD", or "max PERIOD" if there is none.
static double quota(void) {
    char line[64] = "";
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "r");
    if (!file)
        return INFINITY;
    bool was_read = fgets(line, sizeof line, file);
    (void)fclose(file);
    double time, period;
    size_t length = was_read ? number_scan(line, &time) : 0;
    bool has_limit = length && line[length] == ' ' && number_scan(line + length + 1, &period);
    return has_limit && period > 0 ? ceil(time / period) : INFINITY;
}

int processors_count(void) {
    return (int)fmax(1, fmin(fmin((double)allowed_processors(), quota()), MAX_PROCESSORS));
}
