/* The wording of mistakes and failures. */
#include "binding/object.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* Its address is the registry's key for the last complaint. */
static const char COMPLAINT_KEY = 0;

static void name_number(struct phrase *phrase, double number) {
    if (isnan(number)) {
        *phrase = (struct phrase){"NaN"};
    } else {
        (void)snprintf(phrase->text, sizeof phrase->text, "%.10g", number + 0.0);
    }
}

struct phrase phrase_of(lua_State *L, int index) {
    struct phrase phrase = {"nil"};
    const struct class *class = class_of(L, index);
    if (class) {
        const char *name = object_name(L, index);
        (void)snprintf(phrase.text, sizeof phrase.text, name ? "%s \"%.80s\"" : "%s", class->name,
                       name);
        lua_pop(L, 1);
    } else if (lua_type(L, index) == LUA_TNUMBER) {
        name_number(&phrase, lua_tonumber(L, index));
    } else if (lua_type(L, index) == LUA_TSTRING) {
        (void)snprintf(phrase.text, sizeof phrase.text, "\"%.40s\"", lua_tostring(L, index));
    } else if (!lua_isnoneornil(L, index)) {
        (void)snprintf(phrase.text, sizeof phrase.text, "a %s", luaL_typename(L, index));
    }
    return phrase;
}

/* The nearest caller that has lines: the script, also when it calls through pcall. */
static void push_where(lua_State *L) {
    lua_Debug frame;
    int level = 1;
    while (lua_getstack(L, level, &frame) && lua_getinfo(L, "l", &frame) && frame.currentline < 0) {
        level++;
    }
    luaL_where(L, level);
}

void complain(lua_State *L, int subject, const char *format, ...) {
    char text[600];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    luaL_checkstack(L, 5, NULL);
    struct phrase about =
        subject && class_of(L, subject) ? phrase_of(L, subject) : (struct phrase){""};
    push_where(L);
    lua_pushfstring(L, "%s%s%s%s", lua_tostring(L, -1), about.text, about.text[0] ? ": " : "",
                    text);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &COMPLAINT_KEY);
    for (;;) {
        lua_error(L); /* does not return, but is not declared so */
    }
}

bool is_complaint(lua_State *L) {
    bool ours =
        lua_rawgetp(L, LUA_REGISTRYINDEX, &COMPLAINT_KEY) == LUA_TSTRING && lua_rawequal(L, -1, -2);
    lua_pop(L, 1);
    return ours;
}

int push_failure(lua_State *L, const struct failure *failure) {
    static const char *const CODES[] = {"unreachable", "unsupported", "indeterminate",
                                        "no_convergence", "cancelled"};
    lua_pushnil(L);
    lua_pushstring(L, failure->message);
    lua_pushstring(L, CODES[failure->code]);
    return 3;
}
