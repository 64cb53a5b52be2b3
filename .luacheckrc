std = "lua54"
max_line_length = 120
include_files = { "lua/**/*.lua", "examples/**/*.lua", "spec/**/*.lua", "rockspec/*.rockspec" }
