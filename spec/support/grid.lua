-- A square net of n by n free nodes, h apart, inside a fixed rim. It starts on a saddle of
-- curvature k, and each length is `ratio` times its starting chord.
local catenary = require "catenary"

-- Returns the solver, the nodes by [i][j], and the one load that lies on them all.
return function(n, h, k, ratio, weight, EA, force)
  local side, solver, nodes = (n + 1) * h, catenary.solver {}, {}
  local load = catenary.load.point { force = { 0, 0, force } }
  local function join(a, b)
    local p, q = a.at, b.at
    local chord = math.sqrt((p.x - q.x) ^ 2 + (p.y - q.y) ^ 2 + (p.z - q.z) ^ 2)
    solver:add(catenary.cable { from = a, to = b, length = ratio * chord, weight = weight, EA = EA })
  end
  for i = 0, n + 1 do
    nodes[i] = {}
    for j = 0, n + 1 do
      local z = k * side * ((i * h / side - 0.5) ^ 2 - (j * h / side - 0.5) ^ 2)
      local rim = i % (n + 1) == 0 or j % (n + 1) == 0
      nodes[i][j] = catenary.node({ at = { i * h, j * h, z }, fixed = rim and "xyz" or "" }):add(load)
    end
  end
  for line = 1, n do
    for step = 0, n do
      join(nodes[line][step], nodes[line][step + 1])
      join(nodes[step][line], nodes[step + 1][line])
    end
  end
  return solver, nodes, load
end
