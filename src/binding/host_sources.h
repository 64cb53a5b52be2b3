/* The Lua half of the module, which the build copies into the static library. */
#ifndef CATENARY_BINDING_HOST_SOURCES_H
#define CATENARY_BINDING_HOST_SOURCES_H

#include <stddef.h>

struct source {
    const char *module;
    const char *chunk_name;
    const unsigned char *text; /* takes as its argument the `require` that it is to use */
    size_t size;
};

/* Ends with a NULL module. */
extern const struct source SOURCES[];

#endif
