# The embedding promises. These tests replace the allocator or the clock, set resource limits or take
# large inputs, so they stay out of valgrind. They need Linux and glibc.

HOST_TESTS := $(filter-out %/unload,$(basename $(wildcard c_tests/host/*.c)))

.PHONY: test-host
ifneq ($(shell getconf GNU_LIBC_VERSION 2>/dev/null),)
test: test-host
endif

test-host: $(HOST_TESTS:%=$(BUILD)/shared/%) $(BUILD)/unload
	@set -e; for test in $(HOST_TESTS:%=$(BUILD)/shared/%); do echo $$test; $$test; done
	$(BUILD)/unload $(RELEASE)/libfffactor.so

$(BUILD)/unload: c_tests/host/unload.c $(HEADERS) $(RELEASE)/libfffactor.so
	@mkdir -p $(@D)
	$(COMPILE.c) $< -o $@ -ldl
