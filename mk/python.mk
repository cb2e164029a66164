# Python's source distribution and manylinux wheel, in target/wheels. docs/python.md describes them.

WHEELS := $(TARGET_DIR)/wheels
# The wheel is built in an environment of its own, so this names the interpreter by its path.
OLD_GLIBC = $(shell $(PYTHON) -c 'import sys; print(sys.executable)') -m ziglang cc -target $(shell uname -m)-linux-gnu.2.17

.PHONY: python-dist

# Rust's own code needs no newer glibc, so linking against an old one is enough.
python-dist: $(DIST)/fffactor.o
	rm -rf $(WHEELS)
	mkdir -p $(WHEELS)/parts
	$(OLD_GLIBC) -shared -s -Wl,--gc-sections,-z,defs $< -o $(WHEELS)/parts/libfffactor.so $(STATIC_LIBS) -lunwind
	$(PYTHON) -m build --sdist --outdir $(WHEELS) bindings/python
	FFFACTOR_LIBRARY=$(abspath $(WHEELS))/parts/libfffactor.so CC='$(OLD_GLIBC)' \
		$(PYTHON) -m build --wheel --outdir $(WHEELS)/parts bindings/python
	$(PYTHON) -m auditwheel repair --only-plat --plat manylinux_2_17_$$(uname -m) --wheel-dir $(WHEELS) $(WHEELS)/parts/*.whl
	rm -r $(WHEELS)/parts
