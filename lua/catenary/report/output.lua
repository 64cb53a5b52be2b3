-- What the `write_` methods of reports, tables and plots share.
local check = require "catenary.check"
local files = require "catenary.files"

local output = {}

---Writes what `render(object, options, what)` returns.
---@param object table
---@param class table the metatable that `object` must have
---@param what string the method's name, for messages
---@param render fun(object: table, options: table?, what: string): string
---@param path any
---@param options? table
---@return true? written
---@return string? message
function output.write(object, class, what, render, path, options)
  check.self(object, class, what)
  return files.write(check.path(path, what .. ": the path"), render(object, options, what))
end

return output
