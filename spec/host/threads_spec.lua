local lu = require "luaunit"

local spec = {}

-- ThreadSanitizer cannot share a program with AddressSanitizer, so it has a harness of its own.
function spec.test_two_states_solve_at_once_with_no_race_and_the_same_bits()
  local child = assert(io.popen(os.getenv "THREAD_HARNESS" .. " spec/host/threads.lua 2>&1"))
  lu.assertEquals(child:read "a", "the same bits\n")
  lu.assertTrue(child:close())
end

return spec
