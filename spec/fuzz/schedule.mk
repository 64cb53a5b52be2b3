.PHONY: fuzz-schedule
fuzz-schedule: all ## feed sound and damaged files to the schedule reader (SEED=, ROUNDS=)
	@$(RUN) spec/fuzz/schedule.lua $(or $(SEED),1) $(or $(ROUNDS),5000)
