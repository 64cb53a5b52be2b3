.PHONY: bench-nets

bench: bench-nets

bench-nets: $(BUILD)/spec/bench/net_host
	@for net in saddle slack large; do $< spec/bench/nets.lua $$net || exit 1; done

$(BUILD)/spec/bench/net_host: %: %.o $(MECHANICS) $(BINDING)
	@$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--wrap=factor_compute -o $@ $^ $(LIBS) $(LUA_LIBS)
