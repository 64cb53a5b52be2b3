/* catenary: the statics of elastic cables, for an application that embeds Lua 5.4.
 *
 * Link with `pkg-config --libs catenary` and with Lua. The library calls GSL, so a program that
 * contains it can be distributed only under the GNU GPL, version 3 or later.
 *
 * The library has no global state: each Lua state may run on a thread of its own. */
#ifndef CATENARY_H
#define CATENARY_H

#include <stdbool.h>
#include <stddef.h>

#define CATENARY_VERSION "0.1.0"

#ifdef __cplusplus
extern "C" {
#endif

struct lua_State;

/* A lua_CFunction that registers the whole module and returns its table. Scripts then say
 * `require "catenary"`: a state that has no `require` is given one that knows this module alone.
 * It raises unless the base, math, string, table and utf8 libraries are open. */
int catenary_open(struct lua_State *L);

/* Returns false to cancel. It must not call Lua, except for lua_sethook, nor throw. */
typedef bool (*catenary_watcher)(void *context, long iteration, double residual);

/* Has the watcher called at each iteration of each solve in this state, before the script's own
 * on_iteration, and at each inner step between them. A cancelled call returns nil, a message and
 * "cancelled". NULL ends the watch. The first call for a state may raise a memory error. */
void catenary_watch(struct lua_State *L, catenary_watcher watcher, void *context);

/* The rest read the shape at a stack index. They never raise, and leave the stack as it is. For a
 * value that is not a shape they write nothing, and return false or 0. Vectors are x, y, z. */

/* The pull of the cable on each end. */
bool catenary_end_forces(struct lua_State *L, int index, double force_from[3], double force_to[3]);

/* The position and the tension vector just past an unstrained length `s` from the start. Also false
 * if `s` is not on the cable. */
bool catenary_at(struct lua_State *L, int index, double s, double position[3], double force[3]);

typedef struct catenary_point {
    double s;
    double position[3];
    double tension, tension_before; /* just past and just before s: they differ at a point force */
} catenary_point;

/* As shape:sample(n): `n` points at equal steps of s, and every kink. Returns how many there are,
 * and writes the first `room` of them. Also 0 unless n is from 2 to 1,000,000. */
size_t catenary_sample(struct lua_State *L, int index, size_t n, catenary_point *points,
                       size_t room);

#ifdef __cplusplus
}
#endif

#endif
