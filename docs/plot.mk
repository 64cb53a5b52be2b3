.PHONY: plot

plot: all ## redraw the plot that the README shows
	@$(RUN) examples/messina.lua $(BUILD)/messina.html docs/messina.svg >/dev/null
