-- Random numbers for property tests. They follow `math.randomseed`, which is the same everywhere.
local draw = {}

function draw.between(low, high)
  return low + (high - low) * math.random()
end

-- Evenly spread in the logarithm.
function draw.scale(low, high)
  return low * (high / low) ^ math.random()
end

function draw.chance(probability)
  return math.random() < probability
end

-- Of this size, in any direction.
function draw.vector(size)
  local z, turn = draw.between(-1, 1), draw.between(0, 2 * math.pi)
  local plan = size * math.sqrt(1 - z * z)
  return { plan * math.cos(turn), plan * math.sin(turn), size * z }
end

-- Runs `trial` from each of the seeds 1 to `count`. A failure names its seed.
function draw.trials(count, trial)
  for seed = 1, count do
    math.randomseed(seed)
    local passed, message = pcall(trial, seed)
    if not passed then
      error(("seed %d: %s"):format(seed, message), 0)
    end
  end
end

return draw
