// The header from C++. On a Lua built as C++, an error is an exception that crosses the library.
#include <catenary.h>

#include <cmath>
#include <lua.hpp>

int main() {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "catenary", catenary_open, true);
    long iterations = 0;
    catenary_watch(
        L, [](void *count, long, double) { return ++*static_cast<long *>(count) > 0; },
        &iterations);
    bool ran = !luaL_dostring(L, R"(
        local cable = catenary.cable{ from = {0, 0, 0}, to = {9, 0, 0}, length = 10, EA = 1e6, weight = 3 }
        assert(not pcall(cable.solve, cable, { on_iteration = error }))
        return cable:solve{})");
    double from[3] = {};
    double to[3] = {};
    bool right = ran && catenary_end_forces(L, -1, from, to) && std::fabs(from[2] + 15) < 1e-9;
    lua_close(L);
    return right && iterations > 0 ? 0 : 1;
}
