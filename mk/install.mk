# Installation, for ELF systems with GNU binutils. docs/install.md describes it.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
OBJCOPY ?= objcopy
NM ?= nm

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
# The ABI only grows, so this never changes.
SONAME := libfffactor.so.0
PUBLIC_HEADERS := $(notdir $(wildcard include/*))
TEMPLATES := pkgconfig/fffactor.pc cmake/fffactor/fffactor-config.cmake cmake/fffactor/fffactor-config-version.cmake
# pkg-config can move a folder only if it is written from the prefix.
from_prefix = $(shell echo '$(1)' | sed 's|^$(PREFIX)/|$${prefix}/|')
# The fifth byte of an ELF file is 1 for 32 bits, and 2 for 64.
POINTER_BYTES = $(shell echo $$((4 * $$(od -An -tu1 -j4 -N1 $(DIST)/libfffactor.so))))
FILL = sed -e 's|@POINTER_BYTES@|$(POINTER_BYTES)|g' \
	-e 's|@PREFIX@|$(PREFIX)|g' -e 's|@LIBDIR@|$(LIBDIR)|g' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|g' \
	-e 's|@PC_LIBDIR@|$(call from_prefix,$(LIBDIR))|g' -e 's|@PC_INCLUDEDIR@|$(call from_prefix,$(INCLUDEDIR))|g' \
	-e 's|@VERSION@|$(VERSION)|g' -e 's|@SONAME@|$(SONAME)|g' -e 's|@STATIC_LIBS@|$(STATIC_LIBS)|g'

.PHONY: dist install install-built uninstall

dist: $(DIST)/libfffactor.so $(DIST)/libfffactor.a

# One object in which only the ff_ functions are global. Cargo's archive also exposes the Rust
# runtime, which can clash with the copy in another Rust library of the same program. Imports that only
# discarded code used must go too: `ld` has made the weak ones among them strong.
$(DIST)/fffactor.o: $(RELEASE)/libfffactor.a $(RELEASE)/libfffactor.so mk/install.mk
	@mkdir -p $(@D)
	$(NM) --dynamic --defined-only --portability $(RELEASE)/libfffactor.so | cut -d ' ' -f 1 > $(DIST)/exports
	$(LD) --relocatable --gc-sections --force-group-allocation $$(sed 's/^/-u /' $(DIST)/exports) $< -o $@.open
	$(OBJCOPY) --strip-debug --remove-section=.llvmbc --remove-section=.llvmcmd $@.open
	$(NM) --undefined-only --portability $@.open | cut -d ' ' -f 1 > $(DIST)/imports
	$(OBJCOPY) --keep-global-symbols=$(DIST)/exports --strip-unneeded-symbols=$(DIST)/imports $@.open $@

$(DIST)/libfffactor.a: $(DIST)/fffactor.o
	rm -f $@
	$(AR) rcs $@ $<

# Only this copy has a SONAME, so programs can use Cargo's own without a link beside it.
$(DIST)/libfffactor.so: $(DIST)/fffactor.o
	$(CC) -shared $(LDFLAGS) -Wl,-soname,$(SONAME),--gc-sections,--as-needed,-z,defs,-z,relro,-z,now,-z,noexecstack \
		$< -o $@ $(STATIC_LIBS)

install: dist
	$(MAKE) install-built

# Builds nothing, so it can run as a user who has no Rust.
install-built:
	install -d "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(LIBDIR)/cmake/fffactor"
	install -m 644 $(PUBLIC_HEADERS:%=include/%) "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 $(DIST)/libfffactor.a "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(DIST)/libfffactor.so "$(DESTDIR)$(LIBDIR)/libfffactor.so.$(VERSION)"
	ln -sf libfffactor.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libfffactor.so"
	@set -e; for file in $(TEMPLATES); do \
		$(FILL) packaging/$${file##*/}.in > "$(DESTDIR)$(LIBDIR)/$$file"; chmod 644 "$(DESTDIR)$(LIBDIR)/$$file"; done

uninstall:
	rm -f $(PUBLIC_HEADERS:%="$(DESTDIR)$(INCLUDEDIR)/%") $(TEMPLATES:%="$(DESTDIR)$(LIBDIR)/%")
	rm -f $(patsubst %,"$(DESTDIR)$(LIBDIR)/%",libfffactor.a libfffactor.so $(SONAME) libfffactor.so.$(VERSION))
	[ ! -d "$(DESTDIR)$(LIBDIR)/cmake/fffactor" ] || rmdir "$(DESTDIR)$(LIBDIR)/cmake/fffactor"
