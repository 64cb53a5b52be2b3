.PHONY: verification
verification: all ## recompute the tables of docs/verification.md
	@$(RUN) spec/verification/write.lua
