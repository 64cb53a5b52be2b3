-- Numbers as text. C's printf follows the locale, so every float in a report passes through here.
local number = {}

local function with_point(printed)
  return (printed:gsub("[^0-9e+-]+", "."))
end

---The power of ten of a number's first digit; 0 for zero.
---@param value number
---@return integer
function number.decade(value)
  return value == 0 and 0 or math.floor(math.log(math.abs(value), 10))
end

---Enough digits to read back as the same number, and seldom more.
---@param value number
---@return string
function number.exact(value)
  if math.type(value) == "integer" then
    return ("%d"):format(value)
  elseif value == 0 then
    return "0"
  end
  for _, format in ipairs { "%.15g", "%.16g" } do
    local printed = format:format(value)
    if tonumber(printed) == value then
      return with_point(printed)
    end
  end
  return with_point(("%.17g"):format(value))
end

---With so many decimals, and no sign on what rounds to zero.
---@param value number
---@param decimals integer
---@return string
function number.fixed(value, decimals)
  local printed = with_point(("%." .. decimals .. "f"):format(value))
  return printed:match "^-([0.]*)$" or printed
end

---Such as 1.25e-09.
---@param value number
---@param decimals integer
---@return string
function number.scientific(value, decimals)
  return value == 0 and "0" or with_point(("%." .. decimals .. "e"):format(value))
end

---A function that writes numbers up to `largest` down to the digit worth 10^`last`, all in one notation.
---@param largest number
---@param last integer
---@return fun(value: number): string
function number.writer(largest, last)
  local first = number.decade(largest)
  local plain = first < 12 and first > -5 and last > -16
  local write, decimals = number.fixed, math.max(0, -last)
  if not plain then
    write, decimals = number.scientific, math.min(16, math.max(0, first - last))
  end
  return function(value)
    return write(value, decimals)
  end
end

---A coordinate on a drawing, to a tenth of a pixel.
---@param value number
---@return string
function number.pixel(value)
  local tenths = math.floor(math.abs(value) * 10 + 0.5)
  local sign = value < 0 and tenths > 0 and "-" or ""
  return tenths % 10 == 0 and sign .. tenths // 10 or sign .. tenths // 10 .. "." .. tenths % 10
end

return number
