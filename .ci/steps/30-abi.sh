# The ABI baseline, the libraries' exports, and every function with each argument wrong.
apt_packages build-essential valgrind
make test-abi test-misuse
