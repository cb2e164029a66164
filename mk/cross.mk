# Other processors and systems, from x86-64 Debian. scripts/cross.sh does the work, and docs/install.md has the targets.

CROSS_TESTS := test-aarch64 test-i686 test-windows

.PHONY: $(CROSS_TESTS) check-targets count-aarch64

$(CROSS_TESTS): test-%:
	scripts/cross.sh $*

check-targets:
	scripts/cross.sh check

count-aarch64:
	scripts/cross.sh count
