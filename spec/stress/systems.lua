-- Usage: systems.lua nets|pulleys COUNT SEED [FIRST]. Each model has a seed of its own, so that a
-- fault can be run alone.
package.path = "./?.lua;" .. package.path
local family, count, seed, first = arg[1], tonumber(arg[2]), tonumber(arg[3]), tonumber(arg[4] or 1)
local builders = require("spec.stress." .. family)
local names = {}
for name in pairs(builders) do
  names[#names + 1] = name
end
table.sort(names)

local failed = 0
for number = first, first + count - 1 do
  local name = names[number % #names + 1]
  math.randomseed(seed, number)
  local fault = builders[name]()
  if fault then
    failed = failed + 1
    print(("%s %d (%s): %s"):format(family, number, name, fault))
  end
end
print(("%s: %d models, %d without a right answer"):format(family, count, failed))
print(("%d passed, %d failed"):format(count - failed, failed))
os.exit(failed == 0, true)
