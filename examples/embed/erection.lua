-- Erection of the Messina Strait bridge, for host.c, which takes each stage.     Units: metres and newtons
local catenary = require "catenary"
local take_stage = ...

local main =
  catenary.cable { from = { 0, 0, 0 }, to = { 3300, 0, 0 }, sag = 300, EA = 8.06598e11, weight = 310575 }
local deck, step = {}, 3300 / 31
for i = 1, 31 do
  deck[i] = catenary.load.point { station = (i - 0.5) * step, force = { 0, 0, -213715 * step } }
  main:add(deck[i])
end

-- The finished bridge fixes the cut length and the clamp positions.
local solver = catenary.solver { main }
assert(solver:freeze())
main:remove(table.unpack(deck))
take_stage("Bare cable", assert(solver:solve())[main])

for reach = 0, 15 do
  main:add(deck[16 - reach])
  if reach > 0 then
    main:add(deck[16 + reach])
  end
  take_stage("Stage " .. reach + 1, assert(solver:solve())[main])
end
