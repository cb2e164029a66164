# The decoder suite and the timing test of the constant-time calls. benches/decoder/README.md describes both.

.PHONY: bench-decoder bench-timing benches

benches: $(BUILD)/benches/decoder $(BUILD)/benches/timing

bench-decoder bench-timing: bench-%: $(BUILD)/benches/%
	@$< $(ARGS)

$(BUILD)/benches/%: benches/decoder/%.cpp benches/decoder/suite.hpp $(HEADERS) $(RELEASE)/libfffactor.so
	@mkdir -p $(@D)
	$(COMPILE.cpp) -O2 -Ibenches/decoder $< $(RIVALS) -o $@ $(LINK.shared)
