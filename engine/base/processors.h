// How many threads are worth starting.
#ifndef BASE_PROCESSORS_H
#define BASE_PROCESSORS_H

enum { MAX_PROCESSORS = 4096 };

// The processors that this process may use, within its affinity and its container's quota.
int processors_count(void);

#endif
