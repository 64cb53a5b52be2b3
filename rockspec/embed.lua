-- Writes the C file that carries the Lua half into the static library: see src/binding/host_sources.h.
-- Usage: lua5.4 rockspec/embed.lua lua/catenary/init.lua ... > sources.c

-- On the first line, so that every line keeps its number.
local PREFIX = "local require = ...; "
local BYTES_PER_LINE = 32

-- As numbers, because C promises no string literal longer than 4095 bytes.
local function write_array(name, text)
  io.write(("static const unsigned char %s[] = {\n"):format(name))
  for at = 1, #text, BYTES_PER_LINE do
    io.write(table.concat({ text:byte(at, at + BYTES_PER_LINE - 1) }, ","), ",\n")
  end
  io.write "};\n\n"
end

io.write '#include "binding/host_sources.h"\n\n'
local entries = {}
for i, path in ipairs(arg) do
  local file <close> = assert(io.open(path, "rb"))
  local array, stem = "TEXT_" .. i, assert(path:match "^lua/(.*)%.lua$", path)
  write_array(array, PREFIX .. assert(file:read "a"))
  local module = stem:gsub("/init$", ""):gsub("/", ".")
  entries[i] = ('    {"%s", "@embedded/%s.lua", %s, sizeof %s},\n'):format(module, stem, array, array)
end
io.write("const struct source SOURCES[] = {\n", table.concat(entries), "    {0}};\n")
