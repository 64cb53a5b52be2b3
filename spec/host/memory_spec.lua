local SCENARIO = require "spec.host.scenario"
local harness = require "harness"
local lu = require "luaunit"

local spec = {}

local whole = harness.run { SCENARIO }

function spec.test_all_memory_comes_from_the_allocator_of_the_state()
  lu.assertNil(whole.error)
  lu.assertEquals({ whole.bypassing, whole.leaked }, { 0, 0 })
end

function spec.test_a_large_net_takes_no_other_memory()
  local outcome = harness.run {
    [[
    local catenary, side = ..., 25
    local nodes, solver = {}, catenary.solver {}
    for i = 0, side * side - 1 do
      local row, column = i // side, i % side
      local on_edge = row % (side - 1) == 0 or column % (side - 1) == 0
      nodes[i] = catenary.node { at = { row, column, 0 }, fixed = on_edge and "xyz" or "" }
      for _, other in pairs { row > 0 and nodes[i - side] or nil, column > 0 and nodes[i - 1] or nil } do
        solver:add(catenary.cable { from = other, to = nodes[i], length = 1.01, EA = 1e5, weight = 1 })
      end
    end
    return assert(solver:solve()).stable]],
  }
  lu.assertEquals({ outcome.answer, outcome.bypassing, outcome.leaked }, { "true", 0, 0 })
end

function spec.test_the_count_sees_memory_taken_elsewhere()
  lu.assertTrue(
    harness.run({ "io.tmpfile():close()", libraries = "_G math string table utf8 io" }).bypassing > 0
  )
end

function spec.test_memory_that_runs_out_at_any_allocation_gives_an_error_and_no_leak()
  for n = 1, whole.allocations do
    local outcome = harness.run { SCENARIO, fail_from = n, failures = math.maxinteger }
    -- What is left may be allocations that Lua can do without, such as the shrinking of its stack.
    if outcome.answer ~= whole.answer then
      lu.assertEquals(outcome.error, "not enough memory", "allocation " .. n)
    end
    lu.assertEquals(outcome.leaked, 0, "allocation " .. n)
    lu.assertTrue(outcome.error ~= nil or n > whole.allocations - 10, "allocation " .. n)
  end
end

-- Lua answers a refusal by collecting all garbage and asking again, so it takes two to make an error. That
-- collection also frees whatever the module has failed to keep alive.
function spec.test_a_call_that_runs_out_of_memory_changes_nothing()
  local recovered = 0
  for n = 1, whole.allocations do
    local outcome = harness.run { SCENARIO, fail_from = n, failures = 2 }
    lu.assertEquals(
      outcome.answer or outcome.error,
      outcome.answer and whole.answer or "not enough memory",
      "allocation " .. n
    )
    lu.assertEquals(outcome.leaked, 0, "allocation " .. n)
    recovered = recovered + (outcome.answer and 1 or 0)
  end
  lu.assertTrue(recovered > whole.allocations / 2)
end

return spec
