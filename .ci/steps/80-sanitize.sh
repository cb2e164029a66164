# The kernels of every back end, and both fuzzers, under AddressSanitizer.
apt_packages build-essential
make test-sanitize fuzz
