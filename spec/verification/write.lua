-- Rewrites the tables of docs/verification.md, and fails if a figure misses its reference.
package.path = "./?.lua;" .. package.path
local files = require "catenary.files"
local page = require "spec.verification.page"

local text = page.read()
local _, mark_end = text:find(page.MARK, 1, true)
local parts, agreed = { text:sub(1, assert(mark_end, page.PATH .. " has lost its mark")) }, true
for _, case in ipairs(page.cases) do
  local section, misses = page.section(case)
  parts[#parts + 1] = section
  for _, miss in ipairs(misses) do
    io.stderr:write(miss, "\n")
    agreed = false
  end
end
assert(files.write(page.PATH, table.concat(parts)))
print(("Wrote %d cases to %s"):format(#page.cases, page.PATH))
os.exit(agreed, true)
