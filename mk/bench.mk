# The decoder suite and the timing test of the constant-time calls. benches/decoder/README.md describes both.

BENCHES := $(BUILD)/shared/benches/decoder

.PHONY: bench-decoder bench-timing benches

benches: $(BENCHES)/decoder $(BENCHES)/timing

$(BENCHES)/decoder: benches/decoder/suite.hpp
$(BENCHES)/decoder: CXXFLAGS := -O2
$(BENCHES)/decoder: LINK.shared := $(RIVALS) $(LINK.shared)

bench-decoder bench-timing: bench-%: $(BENCHES)/%
	@$< $(ARGS)
