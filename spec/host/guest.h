/* A script in a Lua state of its own, under a host that counts and refuses allocations. */
#ifndef CATENARY_SPEC_GUEST_H
#define CATENARY_SPEC_GUEST_H

#include <stdbool.h>
#include <stddef.h>

struct guest {
    const char *script;
    const char *libraries; /* their names, as in "_G math string" */
    long fail_from;        /* the first allocation to refuse, counted from catenary_open; 0: none */
    long failures;         /* how many in a row */
    long cancel_from;      /* the first call of the watcher that cancels; 0: none */

    char *answer; /* what the script returned or raised, as text; the caller frees it */
    long allocations, watched;
    long bytes;     /* still held after lua_close */
    long bypassing; /* calls of malloc that did not come through the state's allocator */
    int status;     /* of lua_pcall */
    bool counting, allocating;
};

/* Starts the count of `bypassing`. It needs a sanitizer's allocator. */
bool guest_watch_malloc(void);

/* Has the form of a thread's function. */
void *guest_run(void *guest);

#endif
