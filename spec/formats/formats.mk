# Other programs read what the reports write. Debian's Python sees Debian's packages.
FORMATS_PACKAGES := chromium chromium-driver python3-selenium python3-ezdxf python3-vtk9 poppler-utils locales \
	fonts-dejavu-core
FORMATS_PYTHON ?= /usr/bin/python3

.PHONY: deps-formats test-formats

deps-formats: ## install what test-formats needs
	@$(call install_packages,$(FORMATS_PACKAGES))

test-formats: all ## open the reports in Chromium, ezdxf and VTK
	@LUA='$(LUA)' LUA_PATH='lua/?.lua;lua/?/init.lua;;' LUA_CPATH='$(abspath $(BUILD))/?.so;;' \
		$(FORMATS_PYTHON) -B spec/formats/run.py $(BUILD)/formats
