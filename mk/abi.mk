# Checks of the built libraries, and those that are derived from the header. They need Python 3.11 or later, and valgrind.

PYTHON ?= python3
ABI := $(PYTHON) scripts/abi.py include/fffactor.h abi/baseline.txt

.PHONY: test-abi test-misuse abi-extend

test-abi: $(RELEASE)/libfffactor.so $(DIST)/libfffactor.so $(DIST)/libfffactor.a
	$(PYTHON) -m unittest discover --start-directory scripts
	$(ABI) $^
	$(PYTHON) scripts/floating_point.py $(RELEASE)/libfffactor.so

abi-extend:
	$(ABI) --extend

test-misuse: $(BUILD)/misuse
	$(VALGRIND) $<

$(BUILD)/misuse: scripts/misuse.py scripts/header.py $(HEADERS) $(RELEASE)/libfffactor.so
	@mkdir -p $(@D)
	$(PYTHON) scripts/misuse.py include/fffactor.h > $@.c
	$(COMPILE.c) -O0 -Ic_tests $@.c -o $@ $(LINK.shared)
