# The README's two commands, then the C tests under valgrind.
apt_packages build-essential valgrind
make example
make test
make test-valgrind
