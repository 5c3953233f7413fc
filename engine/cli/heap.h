// Sets up the program's heap.
#ifndef CLI_HEAP_H
#define CLI_HEAP_H

// To be called first. It changes only how quickly memory is had.
void heap_prepare(void);

#endif
