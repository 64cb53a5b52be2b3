-- Runs the scenario alone, then on two threads at once, and prints whether all figures are the same.
local harness = require "harness"

-- Often enough that the threads overlap, and through a report so that the Lua half is loaded on both.
local script = ([[
local function scenario(...) %s end
local catenary, answers = ..., {}
for i = 1, 5 do
  answers[i] = scenario(catenary)
end
local cable = catenary.cable { from = { 0, 0, 0 }, to = { 100, 0, 0 }, sag = 5, EA = 1e7, weight = 3 }
return table.concat(answers) .. tostring(catenary.compare(cable))]]):format(dofile "spec/host/scenario.lua")

local alone = harness.run { script }
local first, second = harness.run_together({ script }, { script })
print(
  alone.error
    or first.answer == alone.answer and second.answer == alone.answer and "the same bits"
    or "different"
)
