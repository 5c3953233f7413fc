// Memory that is given back all at once, and lists that grow in it.
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

// A zeroed Arena is empty and ready. A failed allocation returns NULL and sets `failed` for good,
// so a pass may simply give up and leave the reporting to whoever owns the arena.
typedef struct {
    struct ArenaChunk *chunks, *spares;
    struct ArenaResource *resources;
    char *next;
    size_t room;
    bool failed;
} Arena;

// Zeroed memory. Never NULL for a count of zero.
void *arena_alloc(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_strndup(Arena *arena, const char *text, size_t length);
char *arena_strdup(Arena *arena, const char *text);
char *arena_printf(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
// Has `release` called when the arena is reset or freed. False, without that, when memory ran out.
bool arena_adopt(Arena *arena, void (*release)(void *memory, size_t size), void *memory,
                 size_t size);
// Ends every allocation, but keeps the memory for allocations of the same sizes.
void arena_reset(Arena *arena);
void arena_free(Arena *arena);
// The same for an arena that served `owner`, which takes over its failure.
void arena_free_scratch(Arena *scratch, Arena *owner);

#define NEW(arena, Type) ((Type *)arena_alloc((arena), 1, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_alloc((arena), (size_t)(count), sizeof(Type)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

// A zeroed list is empty. Growing moves its items, and must always use the same arena.
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        int count, capacity;                                                                       \
    }

typedef LIST(int) IntList;

// False when memory ran out. Evaluates `list` more than once.
#define LIST_PUSH(arena, list, item)                                                               \
    (((list)->count < (list)->capacity ||                                                          \
      arena_grow((arena), &(list)->items, &(list)->capacity, sizeof *(list)->items)) &&            \
     ((list)->items[(list)->count] = (item), (list)->count++, true))

// Doubles the array that the pointer at `items_address` points to.
bool arena_grow(Arena *arena, void *items_address, int *capacity, size_t size);

#endif
