# The kernel suite and the C tests on three other targets, and a type check for three more.
make test-aarch64 test-i686 test-windows check-targets
