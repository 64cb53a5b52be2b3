-- Loads a fresh copy of a Lua module that sees other globals. `false` takes a global away.
return function(name, globals)
  local environment = setmetatable({}, {
    __index = function(_, key)
      if globals[key] == nil then
        return _G[key]
      end
      return globals[key] or nil
    end,
  })
  return assert(loadfile(assert(package.searchpath(name, package.path)), "t", environment))()
end
