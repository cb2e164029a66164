# The README's two commands, then the C tests and the constant-time calls under valgrind.
apt_packages build-essential valgrind
make example
make test
make test-valgrind
make test-secret benches
