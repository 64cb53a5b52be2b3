/* All memory comes from arenas, and an arena's blocks belong to whoever supplies them.
 *
 * The supplier does not return when it has no memory: it unwinds the stack. Nothing here owns a
 * resource, so unwinding from a supplier or a callback leaks nothing. For the same reason no
 * allocation or callback may happen inside a call to GSL. */
#ifndef CATENARY_NUMERIC_ARENA_H
#define CATENARY_NUMERIC_ARENA_H

#include <stddef.h>

struct arena_block {
    struct arena_block *next;
    size_t size; /* bytes that follow this header */
};

struct arena {
    void *(*supply)(struct arena *arena, size_t bytes);
    struct arena_block *current; /* in use; links to the blocks filled before it */
    struct arena_block *spare;   /* released, and kept for reuse */
    size_t used;                 /* bytes of `current` */
    size_t supplied;             /* bytes in all blocks */
};

struct arena_mark {
    struct arena_block *block;
    size_t used;
};

/* `buffer`, if not NULL, is aligned for a double and serves as the first block. */
void arena_open(struct arena *arena, void *(*supply)(struct arena *, size_t), void *buffer,
                size_t bytes);

void *arena_take(struct arena *arena, size_t count, size_t size);
void *arena_take_zeroed(struct arena *arena, size_t count, size_t size);
void *arena_copy(struct arena *arena, const void *items, size_t count, size_t size);

/* Room for one more item in a list that grows by doubling. Returns the list, perhaps moved. */
void *arena_extend(struct arena *arena, void *items, size_t count, size_t *capacity, size_t size);

struct arena_mark arena_here(const struct arena *arena);

/* Gives back everything taken since the mark. */
void arena_release(struct arena *arena, struct arena_mark mark);

#define TAKE(arena, type, count) ((type *)arena_take(arena, count, sizeof(type)))
#define TAKE_ZEROED(arena, type, count) ((type *)arena_take_zeroed(arena, count, sizeof(type)))

#endif
