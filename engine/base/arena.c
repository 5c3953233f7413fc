#include "base/arena.h"

#include <limits.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Under AddressSanitizer every allocation is a chunk of its own, so that overruns are seen.
#ifdef __SANITIZE_ADDRESS__
enum { LARGE = 0 };
#else
enum { LARGE = 4096 };
#endif
enum { SHARED_CHUNK = 32768, FIRST_CAPACITY = 4 };

// An allocation of LARGE bytes or more has a chunk to itself, and so can grow in place.
typedef struct ArenaChunk {
    struct ArenaChunk *previous, *next;
    size_t size;
    alignas(max_align_t) char bytes[];
} ArenaChunk;

static void *fail(Arena *arena) {
    arena->failed = true;
    return NULL;
}

static void link_neighbours(Arena *arena, ArenaChunk *chunk) {
    *(chunk->previous ? &chunk->previous->next : &arena->chunks) = chunk;
    if (chunk->next)
        chunk->next->previous = chunk;
}

// Spares are in the order that they were first asked for, so the search is short.
static ArenaChunk *take_spare(Arena *arena, size_t size) {
    ArenaChunk **link = &arena->spares;
    while (*link && (*link)->size != size)
        link = &(*link)->next;
    ArenaChunk *chunk = *link;
    if (!chunk)
        return NULL;
    *link = chunk->next;
    return chunk;
}

static char *add_chunk(Arena *arena, size_t size, bool is_zeroed) {
    ArenaChunk *chunk = take_spare(arena, size);
    if (chunk && is_zeroed)
        memset(chunk->bytes, 0, size);
    if (!chunk)
        chunk = is_zeroed ? calloc(1, sizeof *chunk + size) : malloc(sizeof *chunk + size);
    if (!chunk)
        return fail(arena);
    chunk->previous = NULL;
    chunk->size = size;
    chunk->next = arena->chunks;
    link_neighbours(arena, chunk);
    return chunk->bytes;
}

static void *resize_chunk(Arena *arena, char *bytes, size_t size) {
    ArenaChunk *chunk = realloc(bytes - offsetof(ArenaChunk, bytes), sizeof *chunk + size);
    if (!chunk)
        return fail(arena);
    chunk->size = size;
    link_neighbours(arena, chunk);
    return chunk->bytes;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    if (size && count > PTRDIFF_MAX / 2 / size)
        return fail(arena);
    size_t bytes = count * size;
    if (bytes + 1 > LARGE)
        return add_chunk(arena, bytes, true);
    bytes = (bytes + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (bytes >= arena->room) {
        char *fresh = add_chunk(arena, SHARED_CHUNK, false); // most arenas use little of it
        if (!fresh)
            return NULL;
        arena->next = fresh;
        arena->room = SHARED_CHUNK;
    }
    arena->next += bytes;
    arena->room -= bytes;
    return memset(arena->next - bytes, 0, bytes);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_alloc(arena, count, size);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}

char *arena_strndup(Arena *arena, const char *text, size_t length) {
    char *copy = arena_alloc(arena, length + 1, 1);
    return copy && length ? memcpy(copy, text, length) : copy;
}

char *arena_strdup(Arena *arena, const char *text) {
    return arena_strndup(arena, text, strlen(text));
}

char *arena_printf(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? fail(arena) : arena_alloc(arena, (size_t)length + 1, 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

bool arena_grow(Arena *arena, void *items_address, int *capacity, size_t size) {
    if (*capacity > INT_MAX / 2) {
        fail(arena);
        return false;
    }
    char *items;
    memcpy(&items, items_address, sizeof items);
    size_t used = (size_t)*capacity * size;
    int larger = *capacity ? 2 * *capacity : FIRST_CAPACITY;
    bool own_chunk = items && used + 1 > LARGE;
    char *grown = own_chunk ? resize_chunk(arena, items, (size_t)larger * size)
                            : arena_alloc(arena, (size_t)larger, size);
    if (!grown)
        return false;
    if (items && !own_chunk)
        memcpy(grown, items, used);
    memcpy(items_address, &grown, sizeof grown);
    *capacity = larger;
    return true;
}

typedef struct ArenaResource {
    void (*release)(void *memory, size_t size);
    void *memory;
    size_t size;
    struct ArenaResource *next;
} ArenaResource;

bool arena_adopt(Arena *arena, void (*release)(void *memory, size_t size), void *memory,
                 size_t size) {
    ArenaResource *resource = NEW(arena, ArenaResource);
    if (!resource)
        return false;
    *resource = (ArenaResource){release, memory, size, arena->resources};
    arena->resources = resource;
    return true;
}

static void release_resources(const Arena *arena) {
    for (const ArenaResource *each = arena->resources; each; each = each->next)
        each->release(each->memory, each->size);
}

static void free_chunks(ArenaChunk *chunk) {
    for (ArenaChunk *next; chunk; chunk = next) {
        next = chunk->next;
        free(chunk);
    }
}

void arena_reset(Arena *arena) {
    release_resources(arena);
    free_chunks(arena->spares);
    ArenaChunk *spares = NULL;
    for (ArenaChunk *chunk = arena->chunks, *next; chunk; spares = chunk, chunk = next) {
        next = chunk->next;
        chunk->next = spares;
    }
    *arena = (Arena){.spares = spares};
}

void arena_free(Arena *arena) {
    release_resources(arena);
    free_chunks(arena->chunks);
    free_chunks(arena->spares);
    *arena = (Arena){0};
}

void arena_free_scratch(Arena *scratch, Arena *owner) {
    owner->failed |= scratch->failed;
    arena_free(scratch);
}
